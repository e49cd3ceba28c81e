// Package derive finds the cheap recurrence that a formula for a sequence hides.
//
// It has three routes, of which the first two are proofs.
//
// It reads a recurrence straight from the tree, where that is a rule linear in earlier
// terms, or a quotient of polynomials in x.
//
// It bounds the formula's complexity from the tree, and lets the first terms fix the
// rest. A polynomial of degree at most d is fixed by d+1 values. A sequence that obeys
// some recurrence of order at most L with constant coefficients also obeys any other
// such recurrence that holds for L indices in a row, because the error in that other
// obeys the first, and starts with L zeros.
//
// Otherwise it guesses a recurrence from the first terms. That proves nothing, so
// whoever uses a guess must check every row against the formula.
package derive

import (
	"math"

	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
)

// A tail is the one rule that gives every term of a sequence from some index on.
type tail struct {
	value *syntax.Node
	shift int64 // the index less the rule's own n
	from  int64
}

// farthest bounds the indices in a formula that are worked with here, so that sums of
// a few of them cannot overflow.
const farthest = 1 << 40

// tailOf reports false unless a formula is first values and one rule for a(n+c), with
// no condition but a least n.
func tailOf(f *syntax.Formula) (t tail, ok bool) {
	t.from = -math.MaxInt64
	for _, rule := range f.Rules {
		index := rule.Indices[0]
		switch {
		case f.Kind != syntax.Sequence || max(index.Plus, -index.Plus) > farthest:
			return t, false
		case index.N == 0:
			t.from = max(t.from, index.Plus+1)
		case index.N > 1 || t.value != nil:
			return t, false
		default:
			t.value, t.shift = rule.Value, index.Plus
			if rule.Condition != nil {
				least, ok := leastN(rule.Condition)
				if !ok {
					return t, false
				}
				t.from = max(t.from, least+t.shift)
			}
		}
	}
	return t, t.value != nil
}

// leastN reads a condition of the form n > c or n >= c.
func leastN(condition *syntax.Node) (int64, bool) {
	if condition.Op != syntax.Less && condition.Op != syntax.AtMost || condition.Args[1].Op != syntax.Variable {
		return 0, false
	}
	least, ok := smallInteger(condition.Args[0])
	if condition.Op == syntax.Less {
		least++
	}
	return least, ok
}

// nearStart is the latest index at which sampling starts, when the table starts later
// still. Terms there are short, and past the odd cases of most formulas.
const nearStart = 16

// sampleStart returns where to sample a formula that is regular from some index on.
func sampleStart(p *problem.Problem, from int64) int64 {
	return max(from, min(p.Low[0], nearStart))
}
