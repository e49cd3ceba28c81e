package syntax

import "slices"

// This file cuts a list of rules into clauses. rules.go then fits them together.

// A clause is a statement, a condition, or a value that continues the statement before it.
type clause struct {
	// sides are the expressions of a statement, with = between them. A lone value has one.
	sides     []*Node
	condition *Node
	// isLed is set for a condition that starts with a word such as "if".
	isLed         bool
	before, after gap
	span          Span
}

// A gap is the punctuation and the joining words between two clauses.
type gap struct {
	strength pause
	hasWord  bool // such as "and" or "with"
	// opens is set by ":" and "then", which end a leading condition.
	opens bool
	// isOtherwise is set by "otherwise" and "else".
	isOtherwise bool
	// isThereafter is set by "thereafter", which after a rule means what "otherwise" does.
	isThereafter bool
}

// A pause is how strongly a gap parts two clauses.
type pause int

const (
	noPause pause = iota
	commaPause
	fullPause // a semicolon, a full stop or a line break
)

func (g gap) isEmpty() bool { return g == gap{} }

func (p *parser) gap() (g gap) {
	for {
		switch {
		case p.accept(","):
			g.strength = max(g.strength, commaPause)
		case p.accept(";", "."):
			g.strength = fullPause
		case p.accept(":", "then"):
			g.opens = true
		case p.accept("otherwise", "else"):
			g.isOtherwise = true
		case p.accept("thereafter"):
			g.hasWord, g.isThereafter = true, true
		case p.accept("and", "with", "where", "starting"):
			g.hasWord = true
			// These say only what the values that follow them are.
			_ = p.acceptPhrase("initial", "values") || p.acceptPhrase("initial", "conditions") ||
				p.acceptPhrase("initial", "terms")
		case p.acceptPhrase("read", "by", "rows") || p.acceptPhrase("(", "read", "by", "rows", ")"):
			g.strength = max(g.strength, commaPause)
		default:
			if g.isEmpty() && p.peek().afterBreak && p.isHead(0) {
				g.strength = fullPause
			}
			return g
		}
	}
}

// clauses reads to the end of the formula.
func (p *parser) clauses() (all []*clause) {
	var latest int64
	for between := (gap{strength: fullPause}); p.peek().kind != endToken; {
		start := p.peek()
		c := p.clause(latest, len(all) == 0)
		if between.isEmpty() && c.condition == nil {
			p.fail(start.span, "a comma is missing before this rule")
		}
		if len(c.sides) > 1 && c.sides[0].Op == Term {
			if index, ok := linearOf(c.sides[0].Args[0]); ok && len(index.names) > 0 {
				latest = index.plus
			}
		}
		c.span, c.before = p.since(start), between
		// As in "2n if n is even or 4n if n is odd".
		hasOr := c.isLed && (p.accept("or") || p.acceptPhrase(",", "or"))
		c.after = p.gap()
		c.after.hasWord = c.after.hasWord || hasOr
		between = c.after
		all = append(all, c)
		if between.isEmpty() && !p.startsLedCondition() && !p.isHead(0) && p.peek().kind != endToken {
			p.unexpected()
		}
	}
	return all
}

func (p *parser) startsLedCondition() bool {
	return p.peek().is(conditionLeads...) || p.startsBracketedCondition()
}

func (p *parser) clause(latest int64, isFirst bool) *clause {
	if p.startsLedCondition() {
		return &clause{condition: p.condition(latest), isLed: true}
	}
	start := p.place
	p.onRightSide = false
	sides := []*Node{p.expression()}
	p.onRightSide = true
	for p.accept("=") {
		if p.accept("...", "..") {
			sides = append(sides, p.elidedTerms(sides[len(sides)-1])...)
		} else {
			sides = append(sides, p.expression())
		}
	}
	hasTerm := slices.ContainsFunc(sides, func(side *Node) bool { return side.Has(Term) })
	isTest := p.peek().is(comparisons...) || p.peek().is("is", "even", "odd")
	switch {
	case len(sides) > 1 && hasTerm, len(sides) == 1 && !isTest:
		return &clause{sides: sides}
	case isFirst && len(sides) > 1:
		p.fail(sides[0].Span, "a rule must name its term; write it like a(n) = n^2, or T(n,k) = n*k")
	case len(sides) > 1 && p.tokens[max(0, start.at-1)].is("with", "where"):
		p.fail(sides[0].Span, "a formula has no parameters; write this value in the place of %s",
			p.formula.Source(sides[0].Span))
	}
	p.place = start
	return &clause{condition: p.condition(latest)}
}

// maxElided is the most first values that dots may stand for.
const maxElided = 1000

// elidedTerms reads the rest of a(1) = ... = a(4), and returns a(2) to a(4).
func (p *parser) elidedTerms(first *Node) (terms []*Node) {
	dots := p.previous()
	indexOf := func(term *Node) int64 {
		if term.Op != Term || len(term.Args) != 1 || term.Args[0].Op != Number || !term.Args[0].Value.IsInt64() {
			p.fail(dots.span, "dots may stand only between first values, as in a(1) = ... = a(4) = 1")
		}
		return term.Args[0].Value.Int64()
	}
	from := indexOf(first)
	p.accept("=")
	last := p.expression()
	count := indexOf(last) - from
	if count < 1 || count > maxElided {
		p.fail(dots.span, "dots may stand for 1 to %d terms; write a condition instead, such as a(n) = 0 for n < 5000",
			maxElided)
	}
	for i := range count {
		terms = append(terms, &Node{Op: Term, Args: []*Node{newNumber(from+i+1, dots.span)}, Span: dots.span})
	}
	return terms
}
