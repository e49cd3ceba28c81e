package series

import (
	"errors"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
)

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

	value, minus, product big.Int
	factorial             exact.Value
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
