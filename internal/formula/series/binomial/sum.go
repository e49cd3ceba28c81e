package binomial

import (
	"maps"
	"math/big"
)

// A shape is the function x^degree·e^(rate·x).
type shape struct{ degree, rate int64 }

// A sum is an exponential polynomial: a coefficient, which is not 0, for each of some
// shapes. Nothing changes a sum once it is made.
type sum map[shape]*big.Rat

// A misfit is the panic of a formula that the engine does not suit.
type misfit struct{}

func require(condition bool) {
	if !condition {
		panic(misfit{})
	}
}

// These limits keep the reading of a formula quick, and the work on a row small beside its triangles.
const (
	mostTerms       = 64
	highestDegree   = 64
	highestRate     = 1 << 20
	coefficientBits = 256
)

func whole(v int64) *big.Rat { return big.NewRat(v, 1) }

func monomial(c *big.Rat, s shape) sum {
	result := sum{}
	result.include(c, s)
	return result
}

func constant(v int64) sum { return monomial(whole(v), shape{}) }

// include adds a term to a sum that is being made.
func (a sum) include(c *big.Rat, s shape) {
	if old := a[s]; old != nil {
		c = new(big.Rat).Add(c, old)
	}
	a[s] = c
	if c.Sign() == 0 {
		delete(a, s)
	}
	require(len(a) <= mostTerms && s.degree <= highestDegree && max(s.rate, -s.rate) <= highestRate)
	require(c.Num().BitLen()+c.Denom().BitLen() <= coefficientBits)
}

func (a sum) plus(b sum) sum {
	result := maps.Clone(a)
	for s, c := range b {
		result.include(c, s)
	}
	return result
}

func (a sum) times(b sum) sum {
	result := sum{}
	for s, c := range a {
		for t, d := range b {
			result.include(new(big.Rat).Mul(c, d), shape{s.degree + t.degree, s.rate + t.rate})
		}
	}
	return result
}

func (a sum) scaled(c *big.Rat) sum { return a.times(monomial(c, shape{})) }

// power takes an exponent that is not negative.
func (a sum) power(exponent *big.Rat) sum {
	require(exponent.IsInt() && exponent.Cmp(whole(highestDegree)) <= 0)
	result := constant(1)
	for range exponent.Num().Int64() {
		result = result.times(a)
	}
	return result
}

func (a sum) derivative() sum {
	result := sum{}
	for s, c := range a {
		result.include(new(big.Rat).Mul(c, whole(s.rate)), s)
		if s.degree > 0 {
			result.include(new(big.Rat).Mul(c, whole(s.degree)), shape{s.degree - 1, s.rate})
		}
	}
	return result
}

func (a sum) atZero() *big.Rat {
	value := new(big.Rat)
	for s, c := range a {
		if s.degree == 0 {
			value.Add(value, c)
		}
	}
	return value
}

func (a sum) equal(b sum) bool {
	return maps.EqualFunc(a, b, func(c, d *big.Rat) bool { return c.Cmp(d) == 0 })
}

// A fraction is one sum over another, which has a term of rate 0.
type fraction struct{ above, below sum }

func over(above, below sum) fraction {
	require(len(below) > 0)
	// Both are divided by the term whose rate is nearest to 0, but for its power of x.
	var pivot shape
	isFirst := true
	for s := range below {
		if isFirst || s.precedes(pivot) {
			pivot = s
		}
		isFirst = false
	}
	inverse := monomial(new(big.Rat).Inv(below[pivot]), shape{rate: -pivot.rate})
	return fraction{above.times(inverse), below.times(inverse)}
}

// precedes orders shapes by the size of their rate, then its sign, and then their degree.
func (s shape) precedes(t shape) bool {
	switch s.rate {
	case t.rate:
		return s.degree < t.degree
	case -t.rate:
		return s.rate < 0
	}
	return s.rate*s.rate < t.rate*t.rate
}

func fractionOf(a sum) fraction { return fraction{a, constant(1)} }

func (f fraction) plus(g fraction) fraction {
	if f.below.equal(g.below) {
		return fraction{f.above.plus(g.above), f.below}
	}
	return over(f.above.times(g.below).plus(g.above.times(f.below)), f.below.times(g.below))
}

func (f fraction) times(g fraction) fraction {
	return over(f.above.times(g.above), f.below.times(g.below))
}

func (f fraction) scaled(c *big.Rat) fraction { return fraction{f.above.scaled(c), f.below} }

func (f fraction) reciprocal() fraction { return over(f.below, f.above) }

func (f fraction) power(exponent *big.Rat) fraction {
	if exponent.Sign() < 0 {
		return f.reciprocal().power(new(big.Rat).Neg(exponent))
	}
	return over(f.above.power(exponent), f.below.power(exponent))
}

func (f fraction) derivative() fraction {
	above := f.above.derivative().times(f.below).plus(f.above.times(f.below.derivative()).scaled(whole(-1)))
	return over(above, f.below.times(f.below))
}
