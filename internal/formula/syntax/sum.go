package syntax

import "slices"

// startsSum reports whether a sum or a product starts some distance ahead.
func (p *parser) startsSum(places int) bool { return p.ahead(places).is("Sum", "Product", "Prod") }

// repeatsOpenIndex reports whether the next factor is a sum or a product over an
// index that is still open. It cannot then be part of that body, so the body ends:
// Product_{k>0} (1+x^k) * Product_{k>0} (1-x^k) is two products side by side.
func (p *parser) repeatsOpenIndex() bool {
	places := 0
	if p.peek().is("*", "/") {
		places++
	}
	if !p.startsSum(places) {
		return false
	}
	for places++; p.ahead(places).is("_", "{", "("); {
		places++
	}
	return slices.Contains(p.openIndices, p.ahead(places).text)
}

// sum reads Sum_{k=a..b} f, or the same with Product. Several indices in one
// bracket, as in Sum_{i=1..n, j=1..i}, are sums inside one another.
func (p *parser) sum() *Node {
	name := p.take()
	op := Product
	if name.is("Sum") {
		op = Sum
	}
	closer := "}"
	if p.acceptPhrase("_", "(") {
		closer = ")"
	} else if !p.acceptPhrase("_", "{") && !p.accept("{") {
		p.failIndex(name, op)
	}
	var levels []*Node
	p.enclosed(closer, func() *Node {
		levels = append(levels, p.indexRange(op, closer))
		for p.accept(",") {
			levels = append(levels, p.indexRange(op, closer))
		}
		return nil
	})
	outside := p.openIndices
	for _, level := range levels {
		p.openIndices = append(slices.Clip(p.openIndices), level.Name)
	}
	body := p.signed(func() *Node {
		product, _ := p.product()
		return product
	})
	p.openIndices = outside
	if op == Product {
		p.refuseSideBySide(body, levels)
	}
	for _, level := range slices.Backward(levels) {
		level.Args = append(level.Args, body)
		level.Span = p.since(name)
		body = level
	}
	return body
}

// refuseSideBySide refuses a product whose body ends in another sum or product that has
// nothing to do with its index. Its author more likely meant that to stand beside it.
func (p *parser) refuseSideBySide(body *Node, levels []*Node) {
	// A body in brackets reaches past its last factor.
	if body.Op != Multiply && body.Op != Divide || body.Span.End != body.Args[1].Span.End {
		return
	}
	last := body.Args[1]
	if last.Op != Sum && last.Op != Product || p.formula.isBracketed(last) {
		return
	}
	letters := freeLetters(last)
	if !slices.ContainsFunc(levels, func(level *Node) bool { return slices.Contains(letters, level.Name) }) {
		p.fail(last.Span, "this could be inside the product before it, or beside it; "+
			"put brackets around that product, as in (Product_{i=1..n} f) * Product_{j=1..n} g")
	}
}

func (p *parser) failIndex(at token, op Op) {
	form := "Product_{k=1..n} f"
	if op == Sum {
		form = "Sum_{k=0..n} f"
	}
	p.fail(at.span, "write this as %s, with an index that counts up by 1; "+
		"one over divisors or primes is not in the language", form)
}

// indexRange reads k=a..b, k>=a, k>a or a<=k<=b. It returns a node that still lacks its body.
func (p *parser) indexRange(op Op, closer string) *Node {
	start := p.peek()
	var index token
	var lower, upper *Node
	switch {
	case start.isLetter() && p.ahead(1).is("="):
		index = p.take()
		p.take()
		lower = p.expression()
		if !p.accept("..", "...") {
			p.failIndex(start, op)
		}
		upper = p.upperBound()
	case start.isLetter() && p.ahead(1).is(">=", ">"):
		index = p.take()
		isStrict := p.take().is(">")
		lower = leastFrom(p.expression(), isStrict)
		upper = &Node{Op: Infinity, Span: p.since(start)}
	default:
		err := p.attempt(func() { lower = p.expression() })
		if err != nil || !p.peek().is("<=", "<") || !p.ahead(1).isLetter() || !p.ahead(2).is("<=", "<") {
			p.failIndex(start, op)
		}
		lower = leastFrom(lower, p.take().is("<"))
		index = p.take()
		isStrict := p.take().is("<")
		upper = p.upperBound()
		if isStrict && upper.Op != Infinity {
			upper = newNode(Subtract, newCall(Ceiling, upper.Span, upper), newNumber(1, upper.Span))
		}
	}
	if !p.peek().is(",", closer) {
		p.failIndex(p.peek(), op)
	}
	if upper.Op == Infinity && !p.formula.IsSeries() {
		p.fail(p.since(start), "only a generating function may have an infinite sum or product; give %s an end, "+
			"as in %[1]s=0..n", index.text)
	}
	return &Node{Op: op, Name: index.text, Args: []*Node{lower, upper}}
}

func (p *parser) upperBound() *Node {
	if p.accept("oo", "inf", "infinity") {
		return &Node{Op: Infinity, Span: p.previous().span}
	}
	return p.expression()
}

// leastFrom returns the least integer that is at least a bound, or strictly above it.
func leastFrom(bound *Node, isStrict bool) *Node {
	mayBeFraction := bound.Has(Divide) || bound.Has(Power) || bound.Has(Call)
	switch {
	case isStrict && bound.Op == Number && bound.Value.IsInt64() && bound.Value.Int64() < maxIndex:
		return newNumber(bound.Value.Int64()+1, bound.Span)
	case isStrict:
		return newNode(Add, newCall(Floor, bound.Span, bound), newNumber(1, bound.Span))
	case mayBeFraction:
		return newCall(Ceiling, bound.Span, bound)
	}
	return bound
}
