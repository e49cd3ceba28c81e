package recurrence

import (
	"context"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

type exactCells struct {
	sequence      Sequence
	cpu           vector.CPU
	numbers       []decimal.Number
	spare, factor decimal.Number
	divider       vector.Divider
	factors       int // in the latest ratio
}

func newExactCells(sequence Sequence, cpu vector.CPU, count int) *exactCells {
	return &exactCells{sequence: sequence, cpu: cpu, numbers: make([]decimal.Number, count)}
}

func (c *exactCells) jump(_ context.Context, cell int, p grid.Point) error {
	if c.sequence.Big != nil {
		c.numbers[cell].SetBig(c.cpu, c.sequence.Big(p))
		return nil
	}
	form := c.sequence.Form(p)
	if word, ok := form.Word(); ok {
		c.numbers[cell].SetWord(word)
	} else {
		c.numbers[cell].SetBig(c.cpu, form.Big())
	}
	return nil
}

func (c *exactCells) scale(cell int, f *Fraction) bool {
	n := &c.numbers[cell]
	if c.factors = len(f.Over); len(f.Under) > 1 {
		if int64(len(f.Under)) > 4+stepsPerJump(len(n.Limbs())) {
			return false
		}
		if len(n.Limbs()) > 16*len(f.Under) {
			f.cancel()
		}
	}
	// Each pass costs the same for any factor that its routine takes, so pack them.
	packed := uint64(1)
	for _, factor := range f.Over {
		switch {
		case factor.High != 0 || factor.Low >= vector.Base:
			c.timesWide(n, factor)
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
	for under := f.Under; len(under) > 0; {
		packed, under = under[0], under[1:]
		for ; len(under) > 0; under = under[1:] {
			high, low := bits.Mul64(packed, under[0])
			if high != 0 || packed <= vector.MaxVectorDivisor && low > vector.MaxVectorDivisor && c.cpu != vector.Portable {
				break
			}
			packed = low
		}
		c.spare.Div(c.cpu, &c.divider, n, packed)
		*n, c.spare = c.spare, *n
	}
	return true
}

func (c *exactCells) timesWide(n *decimal.Number, factor product.Wide) {
	if c.factor.SetWord(factor.Low); factor.High != 0 {
		c.factor.SetBig(c.cpu, factor.Big())
	}
	c.spare.Mul(c.cpu, n, &c.factor)
	*n, c.spare = c.spare, *n
}

// cancel takes common factors out, since a division costs four multiplications.
func (f *Fraction) cancel() {
	for i := range f.Under {
		for j := range f.Over {
			if over := &f.Over[j]; over.High == 0 {
				common := modular.GCD(over.Low, f.Under[i])
				over.Low, f.Under[i] = over.Low/common, f.Under[i]/common
			}
		}
	}
}

func (c *exactCells) isZero(cell int) bool { return c.numbers[cell].IsZero() }
func (c *exactCells) copy(to, from int)    { c.numbers[to].Set(&c.numbers[from]) }

func (c *exactCells) reach(cell int) int64 {
	return stepsPerJump(len(c.numbers[cell].Limbs())) / int64(max(1, c.factors))
}

func (c *exactCells) emit(out *batch.Batch, cell int) { out.AppendNumber(&c.numbers[cell]) }
func (c *exactCells) finish(*batch.Batch)             {}
