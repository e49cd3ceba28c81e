// Package formula makes the table of a formula.
//
// A formula is parsed into a tree by package syntax. The planner here then takes the
// first engine that fits it. The last one, the plain evaluator, fits every formula:
// package rules gives the terms of a list of rules, with the arithmetic of package
// exact, and package series gives those of a generating function.
//
// An engine only fills rows. All else that is asked of a table is answered here, in
// the same way whichever engine runs, so that no engine can change a byte of a file:
// the first value above a limit, the estimate of digits, and the split into parts.
package formula

import (
	"context"
	"errors"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// Axes returns the axes of a formula: n, and for a triangle k.
func Axes(f *syntax.Formula) []grid.Axis {
	switch {
	case f.IsSeries():
		return []grid.Axis{{Name: "n"}}
	case f.Kind == syntax.Triangle:
		return []grid.Axis{{Name: "n", Min: grid.Unbounded}, {Name: "k", Min: grid.Unbounded}}
	}
	return []grid.Axis{{Name: "n", Min: grid.Unbounded}}
}

// Start returns the point at which a formula's values start: that of its lowest
// first value, or else 0.
func Start(f *syntax.Formula) grid.Point {
	var start grid.Point
	found := false
	for _, rule := range f.Rules {
		var p grid.Point
		for axis, pattern := range rule.Indices {
			p[axis] = pattern.Plus
		}
		if rule.IsFirstValue() && (!found || slices.Compare(p[:], start[:]) < 0) {
			start, found = p, true
		}
	}
	return start
}

type table struct {
	problem.Solution
	formula   *syntax.Formula
	grid      *grid.Grid
	config    engine.Config
	low, high grid.Point // the corners of the grid's box
	ladder    ladder     // set by Prepare
}

// New returns the table of a formula over one range for each of its Axes.
func New(f *syntax.Formula, ranges []grid.Range, config engine.Config) (engine.Table, error) {
	points, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	t := &table{formula: f, grid: points, config: config}
	t.low, t.high = corners(points)
	if t.Solution, err = t.plan(); err != nil {
		return nil, err
	}
	return t, nil
}

func corners(points *grid.Grid) (low, high grid.Point) {
	if points.Rows() == 0 {
		return low, high
	}
	return points.Box(0, points.Rows())
}

func (t *table) Grid() *grid.Grid { return t.grid }

func (t *table) Prepare(ctx context.Context) error {
	if err := t.tryFirstRows(ctx); err != nil {
		return err
	}
	return t.measure(ctx)
}

// tryFirstRows refuses a table whose first rows have no value, which is where most
// mistakes in a formula show. It leaves rows that are slow to the run itself.
func (t *table) tryFirstRows(ctx context.Context) error {
	const (
		rows  = 64
		steps = 1 << 22
		// The trial ends at a value of about 1,000 digits, since --max-digits may end the table there.
		longBits = 3322
	)
	budget := exact.NewBudget(ctx, t.config.MaxMemory)
	budget.Ration(steps)
	row, err := newRowFunc(t.formula, t.low, t.quickCorner(), t.config, budget)
	if err != nil {
		return err
	}
	for p := range t.grid.Points(0, min(rows, t.grid.Rows())) {
		if p[0] > t.quickCorner()[0] {
			break
		}
		value, err := row(ctx, p)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, exact.ErrRation), t.hasShortcut(err):
			return nil
		case err != nil:
			return refusal.Errorf("%w", err)
		case value.Num().BitLen() > longBits:
			return nil
		}
	}
	return nil
}

// hasShortcut reports whether a row that is too slow for the evaluator may not be for the engine.
func (t *table) hasShortcut(err error) bool {
	_, isPlain := t.Solution.(*evaluator)
	failed, isFailure := errors.AsType[*exact.Error](err)
	return !isPlain && isFailure && failed.Cause == exact.TooSlow
}

// quickCorner returns how far a trial or an estimate may go. Only a series stops short.
func (t *table) quickCorner() grid.Point {
	const quickCoefficients = 64
	if t.formula.IsSeries() {
		return grid.Point{min(t.high[0], quickCoefficients)}
	}
	return t.high
}
