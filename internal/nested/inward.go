package nested

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/expr"
)

// inward counts, in an array, the ways to reach each state of one level after
// another. Each state adds its count to a range of the next level: two changes
// to a table of differences, whatever the range's length. Every level is the
// innermost of some n, so one pass serves them all. It visits only states that
// the sum reaches, so a fault that it meets is real.
type inward struct {
	job
	scan        *scanner
	level       int64
	states      span
	ways, spare column.Column
	// cover counts the ranges that hold each state, since a residue of 0 does
	// not tell whether the state is reached.
	cover, spareCover []int32
	total             []uint64
}

func startInward(_ context.Context, j job) (pass, error) {
	return &inward{job: j, scan: newScanner(j), ways: column.Column{Mod: j.mod}, spare: column.Column{Mod: j.mod}}, nil
}

func (p *inward) bytes() int64 {
	return p.ways.Bytes() + p.spare.Bytes() + 4*int64(cap(p.cover)+cap(p.spareCover))
}

// listed returns the deepest level that the value at n needs in an array.
func (s *sum) listed(n int64) int64 {
	if s.flatTerm() {
		return n - 1
	}
	return n
}

func (p *inward) value(ctx context.Context, z *big.Int, n, x int64, first expr.Interval) error {
	deepest := p.listed(n)
	if deepest == 0 {
		term, err := p.termAt(innermost(n, x))
		first.Len().Mul(term).Into(z)
		return err
	}
	if p.level == 0 {
		if err := p.begin(first); err != nil {
			return err
		}
	}
	for p.level < deepest && p.states.size() > 0 {
		if err := p.descend(ctx); err != nil {
			return err
		}
	}
	// Two more limbs hold a word's factor and the number of states.
	p.total = column.Resize(p.total, p.ways.Width+2)
	clear(p.total)
	if p.flatTerm() {
		return p.countInnermost(ctx, z, n, x)
	}
	return p.addTerms(ctx, z, n)
}

// fits checks the memory for a new level, beside the present one.
func (p *inward) fits(next span, width int) error {
	if present := (8*int64(p.ways.Width) + 4) * p.states.size(); next.size() >= maxCells || present+(8*int64(width)+4)*next.size() > p.memory {
		return tooBig{p.level + 1 - p.listed(1)}
	}
	return nil
}

func (p *inward) begin(first expr.Interval) error {
	states, err := toSpan(first)
	if err == nil {
		err = p.fits(states, 1)
	}
	if err != nil {
		return err
	}
	p.level, p.states, p.cover = 1, states, make([]int32, states.size())
	p.ways.Reset(states.size(), 1)
	for k := range p.cover {
		p.cover[k], p.ways.Limbs[k] = 1, 1
	}
	return nil
}

func (p *inward) descend(ctx context.Context) error {
	// A state in a map costs about as much as this many cells of an array.
	const mapCost, smallArray = 32, 1 << 12
	next, length, err := p.scan.survey(ctx, p.level, p.states, p.cover)
	if err != nil {
		return err
	}
	if p.mayYield && float64(next.size()) > mapCost*length+smallArray {
		return unsuited("the states are far apart")
	}
	width := max(p.ways.Width, p.widthFor(p.ways.BitLen()+bits.Len64(uint64(p.states.size()))))
	if err := p.fits(next, width); err != nil {
		return err
	}
	ways, cover := &p.spare, column.Resize(p.spareCover, int(next.size())+1)
	ways.Reset(next.size()+1, width)
	clear(ways.Limbs)
	clear(cover)
	err = p.scan.ranges(ctx, p.level, p.states, p.cover, func(offset int64, lows, highs []int64) {
		for k, low := range lows {
			if from, past := low-next.low, highs[k]+1-next.low; from < past {
				count, start, end := p.ways.Cell(offset+int64(k)), ways.Cell(from), ways.Cell(past)
				ways.Add(start, start, count)
				ways.Sub(end, end, count)
				cover[from]++
				cover[past]--
			}
		}
	})
	for k := int64(1); k <= next.size() && err == nil; k++ {
		ways.Add(ways.Cell(k), ways.Cell(k), ways.Cell(k-1))
		if cover[k] += cover[k-1]; k%blockSize == 0 {
			err = ctx.Err()
		}
	}
	p.ways, p.spare, p.cover, p.spareCover = p.spare, p.ways, cover, p.cover
	p.level, p.states = p.level+1, next
	return err
}

// countInnermost multiplies a flat term by the number of times it is added.
func (p *inward) countInnermost(ctx context.Context, z *big.Int, n, x int64) error {
	reached := false
	err := p.scan.ranges(ctx, p.level, p.states, p.cover, func(offset int64, lows, highs []int64) {
		for k, low := range lows {
			if length := highs[k] - low + 1; length > 0 {
				column.AddProduct(p.total, p.ways.Cell(offset+int64(k)), uint64(length))
				reached = true
			}
		}
	})
	if column.ToBig(z, p.total); err != nil || !reached {
		return err
	}
	term, err := p.termAt(innermost(n, x))
	z.Mul(z, term.Big())
	return err
}

func (p *inward) addTerms(ctx context.Context, z *big.Int, n int64) error {
	var wide, scratch big.Int
	err := p.scan.eachTerm(ctx, n, p.states, p.cover, func(k int64, term expr.Int) {
		if word, ok := term.Int64(); ok {
			column.AddProduct(p.total, p.ways.Cell(k), uint64(word))
		} else {
			wide.Add(&wide, scratch.Mul(column.ToBig(z, p.ways.Cell(k)), term.Big()))
		}
	})
	z.Add(column.ToBig(z, p.total), &wide)
	return err
}
