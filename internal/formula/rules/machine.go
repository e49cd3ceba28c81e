// Package rules computes the terms of a sequence or a triangle that is given by a
// list of rules. It is the plain evaluator, against which faster engines are tested.
//
// What a term means is settled from the top down: take the first rule that fits, and
// evaluate it, with each term that it uses computed in the same way and remembered.
// That recursion goes only a little way down the Go stack. It then unwinds, and the
// term that it had reached is put on a stack of our own and is computed first.
//
// Where rules look back only a constant number of rows, a window moves up from the
// first values and holds just those rows. The window is only a cache. A term outside
// it is computed from the top down, and the failure of a term inside it is kept, to
// be reported only if some row needs that term.
//
// A term is needed even where its coefficient is 0. It is tempting to let a(0) = 0 alone
// start a(n) = n*a(n-1) - (n-1)*a(n-2), since a(1) takes a(-1) zero times. But whoever
// wrote that may have meant a(1) = 1, and would be given a table of zeros.
package rules

import (
	"math"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
)

// An index names a term. In a sequence, j is 0.
type index struct{ i, j int64 }

type compiledRule struct {
	*syntax.Rule
	holds func() bool // nil if there is no condition
	value exact.Expression
}

// A machine computes terms, either exactly or as residues.
type machine struct {
	*exact.Evaluator
	formula *syntax.Formula
	shape   *Shape
	rules   []compiledRule
	memo    memo
	window  *window // nil if the shape has none

	current         index   // the term that is being evaluated
	depth, maxDepth int     // of terms on the Go stack
	mostTerms       float64 // that the memo may hold while this row is computed
	rowBytes        int64   // the most that one row has added to the memo
}

// newMachine returns a machine without a window. A modulus of 0 means exact values.
func newMachine(f *syntax.Formula, shape *Shape, budget *exact.Budget, modulus int64) *machine {
	// Terms nest on the Go stack until they take about so many frames, a few MB.
	const maxFrames, deepest = 20_000, 256
	m := &machine{
		Evaluator: exact.NewEvaluator(f, budget),
		formula:   f,
		mostTerms: math.Inf(1),
		shape:     shape,
		memo:      memo{budget: budget, isTriangle: f.Kind == syntax.Triangle},
		maxDepth:  max(2, min(deepest, maxFrames/max(1, shape.height))),
	}
	m.Term = m.usedTerm
	for _, rule := range f.Rules {
		compiled := compiledRule{Rule: rule}
		if rule.Condition != nil {
			compiled.holds = m.CompileCondition(rule.Condition)
		}
		if modulus == 0 {
			compiled.value = m.Compile(rule.Value)
		} else {
			compiled.value = m.CompileResidue(rule.Value, modulus)
		}
		m.rules = append(m.rules, compiled)
	}
	return m
}

// usedTerm returns a term that a rule uses.
func (m *machine) usedTerm(i, j int64, at syntax.Span) exact.Value {
	if i|j < 0 && m.formula.Kind == syntax.Triangle {
		return exact.Value{}
	}
	return m.term(index{i, j}, at)
}

// term returns a term that is remembered, or else computes and remembers it.
func (m *machine) term(t index, at syntax.Span) exact.Value {
	slot := m.window.cell(t)
	switch {
	case slot == nil:
		if value, ok := m.memo.get(t); ok {
			return value
		}
	case slot.state == known:
		return slot.value
	case slot.state != nil:
		panic(slot.state)
	}
	if m.depth == m.maxDepth {
		panic(&failure{kind: tooDeep, term: t, span: at})
	}
	if float64(m.memo.count) > m.mostTerms {
		panic(&failure{kind: explosion, term: t, span: at})
	}
	m.Spend(1)
	caller := m.current
	n, k := m.Slots[syntax.SlotN], m.Slots[syntax.SlotK]
	m.depth++
	value := m.Reduce(m.evaluate(t, at))
	m.depth--
	m.current = caller
	m.Slots[syntax.SlotN], m.Slots[syntax.SlotK] = n, k
	if slot != nil {
		m.Hold(value.Bytes())
		*slot = cell{value, known}
	} else {
		m.memo.put(t, value)
	}
	return value
}

// evaluate applies the first rule that fits a term, which is asked for at a span.
func (m *machine) evaluate(t index, at syntax.Span) exact.Value {
	m.current = t
	rule := m.ruleFor(t)
	switch {
	case rule == nil:
		panic(&failure{kind: noRule, term: t, span: at})
	case t.i < m.shape.Lowest && m.descendsForEver():
		panic(&failure{kind: endlessDescent, term: t, span: rule.Span})
	}
	return rule.value()
}

// descendsForEver reports whether each term below the first values needs a lower one.
func (m *machine) descendsForEver() bool {
	s := m.shape
	return m.formula.Kind == syntax.Sequence && s.HasWindow && s.HasFirstValue && !s.hasClosedRule
}

// ruleFor returns the first rule that fits a term, with its variables set, or nil.
func (m *machine) ruleFor(t index) *compiledRule {
	for i := range m.rules {
		rule := &m.rules[i]
		n, k, ok := rule.Match(t.i, t.j)
		if !ok {
			continue
		}
		m.Slots[syntax.SlotN], m.Slots[syntax.SlotK] = n, k
		if rule.holds == nil || rule.holds() {
			return rule
		}
	}
	return nil
}

// attempt computes a term, unless that fails or goes too deep.
func (m *machine) attempt(t index, at syntax.Span) (value exact.Value, failed *failure) {
	defer m.catch(&failed)
	m.depth = 0
	if !m.shape.HasTerms {
		m.Spend(1)
		return m.evaluate(t, at), nil
	}
	return m.term(t, at), nil
}

// catch, when deferred, turns a panic of the evaluation into a failure.
func (m *machine) catch(failed **failure) {
	switch cause := recover().(type) {
	case nil:
	case *failure:
		*failed = cause
	case *exact.Error:
		*failed = &failure{kind: operation, term: m.current, span: cause.Span, cause: cause}
	default:
		panic(cause)
	}
}

// solve computes a term from the top down, however deep that goes.
func (m *machine) solve(t index) (exact.Value, *failure) {
	value, failed := m.attempt(t, m.lastRule())
	if failed == nil || failed.kind != tooDeep {
		return value, failed
	}
	return m.descend(t, failed)
}

// lastRule is what an error marks when a row itself has no rule.
func (m *machine) lastRule() syntax.Span { return m.rules[len(m.rules)-1].Span }

// row returns a term by the cheapest route.
func (m *machine) row(t index) (exact.Value, *failure) {
	// Where indices shrink, a row needs few terms, and they are quickly computed again.
	const usefulBytes, usefulRows = 1 << 18, 16
	if m.shape.Shrinks && m.memo.bytes > usefulBytes+usefulRows*m.rowBytes {
		m.memo.clear()
	}
	if m.shape.isNested {
		m.mostTerms = float64(m.memo.count) + m.allowance(t)
	}
	heldBefore := m.memo.bytes
	value, failed := m.route(t)
	m.rowBytes = max(m.rowBytes, m.memo.bytes-heldBefore)
	// What earlier rows left in the memo may be all that is in the way.
	if failed != nil && failed.is(exact.OutOfMemory) && heldBefore > m.memo.bytes/2 {
		m.memo.clear()
		return m.route(t)
	}
	return value, failed
}

func (m *machine) route(t index) (exact.Value, *failure) {
	// So many rows are walked in about the time of one failed attempt.
	const shortWalk = 4096
	w := m.window
	if w == nil || t.i < w.start || t.j < 0 || w.cell(t) != nil {
		return m.solve(t)
	}
	if gap := uint64(t.i - w.front); gap > shortWalk && (t.i > w.front || t.i-w.start > shortWalk) {
		// A far-off term may need only a few others, as in a(2n) = n, a(2n+1) = a(2n).
		if value, failed := m.attempt(t, m.lastRule()); failed == nil || failed.kind != tooDeep {
			return value, failed
		}
	}
	if failed := m.walkTo(t); failed != nil {
		return exact.Value{}, failed
	}
	return m.solve(t)
}
