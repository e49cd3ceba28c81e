package expr

import (
	"math/big"
	"slices"
)

// maxDegree stands for anything that is not a polynomial. It also keeps degrees from
// overflowing, and no engine goes near it.
const (
	degreeBits = 12
	maxDegree  = 1 << degreeBits
)

// Degree bounds the expression's total degree as a polynomial in some names,
// the others being fixed. It reports false unless the form of the expression
// proves it to be one. Whether such a polynomial has a value at all then does
// not depend on those names.
func (e *Expr) Degree(slots ...int) (int, bool) {
	degree := e.degree(e.Root, slots)
	return degree, degree < maxDegree
}

func (e *Expr) degree(node *Node, slots []int) int {
	if !node.Uses(slots...) {
		return 0
	}
	degreeOf := func(arg int) int { return e.degree(node.Args[arg], slots) }
	switch node.Op {
	case Name:
		return 1
	case Neg:
		return degreeOf(0)
	case Add, Sub:
		return max(degreeOf(0), degreeOf(1))
	case Mul:
		return min(degreeOf(0)+degreeOf(1), maxDegree)
	case Pow:
		if exponent := node.Args[1]; exponent.Op == Number && exponent.Value.BitLen() <= degreeBits {
			if base := degreeOf(0); base < maxDegree {
				return min(base*int(exponent.Value.Int64()), maxDegree)
			}
		}
	case Div:
		if degree := degreeOf(0); len(slots) == 1 && e.dividesExactly(node, slots[0], degree) {
			return degree
		}
	case If:
		if !node.Args[0].Uses(slots...) {
			return max(degreeOf(1), degreeOf(2))
		}
	}
	return maxDegree
}

// dividesExactly proves that a quotient such as i*(i+1)/2 never rounds: a
// number that divides degree+1 consecutive values of a polynomial divides all.
func (e *Expr) dividesExactly(quotient *Node, slot, degree int) bool {
	const highest = 32 // which keeps the trial quick
	if degree > highest || quotient.Args[1].Op != Number {
		return false
	}
	for other := range e.names {
		if other != slot && quotient.Uses(other) {
			return false
		}
	}
	remainder := compile(&Node{Op: Mod, Args: quotient.Args})
	values := make([]Int, len(e.names))
	for at := range int64(degree) + 1 {
		values[slot] = Word(at)
		if value, err := remainder(values); err != nil || value.Sign() != 0 {
			return false
		}
	}
	return true
}

// Drift returns what the expression gains when all the given names gain 1
// together, where its form proves that to be a constant. A drift of 0 in n and
// j means that they matter only as n-j.
func (e *Expr) Drift(slots ...int) (Int, bool) { return drift(e.Root, slots) }

func drift(node *Node, slots []int) (Int, bool) {
	if node.Op == Name && slices.Contains(slots, node.Slot) {
		return Word(1), true
	}
	var drifts [3]Int // of the arguments
	for i, arg := range node.Args {
		var ok bool
		drifts[i], ok = drift(arg, slots)
		if !ok {
			return Int{}, false
		}
	}
	switch node.Op {
	case Neg:
		return drifts[0].Neg(), true
	case Add:
		return drifts[0].Add(drifts[1]), true
	case Sub:
		return drifts[0].Sub(drifts[1]), true
	case Mul:
		for i, arg := range node.Args {
			if arg.Op == Number {
				return FromBig(arg.Value).Mul(drifts[1-i]), true
			}
		}
	case Min, Max:
		return drifts[0], drifts[0].Cmp(drifts[1]) == 0
	case Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual:
		return Int{}, drifts[0].Cmp(drifts[1]) == 0
	case If:
		return drifts[1], drifts[0].Sign() == 0 && drifts[1].Cmp(drifts[2]) == 0
	}
	// Any other operation stays as it is if none of its arguments moves.
	return Int{}, drifts == [3]Int{}
}

// Period returns a step in one name that leaves the expression as it is, where its form
// proves one of at most a limit: the name appears only in remainders such as (m*m+1)%7.
func (e *Expr) Period(slot int, limit int64) (period int64, ok bool) {
	return periodOf(e.Root, slot, limit)
}

func periodOf(node *Node, slot int, limit int64) (period int64, ok bool) {
	if node.Op == Name && node.Slot == slot {
		return 0, false
	}
	if node.Op == Mod && node.Args[1].Op == Number && keepsResidues(node.Args[0], slot) {
		modulus := node.Args[1].Value
		return modulus.Int64(), modulus.IsInt64() && modulus.Sign() > 0 && modulus.Int64() <= limit
	}
	period = 1
	for _, arg := range node.Args {
		other, ok := periodOf(arg, slot, limit)
		if !ok {
			return 0, false
		}
		factor := other / new(big.Int).GCD(nil, nil, big.NewInt(period), big.NewInt(other)).Int64()
		if factor > limit/period {
			return 0, false
		}
		period *= factor
	}
	return period, true
}

// keepsResidues reports whether a tree's residue, modulo anything, follows from the name's.
func keepsResidues(node *Node, slot int) bool {
	switch node.Op {
	case Name:
		return true
	case Neg:
		return keepsResidues(node.Args[0], slot)
	case Add, Sub, Mul:
		return keepsResidues(node.Args[0], slot) && keepsResidues(node.Args[1], slot)
	case Pow:
		return keepsResidues(node.Args[0], slot) && !node.Args[1].Uses(slot)
	}
	return !node.Uses(slot)
}
