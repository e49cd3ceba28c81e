package process

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

const (
	// quickSurvey is the blocks that a constructor has time to check.
	quickSurvey = 1 << 22
	// maxRagged is the blocks of unequal length whose entries can be numbered.
	maxRagged = 1 << 26
)

// forward is the table of the blocks' values, or of every struck entry.
type forward struct {
	*process
	grid       *grid.Grid
	polynomial *valuePolynomial // nil unless the scheme is difference
}

func newForward(p *process) (engine.Table, error) {
	t := &forward{process: p}
	if err := t.blocks.survey(context.Background(), p.m.Last, quickSurvey); err != nil {
		return nil, err
	}
	if t.polynomial = t.findPolynomial(); t.polynomial == nil && p.config.Scheme == schemeDifference {
		return nil, errNoDifferences
	}
	err := t.checkLimits()
	if err == nil {
		t.grid, err = t.newGrid()
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *forward) newGrid() (*grid.Grid, error) {
	switch {
	case !t.spec.Struck:
		return grid.New([]grid.Range{t.m})
	case t.blocks.constant != 0:
		return grid.New([]grid.Range{t.m, {Name: "k", First: 1, Last: t.blocks.constant, Spans: true}})
	case t.m.Last > maxRagged:
		return nil, refusal.Errorf("--struck can number up to %s blocks of varying length, and %s goes past that; end sooner", refusal.Figure(maxRagged), t.m)
	}
	if err := t.blocks.survey(context.Background(), t.m.Last, math.MaxInt64); err != nil {
		return nil, err
	}
	return grid.NewRagged(t.m, "k", func(m int64) int64 {
		length, _ := t.blocks.length(make([]expr.Int, 1), m) // the survey met no fault
		return length
	})
}

// checkLimits refuses what is known so far to be over a limit.
func (t *forward) checkLimits() error {
	if steps := t.stepsTo(t.m.First); steps > engine.MaxSteps {
		return refusal.Errorf("reaching m=%d takes at least %s steps, with no shortcut, and the limit is 10^11; start lower, or shorten the blocks", t.m.First, refusal.Figure(steps))
	}
	if need := t.memory(); need > float64(t.config.MaxMemory) {
		return refusal.Errorf("blocks of %s entries need about %s by m=%d, and --max-memory is %s; raise it, end sooner, or add --mod",
			refusal.Figure(float64(t.blocks.all.longest)), bytesFigure(need), t.blocks.surveyed, humanize.IBytes(uint64(t.config.MaxMemory)))
	}
	return nil
}

func bytesFigure(bytes float64) string {
	if bytes > math.MaxInt64 {
		return refusal.Figure(bytes) + " bytes"
	}
	return humanize.IBytes(uint64(bytes))
}

func (t *forward) stepsTo(m int64) float64 {
	if t.polynomial != nil {
		return 0
	}
	return max(float64(m), t.blocks.additionsTo(m))
}

func (t *forward) StepsTo(row int64) float64 { return t.stepsTo(t.grid.Point(row)[0]) }

func (t *forward) memory() float64 {
	if t.polynomial != nil {
		return t.polynomial.memory
	}
	// The running sums are copied when they are widened.
	log2, _ := t.log2(t.blocks.surveyed, true)
	return 2 * float64(t.blocks.all.longest) * (8 + log2/8)
}

// log2 estimates the logarithm of what the first m blocks give, and reports
// whether that is sure to be an upper bound. From a stream of ones in blocks of
// length L, block m's value is m^(L-1) and its struck entries add up to
// (m+1)^(L-1). Shorter blocks give less, and the process is linear.
func (t *forward) log2(m int64, struck bool) (float64, bool) {
	if t.config.Mod != 0 {
		return expr.Word(int64(t.config.Mod - 1)).Log2Above(), true
	}
	longest, base := t.blocks.upTo(m).longest, expr.Word(m)
	entry, sure := t.stream.log2(base.Mul(expr.Word(longest)))
	if struck {
		base = base.Add(expr.Word(1))
	}
	return entry + float64(float64(longest-1)*base.Log2Above()), sure
}

func (t *forward) Grid() *grid.Grid { return t.grid }

func (t *forward) Method() engine.Method {
	if t.polynomial != nil {
		return t.polynomial.method()
	}
	return engine.Method{
		Scheme: schemePasses, Detail: "a running sum for each pass",
		Additive: true, Sequential: true, Memory: int64(t.memory()),
	}
}

func (t *forward) Prepare(ctx context.Context) error {
	if t.polynomial != nil {
		return t.polynomial.sample(ctx, t.process)
	}
	for t.blocks.surveyed < t.m.Last {
		if err := t.blocks.survey(ctx, t.m.Last, quickSurvey); err != nil {
			return err
		}
		if err := t.checkLimits(); err != nil {
			return err
		}
	}
	if err := t.stream.prepare(ctx, t.blocks.all.entries); err != nil {
		return err
	}
	return t.checkLimits()
}

func (t *forward) Digits(first, count int64) int64 {
	log2, _ := t.log2(t.grid.Point(first + count - 1)[0], t.spec.Struck)
	return int64(min(expr.Digits(log2), engine.MaxDigits))
}

func (t *forward) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	if t.polynomial != nil && t.config.Mod == 0 {
		row, found := t.polynomial.firstAbove(t.m.First+first, count, limit)
		return first + row, found, nil
	}
	return engine.ScanUnproved(ctx, t, first, count, limit, func(first, count int64) bool {
		log2, sure := t.log2(t.grid.Point(first + count - 1)[0], t.spec.Struck)
		return sure && log2 <= expr.FromBig(limit).Log2Below()
	})
}

func (t *forward) Filler() engine.Filler {
	if t.polynomial != nil {
		return t.polynomial.filler(t.process)
	}
	return &passFiller{forward: t}
}

type passFiller struct {
	*forward
	machine *machine
	value   big.Int
}

func (f *passFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	for p := range f.grid.Points(first, count) {
		m, k := p[0], max(p[1], 1)
		if mc := f.machine; mc == nil || mc.m > m || mc.m == m && mc.k >= k {
			f.machine = f.newMachine()
		}
		before := f.machine.additions
		err := f.appendStruck(ctx, out, m, k)
		if err == nil && !f.spec.Struck {
			err = f.machine.finishBlock(ctx)
		}
		if err != nil {
			f.machine = nil
			return err
		}
		out.Additions += f.machine.additions - before
	}
	return nil
}

func (f *passFiller) appendStruck(ctx context.Context, out *batch.Batch, m, k int64) error {
	struck, err := f.machine.seek(ctx, m, k)
	switch {
	case err != nil:
		return err
	case len(struck) == 1 && struck[0] <= math.MaxInt64:
		out.AppendWord(struck[0])
	case expr.TooLong(column.ToBig(&f.value, struck)):
		return fmt.Errorf("a value of block m=%d passes the limit of 10 million digits; end sooner, or add --mod", m)
	default:
		out.AppendBig(&f.value)
	}
	return nil
}

// Split1 implements engine.Table.
func (t *forward) Split1(context.Context) (engine.FrozenDigits, error) { return t.Digits, nil }
