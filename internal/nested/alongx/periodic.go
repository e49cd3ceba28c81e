package alongx

import (
	"context"
	"slices"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// A quasi-polynomial of period P is a polynomial on each residue class modulo P. Call a bound
// steady if it gains a constant G whenever its variable gains its period: i + i/j gains j+1 in
// every j. Two facts carry quasi-polynomials from the term out to x.
//
//   - The running totals of a quasi-polynomial have the same period, and a degree higher by 1.
//   - Put a steady bound into a quasi-polynomial of period Q. The result has the same degree,
//     and its period is the least multiple of the bound's over which the bound gains a multiple of Q.
//
// For i + i/j, level j+1 has the period j+1, so level j has the period j, and level 1 is a plain
// polynomial. As for any polynomial, a difference of running totals is the sum over a range only
// while the range's length is not negative, so that is checked too.

var errNotPeriodic = solve.Unsuited("the sum is not proved to be a polynomial in x")

// provePeriodic returns the form of a job of one n, over all its x, or else ErrUnsuited.
func provePeriodic(ctx context.Context, job solve.Job) (form, error) {
	if !job.OneVariable() || job.Uses(model.SlotX) {
		return form{}, errNotPeriodic
	}
	n := job.N.High
	term, ok := model.ShapeOf(job.Term, job.Variable, model.Innermost(n, 0))
	if !ok {
		return form{}, errNotPeriodic
	}

	// Go inward to see that no length is negative, and note the shapes of the bounds on the way.
	type ends struct{ low, high model.Shape }
	var levels []ends
	bounds, slot, states := job.First, model.SlotX, job.X.Interval()
	for level := range n {
		at := model.Outside(n, 0)
		at[model.SlotJ] = expr.Word(level)
		low, okLow := model.ShapeOf(bounds.Low, slot, &at)
		high, okHigh := model.ShapeOf(bounds.High, slot, &at)
		if !okLow || !okHigh || !low.IsSteady || !high.IsSteady {
			return form{}, errNotPeriodic
		}
		period := model.LCM(low.Period, high.Period)
		if period > model.MaxPeriod {
			return form{}, errNotPeriodic
		}
		if err := job.Meter.Spend(ctx, (2*period+1)*job.EvalWork); err != nil {
			return form{}, err
		}
		if states, ok = nextStates(bounds, slot, &at, states, period); !ok {
			return form{}, errNotPeriodic
		}
		levels = append(levels, ends{low, high})
		bounds, slot = job.Next, job.Variable
	}

	f := form{term.Period, term.Degree + n}
	for _, e := range slices.Backward(levels) {
		f.period = model.LCM(e.low.PeriodWithin(f.period), e.high.PeriodWithin(f.period))
		if f.period > model.MaxPeriod {
			return form{}, errNotPeriodic
		}
	}
	return f, nil
}

// nextStates encloses the ranges that steady bounds give over some states. It fails if one has a
// negative length. The bounds and the length each move one way from period to period, so their
// extremes lie in the first period of the states or in the last.
func nextStates(b model.Bounds, slot int, at *model.Point, states expr.Interval, period int64) (expr.Interval, bool) {
	lows, highs := model.Nothing, model.Nothing
	for k := range period {
		for _, state := range [...]expr.Int{states.Low.Add(expr.Word(k)), states.High.Sub(expr.Word(k))} {
			if state.Cmp(states.Low) < 0 || state.Cmp(states.High) > 0 {
				continue
			}
			at[slot] = state
			r, err := b.At(at)
			if err != nil || r.High.Add(model.One).Cmp(r.Low) < 0 {
				return model.Nothing, false
			}
			lows = lows.Join(expr.Interval{Low: r.Low, High: r.Low})
			highs = highs.Join(expr.Interval{Low: r.High, High: r.High})
		}
	}
	hull := expr.Interval{Low: lows.Low, High: highs.High}
	return hull, hull.Tame()
}
