package product

import (
	"context"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/vector"
)

// A decimalProduct is the product of the lengths in decimal limbs. Going from one row to the
// next multiplies it by a short number, which is linear work. Converting each row from
// binary would be far more.
type decimalProduct struct {
	total   decimal.Number
	waiting factorTree // factors that total does not have yet

	factor, spare decimal.Number
}

// Below leastDecimalBits, converting a value costs no more than a call to the decimal kernels.
const leastDecimalBits = 256

// Append serves one wide row from the product in decimal.
func (p *pass) Append(ctx context.Context, out *batch.Batch, row solve.Row, _ int64) (int64, error) {
	if p.Mod != 0 || out.Kind != batch.Text || !p.N.Many() && !p.X.Many() {
		return 0, nil
	}
	// The first row of a pass is converted in any case, so it goes by Value.
	if p.leastBits < leastDecimalBits {
		return 0, nil
	}
	factor, err := p.advance(ctx, row)
	if err != nil || factor.Sign() == 0 {
		return 0, err
	}
	// leastBits counts at least half of each length's bits, so this keeps to values that are
	// surely within the limit. Value checks the others.
	if 2*p.leastBits+factor.BitLen() >= expr.MaxBits-1 {
		return 0, nil
	}

	d := p.inDecimal
	if d == nil {
		d = &decimalProduct{waiting: append(factorTree{p.binary}, p.waiting...)}
		d.total.SetWord(1)
		p.inDecimal = d
	}
	if len(d.waiting) > 0 {
		d.multiply(p.CPU, d.waiting.take())
		d.total, d.spare = d.spare, d.total
	}
	value := &d.total
	if magnitude := model.Abs(factor); magnitude != model.One {
		d.multiply(p.CPU, magnitude)
		value = &d.spare
	}
	if factor.Sign() < 0 {
		out.AppendNegated(value)
	} else {
		out.AppendNumber(value)
	}
	return 1, nil
}

// multiply sets spare to the total times a positive factor.
func (d *decimalProduct) multiply(cpu vector.CPU, factor expr.Int) {
	if word, ok := factor.Int64(); ok && word < vector.Base {
		d.spare.MulAdd(cpu, &d.total, uint32(word), nil)
		return
	}
	d.factor.SetBig(cpu, factor.Big())
	d.spare.Mul(cpu, &d.total, &d.factor)
}
