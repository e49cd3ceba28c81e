package catalog

import (
	"cmp"
	"context"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested"
	"github.com/summa/summa/internal/oracle"
)

// SumSchemes are those of every nested sum, besides "auto".
var SumSchemes = nested.Schemes

// A nestedSum is the definition behind summa sum.
type nestedSum definition.Sum

// openSum fills in the defaults.
func openSum(sum definition.Sum) nestedSum {
	return nestedSum{
		First: cmp.Or(sum.First, "0..x"),
		Lower: cmp.Or(sum.Lower, "0"),
		Upper: sum.Upper,
		Term:  cmp.Or(sum.Term, "1"),
	}
}

func (nestedSum) Name() string            { return "sum" }
func (nestedSum) Axes() []grid.Axis       { return nested.Axes }
func (nestedSum) Schemes() []string       { return SumSchemes }
func (s nestedSum) Spec() definition.Spec { return definition.Spec{Sum: new(definition.Sum(s))} }

func (s nestedSum) Table(ranges []grid.Range, config engine.Config) (engine.Table, error) {
	return nested.New(nested.Spec(s), ranges, config)
}

func (s nestedSum) Oracle(_ context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
	return oracle.Sum(oracle.SumSpec(s), ranges, mod)
}
