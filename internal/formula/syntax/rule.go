package syntax

import (
	"fmt"
	"math"
	"math/bits"
)

// A Rule gives the terms whose indices have one shape, such as a(2n+1) or T(n,0).
type Rule struct {
	// Indices has one pattern for a sequence, and two for a triangle.
	Indices []Pattern
	// Condition, unless nil, must hold for the rule to fit. Like Value, it is in
	// the rule's own n and k, which Match finds.
	Condition *Node
	Value     *Node
	// IsSolved is set where Value is a quotient that came from solving an equation.
	// Where its divisor is 0, the equation does not fix the term.
	IsSolved bool
	Span     Span
}

// A Pattern is the index N·n + K·k + Plus. A rule's first pattern has no k.
type Pattern struct{ N, K, Plus int64 }

// IsFirstValue reports whether the rule gives one term only, as a(0) = 1 does.
func (r *Rule) IsFirstValue() bool {
	for _, p := range r.Indices {
		if p.N != 0 || p.K != 0 {
			return false
		}
	}
	return true
}

// Match finds the n and k for which the rule's indices are i and j. A sequence's
// rule ignores j. A variable that the indices lack is returned as 0, and the rule
// does not use it. Match does not look at the Condition.
func (r *Rule) Match(i, j int64) (n, k int64, ok bool) {
	first := r.Indices[0]
	if n, ok = solveIndex(i, first.Plus, first.N); !ok || len(r.Indices) == 1 {
		return n, 0, ok
	}
	second := r.Indices[1]
	known := second.Plus
	if second.N != 0 {
		// The coefficients are small, so only an absurd n fails this test.
		if high, low := bits.Mul64(magnitude(n), magnitude(second.N)); high != 0 || low > math.MaxInt64/2 {
			return 0, 0, false
		}
		known += second.N * n
	}
	k, ok = solveIndex(j, known, second.K)
	return n, k, ok
}

// solveIndex finds the v for which step·v + plus is the index.
func solveIndex(index, plus, step int64) (v int64, ok bool) {
	rest := index - plus
	switch {
	case (rest < index) != (plus > 0): // the subtraction overflowed
		return 0, false
	case step == 1:
		return rest, true
	case step == 0:
		return 0, rest == 0
	}
	return rest / step, rest%step == 0
}

func magnitude(v int64) uint64 {
	if v < 0 {
		return -uint64(v)
	}
	return uint64(v)
}

// TermName writes a term as the formula would, such as "a(5)" or "T(4,2)".
func (f *Formula) TermName(i, j int64) string {
	if f.Kind == Triangle {
		return fmt.Sprintf("%s(%d,%d)", f.Name, i, j)
	}
	return fmt.Sprintf("%s(%d)", f.Name, i)
}
