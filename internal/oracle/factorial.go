package oracle

import (
	"context"

	"github.com/summa/summa/internal/grid"
)

// A progression is the product 1·(k+1)·(2k+1)···, as far as it was last asked for.
type progression struct {
	m               *Modulus
	k               uint64
	coprime         bool
	count, product  uint64
	period          uint64 // the factors repeat after so many
	periodProduct   uint64
	isPeriodReached bool
}

func newProgression(m *Modulus, k uint64) progression {
	common := gcd(k, m.m)
	return progression{m: m, k: m.reduce(k), coprime: common == 1, product: 1, period: m.m / common}
}

// first returns the product of the first n factors.
func (g *progression) first(ctx context.Context, n uint64) (uint64, error) {
	switch {
	case g.coprime && g.m.dividesFactorial(n):
		return 0, nil
	case n < g.period:
		return g.advance(ctx, n)
	case !g.isPeriodReached:
		var err error
		if g.periodProduct, err = g.advance(ctx, g.period); err != nil {
			return 0, err
		}
		g.isPeriodReached = true
	}
	rest, err := g.advance(ctx, n%g.period)
	return g.m.Mul(rest, g.m.Pow(g.periodProduct, n/g.period)), err
}

func (g *progression) advance(ctx context.Context, n uint64) (uint64, error) {
	m := g.m
	if err := m.checkFactors(n); err != nil {
		return 0, err
	}
	if n < g.count {
		g.count, g.product = 0, 1
	}
	for factor := m.Add(m.Mul(g.k, g.count), 1); g.count < n; g.count++ {
		if interrupted(ctx, g.count) {
			return 0, ctx.Err()
		}
		g.product, factor = m.Mul(g.product, factor), m.Add(factor, g.k)
	}
	return g.product, nil
}

func multifactorial(m *Modulus) Cursor {
	k, g := int64(1), newProgression(m, 1)
	return stepper(func(ctx context.Context, p *grid.Point) (uint64, error) {
		if p[0] != k {
			k, g = p[0], newProgression(m, uint64(p[0]))
		}
		return g.first(ctx, uint64(p[1]))
	}).fill
}

func superfactorial(m *Modulus) Cursor {
	at, factorial, product := uint64(0), uint64(1), uint64(1)
	return stepper(func(ctx context.Context, p *grid.Point) (uint64, error) {
		n := uint64(p[0])
		if m.dividesFactorial(n) {
			return 0, nil
		}
		if err := m.checkFactors(n); err != nil {
			return 0, err
		}
		if n < at {
			at, factorial, product = 0, 1, 1
		}
		for ; at < n; at++ {
			if interrupted(ctx, at) {
				return 0, ctx.Err()
			}
			factorial = m.Mul(factorial, at+1)
			product = m.Mul(product, factorial)
		}
		return product, nil
	}).fill
}

// adjacentFactorials is n!(n+1)!.
func adjacentFactorials(m *Modulus) Cursor {
	g := newProgression(m, 1)
	return stepper(func(ctx context.Context, p *grid.Point) (uint64, error) {
		factorial, err := g.first(ctx, uint64(p[0]))
		return m.Mul(m.Mul(factorial, factorial), uint64(p[0])+1), err
	}).fill
}
