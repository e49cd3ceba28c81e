package polynomial

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/newton"
	"github.com/summa/summa/internal/nested/solve"
)

// outward keeps what the sums inside a level come to, as a polynomial in the variable. To go one
// level out, it evaluates the sum over the bounds at the states 0, 1, ..., degree, and
// interpolates. The sum need not reach those states: they only fix the polynomial.
//
// A planar state is the variable and its value one level out. A level is then a polynomial in
// both, which is kept as one polynomial in the variable for each earlier value 0, 1, 2, ....
// That is enough, because the level around it is evaluated only at those values.
type outward struct {
	solve.Job
	degrees Degrees
	at      model.Point
	level   int64
	// summers holds the level at hand. It has one entry unless the state is planar.
	summers []*newton.Summer
}

func startOutward(ctx context.Context, job solve.Job) (solve.Pass, error) {
	d, _ := FindDegrees(job.Sum)
	if err := prove(ctx, job, d, false); err != nil {
		return nil, err
	}
	p := &outward{Job: job, degrees: d, at: *model.Innermost(job.N.High, job.X.Low), level: job.N.High}
	err := p.tabulate(ctx, d.Term, func(z *big.Int, _ int) error {
		term, err := job.TermAt(&p.at)
		job.Reduce(term).Into(z)
		return err
	})
	return p, solve.Doubt(ctx, err)
}

func (p *outward) Bytes() (total int64) {
	for _, s := range p.summers {
		total += summerCopies * s.Low.Bytes()
	}
	return total
}

func (p *outward) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	outermost := p.N.High - row.N + 1
	for p.level > outermost {
		if p.Bytes() > p.Memory {
			return p.tooBig()
		}
		p.Meter.AtLevel(p.N.High-p.level, p.N.High)
		if err := p.ascend(ctx); err != nil {
			return solve.Doubt(ctx, err)
		}
		p.level--
	}
	return p.summers[0].Over(ctx, z, row.First)
}

func (p *outward) tooBig() error { return solve.TooBig{Reach: p.N.High - p.level + 1} }

// ascend replaces the level at hand by the one around it.
func (p *outward) ascend(ctx context.Context) error {
	p.at[model.SlotJ] = expr.Word(p.level - 1)
	inside := p.summers
	degree := len(inside) - 1
	if !isPlanar(p.Sum) {
		if done, err := p.ascendByShifts(ctx); done || err != nil {
			return err
		}
		degree = (len(inside[0].Low.C) - 1) * p.degrees.Bounds
	}
	return p.tabulate(ctx, degree, func(z *big.Int, state int) error {
		next, err := p.Next.At(&p.at)
		if err != nil {
			return err
		}
		// This level's variable is the earlier value of the level inside.
		return inside[min(state, len(inside)-1)].Over(ctx, z, next)
	})
}

// tabulate sets the level at hand from its values at the states from 0 to degree. It calls value
// with p.at set to each.
func (p *outward) tabulate(ctx context.Context, degree int, value func(z *big.Int, state int) error) error {
	polynomials := make([]newton.Polynomial, 1)
	if isPlanar(p.Sum) {
		// The level around this one has a degree that is higher by 1, and needs that many states.
		polynomials = make([]newton.Polynomial, degree+2)
	}
	bytes := int64(len(polynomials)) * int64(degree+1) * solve.BigOverhead
	if bytes > p.Memory {
		return p.tooBig()
	}
	for earlier := range polynomials {
		polynomials[earlier] = newton.New(degree+1, p.Mod, p.Meter)
	}
	for state := range degree + 1 {
		p.Meter.WithinLevel(float64(state), float64(degree+1))
		for earlier, polynomial := range polynomials {
			p.at[model.SlotPrev] = expr.Word(int64(earlier))
			p.at[model.SlotI] = expr.Word(int64(state - earlier)) // which holds where the variable is sum
			p.at[p.Variable] = expr.Word(int64(state))
			if err := value(&polynomial.C[state], state); err != nil {
				return err
			}
			if err := p.Meter.Spend(ctx, p.EvalWork); err != nil {
				return err
			}
			bytes += int64(polynomial.C[state].BitLen() / 8)
		}
		if bytes > p.Memory {
			return p.tooBig()
		}
	}
	p.summers = make([]*newton.Summer, len(polynomials))
	for earlier, polynomial := range polynomials {
		if err := polynomial.Interpolate(ctx); err != nil {
			return err
		}
		p.summers[earlier] = newton.NewSummer(polynomial)
	}
	return nil
}

// ascendByShifts is the quick way out for bounds that are each a constant, or the variable plus
// a small constant. The new level is then P(t+a) - P(t+b), and needs no interpolation.
func (p *outward) ascendByShifts(ctx context.Context) (done bool, err error) {
	if p.degrees.Bounds > 1 {
		return false, nil
	}
	var ranges [2]expr.Interval // at the states 0 and 1, which fix affine bounds
	for state := range ranges {
		p.at[p.Variable] = expr.Word(int64(state))
		if ranges[state], err = p.Next.At(&p.at); err != nil {
			return false, err
		}
	}
	inside := p.summers[0]
	upTo, ok, err := compose(ctx, &inside.High, ranges[0].High.Add(model.One), ranges[1].High.Sub(ranges[0].High))
	if !ok || err != nil {
		return false, err
	}
	before, ok, err := compose(ctx, &inside.Low, ranges[0].Low, ranges[1].Low.Sub(ranges[0].Low))
	if !ok || err != nil {
		return false, err
	}
	p.summers[0] = newton.NewSummer(upTo.Minus(before))
	return true, upTo.Spend(ctx, len(upTo.C))
}

// compose returns a cursor's polynomial at offset + slope·t, if that is quicker than interpolating.
func compose(ctx context.Context, c *newton.Cursor, offset, slope expr.Int) (newton.Polynomial, bool, error) {
	if slope.Sign() == 0 {
		value, err := c.At(ctx, offset)
		if err != nil {
			return newton.Polynomial{}, false, err
		}
		return c.Constant(value), true, nil
	}
	steps, isNear := newton.Within(offset, 2*len(c.C))
	if !isNear || slope != model.One {
		return newton.Polynomial{}, false, nil
	}
	moved := c.Clone()
	return moved, true, moved.Shift(ctx, steps)
}
