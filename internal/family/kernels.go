package family

import (
	"context"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/polynomial"
	"github.com/summa/summa/internal/family/power"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// This file fits the engines of the packages below to the kernel interface.

// A sequenceKernel appends count values of a family of one axis, from n on.
type sequenceKernel func(ctx context.Context, out *batch.Batch, n, count int64) error

func (k sequenceKernel) append(ctx context.Context, out *batch.Batch, run grid.Run) error {
	return k(ctx, out, run.Start[0], run.Count)
}

func newRecurrenceKernel(t *table) kernel { return t.family.recurrence.kernel(t) }

// A powerKernel appends one value x^n.
type powerKernel func(ctx context.Context, out *batch.Batch, n uint64, x int64) error

func (k powerKernel) append(ctx context.Context, out *batch.Batch, run grid.Run) error {
	p := run.Start
	for i := range run.Count {
		p[run.Axis] = run.Start[run.Axis] + i
		if err := k(ctx, out, uint64(p[0]), p[1]); err != nil {
			return err
		}
	}
	return nil
}

func newNaiveKernel(t *table) kernel {
	return powerKernel((&power.NestedSums{Mod: t.config.Mod}).Append)
}

func newStolidKernel(t *table) kernel {
	return powerKernel((&power.NestedSums{Mod: t.config.Mod, Stolid: true}).Append)
}

func newSimpleKernel(t *table) kernel { return powerKernel((&power.Adder{Config: t.config}).Append) }

func newDoublingKernel(t *table) kernel {
	return powerKernel((&power.Adder{Config: t.config, Doubling: true}).Append)
}

// A multiplyKernel raises a whole run at once if that is along x, and else each row alone.
type multiplyKernel struct {
	multiplier            power.Multiplier
	ascending, descending bool
}

func newMultiplyKernel(t *table) kernel {
	return &multiplyKernel{multiplier: power.Multiplier{Config: t.config}}
}

func (k *multiplyKernel) append(ctx context.Context, out *batch.Batch, run grid.Run) error {
	n, x := run.Start[0], run.Start[1]
	isAlongX := run.Axis == 1
	k.ascending = isAlongX && (x >= 0 || isOdd(n))
	k.descending = isAlongX && !k.ascending && x+run.Count <= 1
	if isAlongX {
		return k.multiplier.Append(ctx, out, uint64(n), x, int(run.Count))
	}
	for i := range run.Count {
		if err := k.multiplier.Append(ctx, out, uint64(n+i), x, 1); err != nil {
			return err
		}
	}
	return nil
}

func (k *multiplyKernel) order() (ascending, descending bool) { return k.ascending, k.descending }

// A walkerKernel serves the ratio scheme, and without ratios the direct scheme.
type walkerKernel struct {
	table  *table
	walker *recurrence.Walker
}

func newRatioKernel(t *table) kernel {
	return t.newWalkerKernel(recurrence.Sequence{Form: t.family.form, Ratio: t.family.ratio}, t.cellCount())
}

func newDirectKernel(t *table) kernel {
	return t.newWalkerKernel(recurrence.Sequence{Form: t.family.form}, fewestCells)
}

func (t *table) newWalkerKernel(sequence recurrence.Sequence, cells int) kernel {
	if t.config.Mod != 0 {
		return &walkerKernel{t, recurrence.NewResidueWalker(sequence, t.ring, cells)}
	}
	return &walkerKernel{t, recurrence.NewExactWalker(sequence, t.config.CPU, cells)}
}

func (k *walkerKernel) append(ctx context.Context, out *batch.Batch, run grid.Run) error {
	t := k.table
	first := t.hull.low[run.Axis]
	if t.grid.Ranges()[run.Axis].From.IsSet() {
		first = t.grid.First(run.Start)
	}
	return k.walker.Append(ctx, out, run, run.Start[run.Axis]-first)
}

func (k *walkerKernel) finish(out *batch.Batch) { k.walker.Finish(out) }

// A polynomialKernel steps along the table's polynomialAxis. If the runs are along
// another axis, each row is a polynomial of its own.
type polynomialKernel struct {
	table    *table
	moessner bool
	stepper  polynomial.Stepper

	// The stepper holds the polynomial whose rows end at this point.
	end    grid.Point
	hasEnd bool
}

func newDifferenceKernel(t *table) kernel { return t.newPolynomialKernel(false) }
func newMoessnerKernel(t *table) kernel   { return t.newPolynomialKernel(true) }

func (t *table) newPolynomialKernel(moessner bool) kernel {
	stepper := polynomial.Stepper{CPU: t.config.CPU, Mod: t.config.Mod}
	return &polynomialKernel{table: t, moessner: moessner, stepper: stepper}
}

func (k *polynomialKernel) append(ctx context.Context, out *batch.Batch, run grid.Run) error {
	axis := k.table.polynomialAxis
	if run.Axis == axis {
		return k.step(ctx, out, run, k.table.grid.Last(run.Start))
	}
	p := run.Start
	for i := range run.Count {
		p[run.Axis] = run.Start[run.Axis] + i
		if err := k.step(ctx, out, grid.Run{Start: p, Axis: axis, Count: 1}, p[axis]); err != nil {
			return err
		}
	}
	return nil
}

func (k *polynomialKernel) order() (ascending, descending bool) {
	if k.table.polynomialAxis != k.table.grid.Moving() {
		return false, false
	}
	return k.stepper.Order()
}

// step appends a run along a polynomial whose rows go on as far as last.
func (k *polynomialKernel) step(ctx context.Context, out *batch.Batch, run grid.Run, last int64) error {
	f, axis := k.table.family, run.Axis
	end := run.Start
	end[axis] = last
	if !k.hasEnd || k.end != end {
		k.end, k.hasEnd = end, true
		degree, _ := f.degree(end, axis)
		origin := end
		origin[axis] = max(0, f.Axes[axis].Min)
		k.stepper.Reset(polynomial.Function{
			Schedule: vector.Schedule{Degree: int(degree), Moessner: k.moessner},
			At:       k.sampleAt,
			Origin:   origin[axis],
			Natural:  slices.Min(origin[:]) >= 0,
		}, last)
	}
	rows := regionOfRun(run)
	return k.stepper.Append(ctx, out, run.Start[axis], run.Count, f.log10(&rows) < product.WordLog10)
}

// exactSampleDigits is the length up to which a sample is quicker whole than as a residue.
const exactSampleDigits = 300

// sampleAt is the At of the stepper's polynomial.
func (k *polynomialKernel) sampleAt(ctx context.Context, z *big.Int, x int64, modulus *big.Int) error {
	t, p := k.table, k.end
	p[t.polynomialAxis] = x
	if t.family.isMonomial {
		const quickerWhole = 256 // Below this exponent, setting up a modular power costs more.
		if p[0] < quickerWhole {
			modulus = nil
		}
		z.Exp(big.NewInt(x), big.NewInt(p[0]), modulus)
		return nil
	}
	f := t.family.form(p)
	if word, ok := f.Word(); ok {
		z.SetUint64(word)
		if f.Negative {
			z.Neg(z)
		}
		return nil
	}
	if t.config.Mod != 0 && f.Log10() > exactSampleDigits {
		var residue product.Residue
		if _, err := residue.Set(ctx, t.ring, &f, false); err != nil {
			return err
		}
		z.SetUint64(residue.Value())
		return nil
	}
	value, err := f.Exact(ctx)
	z.Set(value)
	return err
}
