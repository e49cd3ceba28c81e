package series

import (
	"errors"

	"github.com/summa/summa/internal/formula/cutoff"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/formula/syntax"
)

const (
	// trimmedZeros is how far a leading term is sought where it would only save work.
	trimmedZeros = 8
	// soughtTerms is how many possible terms are tried where the leading one is needed.
	// Each costs more than the last, and a series that starts later is most likely 0.
	soughtTerms = 160
	// soughtZeros limits the same search in a series whose terms are far apart.
	soughtZeros = 1 << 20
)

var (
	// errImprecise asks for the formula to be compiled again, with later cutoffs.
	errImprecise = errors.New("this is 0 as far as it was expanded, so its leading term cannot be found")
	// errFewTerms asks for more first terms of an equation's unknown.
	errFewTerms = errors.New("the leading term of this depends on too many terms of the series itself")
)

// dropZeros moves the leading zeros of a value's node into its shift, but stops at
// an order. It reports whether it found a first coefficient that is not zero.
func (c *compiler) dropZeros(v value, below int64) (_ value, hasLead bool) {
	if v.isZero() || v.node == nil {
		return v, !v.isZero()
	}
	limit := min(min(below, v.known)-v.shift, soughtZeros, soughtTerms*min(max(1, v.node.Step()), soughtZeros))
	zeros := int64(0)
	for ; zeros < limit; zeros++ {
		coefficient, ok := c.probe.Coefficient(v.node, int(zeros))
		hasLead = ok && !coefficient.IsZero()
		if hasLead || !ok {
			break
		}
	}
	if zeros > 0 {
		v.node = c.rescale(v.node, one, -zeros)
		v.shift += zeros
	}
	return c.settle(v), hasLead
}

// trim drops the first few leading zeros.
func (c *compiler) trim(v value) value {
	v, _ = c.dropZeros(v, offset(v.shift, trimmedZeros))
	return v
}

type rescaling struct {
	node  *program.Node
	scale exact.Value
	shift int64
}

// rescale returns scale·x^shift·node, as the same node each time.
func (c *compiler) rescale(node *program.Node, scale exact.Value, shift int64) *program.Node {
	key := rescaling{node, scale, shift}
	if scale == one && shift == 0 {
		return node
	}
	if c.rescaled[key] == nil {
		term := program.Term{Scale: scale, Shift: shift, Stride: 1, Node: node}
		c.rescaled[key] = c.builder.Combination(nil, []program.Term{term})
	}
	return c.rescaled[key]
}

// firstCoefficient returns the constant term of a node whose lead has been found.
func (c *compiler) firstCoefficient(node *program.Node) exact.Value {
	coefficient, _ := c.probe.Coefficient(node, 0)
	return coefficient
}

// unit rewrites a value so that scale·x^shift is its leading term. It fails if there is none.
func (c *compiler) unit(v value) value {
	v, hasLead := c.dropZeros(v, farOrder)
	switch {
	case v.isZero() && v.known == allKnown:
		c.fail("this divides by zero")
	case !hasLead:
		c.failToLead(v)
	case v.node != nil:
		first := c.firstCoefficient(v.node)
		v.node = c.rescale(v.node, c.budget.Reduce(c.budget.Div(one, first)), 0)
		v.scale = c.budget.Reduce(c.budget.Mul(v.scale, first))
	}
	return v
}

// failToLead says why the search for a value's leading term gave up.
func (c *compiler) failToLead(v value) {
	switch {
	case v.isZero():
		c.failWith(errImprecise)
	case v.node.IsLive():
		c.failWith(errFewTerms)
	}
	c.fail("a series here is 0 as far as x^%d, and it is divided by or its leading term is needed", v.shift-1)
}

// termBelow returns the leading term of a value, if its exponent is below an order.
func (c *compiler) termBelow(v value, order int64) (term program.Monomial, found bool) {
	v, hasLead := c.dropZeros(v, order)
	switch {
	case v.order() >= order:
		return term, false
	case !hasLead:
		c.failToLead(v)
	}
	v = c.unit(v)
	return program.Monomial{Exponent: v.shift, Coefficient: v.scale}, true
}

// Lead describes a node to the search for a cutoff.
func (c *compiler) Lead(node *syntax.Node) (lead cutoff.Lead, err error) {
	defer exact.Catch(&err)
	return c.describe(c.compile(node)), nil
}

// SelfLead describes the unknown to the search for a cutoff.
func (c *compiler) SelfLead() (lead cutoff.Lead, err error) {
	defer exact.Catch(&err)
	return c.describe(c.self), nil
}

func (c *compiler) describe(v value) cutoff.Lead {
	const soughtHere = 32
	v, hasLead := c.dropZeros(v, offset(v.shift, soughtHere))
	switch {
	case v.known == allKnown && (v.isZero() || v.isMonomial()):
		return cutoff.Lead{Order: v.shift, Coefficient: v.scale.Rat()}
	case !hasLead:
		return cutoff.Lead{Order: v.order() - 1, Coefficient: exact.Value{}.Rat(), Gap: 1}
	}
	v = c.unit(v)
	return cutoff.Lead{Order: v.shift, Coefficient: v.scale.Rat(), Gap: 1}
}
