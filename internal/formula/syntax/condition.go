package syntax

import "slices"

var comparisons = []string{"<", "<=", ">", ">=", "=", "==", "!="}

// conditionLeads are the words that may start a condition.
var conditionLeads = []string{"for", "if", "when"}

// startsBracketedCondition reports whether the next bracket holds a condition, as
// in (n >= 2) and (if n is even), or is the (mod 4) of a congruence.
func (p *parser) startsBracketedCondition() bool {
	if !p.peek().is("(") {
		return false
	}
	isCongruence := p.ahead(1).is("mod") && !p.ahead(2).is("(")
	return isCongruence || slices.ContainsFunc(p.outermost(0), func(inside token) bool {
		return inside.is(comparisons...) || inside.is("even", "odd")
	})
}

// condition reads one, with the word that leads it if there is any. latest is the
// offset of the term that the rule before it gives; see startsRule.
func (p *parser) condition(latest int64) *Node {
	if p.accept(conditionLeads...) {
		p.accept("all", "each", "every")
	}
	either := func() *Node { return p.joined("and", And, latest, p.comparison) }
	return p.joined("or", Or, latest, either)
}

// joined reads operands with a word between them. The word is left alone where
// it joins this rule to the next one.
func (p *parser) joined(word string, op Op, latest int64, operand func() *Node) *Node {
	total := operand()
	for p.peek().is(word) {
		err := p.attempt(func() {
			p.take()
			if p.startsRule(latest) {
				p.unexpected()
			}
			total = newNode(op, total, operand())
		})
		if err != nil {
			break
		}
	}
	return total
}

// startsRule tells the "and a(0) = 1" that starts another rule from the "and
// a(n-1) = 0" that goes on with a condition. A condition can speak only of terms
// before the one that its rule gives.
func (p *parser) startsRule(latest int64) bool {
	before := p.place
	defer func() { p.place = before }()
	left := p.expression()
	if !p.peek().is("=") || !left.Has(Term) {
		return false
	}
	if left.Op != Term {
		return !left.Has(Mod) && !left.Has(Call)
	}
	index, isLinear := linearOf(left.Args[0])
	return isLinear && (len(index.names) == 0 || index.plus >= latest)
}

// comparison reads a chain such as 0 < k <= n, or a test such as "n is even".
func (p *parser) comparison() *Node {
	start := p.peek()
	if p.startsBracketedCondition() {
		p.take()
		return p.enclosed(")", func() *Node {
			inside := p.condition(0)
			for p.accept(",", ";") {
				inside = newNode(And, inside, p.condition(0))
			}
			return inside
		})
	}
	p.onRightSide = false
	var tests []*Node
	hasParity := p.accept("even", "odd")
	left := p.expression()
	if hasParity {
		tests = append(tests, parity(left, start.is("odd")))
	}
	p.onRightSide = true
	for p.peek().is(comparisons...) {
		var test *Node
		test, left = p.compare(left)
		tests = append(tests, test)
	}
	if p.peek().is("is", "even", "odd") {
		p.accept("is")
		isNegated := p.accept("not")
		if !p.accept("even", "odd") {
			p.fail(p.peek().span, "after \"is\", summa knows only even and odd; write any other test as a comparison, "+
				"such as n mod 3 = 0")
		}
		if len(tests) > 0 {
			// In "n > 2 is even", the parity is that of n.
			left = firstVariable(tests[0], left)
		}
		tests = append(tests, parity(left, p.previous().is("odd") != isNegated))
	}
	if len(tests) == 0 {
		if next := p.peek(); next.kind == wordToken && !isKeyword(next) {
			p.unexpected()
		}
		p.fail(p.since(start), "this is not a condition; write a comparison such as n > 1, or \"n is even\"")
	}
	total := tests[0]
	for _, test := range tests[1:] {
		total = newNode(And, total, test)
	}
	return total
}

// compare reads a comparison's sign and its right side, and returns that side too.
func (p *parser) compare(left *Node) (test, right *Node) {
	sign := p.take()
	right = p.expression()
	isEquality := sign.is("=", "==")
	switch {
	case (isEquality || sign.is("!=")) && p.acceptPhrase("(", "mod"):
		modulus := p.enclosed(")", p.expression)
		left, right = newNode(Mod, newNode(Subtract, left, right), modulus), newNumber(0, right.Span)
	case right.Op == Mod && right.Args[0].Op == Number && !p.formula.isBracketed(right):
		p.fail(right.Span, "this could be a congruence or a remainder; write n == 1 (mod 4), or n mod 4 = 1")
	case isEquality && p.accept(".."):
		last := p.expression()
		return newNode(And, newNode(AtMost, right, left), newNode(AtMost, left, last)), last
	}
	switch sign.text {
	case "<":
		return newNode(Less, left, right), right
	case "<=":
		return newNode(AtMost, left, right), right
	case ">":
		return newNode(Less, right, left), right
	case ">=":
		return newNode(AtMost, right, left), right
	case "!=":
		return newNode(NotEqual, left, right), right
	}
	test = newNode(Equal, left, right)
	// A list may follow, as in "for n = 0, 1, 2". A number with its own condition
	// after it is the next value instead, as in "1 if n = 0, 2 otherwise".
	for left.Op == Variable && right.Op == Number && p.peek().is(",", "or") && p.ahead(1).kind == numberToken &&
		(p.ahead(2).kind == endToken || p.ahead(2).is(",", ";", ".", ")", "or", "and")) {
		p.take()
		test = newNode(Or, test, newNode(Equal, left, p.number()))
	}
	return test, right
}

func (f *Formula) isBracketed(node *Node) bool { return f.Text[node.Span.Start] == '(' }

func parity(value *Node, isOdd bool) *Node {
	remainder := newNumber(0, value.Span)
	if isOdd {
		remainder = newNumber(1, value.Span)
	}
	return newNode(Equal, newNode(Mod, value, newNumber(2, value.Span)), remainder)
}

// firstVariable returns the side of a comparison that is not a number, or else the fallback.
func firstVariable(comparison, fallback *Node) *Node {
	if fallback.Op != Number {
		return fallback
	}
	for _, side := range comparison.Args {
		if side.Op == Variable {
			return side
		}
	}
	return fallback
}
