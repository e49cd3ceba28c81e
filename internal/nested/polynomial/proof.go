package polynomial

import (
	"context"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/newton"
	"github.com/summa/summa/internal/nested/solve"
)

// The sum of a polynomial from low to high is a polynomial in both ends only while
// high ≥ low-1. Past that the sum stays 0, and the polynomial does not. So a proof follows
// intervals that hold every state that is reached, and shows that no range within them has
// a negative length. The sign of the term does not matter.

var errNegativeLength = solve.Unsuited("an upper bound may fall more than 1 below its lower bound, or be undefined")

// A prover holds the intervals of one level.
type prover struct {
	solve.Job
	in model.Box
}

// prove returns ErrUnsuited unless the proof holds for a pass in one direction. If the job has
// several x, the degrees must count x as a variable wherever it is mentioned.
func prove(ctx context.Context, job solve.Job, d Degrees, inward bool) error {
	const evaluationsPerLevel = 16
	last := job.N.High
	if d.At(last-1) > d.most() {
		return solve.Unsuited("the degree would be too high")
	}
	p := prover{Job: job}
	p.in[model.SlotN] = expr.Between(last, last)
	p.in[model.SlotX] = job.X.Interval()
	states, indices, previous := model.Nothing, model.Nothing, model.Nothing
	for level := int64(1); level <= last; level++ {
		if err := job.Meter.Spend(ctx, evaluationsPerLevel*job.EvalWork); err != nil {
			return err
		}
		// Going outward, each level is the outermost of some n.
		first := model.Nothing
		var err error
		if !inward {
			first, err = job.Outermost(level)
		} else if level == 1 {
			first, err = job.Over(model.Only(last), job.X).Outermost(level)
		}
		if err != nil {
			return solve.Unsuited("the outermost range is too long to follow")
		}
		if !first.Empty() {
			states = states.Join(first)
			indices = indices.Join(first)
			previous = previous.Join(expr.Between(0, 0))
		}
		if states.Empty() || indices.Empty() {
			states, indices = model.Nothing, model.Nothing
			continue
		}
		p.in[model.SlotJ] = expr.Between(level, level)
		p.in[model.SlotPrev] = previous
		p.in[model.SlotI] = indices
		p.in[model.SlotSum] = states

		// Going inward, each level is the innermost of some n.
		isInnermost := level == last || inward && level >= job.N.Low
		if isInnermost && !p.hasTerm(level) {
			return solve.Unsuited("the term may be undefined")
		}
		if level == last {
			break
		}
		var okStates, okIndices bool
		previous = indices
		states, okStates = p.encloseRanges(job.Next, d.Bounds)
		indices, okIndices = p.encloseRanges(job.Inner, d.Bounds)
		if !okStates || !okIndices || !p.isNatural(ctx, job.Length, max(d.Bounds, 1)) {
			return errNegativeLength
		}
	}
	return nil
}

// DegreeInX bounds the degree in x of the value at n. It reports false unless every expression
// is a polynomial in the state and x together. ProveInX must hold as well.
func DegreeInX(s *model.Sum, n int64) (int64, bool) {
	d, ok := degreesInX(s)
	return d.At(n), ok && d.At(n) <= d.most()
}

func degreesInX(s *model.Sum) (Degrees, bool) {
	d, ok := FindDegrees(s, model.SlotX)
	low, okLow := s.First.Low.Degree(model.SlotX)
	high, okHigh := s.First.High.Degree(model.SlotX)
	d.Bounds = max(d.Bounds, low, high, 1)
	return d, ok && okLow && okHigh
}

// ProveInX returns ErrUnsuited unless a job of one n is a polynomial in x throughout. The
// outermost range then needs the same proof as the others.
func ProveInX(ctx context.Context, job solve.Job) error {
	d, _ := degreesInX(job.Sum)
	p := prover{Job: job, in: model.Box{model.SlotN: job.N.Interval(), model.SlotX: job.X.Interval()}}
	if !p.isNatural(ctx, job.First.Length(), d.Bounds) {
		return errNegativeLength
	}
	return prove(ctx, job, d, false)
}

// leastCorner returns the point where every name is least.
func (p *prover) leastCorner() (at model.Point) {
	for slot, r := range p.in {
		at[slot] = r.Low
	}
	return at
}

// hasTerm reports whether the term is defined at level n. A polynomial that has a value in one
// state has one in all.
func (p *prover) hasTerm(n int64) bool {
	at := p.leastCorner()
	at[model.SlotN] = expr.Word(n)
	_, err := p.TermAt(&at)
	return err == nil
}

// varying lists the slots whose intervals may hold more than one number.
var varying = [...]int{model.SlotI, model.SlotPrev, model.SlotSum, model.SlotX}

// enclose bounds a polynomial over the level, and fails if it is undefined.
func (p *prover) enclose(e *expr.Expr, degree int) (expr.Interval, bool) {
	// Bit k of a corner is set where varying[k] is at the top of its interval.
	unused := 0
	for k, slot := range varying {
		if !e.Root.Uses(slot) {
			unused |= 1 << k
		}
	}
	hull, at := model.Nothing, p.leastCorner()
	for corner := range 1 << len(varying) {
		if corner&unused != 0 {
			continue
		}
		for k, slot := range varying {
			at[slot] = p.in[slot].Low
			if corner>>k&1 == 1 {
				at[slot] = p.in[slot].High
			}
		}
		value, err := e.Eval(at[:])
		if err != nil {
			return hull, false
		}
		hull = hull.Join(expr.Interval{Low: value, High: value})
	}
	if degree <= 1 { // its extremes are at the corners
		return hull, hull.Tame()
	}
	return e.Enclose(p.in[:])
}

// encloseRanges returns an interval that holds every range that some bounds give.
func (p *prover) encloseRanges(b model.Bounds, degree int) (expr.Interval, bool) {
	low, okLow := p.enclose(b.Low, degree)
	high, okHigh := p.enclose(b.High, degree)
	return expr.Interval{Low: low.Low, High: high.High}, okLow && okHigh
}

// isNatural proves that a polynomial is nowhere negative over the level.
func (p *prover) isNatural(ctx context.Context, e *expr.Expr, degree int) bool {
	values, ok := p.enclose(e, degree)
	if !ok || values.Low.Sign() >= 0 {
		return ok
	}
	// Intervals are too wide for the likes of i*i-i. A polynomial in one variable has a second
	// chance: it is never negative if none of its differences at the least state is.
	if degree <= 1 || isPlanar(p.Sum) || e.Root.Uses(model.SlotX) && p.X.Many() {
		return false
	}
	differences, at := newton.New(degree+1, 0, p.Meter), p.leastCorner()
	for k := range differences.C {
		value, err := e.Eval(at[:])
		if err != nil {
			return false
		}
		value.Into(&differences.C[k])
		at[p.Variable] = at[p.Variable].Add(model.One)
	}
	return differences.Interpolate(ctx) == nil && differences.Rises()
}
