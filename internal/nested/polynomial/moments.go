package polynomial

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/newton"
	"github.com/summa/summa/internal/nested/solve"
)

// moments goes inward. An inward pass would count the ways to reach each state of a level, but
// those counts are only ever used to total a polynomial of a known degree d over the level. So
// they can give way to signed weights on just the states 0, 1, ..., d, chosen to give every such
// polynomial the same total. One pass then serves every n, even where the bounds depend on j.
//
// The weights follow from the level's moments, which are its totals of C(state, k) for k = 0..d.
type moments struct {
	solve.Job
	degrees Degrees
	at      model.Point
	level   int64
	// weights is not read as a polynomial. It only borrows a polynomial's modular arithmetic.
	weights newton.Polynomial
}

func startMoments(ctx context.Context, job solve.Job) (solve.Pass, error) {
	d, _ := FindDegrees(job.Sum)
	return &moments{Job: job, degrees: d, at: model.Outside(job.N.High, job.X.Low)}, prove(ctx, job, d, true)
}

// Bytes allows for the next level's weights beside these.
func (p *moments) Bytes() int64 { return 2 * p.weights.Bytes() }

func (p *moments) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	for p.level < row.N {
		if p.Bytes() > p.Memory {
			return solve.TooBig{Reach: p.level}
		}
		p.Meter.AtLevel(p.level, p.N.High)
		if err := p.descend(ctx, row.First); err != nil {
			return solve.Doubt(ctx, err)
		}
	}
	z.SetInt64(0)
	at, product := model.Innermost(row.N, row.X), new(big.Int)
	for state := range p.weights.C {
		at[p.Variable] = expr.Word(int64(state))
		term, err := p.TermAt(at)
		if err != nil {
			return solve.Doubt(ctx, err)
		}
		z.Add(z, product.Mul(&p.weights.C[state], term.Big()))
	}
	return p.weights.Spend(ctx, len(p.weights.C))
}

// descend replaces the weights by those of the next level.
func (p *moments) descend(ctx context.Context, first expr.Interval) error {
	degree := max(p.degrees.At(p.N.High-p.level-1), int64(p.degrees.Term))
	next := newton.New(int(degree)+1, p.Mod, p.Meter)
	if p.level == 0 {
		if err := p.addMoments(ctx, next.C, big.NewInt(1), first); err != nil {
			return err
		}
	}
	p.at[model.SlotJ] = expr.Word(p.level)
	for state := range p.weights.C {
		p.Meter.WithinLevel(float64(state), float64(len(p.weights.C)))
		p.at[p.Variable] = expr.Word(int64(state))
		inner, err := p.Next.At(&p.at)
		if err != nil {
			return err
		}
		if err := p.addMoments(ctx, next.C, &p.weights.C[state], inner); err != nil {
			return err
		}
	}
	if err := p.toWeights(ctx, next); err != nil {
		return err
	}
	p.weights = next
	p.level++
	return nil
}

// addMoments adds a weighted range to some moments, of which number k is kept times (k+1)!.
//
// The sum of C(t,k) from low to high is C(high+1,k+1) - C(low,k+1). Times (k+1)!, each of those
// is a falling factorial, so nothing is divided here.
func (p *moments) addMoments(ctx context.Context, scaled []big.Int, weight *big.Int, r expr.Interval) error {
	if err := p.addFalling(ctx, scaled, weight, r.High.Add(model.One)); err != nil {
		return err
	}
	return p.addFalling(ctx, scaled, new(big.Int).Neg(weight), r.Low)
}

// addFalling adds weight·t·(t-1)···(t-k) to each totals[k].
func (p *moments) addFalling(ctx context.Context, totals []big.Int, weight *big.Int, t expr.Int) error {
	var falling, factor big.Int
	var bytes int64
	falling.Set(weight)
	for k := 0; k < len(totals) && falling.Sign() != 0; k++ {
		falling.Mul(&falling, t.Sub(expr.Word(int64(k))).Into(&factor))
		totals[k].Add(&totals[k], &falling)
		bytes += int64(falling.BitLen() / 8)
		if bytes > p.Memory {
			return solve.TooBig{Reach: p.level}
		}
		if err := p.Meter.Spend(ctx, 2*meter.Adding(falling.BitLen())); err != nil {
			return err
		}
	}
	return nil
}

// toWeights turns the scaled moments of a level into its weights.
func (p *moments) toWeights(ctx context.Context, level newton.Polynomial) error {
	factorial := big.NewInt(1)
	for k := range level.C {
		if err := p.Meter.Spend(ctx, meter.Multiplying(level.C[k].BitLen())); err != nil {
			return err
		}
		factorial.Mul(factorial, big.NewInt(int64(k+1)))
		level.Reduce(level.C[k].Quo(&level.C[k], factorial))
	}
	// A polynomial's total is its coefficients times the moments, and Interpolate makes those
	// coefficients from its values. So the weights of the values are the moments under the
	// transpose of Interpolate: the same subtractions, in reverse order and direction.
	for order := len(level.C) - 1; order >= 1; order-- {
		if err := level.Spend(ctx, len(level.C)-order); err != nil {
			return err
		}
		for k := order; k < len(level.C); k++ {
			level.Sub(&level.C[k-1], &level.C[k])
		}
	}
	return nil
}
