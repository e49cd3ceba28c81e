package syntax

import "slices"

// solve rewrites left = right as a rule for the latest term in it. Taking that
// term as t, left - right must be coefficient·t + rest, and t is then
// -rest/coefficient.
func (p *parser) solve(left, right *Node) (latest head, value *Node) {
	equation := newNode(Subtract, left, right)
	var term *Node
	eachOuterTerm(equation, func(candidate *Node) {
		if h, problem := headOf(candidate); problem == "" && (term == nil || h.compare(latest) > 0) {
			latest, term = h, candidate
		}
	})
	if term == nil {
		p.fail(equation.Span, "this equation has no term to solve for; write it as %s(n) = ...", p.formula.Name)
	}
	isLatest := func(node *Node) bool {
		if node.Op != Term {
			return false
		}
		h, problem := headOf(node)
		return problem == "" && h.compare(latest) == 0 && h.n == latest.n && h.k == latest.k
	}
	coefficient, rest := p.separate(equation, isLatest)
	if rest == nil {
		rest = newNumber(0, equation.Span)
	}
	value = newNode(Divide, negated(rest), coefficient)
	if coefficient.Op == Negate {
		value = newNode(Divide, rest, negated(coefficient))
	}
	value.Span = equation.Span
	return latest, value
}

// eachOuterTerm visits the terms that are not inside a sum, a product or another term.
func eachOuterTerm(node *Node, visit func(*Node)) {
	switch node.Op {
	case Term:
		visit(node)
	case Sum, Product:
	default:
		for _, arg := range node.Args {
			eachOuterTerm(arg, visit)
		}
	}
}

// separate writes a node as coefficient·t + rest. A nil stands for 0.
func (p *parser) separate(node *Node, isLatest func(*Node) bool) (coefficient, rest *Node) {
	switch {
	case isLatest(node):
		return newNumber(1, node.Span), nil
	case node.Op == Number && node.Value.Sign() == 0:
		return nil, nil
	case !node.Contains(isLatest):
		return nil, node
	}
	first, last := node.Args[0], node.Args[len(node.Args)-1]
	switch {
	case node.Op == Negate:
		coefficient, rest = p.separate(first, isLatest)
		return negated(coefficient), negated(rest)
	case node.Op == Add || node.Op == Subtract:
		coefficient, rest = p.separate(first, isLatest)
		lastCoefficient, lastRest := p.separate(last, isLatest)
		return combined(node.Op, coefficient, lastCoefficient), combined(node.Op, rest, lastRest)
	case (node.Op == Multiply || node.Op == Divide) && !last.Contains(isLatest):
		coefficient, rest = p.separate(first, isLatest)
		return scaled(node.Op, coefficient, last), scaled(node.Op, rest, last)
	case node.Op == Multiply && !first.Contains(isLatest):
		coefficient, rest = p.separate(last, isLatest)
		return scaled(Multiply, coefficient, first), scaled(Multiply, rest, first)
	}
	p.fail(node.Span, "the equation is not linear in its latest term, so it may have several solutions; "+
		"solve it for that term")
	return nil, nil
}

func negated(node *Node) *Node {
	switch {
	case node == nil:
		return nil
	case node.Op == Negate:
		return node.Args[0]
	}
	return newNode(Negate, node)
}

// combined adds or subtracts two nodes, either of which may be nil.
func combined(op Op, a, b *Node) *Node {
	switch {
	case b == nil:
		return a
	case a != nil:
		return newNode(op, a, b)
	case op == Subtract:
		return negated(b)
	}
	return b
}

// scaled multiplies or divides a node, which may be nil.
func scaled(op Op, node, factor *Node) *Node {
	switch {
	case node == nil:
		return nil
	case op == Multiply && node.Op == Number && node.Value.IsInt64() && node.Value.Int64() == 1:
		return factor
	}
	return newNode(op, node, factor)
}

// solveIfTwoSided takes a(n) = a(n+1) - a(n-1) for an equation. As a sequence's only general
// rule, one that needs both a later term and an earlier one could never give any.
func (p *parser) solveIfTwoSided(statements []*statement) {
	general := slices.DeleteFunc(slices.Clone(statements), func(s *statement) bool { return !s.isGeneral() })
	if p.formula.Kind != Sequence || len(general) != 1 {
		return
	}
	s := general[0]
	if s.term == nil || len(s.heads) != 1 {
		return
	}
	own := s.heads[0].indices[0]
	needsLater, needsEarlier := false, false
	eachOuterTerm(s.value, func(term *Node) {
		if h, problem := headOf(term); problem == "" && h.indices[0].N == own.N {
			needsLater = needsLater || h.indices[0].Plus > own.Plus
			needsEarlier = needsEarlier || h.indices[0].Plus < own.Plus
		}
	})
	if needsLater && needsEarlier {
		s.heads[0], s.value = p.solve(s.term, s.value)
		s.isSolved = true
	}
}
