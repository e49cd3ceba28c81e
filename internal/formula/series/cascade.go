package series

import (
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
)

// A cascade is a rational function, as a polynomial that is sent through stages and
// then divided by an integer. Each stage multiplies or divides by a polynomial, and
// remembers only as many terms as its degree. All the coefficients are integers.
type cascade struct {
	source  program.Polynomial
	stages  []stage
	divisor exact.Value
	terms   int64 // of all the stages
}

type stage struct {
	poly      program.Polynomial // with a constant term of 1, in a divisor
	isDivisor bool
}

// cascade returns a value with no pole as a cascade, or nil if a program would be quicker.
func (c *compiler) cascade(v value) *cascade {
	const mostStages, shortTerms = 256, 64
	if !v.isRational() || len(v.factors) > mostStages {
		return nil
	}
	result := &cascade{divisor: one}
	if v.isZero() {
		return result
	}
	scale, sourceStage := v.scale, -1
	for _, f := range c.merge(v.factors) {
		count, ok := f.power.Abs().Int64()
		if !ok || count > mostStages-int64(len(result.stages)) {
			return nil
		}
		s := stage{poly: f.base.Polynomial(), isDivisor: f.power.Sign() < 0}
		if !s.poly.IsWhole() {
			if s.isDivisor {
				return nil
			}
			common := c.commonDenominator(s.poly)
			s.poly = s.poly.Times(c.budget, common, 0)
			scale = c.budget.Div(scale, c.budget.Pow(common, f.power))
		}
		if !s.isDivisor && (sourceStage < 0 || len(s.poly) > len(result.stages[sourceStage].poly)) {
			sourceStage = len(result.stages)
		}
		result.stages = append(result.stages, slices.Repeat([]stage{s}, int(count))...)
	}
	result.source = program.Polynomial{{Coefficient: one}}
	if sourceStage >= 0 {
		result.source = result.stages[sourceStage].poly
		result.stages = slices.Delete(result.stages, sourceStage, sourceStage+1)
	}
	scale = c.budget.Reduce(scale)
	result.source = result.source.Times(c.budget, exact.FromBig(scale.Num()), v.shift)
	result.divisor = exact.FromBig(scale.Den())

	for _, s := range result.stages {
		result.terms += int64(len(s.poly))
		isWide := slices.ContainsFunc(s.poly, func(m program.Monomial) bool { return m.Coefficient.Bytes() > 0 })
		if isWide && len(s.poly) > shortTerms {
			return nil
		}
	}
	if v.known != allKnown && result.terms > c.precision/4+mostStages {
		return nil
	}
	return result
}

func (c *compiler) commonDenominator(p program.Polynomial) exact.Value {
	common := one
	for _, m := range p {
		rest := c.budget.Reduce(c.budget.Mul(common, m.Coefficient))
		common = c.budget.Mul(common, exact.FromBig(rest.Den()))
	}
	return common
}

// A tap is a term of a stage: it reads the window so many rows back.
type tap[T any] struct {
	delay       int64
	coefficient T
	unit        int // 1 or -1 if the coefficient is that, and otherwise 0
}

// A filter is a running stage. Its window holds its latest inputs, or in a divisor
// its latest outputs, so that either way the output is the input times the first
// coefficient plus the taps.
type filter[T any] struct {
	first     tap[T]
	taps      []tap[T]
	isDivisor bool
	window    []T // by row, modulo mask+1; it grows as the first rows come
	mask      int64
}

// newFilters readies the stages for the rows below count.
func newFilters[T any](stages []stage, count int64, convert func(exact.Value) T) []filter[T] {
	filters := make([]filter[T], len(stages))
	for i, s := range stages {
		f := &filters[i]
		f.isDivisor = s.isDivisor
		for _, m := range s.poly {
			if m.Exponent >= count {
				break
			}
			coefficient := m.Coefficient
			if s.isDivisor && m.Exponent > 0 {
				coefficient = coefficient.Neg()
			}
			t := tap[T]{delay: m.Exponent, coefficient: convert(coefficient)}
			if coefficient.Abs() == one {
				t.unit = coefficient.Sign()
			}
			if m.Exponent == 0 {
				f.first = t
			} else {
				f.taps = append(f.taps, t)
			}
			f.mask = 1<<bits.Len64(uint64(m.Exponent)) - 1
		}
	}
	return filters
}

// slot returns the place of row n in the window.
func (f *filter[T]) slot(n int64, budget *exact.Budget, slotBytes int64) *T {
	if n == int64(len(f.window)) && n <= f.mask {
		before := cap(f.window)
		f.window = append(f.window, *new(T))
		budget.Hold(int64(cap(f.window)-before) * slotBytes)
	}
	return &f.window[n&f.mask]
}
