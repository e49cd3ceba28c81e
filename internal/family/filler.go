package family

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/polynomial"
	"github.com/summa/summa/internal/family/power"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// A filler hands each run to the kernel of its scheme.
type filler struct {
	*table
	walker     *recurrence.Walker
	stepper    polynomial.Stepper
	multiplier power.Multiplier
	adder      power.Adder

	// The stepper holds the polynomial that ends at this point.
	line    grid.Point
	hasLine bool
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	defer f.walker.Finish(out)
	for run := range f.grid.Runs(first, count) {
		var err error
		switch scheme := f.schemeAt(run.Start); scheme {
		case ratio, direct, recurrent:
			err = f.walker.Fill(ctx, out, run)
		default:
			f.walker.Finish(out)
			// Every polynomial here ascends, and a power does along x.
			out.Ascending = out.Len() == 0 && run.Count == count && f.config.Mod == 0 && run.Axis == f.polynomialAxis()
			err = f.fillRun(ctx, out, scheme, run)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *filler) fillRun(ctx context.Context, out *batch.Batch, scheme string, run grid.Run) error {
	axis := run.Axis
	if f.config.Scheme != "auto" || f.family == Power {
		axis = f.polynomialAxis()
	}
	switch {
	case axis == run.Axis && scheme == multiply:
		return f.multiplier.Fill(ctx, out, uint64(run.Start[0]), uint64(run.Start[1]), int(run.Count))
	case axis == run.Axis && (scheme == moessner || scheme == difference):
		return f.step(ctx, out, scheme, run, f.grid.Last(run.Start))
	}
	for i := range run.Count {
		p := run.Start
		p[run.Axis] += i
		n, x := uint64(p[0]), uint64(p[1])
		var err error
		switch scheme {
		case naive, stolid:
			err = power.NestedSums(ctx, out, f.config.Mod, n, x, scheme == stolid)
		case simple, doubling:
			err = f.adder.Append(ctx, out, n, x)
		case multiply:
			err = f.multiplier.Fill(ctx, out, n, x, 1)
		default:
			err = f.step(ctx, out, scheme, grid.Run{Start: p, Axis: axis, Count: 1}, p[axis])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// step fills a run along a polynomial, which is wanted as far as last.
func (f *filler) step(ctx context.Context, out *batch.Batch, scheme string, run grid.Run, last int64) error {
	line, end := run.Start, run.Start
	line[run.Axis], end[run.Axis] = last, end[run.Axis]+(run.Count-1)
	if !f.hasLine || f.line != line {
		f.line, f.hasLine = line, true
		degree, _ := f.family.degree(pointOf(line), run.Axis)
		f.stepper.Start(polynomial.Polynomial{
			Schedule: vector.Schedule{Degree: int(degree), Moessner: scheme == moessner},
			Least:    uint64(f.family.Axes[run.Axis].Min),
			At:       f.along(pointOf(line), run.Axis),
		}, uint64(last))
	}
	return f.stepper.Fill(ctx, out, uint64(run.Start[run.Axis]), uint64(run.Count), f.log10(end) < 18.96)
}

// along returns the family as a function of one axis.
func (f *filler) along(p point, axis int) func(z *big.Int, x uint64, modulus *big.Int) {
	if f.family == Power {
		n, base := new(big.Int).SetUint64(p[0]), new(big.Int)
		return func(z *big.Int, x uint64, modulus *big.Int) {
			if base.SetUint64(x); p[0] < 256 {
				modulus = nil // small powers are quicker whole
			}
			z.Exp(base, n, modulus)
		}
	}
	return func(z *big.Int, x uint64, _ *big.Int) {
		p[axis] = x
		form := f.family.form(p)
		if value, ok := form.Word(); ok {
			z.SetUint64(value)
		} else {
			z.Set(form.Big())
		}
	}
}
