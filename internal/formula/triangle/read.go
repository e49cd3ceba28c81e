package triangle

import (
	"math"
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// This file reads a rule's tree as a linear form in its terms.

// A form is a sum of parts over a divisor, which has no term, and is nil for 1.
type form struct {
	parts   []part
	divisor *syntax.Node
}

// A part is a factor that has no term, times a term. A nil stands for 1.
type part struct{ factor, term *syntax.Node }

func number(v int64) *syntax.Node { return &syntax.Node{Op: syntax.Number, Value: big.NewInt(v)} }

func operation(op syntax.Op, args ...*syntax.Node) *syntax.Node {
	return &syntax.Node{Op: op, Args: args}
}

// times returns the product of two nodes, where nil stands for 1.
func times(a, b *syntax.Node) *syntax.Node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return operation(syntax.Multiply, a, b)
}

// scaled returns the parts, each times a factor.
func (f form) scaled(factor *syntax.Node) []part {
	parts := make([]part, len(f.parts))
	for i, p := range f.parts {
		parts[i] = part{times(p.factor, factor), p.term}
	}
	return parts
}

// numerator returns the sum of the parts of a form that has no term.
func (f form) numerator() *syntax.Node {
	sum := number(0)
	for _, p := range f.parts {
		sum = operation(syntax.Add, sum, times(number(1), p.factor))
	}
	return sum
}

// formOf reads a node, if it is linear in its terms. Nothing is cancelled, so the form's
// divisor is 0 just where the node divides by 0, and it has every term of the node.
func formOf(node *syntax.Node) (f form, ok bool) {
	const maxParts, maxNodes = 64, 1 << 10
	switch {
	case node.Op == syntax.Term:
		return form{parts: []part{{term: node}}}, true
	case !node.Has(syntax.Term) && !node.Has(syntax.Divide):
		return form{parts: []part{{factor: node}}}, true
	}
	switch node.Op {
	case syntax.Negate:
		return formOf(operation(syntax.Subtract, number(0), node.Args[0]))
	case syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Divide:
		a, ok := formOf(node.Args[0])
		if !ok {
			return f, false
		}
		b, ok := formOf(node.Args[1])
		if !ok {
			return f, false
		}
		f, ok = join(node, a, b)
		return f, ok && len(f.parts) <= maxParts && (f.divisor == nil || isSmall(f.divisor, maxNodes))
	}
	return form{parts: []part{{factor: node}}}, !node.Has(syntax.Term)
}

// isSmall reports whether a tree has at most so many nodes, counting shared ones each time.
func isSmall(node *syntax.Node, most int) bool {
	return !node.Contains(func(*syntax.Node) bool {
		most--
		return most < 0
	})
}

// join returns the form of a node from those of its two arguments.
func join(node *syntax.Node, a, b form) (f form, ok bool) {
	divisor := times(a.divisor, b.divisor)
	hasTermOnRight := node.Args[1].Has(syntax.Term)
	switch node.Op {
	case syntax.Add:
		return form{append(a.scaled(b.divisor), b.scaled(a.divisor)...), divisor}, true
	case syntax.Subtract:
		negated := times(operation(syntax.Negate, number(1)), a.divisor)
		return form{append(a.scaled(b.divisor), b.scaled(negated)...), divisor}, true
	case syntax.Divide:
		return form{a.parts, times(a.divisor, node.Args[1])}, !hasTermOnRight
	}
	if hasTermOnRight {
		return form{b.scaled(a.numerator()), divisor}, !node.Args[0].Has(syntax.Term)
	}
	return form{a.scaled(b.numerator()), divisor}, true
}

// A rule is one of the formula's, as (the sum of its terms + constant)/divisor.
type rule struct {
	*syntax.Rule
	terms             []term
	constant, divisor *syntax.Node // nil for 0 and for 1
}

// A term is factor·T(up rows before the rule's own, column).
type term struct {
	factor *syntax.Node
	up     int64
	column polynomial
	// If isParallel, the column is always back before the rule's own.
	isParallel bool
	back       int64
}

// addRule reads the next rule, and reports whether the engine can run it.
func (t *plan) addRule(typed *syntax.Rule) bool {
	if typed.Condition != nil && typed.Condition.Has(syntax.Term) {
		return false
	}
	t.addCuts(typed)
	r := rule{Rule: typed}
	f := form{parts: []part{{factor: typed.Value}}}
	if typed.Value.Has(syntax.Term) {
		var ok bool
		if f, ok = formOf(typed.Value); !ok {
			return false
		}
	}
	r.divisor = f.divisor
	for _, p := range f.parts {
		factor := times(number(1), p.factor)
		switch {
		case p.term != nil:
			if !t.addTerm(&r, factor, p.term) {
				return false
			}
		case r.constant == nil:
			r.constant = factor
		default:
			r.constant = operation(syntax.Add, r.constant, factor)
		}
	}
	if r.constant != nil {
		if p, ok := polynomialOf(r.constant); ok && p == (polynomial{}) {
			r.constant = nil
		}
	}
	t.rules = append(t.rules, r)
	return true
}

func (t *plan) addTerm(r *rule, factor, node *syntax.Node) bool {
	row, ok := polynomialOf(node.Args[0])
	if !ok {
		return false
	}
	up, ok := distance(r.Indices[0], &row)
	if !ok || up < 0 || up > maxReach {
		return false
	}
	column, ok := polynomialOf(node.Args[1])
	if !ok || !column.fitsWords(t.bounds()) {
		return false
	}
	back, isParallel := distance(r.Indices[1], &column)
	switch {
	case !isParallel:
		t.left = maxReach
	case back < -maxReach || up == 0 && back <= 0:
		return false
	case up == 0:
		t.left = maxIdleColumns // A row is needed from its start.
	default:
		t.left = max(t.left, min(maxIdleColumns, (back+up-1)/up))
		t.right = max(t.right, (-back+up-1)/up)
	}
	t.reach = max(t.reach, up)
	r.terms = append(r.terms, term{factor, up, column, isParallel, back})
	return true
}

// distance returns how far an index lies before a pattern, if that is a constant.
func distance(own syntax.Pattern, index *polynomial) (back int64, ok bool) {
	return own.Plus - index[0][0], *index == polynomial{{index[0][0], own.N}, {own.K}}
}

// bounds returns what the magnitudes of a rule's own n and k never pass.
func (t *plan) bounds() (n, k float64) {
	n = float64(t.High[0])
	k = float64(t.High[1]) + maxReach*n
	var shift, slope float64
	for _, r := range t.Formula.Rules {
		for _, pattern := range r.Indices {
			shift = max(shift, math.Abs(float64(pattern.Plus)))
			slope = max(slope, math.Abs(float64(pattern.N)))
		}
	}
	return n + shift + 1, k + slope*(n+shift) + shift + 1
}
