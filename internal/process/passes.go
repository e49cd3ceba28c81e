package process

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

const (
	// quickRounds is how many rounds of a survey, of about a millisecond each, a
	// constructor has time for.
	quickRounds = 64
	// maxRaggedBlocks is the most blocks of unequal length whose entries can be numbered.
	// Numbering them visits each, and cannot wait for Prepare.
	maxRaggedBlocks = 1 << 26
)

// A passTable holds the blocks' values, or every struck entry, by running the passes.
type passTable struct {
	*process
	grid *grid.Grid
	// lastLength is that of the last block, which is known before a survey gets there.
	lastLength int64
}

func newPassTable(p *process) (engine.Table, error) {
	t := &passTable{process: p}
	for round := 0; round < quickRounds && !t.blocks.isSurveyed(); round++ {
		if err := t.blocks.surveySome(context.Background()); err != nil {
			return nil, err
		}
	}
	var err error
	t.lastLength, err = t.blocks.lengthAt(t.m.Last)
	if err != nil {
		return nil, err
	}
	if err := t.checkLimits(); err != nil {
		return nil, err
	}
	t.grid, err = t.newGrid()
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *passTable) newGrid() (*grid.Grid, error) {
	switch {
	case !t.spec.Struck:
		return grid.New([]grid.Range{t.m})
	case t.blocks.isConstant():
		return grid.New([]grid.Range{t.m, {Name: "k", First: 1, Last: t.blocks.constant, Spans: true}})
	case t.m.Last > maxRaggedBlocks:
		return nil, refusal.Errorf("--struck can number up to %s blocks of varying length, "+
			"and %s goes past that; end sooner", refusal.Figure(maxRaggedBlocks), t.m)
	}
	if err := t.surveyTo(context.Background(), t.m.Last); err != nil {
		return nil, err
	}
	// The grid first asks for every length in order, which a counter gives far more quickly.
	// The survey met no fault, so there are no errors to see here.
	inOrder := newCounter(t.blocks.length, t.m.First)
	defer func() { inOrder = nil }()
	return grid.NewRagged(t.m, "k", func(m int64) (length int64) {
		if inOrder != nil && inOrder.at == m-1 {
			length, _, _ = t.blocks.nextLength(inOrder)
		} else {
			length, _ = t.blocks.lengthAt(m)
		}
		return length
	})
}

// surveyTo checks the blocks up to m, and refuses as soon as they pass a limit.
func (t *passTable) surveyTo(ctx context.Context, m int64) error {
	for round := 1; t.blocks.surveyed.blocks < m; round++ {
		if err := t.blocks.surveySome(ctx); err != nil {
			return err
		}
		if round%quickRounds != 0 {
			continue
		}
		if err := t.checkLimits(); err != nil {
			return err
		}
	}
	return t.checkLimits()
}

// checkLimits refuses what is by now sure to pass a limit. The machine stops any other
// table when it does.
func (t *passTable) checkLimits() error {
	if steps := t.stepsTo(t.m.First); steps > engine.MaxSteps {
		return refusal.Errorf("reaching m=%d takes at least %s steps, with no shortcut, and the limit is 10^11; "+
			"start lower, or shorten the blocks", t.m.First, refusal.Figure(steps))
	}
	if need := t.leastMemory(); need > float64(t.config.MaxMemory) {
		return refusal.Errorf("blocks of %s entries need at least %s by m=%d, and --max-memory is %s; %s",
			refusal.Figure(float64(t.longestKnown())), sizeText(need), t.m.Last,
			sizeText(float64(t.config.MaxMemory)), t.memoryAdvice())
	}
	return nil
}

func (t *passTable) longestKnown() int64  { return max(t.blocks.surveyed.longest, t.lastLength) }
func (t *passTable) leastMemory() float64 { return t.leastPassMemory(t.longestKnown()) }

// stepsTo bounds from below the work of the first m blocks.
func (t *passTable) stepsTo(m int64) float64 { return max(float64(m), t.blocks.leastAdditions(m)) }

// StepsTo implements engine.Stepwise.
func (t *passTable) StepsTo(row int64) float64 { return t.stepsTo(t.blockOf(row)) }

func (t *passTable) blockOf(row int64) int64 { return t.grid.Point(row)[0] }

func (t *passTable) Grid() *grid.Grid { return t.grid }

func (t *passTable) Method() engine.Method {
	return engine.Method{
		Scheme:     schemePasses,
		Detail:     "a running sum for each pass",
		Additive:   true,
		Sequential: true,
		Memory:     int64(t.leastMemory()),
	}
}

// Prepare checks the blocks and measures the stream. Blocks that are proved to be allowed
// are surveyed only as far as the first row, unless an input needs their exact total.
func (t *passTable) Prepare(ctx context.Context) error {
	last := t.m.Last
	if t.blocks.isProved && t.spec.Input == nil {
		last = t.m.First
	}
	if err := t.surveyTo(ctx, last); err != nil {
		return err
	}
	if err := t.stream.prepare(ctx, t.blocks.atLeast(t.m.Last).entries); err != nil {
		return err
	}
	return t.checkLimits()
}

func (t *passTable) Digits(first, count int64) int64 {
	return t.digitsUpTo(t.blockOf(first + count - 1))
}

func (t *passTable) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	limitLog2 := expr.FromBig(limit).Log2Below()
	return engine.ScanUnproved(ctx, t, first, count, limit, func(first, count int64) bool {
		log2, isSure := t.log2(t.blockOf(first + count - 1))
		return isSure && limit.Sign() > 0 && log2 <= limitLog2
	})
}

func (t *passTable) Filler() engine.Filler { return &passFiller{passTable: t} }

// A passFiller keeps a machine between calls, and starts again for a row that is behind it.
type passFiller struct {
	*passTable
	machine *machine
}

func (f *passFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	if count == 0 {
		return nil
	}
	start := f.grid.Point(first)
	if f.machine == nil || !f.machine.isBefore(start[0], max(start[1], 1)) {
		f.machine = f.newMachine()
	}
	f.machine.goal = start[0]
	before := f.machine.additions
	for p := range f.grid.Points(first, count) {
		if err := f.appendRow(ctx, out, p); err != nil {
			f.machine = nil
			return err
		}
	}
	out.Additions += f.machine.additions - before
	return nil
}

// appendRow appends entry k of block m, as it is struck. Without --struck, k is 1.
func (f *passFiller) appendRow(ctx context.Context, out *batch.Batch, p grid.Point) error {
	m, k := p[0], max(p[1], 1)
	if err := f.machine.advanceTo(ctx, m, k); err != nil {
		return err
	}
	if err := f.machine.appendStruck(out); err != nil {
		return err
	}
	if f.spec.Struck {
		return nil
	}
	return f.machine.finishBlock(ctx)
}
