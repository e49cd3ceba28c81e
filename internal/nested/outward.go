package nested

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/expr"
)

// outward computes, from the innermost sum out, what everything inside a level
// comes to at each of its states. It keeps running totals of these, so a sum
// over any range is one subtraction. The outermost array then serves every x;
// and where n and j matter only as n-j, each array is the outermost of some n.
//
// Its arrays may hold states that the sum does not reach.
type outward struct {
	job
	scan  *scanner
	spans []span // of each level that is listed, from level 1 of the last n
	level int64  // whose totals are at hand; n+1 before the first
	// totals[k] is the sum over the level's first k states.
	totals, spare column.Column
	factor        expr.Int // a flat term, which the totals leave out
	gap           []uint64
}

func startOutward(ctx context.Context, j job) (pass, error) {
	p := &outward{job: j, scan: newScanner(j), level: j.n.high + 1, factor: one}
	p.totals.Mod, p.spare.Mod = j.mod, j.mod
	var err error
	if p.spans, err = p.scan.spans(ctx, j, false); err == nil && j.flatTerm() {
		p.factor, err = j.termAt(innermost(j.n.high, j.x.low))
		p.level--
	}
	return p, doubt(ctx, err)
}

func (p *outward) bytes() int64 { return p.totals.Bytes() + p.spare.Bytes() + 16*int64(cap(p.spans)) }

func (p *outward) value(ctx context.Context, z *big.Int, n, _ int64, first expr.Interval) error {
	for outermost := p.n.high - n + 1; p.level > outermost; {
		if err := p.ascend(ctx); err != nil {
			return doubt(ctx, err)
		}
	}
	if p.level > int64(len(p.spans)) {
		first.Len().Mul(p.factor).Into(z)
		return nil
	}
	within, err := toSpan(first)
	if err != nil {
		return err
	}
	column.ToBig(z, p.between(within.low, within.high))
	if p.factor != one {
		z.Mul(z, p.factor.Big())
	}
	return nil
}

// between returns the sum over some states of the level at hand.
func (p *outward) between(low, high int64) []uint64 {
	start := p.spans[p.level-1].low
	upTo := p.totals.Cell(high + 1 - start)
	if low == start {
		return upTo
	}
	p.totals.Sub(p.gap, upTo, p.totals.Cell(low-start))
	return p.gap
}

// ascend replaces the totals by those of the level around them.
func (p *outward) ascend(ctx context.Context) error {
	level, counting := p.level-1, p.level > int64(len(p.spans))
	states, totals := p.spans[level-1], &p.spare
	cellBits, err := p.cellBits(ctx, level)
	if err != nil {
		return err
	}
	width := max(p.totals.Width, p.widthFor(cellBits+bits.Len64(uint64(states.size()))))
	if 8*(int64(len(p.totals.Limbs))+states.size()*int64(width)) > p.memory {
		return tooBig{max(p.reachWithin(p.spans, false), 0)}
	}
	totals.Reset(states.size()+1, width)
	clear(totals.Cell(0))
	switch {
	case level == p.n.high:
		err = p.totalTerms(ctx, states)
	case counting:
		err = p.totalLengths(ctx, level, states)
	default:
		err = p.scan.ranges(ctx, level, states, nil, func(offset int64, lows, highs []int64) {
			before := totals.Cell(offset)
			for k, low := range lows {
				after := totals.Cell(offset + int64(k) + 1)
				if low <= highs[k] {
					totals.Add(after, before, p.between(low, highs[k]))
				} else {
					copy(after, before)
				}
				before = after
			}
		})
	}
	p.totals, p.spare, p.level, p.gap = p.spare, p.totals, level, column.Resize(p.gap, width)
	return err
}

// cellBits bounds the length of what one state of a level comes to.
func (p *outward) cellBits(ctx context.Context, level int64) (longest int, err error) {
	states := p.spans[level-1]
	switch {
	case p.mod != 0 || states.size() == 0:
	case level == p.n.high:
		err = p.scan.eachTerm(ctx, level, states, nil, func(_ int64, term expr.Int) { longest = max(longest, term.BitLen()) })
	case level == int64(len(p.spans)):
		longest = bits.Len64(2*expr.RunLimit + 1)
		if lengths, ok := p.length.Enclose(p.scan.box(level, states)[:]); ok {
			longest = min(longest, lengths.High.BitLen())
		}
	default:
		all := column.Column{Limbs: p.totals.Cell(p.spans[level].size()), Width: p.totals.Width}
		longest = all.BitLen()
	}
	return longest, err
}

func (p *outward) totalTerms(ctx context.Context, states span) error {
	totals, wide := &p.spare, make([]uint64, p.spare.Width)
	return p.scan.eachTerm(ctx, p.n.high, states, nil, func(k int64, term expr.Int) {
		cell := wide[:1]
		if word, ok := p.reduce(term).Int64(); ok {
			cell[0] = uint64(word)
		} else {
			cell = wide
			column.FromBig(cell, term.Big())
		}
		totals.Add(totals.Cell(k+1), totals.Cell(k), cell)
	})
}

func (p *outward) totalLengths(ctx context.Context, level int64, states span) error {
	totals := &p.spare
	return p.scan.ranges(ctx, level, states, nil, func(offset int64, lows, highs []int64) {
		for k, low := range lows {
			length := [1]uint64{uint64(span{low, highs[k]}.size())}
			if p.mod != 0 {
				length[0] %= p.mod
			}
			totals.Add(totals.Cell(offset+int64(k)+1), totals.Cell(offset+int64(k)), length[:])
		}
	})
}
