package seriescheck

import (
	"cmp"
	"math"
	"slices"
)

const (
	// whole is the precision of a series from which nothing was cut.
	whole = math.MaxInt64
	// far is an exponent past every row. Terms from there on are cut.
	far = 1 << 60
	// maxTerms is the most coefficients of one series. A few such fill 2 GiB.
	maxTerms = 1 << 25
)

// A series is the sum of its terms, plus O(x^known). Nothing changes it.
type series[T any] struct {
	terms []term[T] // not zero, by rising exponent, which is below known
	known int64
}

type term[T any] struct {
	exponent    int64
	coefficient T
}

// order returns the exponent of the first term, or else the precision.
func (s series[T]) order() int64 {
	if len(s.terms) == 0 {
		return s.known
	}
	return s.terms[0].exponent
}

// cut drops the terms from an exponent on.
func (s series[T]) cut(known int64) series[T] {
	count, _ := slices.BinarySearchFunc(s.terms, known, func(t term[T], exponent int64) int {
		return cmp.Compare(t.exponent, exponent)
	})
	return series[T]{s.terms[:count], min(known, s.known)}
}

// step returns the greatest common divisor of a step and the exponents less an origin.
func (s series[T]) step(step, origin int64) int64 {
	for _, t := range s.terms {
		for rest := t.exponent - origin; rest != 0 && step != 1; {
			step, rest = rest, step%rest
		}
	}
	return step
}

// plus adds two exponents, either of which may be whole.
func plus(a, b int64) int64 {
	if a == whole || b == whole {
		return whole
	}
	if a+b < -far {
		fail("it has a pole of too high an order")
	}
	return min(a+b, far)
}

// A ring does arithmetic on series. A result keeps at most span exponents from its first.
type ring[T any] struct {
	field[T]
	*meter
	span int64
}

func (r ring[T]) monomial(coefficient T, exponent int64) series[T] {
	switch {
	case r.isZero(coefficient):
		return series[T]{known: whole}
	case exponent >= far:
		return series[T]{known: far}
	}
	return series[T]{[]term[T]{{exponent, coefficient}}, whole}
}

func (r ring[T]) isOne(c T) bool { return r.isZero(r.add(c, r.ofInt(-1))) }

func (r ring[T]) constant(v int64) series[T] { return r.monomial(r.ofInt(v), 0) }

// A grid is the exponents origin, origin + step, ..., of which count are wanted.
type grid struct {
	origin, step int64
	count        int
}

// newGrid returns the grid of a step, which may be 0 for none, that covers a length.
func newGrid(origin, step, length int64) grid {
	if step == 0 {
		return grid{origin, 1, 1}
	}
	count := (length + step - 1) / step
	if count > maxTerms {
		fail("that needs more than 2 GiB of memory")
	}
	return grid{origin, step, int(count)}
}

// gather lists the coefficients of a series at the points of a grid that starts at
// an origin. It stops after the last term.
func gather[T any](s series[T], origin int64, g grid) []T {
	s = s.cut(plus(origin, int64(g.count-1)*g.step) + 1)
	if len(s.terms) == 0 {
		return nil
	}
	values := make([]T, (s.terms[len(s.terms)-1].exponent-origin)/g.step+1)
	for _, t := range s.terms {
		values[(t.exponent-origin)/g.step] = t.coefficient
	}
	return values
}

// scatter is the reverse of gather.
func (r ring[T]) scatter(values []T, g grid, known int64) series[T] {
	r.spend(len(values))
	terms := make([]term[T], 0, len(values))
	for i, value := range values {
		if exponent := g.origin + int64(i)*g.step; !r.isZero(value) && exponent < known {
			terms = append(terms, term[T]{exponent, value})
		}
	}
	return series[T]{terms, known}
}

func (r ring[T]) sum(a, b series[T]) series[T] {
	known := min(a.known, b.known)
	x, y := a.cut(known).terms, b.cut(known).terms
	r.spend(1 + len(x) + len(y))
	terms := make([]term[T], 0, len(x)+len(y))
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0].exponent < y[0].exponent:
			terms, x = append(terms, x[0]), x[1:]
		case x[0].exponent > y[0].exponent:
			terms, y = append(terms, y[0]), y[1:]
		default:
			if c := r.add(x[0].coefficient, y[0].coefficient); !r.isZero(c) {
				terms = append(terms, term[T]{x[0].exponent, c})
			}
			x, y = x[1:], y[1:]
		}
	}
	return series[T]{append(append(terms, x...), y...), known}
}

func (r ring[T]) difference(a, b series[T]) series[T] { return r.sum(a, r.scale(b, r.ofInt(-1), 0)) }

// scale returns c·x^shift·s.
func (r ring[T]) scale(s series[T], c T, shift int64) series[T] {
	r.spend(1 + len(s.terms))
	result := series[T]{make([]term[T], 0, len(s.terms)), plus(s.known, shift)}
	for _, t := range s.terms {
		exponent := plus(t.exponent, shift)
		if exponent >= far {
			result.known = far
		} else if product := r.mul(t.coefficient, c); !r.isZero(product) {
			result.terms = append(result.terms, term[T]{exponent, product})
		}
	}
	return result
}

// fewTerms is the longest factor that is multiplied in term by term.
const fewTerms = 3

func (r ring[T]) times(a, b series[T]) series[T] {
	if len(a.terms) > len(b.terms) {
		a, b = b, a
	}
	known := min(plus(a.known, b.order()), plus(b.known, a.order()))
	if len(a.terms) == 0 {
		return series[T]{known: known}
	}
	origin := plus(a.order(), b.order())
	last := plus(a.terms[len(a.terms)-1].exponent, b.terms[len(b.terms)-1].exponent)
	if last >= plus(origin, r.span) {
		known = min(known, plus(origin, r.span))
	}
	length := min(known, last+1) - origin
	step := a.step(b.step(0, b.order()), a.order())
	if len(a.terms) <= fewTerms || int64(len(a.terms))*int64(len(a.terms))*int64(len(b.terms)) < length/step {
		product := series[T]{known: known}
		for _, t := range a.terms {
			product = r.sum(product, r.scale(b, t.coefficient, t.exponent))
		}
		return product
	}
	g := newGrid(origin, step, length)
	return r.scatter(r.product(gather(a, a.order(), g), gather(b, b.order(), g), g.count), g, known)
}

// reach returns how many exponents of a series are known from its first, within the span.
func (r ring[T]) reach(s series[T]) int64 { return min(r.span, plus(s.known, -s.order())) }

// needLead fails unless a series has a first term.
func needLead[T any](s series[T]) {
	switch {
	case len(s.terms) > 0:
	case s.known == whole:
		fail("it divides by zero")
	default:
		panic(fault{errImprecise})
	}
}

// divide returns a/b. The first term of b must be its true one.
func (r ring[T]) divide(a, b series[T]) series[T] {
	needLead(b)
	if len(a.terms) == 0 || len(b.terms) == 1 && b.known == whole {
		return r.scale(a, r.inverse(b.terms[0].coefficient), -b.order())
	}
	length := min(r.reach(a), r.reach(b))
	origin := plus(a.order(), -b.order())
	g := newGrid(origin, a.step(b.step(0, b.order()), a.order()), length)
	return r.scatter(r.quotient(gather(a, a.order(), g), gather(b, b.order(), g), g.count), g, plus(origin, length))
}

// theta returns x·s'(x).
func (r ring[T]) theta(s series[T]) series[T] {
	result := series[T]{known: s.known}
	for _, t := range s.terms {
		if c := r.mul(t.coefficient, r.ofInt(t.exponent)); !r.isZero(c) {
			result.terms = append(result.terms, term[T]{t.exponent, c})
		}
	}
	return result
}

// integral returns the s with s(0) = 0, given x·s'(x).
func (r ring[T]) integral(rate series[T]) series[T] {
	if r.mayMislead() {
		// A term that is missing from the rate may be a multiple of M, and so be needed.
		rate = rate.cut(r.span)
		r.over(r.ofInt(1), int(max(1, min(rate.known-1, maxTerms))))
	}
	result := series[T]{make([]term[T], len(rate.terms)), rate.known}
	for i, t := range rate.terms {
		if t.exponent < r.span {
			t.coefficient = r.over(t.coefficient, int(t.exponent))
		} else {
			t.coefficient = r.mul(t.coefficient, r.inverse(r.ofInt(t.exponent)))
		}
		result.terms[i] = t
	}
	return result
}

// A total adds up many series, each in time that depends only on its own length.
type total[T any] struct {
	ring[T]
	low  []T       // the coefficients from 0 up to the span
	rest series[T] // all the others
}

func (r ring[T]) newTotal(known int64) *total[T] {
	return &total[T]{ring: r, rest: series[T]{known: known}}
}

func (t *total[T]) include(s series[T]) {
	t.spend(1 + len(s.terms))
	s = s.cut(t.rest.known)
	rest := series[T]{known: s.known}
	for _, part := range s.terms {
		if part.exponent < 0 || part.exponent >= min(t.span, maxTerms) {
			rest.terms = append(rest.terms, part)
			continue
		}
		if missing := int(part.exponent) + 1 - len(t.low); missing > 0 {
			t.low = append(t.low, make([]T, missing)...)
		}
		t.low[part.exponent] = t.add(t.low[part.exponent], part.coefficient)
	}
	if len(rest.terms) == 0 {
		t.rest = t.rest.cut(rest.known)
	} else {
		t.rest = t.sum(t.rest, rest)
	}
}

func (t *total[T]) series() series[T] {
	return t.sum(t.scatter(t.low, grid{step: 1}, t.rest.known), t.rest)
}
