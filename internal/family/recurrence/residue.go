package recurrence

import (
	"context"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/modular"
)

// residueCells only multiply until a form or a ratio first divides. From then
// on they count the primes of the modulus.
type residueCells struct {
	sequence Sequence
	mod      modular.Modulus
	primes   []uint64
	residues []product.Residue
	zero     []bool // the value itself is 0, so no ratio leads on from it

	// Emitted values wait here, so that one inversion serves them all.
	overs, unders []uint64
}

func newResidueCells(sequence Sequence, mod uint64, count int) *residueCells {
	return &residueCells{sequence: sequence, mod: modular.Modulus(mod), residues: make([]product.Residue, count), zero: make([]bool, count)}
}

func (c *residueCells) countPrimes() {
	if c.primes == nil {
		c.primes = c.mod.Primes()
	}
}

func (c *residueCells) jump(ctx context.Context, cell int, p grid.Point) error {
	form := c.sequence.Form(p)
	if form.Divides() {
		c.countPrimes()
	}
	primes := c.primes
	// Counting primes rules out the shortcuts of a long product that repeats.
	if !form.Divides() && float64(form.Terms[0].Count) > 1000*(form.Steps(c.mod)+1) {
		primes = nil
	}
	c.residues[cell], c.zero[cell] = product.Residue{Mod: c.mod, Primes: primes}, form.IsZero()
	return c.residues[cell].Set(ctx, &form)
}

func (c *residueCells) scale(cell int, f *Fraction) bool {
	r := &c.residues[cell]
	if len(f.Under) > 0 && r.Primes == nil {
		c.countPrimes()
		return false
	}
	for _, factor := range f.Over {
		if factor == (product.Wide{}) {
			return false
		}
		r.Times(factor)
	}
	for _, factor := range f.Under {
		r.Divide(factor)
	}
	return true
}

func (c *residueCells) isZero(cell int) bool { return c.zero[cell] }

func (c *residueCells) copy(to, from int) {
	c.residues[to], c.zero[to] = c.residues[from], c.zero[from]
}

// Tables whose jumps are slow are filled in order, so there are no gaps to cross.
func (c *residueCells) reach(int) int64 { return 1 }

func (c *residueCells) emit(out *batch.Batch, cell int) {
	r := &c.residues[cell]
	if c.primes == nil {
		out.AppendWord(r.Over)
		return
	}
	c.overs, c.unders = append(c.overs, r.Numerator()), append(c.unders, r.Under)
}

// finish divides by Montgomery's trick: it inverts the product of every
// denominator, and peels them off from the last.
func (c *residueCells) finish(out *batch.Batch) {
	if len(c.overs) == 0 {
		return
	}
	values, running := out.GrowWords(len(c.overs)), uint64(1)
	for i, under := range c.unders {
		values[i], running = c.mod.Mul(running, c.overs[i]), c.mod.Mul(running, under)
	}
	running = c.mod.Inverse(running)
	for i, under := range slices.Backward(c.unders) {
		values[i], running = c.mod.Mul(running, values[i]), c.mod.Mul(running, under)
	}
	c.overs, c.unders = c.overs[:0], c.unders[:0]
}
