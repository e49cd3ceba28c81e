package formula

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/lanes"
	"github.com/summa/summa/internal/formula/linear"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/series"
	"github.com/summa/summa/internal/formula/series/binomial"
	"github.com/summa/summa/internal/formula/series/sparse"
	"github.com/summa/summa/internal/formula/triangle"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A candidate is an engine that the planner may choose.
type candidate struct {
	scheme string
	// fit returns nil if the engine does not suit the table.
	fit func(p *problem.Problem) problem.Solution
}

// candidates are the engines, fastest first. A formula that none fits goes to the evaluator.
var candidates = []candidate{
	{lanes.Scheme, lanes.Fit},
	{linear.ProvedScheme, linear.FitProved},
	{sparse.Scheme, sparse.Fit},
	{binomial.Scheme, binomial.Fit},
	{linear.CheckedScheme, linear.FitChecked},
	{triangle.Scheme, triangle.Fit},
}

// Schemes names the engines that may be forced, besides "auto".
func Schemes() []string {
	names := make([]string, len(candidates))
	for i, c := range candidates {
		names[i] = c.scheme
	}
	return append(names, evaluateScheme)
}

// plan returns the first engine that fits, or else the one that is forced.
func (t *table) plan() (problem.Solution, error) {
	scheme := cmp.Or(t.config.Scheme, "auto")
	if scheme != "auto" && !slices.Contains(Schemes(), scheme) {
		return nil, refusal.Errorf("a formula has no scheme %.40q; %suse auto, %s",
			scheme, refusal.Suggest(scheme, Schemes()), strings.Join(Schemes(), ", "))
	}
	if scheme == evaluateScheme || t.grid.Rows() == 0 {
		return newEvaluator(t.formula, t.grid, t.config)
	}
	// An engine may take it that a series is one: that it has no pole, for one thing.
	if t.formula.IsSeries() {
		if _, err := series.New(t.formula, t.quickCorner()[0], t.config); err != nil {
			return nil, err
		}
	}
	p := &problem.Problem{
		Formula: t.formula, Grid: t.grid, Low: t.low, High: t.high, Config: t.config,
		IsForced: problem.IsForced(t.config),
		Plain:    t.plainFiller, Sample: t.sample,
	}
	for _, c := range candidates {
		if p.IsForced && c.scheme != scheme {
			continue
		}
		if solution := c.fit(p); solution != nil {
			return solution, nil
		}
	}
	if p.IsForced {
		return nil, refusal.Errorf("the scheme %s does not fit this formula; use --scheme auto", scheme)
	}
	return newEvaluator(t.formula, t.grid, t.config)
}

func (t *table) plainFiller() engine.Filler {
	plain, err := newEvaluator(t.formula, t.grid, t.config)
	if err != nil {
		return failedFiller{err}
	}
	return plain.Filler()
}

// A failedFiller reports why it could not be made, once it is needed.
type failedFiller struct{ err error }

func (f failedFiller) Fill(context.Context, *batch.Batch, int64, int64) error { return f.err }

// sample implements problem.Problem's Sample.
func (t *table) sample(first int64, count int) (values []*big.Int) {
	// Past these, planning would be slow. They choose only an engine, and so change no byte.
	const steps, longestBits = 1 << 27, 1 << 20
	ctx, cancel := problem.Within(time.Second, t.config)
	defer cancel()
	budget := exact.NewBudget(ctx, t.config.MaxMemory)
	budget.Ration(steps)
	last := first + int64(count) - 1
	config := engine.Config{MaxMemory: t.config.MaxMemory}
	// A series is 0 at a negative index, but cannot be planned to end at one.
	row, err := newRowFunc(t.formula, grid.Point{first}, grid.Point{max(0, last)}, config, budget)
	for n := first; n <= last && err == nil; n++ {
		var value exact.Value
		if value, err = row(ctx, grid.Point{n}); err != nil || value.Num().BitLen() > longestBits {
			break
		}
		values = append(values, value.Num())
	}
	return values
}
