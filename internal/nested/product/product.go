// Package product serves a sum whose term, and whose ranges' lengths, do not depend on the
// indices. Every path of indices then meets the same lengths and the same term, so the value is
//
//	(length of the outermost range) · (length at level 1) ··· (length at level n-1) · term.
//
// A pass keeps the product of the inner lengths, and one more factor gives it for the next n.
package product

import (
	"context"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// Engines returns the engines that apply to a job.
func Engines(_ context.Context, job solve.Job) []solve.Engine {
	if !job.IsProduct() {
		return nil
	}
	inward := solve.Engine{
		Way:      "a product of lengths",
		AllN:     !job.Inner.Uses(model.SlotN),
		AllX:     !job.Inner.Uses(model.SlotX),
		Parallel: true,
		Start:    starter(false),
		Fits:     func(solve.Job) bool { return true },
	}
	if inward.AllN || !model.ByDepth(job.Inner.Low, job.Inner.High) {
		return []solve.Engine{inward}
	}
	outward := inward
	outward.AllN = true
	outward.Start = starter(true)
	return []solve.Engine{outward, inward}
}

func starter(outward bool) func(context.Context, solve.Job) (solve.Pass, error) {
	return func(_ context.Context, job solve.Job) (solve.Pass, error) {
		return &pass{Job: job, outward: outward, at: model.Outside(job.N.High, job.X.Low), binary: model.One}, nil
	}
}

type pass struct {
	solve.Job
	// outward is set where lengths are taken from the innermost sum out. That visits levels
	// that an empty range further out would hide.
	outward bool
	// at follows the least index of each range, so that a fault names a real point.
	at model.Point

	levels    int64 // how many inner lengths have been taken in
	leastBits int   // their product is at least 2^leastBits
	isEmpty   bool  // one of them is 0, which a residue would not show
	isTooLong bool  // their product passed the limit on digits, and was abandoned

	// The product is binary times the factors that wait, which are multiplied in on demand.
	binary  expr.Int
	waiting factorTree
	// inDecimal holds the same product, once Append has been asked for a wide value.
	inDecimal *decimalProduct
}

func (p *pass) Bytes() int64 {
	const bitsPerByte = 8
	if p.inDecimal != nil {
		return int64(p.leastBits) // some copies in each base
	}
	return int64(p.leastBits / bitsPerByte)
}

func (p *pass) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	factor, err := p.advance(ctx, row)
	if err != nil || factor.Sign() == 0 {
		z.SetUint64(0)
		return err
	}
	if len(p.waiting) > 0 {
		p.binary = p.binary.Mul(p.waiting.take())
	}
	p.binary.Mul(factor).Into(z)
	return nil
}

// advance takes in the inner lengths of a row, and returns what their product is to be multiplied by.
func (p *pass) advance(ctx context.Context, row solve.Row) (expr.Int, error) {
	if p.levels == 0 {
		p.at[model.SlotI] = row.First.Low
	}
	err := p.takeLengths(ctx, row.N-1)
	if p.outward {
		err = solve.Doubt(ctx, err)
	}
	if err != nil || p.isEmpty {
		return expr.Int{}, err
	}
	// The bounds of a pass that serves several rows mention neither axis, except as n-j,
	// so the point can be lent to the term.
	p.at[model.SlotN] = expr.Word(row.N)
	p.at[model.SlotX] = expr.Word(row.X)
	p.at[model.SlotJ] = expr.Word(row.N)
	term, err := p.TermAt(&p.at)
	if err != nil || term.Sign() == 0 {
		return expr.Int{}, err
	}
	if p.isTooLong {
		return expr.Int{}, solve.ErrTooLong
	}
	return p.Reduce(row.First.Len().Mul(term)), nil
}

// takeLengths takes in inner lengths until it has so many.
func (p *pass) takeLengths(ctx context.Context, levels int64) error {
	if p.levels == levels {
		return nil
	}
	p.at[model.SlotN] = expr.Word(p.N.High)
	allAlike := !p.Inner.Uses(model.SlotJ)
	for p.levels < levels && (!p.isEmpty || p.outward) {
		level := p.levels + 1
		if p.outward {
			level = p.N.High - level
		}
		p.at[model.SlotJ] = expr.Word(level)
		inner, err := p.Inner.At(&p.at)
		if err != nil {
			return err
		}
		p.at[model.SlotI] = inner.Low

		repeats := int64(1)
		if allAlike {
			repeats = levels - p.levels
		}
		p.Meter.AtLevel(p.levels, levels)
		if err := p.multiply(ctx, inner.Len(), repeats); err != nil {
			return err
		}
		p.levels += repeats
	}
	return nil
}

// multiply takes in a length, some number of times.
func (p *pass) multiply(ctx context.Context, length expr.Int, repeats int64) error {
	p.isEmpty = p.isEmpty || length.Sign() == 0
	if p.Mod != 0 {
		if repeats > 1 {
			length = expr.FromBig(new(big.Int).Exp(length.Big(), big.NewInt(repeats), new(big.Int).SetUint64(p.Mod)))
		}
		p.binary = p.Reduce(p.binary.Mul(p.Reduce(length)))
		return p.Meter.Spend(ctx, p.EvalWork)
	}

	bits := float64(max(0, length.BitLen()-1)) * float64(repeats)
	p.isTooLong = p.isTooLong || float64(p.leastBits)+bits > expr.MaxBits
	if p.isTooLong || p.isEmpty {
		return p.Meter.Spend(ctx, p.EvalWork)
	}
	if err := p.Meter.Spend(ctx, p.EvalWork+meter.Multiplying(int(bits))); err != nil {
		return err
	}
	if repeats > 1 {
		var err error
		if length, err = length.Pow(expr.Word(repeats)); err != nil {
			p.isTooLong = true
			return nil
		}
	}
	p.leastBits += length.BitLen() - 1
	p.waiting.push(length)
	if p.inDecimal != nil {
		p.inDecimal.waiting.push(length)
	}
	return nil
}

// A factorTree multiplies numbers of like size together, which makes a long product far
// quicker than taking its factors in turn. It holds partial products, longest first.
type factorTree []expr.Int

func (t *factorTree) push(factor expr.Int) {
	const wordBits = 62 // factors are joined while their product still fits a word
	for len(*t) > 0 {
		last := (*t)[len(*t)-1]
		if last.BitLen() > max(2*factor.BitLen(), wordBits-factor.BitLen()) {
			break
		}
		factor = factor.Mul(last)
		*t = (*t)[:len(*t)-1]
	}
	*t = append(*t, factor)
}

// take empties the tree, and returns the product of what it held.
func (t *factorTree) take() expr.Int {
	total := model.One
	for _, partial := range slices.Backward(*t) {
		total = total.Mul(partial)
	}
	*t = (*t)[:0]
	return total
}
