package syntax

import "slices"

// This file decides which rule each condition governs.

// isGeneral reports whether a statement gives more than single terms.
func (s *statement) isGeneral() bool {
	return s != nil && slices.ContainsFunc(s.heads, func(h head) bool { return h.n != "" || h.k != "" })
}

// knows reports whether every letter of a condition has a value in a statement.
func (s *statement) knows(condition *Node) bool {
	if !s.isGeneral() {
		return false
	}
	for _, letter := range freeLetters(condition) {
		if !slices.ContainsFunc(s.heads, func(h head) bool { return letter == h.n || letter == h.k }) {
			return false
		}
	}
	return true
}

// ownerOf returns the statement that the condition in clause i governs.
func (p *parser) ownerOf(clauses []*clause, statements []*statement, i int) *statement {
	c := clauses[i]
	previous, next := nearest(statements, i, -1), nearest(statements, i, 1)
	// The words and marks on each side show which way the condition leans.
	tiedBefore := c.before.strength <= commaPause && !c.before.hasWord && !c.before.isOtherwise
	tiedAfter := c.after.opens || c.after.strength <= commaPause && !c.after.hasWord && !c.after.isOtherwise
	owner := previous
	switch {
	case previous == nil || c.after.opens && next != nil:
		owner = next
	case c.before.isEmpty() && previous.knows(c.condition):
	case previous.knows(c.condition) && endsInOtherwise(clauses, statements, next):
	case tiedAfter && next.knows(c.condition):
		owner = next
		// In "a(n) = n, n even, a(n) = 2n, n odd" each condition follows its rule.
		after := slices.Index(statements, next) + 1
		nextHasOne := after < len(clauses) && clauses[after].condition != nil && !clauses[after].after.opens
		if tiedBefore && previous.knows(c.condition) && len(previous.conditions) == 0 && nextHasOne {
			p.fail(c.span, "this condition could be for the rule before it or the one after; "+
				"part the rules with a semicolon")
		}
	case !tiedBefore && next.knows(c.condition) && !previous.knows(c.condition):
		owner = next
	}
	if owner.knows(c.condition) {
		return owner
	}
	// A condition after the first values is for the one rule that has its letters.
	candidates := slices.DeleteFunc(slices.Clone(statements), func(s *statement) bool { return !s.knows(c.condition) })
	if len(candidates) == 1 {
		return candidates[0]
	}
	if len(candidates) > 1 {
		p.fail(c.span, "it is unclear which rule this condition is for; put it straight after that rule")
	}
	return owner // Binding will name the letter that has no value.
}

// endsInOtherwise reports whether "otherwise" follows a statement, and is not the start of
// a further rule. The statement is then the fallback, and takes no condition.
func endsInOtherwise(clauses []*clause, statements []*statement, s *statement) bool {
	i := slices.Index(statements, s)
	if s == nil || !clauses[i].after.isOtherwise && !clauses[i].after.isThereafter {
		return false
	}
	return !nearest(statements, i, 1).isGeneral()
}

// assignConditions gives each condition to its statement, but for a closing row range.
func (p *parser) assignConditions(clauses []*clause, statements []*statement) {
	assign := func(from, to int) {
		for i := from; i < to; i++ {
			if condition := clauses[i].condition; condition != nil {
				owner := p.ownerOf(clauses, statements, i)
				owner.conditions = append(owner.conditions, condition)
			}
		}
	}
	start := p.rowRangeStart(clauses, statements)
	assign(0, start)
	if start == len(clauses) {
		return
	}
	general := slices.DeleteFunc(slices.Clone(statements), func(s *statement) bool { return !s.isGeneral() })
	fallbacks := slices.DeleteFunc(slices.Clone(general), func(s *statement) bool {
		return s.heads[0].fixed() > 0 || len(s.conditions) > 0
	})
	// Without the range, one of these rules could never apply. So it is a real condition.
	if len(fallbacks) > 1 {
		assign(start, len(clauses))
	}
	guardsDiagonal := slices.ContainsFunc(general, func(s *statement) bool {
		return len(s.conditions) > 0 || slices.ContainsFunc(s.heads,
			func(h head) bool { return h.k == "" && h.indices[1].N != 0 })
	})
	if len(fallbacks) == 1 && !guardsDiagonal && leaksAcrossDiagonal(fallbacks[0]) {
		p.fail(clauses[start].span, "this rule uses terms past the end of a row, which its author may take for 0; "+
			"add a rule such as \"T(n,k) = 0 for k > n\", or remove this range to let the rule give them")
	}
}

// leaksAcrossDiagonal reports whether a triangle's rule both reads terms to the right of
// the diagonal, and gives those terms values from its left.
func leaksAcrossDiagonal(s *statement) bool {
	own := s.heads[0].indices
	readsRight, readsLeft := false, false
	eachOuterTerm(s.value, func(term *Node) {
		if h, problem := headOf(term); problem == "" && h.fixed() == 0 {
			lean := h.indices[1].Plus - h.indices[0].Plus - (own[1].Plus - own[0].Plus)
			readsRight = readsRight || lean > 0
			readsLeft = readsLeft || lean < 0
		}
	})
	return readsRight && readsLeft
}

// rowRangeStart returns where the closing conditions start that only describe a
// triangle's rows, such as "n >= 0, 0 <= k <= n". The user's ranges stand for those.
func (p *parser) rowRangeStart(clauses []*clause, statements []*statement) int {
	if p.formula.Kind != Triangle {
		return len(clauses)
	}
	var whole []*statement // those that give every term
	for _, s := range statements {
		if s != nil && s.heads[0].fixed() == 0 {
			whole = append(whole, s)
		}
	}
	start, hasColumns := len(clauses), false
	for ; len(whole) > 0 && clauses[start-1].condition != nil; start-- {
		c := clauses[start-1]
		// Where there is a choice of rules, one that is led by a word is a real condition.
		isReal := len(whole) > 1 && c.isLed && p.formula.Text[c.span.Start] != '('
		// So is a lone "k < n", which has no start for k and stops short of a whole row.
		isReal = isReal || c.condition.Op == Less
		h := whole[0].heads[0]
		isRowRange, boundsColumns := describesRows(c.condition, h)
		if isReal || !isRowRange {
			break
		}
		hasColumns = hasColumns || boundsColumns
	}
	if !hasColumns {
		return len(clauses)
	}
	return start
}

// describesRows reports whether a condition does no more than start n or k at a
// number, and end k at a function of n. It also reports whether it does the last.
func describesRows(condition *Node, h head) (describes, boundsColumns bool) {
	switch condition.Op {
	case And:
		first, firstBounds := describesRows(condition.Args[0], h)
		second, secondBounds := describesRows(condition.Args[1], h)
		return first && second, firstBounds || secondBounds
	case AtMost, Less:
		low, high := condition.Args[0], condition.Args[1]
		if low.Op == Number {
			return condition.Op == AtMost && high.Op == Variable && (high.Name == h.n || high.Name == h.k), false
		}
		isBound := low.Op == Variable && low.Name == h.k && slices.Equal(freeLetters(high), []string{h.n}) &&
			!high.Has(Term)
		return isBound, isBound
	}
	return false, false
}
