package model

import (
	"github.com/summa/summa/internal/expr"
)

// One is the number 1.
var One = expr.Word(1)

// Nothing is an empty interval.
var Nothing = expr.Between(0, -1)

// Abs returns the absolute value of v.
func Abs(v expr.Int) expr.Int { return v.Max(expr.Int{}.Sub(v)) }

// A Point gives each name a value.
type Point [slots]expr.Int

// A Box gives each name an interval.
type Box [slots]expr.Interval

// Outside returns the point outside every sum.
func Outside(n, x int64) Point {
	return Point{SlotN: expr.Word(n), SlotX: expr.Word(x), SlotProd: One}
}

// Innermost returns a point of level n. It is all that a flat term needs.
func Innermost(n, x int64) *Point {
	p := Outside(n, x)
	p[SlotJ] = p[SlotN]
	return &p
}

// A Span is an interval whose ends fit in words. Both ends are included.
type Span struct{ Low, High int64 }

// NoSpan is an empty span.
var NoSpan = Span{0, -1}

// Only returns the span of one number.
func Only(v int64) Span { return Span{v, v} }

// Between returns the span from low to high.
func Between(low, high int64) Span { return Span{low, high} }

// Size returns how many numbers the span holds.
func (s Span) Size() int64 { return max(0, s.High-s.Low+1) }

// Many reports whether the span holds more than one number.
func (s Span) Many() bool { return s.Low < s.High }

// Holds reports whether v lies in the span.
func (s Span) Holds(v int64) bool { return s.Low <= v && v <= s.High }

// Interval returns the same numbers as an interval.
func (s Span) Interval() expr.Interval { return expr.Between(s.Low, s.High) }

// Bounds are the two ends of a sum.
type Bounds struct{ Low, High *expr.Expr }

// At returns the range that the bounds give at a point.
func (b Bounds) At(p *Point) (expr.Interval, error) {
	low, err := b.Low.Eval(p[:])
	if err != nil {
		return Nothing, err
	}
	high, err := b.High.Eval(p[:])
	return expr.Interval{Low: low, High: high}, err
}

// Uses reports whether either bound mentions one of the slots.
func (b Bounds) Uses(slots ...int) bool {
	return b.Low.Root.Uses(slots...) || b.High.Root.Uses(slots...)
}

// Enclose returns an interval that holds every range that the bounds give within a box.
func (b Bounds) Enclose(in *Box) (expr.Interval, bool) {
	low, okLow := b.Low.Enclose(in[:])
	high, okHigh := b.High.Enclose(in[:])
	return expr.Interval{Low: low.Low, High: high.High}, okLow && okHigh
}

// Length returns the expression high-low+1, which is negative for some empty ranges.
func (b Bounds) Length() *expr.Expr {
	gap := operation(expr.Sub, b.High.Root, b.Low.Root)
	return b.High.WithRoot(operation(expr.Add, gap, number(1)))
}

func (b Bounds) withN(n int64) Bounds {
	return Bounds{b.Low.WithRoot(withN(b.Low.Root, n)), b.High.WithRoot(withN(b.High.Root, n))}
}

// withN returns a tree with a number in the place of n.
func withN(node *expr.Node, n int64) *expr.Node {
	switch {
	case !node.Uses(SlotN):
		return node
	case node.Op == expr.Name:
		return number(n)
	}
	fixed := operation(node.Op)
	for _, arg := range node.Args {
		fixed.Args = append(fixed.Args, withN(arg, n))
	}
	return fixed
}
