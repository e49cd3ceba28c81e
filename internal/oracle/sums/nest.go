// Package sums works out the residues of n sums, one inside the other, around a term.
//
// The j-th sum and its index make level j. What the inner bounds and the term need
// to know of the indices around them is the state, which is some of i, prev, sum and
// prod. One of its parts, sum if that is mentioned and otherwise i, is the position:
// as an index runs through its range, the position runs through consecutive integers.
//
// A pass works out many rows at once, by one of these routes:
//
//   - Where there is no state, a value is the product of the ranges' lengths (product.go).
//   - Inward, a pass counts the ways to reach each state of each level (inward.go).
//   - Outward, it finds the value of all that lies inside each state (outward.go).
//   - Where the bounds and the term are polynomials, so is that value. A few of its
//     coefficients then stand for any number of states, going outward (polynomial.go)
//     or inward (moments.go), once proof.go has shown that they may.
//   - Where the whole sum is a polynomial in x, or one on each class of x modulo a period
//     (periodic.go), a few rows give the rest (alongx.go).
//
// The passes inward and outward list the states (layer.go, lister.go), and hopeless.go
// refuses where there are too many. route.go chooses among the routes, and
// table.go chooses which rows to work out together.
package sums

import (
	"cmp"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/refusal"
)

// A Spec is the expressions of a nested sum. Those left empty take their defaults.
type Spec struct{ First, Lower, Upper, Term string }

// The slots of a sum's names. Those from slotI on are its state.
const (
	slotN = iota
	slotX
	slotJ
	slotI
	slotPrev
	slotSum
	slotProd
)

var (
	names = []string{"n", "x", "j", "i", "prev", "sum", "prod"}

	nameN      = exact.Slots(slotN)
	nameX      = exact.Slots(slotX)
	nameJ      = exact.Slots(slotJ)
	stateNames = exact.Slots(slotI, slotPrev, slotSum, slotProd)
)

// bounds are the two ends of a sum.
type bounds struct{ low, high *exact.Expr }

func (b bounds) at(scope *exact.Scope) exact.Interval {
	return exact.Interval{Low: b.low.At(scope), High: b.high.At(scope)}
}

func (b bounds) uses(names exact.Names) bool { return b.low.Uses(names) || b.high.Uses(names) }

// distance is high-low, which is one less than the length.
func (b bounds) distance() *exact.Expr { return exact.Apply(expr.Sub, b.high, b.low) }

func (b bounds) degree(varying exact.Names, scope *exact.Scope) int {
	return max(b.low.Degree(varying, scope), b.high.Degree(varying, scope))
}

// A nest is a compiled sum, and what follows from the names that it mentions.
type nest struct {
	m            *residue.Modulus
	first, inner bounds
	term         *exact.Expr

	position int    // the slot of the position
	next     bounds // of the positions that follow a state
	// The distances between the ends of first, and between those of inner.
	firstDistance, innerDistance *exact.Expr

	usesI, usesPrev, usesProd bool
	hasState                  bool
	hasOnlyPosition           bool // the position is all of the state
	hasFixedTerm              bool // the term does not depend on the state
}

func newNest(m *residue.Modulus, spec Spec) (*nest, error) {
	if spec.Upper == "" {
		return nil, refusal.Errorf("a sum needs --upper, such as --upper 'i+1'")
	}
	low, high, err := expr.ParseRange("--first", cmp.Or(spec.First, "0..x"), names[:slotJ])
	if err != nil {
		return nil, err
	}
	s := &nest{m: m, first: bounds{exact.Compile(low.Root), exact.Compile(high.Root)}}
	if s.inner.low, err = compile("--lower", cmp.Or(spec.Lower, "0")); err != nil {
		return nil, err
	}
	if s.inner.high, err = compile("--upper", spec.Upper); err != nil {
		return nil, err
	}
	if s.term, err = compile("--term", cmp.Or(spec.Term, "1")); err != nil {
		return nil, err
	}
	s.hasFixedTerm = !s.term.Uses(stateNames)
	s.dropIdleState()
	s.findState()
	return s, nil
}

func compile(flag, source string) (*exact.Expr, error) {
	parsed, err := expr.Parse(flag, source, names)
	if err != nil {
		return nil, err
	}
	return exact.Compile(parsed.Root), nil
}

// dropIdleState turns bounds such as i..i+5 into 0..5. Around a fixed term only the
// lengths of the ranges matter, and here the state does not change them.
func (s *nest) dropIdleState() {
	if !s.hasFixedTerm || !s.inner.uses(stateNames) {
		return
	}
	distance := s.inner.distance()
	for slot := slotI; slot <= slotProd; slot++ {
		if !distance.IsSteady(exact.Slots(slot)) {
			return
		}
	}
	s.inner = bounds{exact.Constant(exact.Of(0)), distance.Without(stateNames)}
}

func (s *nest) findState() {
	s.hasState = s.uses(stateNames)
	s.usesI = s.uses(exact.Slots(slotI))
	s.usesPrev = s.uses(exact.Slots(slotPrev))
	s.usesProd = s.uses(exact.Slots(slotProd))
	s.position = slotI
	s.next = s.inner
	if s.uses(exact.Slots(slotSum)) {
		sum := exact.Name(slotSum)
		s.position = slotSum
		s.next = bounds{exact.Apply(expr.Add, sum, s.inner.low), exact.Apply(expr.Add, sum, s.inner.high)}
	}
	s.hasOnlyPosition = !s.uses(stateNames &^ exact.Slots(s.position))
	s.firstDistance = s.first.distance()
	s.innerDistance = s.inner.distance()
}

// uses reports whether anything inside the outermost sum mentions some names.
func (s *nest) uses(names exact.Names) bool { return s.inner.uses(names) || s.term.Uses(names) }

// countsFromInside reports whether some expressions mention n and j only as n-j. The
// innermost levels of one n are then those of every other.
func countsFromInside(expressions ...*exact.Expr) bool {
	for _, e := range expressions {
		if !e.IsSteady(nameN | nameJ) {
			return false
		}
	}
	return true
}

// scopeAt returns the scope at a level of the sum at a point, with an empty state.
func scopeAt(n, x, level int64) exact.Scope {
	var scope exact.Scope
	scope.Values[slotN] = exact.Of(n)
	scope.Values[slotX] = exact.Of(x)
	scope.Values[slotJ] = exact.Of(level)
	scope.Values[slotProd] = exact.Of(1)
	return scope
}

// count returns the residue of the number of integers in an interval.
func (s *nest) count(over exact.Interval) uint64 {
	if over.IsEmpty() {
		return 0
	}
	return over.Length().Residue(s.m)
}
