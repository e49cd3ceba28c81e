package binomial

import (
	"math/big"
	"slices"
)

// A term is coefficient·x^degree times the transform of y at some rate.
type term struct {
	shape
	coefficient *big.Int
}

// An equation is a form with whole coefficients, in the transforms T = e^(rate·x)·y. Since
// e^(rate·x)·y' is T' - rate·T, the equation Q·y' = P·y needs only one T for each rate.
type equation struct {
	left  []term   // each times T'
	right []term   // each times T
	lead  *big.Int // Q(0), which is the multiple of y' on the left

	output  []term // each times T; their sum is the generating function times the divisor
	divisor *big.Int
}

func newEquation(f form) equation {
	p, q := f.growth.above, f.growth.below
	right := map[shape]*big.Rat{}
	for s, c := range q {
		right[s] = new(big.Rat).Mul(c, whole(s.rate))
	}
	for s, c := range p {
		if right[s] == nil {
			right[s] = new(big.Rat)
		}
		right[s].Add(right[s], c)
	}
	common := commonDenominator(q, right)
	divisor := commonDenominator(f.multiplier)
	return equation{
		left:    termsOf(q, common),
		right:   termsOf(right, common),
		lead:    new(big.Rat).Mul(q.atZero(), common).Num(),
		output:  termsOf(f.multiplier, divisor),
		divisor: divisor.Num(),
	}
}

func commonDenominator(sums ...map[shape]*big.Rat) *big.Rat {
	common := whole(1)
	for _, a := range sums {
		for _, c := range a {
			missing := new(big.Rat).Mul(c, common).Denom()
			common.Mul(common, new(big.Rat).SetInt(missing))
		}
	}
	return common
}

func termsOf(a map[shape]*big.Rat, scale *big.Rat) (terms []term) {
	for s, c := range a {
		if c.Sign() != 0 {
			terms = append(terms, term{s, new(big.Rat).Mul(c, scale).Num()})
		}
	}
	return terms
}

// ratesOf returns the rates of some terms, each once and without 0.
func ratesOf(lists ...[]term) (rates []int64) {
	for _, t := range slices.Concat(lists...) {
		if t.rate != 0 && !slices.Contains(rates, t.rate) {
			rates = append(rates, t.rate)
		}
	}
	return rates
}

func (e *equation) rates() []int64 { return ratesOf(e.left, e.right, e.output) }

// passes counts how often a step goes over a diagonal.
func (e *equation) passes() (count int) {
	for _, rate := range e.rates() {
		count++
		if rate < 0 { // The rows are then pushed with both signs.
			count++
		}
		if slices.ContainsFunc(e.left, func(t term) bool { return t.shape == shape{rate: rate} }) {
			count++
		}
	}
	return count
}
