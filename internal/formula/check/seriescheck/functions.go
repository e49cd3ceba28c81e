package seriescheck

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// nearZero returns the grid and the precision for a function of a series that must be 0 at x = 0.
func (r ring[T]) nearZero(u series[T]) (g grid, known int64) {
	switch {
	case u.order() > 0:
	case len(u.terms) == 0:
		panic(fault{errImprecise})
	default:
		fail("a function in it has coefficients that are not rational")
	}
	// The span is counted from the first term past the constant, which may well cancel.
	step := u.step(0, 0)
	known = min(u.known, plus(min(u.order(), step), r.span))
	if r.mayMislead() {
		// Terms of u that vanish modulo M would matter if their exponents had no inverse.
		known = min(known, plus(1, r.span))
		r.over(r.ofInt(1), int(min(known, maxTerms)))
	}
	return newGrid(0, step, known), known
}

// exp returns exp(u), where u(0) = 0.
func (r ring[T]) exp(u series[T]) series[T] {
	if len(u.terms) == 0 && u.known == whole && !r.mayMislead() {
		return r.constant(1)
	}
	g, known := r.nearZero(u)
	return r.scatter(r.exponential(r.weighted(gather(u, 0, g)), g.count), g, known)
}

// apply returns a function of a series.
func (r ring[T]) apply(function syntax.Function, u series[T]) series[T] {
	one := r.constant(1)
	switch function {
	case syntax.Exp:
		return r.exp(u)
	case syntax.Log:
		r.nearZero(r.difference(u, one))
		return r.integral(r.divide(r.theta(u), u))
	case syntax.Arcsin, syntax.Arcsinh, syntax.Arctan, syntax.Arctanh:
		r.nearZero(u)
		divisor := r.sum(one, r.times(u, u))
		if function == syntax.Arcsin || function == syntax.Arctanh {
			divisor = r.difference(one, r.times(u, u))
		}
		if function == syntax.Arcsin || function == syntax.Arcsinh {
			return r.integral(r.times(r.theta(u), r.normalPower(divisor, big.NewRat(-1, 2))))
		}
		return r.integral(r.divide(r.theta(u), divisor))
	}
	sign := int64(-1)
	if function == syntax.Sinh || function == syntax.Cosh || function == syntax.Tanh || function == syntax.Sech {
		sign = 1
	}
	g, known := r.nearZero(u)
	oddValues, evenValues := r.waves(r.weighted(gather(u, 0, g)), g.count, sign)
	odd, even := r.scatter(oddValues, g, known), r.scatter(evenValues, g, known)
	switch function {
	case syntax.Sin, syntax.Sinh:
		return odd
	case syntax.Cos, syntax.Cosh:
		return even
	case syntax.Tan, syntax.Tanh:
		return r.divide(odd, even)
	}
	return r.divide(one, even)
}

// normalPower divides a series by its first term, and raises that to a power.
func (r ring[T]) normalPower(s series[T], exponent *big.Rat) series[T] {
	if len(s.terms) == 1 && s.known == whole && !r.mayMislead() {
		return r.constant(1)
	}
	known := r.reach(s)
	if r.mayMislead() {
		r.over(r.ofInt(1), int(min(known, maxTerms)))
	}
	g := newGrid(0, s.step(0, s.order()), known)
	return r.scatter(r.unitPower(gather(s, s.order(), g), r.of(exponent), g.count), g, known)
}

// naturalPower raises a series to a power that is not negative, by squaring.
func (r ring[T]) naturalPower(s series[T], exponent *big.Int) series[T] {
	result := r.constant(1)
	if len(s.terms) == 1 && s.known == whole {
		order := new(big.Int).Mul(big.NewInt(s.order()), exponent)
		if order.CmpAbs(big.NewInt(far)) >= 0 {
			return series[T]{known: plus(0, int64(order.Sign())*(far+1))}
		}
		return r.monomial(r.coefficientPower(s.terms[0].coefficient, exponent), order.Int64())
	}
	for bit := exponent.BitLen() - 1; bit >= 0; bit-- {
		result = r.times(result, result)
		if exponent.Bit(bit) == 1 {
			result = r.times(result, s)
		}
	}
	return result
}

func (r ring[T]) coefficientPower(c T, exponent *big.Int) T {
	if r.isOne(c) {
		return c
	}
	result := r.ofInt(1)
	for bit := exponent.BitLen() - 1; bit >= 0; bit-- {
		result = r.mul(result, result)
		if exponent.Bit(bit) == 1 {
			result = r.mul(result, c)
		}
	}
	return result
}
