package oracle

import (
	"cmp"
	"context"
)

// A polynomialPlan is a pass outward that carries each level as a polynomial:
// in i, in sum, or in i and one of prev and sum. That holds where the bounds and
// the term are polynomials, and no range that is reached has a negative length.
type polynomialPlan struct {
	*nest
	isPlanar bool // a state is a position and something carried
	// degrees is by the number of sums left, and -1 where a level is all zeros.
	degrees  []int
	products float64 // about how many multiplications it takes
}

const maxDegree = 1 << 15

// planPolynomials reports whether polynomials are both valid for a region and
// quicker than listing its states, where they must be run so many times as often.
func (s *nest) planPolynomials(ctx context.Context, r region, times float64) (*polynomialPlan, bool) {
	const maxLevels, maxPlanarDegree = 1 << 20, 1 << 11
	if r.lastN > maxLevels || s.uses[slotProd] || s.uses[slotPrev] && s.uses[slotSum] {
		return nil, false
	}
	p := &polynomialPlan{nest: s, isPlanar: s.uses[slotPrev] || s.uses[slotSum] && s.uses[slotI], degrees: make([]int, r.lastN)}
	states, ok := p.survey(ctx, r)
	if !ok {
		return nil, false
	}
	inner := -1
	for left, own := range p.degrees {
		switch {
		case left == 0 || own < 0:
		case own > 0:
			p.degrees[left] = (inner + 1) * own
		case p.isPlanar || s.isBySum(): // fixed bounds pass the state on
			p.degrees[left] = inner
		}
		size := float64(p.degrees[left] + 1)
		if inner = p.degrees[left]; inner > maxDegree || p.isPlanar && inner > maxPlanarDegree {
			return nil, false
		}
		if p.products += size * size; p.isPlanar {
			p.products += 2 * size * size * size
		}
	}
	const stateCost = 4 // a listed state costs about as much as so many products
	return p, times*p.products < stateCost*states || states > maxPlaces*float64(r.lastN)
}

// survey follows the box of the states inward, and counts them. It leaves in
// degrees the degree of each level's own bounds, or of the term.
func (p *polynomialPlan) survey(ctx context.Context, r region) (states float64, ok bool) {
	var reached box
	growth := 0 // the degree that the levels so far would give; the box grows as fast
	at := atRoot(r.lastN, r.firstX)
	for left := r.lastN - 1; left >= 0 && ctx.Err() == nil && at.err == nil; left-- {
		if err := r.roots(left+1, func(root *scope, _ int64) {
			if low, high := p.bounds(root); low.compare(high) <= 0 {
				reached.position.cover(low, high)
				reached.carried.cover(word(0), word(0))
			}
		}); err != nil {
			return 0, false
		}
		if p.degrees[left] = -1; !reached.position.isReached {
			continue
		}
		states += reached.position.count() * reached.carried.count()
		if at.values[slotJ] = word(r.lastN - left); left == 0 {
			p.degrees[0] = degree(p.termTree, stateSlots, &at)
			break
		}
		const maxOwn = 64
		own := max(degree(p.lowerTree, stateSlots, &at), degree(p.upperTree, stateSlots, &at))
		if growth = (growth + 1) * own; own > maxOwn || growth > maxDegree || p.isPlanar && own > 1 {
			return 0, false
		}
		if reached, ok = p.advance(&at, reached, max(own, 1)); !ok {
			return 0, false
		} else if reached.position.isReached {
			p.degrees[left] = own
		}
	}
	// An error may lie at a state that is never reached; listing them will tell.
	return states, at.err == nil && ctx.Err() == nil
}

// advance returns the box of the next level, which is empty if every range is.
// It fails where only some lengths may be negative.
func (p *polynomialPlan) advance(at *scope, from box, degree int) (next box, ok bool) {
	enclose := func(pick func(low, high, carried integer) integer) hull {
		return from.enclose(degree, func(position, carried integer) integer { return pick(p.successors(at, position, carried)) })
	}
	length := enclose(func(low, high, _ integer) integer { return high.minus(low).plus(word(1)) })
	if length.high.sign() <= 0 {
		return box{}, true
	}
	next.position.cover(enclose(func(low, _, _ integer) integer { return low }).low, enclose(func(_, high, _ integer) integer { return high }).high)
	if next.carried.isReached = true; p.isPlanar {
		next.carried = enclose(func(_, _, carried integer) integer { return carried })
	}
	return next, length.low.sign() >= 0
}

// enter sets a scope to a state. Only the names in use need be right.
func (p *polynomialPlan) enter(at *scope, position, carried integer) {
	at.values[slotI], at.values[slotPrev], at.values[slotSum] = position, carried, carried.plus(position)
}

// successors returns the positions of the states that follow one, and what they carry.
func (p *polynomialPlan) successors(at *scope, position, carried integer) (low, high, onward integer) {
	p.enter(at, position, carried)
	switch low, high = p.bounds(at); {
	case p.isBySum():
		return low.plus(position), high.plus(position), onward
	case p.uses[slotPrev]:
		return low, high, position
	case p.isPlanar:
		return low, high, at.values[slotSum]
	}
	return low, high, onward
}

func (p *polynomialPlan) run(ctx context.Context, t *tile, r region) error {
	if err := cmp.Or(checkSteps(p.passes*p.products), r.roots(0, func(root *scope, x int64) { *t.at(0, x) = p.termAt(root) })); err != nil {
		return err
	}
	at, inner := atRoot(r.lastN, r.firstX), level{choose: newBinomials(p.m)}
	for left, degree := range p.degrees {
		at.values[slotJ] = word(r.lastN - int64(left))
		values := make([][]uint64, 1)
		if p.isPlanar {
			values = make([][]uint64, max(degree, 0)+1)
		}
		for carried := range values {
			values[carried] = make([]uint64, degree+1)
			for position := 0; position <= degree && ctx.Err() == nil; position++ {
				if left == 0 {
					p.enter(&at, word(int64(position)), word(int64(carried)))
					values[carried][position] = p.m.reduceInteger(p.term(&at))
				} else {
					values[carried][position] = inner.sumOver(p.successors(&at, word(int64(position)), word(int64(carried))))
				}
			}
		}
		inner.interpolate(values)
		err := r.roots(int64(left+1), func(root *scope, x int64) {
			if low, high := p.bounds(root); low.compare(high) <= 0 {
				*t.at(int64(left+1), x) = inner.sumOver(low, high, word(0))
			}
		})
		if err := cmp.Or(err, at.err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// A level is a polynomial, by its coefficients over C(carried,b)·C(position,a).
type level struct {
	choose       *binomials
	coefficients [][]uint64
	lines        map[integerKey][]uint64 // the polynomial in position, by what is carried
}

// interpolate takes over the values at [carried][position].
func (l *level) interpolate(values [][]uint64) {
	m := l.choose.m
	for _, line := range values {
		m.differences(line)
	}
	for order := 1; order < len(values); order++ {
		for b := len(values) - 1; b >= order; b-- {
			for a, before := range values[b-1] {
				values[b][a] = m.Sub(values[b][a], before)
			}
		}
	}
	l.coefficients = values
	clear(l.lines)
}

func (l *level) line(carried integer) []uint64 {
	if len(l.coefficients) == 1 || carried == word(0) {
		return l.coefficients[0]
	}
	line := l.lines[carried.key()]
	if line == nil {
		m := l.choose.m
		line = make([]uint64, len(l.coefficients[0]))
		for b, weight := range l.choose.row(carried, len(l.coefficients))[:len(l.coefficients)] {
			// The total degree is below the number of coefficients in a row.
			for a, c := range l.coefficients[b][:len(line)-b] {
				line[a] = m.Add(line[a], m.Mul(c, weight))
			}
		}
		if l.lines == nil {
			l.lines = map[integerKey][]uint64{}
		}
		l.lines[carried.key()] = line
	}
	return line
}

// sumOver adds up the polynomial over a range of positions.
func (l *level) sumOver(low, high, carried integer) uint64 {
	m, line := l.choose.m, l.line(carried)
	before := func(end integer) uint64 { return m.dot(line, l.choose.row(end, len(line)+1)[1:]) }
	return m.Sub(before(high.plus(word(1))), before(low))
}
