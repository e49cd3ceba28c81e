package series

import (
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/formula/syntax"
)

// This file rewrites a long product of factors 1 ± x^d as a short one of the series
// E(x^m), where E(x) is the product of all 1 - x^k. By Euler's pentagonal theorem, E
// has only about √n terms below x^n.

const (
	// mostEtas is the most series E(x^m) that a product is rewritten as.
	mostEtas = 12
	// largestPower is the highest power of one factor, which keeps their sums within a word.
	largestPower = 1 << 20
)

// mayBeEtas reports whether there are enough factors below an order to be such a product.
func mayBeEtas(factors, order int64) bool {
	const widestGap = 64
	return factors > mostEtas && order/widestGap <= factors
}

// eulerPowers holds the power of 1 - x^d in a product, for each d below an order.
type eulerPowers []int64

// include multiplies the product by a power of 1 + x^d, or else of 1 - x^d.
func (powers eulerPowers) include(isPlus bool, d, power int64) {
	order := int64(len(powers))
	if d >= order {
		return
	}
	if isPlus { // 1 + x^d is (1 - x^2d)/(1 - x^d).
		powers.include(false, 2*d, power)
		power = -power
	}
	powers[d] += power
}

// asEtaQuotient rewrites some factors up to an order, if it can.
func (c *compiler) asEtaQuotient(factors []factor, order int64) ([]factor, bool) {
	if !mayBeEtas(int64(len(factors)), order) {
		return nil, false
	}
	powers := make(eulerPowers, order)
	for _, f := range factors {
		p := f.base.Polynomial()
		power, ok := smallPower(f.power)
		if !ok || len(p) != 2 || p[1].Coefficient.Abs() != one {
			return nil, false
		}
		powers.include(p[1].Coefficient == one, p[1].Exponent, power)
	}
	return c.etasOf(powers)
}

func smallPower(v exact.Value) (int64, bool) {
	power, ok := v.Int64()
	return power, ok && -largestPower <= power && power <= largestPower
}

// etasOf takes the series E(x^m) out of a product in turn, and uses up its powers.
func (c *compiler) etasOf(powers eulerPowers) (etas []factor, ok bool) {
	order := int64(len(powers))
	for m := int64(1); m < order; m++ {
		power := powers[m]
		if power == 0 {
			continue
		}
		if len(etas) == mostEtas {
			return nil, false
		}
		for d := m; d < order; d += m {
			powers[d] -= power
		}
		etas = append(etas, factor{c.builder.Polynomial(pentagonal(m, order)), exact.Int(power)})
	}
	return etas, true
}

// A binomial is a factor (1 ± x^degree)^power in the body of a product, as it was typed.
type binomial struct {
	isPlus        bool
	degree, power func() exact.Value
}

// readEtaQuotient rewrites a product that is cut off, straight from its tree. That saves
// making a series of each factor, which takes longer than all the arithmetic on the rows.
func (c *compiler) readEtaQuotient(node *syntax.Node, e extent) (value, bool) {
	if !e.isCut || !mayBeEtas(e.count, c.precision) {
		return value{}, false
	}
	binomials, ok := c.binomials(node.Args[2], func() exact.Value { return one })
	if !ok {
		return value{}, false
	}
	const powerBytes, factorSteps = 8, 16
	c.budget.ForeseeMemory(powerBytes * float64(c.precision))
	powers := make(eulerPowers, c.precision)
	for i := range e.count {
		c.setIndex(node, e.first+i)
		for _, b := range binomials {
			c.budget.Spend(factorSteps)
			degree, isWord := b.degree().Int64()
			power, isSmall := smallPower(b.power())
			if !isWord || !isSmall || degree < 1 {
				return value{}, false
			}
			powers.include(b.isPlus, degree, power)
		}
	}
	etas, ok := c.etasOf(powers)
	return value{scale: one, factors: etas, known: c.precision, isIntegral: true}, ok
}

// binomials takes a power of a node apart, or reports false if it has any other factor.
func (c *compiler) binomials(node *syntax.Node, power func() exact.Value) ([]binomial, bool) {
	switch node.Op {
	case syntax.Multiply, syntax.Divide:
		secondPower := power
		if node.Op == syntax.Divide {
			secondPower = func() exact.Value { return power().Neg() }
		}
		first, firstFits := c.binomials(node.Args[0], power)
		second, secondFits := c.binomials(node.Args[1], secondPower)
		return append(first, second...), firstFits && secondFits
	case syntax.Power:
		if !c.note(node.Args[1]).isNumber {
			return nil, false
		}
		inner := c.numbers.Compile(node.Args[1])
		base, ok := c.binomials(node.Args[0], func() exact.Value { return c.budget.Mul(power(), inner()) })
		return base, ok && len(base) > 0
	case syntax.Add, syntax.Subtract:
		term := node.Args[1]
		if !isOne(node.Args[0]) || term.Op != syntax.Power || term.Args[0].Op != syntax.X ||
			!c.note(term.Args[1]).isNumber {
			return nil, false
		}
		return []binomial{{node.Op == syntax.Add, c.numbers.Compile(term.Args[1]), power}}, true
	}
	return nil, isOne(node)
}

func isOne(node *syntax.Node) bool {
	return node.Op == syntax.Number && exact.FromBig(node.Value) == one
}

// pentagonal returns the product of all 1 - x^(m·k), below an order.
func pentagonal(m, order int64) program.Polynomial {
	p := program.Polynomial{{Coefficient: one}}
	for j, sign := int64(1), minusOne; ; j, sign = j+1, sign.Neg() {
		for _, exponent := range []int64{m * j * (3*j - 1) / 2, m * j * (3*j + 1) / 2} {
			if exponent >= order {
				return p
			}
			p = append(p, program.Monomial{Exponent: exponent, Coefficient: sign})
		}
	}
}
