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

// inward counts the ways to reach each state of one level after another. Each state adds its
// count to a range of the next level. That is two changes to an array of differences, whose
// running sums are then the next level's counts. Counts are natural numbers, whatever the sign of
// the term. The pass visits only states that the sum reaches, so a fault that it meets is real.
type inward struct {
	solve.Job
	scanner *model.Scanner

	level       int64
	states      model.Span
	ways, spare column.Column
	// reached counts the ranges that hold each state, since a residue of 0 ways does not tell
	// whether the state is reached.
	reached, spareReached []int32

	gains, losses []uint64 // the totals of a row's positive and negative terms
}

func newInward(job solve.Job) *inward {
	return &inward{
		Job:     job,
		scanner: model.NewScanner(job.Sum, job.N.High, job.X.Low, job.Meter),
		ways:    column.Column{Mod: job.Mod},
		spare:   column.Column{Mod: job.Mod},
	}
}

func (p *inward) Bytes() int64 {
	return p.ways.Bytes() + p.spare.Bytes() + reachedBytes*int64(cap(p.reached)+cap(p.spareReached))
}

func (p *inward) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	deepest := p.Listed(row.N)
	if deepest == 0 {
		term, err := p.TermAt(model.Innermost(row.N, row.X))
		row.First.Len().Mul(term).Into(z)
		return err
	}
	if p.level == 0 {
		if err := p.begin(row.First); err != nil {
			return err
		}
	}
	for p.level < deepest && p.states.Size() > 0 {
		p.Meter.AtLevel(p.level, p.N.High)
		if err := p.descend(ctx); err != nil {
			return err
		}
	}
	// A total is a count times a word, over all the states. Each of those two adds a word.
	p.gains = column.Resize(p.gains, p.ways.Width+2)
	clear(p.gains)
	if p.FlatTerm() {
		return p.countTerms(ctx, z, row)
	}
	return p.addTerms(ctx, z, row.N)
}

// checkRoom fails unless a new level fits in memory beside the one at hand.
func (p *inward) checkRoom(next model.Span, width int) error {
	bytes := func(states model.Span, width int) int64 {
		return (wordBytes*int64(width) + reachedBytes) * states.Size()
	}
	if next.Size() >= maxCells || bytes(p.states, p.ways.Width)+bytes(next, width) > p.Memory {
		return solve.TooBig{Reach: p.ServedBy(p.level)}
	}
	return nil
}

// begin makes level 1, where each state is reached in one way.
func (p *inward) begin(first expr.Interval) error {
	states, err := model.ToSpan(first)
	if err != nil {
		return err
	}
	if err := p.checkRoom(states, 1); err != nil {
		return err
	}
	p.level = 1
	p.states = states
	p.reached = make([]int32, states.Size())
	p.ways.Reset(states.Size(), 1)
	for k := range p.reached {
		p.reached[k] = 1
		p.ways.Words[k] = 1
	}
	return nil
}

// descend replaces the level at hand by the next.
func (p *inward) descend(ctx context.Context) error {
	// A state of the sparse engine costs about as much as sparseCost cells, and an array of
	// smallArray cells is never worth leaving.
	const sparseCost, smallArray = 32, 1 << 12
	next, length, err := survey(ctx, p.scanner, p.level, p.states, p.reached)
	if err != nil {
		return err
	}
	if p.MayYield && float64(next.Size()) > sparseCost*length+smallArray {
		return solve.Unsuited("the states are far apart")
	}
	// No state of the next level has more ways than all the states of this one together.
	width := max(p.ways.Width, column.WidthFor(p.ways.BitLen()+bits.Len64(uint64(p.states.Size())), p.Mod))
	if err := p.checkRoom(next, width); err != nil {
		return err
	}
	p.scanner.CellWork = int64(width)

	// One more cell takes the changes that lie just past the last state.
	p.spare.Reset(next.Size()+1, width)
	p.spareReached = column.Resize(p.spareReached, int(next.Size())+1)
	ways, reached := &p.spare, p.spareReached
	clear(ways.Words)
	clear(reached)
	err = p.scanner.Ranges(ctx, p.level, p.states, p.reached, func(offset int64, lows, highs []int64) {
		for k, low := range lows {
			if low > highs[k] {
				continue
			}
			from, past := low-next.Low, highs[k]+1-next.Low
			count := p.ways.Cell(offset + int64(k))
			ways.Add(ways.Cell(from), ways.Cell(from), count)
			ways.Sub(ways.Cell(past), ways.Cell(past), count)
			reached[from]++
			reached[past]--
		}
	})
	for k := int64(1); k <= next.Size() && err == nil; k++ {
		ways.Add(ways.Cell(k), ways.Cell(k), ways.Cell(k-1))
		reached[k] += reached[k-1]
		if k%model.BlockSize == 0 {
			err = p.Meter.Spend(ctx, model.BlockSize*int64(width))
		}
	}

	p.ways, p.spare = p.spare, p.ways
	p.reached, p.spareReached = p.spareReached, p.reached
	p.states = next
	p.level++
	return err
}

// countTerms sets z to a flat term times the number of times that it is added.
func (p *inward) countTerms(ctx context.Context, z *big.Int, row solve.Row) error {
	hasTerms := false
	err := p.scanner.Ranges(ctx, p.level, p.states, p.reached, func(offset int64, lows, highs []int64) {
		for k, low := range lows {
			if length := highs[k] - low + 1; length > 0 {
				column.AddProduct(p.gains, p.ways.Cell(offset+int64(k)), uint64(length))
				hasTerms = true
			}
		}
	})
	column.ToBig(z, p.gains)
	if err != nil || !hasTerms {
		return err
	}
	term, err := p.TermAt(model.Innermost(row.N, row.X))
	z.Mul(z, term.Big())
	return err
}

// addTerms sets z to the total of each state's term times its ways.
func (p *inward) addTerms(ctx context.Context, z *big.Int, n int64) error {
	p.losses = column.Resize(p.losses, len(p.gains))
	clear(p.losses)
	var fromWideTerms, scratch big.Int
	err := p.scanner.Terms(ctx, n, p.states, p.reached, func(k int64, term expr.Int) {
		switch word, isWord := term.Int64(); {
		case !isWord:
			fromWideTerms.Add(&fromWideTerms, scratch.Mul(column.ToBig(z, p.ways.Cell(k)), term.Big()))
		case word >= 0:
			column.AddProduct(p.gains, p.ways.Cell(k), uint64(word))
		default:
			column.AddProduct(p.losses, p.ways.Cell(k), -uint64(word))
		}
	})
	z.Add(column.ToBig(z, p.gains), &fromWideTerms)
	z.Sub(z, column.ToBig(&scratch, p.losses))
	return err
}
