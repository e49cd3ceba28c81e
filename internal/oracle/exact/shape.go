package exact

import (
	"math/bits"

	"github.com/summa/summa/internal/expr"
)

// NotPolynomial is the degree of an expression that is not plainly a polynomial.
// It is above any degree that could be worked with.
const NotPolynomial = 1 << 20

// Degree bounds the expression's total degree in the varying names, while the others
// have their values in a scope. A polynomial here takes whole values at all
// integers, but its coefficients may be fractions, as those of i*(i+1)/2 are.
func (e *Expr) Degree(varying Names, s *Scope) int {
	if !e.Uses(varying) {
		return 0
	}
	of := func(arg int) int { return e.args[arg].Degree(varying, s) }
	switch e.op {
	case expr.Name:
		return 1
	case expr.Neg:
		return of(0)
	case expr.Add, expr.Sub:
		return max(of(0), of(1))
	case expr.Mul:
		return min(of(0)+of(1), NotPolynomial)
	case expr.Pow:
		if exponent, ok := e.args[1].fixedValue(varying, s); ok && exponent.Sign() >= 0 {
			// A base that fails must not be hidden by an exponent of 0.
			times := exponent.Max(Of(1)).Min(Of(NotPolynomial)).small
			return int(min(int64(of(0))*times, NotPolynomial))
		}
	case expr.Div:
		if degree := of(0); e.dividesExactly(varying, s, degree) {
			return degree
		}
	case expr.If:
		if e.args[0].Uses(varying) {
			break
		}
		if branch, ok := e.branch(s); ok {
			return of(branch)
		}
	}
	return NotPolynomial
}

// fixedValue evaluates an expression, unless it fails or mentions a varying name.
func (e *Expr) fixedValue(varying Names, s *Scope) (Int, bool) {
	if e.Uses(varying) {
		return Int{}, false
	}
	return e.try(s)
}

// dividesExactly proves that a quotient never rounds. Every value of a polynomial
// is a sum of whole multiples of its values where each name is from 0 to the degree,
// so a number that divides those divides them all.
func (e *Expr) dividesExactly(varying Names, s *Scope, degree int) bool {
	const mostSamples = 1 << 12
	numerator := e.args[0]
	divisor, ok := e.args[1].fixedValue(varying, s)
	if !ok || divisor.Sign() == 0 {
		return false
	}
	slots := (numerator.names & varying).slots()
	samples := 1
	for range slots {
		samples *= degree + 1
		if samples > mostSamples {
			return false
		}
	}
	at := *s
	for sample := range samples {
		for _, slot := range slots {
			at.Values[slot] = Of(int64(sample % (degree + 1)))
			sample /= degree + 1
		}
		value, ok := numerator.try(&at)
		if !ok || value.Over(divisor).Times(divisor).Compare(value) != 0 {
			return false
		}
	}
	return true
}

func (names Names) slots() []int {
	var slots []int
	for ; names != 0; names &= names - 1 {
		slots = append(slots, bits.TrailingZeros(uint(names)))
	}
	return slots
}

// IsSteady reports whether the expression plainly keeps its value when some names
// all grow by 1 together, as n-j does for n and j.
func (e *Expr) IsSteady(names Names) bool {
	gain, isKnown := e.drift(names)
	return isKnown && gain.Sign() == 0
}

// drift returns what the expression gains instead, where that is plainly a constant.
func (e *Expr) drift(names Names) (gain Int, isKnown bool) {
	if !e.Uses(names) {
		return Int{}, true
	}
	if e.op == expr.Name {
		return Of(1), true
	}
	var gains [3]Int
	for i, arg := range e.args {
		gains[i], isKnown = arg.drift(names)
		if !isKnown {
			return Int{}, false
		}
	}
	switch e.op {
	case expr.Neg:
		return gains[0].Neg(), true
	case expr.Add:
		return gains[0].Plus(gains[1]), true
	case expr.Sub:
		return gains[0].Minus(gains[1]), true
	case expr.Mul:
		for i, arg := range e.args {
			if factor, ok := arg.fixedValue(^Names(0), new(Scope)); ok {
				return factor.Times(gains[1-i]), true
			}
		}
	case expr.Min, expr.Max:
		return gains[0], gains[0].Compare(gains[1]) == 0
	case expr.Equal, expr.NotEqual, expr.Less, expr.LessEqual, expr.Greater, expr.GreaterEqual:
		return Int{}, gains[0].Compare(gains[1]) == 0
	case expr.If:
		return gains[1], gains[0].Sign() == 0 && gains[1].Compare(gains[2]) == 0
	}
	return Int{}, gains == [3]Int{}
}
