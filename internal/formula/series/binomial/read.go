package binomial

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
)

// A form is a generating function as multiplier·y, where y(0) = 1 and y'/y = growth.
// The denominator of the growth is not 0 at x = 0.
type form struct {
	multiplier sum
	growth     fraction
}

// A reader gathers the factors of a formula into a form.
type reader struct {
	form
	numbers *exact.Evaluator
}

// read reports false if a formula has no such form.
func read(f *syntax.Formula) (_ form, ok bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (misfit{}) {
			panic(cause)
		}
	}()
	// A number that needs more than these would be too long for a coefficient.
	const steps, memory = 1 << 20, 1 << 20
	budget := exact.NewBudget(context.Background(), memory)
	budget.Ration(steps)
	r := reader{form{constant(1), fractionOf(sum{})}, exact.NewEvaluator(f, budget)}
	r.include(f.Series, whole(1))
	return r.form, true
}

func (r *reader) number(node *syntax.Node) *big.Rat {
	require(!node.IsSeries() && !node.Has(syntax.Infinity))
	value, err := r.numbers.Eval(node)
	require(err == nil)
	return value.Rat()
}

// include multiplies the form by a power of a node.
func (r *reader) include(node *syntax.Node, power *big.Rat) {
	// The root of a product need not be the product of its factors' roots.
	splits := power.IsInt() && node.IsSeries()
	switch {
	case splits && node.Op == syntax.Multiply:
		r.include(node.Args[0], power)
		r.include(node.Args[1], power)
	case splits && node.Op == syntax.Divide:
		r.include(node.Args[0], power)
		r.include(node.Args[1], new(big.Rat).Neg(power))
	case splits && node.Op == syntax.Negate:
		r.includeFraction(fractionOf(constant(-1)), power)
		r.include(node.Args[0], power)
	case splits && node.Op == syntax.Power:
		r.include(node.Args[0], new(big.Rat).Mul(power, r.number(node.Args[1])))
	case node.Op == syntax.Call && node.Function == syntax.Exp:
		u := r.fraction(node.Args[0])
		require(u.above.atZero().Sign() == 0 && u.below.atZero().Sign() != 0)
		r.growth = r.growth.plus(u.derivative().scaled(power))
	default:
		r.includeFraction(r.fraction(node), power)
	}
}

func (r *reader) includeFraction(f fraction, power *big.Rat) {
	opposite := new(big.Rat).Neg(power)
	if !power.IsInt() {
		require(f.above.atZero().Cmp(f.below.atZero()) == 0)
		r.includeNormalized(f.above, power)
		r.includeNormalized(f.below, opposite)
		return
	}
	if power.Sign() < 0 {
		r.includeFraction(f.reciprocal(), opposite)
		return
	}
	r.includeNormalized(f.below, opposite)
	above := f.above.scaled(new(big.Rat).Inv(f.below.atZero()))
	r.multiplier = r.multiplier.times(above.power(power))
}

// includeNormalized multiplies the form by a power of a(x)/a(0).
func (r *reader) includeNormalized(a sum, power *big.Rat) {
	require(a.atZero().Sign() != 0)
	if slope := a.derivative(); len(slope) > 0 {
		r.growth = r.growth.plus(over(slope.scaled(power), a))
	}
}

// fraction returns a node as a quotient of exponential polynomials.
func (r *reader) fraction(node *syntax.Node) fraction {
	if !node.IsSeries() {
		return fractionOf(monomial(r.number(node), shape{}))
	}
	arg := func(i int) fraction { return r.fraction(node.Args[i]) }
	switch node.Op {
	case syntax.X:
		return fractionOf(monomial(whole(1), shape{degree: 1}))
	case syntax.Add:
		return arg(0).plus(arg(1))
	case syntax.Subtract:
		return arg(0).plus(arg(1).scaled(whole(-1)))
	case syntax.Negate:
		return arg(0).scaled(whole(-1))
	case syntax.Multiply:
		return arg(0).times(arg(1))
	case syntax.Divide:
		return arg(0).times(arg(1).reciprocal())
	case syntax.Power:
		return arg(0).power(r.number(node.Args[1]))
	case syntax.Call:
		return call(node.Function, arg(0))
	}
	panic(misfit{})
}

// call applies an exponential or hyperbolic function to a whole multiple of x.
func call(function syntax.Function, u fraction) fraction {
	slope := u.above[shape{degree: 1}]
	require(u.below.equal(constant(1)) && len(u.above) == 1 && slope != nil)
	require(slope.IsInt() && new(big.Rat).Abs(slope).Cmp(whole(highestRate)) <= 0)
	rising := monomial(whole(1), shape{rate: slope.Num().Int64()})
	falling := monomial(whole(1), shape{rate: -slope.Num().Int64()})
	even := rising.plus(falling)
	odd := rising.plus(falling.scaled(whole(-1)))
	switch function {
	case syntax.Exp:
		return fractionOf(rising)
	case syntax.Sinh:
		return over(odd, constant(2))
	case syntax.Cosh:
		return over(even, constant(2))
	case syntax.Tanh:
		return over(odd, even)
	case syntax.Sech:
		return over(constant(2), even)
	}
	panic(misfit{})
}
