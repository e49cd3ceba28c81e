package series

import (
	"math/big"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
)

// A source gives the rows of a plan. It fails as a Budget does.
type source interface {
	// holds reports whether the source can still give a row of its plan.
	holds(n int64) bool
	// row returns a row, which may be a fraction. Under a modulus, it may be off by a multiple of it.
	row(n int64) exact.Value
}

// plainRows is how many first rows are always computed over the rationals.
const plainRows = 16

// open chooses the quickest source that is sure to be right, for the rows from first on.
func (c *Cursor) open(p *plan, first int64) source {
	m := c.planner.config.Mod
	if p.cascade != nil {
		if m != 0 {
			if stream := p.cascade.residueStream(p.budget, p.count, c.isExponential, m); stream != nil {
				return stream
			}
		}
		return p.cascade.exactStream(p.budget, p.count, c.isExponential)
	}
	dense := p.program.DenseSteps()
	p.budget.Foresee(dense)
	if c.planner.isPlain || p.count <= plainRows {
		return newPlainSource(p, c.isExponential)
	}
	if m != 0 && p.isIntegral {
		if rows, ok := p.program.Residues(p.budget, m, c.isExponential); ok {
			return residueSource(rows)
		}
	}
	if dense == 0 && !c.isExponential && p.program.IsShort() {
		// A few linear passes over integers cost less than rebuilding them from residues.
		return newPlainSource(p, false)
	}
	p.budget.Foresee(dense * float64(c.primes))
	return &liftedSource{cursor: c, plan: p, first: first,
		lift: p.program.Lift(p.budget, int(first), c.isExponential, c.primes)}
}

type residueSource []uint64

func (residueSource) holds(int64) bool          { return true }
func (s residueSource) row(n int64) exact.Value { return exact.Int(int64(s[n])) }

// A plainSource has run a program over the rationals.
type plainSource struct {
	budget        *exact.Budget
	coefficients  []exact.Value
	isExponential bool
	factorial     exact.Value // of index
	index         int64
}

func newPlainSource(p *plan, isExponential bool) *plainSource {
	return &plainSource{
		budget:        p.budget,
		coefficients:  p.program.Exact(p.budget),
		isExponential: isExponential,
		factorial:     one,
	}
}

func (*plainSource) holds(int64) bool { return true }

func (s *plainSource) row(n int64) exact.Value {
	if !s.isExponential {
		return s.coefficients[n]
	}
	if n < s.index {
		s.factorial, s.index = one, 0
	}
	s.factorial = s.budget.Mul(s.factorial, exact.FromBig(new(big.Int).MulRange(s.index+1, n)))
	s.index = n
	return s.budget.Mul(s.coefficients[n], s.factorial)
}

// A liftedSource runs a program modulo many primes.
type liftedSource struct {
	cursor *Cursor
	plan   *plan
	first  int64
	lift   *program.Lift
	plain  *plainSource // takes over where the rows are too long for primes
}

func (s *liftedSource) holds(n int64) bool { return n >= s.first }

func (s *liftedSource) row(n int64) exact.Value {
	if s.plain == nil {
		// Rebuilding a row takes time in the square of its primes, so a few very long
		// rows are better multiplied out.
		const leastPrimes, primesPerRow = 256, 16
		p := s.plan
		p.budget.Doing("expanding the generating function", float64(n), float64(s.cursor.last))
		if row, ok := s.lift.Row(int(n), int(leastPrimes+primesPerRow*p.count)); ok {
			s.cursor.primes = s.lift.Primes()
			return row
		}
		s.plain = newPlainSource(p, s.cursor.isExponential)
	}
	return s.plain.row(n)
}
