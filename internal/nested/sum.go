// Package nested computes n sums, one inside the other, around a term:
//
//	Σ(i_1 in First) Σ(i_2 = Lower..Upper) ··· Σ(i_n = Lower..Upper) Term
//
// The names that the expressions mention are the state that a dynamic program
// has to carry from one level to the next. Each evaluator suits some shapes of
// state; plan ranks those that apply, and a solver moves to the next when one
// turns out not to suit. No evaluator ever recognises a formula.
package nested

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/refusal"
)

// A Spec is the expressions of a sum, as they were typed.
type Spec struct {
	First, Lower, Upper, Term string
}

// The slots of names. The outermost bounds see only the first two.
const (
	slotN = iota
	slotX
	slotJ
	slotI
	slotPrev
	slotSum
	slotProd
	slots
)

var names = []string{"n", "x", "j", "i", "prev", "sum", "prod"}

// A point gives each name a value.
type point [slots]expr.Int

// A box gives each name an interval.
type box [slots]expr.Interval

var (
	one     = expr.Word(1)
	nothing = expr.Between(0, -1)
)

// bounds are the two ends of a sum.
type bounds struct{ low, high *expr.Expr }

func (b bounds) at(p *point) (r expr.Interval, err error) {
	if r.Low, err = b.low.Eval(p[:]); err == nil {
		r.High, err = b.high.Eval(p[:])
	}
	return r, err
}

func (b bounds) uses(slots ...int) bool {
	return b.low.Root.Uses(slots...) || b.high.Root.Uses(slots...)
}

// enclose returns an interval that holds every range that the bounds give.
func (b bounds) enclose(in *box) (expr.Interval, bool) {
	low, okLow := b.low.Enclose(in[:])
	high, okHigh := b.high.Enclose(in[:])
	return expr.Interval{Low: low.Low, High: high.High}, okLow && okHigh
}

// length is high-low+1, which is negative for some empty ranges.
func (b bounds) length() *expr.Expr {
	gap := operation(expr.Sub, b.high.Root, b.low.Root)
	return b.high.WithRoot(operation(expr.Add, gap, number(1)))
}

func operation(op expr.Op, args ...*expr.Node) *expr.Node { return &expr.Node{Op: op, Args: args} }

func number(v int64) *expr.Node { return &expr.Node{Op: expr.Number, Value: big.NewInt(v)} }

// A sum is a parsed Spec, and what follows from the names that it mentions.
type sum struct {
	first, inner bounds
	term         *expr.Expr
	mod          uint64

	state  []int      // the slots that a level needs of those around it
	length *expr.Expr // of an inner sum
	// variable is the one of i and sum that a range of indices moves through a
	// range of values, and next bounds those values.
	variable int
	next     bounds
}

func parse(spec Spec, mod uint64) (*sum, error) {
	var s sum
	var err error
	if strings.TrimSpace(spec.Upper) == "" {
		return nil, refusal.Errorf("a sum needs --upper, the upper bound of each inner sum; try --upper 'i+1'")
	}
	if s.first.low, s.first.high, err = expr.ParseRange("--first", spec.First, names[:slotJ]); err != nil {
		return nil, err
	}
	if s.inner.low, err = expr.Parse("--lower", spec.Lower, names); err != nil {
		return nil, err
	}
	if s.inner.high, err = expr.Parse("--upper", spec.Upper, names); err != nil {
		return nil, err
	}
	if s.term, err = expr.Parse("--term", spec.Term, names); err != nil {
		return nil, err
	}
	return newSum(s.first, s.inner, s.term, mod), nil
}

func newSum(first, inner bounds, term *expr.Expr, mod uint64) *sum {
	s := &sum{first: first, inner: inner, term: term, mod: mod, length: inner.length(), variable: slotI, next: inner}
	for slot := slotI; slot < slots; slot++ {
		// Today's i is tomorrow's prev.
		if s.uses(slot) || slot == slotI && s.uses(slotPrev) {
			s.state = append(s.state, slot)
		}
	}
	if s.carries(slotSum) {
		total := &expr.Node{Op: expr.Name, Name: names[slotSum], Slot: slotSum}
		s.variable = slotSum
		s.next.low = inner.low.WithRoot(operation(expr.Add, total, inner.low.Root))
		s.next.high = inner.high.WithRoot(operation(expr.Add, total, inner.high.Root))
	}
	return s
}

// uses reports whether anything inside the outermost sum mentions the slots.
func (s *sum) uses(slots ...int) bool { return s.inner.uses(slots...) || s.term.Root.Uses(slots...) }

func (s *sum) carries(slot int) bool { return slices.Contains(s.state, slot) }

// oneVariable reports whether a range of indices is a range of whole states.
func (s *sum) oneVariable() bool { return len(s.state) <= 1 && !s.carries(slotProd) }

// flatTerm reports whether the term is the same throughout one value, which
// spares listing the innermost level: it only has to be counted.
func (s *sum) flatTerm() bool { return !s.term.Root.Uses(s.state...) }

// byDepth reports whether n and j matter to the expressions only as n-j, so
// that the innermost levels of one n are those of the next.
func byDepth(exprs ...*expr.Expr) bool {
	return !slices.ContainsFunc(exprs, func(e *expr.Expr) bool {
		drift, ok := e.Drift(slotN, slotJ)
		return !ok || drift.Sign() != 0
	})
}

func (s *sum) describeState() string {
	if len(s.state) == 0 {
		return "no state"
	}
	var list []string
	for _, slot := range s.state {
		list = append(list, names[slot])
	}
	return "state " + strings.Join(list, ", ")
}

// outside returns the point outside every sum.
func outside(n, x int64) point {
	return point{slotN: expr.Word(n), slotX: expr.Word(x), slotProd: one}
}

// enter moves p inside one more sum, whose index is given.
func (s *sum) enter(p *point, index expr.Int) error {
	p[slotJ], p[slotPrev], p[slotI] = p[slotJ].Add(one), p[slotI], index
	if s.carries(slotSum) {
		p[slotSum] = p[slotSum].Add(index)
	}
	if s.carries(slotProd) {
		if p[slotProd].BitLen()+index.BitLen() > expr.MaxBits {
			return fmt.Errorf("prod passes the limit of 10 million digits at j=%v", p[slotJ])
		}
		p[slotProd] = p[slotProd].Mul(index)
	}
	return nil
}

func (s *sum) termAt(p *point) (expr.Int, error) {
	term, err := s.term.Eval(p[:])
	if err == nil && term.Sign() < 0 {
		err = fmt.Errorf("%w; a term must not be", s.term.Fault(p[:], "is negative"))
	}
	return term, err
}

// innermost returns the point of a flat term.
func innermost(n, x int64) *point {
	p := outside(n, x)
	p[slotJ] = p[slotN]
	return &p
}

// reduce returns v modulo the table's modulus, if it has one.
func (s *sum) reduce(v expr.Int) expr.Int {
	if s.mod == 0 {
		return v
	}
	return expr.Word(int64(v.Residue(s.mod)))
}
