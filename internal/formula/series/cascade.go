package series

import (
	"errors"
	"math/big"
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

// seekRows is how often a stream that is on its way to a far row reports, and looks ahead.
const seekRows = 1 << 12

// An exactStream runs a cascade on integers.
type exactStream struct {
	*cascade
	budget        *exact.Budget
	filters       []filter[big.Int]
	isExponential bool
	next          int64 // the row that the filters are at
	unread        program.Polynomial

	value, plus, minus, product big.Int
	factorial                   exact.Value
}

func (c *cascade) exactStream(budget *exact.Budget, count int64, isExponential bool) *exactStream {
	return &exactStream{
		cascade:       c,
		budget:        budget,
		filters:       newFilters(c.stages, count, func(v exact.Value) big.Int { return *v.Num() }),
		isExponential: isExponential,
		unread:        c.source,
		factorial:     one,
	}
}

func (s *exactStream) holds(n int64) bool { return n >= s.next-1 }

func (s *exactStream) row(n int64) exact.Value {
	s.budget.Foresee(float64(n-s.next) * float64(1+s.terms))
	for start := s.next; s.next <= n; s.next++ {
		if (s.next-start)%seekRows == seekRows-1 {
			s.budget.Doing("seeking the first row", float64(s.next), float64(n))
			// Past the source, the terms of a rational function do not get shorter.
			words := len(s.factorial.Num().Bits())
			if len(s.unread) == 0 && len(s.filters) > 0 && s.filters[len(s.filters)-1].isDivisor {
				words += len(s.value.Bits())
			}
			s.budget.Foresee(float64(n-s.next) * float64(words))
		}
		s.step()
	}
	row := s.budget.Mul(exact.FromBig(&s.value), s.factorial)
	return s.budget.Div(row, s.divisor)
}

var errTooLong = errors.New("this has more than 10 million digits, which is the limit; ask for a lower row")

// step computes the next coefficient, times the divisor.
func (s *exactStream) step() {
	s.budget.Spend(1)
	s.value.SetInt64(0)
	if len(s.unread) > 0 && s.unread[0].Exponent == s.next {
		s.value.Set(s.unread[0].Coefficient.Num())
		s.unread = s.unread[1:]
	}
	for i := range s.filters {
		s.pass(&s.filters[i])
	}
	if s.isExponential && s.next > 0 {
		s.factorial = s.budget.Mul(s.factorial, exact.Int(s.next))
	}
}

// pass sends the value through one filter.
func (s *exactStream) pass(f *filter[big.Int]) {
	const intBytes = 32
	slot := f.slot(s.next, s.budget, intBytes)
	before := cap(slot.Bits())
	if !f.isDivisor {
		slot.Set(&s.value)
	}
	if f.first.unit != 1 {
		s.value.Set(s.times(&s.value, &f.first.coefficient))
	}
	// Terms of either sign are summed apart, since adding is quicker than subtracting.
	s.minus.SetInt64(0)
	taps := 0
	for ; taps < len(f.taps) && f.taps[taps].delay <= s.next; taps++ {
		t := &f.taps[taps]
		earlier := &f.window[(s.next-t.delay)&f.mask]
		switch t.unit {
		case 1:
			s.value.Add(&s.value, earlier)
		case -1:
			s.minus.Add(&s.minus, earlier)
		default:
			s.value.Add(&s.value, s.times(earlier, &t.coefficient))
		}
	}
	s.value.Sub(&s.value, &s.minus)
	if s.value.BitLen() > exact.MaxBits {
		panic(&exact.Error{Cause: exact.TooLong, Err: errTooLong})
	}
	if f.isDivisor {
		slot.Set(&s.value)
	}
	s.budget.Spend(int64(1+taps) * int64(1+len(s.value.Bits())))
	s.budget.Hold(int64(cap(slot.Bits())-before) * bits.UintSize / 8)
}

// times returns a product that is valid until the next.
func (s *exactStream) times(a, coefficient *big.Int) *big.Int {
	if len(coefficient.Bits()) > 1 {
		return s.budget.Mul(exact.FromBig(a), exact.FromBig(coefficient)).Num()
	}
	return s.product.Mul(a, coefficient)
}
