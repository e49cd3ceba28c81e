package series

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
)

const (
	// allKnown is the precision of a value in which nothing was cut off.
	allKnown = math.MaxInt64
	// farOrder is past any row that can be reached. A term of such an order counts as
	// cut off, which keeps the sum of two exponents within a word.
	farOrder = 1 << 60
)

var (
	one      = exact.Int(1)
	minusOne = exact.Int(-1)
)

// A value is a Laurent series, in the form
//
//	scale · x^shift · (the product of the factors) · node + O(x^known).
//
// Polynomials stay apart as factors for as long as they can, because multiplying or
// dividing by a short one takes only a linear pass. Nothing changes a value.
type value struct {
	scale   exact.Value // if this is 0, only known matters
	shift   int64
	factors []factor
	node    *program.Node // nil for 1; its first coefficients may be 0
	known   int64
	// isIntegral is set where every row of the value is sure to be an integer. Only
	// then do residues tell the truth. It is kept up only under a modulus.
	isIntegral bool
}

// A factor is a polynomial whose constant term is 1, to any rational power.
type factor struct {
	base  *program.Node
	power exact.Value
}

func (v value) isZero() bool     { return v.scale.IsZero() }
func (v value) isMonomial() bool { return v.node == nil && len(v.factors) == 0 }

// order returns a lower bound of the exponents of the value's terms.
func (v value) order() int64 {
	if v.isZero() {
		return v.known
	}
	return min(v.shift, v.known)
}

// number returns the value if it is a plain number.
func (v value) number() (exact.Value, bool) {
	return v.scale, v.known == allKnown && (v.isZero() || v.isMonomial() && v.shift == 0)
}

// isRational reports whether the value has the form of a quotient of polynomials.
func (v value) isRational() bool {
	return v.node == nil && !slices.ContainsFunc(v.factors, func(f factor) bool { return !f.power.IsInt() })
}

// zeroTo returns O(x^known).
func zeroTo(known int64) value { return value{known: known, isIntegral: true} }

// offset adds two orders, either of which may be allKnown.
func offset(a, b int64) int64 {
	if a == allKnown || b == allKnown {
		return allKnown
	}
	return max(-farOrder, min(a+b, farOrder))
}

func (c *compiler) monomial(scale exact.Value, exponent int64) value {
	return c.settle(value{scale: scale, shift: exponent, known: allKnown})
}

func (c *compiler) number(n int64) value { return c.monomial(exact.Int(n), 0) }

// settle puts a new value in its normal form.
func (c *compiler) settle(v value) value {
	switch {
	case v.isZero() || v.shift >= v.known:
		return zeroTo(v.known)
	case v.shift >= farOrder:
		return zeroTo(farOrder)
	case v.shift <= -farOrder:
		c.fail("this has a pole of too high an order")
	}
	v.scale = c.budget.Reduce(v.scale)
	if v.isMonomial() && c.modulus != 0 {
		v.isIntegral = c.isIntegral(v.scale, v.shift)
	}
	return v
}

// isIntegral reports whether scale·x^exponent has an integer for its row.
func (c *compiler) isIntegral(scale exact.Value, exponent int64) bool {
	const longestFactorial = 64 // Past this, a fraction is taken not to be cleared.
	switch {
	case !c.isExponential:
		return scale.IsInt()
	case exponent < 0 || scale.IsInt():
		return exponent >= 0
	}
	factorial := new(big.Int).MulRange(1, min(exponent, longestFactorial))
	return c.budget.Mul(scale, exact.FromBig(factorial)).IsInt()
}

// fromPolynomial returns a polynomial, whose exponents may be negative, as a value.
func (c *compiler) fromPolynomial(p program.Polynomial, known int64, isIntegral bool) value {
	if len(p) == 0 {
		return zeroTo(known)
	}
	v := value{scale: p[0].Coefficient, shift: p[0].Exponent, known: known, isIntegral: isIntegral}
	if len(p) > 1 {
		if v.scale != one || v.shift != 0 {
			p = p.Times(c.budget, c.budget.Div(one, v.scale), -v.shift)
		}
		v.factors = []factor{{c.builder.Polynomial(p), one}}
	}
	return c.settle(v)
}

// fromNode returns a node as a value.
func (c *compiler) fromNode(node *program.Node, known int64, isIntegral bool) value {
	return value{scale: one, node: node, known: known, isIntegral: isIntegral}
}

func (v value) negate() value {
	v.scale = v.scale.Neg()
	return v
}

func (c *compiler) mul(a, b value) value {
	if a.node.IsLive() && b.node != nil || b.node.IsLive() && a.node != nil {
		// Leading zeros would make the product read ahead in the unknown.
		a, b = c.trim(a), c.trim(b)
	}
	known := min(offset(a.known, b.order()), offset(b.known, a.order()))
	if a.isZero() || b.isZero() {
		return zeroTo(known)
	}
	product := value{
		scale:      c.budget.Mul(a.scale, b.scale),
		shift:      a.shift + b.shift,
		factors:    a.factors,
		node:       cmp.Or(a.node, b.node),
		known:      known,
		isIntegral: a.isIntegral && b.isIntegral,
	}
	if len(a.factors) == 0 {
		product.factors = b.factors
	} else if len(b.factors) > 0 {
		c.budget.Spend(int64(len(a.factors) + len(b.factors)))
		product.factors = slices.Concat(a.factors, b.factors)
	}
	if a.node != nil && b.node != nil {
		product.node = c.builder.Product(a.node, b.node)
	}
	return c.settle(product)
}

func (c *compiler) div(a, b value) value {
	if a.node == nil || b.node == nil {
		return c.mul(a, c.power(b, minusOne))
	}
	// One quotient of nodes costs half as much as a reciprocal and a product.
	b = c.unit(b)
	divisor := b.node
	b.node = nil
	wasIntegral := b.isIntegral
	reciprocal := c.power(b, minusOne)
	reciprocal.isIntegral = reciprocal.isIntegral && wasIntegral
	result := c.mul(a, reciprocal)
	if !result.isZero() {
		result.node = c.builder.Quotient(result.node, divisor)
	}
	return result
}

// mostProducts is the highest power for which multiplying beats a differential equation.
const mostProducts = 4

// power raises a value to a number.
func (c *compiler) power(v value, r exact.Value) value {
	isNatural := r.IsInt() && r.Sign() > 0
	switch {
	case r.IsZero():
		return c.number(1)
	case r == one:
		return v
	case v.isZero() && v.known == allKnown && r.Sign() > 0:
		return v
	case v.isZero() && isNatural:
		return zeroTo(c.scaleOrder(v.known, r))
	}
	wasIntegral := v.isIntegral
	count, fitsWord := r.Int64()
	byProducts := false
	if isNatural && fitsWord && v.node != nil {
		var hasLead bool
		v, hasLead = c.dropZeros(v, offset(v.shift, trimmedZeros))
		if v.isZero() {
			return c.power(v, r)
		}
		// A differential equation divides, which a modulus may not allow.
		byProducts = count <= mostProducts || c.modulus != 0 && count < 1<<mostProducts || !hasLead
	}
	if !byProducts {
		v = c.unit(v)
	}

	result := value{shift: c.scaleOrder(v.shift, r)}
	if result.shift >= farOrder {
		return zeroTo(farOrder)
	}
	result.known = offset(result.shift, offset(v.known, -v.shift))
	result.scale = c.budget.Pow(v.scale, r)
	hasIntegralInverse := v.scale.Abs() == one && (v.shift == 0 || !c.isExponential)
	result.isIntegral = wasIntegral && (isNatural || r.IsInt() && hasIntegralInverse)
	c.budget.Spend(int64(len(v.factors)))
	result.factors = slices.Clone(v.factors)
	for i, f := range v.factors {
		result.factors[i].power = c.budget.Reduce(c.budget.Mul(f.power, r))
	}
	switch {
	case v.node == nil:
	case byProducts:
		result.node = c.multiplyOut(v.node, count)
	case r == minusOne:
		result.node = c.builder.Quotient(c.builder.One(), v.node)
	default:
		rate := program.Term{Scale: r, Stride: 1, Node: c.builder.Quotient(c.builder.Theta(v.node), v.node)}
		result.node = c.builder.Flow(c.builder.Combination(nil, []program.Term{rate}), c.builder.One())
	}
	return c.settle(result)
}

// scaleOrder returns the order of a power, held within farOrder.
func (c *compiler) scaleOrder(order int64, r exact.Value) int64 {
	product := c.budget.Mul(exact.Int(order), r)
	if !product.IsInt() {
		c.fail("this starts with x^(%v), and a power series has only whole powers of x", c.budget.Reduce(product))
	}
	if word, ok := product.Int64(); ok {
		return max(-farOrder, min(word, farOrder))
	}
	return int64(product.Sign()) * farOrder
}

// multiplyOut raises a node to a power of at least 1 by squaring.
func (c *compiler) multiplyOut(node *program.Node, count int64) *program.Node {
	if count == 1 {
		return node
	}
	half := c.multiplyOut(node, count/2)
	square := c.builder.Product(half, half)
	if count%2 == 0 {
		return square
	}
	return c.builder.Product(square, node)
}
