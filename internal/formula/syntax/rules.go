package syntax

import (
	"cmp"
	"slices"
)

// A statement is one or more rules that share a value, before binding.
type statement struct {
	heads []head
	value *Node
	term  *Node // the first head, as it was typed, if the statement has one
	// restated are further forms of the value, as in a(n) = n^2+n = n*(n+1).
	restated   []*Node
	isSolved   bool
	conditions []*Node
	span       Span
}

// rules reads a sequence or a triangle.
func (p *parser) rules() {
	p.skipTitle()
	p.findName()
	clauses := p.clauses()
	statements := make([]*statement, len(clauses)) // nil at each condition
	for i, c := range clauses {
		if c.condition == nil {
			statements[i] = p.statement(clauses, statements, i)
		}
	}
	if !slices.ContainsFunc(statements, func(s *statement) bool { return s != nil }) {
		p.fail(p.since(p.tokens[0]), "there is no rule here; write one like a(n) = n^2")
	}
	p.assignConditions(clauses, statements)
	statements = slices.DeleteFunc(statements, func(s *statement) bool { return s == nil })
	p.solveIfTwoSided(statements)
	p.bindRules(statements)
}

// titleWords may make up the title of a triangle.
var titleWords = []string{"Triangle", "Triangular", "Irregular", "array", "Table", "read", "by", "rows", "defined",
	"given"}

func (p *parser) skipTitle() {
	if p.acceptPhrase("D", "-", "finite", "with", "recurrence") {
		p.accept(":")
		return
	}
	if !p.peek().is(titleWords...) {
		return
	}
	for {
		// The title may name the triangle, as in "Triangle T(n,k) read by rows:".
		const lengthOfName = len("T(n,k)") // in tokens too
		after := p.ahead(lengthOfName)
		namesTriangle := p.peek().is("T") && p.ahead(1).is("(") && p.closing(1) == lengthOfName-1 &&
			(after.is(titleWords...) || after.is(",", ":"))
		switch {
		case namesTriangle:
			p.at += lengthOfName
		case p.acceptPhrase("(", "read", "by", "rows", ")"):
		case !p.accept(titleWords...) && !p.accept(",", ":", ";", ".", "where", "with"):
			return
		}
	}
}

// findName looks ahead for the letter of the terms, since a(n) is a term where n(n+1) is a product.
func (p *parser) findName() {
	isUsual := func(places int) bool {
		name := p.ahead(places).text
		return (name == "a" || name == "T") && p.ahead(places+1).is("(")
	}
	isOtherHead := func(places int) bool {
		isBinomial := p.ahead(places).text == "C" && places > 0
		return p.isHead(places) && !p.ahead(places).is("n", "k") && !isBinomial
	}
	for _, isName := range []func(int) bool{isOtherHead, isUsual} {
		for places := 0; p.ahead(places).kind != endToken; places++ {
			if !isName(places) {
				continue
			}
			p.formula.Name, p.termArguments = p.ahead(places).text, p.arguments(places)
			if p.termArguments > 2 {
				p.fail(p.ahead(places).span, "a term has one index, or two in a triangle; this has %d", p.termArguments)
			}
			if p.termArguments == 2 {
				p.formula.Kind = Triangle
			}
			return
		}
	}
}

// statement makes sense of clause i, given the statements before it.
func (p *parser) statement(clauses []*clause, statements []*statement, i int) *statement {
	c := clauses[i]
	s := &statement{span: c.span}
	switch {
	case len(c.sides) == 1:
		s.heads, s.value = p.impliedHeads(clauses, statements, i), c.sides[0]
		return s
	case len(c.sides) == 2 && c.sides[0].Op != Term:
		latest, value := p.solve(c.sides[0], c.sides[1])
		s.heads, s.value, s.isSolved = []head{latest}, value, true
		return s
	}
	// The value is the first side that is not a term, or else the last side.
	valueAt := slices.IndexFunc(c.sides, func(side *Node) bool { return side.Op != Term })
	if valueAt < 0 {
		valueAt = len(c.sides) - 1
	}
	s.value = c.sides[valueAt]
	for at, side := range c.sides {
		switch {
		case at == valueAt:
		case side.Op != Term && len(s.heads) > 0:
			s.restated = append(s.restated, side)
		case side.Op != Term:
			p.fail(c.span, "an equation has two sides; write the term that it gives alone on the left")
		default:
			h, problem := headOf(side)
			if problem != "" {
				p.fail(side.Span, "%s", problem)
			}
			s.heads = append(s.heads, h)
			s.term = cmp.Or(s.term, side)
		}
	}
	return s
}

// impliedHeads returns what a lone value gives. It is either the whole formula,
// or another case of the rule before it, as in "a(n) = 1 if n is odd, 0 otherwise".
func (p *parser) impliedHeads(clauses []*clause, statements []*statement, i int) []head {
	c, value := clauses[i], clauses[i].sides[0]
	if i == 0 && p.formula.Name == "" {
		if !slices.Contains(freeLetters(value), "k") {
			p.formula.Name = "a"
			return []head{{indices: []Pattern{{N: 1}}, n: "n"}}
		}
		p.formula.Name, p.formula.Kind = "T", Triangle
		return []head{{indices: []Pattern{{N: 1}, {K: 1}}, n: "n", k: "k"}}
	}
	hasOwnCondition := i+1 < len(clauses) && clauses[i+1].isLed && c.after.strength < fullPause
	isCase := c.before.isOtherwise || c.after.isOtherwise || hasOwnCondition
	if before := nearest(statements, i, -1); before != nil && isCase &&
		(clauses[i-1].condition != nil || c.before.isOtherwise) {
		return before.heads
	}
	p.fail(c.span, "this value is not given to any term; write each rule like a(n) = ..., "+
		"and each first value like a(0) = 1")
	return nil
}

// nearest returns the first statement before or after a clause, by the direction -1 or 1.
func nearest(statements []*statement, i, direction int) *statement {
	for i += direction; 0 <= i && i < len(statements); i += direction {
		if statements[i] != nil {
			return statements[i]
		}
	}
	return nil
}

// bindRules makes the formula's rules, in order of precedence.
func (p *parser) bindRules(statements []*statement) {
	fixed := map[*Rule]int{}
	for _, s := range statements {
		for _, h := range s.heads {
			bind := func(tree *Node) *Node {
				slots := map[string]int{h.n: SlotN, h.k: SlotK}
				delete(slots, "")
				return scope{parser: p, slots: slots, inRule: len(slots) > 0, whole: tree}.bind(tree)
			}
			rule := &Rule{Indices: h.indices, Value: bind(s.value), IsSolved: s.isSolved, Span: s.span}
			for _, form := range s.restated {
				bind(form)
			}
			for _, condition := range s.conditions {
				rule.Condition = combined(And, rule.Condition, bind(condition))
			}
			fixed[rule] = h.fixed()
			p.formula.Rules = append(p.formula.Rules, rule)
		}
	}
	conditions := func(r *Rule) int {
		if r.Condition == nil {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(p.formula.Rules, func(a, b *Rule) int {
		lastA, lastB := a.Indices[len(a.Indices)-1], b.Indices[len(b.Indices)-1]
		return cmp.Or(
			cmp.Compare(fixed[b], fixed[a]),
			cmp.Compare(conditions(b), conditions(a)),
			cmp.Compare(b.Indices[0].N, a.Indices[0].N),
			cmp.Compare(magnitude(lastB.K), magnitude(lastA.K)),
		)
	})
}
