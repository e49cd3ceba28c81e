package series

import (
	"cmp"
	"slices"

	"github.com/summa/summa/internal/formula/series/program"
)

// merge returns factors with each base once, oldest first. In that order, the terms
// of a sum such as x^k/Product_{j=1..k}(1-j*x) begin with the same passes, and share them.
func (c *compiler) merge(factors []factor) []factor {
	c.budget.Spend(int64(len(factors)))
	isMerged := true
	for i := 1; i < len(factors) && isMerged; i++ {
		isMerged = factors[i-1].base.ID() < factors[i].base.ID()
	}
	if isMerged {
		return factors
	}
	sorted := slices.Clone(factors)
	slices.SortFunc(sorted, func(f, g factor) int { return cmp.Compare(f.base.ID(), g.base.ID()) })
	merged := sorted[:0]
	for _, f := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].base == f.base {
			merged[last].power = c.budget.Reduce(c.budget.Add(merged[last].power, f.power))
		} else {
			merged = append(merged, f)
		}
	}
	return slices.DeleteFunc(merged, func(f factor) bool { return f.power.IsZero() })
}

// term returns a value that is not zero as a term of a program. A function of x^d
// is computed as one of x and then spread out, so that x^k/(1-x^k) costs n/k.
func (c *compiler) term(v value) program.Term {
	factors := c.merge(v.factors)
	if t, ok := v.node.OnlyTerm(); ok && len(factors) == 0 && t.Shift == 0 {
		t.Scale = c.budget.Reduce(c.budget.Mul(t.Scale, v.scale))
		t.Shift = v.shift
		return t
	}
	stride := int64(0)
	for _, f := range factors {
		stride = program.GCD(stride, f.base.Step())
	}
	if v.node != nil || stride <= 1 {
		node := c.applyFactors(cmp.Or(v.node, c.builder.One()), factors, c.sums == 0)
		return program.Term{Scale: v.scale, Shift: v.shift, Stride: 1, Node: node}
	}
	factors = slices.Clone(factors)
	for i, f := range factors {
		key := compression{f.base, stride}
		if c.compressed[key] == nil {
			c.compressed[key] = c.builder.Polynomial(f.base.Polynomial().Compress(stride))
		}
		factors[i].base = c.compressed[key]
	}
	node := c.applyFactors(c.builder.One(), factors, c.sums == 0)
	return program.Term{Scale: v.scale, Shift: v.shift, Stride: stride, Node: node}
}

type compression struct {
	base   *program.Node
	stride int64
}

// node returns a value that has no term of negative order as a node.
func (c *compiler) node(v value) *program.Node {
	if p, ok := c.expand(v); ok {
		return c.builder.Polynomial(p)
	}
	t := c.term(v)
	if t.Stride == 1 {
		return c.rescale(t.Node, t.Scale, t.Shift)
	}
	return c.builder.Combination(nil, []program.Term{t})
}

// A step of a linear pass takes about as long as this many steps of a dense product.
const passStepCost = 16

// applyFactors multiplies a node by merged factors. Those with small whole powers
// take linear passes, and the others one differential equation between them. If
// mayJoin is set, all of them join that equation where it would be quicker.
func (c *compiler) applyFactors(node *program.Node, factors []factor, mayJoin bool) *program.Node {
	isAlone := node == c.builder.One() && len(factors) == 1
	var easy, hard []factor
	saved := 0.0 // passes, less what the same factors would add to the equation
	for _, f := range factors {
		count, ok := f.power.Abs().Int64()
		most := 2 + c.precision/(passStepCost*int64(len(f.base.Polynomial())))
		if !ok || count > most || isAlone && count > 2 {
			hard = append(hard, f)
			continue
		}
		const passesInEquation = 3
		easy = append(easy, f)
		saved += float64(count) - passesInEquation/float64(f.base.Step())
	}
	if mayJoin && len(easy) > mostExpandedFactors && saved*passStepCost > float64(c.precision) {
		easy, hard = nil, factors
	}
	if len(hard) > 0 {
		node = c.builder.Product(node, c.solveFactors(hard))
	}
	for _, f := range easy {
		count, _ := f.power.Int64()
		for ; count > 0; count-- {
			node = c.builder.Product(node, f.base)
		}
		for ; count < 0; count++ {
			node = c.builder.Quotient(node, f.base)
		}
	}
	return node
}

// solveFactors returns the product of some factors, as the solution of a differential equation.
func (c *compiler) solveFactors(factors []factor) *program.Node {
	if len(factors) > 1 {
		return c.flow(c.growthRate(factors))
	}
	f := factors[0]
	if c.powers[f] == nil {
		rate := f.base.Polynomial().Theta(c.budget).Times(c.budget, f.power, 0)
		c.powers[f] = c.builder.Flow(c.builder.Polynomial(rate), f.base)
	}
	return c.powers[f]
}

// growthRate returns θf/f for the product f of some factors, where θ is x·d/dx.
func (c *compiler) growthRate(factors []factor) value {
	const mostOverOneDenominator = 6
	rate, sum := zeroTo(allKnown), c.newTotal()
	for _, f := range factors {
		numerator := f.base.Polynomial().Theta(c.budget).Times(c.budget, f.power, 0)
		part := c.fromPolynomial(numerator, allKnown, false)
		part = c.mul(part, value{scale: one, factors: []factor{{f.base, minusOne}}, known: allKnown})
		if len(factors) <= mostOverOneDenominator {
			rate = c.add(rate, part)
		} else {
			sum.add(part)
		}
	}
	return c.add(rate, sum.value())
}

// flow returns the y with y(0) = 1 and θy/y = rate. It takes linear time if the rate is rational.
func (c *compiler) flow(rate value) *program.Node {
	if rate.isShortRational() {
		common := c.denominator(rate)
		p, numeratorIsShort := c.expand(c.mul(rate, common))
		q, denominatorIsShort := c.expand(common)
		if numeratorIsShort && denominatorIsShort && len(q) > 1 {
			return c.builder.Flow(c.builder.Polynomial(p), c.builder.Polynomial(q))
		}
	}
	return c.builder.Flow(c.node(rate), c.builder.One())
}
