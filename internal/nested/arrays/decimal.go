package arrays

import (
	"context"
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
	// With up to mostDecimalStates, a level takes at most their square of additions. From
	// leastDecimalBits on, those cost less than converting one value from binary.
	mostDecimalStates = 12
	leastDecimalBits  = 4096
)

// suitsDecimal reports whether a job has many long values, and only a few states in a level.
func suitsDecimal(job solve.Job) bool {
	probed := min(job.N.High, solve.MostProbed)
	hasManyRows := job.N.Low <= job.N.High/2
	if job.Mod != 0 || !hasManyRows || job.StatesPerX > float64(mostDecimalStates*probed+1) {
		return false
	}
	o := job.Outline(model.Only(probed), job.X, model.Thorough)
	return o.Widest <= mostDecimalStates && o.MostBits*float64(job.N.High)/float64(probed) >= leastDecimalBits
}

// decimalInward counts ways as inward does, but in decimal limbs, so that a row needs no
// conversion. Those have no subtraction, so a state adds its count to each state of its range,
// and the terms must not be negative. Whatever it cannot serve goes to the embedded pass.
type decimalInward struct {
	*inward
	isAbandoned bool

	level          int64
	states         model.Span
	ways, spare    []decimal.Number
	reached        []int32
	total, scratch decimal.Number
	factor         decimal.Number
}

func startDecimal(_ context.Context, job solve.Job) (solve.Pass, error) {
	return &decimalInward{inward: newInward(job)}, nil
}

func (p *decimalInward) Bytes() int64 {
	const limbBytes, scratchNumbers = 4, 2
	numbers := len(p.ways) + len(p.spare) + scratchNumbers
	return p.inward.Bytes() + int64(numbers*limbBytes*len(p.total.Limbs()))
}

func (p *decimalInward) Append(ctx context.Context, out *batch.Batch, row solve.Row, _ int64) (int64, error) {
	const limbDigits = 8
	deepest := p.Listed(row.N)
	if out.Kind != batch.Digits || deepest == 0 {
		return 0, nil
	}
	if p.level == 0 && !p.isAbandoned {
		p.beginDecimal(row.First)
	}
	for !p.isAbandoned && p.level < deepest && p.states.Size() > 0 {
		p.Meter.AtLevel(p.level, p.N.High)
		if err := p.descendDecimal(ctx); err != nil {
			return 0, err
		}
	}
	if p.isAbandoned {
		return 0, nil
	}
	if err := p.totalTerms(ctx, row); err != nil {
		return 0, err
	}
	// The embedded pass gives the errors for a value that is too long, or takes too much memory.
	if limbDigits*len(p.total.Limbs()) > engine.MaxDigits || p.Bytes() > p.Memory {
		p.isAbandoned = true
	}
	if p.isAbandoned {
		return 0, nil
	}
	out.AppendNumber(&p.total)
	return 1, nil
}

func (p *decimalInward) beginDecimal(first expr.Interval) {
	states, err := model.ToSpan(first)
	if err != nil || states.Size() > mostDecimalStates {
		p.isAbandoned = true
		return
	}
	p.level = 1
	p.states = states
	p.ways = make([]decimal.Number, states.Size())
	p.reached = slices.Repeat([]int32{1}, len(p.ways))
	for k := range p.ways {
		p.ways[k].SetWord(1)
	}
}

func (p *decimalInward) descendDecimal(ctx context.Context) error {
	next, _, err := survey(ctx, p.scanner, p.level, p.states, p.reached)
	if err != nil {
		return err
	}
	if next.Size() > mostDecimalStates {
		p.isAbandoned = true
		return nil
	}
	for int64(len(p.spare)) < next.Size() {
		p.spare = append(p.spare, decimal.Number{})
	}
	reached := make([]int32, next.Size())
	p.scanner.CellWork = int64(len(p.ways[0].Limbs()))
	err = p.scanner.Ranges(ctx, p.level, p.states, p.reached, func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			for state := low - next.Low; state <= highs[k]-next.Low; state++ {
				if reached[state] == 0 {
					p.spare[state].Set(&p.ways[k])
				} else {
					p.spare[state].Add(p.CPU, &p.spare[state], &p.ways[k])
				}
				reached[state]++
			}
		}
	})
	p.ways, p.spare = p.spare, p.ways
	p.reached = reached
	p.states = next
	p.level++
	return err
}

// totalTerms sets total to a row's value.
func (p *decimalInward) totalTerms(ctx context.Context, row solve.Row) error {
	p.total.SetWord(0)
	if !p.FlatTerm() {
		return p.scanner.Terms(ctx, row.N, p.states, p.reached, p.addProduct)
	}
	term, fault := p.TermAt(model.Innermost(row.N, row.X))
	if fault != nil { // the embedded pass tells whether the sum reaches it
		p.isAbandoned = true
		return nil
	}
	return p.scanner.Ranges(ctx, p.level, p.states, p.reached, func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			p.addProduct(int64(k), expr.Word(model.Between(low, highs[k]).Size()).Mul(term))
		}
	})
}

// addProduct adds the ways of a state, times a factor, to the total.
func (p *decimalInward) addProduct(state int64, factor expr.Int) {
	switch word, isWord := factor.Int64(); {
	case factor.Sign() < 0:
		p.isAbandoned = true
	case factor.Sign() == 0:
	case factor == model.One:
		p.total.Add(p.CPU, &p.total, &p.ways[state])
	case isWord && word < vector.Base:
		p.total.MulAdd(p.CPU, &p.ways[state], uint32(word), &p.total)
	default:
		p.factor.SetBig(p.CPU, factor.Big())
		p.scratch.Mul(p.CPU, &p.ways[state], &p.factor)
		p.total.Add(p.CPU, &p.total, &p.scratch)
	}
}
