package arrays

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/vector"
)

const (
	// Converting a value from binary is work that grows faster than its length. From
	// leastDecimalBits on, it costs more than one decimal state for every bitsPerDecimalState.
	leastDecimalBits    = 4096
	bitsPerDecimalState = 512
	// mostDecimalStates keeps a level within one block of the scanner.
	mostDecimalStates = model.BlockSize
)

// suitsDecimal reports whether a job has many long values, and few states in a level.
func suitsDecimal(job solve.Job) bool {
	probed := min(job.N.High, solve.MostProbed)
	hasManyRows := job.N.Low <= job.N.High/2
	if job.Mod != 0 || !hasManyRows || job.StatesPerX > float64(mostDecimalStates*probed) {
		return false
	}
	o := job.Outline(model.Only(probed), job.X, model.Thorough)
	bits := o.CountBits * float64(job.N.High) / float64(probed)
	// States that are still spreading at the probed level would be far more at the last.
	halfway := job.Outline(model.Only(probed/2), job.X, model.Thorough)
	return bits >= leastDecimalBits && o.Widest == halfway.Widest &&
		o.Widest <= min(mostDecimalStates, bits/bitsPerDecimalState)
}

// decimalInward counts ways as inward does, but in decimal limbs, so that a row needs no conversion.
// Words have no sign, so what is to be added and what is to be taken away are totalled apart.
type decimalInward struct {
	solve.Job
	scanner *model.Scanner
	// binary serves Value, and takes over from the first level if the limbs are abandoned.
	binary      *inward
	isAbandoned bool

	level   int64
	states  model.Span
	ways    []decimal.Number
	reached []int32
	// For each state of the next level, the ways of the ranges that start at it, and of those that
	// end just before it.
	opening, closing []decimal.Number

	gains, losses   decimal.Number // the totals of a row's positive and negative terms
	factor, scratch decimal.Number
}

func startDecimal(_ context.Context, job solve.Job) (solve.Pass, error) {
	binary := newInward(job)
	return &decimalInward{Job: job, scanner: binary.scanner, binary: binary}, nil
}

func (p *decimalInward) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	return p.binary.Value(ctx, z, row)
}

func (p *decimalInward) Bytes() int64 {
	const limbBytes, scratchNumbers = 4, 4
	numbers := len(p.ways) + len(p.opening) + len(p.closing) + scratchNumbers
	return p.binary.Bytes() + int64(numbers*limbBytes*p.mostLimbs())
}

// mostLimbs returns the length of the longest count or total.
func (p *decimalInward) mostLimbs() int {
	most := max(len(p.gains.Limbs()), len(p.losses.Limbs()))
	for k := range p.ways {
		most = max(most, len(p.ways[k].Limbs()))
	}
	return most
}

func (p *decimalInward) abandon() { *p = decimalInward{binary: p.binary, isAbandoned: true} }

func (p *decimalInward) Append(ctx context.Context, out *batch.Batch, row solve.Row, _ int64) (int64, error) {
	const limbDigits = 8
	if p.isAbandoned || out.Kind != batch.Text || p.Listed(row.N) == 0 {
		return 0, nil
	}
	ok, err := p.reachLevel(ctx, row)
	if ok && err == nil {
		ok, err = p.totalTerms(ctx, row)
	}
	if err != nil {
		return 0, err
	}
	// The binary pass gives the error for a value that is too long.
	if !ok || limbDigits*p.mostLimbs() > engine.MaxDigits {
		p.abandon()
		return 0, nil
	}
	if compare(&p.gains, &p.losses) < 0 {
		p.subtract(&p.losses, &p.gains)
		out.AppendNegated(&p.losses)
		return 1, nil
	}
	p.subtract(&p.gains, &p.losses)
	out.AppendNumber(&p.gains)
	return 1, nil
}

// subtract takes b from a, which is no less.
func (p *decimalInward) subtract(a, b *decimal.Number) {
	if !b.IsZero() {
		p.scratch.Sub(p.CPU, a, b)
		*a, p.scratch = p.scratch, *a
	}
}

// compare returns the sign of a-b.
func compare(a, b *decimal.Number) int {
	left, right := a.Limbs(), b.Limbs()
	if len(left) != len(right) {
		return cmp.Compare(len(left), len(right))
	}
	for k := range slices.Backward(left) {
		if left[k] != right[k] {
			return cmp.Compare(left[k], right[k])
		}
	}
	return 0
}

// reachLevel goes to the deepest level that a row lists. It reports false if a level has too many
// states, or takes too much memory.
func (p *decimalInward) reachLevel(ctx context.Context, row solve.Row) (ok bool, err error) {
	if p.level == 0 {
		states, err := model.ToSpan(row.First)
		if err != nil || states.Size() > mostDecimalStates {
			return false, nil
		}
		p.level = 1
		p.states = states
		p.reached = slices.Repeat([]int32{1}, int(states.Size()))
		p.ways = make([]decimal.Number, states.Size())
		for k := range p.ways {
			p.ways[k].SetWord(1)
		}
	}
	for p.level < p.Listed(row.N) && p.states.Size() > 0 {
		p.Meter.AtLevel(p.level, p.N.High)
		next, _, err := survey(ctx, p.scanner, p.level, p.states, p.reached)
		if err != nil || next.Size() > mostDecimalStates || p.Bytes() > p.Memory {
			return false, err
		}
		if err := p.descend(ctx, next); err != nil {
			return false, err
		}
	}
	return true, nil
}

// zeros returns so many numbers, all 0. It reuses the memory of some old ones.
func zeros(numbers []decimal.Number, count int64) []decimal.Number {
	numbers = slices.Grow(numbers[:0], int(count))[:count]
	for k := range numbers {
		numbers[k].SetWord(0)
	}
	return numbers
}

// descend replaces the level at hand by the next, whose states are given.
func (p *decimalInward) descend(ctx context.Context, next model.Span) error {
	size := next.Size()
	p.opening = zeros(p.opening, size)
	p.closing = zeros(p.closing, size)
	reached := make([]int32, size)
	p.scanner.CellWork = int64(p.mostLimbs())
	err := p.scanner.Ranges(ctx, p.level, p.states, p.reached, func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			if low > highs[k] {
				continue
			}
			from, past := low-next.Low, highs[k]+1-next.Low
			p.opening[from].Add(p.CPU, &p.opening[from], &p.ways[k])
			reached[from]++
			if past < size {
				p.closing[past].Add(p.CPU, &p.closing[past], &p.ways[k])
				reached[past]--
			}
		}
	})
	// The running sums take the place of opening. A range closes only after it has opened, so no
	// difference is negative.
	for k := int64(1); k < size; k++ {
		ways := &p.opening[k]
		ways.Add(p.CPU, ways, &p.opening[k-1])
		p.subtract(ways, &p.closing[k])
		reached[k] += reached[k-1]
	}
	p.ways, p.opening = p.opening, p.ways
	p.reached = reached
	p.states = next
	p.level++
	return err
}

// totalTerms sets gains and losses for a row. It reports false if a flat term has a fault, since
// it does not know whether the sum reaches the term.
func (p *decimalInward) totalTerms(ctx context.Context, row solve.Row) (ok bool, err error) {
	p.gains.SetWord(0)
	p.losses.SetWord(0)
	if !p.FlatTerm() {
		return true, p.scanner.Terms(ctx, row.N, p.states, p.reached, p.addProduct)
	}
	term, fault := p.TermAt(model.Innermost(row.N, row.X))
	if fault != nil {
		return false, nil
	}
	return true, p.scanner.Ranges(ctx, p.level, p.states, p.reached, func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			p.addProduct(int64(k), expr.Word(model.Between(low, highs[k]).Size()).Mul(term))
		}
	})
}

// addProduct adds the ways of a state, times a factor, to the gains or the losses.
func (p *decimalInward) addProduct(state int64, factor expr.Int) {
	total, ways := &p.gains, &p.ways[state]
	if factor.Sign() < 0 {
		total, factor = &p.losses, model.Abs(factor)
	}
	switch word, isWord := factor.Int64(); {
	case factor.Sign() == 0:
	case factor == model.One:
		total.Add(p.CPU, total, ways)
	case isWord && word < vector.Base:
		total.MulAdd(p.CPU, ways, uint32(word), total)
	default:
		p.factor.SetBig(p.CPU, factor.Big())
		p.scratch.Mul(p.CPU, ways, &p.factor)
		total.Add(p.CPU, total, &p.scratch)
	}
}
