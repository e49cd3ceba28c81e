package exact

import (
	"slices"

	"github.com/summa/summa/internal/expr"
)

// An Interval is the integers from Low to High. It is empty if High < Low.
type Interval struct{ Low, High Int }

// Nothing is an empty interval.
var Nothing = Interval{High: Of(-1)}

// IsEmpty reports whether the interval holds no integer.
func (v Interval) IsEmpty() bool { return v.Low.Compare(v.High) > 0 }

// Length returns High-Low+1, which is negative for some empty intervals.
func (v Interval) Length() Int { return v.High.Minus(v.Low).Next() }

// Join returns the least interval that holds both.
func (v Interval) Join(other Interval) Interval {
	switch {
	case v.IsEmpty():
		return other
	case other.IsEmpty():
		return v
	}
	return Interval{v.Low.Min(other.Low), v.High.Max(other.High)}
}

// holding returns the least interval that holds some values.
func holding(values ...Int) Interval {
	return Interval{slices.MinFunc(values, Int.Compare), slices.MaxFunc(values, Int.Compare)}
}

// A Box gives each of the Varying names an interval that is not empty. The other
// names have their values in the Scope, which also receives any error.
type Box struct {
	Scope
	Varying   Names
	Intervals [MaxNames]Interval
}

// Enclose returns an interval that holds every value of the expression in a box. The
// expression must be a polynomial in the varying names, as Degree shows. The
// interval is the least possible if the expression has one such name, or degree 1.
func (e *Expr) Enclose(b *Box) Interval {
	slots := (e.names & b.Varying).slots()
	degree := e.Degree(b.Varying, &b.Scope)
	switch {
	case degree <= 1:
		return e.encloseCorners(b, slots)
	case len(slots) == 1 && degree <= maxSearchedDegree:
		return e.encloseCurve(b, slots[0], degree)
	case e.op == expr.If:
		branch, _ := e.branch(&b.Scope)
		return e.args[branch].Enclose(b)
	}
	left := e.args[0].Enclose(b)
	if e.op == expr.Neg {
		return Interval{left.High.Neg(), left.Low.Neg()}
	}
	// What is left of a polynomial's operations is monotone in each argument, except
	// that an even power turns at 0.
	right := e.args[1].Enclose(b)
	operation := binaryOperations[e.op]
	values := holding(
		operation(&b.Scope, left.Low, right.Low), operation(&b.Scope, left.Low, right.High),
		operation(&b.Scope, left.High, right.Low), operation(&b.Scope, left.High, right.High))
	if e.op == expr.Pow && left.Low.Sign() < 0 && left.High.Sign() > 0 {
		return values.Join(Interval{})
	}
	return values
}

// encloseCorners serves a polynomial of degree 1, whose extremes are at corners.
func (e *Expr) encloseCorners(b *Box, slots []int) Interval {
	values := Nothing
	for corner := range 1 << len(slots) {
		for i, slot := range slots {
			b.Values[slot] = b.Intervals[slot].Low
			if corner>>i&1 == 1 {
				b.Values[slot] = b.Intervals[slot].High
			}
		}
		value := e.At(&b.Scope)
		values = values.Join(Interval{value, value})
	}
	return values
}

// maxSearchedDegree bounds the work of encloseCurve, which grows as its cube.
const maxSearchedDegree = 64

// encloseCurve finds the extremes of a polynomial in one name. It cuts the name's
// interval into pieces on which the polynomial only rises or only falls.
//
// The highest difference is constant, so the one below it is monotone. A monotone
// difference changes sign at most once, at a point that bisection finds, and cutting
// there makes the next lower difference monotone on every piece.
func (e *Expr) encloseCurve(b *Box, slot, degree int) Interval {
	at := func(y Int) Int {
		b.Values[slot] = y
		return e.At(&b.Scope)
	}
	var curve differences
	for y := range int64(degree) + 1 {
		curve = append(curve, at(Of(y)))
	}
	curve.fromValues()
	whole := b.Intervals[slot]
	// No search need go beyond the reach of the roots, however long the interval is.
	reach := curve.rootBound()
	clamp := func(y Int) Int { return y.Max(whole.Low).Min(whole.High) }
	cuts := []Int{clamp(reach.Neg()), clamp(reach)}
	if cuts[0].Compare(cuts[1]) < 0 {
		for order := degree - 1; order >= 1; order-- {
			cuts = curve[order:].cutAtSignChanges(cuts)
		}
	}
	values := holding(at(whole.Low), at(whole.High))
	for _, cut := range cuts {
		values = values.Join(holding(at(cut)))
	}
	return values
}

// differences is a polynomial by its coefficients over C(y,0), C(y,1), and so on.
// Dropping the first gives the polynomial's forward difference.
type differences []Int

// fromValues replaces the values at 0, 1, 2, ... by the coefficients.
func (d differences) fromValues() {
	for order := 1; order < len(d); order++ {
		for i := len(d) - 1; i >= order; i-- {
			d[i] = d[i].Minus(d[i-1])
		}
	}
}

func (d differences) at(y Int) Int {
	var total Int
	choose := Of(1)
	for k, coefficient := range d {
		total = total.Plus(coefficient.Times(choose))
		choose = choose.Times(y.Minus(Of(int64(k)))).Over(Of(int64(k + 1)))
	}
	return total
}

// rootBound returns a distance from 0 beyond which no difference changes sign. There
// each C(y,k) is more than the greatest coefficient, plus 1, times the one before
// it, so the last term that is not 0 outweighs all the others.
func (d differences) rootBound() Int {
	var greatest Int
	for _, coefficient := range d[1:] {
		greatest = greatest.Max(coefficient.Abs())
	}
	return greatest.Plus(Of(3)).Times(Of(int64(len(d))))
}

// cutAtSignChanges takes ascending cuts between which the polynomial is monotone,
// and adds the first point of each piece at which its sign has changed.
func (d differences) cutAtSignChanges(cuts []Int) []Int {
	refined := []Int{cuts[0]}
	for i, end := range cuts[1:] {
		before, after := cuts[i], end
		sign := d.at(before).Sign()
		if sign*d.at(after).Sign() < 0 {
			for before.Next().Compare(after) < 0 {
				middle := before.Plus(after).Over(Of(2))
				if d.at(middle).Sign() == sign {
					before = middle
				} else {
					after = middle
				}
			}
			refined = append(refined, after)
		}
		refined = append(refined, end)
	}
	return refined
}
