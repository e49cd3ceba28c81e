package nested

import (
	"context"
	"slices"

	"github.com/summa/summa/internal/expr"
)

// degrees are those of a sum's expressions as polynomials in its state.
type degrees struct{ bounds, term int }

// maxDegree is where a level's polynomial becomes too slow to be of use.
// Bounds of a higher degree than 1 multiply it at each level, and the length of
// its coefficients with it, so they stop sooner.
func (d degrees) maxDegree() int64 {
	if d.bounds > 1 {
		return 1 << 11
	}
	return 1 << 15
}

// at returns the degree of a level with so many sums inside it, or of the first
// that passes maxDegree.
func (d degrees) at(depth int64) int64 {
	if d.bounds <= 1 {
		return int64(d.term) + min(depth, d.maxDegree()+1)*int64(d.bounds)
	}
	degree := int64(d.term)
	for ; depth > 0 && degree <= d.maxDegree(); depth-- {
		degree = (degree + 1) * int64(d.bounds)
	}
	return degree
}

// planar reports whether the state amounts to the variable and its value a
// level out: i and prev, or sum and sum-i.
func (s *sum) planar() bool { return len(s.state) == 2 && s.carries(slotI) && !s.carries(slotProd) }

// findDegrees reports false unless each level could be a polynomial in the
// state, and in any further slots.
func (s *sum) findDegrees(further ...int) (degrees, bool) {
	variables := slices.Concat(s.state, further)
	low, okLow := s.next.low.Degree(variables...)
	high, okHigh := s.next.high.Degree(variables...)
	term, okTerm := s.term.Degree(variables...)
	d := degrees{max(low, high), term}
	if s.planar() {
		return degrees{1, term}, okLow && okHigh && okTerm && d.bounds <= 1
	}
	return d, okLow && okHigh && okTerm && s.oneVariable()
}

// A prover shows that a job's levels are polynomials. The sum of a polynomial
// from low to high is a polynomial in both ends only while high ≥ low-1: past
// that the sum stays 0, and the polynomial does not. So it follows intervals
// that hold every state reached, and shows that no length in them is negative,
// and no term.
type prover struct {
	job
	in box
}

// prove returns errUnsuited unless the proof holds. Going inward, each level
// is the innermost of some n; going outward, the outermost. If the job has
// several x, the degrees must count x as a variable wherever it is mentioned.
func prove(ctx context.Context, j job, d degrees, inward bool) error {
	if d.at(j.n.high-1) > d.maxDegree() {
		return unsuited("the degree would be too high")
	}
	p := prover{job: j}
	p.in[slotN], p.in[slotX] = expr.Between(j.n.high, j.n.high), j.x.interval()
	states, indices, previous := nothing, nothing, nothing
	for level := int64(1); level <= j.n.high; level++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if level == 1 || !inward {
			first, err := j.outermost(level)
			if err != nil {
				return err
			}
			if !first.Empty() {
				states, indices, previous = states.Join(first), indices.Join(first), previous.Join(expr.Interval{})
			}
		}
		if states.Empty() || indices.Empty() {
			states, indices = nothing, nothing
			continue
		}
		p.in[slotJ], p.in[slotPrev], p.in[slotI], p.in[slotSum] = expr.Between(level, level), previous, indices, states
		if level == j.n.high || inward && level >= j.n.low {
			if p.in[slotN] = p.in[slotJ]; !p.natural(ctx, j.term, d.term) {
				return unsuited("the term may be negative or undefined")
			}
			p.in[slotN] = expr.Between(j.n.high, j.n.high)
		}
		if level < j.n.high {
			var okStates, okIndices bool
			previous = indices
			states, okStates = p.encloseAll(j.next, d.bounds)
			indices, okIndices = p.encloseAll(j.inner, d.bounds)
			if !okStates || !okIndices || !p.natural(ctx, j.length, max(d.bounds, 1)) {
				return unsuited("an upper bound may fall more than 1 below its lower bound, or be undefined")
			}
		}
	}
	return nil
}

// corner returns the point where the state is least.
func (p *prover) corner() (at point) {
	for slot, r := range p.in {
		at[slot] = r.Low
	}
	return at
}

// enclose bounds a polynomial over the states, and fails if it is undefined.
func (p *prover) enclose(e *expr.Expr, degree int) (expr.Interval, bool) {
	hull, at := nothing, p.corner()
	varying := [...]int{slotI, slotPrev, slotSum, slotX}
	ignored := 0
	for k, slot := range varying {
		if !e.Root.Uses(slot) {
			ignored |= 1 << k
		}
	}
	for corner := range 1 << len(varying) {
		if corner&ignored != 0 {
			continue
		}
		for k, slot := range varying {
			if at[slot] = p.in[slot].Low; corner>>k&1 == 1 {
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

// encloseAll returns an interval that holds every range that some bounds give.
func (p *prover) encloseAll(b bounds, degree int) (expr.Interval, bool) {
	low, okLow := p.enclose(b.low, degree)
	high, okHigh := p.enclose(b.high, degree)
	return expr.Interval{Low: low.Low, High: high.High}, okLow && okHigh
}

// natural proves that a polynomial is nowhere negative over the states.
func (p *prover) natural(ctx context.Context, e *expr.Expr, degree int) bool {
	if values, ok := p.enclose(e, degree); !ok || values.Low.Sign() >= 0 {
		return ok
	}
	if degree <= 1 || p.planar() || e.Root.Uses(slotX) && p.x.low < p.x.high {
		return false
	}
	// It never falls if none of its differences at the least state is negative.
	differences, at := newton{c: p.newNewton(degree + 1).c}, p.corner()
	for k := range differences.c {
		value, err := e.Eval(at[:])
		if err != nil {
			return false
		}
		value.Into(&differences.c[k])
		at[p.variable] = at[p.variable].Add(one)
	}
	rising := differences.interpolate(ctx) == nil
	for k := range differences.c {
		rising = rising && differences.c[k].Sign() >= 0
	}
	return rising
}
