// Package newton is polynomials in the basis of binomial coefficients:
//
//	p(t) = c[0] + c[1]·C(t,1) + c[2]·C(t,2) + ...
//
// The coefficients are the forward differences of p at 0. The basis suits sums in three ways.
// A polynomial with whole values has whole coefficients. Summing a polynomial only moves its
// coefficients up by one place, since C(0,k) + ... + C(t-1,k) = C(t,k+1). And reducing the
// coefficients by any modulus, prime or not, keeps the residue of every value.
package newton

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/solve"
)

// A Polynomial is its coefficients. Copies of it share them.
type Polynomial struct {
	C []big.Int

	mod   *big.Int // nil for exact values
	meter *meter.Meter
}

// New returns a polynomial with some coefficients, all 0. A modulus of 0 means exact values.
func New(coefficients int, mod uint64, m *meter.Meter) Polynomial {
	p := Polynomial{C: make([]big.Int, coefficients), meter: m}
	if mod != 0 {
		p.mod = new(big.Int).SetUint64(mod)
	}
	return p
}

// Constant returns the polynomial v, under p's modulus.
func (p Polynomial) Constant(v *big.Int) Polynomial {
	p.C = make([]big.Int, 1)
	p.C[0].Set(v)
	return p
}

// Clone returns a copy with coefficients of its own.
func (p Polynomial) Clone() Polynomial {
	twin := p
	twin.C = make([]big.Int, len(p.C))
	for k := range p.C {
		twin.C[k].Set(&p.C[k])
	}
	return twin
}

// Bytes returns the memory of the coefficients.
func (p Polynomial) Bytes() (total int64) {
	for k := range p.C {
		total += solve.BigOverhead + int64(p.C[k].BitLen()/8)
	}
	return total
}

// Degree returns the place of the last coefficient that is not 0, or 0 if there is none.
func (p Polynomial) Degree() int {
	degree := len(p.C) - 1
	for degree > 0 && p.C[degree].Sign() == 0 {
		degree--
	}
	return degree
}

// Rises reports whether no coefficient is negative. Neither p nor any of its differences is
// then negative at any t ≥ 0.
func (p Polynomial) Rises() bool {
	for k := range p.C {
		if p.C[k].Sign() < 0 {
			return false
		}
	}
	return true
}

// Spend charges the meter for some additions of coefficients.
func (p Polynomial) Spend(ctx context.Context, additions int) error {
	bits := max(p.C[0].BitLen(), p.C[len(p.C)/2].BitLen(), p.C[len(p.C)-1].BitLen())
	return p.meter.Spend(ctx, int64(additions)*meter.Adding(bits))
}

// add adds b to z. Under a modulus, both must be reduced.
func (p Polynomial) add(z, b *big.Int) {
	z.Add(z, b)
	if p.mod != nil && z.Cmp(p.mod) >= 0 {
		z.Sub(z, p.mod)
	}
}

// Sub subtracts b from z. Under a modulus, both must be reduced.
func (p Polynomial) Sub(z, b *big.Int) {
	z.Sub(z, b)
	if p.mod != nil && z.Sign() < 0 {
		z.Add(z, p.mod)
	}
}

// Reduce takes z modulo the modulus, if there is one.
func (p Polynomial) Reduce(z *big.Int) {
	if p.mod != nil {
		z.Mod(z, p.mod)
	}
}

// Minus returns p-q, which takes over p's memory.
func (p Polynomial) Minus(q Polynomial) Polynomial {
	if missing := len(q.C) - len(p.C); missing > 0 {
		p.C = append(p.C, make([]big.Int, missing)...)
	}
	for k := range q.C {
		p.Sub(&p.C[k], &q.C[k])
	}
	return p
}

// Interpolate takes C to hold the values at 0, 1, 2, ..., and turns them into coefficients.
func (p Polynomial) Interpolate(ctx context.Context) error {
	for order := 1; order < len(p.C); order++ {
		if err := p.Spend(ctx, len(p.C)-order); err != nil {
			return err
		}
		for k := len(p.C) - 1; k >= order; k-- {
			p.Sub(&p.C[k], &p.C[k-1])
		}
	}
	return nil
}

// Shift turns p(t) into p(t+steps). Each step adds every difference to the one below it.
func (p Polynomial) Shift(ctx context.Context, steps int64) error {
	for ; steps > 0; steps-- {
		if err := p.Spend(ctx, len(p.C)); err != nil {
			return err
		}
		for k := range len(p.C) - 1 {
			p.add(&p.C[k], &p.C[k+1])
		}
	}
	for ; steps < 0; steps++ {
		if err := p.Spend(ctx, len(p.C)); err != nil {
			return err
		}
		for k := len(p.C) - 2; k >= 0; k-- {
			p.Sub(&p.C[k], &p.C[k+1])
		}
	}
	return nil
}

// A Summer sums a polynomial p over ranges. It holds P(t) = p(0) + ... + p(t-1), and the sum
// from low to high is P(high+1) - P(low). Each end has a cursor, since each tends to move slowly.
type Summer struct{ Low, High Cursor }

// NewSummer takes over p's memory.
func NewSummer(p Polynomial) *Summer {
	used := p.Degree() + 1
	if used == 1 && p.C[0].Sign() == 0 {
		used = 0
	}
	p.C = append(make([]big.Int, 1, used+1), p.C[:used]...)
	return &Summer{Cursor{Polynomial: p}, Cursor{Polynomial: p}}
}

// Over sets z to the sum over a range. If high < low-1, that is minus the sum over the gap
// between them, and not the 0 of an empty sum.
func (s *Summer) Over(ctx context.Context, z *big.Int, r expr.Interval) error {
	upTo, err := s.High.At(ctx, r.High.Add(expr.Word(1)))
	if err != nil {
		return err
	}
	before, err := s.Low.At(ctx, r.Low)
	if err != nil {
		return err
	}
	s.Low.Sub(z.Set(upTo), before)
	return nil
}
