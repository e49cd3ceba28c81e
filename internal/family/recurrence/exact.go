package recurrence

import (
	"context"
	"math"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

// passesPerJump is roughly how many passes over a number of these many limbs cost as much
// as making it anew. That grows like the length to the power 1.5, until transforms take over.
func passesPerJump(limbs int) int64 {
	const measuredFactor, mostPasses = 6, 600
	return int64(min(measuredFactor*math.Sqrt(float64(limbs)), mostPasses))
}

// exactCells hold each value as a sign and a magnitude in limbs.
type exactCells struct {
	sequence   Sequence
	cpu        vector.CPU
	magnitudes []decimal.Number
	negative   []bool
	factors    int // in the latest ratio
	steps      int64

	// Scratch space.
	spare, factor decimal.Number
	divider       vector.Divider
}

func newExactCells(sequence Sequence, cpu vector.CPU, count int) *exactCells {
	return &exactCells{
		sequence: sequence, cpu: cpu,
		magnitudes: make([]decimal.Number, count), negative: make([]bool, count),
	}
}

func (c *exactCells) jump(ctx context.Context, cell int, p grid.Point) error {
	magnitude := &c.magnitudes[cell]
	var err error
	if c.sequence.Exact != nil {
		err = c.jumpInBinary(ctx, cell, p)
	} else {
		form := c.sequence.Form(p)
		c.negative[cell] = form.Negative
		if word, ok := form.Word(); ok {
			magnitude.SetWord(word)
			c.steps++
			return nil
		}
		err = form.Magnitude(ctx, c.cpu, magnitude)
	}
	limbs := len(magnitude.Limbs())
	c.steps += int64(limbs) * passesPerJump(limbs)
	return err
}

func (c *exactCells) jumpInBinary(ctx context.Context, cell int, p grid.Point) error {
	value, err := c.sequence.Exact(ctx, p)
	if err != nil {
		return err
	}
	c.negative[cell] = value.Sign() < 0
	return c.magnitudes[cell].Convert(ctx, c.cpu, value)
}

// scale multiplies first and then divides, so that every division is exact.
func (c *exactCells) scale(cell int, f *Fraction) bool {
	const (
		// Even a short number affords this many divisions, since a jump allocates.
		freeDivisions = 4
		// A number needs this many limbs for each divisor before cancelling repays its gcds.
		limbsToCancel = 16
	)
	n := &c.magnitudes[cell]
	limbs := len(n.Limbs())
	c.factors = len(f.over)
	c.steps += int64(limbs * c.factors)
	c.negative[cell] = c.negative[cell] != f.Negative
	if scaleInWords(n, f) {
		return true
	}
	if divisors := len(f.under); divisors > 1 {
		if int64(divisors) > freeDivisions+passesPerJump(limbs) {
			return false
		}
		if limbs > limbsToCancel*divisors {
			f.cancel()
		}
	}
	c.multiply(n, f.over)
	c.divide(n, f.under)
	return true
}

// scaleInWords is the quick way for a short number and a fraction of one word over another.
func scaleInWords(n *decimal.Number, f *Fraction) bool {
	value, isShort := n.Word()
	if !isShort || len(f.over) != 1 || f.over[0].High != 0 {
		return false
	}
	divisor := uint64(1)
	if len(f.under) > 0 {
		divisor = f.under[0]
	}
	high, low := bits.Mul64(value, f.over[0].Low)
	if high >= divisor {
		return false
	}
	quotient, _ := bits.Div64(high, low, divisor)
	n.SetWord(quotient)
	return true
}

// multiply packs small factors together, since a pass costs the same for any below the base.
func (c *exactCells) multiply(n *decimal.Number, factors []product.DoubleWord) {
	packed := uint64(1)
	for _, factor := range factors {
		switch {
		case factor.High != 0 || factor.Low >= vector.Base:
			c.multiplyByLimbs(n, factor)
		case packed*factor.Low >= vector.Base:
			n.MulAdd(c.cpu, n, uint32(packed), nil)
			packed = factor.Low
		default:
			packed *= factor.Low
		}
	}
	if packed != 1 {
		n.MulAdd(c.cpu, n, uint32(packed), nil)
	}
}

func (c *exactCells) multiplyByLimbs(n *decimal.Number, factor product.DoubleWord) {
	if factor.High == 0 {
		c.factor.SetWord(factor.Low)
	} else {
		c.factor.SetBig(c.cpu, factor.Big())
	}
	c.spare.Mul(c.cpu, n, &c.factor)
	*n, c.spare = c.spare, *n
}

// divide packs divisors into words, but not past what the vector kernel takes.
func (c *exactCells) divide(n *decimal.Number, divisors []uint64) {
	for len(divisors) > 0 {
		packed := divisors[0]
		for divisors = divisors[1:]; len(divisors) > 0; divisors = divisors[1:] {
			high, low := bits.Mul64(packed, divisors[0])
			outgrowsVector := packed <= vector.MaxVectorDivisor && low > vector.MaxVectorDivisor
			if high != 0 || outgrowsVector && c.cpu != vector.Portable {
				break
			}
			packed = low
		}
		c.spare.Div(c.cpu, &c.divider, n, packed)
		*n, c.spare = c.spare, *n
	}
}

// cancel takes common factors out, since a division costs four multiplications.
func (f *Fraction) cancel() {
	for i := range f.under {
		for j := range f.over {
			if over := &f.over[j]; over.High == 0 {
				common := modular.GCD(over.Low, f.under[i])
				over.Low /= common
				f.under[i] /= common
			}
		}
	}
}

func (c *exactCells) isZero(cell int) bool { return c.magnitudes[cell].IsZero() }

func (c *exactCells) copy(to, from int) {
	c.magnitudes[to].Set(&c.magnitudes[from])
	c.negative[to] = c.negative[from]
}

func (c *exactCells) reach(cell int) int64 {
	return passesPerJump(len(c.magnitudes[cell].Limbs())) / int64(max(1, c.factors))
}

func (c *exactCells) emit(out *batch.Batch, cell int) {
	if c.negative[cell] {
		out.AppendNegated(&c.magnitudes[cell])
	} else {
		out.AppendNumber(&c.magnitudes[cell])
	}
}

func (c *exactCells) finish(*batch.Batch) {}

func (c *exactCells) work() int64 {
	steps := c.steps
	c.steps = 0
	return steps
}
