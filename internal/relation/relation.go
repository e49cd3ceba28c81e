// Package relation holds linear recurrences with polynomial coefficients, and finds
// one that fits some terms.
//
// Most sequences that have a formula obey such a recurrence, and it is the cheap
// way to their terms: each is a few small multiples of those before it. A relation
// that Find returns is only a guess, since finitely many terms prove nothing.
package relation

import (
	"fmt"
	"math/big"
	"slices"
)

// A Relation says that, for every n from From on,
//
//	Times[0](n)·a(n) = Times[1](n)·a(n-1) + ... + Times[r](n)·a(n-r) + Plus(n).
//
// Times[0] is not the zero polynomial. Where its value is 0, a(n) is not fixed.
type Relation struct {
	Times []Polynomial
	Plus  Polynomial
	From  int64
}

// Order returns r, which is how many earlier terms the relation reaches back.
func (r Relation) Order() int { return len(r.Times) - 1 }

// HasConstantCoefficients reports whether none of Times depends on n.
func (r Relation) HasConstantCoefficients() bool {
	return !slices.ContainsFunc(r.Times, func(p Polynomial) bool { return len(p) > 1 })
}

// Normalised divides out the factor that all coefficients share, and makes the leading
// one of Times[0] positive.
func (r Relation) Normalised() Relation {
	common := new(big.Int)
	for _, coefficient := range slices.Concat(append(slices.Clip(r.Times), r.Plus)...) {
		common.GCD(nil, nil, common, coefficient)
	}
	if lead := r.Times[0]; lead[len(lead)-1].Sign() < 0 {
		common.Neg(common)
	}
	divided := func(p Polynomial) (quotient Polynomial) {
		for _, coefficient := range p {
			quotient = append(quotient, new(big.Int).Quo(coefficient, common))
		}
		return quotient
	}
	normal := Relation{Plus: divided(r.Plus), From: r.From}
	for _, p := range r.Times {
		normal.Times = append(normal.Times, divided(p))
	}
	return normal
}

// Characteristic returns Times[0]·x^r - Times[1]·x^(r-1) - ... - Times[r], for a relation
// with constant coefficients.
func (r Relation) Characteristic() Polynomial {
	characteristic := make(Polynomial, len(r.Times))
	for back, p := range r.Times {
		characteristic[r.Order()-back] = p.Negated().At(0)
	}
	characteristic[r.Order()] = r.Times[0].At(0)
	return characteristic
}

// RightSide returns its value at n, given at least Order terms that end with a(n-1).
func (r Relation) RightSide(n int64, earlier []*big.Int) *big.Int {
	total := r.Plus.At(n)
	for back := 1; back < len(r.Times); back++ {
		factor := r.Times[back].At(n)
		total.Add(total, factor.Mul(factor, earlier[len(earlier)-back]))
	}
	return total
}

// Next returns a(n) from the terms before it. It reports false where the relation
// does not fix that term, or makes it a fraction.
func (r Relation) Next(n int64, earlier []*big.Int) (*big.Int, bool) {
	divisor := r.Times[0].At(n)
	if divisor.Sign() == 0 {
		return nil, false
	}
	term, rest := new(big.Int).QuoRem(r.RightSide(n, earlier), divisor, new(big.Int))
	return term, rest.Sign() == 0
}

// String writes the relation as a formula's rule, without its first values.
func (r Relation) String() string {
	var right []string
	for back := 1; back < len(r.Times); back++ {
		if len(r.Times[back]) > 0 {
			right = append(right, multipleOf(r.Times[back], fmt.Sprintf("a(n-%d)", back)))
		}
	}
	plus := r.Plus.terms("n")
	slices.Reverse(plus)
	return multipleOf(r.Times[0], "a(n)") + " = " + joinTerms(append(right, plus...))
}

// multipleOf writes a polynomial times a term, with any leading minus outside the brackets.
func multipleOf(p Polynomial, term string) string {
	if p[len(p)-1].Sign() < 0 {
		return "-" + multipleOf(p.Negated(), term)
	}
	return times(Bracketed(p.Descending("n")), term)
}
