package recurrence

import (
	"context"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// residueCells only multiply, which is quicker, until a form or a ratio first divides.
// From then on their residues count the primes of the modulus.
type residueCells struct {
	sequence Sequence
	ring     *product.Ring
	dividing bool
	residues []product.Residue
	zero     []bool // The value itself is 0, and not just its residue.

	jumpSteps int64 // what the latest jump cost
	factors   int   // in the latest ratio
	steps     int64

	// Emitted values wait here, so that one inversion serves them all.
	overs, unders []uint64

	// Scratch space for a stride.
	multipliers, divisors    []progression
	leading, trailing, spare []uint64
}

func newResidueCells(sequence Sequence, ring *product.Ring, count int) *residueCells {
	return &residueCells{
		sequence: sequence, ring: ring,
		residues: make([]product.Residue, count), zero: make([]bool, count),
	}
}

func (c *residueCells) jump(ctx context.Context, cell int, p grid.Point) error {
	form := c.sequence.Form(p)
	c.dividing = c.dividing || form.Divides()
	c.zero[cell] = form.IsZero()
	steps, err := c.residues[cell].Set(ctx, c.ring, &form, c.dividing)
	c.jumpSteps = int64(min(steps, 1<<62))
	c.steps += 1 + c.jumpSteps
	return err
}

func (c *residueCells) scale(cell int, f *Fraction) bool {
	r := &c.residues[cell]
	if len(f.under) > 0 && !r.CanDivide() {
		c.dividing = true
		return false
	}
	for _, factor := range f.over {
		if factor.IsZero() {
			return false
		}
		r.Times(factor)
	}
	for _, factor := range f.under {
		r.Divide(factor)
	}
	if f.Negative {
		r.Negate()
	}
	c.factors = len(f.over)
	c.steps += int64(c.factors)
	return true
}

func (c *residueCells) isZero(cell int) bool { return c.zero[cell] }

func (c *residueCells) copy(to, from int) {
	c.residues[to] = c.residues[from]
	c.zero[to] = c.zero[from]
}

func (c *residueCells) reach(int) int64 {
	const termsPerFactor = 16 // A jump takes its terms in a far tighter loop.
	return c.jumpSteps / int64(termsPerFactor*max(1, c.factors))
}

func (c *residueCells) emit(out *batch.Batch, cell int) {
	over, under := c.residues[cell].Fraction()
	if under == 1 && len(c.overs) == 0 {
		out.AppendWord(over)
		return
	}
	c.overs = append(c.overs, over)
	c.unders = append(c.unders, under)
}

// finish divides by Montgomery's trick. It inverts the product of every denominator
// once, and then peels the denominators off from the last.
func (c *residueCells) finish(out *batch.Batch) {
	if len(c.overs) == 0 {
		return
	}
	mod := c.ring.Mod
	values := out.GrowWords(len(c.overs))
	before := uint64(1) // the product of the denominators before i
	for i, under := range c.unders {
		values[i] = mod.Mul(before, c.overs[i])
		before = mod.Mul(before, under)
	}
	inverse := mod.Inverse(before) // of the denominators up to i
	for i, under := range slices.Backward(c.unders) {
		values[i] = mod.Mul(inverse, values[i])
		inverse = mod.Mul(inverse, under)
	}
	c.overs, c.unders = c.overs[:0], c.unders[:0]
}

func (c *residueCells) work() int64 {
	const stepsPerMultiplication = 4
	steps := c.steps
	c.steps = 0
	return stepsPerMultiplication * min(steps, 1<<32)
}
