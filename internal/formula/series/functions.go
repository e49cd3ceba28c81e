package series

import (
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/formula/syntax"
)

// call applies a function to a series.
func (c *compiler) call(function syntax.Function, u value) value {
	var result value
	if function == syntax.Log {
		result = c.log(u, "log")
	} else {
		c.requireNoConstant(u, function.String())
		result = c.callNearZero(function, u)
	}
	// The e.g.f.s with integer rows are closed under every one of these functions.
	result.isIntegral = u.isIntegral && c.isExponential
	return result
}

// requireNoConstant fails unless a function's argument is 0 at x = 0.
func (c *compiler) requireNoConstant(u value, name string) {
	term, found := c.termBelow(u, 1)
	switch {
	case found && term.Exponent < 0:
		c.fail("the argument of %s has a pole at x = 0, so this is not a power series", name)
	case found:
		c.fail("the constant term here is %s(%v), which is not rational; the argument must be 0 at x = 0",
			name, term.Coefficient)
	}
}

func (c *compiler) callNearZero(function syntax.Function, u value) value {
	wave := func(build func(*program.Node) *program.Node) value {
		return c.fromNode(build(c.node(c.theta(u))), u.known, false)
	}
	two := c.number(2)
	switch function {
	case syntax.Exp:
		return c.exp(u)
	case syntax.Sin:
		return wave(c.builder.Sine)
	case syntax.Cos:
		return wave(c.builder.Cosine)
	case syntax.Tan:
		return c.div(wave(c.builder.Sine), wave(c.builder.Cosine))
	case syntax.Sec:
		return c.power(wave(c.builder.Cosine), minusOne)
	case syntax.Sinh:
		return c.div(c.add(c.exp(u), c.exp(u.negate()).negate()), two)
	case syntax.Cosh:
		return c.div(c.add(c.exp(u), c.exp(u.negate())), two)
	case syntax.Tanh:
		return c.add(c.number(1), c.div(two, c.add(c.exp(c.mul(two, u)), c.number(1))).negate())
	case syntax.Sech:
		return c.power(c.callNearZero(syntax.Cosh, u), minusOne)
	}
	// Each inverse function is the integral of u'·(1 ± u²)^r.
	square := c.power(u, exact.Int(2))
	if function == syntax.Arcsin || function == syntax.Arctanh {
		square = square.negate()
	}
	divisor := c.add(c.number(1), square)
	if function == syntax.Arcsin || function == syntax.Arcsinh {
		divisor = c.power(divisor, c.budget.Div(one, exact.Int(2)))
	}
	return c.untheta(c.div(c.theta(u), divisor), u.known)
}

// theta returns x·u'(x), for a u that is 0 at x = 0.
func (c *compiler) theta(u value) value {
	if p, ok := c.expand(u); ok {
		return c.fromPolynomial(p.Theta(c.budget), u.known, false)
	}
	if u.isShortRational() {
		return c.mul(u, c.add(c.number(u.shift), c.growthRate(c.merge(u.factors))))
	}
	return c.fromNode(c.builder.Theta(c.node(u)), u.known, false)
}

// untheta returns the u that is 0 at x = 0, given x·u'(x).
func (c *compiler) untheta(thetaU value, known int64) value {
	known = min(known, thetaU.known)
	if thetaU.isZero() {
		return zeroTo(known)
	}
	return c.fromNode(c.builder.Untheta(c.node(thetaU)), known, false)
}

// exp returns exp(u), for a u that is 0 at x = 0.
func (c *compiler) exp(u value) value {
	if u.isZero() {
		return value{scale: one, known: u.known}
	}
	return c.fromNode(c.flow(c.theta(u)), u.known, false)
}

// log returns log(u). The name is that of what needs it, for errors.
func (c *compiler) log(u value, name string) value {
	term, found := c.termBelow(u, 1)
	switch {
	case !found:
		c.fail("%s of a series that is 0 at x = 0 is not a power series", name)
	case term.Exponent < 0:
		c.fail("%s of a series with a pole at x = 0 is not a power series", name)
	case term.Coefficient != one:
		c.fail("the coefficients here hold log(%v), which is not rational; %s needs a series that is 1 at x = 0",
			term.Coefficient, name)
	}
	u = c.unit(u)
	rate := c.growthRate(c.merge(u.factors))
	if u.node != nil {
		rate = c.add(rate, c.fromNode(c.builder.Quotient(c.builder.Theta(u.node), u.node), allKnown, false))
	}
	return c.untheta(rate, u.known)
}

// raise raises a series to a power that may be a series too.
func (c *compiler) raise(base, exponent value) value {
	if r, ok := exponent.number(); ok {
		return c.power(base, r)
	}
	logarithm := c.log(base, "a variable power")
	logarithm.isIntegral = base.isIntegral
	return c.call(syntax.Exp, c.mul(exponent, logarithm))
}

// compose returns the unknown of an equation at an argument.
func (c *compiler) compose(g value) value {
	if _, found := c.termBelow(g, 1); found {
		c.fail("the argument of %s must be 0 at x = 0, or each coefficient would need all the others", c.formula.Name)
	}
	isIntegral := c.self.isIntegral && g.isIntegral
	g, _ = c.dropZeros(g, 1)
	g = c.trim(g)
	switch {
	case c.self.isZero():
		return c.self
	case !c.selfAtX.isZero() && g.isMonomial() && g.scale == one && g.shift == 1 && g.known == allKnown:
		return c.selfAtX
	case g.isZero():
		return c.fromPolynomial(program.Collect(c.budget,
			[]program.Monomial{{Coefficient: c.firstCoefficient(c.self.node)}}), g.known, isIntegral)
	case g.isMonomial():
		node := c.self.node
		if g.scale != one {
			node = c.builder.Twist(node, g.scale)
		}
		if g.shift > 1 {
			node = c.builder.Combination(nil, []program.Term{{Scale: one, Stride: g.shift, Node: node}})
		}
		return c.fromNode(node, g.known, isIntegral)
	}
	// Otherwise it is the sum of its coefficients times the powers of the argument.
	factors := c.merge(g.factors)
	var powers []program.Term
	for power := (program.Term{Scale: one, Stride: 1, Node: c.builder.One()}); power.Shift < c.precision; {
		powers = append(powers, power)
		power.Scale = c.budget.Reduce(c.budget.Mul(power.Scale, g.scale))
		power.Shift += g.shift
		if g.node != nil {
			power.Node = c.builder.Product(power.Node, g.node)
		}
		power.Node = c.applyFactors(power.Node, factors, false)
	}
	return c.fromNode(c.builder.Weighted(c.self.node, powers), min(g.known, c.precision), isIntegral)
}
