package binomial

import (
	"math/big"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/vector"
)

// A machine solves an equation one row at a time. It fails as its Budget does.
type machine struct {
	*equation
	cpu        vector.CPU
	budget     *exact.Budget
	transforms map[int64]*transform // by rate
	next       int64                // the row of y that a step makes
	y, value   decimal.Integer      // the latest rows of y and of the generating function

	total        decimal.Combination
	part, factor decimal.Integer
	divider      vector.Divider
}

func newMachine(e *equation, cpu vector.CPU, budget *exact.Budget) *machine {
	m := &machine{equation: e, cpu: cpu, budget: budget, transforms: map[int64]*transform{}}
	for _, rate := range append(e.rates(), 0) {
		m.transforms[rate] = &transform{cpu: cpu, budget: budget, rate: rate}
	}
	return m
}

// step makes the next row of y, and reports false if that is a fraction.
func (m *machine) step() bool {
	if m.next == 0 {
		m.y.SetInt64(1)
	} else if !m.solve(m.next - 1) {
		return false
	}
	for _, t := range m.transforms {
		t.push(m.next, &m.y)
	}
	m.next++
	return true
}

// solve finds row n+1 of y from row n of the equation, where it stands times the lead.
func (m *machine) solve(n int64) bool {
	m.addTerms(m.right, n)
	for _, t := range m.left {
		opposite := term{t.shape, new(big.Int).Neg(t.coefficient)}
		if t.degree == 0 {
			m.transforms[t.rate].setAhead(&m.part, n+1)
			m.add(opposite, n, &m.part)
		} else if t.degree <= n {
			m.add(opposite, n, m.transforms[t.rate].row(n-t.degree+1))
		}
	}
	return m.takeOver(&m.y, m.lead.Int64())
}

// row returns the generating function's row for the last step, or nil if that is a fraction.
func (m *machine) row() *decimal.Integer {
	m.addTerms(m.output, m.next-1)
	if !m.takeOver(&m.value, m.divisor.Int64()) {
		return nil
	}
	return &m.value
}

// addTerms adds row n of some terms to the total.
func (m *machine) addTerms(terms []term, n int64) {
	for _, t := range terms {
		if t.degree <= n {
			m.add(t, n, m.transforms[t.rate].row(n-t.degree))
		}
	}
}

// add adds a number to the total, times a term's coefficient and the
// n·(n-1)···(n-degree+1) that x^degree brings to row n of an e.g.f.
func (m *machine) add(t term, n int64, number *decimal.Integer) {
	factor := new(big.Int).MulRange(n-t.degree+1, n)
	m.factor.SetBig(m.cpu, factor.Mul(factor, t.coefficient))
	m.total.Add(m.cpu, number, &m.factor)
}

// takeOver empties the total into z, over a divisor. It reports whether that was exact.
func (m *machine) takeOver(z *decimal.Integer, divisor int64) bool {
	if divisor == 1 {
		m.total.Take(m.cpu, z)
		return true
	}
	m.total.Take(m.cpu, &m.part)
	z.Magnitude.Div(m.cpu, &m.divider, &m.part.Magnitude, uint64(max(divisor, -divisor)))
	z.IsNegative = !z.Magnitude.IsZero() && m.part.IsNegative != (divisor < 0)

	// It was exact if z·divisor less the total is 0.
	m.factor.SetInt64(divisor)
	m.total.Add(m.cpu, z, &m.factor)
	m.factor.SetInt64(-1)
	m.total.Add(m.cpu, &m.part, &m.factor)
	m.total.Take(m.cpu, &m.part)
	return m.part.Magnitude.IsZero()
}
