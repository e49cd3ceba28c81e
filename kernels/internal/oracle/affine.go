package oracle

import (
	"cmp"
	"context"
)

// An affinePlan is a pass outward that carries each level as a polynomial in
// the one name of the state, i or sum. That holds where the bounds are affine
// in it, and no range that is reached has a negative length.
type affinePlan struct {
	*nest
	slot int
	// degrees is by the number of sums left, and -1 where no state is reached.
	degrees  []int
	products float64 // about how many multiplications it takes
}

const maxDegree = 1 << 13

// A hull is the least and greatest state that may be reached at one level.
type hull struct {
	low, high integer
	isReached bool
}

func (h *hull) cover(low, high integer) {
	if h.isReached {
		low, high = lesser(low, h.low), greater(high, h.high)
	}
	*h = hull{low, high, true}
}

// planPolynomials reports whether polynomials are both valid for a region and
// quicker than listing its states, where they must be run so many times as often.
func (s *nest) planPolynomials(ctx context.Context, r region, times float64) (*affinePlan, bool) {
	const maxLevels = 1 << 20
	p := &affinePlan{nest: s, slot: slotI}
	if s.isBySum() {
		p.slot = slotSum
	} else if s.uses[slotPrev] || s.uses[slotSum] || s.uses[slotProd] {
		return nil, false
	}
	if r.lastN > maxLevels {
		return nil, false
	}
	p.degrees = make([]int, r.lastN)
	states, ok := p.survey(ctx, r)
	if !ok {
		return nil, false
	}
	inner := -1
	for left, own := range p.degrees {
		if own > 0 && left > 0 { // bounds that move with the state raise the degree
			p.degrees[left] = inner + 1
		}
		if inner = p.degrees[left]; inner > maxDegree {
			return nil, false
		}
		p.products += float64(inner+1) * float64(inner+1)
	}
	const stateCost = 4 // a listed state costs about as much as so many products
	return p, times*p.products < stateCost*states || states > maxPlaces*float64(r.lastN)
}

// survey follows the hull of the states inward, and counts them. It leaves in
// degrees the degree of each level's own bounds, or of the term.
func (p *affinePlan) survey(ctx context.Context, r region) (states float64, ok bool) {
	var reached hull
	rises := 0 // levels in a row that raise the degree; the hull may double at each
	at := atRoot(r.lastN, r.firstX)
	for left := r.lastN - 1; left >= 0 && ctx.Err() == nil; left-- {
		err := r.roots(left+1, func(root *scope, _ int64) {
			if low, high := p.bounds(root); low.compare(high) <= 0 {
				reached.cover(low, high)
			}
		})
		if err != nil {
			return 0, false
		}
		if p.degrees[left] = -1; !reached.isReached {
			continue
		}
		states += reached.high.minus(reached.low).float() + 1
		at.values[slotJ] = word(r.lastN - left)
		if left == 0 {
			p.degrees[0] = degree(p.termTree, p.slot, stateSlots, &at)
			break
		}
		own := max(degree(p.lowerTree, p.slot, stateSlots, &at), degree(p.upperTree, p.slot, stateSlots, &at))
		if p.degrees[left], rises = own, own*(rises+1); own > 1 || rises > maxDegree {
			return 0, false
		}
		if p.slot == slotSum {
			p.degrees[left] = 1
		}
		ends := [2]integer{reached.low, reached.high}
		reached = hull{}
		for _, state := range ends {
			low, high := p.nextStates(&at, state)
			if own == 1 && low.compare(high.plus(word(1))) > 0 {
				return 0, false
			}
			if own == 1 || low.compare(high) <= 0 {
				reached.cover(low, high)
			}
		}
		reached.isReached = reached.isReached && reached.low.compare(reached.high) <= 0
	}
	// An error may lie at a state that is never reached; listing them will tell.
	return states, at.err == nil && ctx.Err() == nil
}

// nextStates returns the range of the states that follow one.
func (p *affinePlan) nextStates(at *scope, state integer) (low, high integer) {
	at.values[p.slot] = state
	if low, high = p.bounds(at); p.slot == slotSum {
		return low.plus(state), high.plus(state)
	}
	return low, high
}

func (p *affinePlan) run(ctx context.Context, t *tile, r region) error {
	if err := checkSteps(p.passes * p.products); err != nil {
		return err
	}
	m, choose := p.m, newBinomials(p.m)
	at := atRoot(r.lastN, r.firstX)
	var inner, level []uint64
	sumOver := func(low, high integer) uint64 {
		count := len(inner) + 1
		return m.sub(m.dot(inner, choose.row(high.plus(word(1)), count)[1:]), m.dot(inner, choose.row(low, count)[1:]))
	}
	if err := r.roots(0, func(root *scope, x int64) { *t.at(0, x) = p.termAt(root) }); err != nil {
		return err
	}
	for left, degree := range p.degrees {
		level, at.values[slotJ] = zeroed(level, degree+1), word(r.lastN-int64(left))
		isEmpty := left > 0 && degree >= 0 && p.isAlwaysEmpty(&at)
		for state := 0; state <= degree && !isEmpty && ctx.Err() == nil; state++ {
			if at.values[p.slot] = word(int64(state)); left == 0 {
				level[state] = m.reduceInteger(p.term(&at))
			} else {
				level[state] = sumOver(p.nextStates(&at, word(int64(state))))
			}
		}
		m.differences(level)
		inner, level = level, inner
		err := r.roots(int64(left+1), func(root *scope, x int64) {
			if low, high := p.bounds(root); low.compare(high) <= 0 {
				*t.at(int64(left+1), x) = sumOver(low, high)
			}
		})
		if err := cmp.Or(err, at.err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// isAlwaysEmpty spots a range of negative length that the state does not move.
// Its sum is 0, which a difference of running totals would not give.
func (p *affinePlan) isAlwaysEmpty(at *scope) bool {
	low, high := p.nextStates(at, word(0))
	nextLow, nextHigh := p.nextStates(at, word(1))
	return low.compare(high) > 0 && high.minus(low).compare(nextHigh.minus(nextLow)) == 0
}
