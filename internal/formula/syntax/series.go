package syntax

import "slices"

// seriesVariables are the letters that a generating function may be in.
var seriesVariables = []string{"x", "q", "z"}

// seriesLead reads the words that start a generating function, if they are there.
func (p *parser) seriesLead() bool {
	hasExpansion := p.acceptPhrase("Expansion", "of")
	if hasExpansion {
		p.accept("the")
	}
	switch {
	case p.acceptPhrase("e", ".", "g", ".", "f") || p.accept("egf"):
		p.formula.Kind = Exponential
	case p.acceptPhrase("o", ".", "g", ".", "f") || p.acceptPhrase("g", ".", "f") || p.accept("ogf"):
		p.formula.Kind = Ordinary
	case hasExpansion:
		p.formula.Kind = Ordinary
		p.accept(":")
		return true
	default:
		return false
	}
	p.accept(".")
	p.accept(":", "=")
	return true
}

// series reads what follows the lead of a generating function.
func (p *parser) series() {
	p.formula.Name, p.termArguments = "A", 1
	namesSeries := func() bool {
		return p.peek().isLetter() && !p.peek().is(seriesVariables...) && p.ahead(1).is("(") &&
			p.ahead(2).is(seriesVariables...) && p.ahead(3).is(")")
	}
	const lengthOfName = len("A(x)") // in tokens too
	if namesSeries() && p.ahead(lengthOfName).is("satisfies", "satisfying") {
		p.at += lengthOfName
	}
	isEquation := p.accept("satisfies", "satisfying")
	p.accept(":")
	x := ""
	hasHead := namesSeries() && p.ahead(lengthOfName).is("=")
	if hasHead {
		p.formula.Name, x = p.peek().text, p.ahead(2).text
		p.at += lengthOfName + 1
	}
	start := p.peek()
	tree := p.expression()
	if !hasHead && (isEquation || tree.Has(Self) || p.peek().is("=")) {
		p.fail(p.since(start), "an equation for a series must have A(x) alone on its left; "+
			"write it like A(x) = 1 + x*A(x)^2")
	}
	for _, letter := range freeLetters(tree) {
		if x == "" && slices.Contains(seriesVariables, letter) {
			x = letter
		}
	}
	if x == "" {
		x = seriesVariables[0]
	}
	p.formula.Series = scope{parser: p, slots: map[string]int{}, x: x, whole: tree}.bind(tree)
	p.seriesEnd(x)
}

// seriesEnd reads an optional "in powers of x" and full stop, and then the end.
func (p *parser) seriesEnd(x string) {
	start := p.peek()
	if p.acceptPhrase("in", "powers", "of") || p.acceptPhrase(",", "in", "powers", "of") {
		if p.take().text != x || p.peek().is("^") {
			p.fail(p.since(start), "summa gives the coefficient of every power of %s; drop these words, "+
				"or write the series in that variable", x)
		}
	}
	p.accept(".")
	switch next := p.peek(); {
	case next.kind == endToken:
	case next.is(",", ";", "(", "=") || isKeyword(next):
		p.fail(next.span, "a generating function ends with its series; write into it what this says, "+
			"or remove a remark")
	default:
		p.unexpected()
	}
}
