package derive

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/relation"
)

// A quotient is one polynomial over another. Common factors are never cancelled, so
// the denominator is 0 wherever the expression that it came from divides by zero.
type quotient struct{ above, below relation.Polynomial }

var one = relation.Of(1)

// These keep a hostile formula from making the algebra here slow. Past them, the
// evaluator has the formula to itself.
const (
	maxQuotientDegree = 400
	maxQuotientBits   = 4096
)

func (q quotient) isSmall() bool {
	isLong := func(coefficient *big.Int) bool { return coefficient.BitLen() > maxQuotientBits }
	return max(len(q.above), len(q.below)) <= maxQuotientDegree+1 &&
		!slices.ContainsFunc(q.above, isLong) && !slices.ContainsFunc(q.below, isLong)
}

func (q quotient) negated() quotient { return quotient{q.above.Negated(), q.below} }

func (q quotient) times(other quotient) quotient {
	return quotient{q.above.Mul(other.above), q.below.Mul(other.below)}
}

func (q quotient) plus(other quotient) quotient {
	if q.below.Equal(other.below) {
		return quotient{q.above.Add(other.above), q.below}
	}
	return quotient{q.above.Mul(other.below).Add(other.above.Mul(q.below)), q.below.Mul(other.below)}
}

// An algebra reads trees as quotients in one variable.
type algebra struct {
	// variable is what a rule's n, or a series's x, stands for.
	variable relation.Polynomial
	// isSeries lets a divisor have a denominator. In a rule, turning that divisor over
	// would lose the indices at which it has no value.
	isSeries bool
}

// quotientOf reports false unless a node is made of numbers and the variable, by the
// four operations and constant powers.
func (a algebra) quotientOf(node *syntax.Node) (q quotient, ok bool) {
	switch node.Op {
	case syntax.Number:
		return quotient{relation.Constant(node.Value), one}, true
	case syntax.X, syntax.Variable:
		return quotient{a.variable, one}, node.Op == syntax.X || node.Slot == syntax.SlotN
	case syntax.Negate:
		q, ok = a.quotientOf(node.Args[0])
		return q.negated(), ok
	case syntax.Power:
		return a.power(node)
	case syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Divide:
	default:
		return q, false
	}
	left, leftOK := a.quotientOf(node.Args[0])
	if !leftOK {
		return q, false
	}
	right, ok := a.quotientOf(node.Args[1])
	if node.Op == syntax.Divide && ok {
		right, ok = a.reciprocal(right)
	}
	switch {
	case !ok:
		return q, false
	case node.Op == syntax.Add:
		q = left.plus(right)
	case node.Op == syntax.Subtract:
		q = left.plus(right.negated())
	default:
		q = left.times(right)
	}
	return q, q.isSmall()
}

func (a algebra) reciprocal(q quotient) (quotient, bool) {
	return quotient{q.below, q.above}, len(q.above) > 0 && (a.isSeries || len(q.below) == 1)
}

func (a algebra) power(node *syntax.Node) (quotient, bool) {
	exponent, isSmall := smallInteger(node.Args[1])
	if !isSmall || max(exponent, -exponent) > maxQuotientDegree {
		return quotient{}, false
	}
	base, ok := a.quotientOf(node.Args[0])
	if exponent < 0 && ok {
		base, ok = a.reciprocal(base)
	}
	// A base that may have no value must not vanish under the exponent 0.
	ok = ok && (exponent != 0 || len(base.below) == 1)
	q := quotient{one, one}
	for left := max(exponent, -exponent); left > 0 && ok; left /= 2 {
		if left%2 == 1 {
			q = q.times(base)
		}
		if left > 1 {
			base = base.times(base)
		}
		ok = q.isSmall() && base.isSmall()
	}
	return q, ok
}

// constantOf returns the value of a node that is made of numbers alone.
func constantOf(node *syntax.Node) (*big.Rat, bool) {
	if node.Has(syntax.Variable) || node.Has(syntax.X) {
		return nil, false
	}
	q, ok := algebra{}.quotientOf(node)
	if !ok {
		return nil, false
	}
	return new(big.Rat).SetFrac(q.above.At(0), q.below.At(0)), true
}

// smallInteger returns the value of a constant node, if it is an integer within ±farthest.
func smallInteger(node *syntax.Node) (int64, bool) {
	value, ok := constantOf(node)
	if !ok || !value.IsInt() || value.Num().CmpAbs(big.NewInt(farthest)) > 0 {
		return 0, false
	}
	return value.Num().Int64(), true
}
