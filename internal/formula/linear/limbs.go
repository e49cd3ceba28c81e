package linear

import (
	"math/big"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/relation"
	"github.com/summa/summa/internal/vector"
)

// A limbState steps a recurrence on terms of any length.
type limbState struct {
	coefficients
	cpu vector.CPU
	// terms is a ring with a place for the next term, which goes at newest+1.
	terms  []decimal.Integer
	newest int
	cutter *cutter // made when it is first needed

	// Scratch space.
	sum                decimal.Combination
	one, factor, total decimal.Integer
	divider            vector.Divider
}

func newLimbState(r relation.Relation, cpu vector.CPU) limbState {
	l := limbState{coefficients: coefficientsOf(r, newCoefficient), cpu: cpu,
		terms: make([]decimal.Integer, r.Order()+1)}
	l.one.SetInt64(1)
	return l
}

// set takes the terms before the next.
func (l *limbState) set(terms []*big.Int) {
	for i, term := range terms {
		l.terms[i+1].SetBig(l.cpu, term)
	}
	l.newest = len(terms)
}

// longest returns the limbs of the longest term that is kept.
func (l *limbState) longest() (limbs int) {
	for i := range l.terms {
		if i != (l.newest+1)%len(l.terms) {
			limbs = max(limbs, len(l.terms[i].Magnitude.Limbs()))
		}
	}
	return limbs
}

// step makes the term at n. It reports false if the recurrence gives no integer there.
func (l *limbState) step(n int64) (term *decimal.Integer, ok bool) {
	next := (l.newest + 1) % len(l.terms)
	for i := range l.multiples {
		earlier := (next + len(l.terms) - l.multiples[i].back) % len(l.terms)
		l.sum.Add(l.cpu, &l.terms[earlier], l.factorAt(&l.multiples[i].coefficient, n))
	}
	if len(l.plus.exact) > 0 {
		l.sum.Add(l.cpu, l.factorAt(&l.plus, n), &l.one)
	}
	l.newest, term = next, &l.terms[next]
	if l.divisor.reaches(n) && l.divisor.at(n) == 1 {
		l.sum.Take(l.cpu, term)
		return term, true
	}
	l.sum.Take(l.cpu, &l.total)
	return term, l.divide(term, n)
}

func (l *limbState) factorAt(c *coefficient, n int64) *decimal.Integer {
	if c.reaches(n) {
		l.factor.SetInt64(c.at(n))
	} else {
		l.factor.SetBig(l.cpu, c.exact.At(n))
	}
	return &l.factor
}

// divide sets term to the total over the divisor at n, and reports whether that is an integer.
func (l *limbState) divide(term *decimal.Integer, n int64) (isExact bool) {
	var divisor big.Int
	if l.divisor.reaches(n) {
		divisor.SetInt64(l.divisor.at(n))
	} else {
		divisor.Set(l.divisor.exact.At(n))
	}
	isNegative := l.total.IsNegative != (divisor.Sign() < 0)
	divisor.Abs(&divisor)
	switch {
	case divisor.Sign() == 0:
		return false
	case divisor.IsUint64():
		isExact = l.divideByWord(&term.Magnitude, divisor.Uint64(), n)
	default:
		isExact = term.Magnitude.DivExactWide(&l.total.Magnitude, &divisor)
	}
	term.IsNegative = isNegative && !term.Magnitude.IsZero()
	return isExact
}

// leastCutLimbs is the length from which several divisions on vectors repay their set-up.
const leastCutLimbs = 128

// divideByWord sets quotient to the total's magnitude over the divisor at n, and reports
// whether that is an integer. It may overwrite the total.
func (l *limbState) divideByWord(quotient *decimal.Number, divisor uint64, n int64) (isExact bool) {
	total := &l.total.Magnitude
	if divisor <= vector.MaxVectorDivisor || l.cpu == vector.Portable || len(total.Limbs()) < leastCutLimbs {
		return quotient.DivExact(l.cpu, &l.divider, total, divisor)
	}
	if l.cutter == nil {
		l.cutter = newCutter(l.divisor.exact)
	}
	for i, piece := range l.cutter.cut(divisor, n) {
		if i > 0 {
			*total, *quotient = *quotient, *total
		}
		if !quotient.DivExact(l.cpu, &l.divider, total, piece) {
			return false
		}
	}
	return true
}
