package series

import (
	"errors"

	"github.com/summa/summa/internal/formula/cutoff"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
)

const (
	// wholeTerms is the longest finite sum or product that is always taken in full.
	wholeTerms = 1024
	// rationalTerms is the longest sum that is put over a common denominator.
	rationalTerms = 12
	// spareTerms is a few seconds' worth of terms, which any formula may take.
	spareTerms = 1 << 21
)

var errEndless = errors.New("it is not certain that each coefficient needs only finitely many terms")

// An extent is the values that the index of a sum or a product is to take.
type extent struct {
	first, count int64
	isCut        bool // there are more, which are negligible at the compiler's precision
}

func (c *compiler) compileLoop(node *syntax.Node) value {
	e := c.extent(node)
	c.repeats[node.Slot] = 1
	if len(c.note(node.Args[0]).free)+len(c.note(node.Args[1]).free) == 0 && !e.isCut {
		terms := float64(e.count)
		c.repeats[node.Slot] = terms
		for _, slot := range c.note(node).free {
			terms *= c.repeats[slot]
		}
		if terms > c.mostTerms() {
			c.failLong(node)
		}
	}
	if node.Op == syntax.Sum {
		return c.compileSum(node, e)
	}
	if product, ok := c.readEtaQuotient(node, e); ok {
		return product
	}
	return c.compileProduct(node, e)
}

// mostTerms limits the terms of all the sums and products of series. A double sum
// takes about the square of the precision.
func (c *compiler) mostTerms() float64 {
	const perSquare = 16
	return spareTerms + perSquare*float64(c.precision)*float64(c.precision)
}

func (c *compiler) failLong(node *syntax.Node) {
	err := errors.New("this needs too many millions of terms; lower its bounds")
	panic(&exact.Error{Cause: exact.TooSlow, Span: node.Span, Err: err})
}

// extent finds the terms that must be computed.
func (c *compiler) extent(node *syntax.Node) extent {
	lower := c.evaluate(node.Args[0])
	first, ok := lower.Int64()
	if !ok || max(first, -first) > farOrder {
		c.mark(node.Args[0])
		c.fail("a lower bound must be an integer of at most 18 digits, and this is %v", lower)
	}
	isInfinite := node.Args[1].Op == syntax.Infinity
	count := int64(farOrder)
	if !isInfinite {
		distance := c.budget.Sub(c.budget.Floor(c.evaluate(node.Args[1])), lower)
		if distance.Sign() < 0 {
			return extent{first: first}
		}
		if word, ok := distance.Int64(); ok {
			count = min(word, farOrder) + 1
		}
	}
	if count <= wholeTerms {
		return extent{first: first, count: count}
	}

	needed, found, err := cutoff.Find(node, first, c.precision, c)
	if err != nil {
		panic(err)
	}
	c.mark(node)
	switch {
	case found && needed < count:
		return extent{first: first, count: needed, isCut: true}
	case isInfinite && c.precision <= wholeTerms && node.Op == syntax.Sum:
		c.fail("%w; the terms of an infinite sum must start at ever higher powers of x, or else give it an upper bound",
			errEndless)
	case isInfinite && c.precision <= wholeTerms:
		c.fail("%w; the factors of an infinite product must be 1 plus ever higher powers of x, "+
			"or else give it an upper bound", errEndless)
	case count > cutoff.MaxTerms:
		c.failLong(node)
	}
	return extent{first: first, count: count}
}

// setIndex sets the index of a sum or a product.
func (c *compiler) setIndex(node *syntax.Node, index int64) {
	c.clock++
	if float64(c.clock) > c.mostTerms() {
		c.failLong(node)
	}
	c.setAt[node.Slot] = c.clock
	c.numbers.Slots[node.Slot] = index
	c.budget.Spend(1)
}

// body compiles one term of a sum or a product.
func (c *compiler) body(node *syntax.Node, index int64) value {
	c.setIndex(node, index)
	v := c.compile(node.Args[2])
	c.mark(node)
	return v
}

func (c *compiler) compileSum(node *syntax.Node, e extent) value {
	c.sums++
	defer func() { c.sums-- }()
	if !e.isCut && e.count <= rationalTerms {
		sum := zeroTo(allKnown)
		for i := range e.count {
			sum = c.add(sum, c.body(node, e.first+i))
		}
		return sum
	}
	sum := c.newTotal()
	if e.isCut {
		sum.known = c.precision
	}
	for i := range e.count {
		sum.add(c.body(node, e.first+i))
	}
	return sum.value()
}

// prefixes are the partial products of a product whose factors have not changed.
// An outer sum often asks for one factor more each time.
type prefixes struct {
	first    int64
	madeAt   int64
	products []value  // of 0, 1, 2, ... factors
	factors  []factor // of the last, with room to grow
}

func (c *compiler) compileProduct(node *syntax.Node, e extent) value {
	n := c.note(node)
	p := n.prefix
	if p == nil || p.first != e.first || !c.isUnchanged(c.note(node.Args[2]).free, node.Slot, p.madeAt) {
		p = &prefixes{first: e.first, madeAt: c.clock, products: []value{c.number(1)}}
	}
	isKept := !e.isCut && len(n.free) > 0
	if isKept {
		n.prefix = p
	}
	done := int64(len(p.products)) - 1
	product := p.products[min(done, e.count)]
	for ; done < e.count; done++ {
		next := c.body(node, e.first+done)
		// Appending to one slice keeps a long product from being copied for each factor.
		p.factors = append(p.factors, next.factors...)
		wasIntegral := product.isIntegral && next.isIntegral
		product.factors, next.factors = nil, nil
		product = c.mul(product, next)
		product.isIntegral = wasIntegral
		if !product.isZero() {
			product.factors = p.factors[:len(p.factors):len(p.factors)]
		}
		if isKept {
			p.products = append(p.products, product)
		}
	}
	if !isKept {
		n.prefix = nil
	}
	if !e.isCut || product.isZero() {
		return product
	}
	product.known = min(product.known, offset(product.shift, c.precision))
	if etas, ok := c.asEtaQuotient(product.factors, c.precision); ok {
		product.factors = etas
	} else if c.sums > 0 && product.node == nil && len(product.factors) > mostExpandedFactors {
		// The terms of the outer sum would each apply all these factors again.
		product.node = c.applyFactors(c.builder.One(), c.merge(product.factors), true)
		product.factors = nil
	}
	return product
}
