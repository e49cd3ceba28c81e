package nested

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
)

// polynomial is outward with each level kept as a polynomial in the state, so
// its work does not depend on how many states there are. prove says when that
// is valid.
type polynomial struct {
	job
	degrees degrees
	at      point
	level   int64
	// sums holds the level at hand. With one variable it has one entry. A planar
	// state has one for each previous value of the variable from 0, one more than
	// the degree needs, since the next level's degree is one higher.
	sums []*summer
}

// A summer holds its coefficients, and two forms of them in each cursor.
const polynomialCopies = 5

func startPolynomial(ctx context.Context, j job) (pass, error) {
	d, _ := j.findDegrees()
	if err := prove(ctx, j, d, false); err != nil {
		return nil, err
	}
	p := &polynomial{job: j, degrees: d, at: *innermost(j.n.high, j.x.low), level: j.n.high}
	err := p.tabulate(ctx, p.degrees.term, func(z *big.Int, _ int) error {
		term, err := j.term.Eval(p.at[:])
		j.reduce(term).Into(z)
		return err
	})
	return p, doubt(ctx, err)
}

func (p *polynomial) bytes() (total int64) {
	for _, s := range p.sums {
		total += polynomialCopies * s.low.p.bytes()
	}
	return total
}

func (p *polynomial) value(ctx context.Context, z *big.Int, n, _ int64, first expr.Interval) error {
	for outermost := p.n.high - n + 1; p.level > outermost; {
		if p.bytes() > p.memory {
			return tooBig{p.n.high - p.level + 1}
		}
		if err := p.ascend(ctx); err != nil {
			return doubt(ctx, err)
		}
	}
	return p.sums[0].over(ctx, z, first)
}

// ascend replaces the level at hand by the one around it.
func (p *polynomial) ascend(ctx context.Context) error {
	p.level--
	p.at[slotJ] = expr.Word(p.level)
	inside, degree := p.sums, len(p.sums)-1
	if !p.planar() {
		if done, err := p.ascendByShifts(ctx); done || err != nil {
			return err
		}
		degree = (len(inside[0].low.p.c) - 1) * p.degrees.bounds
	}
	return p.tabulate(ctx, degree, func(z *big.Int, state int) error {
		next, err := p.next.at(&p.at)
		if err != nil {
			return err
		}
		return inside[min(state, len(inside)-1)].over(ctx, z, next)
	})
}

// tabulate sets the level at hand from its values at the states 0..degree.
func (p *polynomial) tabulate(ctx context.Context, degree int, value func(z *big.Int, state int) error) error {
	rows := make([]newton, 1)
	if p.planar() {
		rows = make([]newton, degree+2)
	}
	for prev := range rows {
		rows[prev] = p.newNewton(degree + 1)
	}
	for state := range degree + 1 {
		for prev, row := range rows {
			p.at[slotPrev], p.at[slotI] = expr.Word(int64(prev)), expr.Word(int64(state-prev))
			p.at[p.variable] = expr.Word(int64(state))
			if err := value(&row.c[state], state); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	p.sums = make([]*summer, len(rows))
	for prev, row := range rows {
		if err := row.interpolate(ctx); err != nil {
			return err
		}
		p.sums[prev] = newSummer(row)
	}
	return nil
}

// ascendByShifts is the quick way up for bounds that are each a constant, or
// the state plus a small constant: the coefficients only need shifting.
func (p *polynomial) ascendByShifts(ctx context.Context) (done bool, err error) {
	if p.degrees.bounds > 1 {
		return false, nil
	}
	var at [2]expr.Interval
	for state := range at {
		p.at[p.variable] = expr.Word(int64(state))
		if at[state], err = p.next.at(&p.at); err != nil {
			return false, err
		}
	}
	inside := p.sums[0]
	upTo, ok, err := shifted(ctx, &inside.high, at[0].High.Add(one), at[1].High.Sub(at[0].High))
	if !ok || err != nil {
		return false, err
	}
	before, ok, err := shifted(ctx, &inside.low, at[0].Low, at[1].Low.Sub(at[0].Low))
	if !ok || err != nil {
		return false, err
	}
	upTo.c = append(upTo.c, make([]big.Int, max(0, len(before.c)-len(upTo.c)))...)
	for k := range before.c {
		upTo.sub(&upTo.c[k], &before.c[k])
	}
	p.sums[0] = newSummer(upTo)
	return true, ctx.Err()
}

// shifted returns a cursor's polynomial at offset + slope·t, if that is quick.
func shifted(ctx context.Context, c *cursor, offset, slope expr.Int) (newton, bool, error) {
	if slope.Sign() == 0 {
		value, err := c.at(ctx, offset)
		constant := newton{make([]big.Int, 1), c.p.mod}
		constant.c[0].Set(value)
		return constant, true, err
	}
	steps, near := within(offset, 2*len(c.p.c))
	if !near || slope != one {
		return newton{}, false, nil
	}
	moved := c.p.clone()
	return moved, true, moved.shift(ctx, steps)
}
