package nested

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
)

// product serves a sum whose term, and whose ranges' lengths, do not depend on
// the indices. Its value is the term times the product of the lengths.
type product struct {
	job
	outward  bool  // lengths are taken from the innermost sum out, by n-j
	at       point // follows the least indices, so a fault names a real point
	levels   int64 // inner sums whose lengths are in total
	total    expr.Int
	empty    bool // some length is 0, which a residue would not show
	overlong bool // total passed the limit on digits, and was abandoned
}

// isProduct reports whether the product evaluator applies.
func (s *sum) isProduct() bool {
	if !s.flatTerm() || len(s.state) == 0 {
		return s.flatTerm()
	}
	drift, ok := s.length.Drift(slotI)
	return len(s.state) == 1 && s.carries(slotI) && ok && drift.Sign() == 0
}

func startProduct(outward bool) func(context.Context, job) (pass, error) {
	return func(_ context.Context, j job) (pass, error) {
		return &product{job: j, outward: outward, at: outside(j.n.high, j.x.low), total: one}, nil
	}
}

func (p *product) bytes() int64 { return int64(p.total.BitLen() / 8) }

func (p *product) value(ctx context.Context, z *big.Int, n, x int64, first expr.Interval) error {
	if p.levels == 0 {
		p.at[slotI] = first.Low
	}
	if err := p.extend(ctx, n-1); err != nil {
		if p.outward {
			return doubt(ctx, err)
		}
		return err
	}
	if z.SetUint64(0); p.empty {
		return nil
	}
	// The bounds of a pass that serves several rows mention neither axis, except
	// as n-j, so the point can be lent to the term.
	p.at[slotN], p.at[slotX], p.at[slotJ] = expr.Word(n), expr.Word(x), expr.Word(n)
	term, err := p.termAt(&p.at)
	switch {
	case err != nil || term.Sign() == 0:
		return err
	case p.overlong:
		return errTooLong
	}
	p.total.Mul(p.reduce(first.Len().Mul(term))).Into(z)
	return nil
}

// extend takes in lengths until it has those of so many inner sums.
func (p *product) extend(ctx context.Context, levels int64) error {
	if p.levels == levels {
		return nil
	}
	p.at[slotN] = expr.Word(p.n.high)
	var factors productTree
	bits := p.total.BitLen()
	for constant := !p.inner.uses(slotJ); p.levels < levels && (!p.empty || p.outward); {
		if p.levels%256 == 255 && ctx.Err() != nil {
			return ctx.Err()
		}
		if p.at[slotJ] = expr.Word(p.levels + 1); p.outward {
			p.at[slotJ] = expr.Word(p.n.high - p.levels - 1)
		}
		inner, err := p.inner.at(&p.at)
		if err != nil {
			return err
		}
		length := inner.Len()
		p.at[slotI], p.empty = inner.Low, p.empty || length.Sign() == 0
		if p.levels++; constant {
			length, p.levels = p.power(length, levels-p.levels+1), levels
		}
		switch bits += max(0, length.BitLen()-1); {
		case p.mod != 0:
			p.total = p.reduce(p.total.Mul(p.reduce(length)))
		case bits > expr.MaxBits:
			p.overlong = true
		case !p.overlong:
			factors.push(length)
		}
	}
	if p.mod == 0 && !p.overlong && !p.empty {
		p.total = p.total.Mul(factors.total())
	}
	return nil
}

func (p *product) power(length expr.Int, exponent int64) expr.Int {
	if p.mod != 0 {
		return expr.FromBig(new(big.Int).Exp(length.Big(), big.NewInt(exponent), new(big.Int).SetUint64(p.mod)))
	}
	result, err := length.Pow(expr.Word(exponent))
	p.overlong = p.overlong || err != nil
	return result
}

// A productTree multiplies numbers of like size together, which makes a long
// product far quicker than taking its factors in turn.
type productTree []expr.Int

func (t *productTree) push(factor expr.Int) {
	for len(*t) > 0 && (*t)[len(*t)-1].BitLen() <= max(2*factor.BitLen(), 62-factor.BitLen()) {
		factor, *t = factor.Mul((*t)[len(*t)-1]), (*t)[:len(*t)-1]
	}
	*t = append(*t, factor)
}

func (t productTree) total() expr.Int {
	total := one
	for k := len(t) - 1; k >= 0; k-- {
		total = total.Mul(t[k])
	}
	return total
}
