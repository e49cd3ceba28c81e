package series

import (
	"math"
	"math/big"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/modular"
)

// A residueStream runs a cascade modulo M times its divisor. That tells whether a
// row is an integer, and if so its residue modulo M.
type residueStream struct {
	budget        *exact.Budget
	modulus       modular.Modulus
	divisor       uint64
	terms         int64
	filters       []filter[uint64]
	isExponential bool
	next          int64
	unread        program.Polynomial

	value, factorial uint64
}

// residueStream returns nil if M times the divisor does not fit a word.
func (c *cascade) residueStream(budget *exact.Budget, count int64, isExponential bool, m uint64) *residueStream {
	divisor, ok := c.divisor.Int64()
	if !ok || uint64(divisor) > math.MaxInt64/m {
		return nil
	}
	s := &residueStream{
		budget:        budget,
		modulus:       modular.Modulus(m * uint64(divisor)),
		divisor:       uint64(divisor),
		terms:         c.terms,
		isExponential: isExponential,
		unread:        c.source,
		factorial:     1,
	}
	s.filters = newFilters(c.stages, count, s.reduce)
	return s
}

func (s *residueStream) reduce(v exact.Value) uint64 {
	return new(big.Int).Mod(v.Num(), new(big.Int).SetUint64(uint64(s.modulus))).Uint64()
}

func (s *residueStream) holds(n int64) bool { return n >= s.next-1 }

// row returns a number that differs from row n by a multiple of M.
func (s *residueStream) row(n int64) exact.Value {
	// termSteps is about the time that a term takes here, in steps of a Budget.
	const termSteps = 4
	s.budget.Foresee(float64(n-s.next) * float64(1+s.terms) * termSteps)
	for start := s.next; s.next <= n; s.next++ {
		if (s.next-start)%seekRows == seekRows-1 {
			s.budget.Doing("seeking the first row", float64(s.next), float64(n))
		}
		s.budget.Spend(1 + s.terms)
		s.step()
	}
	row := s.value
	if s.isExponential {
		row = s.modulus.Mul(row, s.factorial)
	}
	return s.budget.Div(exact.Int(int64(row)), exact.Int(int64(s.divisor)))
}

func (s *residueStream) step() {
	m := s.modulus
	value := uint64(0)
	if len(s.unread) > 0 && s.unread[0].Exponent == s.next {
		value = s.reduce(s.unread[0].Coefficient)
		s.unread = s.unread[1:]
	}
	for i := range s.filters {
		const wordBytes = 8
		f := &s.filters[i]
		slot := f.slot(s.next, s.budget, wordBytes)
		*slot = value
		if f.first.unit != 1 {
			value = m.Mul(value, f.first.coefficient)
		}
		for _, t := range f.taps {
			if t.delay > s.next {
				break
			}
			term := f.window[(s.next-t.delay)&f.mask]
			if t.unit < 0 {
				term = uint64(m) - term
			} else if t.unit == 0 {
				term = m.Mul(term, t.coefficient)
			}
			value = m.Add(value, term)
		}
		if f.isDivisor {
			*slot = value
		}
	}
	s.value = value
	if s.isExponential && s.next > 0 {
		s.factorial = m.Mul(s.factorial, uint64(s.next))
	}
}
