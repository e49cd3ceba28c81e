package oracle

import (
	"cmp"
	"context"
	"math"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A ProcessSpec is Moessner's process on some stream.
type ProcessSpec struct {
	Blocks, Start   string
	Input           engine.Input // replaces Start
	Struck, Inverse bool
}

// maxBlock is the longest block whose passes stay within the limit on steps.
const maxBlock = 1 << 19

type process struct {
	m             *Modulus
	blocks, start function
	fixedLength   int64 // of every block, or 0 where they differ
	startTree     *expr.Node
	stream        engine.Stream // nil unless the user gave one
	isStruck      bool
}

func newProcess(spec ProcessSpec) (*process, error) {
	if spec.Blocks == "" {
		return nil, refusal.Errorf("a process needs --blocks, such as --blocks 3 or --blocks m")
	}
	blocks, err := expr.Parse("--blocks", spec.Blocks, []string{"m"})
	if err != nil {
		return nil, err
	}
	start, err := expr.Parse("--start", cmp.Or(spec.Start, "t"), []string{"t"})
	if err != nil {
		return nil, err
	}
	p := &process{blocks: compile(blocks.Root), start: compile(start.Root), startTree: start.Root, isStruck: spec.Struck}
	if !blocks.Root.Uses(0) {
		p.fixedLength, err = p.length(new(scope), 1)
	} else if spec.Inverse {
		err = refusal.Errorf("--inverse needs blocks of one length, such as --blocks 4")
	}
	return p, err
}

// InverseRange returns the entries t that a range of blocks holds, under --inverse.
func InverseRange(spec ProcessSpec, blocks grid.Range) (grid.Range, error) {
	p, err := newProcess(spec)
	if err != nil {
		return blocks, err
	}
	if blocks.Last > math.MaxInt64/p.fixedLength {
		return blocks, refusal.Errorf("%s: t would pass 2^63-1; lower the end of m", blocks)
	}
	return grid.Range{Name: "t", First: (blocks.First-1)*p.fixedLength + 1, Last: blocks.Last * p.fixedLength, Spans: true}, nil
}

func (p *process) length(at *scope, block int64) (int64, error) {
	if p.fixedLength > 0 {
		return p.fixedLength, nil
	}
	at.values[0] = word(block)
	length := p.blocks(at)
	if at.err == nil && (length.sign() <= 0 || length.compare(word(maxBlock)) > 0) {
		return 0, refusal.Errorf("--blocks must be from 1 to %d, and at m=%d it is not", maxBlock, block)
	}
	return length.small, at.err
}

// Process returns the oracle of a process over a range of blocks, or over the
// entries of InverseRange. It reads the input, if there is one.
func Process(ctx context.Context, spec ProcessSpec, blocks grid.Range, mod uint64) (*Oracle, error) {
	p, err := newProcess(spec)
	if err != nil {
		return nil, err
	}
	if spec.Inverse {
		return inverse(blocks, mod)
	}
	if spec.Input != nil || !p.canJump() {
		entries, err := p.countEntries(ctx, blocks.Last)
		if err == nil && spec.Input != nil {
			p.stream, err = spec.Input(ctx, entries)
		}
		if err != nil {
			return nil, err
		}
	}
	points, err := p.grid(blocks)
	if err != nil {
		return nil, err
	}
	o := New(points, mod)
	p.m, o.Serial = o.Modulus, !p.canJump()
	o.Cursor = func() Cursor { return stepper((&striker{process: p}).at).fill }
	return o, nil
}

// inverse is the stream that gives the powers, which by Moessner's theorem is
// 1, 2, 3, ...: each pass can be undone in only one way.
func inverse(entries grid.Range, mod uint64) (*Oracle, error) {
	points, err := grid.New([]grid.Range{entries})
	if err != nil {
		return nil, err
	}
	o := New(points, mod)
	o.Cursor = func() Cursor { return formula(func(t *grid.Point) uint64 { return o.reduce(uint64(t[0])) }) }
	return o, nil
}

func (p *process) grid(blocks grid.Range) (*grid.Grid, error) {
	switch {
	case !p.isStruck:
		return grid.New([]grid.Range{blocks})
	case p.fixedLength > 0:
		return grid.New([]grid.Range{blocks, {Name: "k", First: 1, Last: p.fixedLength, Spans: true}})
	}
	return grid.NewRagged(blocks, "k", func(block int64) int64 {
		length, _ := p.length(new(scope), block) // countEntries has checked them all
		return length
	})
}

// countEntries checks the blocks up to the last, and the work of striking them.
func (p *process) countEntries(ctx context.Context, last int64) (entries int64, err error) {
	work := func(length int64) float64 { return float64(length) * float64(length+1) / 2 }
	if p.fixedLength > 0 {
		return p.fixedLength * last, checkSteps(float64(last) * work(p.fixedLength))
	}
	// Evaluating a block's length takes as long as this many additions.
	const lengthCost = 20
	steps, at := lengthCost*float64(last), new(scope)
	for block := int64(1); block <= last && checkSteps(steps) == nil; block++ {
		length, err := p.length(at, block)
		if err != nil || interrupted(ctx, uint64(block)) {
			return 0, cmp.Or(err, ctx.Err())
		}
		entries, steps = entries+length, steps+work(length)
	}
	return entries, checkSteps(steps)
}

// samples is how many blocks settle the running sums as polynomials in the
// number of blocks, where the blocks are equal and the stream is a polynomial.
func (p *process) samples() int64 {
	if p.fixedLength == 1 {
		return 1 // there are no sums, so any stream will do
	}
	return int64(degree(p.startTree, []int{0}, new(scope))) + p.fixedLength + 1
}

func (p *process) canJump() bool {
	const fewSamples = 1 << 10
	return p.stream == nil && p.fixedLength > 0 && p.samples() <= fewSamples
}
