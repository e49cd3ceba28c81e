package nested

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
)

// moments is inward for a sum whose levels are polynomials. All that will ever
// be summed over a level is a polynomial of a known degree d. So the level's
// counts, however many, can give way to signed weights on the states 0..d that
// give each such polynomial the same total. One pass then serves every n, even
// where the bounds depend on j.
type moments struct {
	job
	degrees degrees
	at      point
	level   int64
	weights newton // only its numbers and their arithmetic are used
}

func startMoments(ctx context.Context, j job) (pass, error) {
	d, _ := j.findDegrees()
	return &moments{job: j, degrees: d, at: outside(j.n.high, j.x.low)}, prove(ctx, j, d, true)
}

func (p *moments) bytes() int64 { return 2 * p.weights.bytes() }

func (p *moments) value(ctx context.Context, z *big.Int, n, x int64, first expr.Interval) error {
	for p.level < n {
		if p.bytes() > p.memory {
			return tooBig{p.level}
		}
		if err := p.descend(ctx, first); err != nil {
			return doubt(ctx, err)
		}
	}
	z.SetInt64(0)
	at, product := innermost(n, x), new(big.Int)
	for state := range p.weights.c {
		at[p.variable] = expr.Word(int64(state))
		term, err := p.term.Eval(at[:])
		if err != nil {
			return doubt(ctx, err)
		}
		z.Add(z, product.Mul(&p.weights.c[state], term.Big()))
	}
	return nil
}

// descend finds the next level's totals of C(state, k), and from them its
// weights. The sum of C(t,k) from low to high is C(high+1,k+1) - C(low,k+1).
func (p *moments) descend(ctx context.Context, first expr.Interval) error {
	degree := max(p.degrees.at(p.n.high-p.level-1), int64(p.degrees.term))
	next := p.newNewton(int(degree) + 1)
	if p.level == 0 {
		addFalling(next.c, big.NewInt(1), first)
	}
	p.at[slotJ] = expr.Word(p.level)
	for state := range p.weights.c {
		p.at[p.variable] = expr.Word(int64(state))
		inner, err := p.next.at(&p.at)
		if err != nil {
			return err
		}
		if addFalling(next.c, &p.weights.c[state], inner); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	factorial := big.NewInt(1)
	for k := range next.c {
		factorial.Mul(factorial, big.NewInt(int64(k+1)))
		next.reduce(next.c[k].Quo(&next.c[k], factorial))
	}
	// This is interpolate transposed.
	for order := len(next.c) - 1; order >= 1 && ctx.Err() == nil; order-- {
		for k := order; k < len(next.c); k++ {
			next.sub(&next.c[k-1], &next.c[k])
		}
	}
	p.level, p.weights = p.level+1, next
	return ctx.Err()
}

// addFalling adds weight·(k+1)!·(C(high+1,k+1) - C(low,k+1)) to each totals[k].
func addFalling(totals []big.Int, weight *big.Int, r expr.Interval) {
	var falling, factor big.Int
	for end, t := range [...]expr.Int{r.High.Add(one), r.Low} {
		if falling.Set(weight); end == 1 {
			falling.Neg(weight)
		}
		for k := 0; k < len(totals) && falling.Sign() != 0; k++ {
			falling.Mul(&falling, t.Sub(expr.Word(int64(k))).Into(&factor))
			totals[k].Add(&totals[k], &falling)
		}
	}
}
