package exact

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/syntax"
)

// A loop is a compiled Sum or Product. It remembers its last result. If only the
// upper bound has risen since, it takes just the new terms.
type loop struct {
	*Evaluator
	node         *syntax.Node
	lower, upper func() int64
	body         Expression
	horner       *horner // nil unless a sum can be taken in blocks
	modulus      int64   // 0 for exact values
	free         []int   // the slots, other than the index, that the body reads

	// outer, unless nil, is a loop around this one that repeats all of its work for each term.
	outer     *loop
	remaining int64 // terms after the one under way

	hasLast         bool
	lastFree        []int64
	lastLow, lastUp int64
	last            Value
}

func (e *Evaluator) compileLoop(node *syntax.Node, body Expression, modulus int64) Expression {
	roundedDown := &syntax.Node{
		Op: syntax.Call, Function: syntax.Floor, Args: node.Args[1:2], Span: node.Args[1].Span,
	}
	l := &loop{
		Evaluator: e,
		node:      node,
		lower:     e.compileWord(node.Args[0], "a lower bound"),
		upper:     e.compileWord(roundedDown, "an upper bound"),
		body:      body,
		modulus:   modulus,
		free:      freeSlots(node.Args[2], []int{node.Slot}, nil),
	}
	if node.Op == syntax.Sum && modulus == 0 {
		l.horner = e.compileHorner(node)
	}
	l.lastFree = make([]int64, len(l.free))
	for _, inner := range e.loops {
		isInner := func(n *syntax.Node) bool { return n == inner.node }
		if inner.outer == nil && node.Args[2].Contains(isInner) && repeats(node) {
			inner.outer = l
		}
	}
	e.loops = append(e.loops, l)
	return l.evaluate
}

// repeats reports whether every term of a loop must run its inner loops afresh, over ranges
// that get no shorter.
func repeats(outer *syntax.Node) bool {
	return !outer.Args[2].Contains(func(inner *syntax.Node) bool {
		if inner.Op != syntax.Sum && inner.Op != syntax.Product {
			return inner.Op == syntax.Term
		}
		lower, upper, body := inner.Args[0], inner.Args[1], inner.Args[2]
		return !body.Uses(outer.Slot) || lower.Uses(outer.Slot) || upper.Op != syntax.Variable && upper.Uses(outer.Slot)
	})
}

// freeSlots appends the slots that a node reads, other than the bound ones.
func freeSlots(node *syntax.Node, bound, free []int) []int {
	if node.Op == syntax.Variable && !slices.Contains(bound, node.Slot) && !slices.Contains(free, node.Slot) {
		return append(free, node.Slot)
	}
	for i, arg := range node.Args {
		if i == 2 && (node.Op == syntax.Sum || node.Op == syntax.Product) {
			bound = append(slices.Clip(bound), node.Slot)
		}
		free = freeSlots(arg, bound, free)
	}
	return free
}

func (l *loop) evaluate() Value {
	low, high := l.lower(), l.upper()
	result := Value{}
	if l.node.Op == syntax.Product {
		result = one
	}
	if high < low {
		return result
	}
	done := low - 1
	if l.continuesLast(low, high) {
		done, result = l.lastUp, l.last
	}
	l.at = l.node.Span
	l.Foresee(float64(high) - float64(done))
	outer := l.Slots[l.node.Slot]
	switch {
	case l.modulus != 0:
		result = l.residues(result, done, high)
	case l.node.Op == syntax.Sum:
		result = l.sum(result, done, high)
	default:
		result = l.product(result, done, high)
	}
	l.Slots[l.node.Slot] = outer
	l.hasLast, l.last = true, result
	l.lastLow, l.lastUp = low, high
	for i, slot := range l.free {
		l.lastFree[i] = l.Slots[slot]
	}
	return result
}

func (l *loop) continuesLast(low, high int64) bool {
	for i, slot := range l.free {
		if l.lastFree[i] != l.Slots[slot] {
			return false
		}
	}
	return l.hasLast && low == l.lastLow && high >= l.lastUp
}

// A pace watches a loop's work, in stretches that each double the count of terms.
type pace struct {
	terms, stepsBefore int64
	perTerm            float64 // in the last stretch
}

// term returns the body's value at an index.
func (l *loop) term(index, high int64, p *pace) Value {
	l.enter(index, high, p)
	value := l.body()
	l.at = l.node.Span
	return value
}

// enter moves to the term at an index.
func (l *loop) enter(index, high int64, p *pace) {
	l.remaining = high - index
	if p.terms&(p.terms-1) == 0 {
		l.checkPace(p)
	}
	p.terms++
	l.Spend(1)
	l.Slots[l.node.Slot] = index
}

// checkPace gives up on a loop, such as the outer of three long sums, whose terms
// are getting no cheaper, and whose rest would pass the limit many times over.
func (l *loop) checkPace(p *pace) {
	const evidenceSteps, margin, slack = 1e6, 10, 0.99
	spent := float64(l.steps - p.stepsBefore)
	perTerm := spent / float64(max(1, p.terms/2))
	if p.terms > 2 && spent > evidenceSteps && perTerm >= slack*p.perTerm {
		rest := perTerm * float64(l.remaining)
		for outer := l.outer; outer != nil; outer = outer.outer {
			rest *= 1 + float64(outer.remaining)
		}
		if rest > margin*engine.MaxSteps {
			l.Foresee(rest)
		}
	}
	p.stepsBefore, p.perTerm = l.steps, perTerm
}

// sum adds the terms after done. Words, wide integers and fractions each have a
// total of their own, so that a term costs no more than its own kind needs.
func (l *loop) sum(start Value, done, high int64) Value {
	var (
		words     int64
		integers  big.Int
		fractions Value
		p         pace
	)
	isLong := false
	for done < high {
		var value Value
		var count int64
		if isLong && l.horner != nil && high-done >= leastBlock {
			value, count = l.block(done, high, &p)
		}
		if count == 0 {
			value, count = l.term(done+1, high, &p), 1
		}
		done += count
		isLong = value.words() >= leastTermWords
		sum, fits := addWords(words, value.num)
		switch {
		case fits && value.den == 0:
			words = sum
		case value.IsInt():
			l.Spend(value.words())
			integers.Add(&integers, value.operand(&l.left))
		default:
			fractions = l.Add(fractions, value)
		}
	}
	return l.Add(l.Add(start, fractions), l.Add(Value{num: words}, FromBig(&integers)))
}

// product multiplies the terms after done. The fractions among them are reduced
// whenever their product has doubled in length.
func (l *loop) product(start Value, done, high int64) Value {
	var (
		integers multiplier
		p        pace
	)
	fractions := one
	reducedWords := int64(1)
	for ; done < high; done++ {
		value := l.term(done+1, high, &p)
		switch {
		case value.den == 0:
			integers.timesWord(l.Budget, value.num)
		case value.IsInt():
			integers.times(l.Budget, value)
		default:
			fractions = l.Mul(fractions, value)
			if fractions.words() > 2*reducedWords {
				fractions = l.Reduce(fractions)
				reducedWords = fractions.words()
			}
		}
	}
	return l.Reduce(l.Mul(l.Mul(start, fractions), integers.result(l.Budget)))
}

// residues adds or multiplies the terms after done, modulo the loop's modulus.
func (l *loop) residues(result Value, done, high int64) Value {
	var p pace
	for ; done < high && result != noResidue; done++ {
		value := l.term(done+1, high, &p)
		switch {
		case value == noResidue:
			result = value
		case l.node.Op == syntax.Sum:
			result.num = addResidues(result.num, value.num, l.modulus)
		default:
			result.num = mulResidues(result.num, value.num, l.modulus)
		}
	}
	return result
}
