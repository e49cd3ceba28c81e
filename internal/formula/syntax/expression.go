package syntax

import (
	"math/big"
	"slices"
	"strings"
)

// This file reads expressions. From the loosest binding to the tightest:
//
//	expression  = [sign] remainder {sign product}
//	remainder   = product {"mod" power}
//	product     = power {("*" | "/") [sign] power | power}
//	power       = factorial ["^" [sign] power]
//	factorial   = primary ["!" | "!!"]
//	primary     = number | letter | call | "(" expression ")" | "|" expression "|" | sum
//
// Every letter is read as a Variable. Binding later finds what it stands for.

func newNode(op Op, args ...*Node) *Node {
	node := &Node{Op: op, Args: args, Span: args[0].Span}
	for _, arg := range args {
		node.Span = node.Span.through(arg.Span)
	}
	return node
}

func newNumber(value int64, at Span) *Node {
	return &Node{Op: Number, Value: big.NewInt(value), Span: at}
}

func newCall(function Function, at Span, args ...*Node) *Node {
	return &Node{Op: Call, Function: function, Args: args, Span: at}
}

// signed reads an optional sign, and then its operand.
func (p *parser) signed(operand func() *Node) *Node {
	sign := p.peek()
	if !p.accept("-") {
		p.accept("+")
		return operand()
	}
	return &Node{Op: Negate, Args: []*Node{operand()}, Span: p.since(sign)}
}

func (p *parser) expression() *Node {
	isAlone := !p.peek().is("-")
	total := p.signed(func() *Node { return p.remainder(isAlone) })
	for p.peek().is("+", "-") {
		op := Add
		if p.take().is("-") {
			op = Subtract
		}
		if p.peek().is("+", "-") {
			p.fail(p.peek().span, "two signs stand together; put the second in brackets, as in a + (-b)")
		}
		total = newNode(op, total, p.remainder(false))
	}
	return total
}

// remainder reads a product, and any mod after it. People disagree on how far a
// mod reaches, so it is accepted only where nothing else could belong to it.
func (p *parser) remainder(isAlone bool) *Node {
	value, endsInSum := p.product()
	for p.peek().is("mod", "modulo") {
		mod := p.take()
		modulus := p.power()
		switch {
		case endsInSum:
			p.fail(mod.span, "mod could apply to each term or to the total; write Sum_{...} (f mod m), "+
				"or (Sum_{...} f) mod m")
		case !isAlone || p.peek().is("+", "-"):
			p.fail(mod.span, "mod beside + or - is read in two ways; add brackets, "+
				"as in (n + 1) mod 3 or n + (1 mod 3)")
		case p.peek().is("*", "/") || p.startsFactor():
			p.fail(mod.span, "mod before another factor is read in two ways; add brackets, "+
				"as in n mod (2*k) or (n mod 2)*k")
		}
		value = newNode(Mod, value, modulus)
	}
	return value
}

// product also reports whether its last factor is a sum or a product without brackets.
func (p *parser) product() (total *Node, endsInSum bool) {
	endsInSum = p.startsSum(0)
	total = p.power()
	var divisor *Node // the factor before, if it came after a /
	for {
		op := Multiply
		switch {
		case p.repeatsOpenIndex():
			return total, endsInSum
		case p.accept("*"):
		case p.accept("/"):
			op = Divide
		case !p.startsFactor():
			return total, endsInSum
		default:
			p.checkUnwrittenProduct(divisor)
		}
		endsInSum = p.startsSum(0) || p.peek().is("+", "-") && p.startsSum(1)
		factor := p.signed(p.power)
		total = newNode(op, total, factor)
		divisor = nil
		if op == Divide {
			divisor = factor
		}
	}
}

// startsFactor reports whether a factor follows with no operator before it.
func (p *parser) startsFactor() bool {
	switch next := p.peek(); {
	case next.is("("):
		return !p.startsBracketedCondition()
	case next.is("|"):
		return !p.insideBars
	case next.kind == wordToken:
		startsRule := p.onRightSide && next.afterSpace && next.text == p.formula.Name && p.isHead(0)
		return !isKeyword(next) && !startsRule
	default:
		return next.kind == numberToken
	}
}

// checkUnwrittenProduct refuses a product without * where it may not be meant as one.
func (p *parser) checkUnwrittenProduct(divisor *Node) {
	next := p.peek()
	if next.kind == numberToken && (p.previous().kind == numberToken || !p.ahead(1).is("^")) {
		p.fail(next.span, "an operator is missing before %.20s; write * or ^ there", next.text)
	}
	if divisor != nil {
		// Reading the factor first lets an unknown word have its own message.
		factor := p.formula.Source(p.power().Span)
		below := p.formula.Source(divisor.Span)
		p.fail(next.span, "a product without * after a division is read in two ways; write /(%s*%s), or /%[1]s*%[2]s",
			below, factor)
	}
}

func (p *parser) power() *Node {
	base := p.factorial()
	if !p.accept("^") {
		return base
	}
	var exponent *Node
	if p.accept("{") {
		exponent = p.enclosed("}", p.expression)
	} else {
		exponent = p.nested(func() *Node { return p.signed(p.power) })
	}
	// A letter after a bare exponent may be part of it, as in 2^2n and 2^nk.
	last, next := p.previous(), p.peek()
	isLetter := next.isLetter() && !p.ahead(1).is("(") || next.text == "n" || next.text == "k"
	if isLetter && (last.kind == numberToken || last.isLetter() && !next.afterSpace) {
		p.fail(next.span, "it is unclear whether %s is in the exponent; write ^(%s*%[1]s), or ^%[2]s*%[1]s",
			next.text, last.text)
	}
	return &Node{Op: Power, Args: []*Node{base, exponent}, Span: base.Span.through(last.span)}
}

func (p *parser) factorial() *Node {
	value := p.primary()
	if !p.accept("!") {
		return value
	}
	function := Factorial
	if !p.peek().afterSpace && p.accept("!") {
		function = DoubleFactorial
	}
	if p.peek().is("!") {
		p.fail(p.peek().span, "summa knows n! and n!!; write a factorial of one as (n!)!, and any other as a Product_")
	}
	return newCall(function, value.Span.through(p.previous().span), value)
}

func (p *parser) primary() *Node {
	start := p.peek()
	switch {
	case start.kind == numberToken:
		return p.number()
	case p.accept("("):
		inner := *p.enclosed(")", p.expression)
		inner.Span = p.since(start)
		return &inner
	case p.accept("|"):
		inner := p.enclosed("|", p.expression)
		return newCall(Abs, p.since(start), inner)
	case p.startsSum(0):
		return p.nested(p.sum)
	case start.kind == wordToken && (!isKeyword(start) || start.is("mod") && p.ahead(1).is("(")):
		return p.word()
	}
	p.unexpected()
	return nil
}

func (p *parser) number() *Node {
	number := p.take()
	if strings.Contains(number.text, ".") {
		p.fail(number.span, "a decimal may be rounded, and arithmetic here is exact; write a fraction, such as 5/2")
	}
	if len(number.text) > 1 && number.text[0] == '0' {
		p.fail(number.span, "a number cannot start with 0; write it with digits alone, and no commas")
	}
	value, _ := new(big.Int).SetString(number.text, 10)
	return &Node{Op: Number, Value: value, Span: number.span}
}

// word reads a variable, a term or a call.
func (p *parser) word() *Node {
	p.splitProductOfLetters()
	isCall := p.ahead(1).is("(")
	isBinomial := isCall && p.peek().text == "C" && p.arguments(0) == 2
	name := p.take()
	lower := strings.ToLower(name.text)
	function, isFunction := functionNamed(lower)
	divisor, isReciprocal := reciprocals[lower]
	switch {
	case isCall && name.text == p.formula.Name && (!isBinomial || p.termArguments == 2):
		return p.term(name)
	case isBinomial:
		function = Binomial
	case name.isLetter():
		if isCall && p.arguments(-1) > 1 {
			p.fail(name.span, "summa does not know the function %s; write out what it stands for", name.text)
		}
		return &Node{Op: Variable, Name: name.text, Span: name.span}
	case !isFunction && !isReciprocal && lower != "sqrt" && lower != "mod":
		p.unknownWord(name.text, name.span)
	case !isCall:
		p.fail(name.span, "%s takes its arguments in brackets, straight after its name, as in %[1]s(x)^2", name.text)
	}
	if (function.TakesSeries() || isReciprocal || lower == "sqrt") && !p.formula.IsSeries() {
		p.fail(name.span, "%s gives real numbers, which are not in the language; it works only in a series, "+
			"after G.f. or E.g.f.", name.text)
	}
	switch {
	case lower == "mod":
		return &Node{Op: Mod, Args: p.callArguments(name, 2), Span: p.since(name)}
	case lower == "sqrt":
		half := newNode(Divide, newNumber(1, name.span), newNumber(2, name.span))
		return &Node{Op: Power, Args: append(p.callArguments(name, 1), half), Span: p.since(name)}
	case isReciprocal:
		args := p.callArguments(name, 1)
		return newNode(Divide, newNumber(1, name.span), newCall(divisor, p.since(name), args...))
	}
	args := p.callArguments(name, functions[function].arguments)
	return newCall(function, p.since(name), args...)
}

func (p *parser) term(name token) *Node {
	op := Term
	if p.formula.IsSeries() {
		op = Self
	}
	args := p.callArguments(name, p.termArguments)
	return &Node{Op: op, Args: args, Span: p.since(name)}
}

// callArguments reads the bracketed arguments after a name.
func (p *parser) callArguments(name token, wanted int) (args []*Node) {
	p.take()
	p.enclosed(")", func() *Node {
		args = append(args, p.expression())
		for p.accept(",") {
			args = append(args, p.expression())
		}
		return nil
	})
	switch {
	case wanted == many && len(args) < 2:
		p.fail(p.since(name), "%s takes two or more arguments, parted by commas", name.text)
	case wanted != many && len(args) != wanted:
		p.fail(p.since(name), "%s takes %s here, and has %d", name.text,
			[]string{"one argument", "two arguments"}[wanted-1], len(args))
	}
	return args
}

// splitProductOfLetters parts a word such as the nk of 2nk, or the na of na(n-1).
// Binding refuses it unless the letters are variables.
func (p *parser) splitProductOfLetters() {
	word := p.peek()
	_, isFunction := functionNamed(word.text)
	if len(word.text) != 2 || word.span.End-word.span.Start != 2 || isFunction ||
		word.is("pi", "mu", "of", "by", "to", "oo") {
		return
	}
	if p.ahead(1).is("(") && word.text[1:] != p.formula.Name {
		return
	}
	first, second := word, token{kind: wordToken, text: word.text[1:], span: Span{word.span.Start + 1, word.span.End}}
	first.text, first.span.End = word.text[:1], second.span.Start
	p.tokens = slices.Replace(p.tokens, p.at, p.at+1, first, second)
}
