// Package model is a nested sum as its engines see it: the parsed expressions, and
// what can be told from their form without computing any value.
//
// The sums are numbered from the outside. Level j is the place inside j of them, where
// the indices i_1, ..., i_j have values. The expressions see those indices only through
// the names i, prev, sum and prod. The ones that they mention are the state: two paths
// of indices that reach a level in the same state have the same sums inside them. Every
// engine but the literal loops saves its work by that.
package model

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

// Each name has a slot in a Point. The outermost bounds see only the first two.
const (
	SlotN = iota
	SlotX
	SlotJ
	SlotI
	SlotPrev
	SlotSum
	SlotProd
	slots
)

var names = []string{"n", "x", "j", "i", "prev", "sum", "prod"}

// A Sum is a parsed Spec, and what follows from the names that it mentions.
type Sum struct {
	First Bounds // of the outermost index
	Inner Bounds // of every other index
	Term  *expr.Expr
	Mod   uint64 // 0 for exact values

	// State lists the slots that a level needs from the levels around it.
	State []int
	// Length is that of an inner range. It is negative for some empty ranges.
	Length *expr.Expr
	// Variable is SlotSum if the state holds sum, and otherwise SlotI. Either one goes up
	// by 1 with the index, so a range of indices is a range of the variable.
	Variable int
	// Next is that range: it bounds the variable one level further in.
	Next Bounds
	// EvalWork is roughly the nanoseconds that evaluating the expressions once takes.
	EvalWork int64
}

// Parse reads a sum's expressions. Its errors are refusals.
func Parse(spec Spec, mod uint64) (*Sum, error) {
	if strings.TrimSpace(spec.Upper) == "" {
		return nil, refusal.Errorf("a sum needs --upper, the upper bound of each inner sum; try --upper 'i+1'")
	}
	firstLow, firstHigh, err := expr.ParseRange("--first", spec.First, names[:SlotJ])
	if err != nil {
		return nil, err
	}
	lower, err := expr.Parse("--lower", spec.Lower, names)
	if err != nil {
		return nil, err
	}
	upper, err := expr.Parse("--upper", spec.Upper, names)
	if err != nil {
		return nil, err
	}
	term, err := expr.Parse("--term", spec.Term, names)
	if err != nil {
		return nil, err
	}
	return New(Bounds{firstLow, firstHigh}, Bounds{lower, upper}, term, mod), nil
}

// New returns the sum of some parsed expressions.
func New(first, inner Bounds, term *expr.Expr, mod uint64) *Sum {
	s := &Sum{First: first, Inner: inner, Term: term, Mod: mod, Length: inner.Length(), Variable: SlotI, Next: inner}
	s.EvalWork = evalWork(inner.Low.Root) + evalWork(inner.High.Root) + evalWork(term.Root)
	for slot := SlotI; slot < slots; slot++ {
		// The i of one level is the prev of the next.
		if s.Uses(slot) || slot == SlotI && s.Uses(SlotPrev) {
			s.State = append(s.State, slot)
		}
	}
	if s.Carries(SlotSum) {
		total := &expr.Node{Op: expr.Name, Name: names[SlotSum], Slot: SlotSum}
		s.Variable = SlotSum
		s.Next.Low = inner.Low.WithRoot(operation(expr.Add, total, inner.Low.Root))
		s.Next.High = inner.High.WithRoot(operation(expr.Add, total, inner.High.Root))
	}
	return s
}

// evalWork guesses the nanoseconds that a tree takes to evaluate.
func evalWork(node *expr.Node) int64 {
	const perNode, perPower = 8, 200
	work := int64(perNode)
	if node.Op == expr.Pow {
		work = perPower
	}
	for _, arg := range node.Args {
		work += evalWork(arg)
	}
	return work
}

// CountingTerms returns the exact sum with the same bounds and the term 1.
func (s *Sum) CountingTerms() *Sum { return New(s.First, s.Inner, s.Term.WithRoot(number(1)), 0) }

// WithBoundsAt returns the sum whose bounds have a number in the place of n.
func (s *Sum) WithBoundsAt(n int64) *Sum {
	return New(s.First.withN(n), s.Inner.withN(n), s.Term, s.Mod)
}

// Uses reports whether anything inside the outermost sum mentions one of the slots.
func (s *Sum) Uses(slots ...int) bool { return s.Inner.Uses(slots...) || s.Term.Root.Uses(slots...) }

// Carries reports whether a slot is part of the state.
func (s *Sum) Carries(slot int) bool { return slices.Contains(s.State, slot) }

// OneVariable reports whether the variable is the whole state.
func (s *Sum) OneVariable() bool { return len(s.State) <= 1 && !s.Carries(SlotProd) }

// FlatTerm reports whether the term is the same in every state.
func (s *Sum) FlatTerm() bool { return !s.Term.Root.Uses(s.State...) }

// Listed returns the deepest level whose states must be visited for the value at n.
// A flat term spares the innermost level, whose states only have to be counted.
func (s *Sum) Listed(n int64) int64 {
	if s.FlatTerm() {
		return n - 1
	}
	return n
}

// ServedBy is the inverse of Listed: it returns the n that a level is enough for.
func (s *Sum) ServedBy(level int64) int64 {
	if s.FlatTerm() {
		return level + 1
	}
	return level
}

// IsProduct reports whether neither the term nor the length of a range depends on the state.
func (s *Sum) IsProduct() bool {
	if !s.FlatTerm() {
		return false
	}
	return len(s.State) == 0 || len(s.State) == 1 && s.Carries(SlotI) && cancelsI(s.Length)
}

// cancelsI reports whether an expression is the same for every i, as the length of i-1..i+1 is.
func cancelsI(e *expr.Expr) bool {
	drift, ok := e.Drift(SlotI)
	return ok && drift.Sign() == 0
}

// ByDepth reports whether n and j matter to the expressions only as n-j. The
// innermost levels of one n are then the innermost levels of the next.
func ByDepth(exprs ...*expr.Expr) bool {
	for _, e := range exprs {
		if drift, ok := e.Drift(SlotN, SlotJ); !ok || drift.Sign() != 0 {
			return false
		}
	}
	return true
}

// DescribeState names the state for people.
func (s *Sum) DescribeState() string {
	if len(s.State) == 0 {
		return "no state"
	}
	var list []string
	for _, slot := range s.State {
		list = append(list, names[slot])
	}
	return "state " + strings.Join(list, ", ")
}

// Enter moves p inside one more sum, whose index is given.
func (s *Sum) Enter(p *Point, index expr.Int) error {
	p[SlotJ] = p[SlotJ].Add(One)
	p[SlotPrev] = p[SlotI]
	p[SlotI] = index
	if s.Carries(SlotSum) {
		p[SlotSum] = p[SlotSum].Add(index)
	}
	if s.Carries(SlotProd) {
		if p[SlotProd].BitLen()+index.BitLen() > expr.MaxBits {
			return fmt.Errorf("prod passes the limit of 10 million digits at j=%v", p[SlotJ])
		}
		p[SlotProd] = p[SlotProd].Mul(index)
	}
	return nil
}

// TermAt evaluates the term.
func (s *Sum) TermAt(p *Point) (expr.Int, error) { return s.Term.Eval(p[:]) }

// Reduce returns v modulo the table's modulus, if it has one.
func (s *Sum) Reduce(v expr.Int) expr.Int {
	if s.Mod == 0 {
		return v
	}
	return expr.Word(int64(v.Residue(s.Mod)))
}

func operation(op expr.Op, args ...*expr.Node) *expr.Node { return &expr.Node{Op: op, Args: args} }

func number(v int64) *expr.Node { return &expr.Node{Op: expr.Number, Value: big.NewInt(v)} }
