package nested

import (
	"context"
	"math/big"
	"math/bits"
	"sort"

	"github.com/summa/summa/kernels/internal/column"
	"github.com/summa/summa/kernels/internal/expr"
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

// outermost encloses the first range of the n whose outermost sum is, in a
// pass that ends at the job's last n, at the given level.
func (j job) outermost(level int64) (expr.Interval, error) {
	n := j.n.high - level + 1
	if n < j.n.low {
		return nothing, nil
	}
	first, ok := j.first.enclose(&box{slotN: expr.Between(n, n), slotX: j.x.interval()})
	if !ok {
		return nothing, errWideIndex
	}
	return first, nil
}

// spans returns a span that holds the states of each level that a job lists.
// It fails, having allocated little, if arrays of that size cannot fit; the
// figure in that error is for an inward pass or for an outward one.
func (s *scanner) spans(ctx context.Context, j job, inward bool) ([]span, error) {
	var spans []span
	around := span{0, -1}
	for level := int64(1); level <= j.listed(j.n.high); level++ {
		first, err := j.outermost(level)
		if err != nil {
			return nil, err
		}
		inner, err := s.hull(ctx, level-1, around)
		if err != nil {
			return nil, err
		}
		states, err := toSpan(first.Join(inner.interval()))
		if err != nil {
			return nil, err
		}
		if states.size() >= maxCells || 8*(states.size()+around.size()) > j.memory {
			return nil, tooBig{j.reachWithin(spans, inward)}
		}
		spans, around = append(spans, states), states
	}
	return spans, nil
}

func (s *scanner) box(level int64, states span) *box {
	var in box
	for slot, value := range s.at {
		in[slot] = expr.Interval{Low: value, High: value}
	}
	in[slotJ], in[s.variable] = expr.Between(level, level), states.interval()
	return &in
}

// hull returns the least span that holds the level after some states. Most
// bounds are monotone, and then the two ends show it without a scan.
func (s *scanner) hull(ctx context.Context, level int64, states span) (span, error) {
	if states.size() > blockSize/8 {
		s.at[slotJ] = expr.Word(level)
		low, errLow := s.rangeAt(states.low)
		high, errHigh := s.rangeAt(states.high)
		ends := low.interval().Join(high.interval())
		if all, ok := s.next.enclose(s.box(level, states)); ok && errLow == nil && errHigh == nil && !ends.Empty() && ends.Holds(all) {
			return toSpan(ends)
		}
	}
	hull, _, err := s.survey(ctx, level, states, nil)
	return hull, err
}

// reachWithin returns an n whose arrays surely fit, given the spans of the
// first levels. A count is at most the product of the spans that it covers.
func (j job) reachWithin(spans []span, inward bool) int64 {
	levels := sort.Search(len(spans), func(last int) bool {
		countBits, before := 0, int64(0)
		for k := range last + 1 {
			size := spans[k].size()
			if !inward {
				size = spans[last-k].size()
			}
			countBits += bits.Len64(uint64(size))
			bytes := size * (8*int64(j.widthFor(countBits)) + 4)
			if !inward {
				bytes = size * 8 * int64(j.widthFor(countBits+32))
			}
			if bytes+before > j.memory {
				return true
			}
			before = bytes
		}
		return false
	})
	return int64(levels) + 1 - j.listed(1)
}
