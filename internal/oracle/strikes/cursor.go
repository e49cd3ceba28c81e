package strikes

import (
	"context"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
)

// A cursor reaches any block, by polynomials where there are some and otherwise by
// striking those before it.
type cursor struct {
	*striker
	// Once they are sampled, these are polynomials in the number of the block. A table of
	// values needs only the first, and one of struck entries only the running sums.
	value       *newton.Polynomial
	runningSums []*newton.Polynomial
}

func (c *cursor) at(ctx context.Context, meter *effort.Meter, p *grid.Point) (uint64, error) {
	block := p[0]
	usesPolynomials := c.samples > 0 && block > c.samples
	if c.isStruck && block >= c.block && block-c.block <= c.samples {
		usesPolynomials = false // The block must be struck anyway, and is not far ahead.
	}
	if usesPolynomials && c.value == nil {
		if err := c.sample(ctx, meter); err != nil {
			return 0, err
		}
	}
	if usesPolynomials && !c.isStruck {
		return c.value.At(meter, exact.Of(block))
	}
	if block != c.block && block-1 != c.block {
		if err := c.approach(meter, block, usesPolynomials); err != nil {
			return 0, err
		}
	}
	for c.block < block {
		if err := c.strike(ctx, meter); err != nil {
			return 0, err
		}
	}
	// A block's value is its last struck entry, which is k = 1.
	return c.struck[max(p[1], 1)-1], nil
}

// approach moves the striker as near as it can to just before a block.
func (c *cursor) approach(meter *effort.Meter, block int64, usesPolynomials bool) error {
	switch {
	case c.fixedLength == 1 && c.stream == nil:
		c.skipTo(block - 1) // There are no running sums, so any stream will do.
		return nil
	case usesPolynomials:
		c.skipTo(block - 1)
		c.sums = make([]uint64, len(c.runningSums))
		for pass, sum := range c.runningSums {
			var err error
			if c.sums[pass], err = sum.At(meter, exact.Of(block-1)); err != nil {
				return err
			}
		}
		return nil
	case block < c.block:
		c.rewind()
	}
	_, err := c.survey(meter, c.block, block)
	return err
}

// sample strikes the first blocks, and finds the polynomials that they fix.
func (c *cursor) sample(ctx context.Context, meter *effort.Meter) error {
	if _, err := c.survey(meter, 0, c.samples); err != nil {
		return err
	}
	c.rewind()
	// The first series is of the values, and the others of the running sums.
	series := make([][]uint64, 1)
	if c.isStruck {
		series = make([][]uint64, 1+c.fixedLength)
	}
	for range c.samples {
		if err := c.strike(ctx, meter); err != nil {
			return err
		}
		series[0] = append(series[0], c.struck[0])
		for pass := range series[1:] {
			series[1+pass] = append(series[1+pass], c.sums[pass])
		}
	}
	basis := newton.NewBasis(c.m)
	polynomials := make([]*newton.Polynomial, len(series))
	for i, values := range series {
		var err error
		if polynomials[i], err = basis.Interpolate(meter, exact.Of(1), values); err != nil {
			return err
		}
	}
	c.value = polynomials[0]
	c.runningSums = polynomials[1:]
	return nil
}
