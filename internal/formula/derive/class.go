package derive

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/relation"
)

// This file bounds the complexity of a closed form, from its tree alone.

// A cycle bounds a function that is a polynomial on each residue of n modulo a period.
// The denominator clears every coefficient of those polynomials.
type cycle struct{ period, degree, denominator int64 }

const (
	maxPeriod = 360
	maxDegree = 100
	// unknownDenominator stands for any that is past maxPeriod. Only floor and mod need
	// to know it, and their period would then be too long anyway.
	unknownDenominator = maxPeriod + 1
)

func lcm(a, b int64) int64 { return a / int64(modular.GCD(uint64(a), uint64(b))) * b }

func (c cycle) checked() (cycle, bool) {
	c.denominator = min(c.denominator, unknownDenominator)
	return c, c.period <= maxPeriod && c.degree <= maxDegree
}

func (c cycle) plus(other cycle) (cycle, bool) {
	return cycle{lcm(c.period, other.period), max(c.degree, other.degree),
		lcm(c.denominator, other.denominator)}.checked()
}

func (c cycle) times(other cycle) (cycle, bool) {
	return cycle{lcm(c.period, other.period), c.degree + other.degree, c.denominator * other.denominator}.checked()
}

// periodModulo returns a period of the function's values modulo m. Moving n by m times
// the denominator moves each value by a multiple of m.
func (c cycle) periodModulo(m int64) int64 {
	return lcm(c.period, c.denominator*min(m, unknownDenominator))
}

func cycleOfConstant(value *big.Rat) cycle {
	if value.Denom().Cmp(big.NewInt(maxPeriod)) > 0 {
		return cycle{1, 0, unknownDenominator}
	}
	return cycle{1, 0, value.Denom().Int64()}
}

// A classifier knows between which values a rule's n will lie.
type classifier struct{ low, high int64 }

// cycleOf reports false unless a node is sure to be a polynomial on each residue of n.
// Inside a sum, the degree is that in n and the index together.
func (cl classifier) cycleOf(node *syntax.Node) (cycle, bool) {
	if value, ok := constantOf(node); ok {
		return cycleOfConstant(value), true
	}
	switch node.Op {
	case syntax.Variable:
		return cycle{1, 1, 1}, true
	case syntax.Term, syntax.Product:
		return cycle{}, false
	case syntax.Sum:
		return cl.cycleOfSum(node)
	case syntax.Power:
		return cl.cycleOfPower(node)
	case syntax.Call:
		return cl.cycleOfCall(node)
	}
	left, ok := cl.cycleOf(node.Args[0])
	if !ok || node.Op == syntax.Negate {
		return left, ok
	}
	switch node.Op {
	case syntax.Divide:
		divisor, ok := constantOf(node.Args[1])
		if !ok || divisor.Sign() == 0 {
			return cycle{}, false
		}
		return left.times(cycleOfConstant(divisor.Inv(divisor)))
	case syntax.Mod:
		m, ok := smallInteger(node.Args[1])
		if !ok || m < 1 {
			return cycle{}, false
		}
		return cycle{left.periodModulo(m), 0, left.denominator}.checked()
	}
	right, ok := cl.cycleOf(node.Args[1])
	switch {
	case !ok:
		return cycle{}, false
	case node.Op == syntax.Multiply:
		return left.times(right)
	}
	return left.plus(right)
}

func (cl classifier) cycleOfPower(node *syntax.Node) (cycle, bool) {
	if base, ok := smallInteger(node.Args[0]); ok && base == -1 {
		exponent, ok := cl.cycleOf(node.Args[1])
		if !ok {
			return cycle{}, false
		}
		return cycle{exponent.periodModulo(2), 0, 1}.checked()
	}
	return cl.repeatedProduct(node, func(int64) int64 { return 1 })
}

// repeatedProduct bounds a power or a binomial whose second argument is a constant. It
// has that many factors like its first argument, and factor i is over divisor(i).
func (cl classifier) repeatedProduct(node *syntax.Node, divisor func(i int64) int64) (cycle, bool) {
	count, ok := smallInteger(node.Args[1])
	if !ok || count < 1 || count > maxDegree {
		return cycle{}, false
	}
	factor, ok := cl.cycleOf(node.Args[0])
	total := cycle{1, 0, 1}
	for i := int64(1); i <= count && ok; i++ {
		total.denominator *= divisor(i)
		total, ok = total.times(factor)
	}
	return total, ok
}

func (cl classifier) cycleOfCall(node *syntax.Node) (cycle, bool) {
	switch node.Function {
	case syntax.Binomial:
		return cl.repeatedProduct(node, func(i int64) int64 { return i })
	case syntax.Floor, syntax.Ceiling:
		// It differs from its argument by a fraction that has the period of the argument modulo 1.
		inside, ok := cl.cycleOf(node.Args[0])
		if !ok {
			return cycle{}, false
		}
		return cycle{inside.periodModulo(1), inside.degree, inside.denominator}.checked()
	}
	return cycle{}, false
}

// cycleOfSum bounds the sum of a polynomial, which is a polynomial of one degree more in
// its bounds. That holds only while the range is not shorter than empty.
func (cl classifier) cycleOfSum(node *syntax.Node) (cycle, bool) {
	lower, upper, body := node.Args[0], node.Args[1], node.Args[2]
	if upper.Op == syntax.Call && upper.Function == syntax.Floor {
		upper = upper.Args[0]
	}
	line := algebra{variable: relation.Of(0, 1)}
	from, fromOK := line.quotientOf(lower)
	to, toOK := line.quotientOf(upper)
	if !fromOK || !toOK || len(from.above) > 2 || !from.below.Equal(one) || len(to.above) > 2 || len(to.below) > 1 ||
		body.Has(syntax.Sum) {
		return cycle{}, false
	}
	length := to.plus(from.negated()).plus(quotient{one, one})
	for _, n := range []int64{cl.low, cl.high} {
		if length.above.At(n).Sign()*length.below.At(n).Sign() < 0 {
			return cycle{}, false
		}
	}
	inside, insideOK := cl.cycleOf(body)
	end, endOK := cl.cycleOf(upper)
	if !insideOK || !endOK || inside.period > 1 {
		return cycle{}, false
	}
	return cycle{end.periodModulo(1), inside.degree + 1, unknownDenominator}.checked()
}

// maxProvedOrder is the greatest bound on an order that is worth solving for.
const maxProvedOrder = 64

// orderOf bounds the order of a recurrence with constant coefficients that a node obeys
// for all n. It reports false if it knows of none.
//
// The solutions of such a recurrence are a space whose dimension is the order, and which
// a shift of n maps to itself. Sums of two such spaces add dimensions, and products
// multiply them.
func (cl classifier) orderOf(node *syntax.Node) (order int64, ok bool) {
	if c, ok := cl.cycleOf(node); ok {
		order = c.period * (c.degree + 1)
		return order, order <= maxProvedOrder
	}
	switch node.Op {
	case syntax.Negate:
		return cl.orderOf(node.Args[0])
	case syntax.Add, syntax.Subtract, syntax.Multiply:
		left, ok := cl.orderOf(node.Args[0])
		if !ok {
			return 0, false
		}
		right, ok := cl.orderOf(node.Args[1])
		order = left + right
		if node.Op == syntax.Multiply {
			order = left * right
		}
		return order, ok && order <= maxProvedOrder
	case syntax.Divide:
		if divisor, ok := constantOf(node.Args[1]); ok && divisor.Sign() != 0 {
			return cl.orderOf(node.Args[0])
		}
	case syntax.Power:
		return cl.orderOfPower(node)
	case syntax.Call:
		if node.Function == syntax.Fibonacci || node.Function == syntax.Lucas {
			return cl.orderAlong(node.Args[0], 2)
		}
	}
	return 0, false
}

func (cl classifier) orderOfPower(node *syntax.Node) (order int64, ok bool) {
	if base, ok := constantOf(node.Args[0]); ok && base.Sign() != 0 {
		return cl.orderAlong(node.Args[1], 1)
	}
	exponent, ok := smallInteger(node.Args[1])
	if !ok || exponent < 1 || exponent > maxProvedOrder {
		return 0, false
	}
	// The products of e members of a space of dimension d span at most C(d+e-1, e).
	dimension, ok := cl.orderOf(node.Args[0])
	order = 1
	for i := int64(1); i <= exponent && ok; i++ {
		order = order * (dimension + i - 1) / i
		ok = order <= maxProvedOrder
	}
	return order, ok
}

// orderAlong bounds a sequence of some order that is read at an index, which must move
// by an integer step on each residue of n. The steps may differ, so each residue is a
// sequence of its own, of the inner order. Spreading one out over every period-th n
// multiplies its order by the period, and there are period of them to add.
func (cl classifier) orderAlong(index *syntax.Node, inner int64) (order int64, ok bool) {
	c, ok := cl.cycleOf(index)
	if !ok || c.degree > 1 {
		return 0, false
	}
	period := c.periodModulo(1)
	order = inner * period * period
	return order, order <= maxProvedOrder
}
