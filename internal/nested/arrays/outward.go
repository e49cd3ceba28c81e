package arrays

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// outward computes, from the innermost level out, what the sums inside each state come to. It
// keeps running totals of those, so the sum over a range is the difference of two cells.
//
// It must know each level's span before it starts, and a span may hold states that the sum does
// not reach. So any fault that it meets is in doubt.
type outward struct {
	solve.Job
	scanner *model.Scanner
	spans   []model.Span // of each listed level, from level 1 of the last n
	factor  expr.Int     // a flat term, which the totals leave out

	// Cell k of totals is the sum over the first k states of the level at hand. Before the
	// first level, level is one more than the deepest that is listed.
	level         int64
	totals, spare column.Column
	// isSigned is set once a term may be negative. The cells are then in two's complement.
	isSigned bool
	window   *window // takes the place of level 1, or is nil

	gap, extended []uint64 // scratch cells
}

func startOutward(ctx context.Context, job solve.Job) (solve.Pass, error) {
	p := &outward{
		Job:     job,
		scanner: model.NewScanner(job.Sum, job.N.High, job.X.Low, job.Meter),
		factor:  model.One,
		level:   job.Listed(job.N.High) + 1,
		totals:  column.Column{Mod: job.Mod},
		spare:   column.Column{Mod: job.Mod},
	}
	spans, fit, err := findSpans(ctx, job, p.scanner)
	if err != nil {
		return nil, solve.Doubt(ctx, err)
	}
	p.spans = spans
	if !fit {
		return nil, p.tooBig()
	}
	if len(spans) > 0 && spans[0].Size() > windowCells(job) {
		p.window = new(window)
	}
	if job.FlatTerm() {
		p.factor, err = job.TermAt(model.Innermost(job.N.High, job.X.Low))
	}
	return p, solve.Doubt(ctx, err)
}

func (p *outward) Bytes() int64 {
	return p.totals.Bytes() + p.spare.Bytes() + 2*wordBytes*int64(cap(p.spans))
}

func (p *outward) tooBig() error { return solve.TooBig{Reach: reachWithin(p.Job, p.spans, false)} }

func (p *outward) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	wanted := p.N.High - row.N + 1
	if p.window != nil {
		wanted++
	}
	for p.level > wanted {
		if err := p.ascend(ctx); err != nil {
			return solve.Doubt(ctx, err)
		}
	}
	if p.Listed(row.N) == 0 {
		row.First.Len().Mul(p.factor).Into(z)
		return nil
	}
	first, err := model.ToSpan(row.First)
	if err != nil {
		return err
	}

	var total []uint64
	if p.window == nil {
		total = p.between(first.Low, first.High)
	} else if total, err = p.throughWindow(ctx, first); err != nil {
		return solve.Doubt(ctx, err)
	}
	if p.isSigned {
		column.ToSignedBig(z, total)
	} else {
		column.ToBig(z, total)
	}
	if p.factor != model.One {
		z.Mul(z, p.factor.Big())
	}
	return nil
}

// between returns the sum over some states of the level at hand.
func (p *outward) between(low, high int64) []uint64 {
	start := p.spans[p.level-1].Low
	upTo := p.totals.Cell(high + 1 - start)
	if low == start {
		return upTo
	}
	p.totals.Sub(p.gap, upTo, p.totals.Cell(low-start))
	return p.gap
}

// ascend replaces the totals by those of the level around them.
func (p *outward) ascend(ctx context.Context) error {
	states := p.spans[p.level-2]
	p.Meter.AtLevel(int64(len(p.spans))+1-p.level, int64(len(p.spans)))
	width, err := p.nextWidth(ctx)
	if err != nil {
		return err
	}
	if err := p.allocate(states.Size(), width); err != nil {
		return err
	}
	clear(p.spare.Cell(0))
	if err := p.accumulate(ctx, states); err != nil {
		return err
	}
	p.totals, p.spare = p.spare, p.totals
	p.level--
	p.gap = column.Resize(p.gap, width)
	return nil
}

// allocate makes spare an array for so many states, if that fits beside the totals.
func (p *outward) allocate(states int64, width int) error {
	if wordBytes*(int64(len(p.totals.Words))+states*int64(width)) > p.Memory {
		return p.tooBig()
	}
	if int64(cap(p.spare.Words)) < (states+1)*int64(width) {
		p.spare.Words = nil // so that it can be collected before its successor is made
	}
	p.spare.Reset(states+1, width)
	p.scanner.CellWork = int64(width)
	return nil
}

// nextWidth returns a width that holds the sum over any states of the level around the one at hand.
func (p *outward) nextWidth(ctx context.Context) (int, error) {
	level := p.level - 1
	states := p.spans[level-1]
	var stateBits int // bounds what one state comes to
	var err error
	switch {
	case p.Mod != 0 || states.Size() == 0:
	case level == p.N.High:
		stateBits, err = p.measureTerms(ctx, states)
	case level == int64(len(p.spans)): // a state comes to the length of its range
		stateBits = bits.Len64(2*expr.RunLimit + 1)
		if lengths, ok := p.Length.Enclose(p.scanner.Box(level, states)[:]); ok {
			stateBits = min(stateBits, lengths.High.BitLen())
		}
	case p.isSigned: // a state comes to the difference of any two totals
		stateBits = p.totals.SignedBitLen() + 1
	default: // the totals never fall, so no range comes to more than the last
		last := column.Column{Words: p.totals.Cell(p.spans[level].Size()), Width: p.totals.Width}
		stateBits = last.BitLen()
	}
	totalBits := stateBits + bits.Len64(uint64(states.Size()))
	if p.isSigned {
		return max(p.totals.Width, column.SignedWidthFor(totalBits, p.Mod)), err
	}
	return max(p.totals.Width, column.WidthFor(totalBits, p.Mod)), err
}

// measureTerms bounds the length of the terms, and sets isSigned if one may be negative.
func (p *outward) measureTerms(ctx context.Context, states model.Span) (longest int, err error) {
	// A window keeps the first rows from waiting for the whole level, so a rough bound is better.
	if p.window != nil && p.N.High == 1 {
		if terms, ok := p.Term.Enclose(p.scanner.Box(1, states)[:]); ok {
			p.isSigned = terms.Low.Sign() < 0
			return max(terms.Low.BitLen(), terms.High.BitLen()), nil
		}
	}
	err = p.scanner.Terms(ctx, p.N.High, states, nil, func(_ int64, term expr.Int) {
		longest = max(longest, term.BitLen())
		p.isSigned = p.isSigned || term.Sign() < 0
	})
	return longest, err
}

// accumulate fills spare with running totals over some states of the level around the one at
// hand. They go on from what its cell 0 holds.
func (p *outward) accumulate(ctx context.Context, states model.Span) error {
	level := p.level - 1
	switch level {
	case p.N.High:
		return p.accumulateTerms(ctx, states)
	case int64(len(p.spans)):
		return p.accumulateLengths(ctx, level, states)
	}
	next := &p.spare
	mustExtend := p.isSigned && next.Width > p.totals.Width
	p.extended = column.Resize(p.extended, next.Width)
	return p.scanner.Ranges(ctx, level, states, nil, func(offset int64, lows, highs []int64) {
		before := next.Cell(offset)
		for k, low := range lows {
			after := next.Cell(offset + int64(k) + 1)
			switch {
			case low > highs[k]:
				copy(after, before)
			case mustExtend:
				column.Extend(p.extended, p.between(low, highs[k]))
				next.Add(after, before, p.extended)
			default:
				next.Add(after, before, p.between(low, highs[k]))
			}
			before = after
		}
	})
}

func (p *outward) accumulateTerms(ctx context.Context, states model.Span) error {
	next := &p.spare
	cell := make([]uint64, next.Width)
	return p.scanner.Terms(ctx, p.N.High, states, nil, func(k int64, term expr.Int) {
		if word, ok := p.Reduce(term).Int64(); ok {
			column.SetInt(cell, word)
		} else {
			column.FromSignedBig(cell, term.Big())
		}
		next.Add(next.Cell(k+1), next.Cell(k), cell)
	})
}

// accumulateLengths is for the level around a flat term, where each state only counts its terms.
func (p *outward) accumulateLengths(ctx context.Context, level int64, states model.Span) error {
	next := &p.spare
	return p.scanner.Ranges(ctx, level, states, nil, func(offset int64, lows, highs []int64) {
		for k, low := range lows {
			length := [1]uint64{uint64(model.Between(low, highs[k]).Size())}
			if p.Mod != 0 {
				length[0] %= p.Mod
			}
			next.Add(next.Cell(offset+int64(k)+1), next.Cell(offset+int64(k)), length[:])
		}
	})
}
