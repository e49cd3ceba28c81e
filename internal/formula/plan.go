package formula

import (
	"strings"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A filling is an engine that has been fitted to one table. It is an alias, so that
// an engine's package can name the same type without importing this one.
type filling = interface {
	Method() engine.Method
	Filler() engine.Filler
}

// A candidate is an engine that the planner may choose.
type candidate struct {
	scheme string
	// fit returns nil if the engine does not suit the table. It is quick, and its error
	// is a refusal of the table itself.
	fit func(f *syntax.Formula, points *grid.Grid, config engine.Config) (filling, error)
}

// candidates are the engines, fastest first. The last one fits every formula.
var candidates = []candidate{
	{evaluateScheme, fitEvaluator},
}

// Schemes names the engines that may be forced, besides "auto".
func Schemes() []string {
	names := make([]string, len(candidates))
	for i, c := range candidates {
		names[i] = c.scheme
	}
	return names
}

// plan returns the first engine that fits, or else the one that is forced.
func plan(f *syntax.Formula, points *grid.Grid, config engine.Config) (filling, error) {
	isAuto := config.Scheme == "" || config.Scheme == "auto"
	for _, c := range candidates {
		if !isAuto && c.scheme != config.Scheme {
			continue
		}
		fitted, err := c.fit(f, points, config)
		if fitted != nil || err != nil {
			return fitted, err
		}
		if !isAuto {
			return nil, refusal.Errorf("the scheme %s does not fit this formula; use --scheme auto", c.scheme)
		}
	}
	return nil, refusal.Errorf("a formula has no scheme %q; use auto, or %s", config.Scheme, strings.Join(Schemes(), ", "))
}
