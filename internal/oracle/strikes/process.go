// Package strikes works out the residues of Moessner's process.
//
// The process cuts a stream into blocks. A pass strikes the last entry of each block
// that still has one, and replaces the others by their running sums. All that a block
// needs of those before it is the running sum of each pass, so the blocks can be struck
// one at a time, through all their passes.
//
// Where the blocks have one length L and the stream is a polynomial of degree d, each
// pass sums polynomials. Every running sum, and every struck entry, is then a polynomial
// of degree at most d+L in the number of the block. The first few blocks fix those
// polynomials, which lead straight to any other block.
package strikes

import (
	"cmp"
	"context"
	"math"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/refusal"
)

// A Spec is Moessner's process on some stream.
type Spec struct {
	Blocks, Start   string
	Input           engine.Input // replaces Start
	Struck, Inverse bool
}

const (
	activity = "checking the process"
	// maxLength is the longest block that summa allows.
	maxLength = math.MaxInt32
	// evaluationSteps is the rough cost of finding a block's length or an entry.
	evaluationSteps = 16
)

// Each expression has one name, which is m for --blocks and t for --start.
const onlySlot = 0

var onlyName = exact.Slots(onlySlot)

// A Process is a compiled Spec. Any goroutine may use it.
type Process struct {
	blocks, start *exact.Expr
	fixedLength   int64         // of every block, or 0 where they differ
	stream        engine.Stream // nil unless the user gave one
	isStruck      bool
	// samples is how many blocks fix the polynomials, or 0 if there are none.
	samples int64
}

// Parse compiles a process, without reading its input.
func Parse(spec Spec) (*Process, error) {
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
	p := &Process{blocks: exact.Compile(blocks.Root), start: exact.Compile(start.Root), isStruck: spec.Struck}
	if p.blocks.Uses(onlyName) {
		if spec.Inverse {
			return nil, refusal.Errorf("--inverse needs blocks of one length, such as --blocks 4")
		}
		return p, nil
	}
	if p.fixedLength, err = p.length(new(exact.Scope), 1); err != nil {
		return nil, err
	}
	if degree := p.start.Degree(onlyName, new(exact.Scope)); spec.Input == nil && degree < exact.NotPolynomial {
		p.samples = int64(degree) + p.fixedLength + 1
	}
	return p, nil
}

// length returns the length of a block. The scope is room to work in.
func (p *Process) length(scope *exact.Scope, block int64) (int64, error) {
	if p.fixedLength > 0 {
		return p.fixedLength, nil
	}
	*scope = exact.Scope{}
	scope.Values[onlySlot] = exact.Of(block)
	length, fits := p.blocks.At(scope).Int64()
	if scope.Err == nil && (!fits || length < 1 || length > maxLength) {
		return 0, refusal.Errorf("--blocks must be from 1 to %s, and at m=%d it is not",
			refusal.Figure(maxLength), block)
	}
	return length, scope.Err
}

// Entries returns the range of t that a range of equal blocks holds.
func (p *Process) Entries(blocks grid.Range) (grid.Range, error) {
	if blocks.Last > math.MaxInt64/p.fixedLength {
		return blocks, refusal.Errorf("%s: t would pass 2^63-1; lower the end of m", blocks)
	}
	first := (blocks.First-1)*p.fixedLength + 1
	return grid.Range{Name: "t", First: first, Last: blocks.Last * p.fixedLength, Spans: true}, nil
}

// ReadInput takes the stream from an input, which must fill the blocks up to the last.
func (p *Process) ReadInput(ctx context.Context, input engine.Input, last int64) error {
	entries, err := p.survey(effort.Start(ctx, activity), 0, last)
	if err != nil {
		return err
	}
	p.stream, err = input(ctx, entries)
	return err
}

// Grid returns the points of a range of blocks.
func (p *Process) Grid(ctx context.Context, blocks grid.Range) (*grid.Grid, error) {
	switch {
	case !p.isStruck:
		return grid.New([]grid.Range{blocks})
	case p.fixedLength > 0:
		return grid.New([]grid.Range{blocks, {Name: "k", First: 1, Last: p.fixedLength, Spans: true}})
	}
	// The rows cannot be numbered without every block's length.
	meter := effort.Start(ctx, activity)
	if err := meter.Expect(evaluationSteps * float64(blocks.Last-blocks.First)); err != nil {
		return nil, err
	}
	scope := new(exact.Scope)
	for i := range blocks.Last - blocks.First + 1 {
		if _, err := p.length(scope, blocks.First+i); err != nil {
			return nil, err
		}
		if err := meter.Spend(evaluationSteps); err != nil {
			return nil, err
		}
	}
	return grid.NewRagged(blocks, "k", func(block int64) int64 {
		length, _ := p.length(new(exact.Scope), block) // They have all been checked.
		return length
	})
}

// additions is the work of striking one block.
func additions(length int64) float64 { return float64(length) * float64(length+1) / 2 }

// survey counts the entries of the blocks after one and up to another, and announces
// the work of striking them. It refuses as soon as that is too much.
func (p *Process) survey(meter *effort.Meter, after, last int64) (entries int64, err error) {
	count := last - after
	if p.fixedLength > 0 {
		return p.fixedLength * count, meter.Expect(float64(count) * additions(p.fixedLength))
	}
	scope := new(exact.Scope)
	steps := float64(count)
	for i := range count {
		if err := meter.Expect(steps); err != nil {
			return 0, err
		}
		length, err := p.length(scope, after+i+1)
		if err != nil {
			return 0, err
		}
		entries += length
		steps += additions(length)
		if err := meter.Spend(evaluationSteps); err != nil {
			return 0, err
		}
	}
	return entries, meter.Expect(steps)
}

// CanJump reports whether a cursor reaches a far-off block without those before it.
func (p *Process) CanJump() bool { return p.samples > 0 || p.fixedLength == 1 && p.stream == nil }

// Cursor returns a function that sets out[i] to the residue at points[i].
func (p *Process) Cursor(m *residue.Modulus) func(ctx context.Context, out []uint64, points []grid.Point) error {
	c := &cursor{striker: newStriker(p, m)}
	return func(ctx context.Context, out []uint64, points []grid.Point) error {
		meter := effort.Start(ctx, activity)
		for i := range points {
			var err error
			if out[i], err = c.at(ctx, meter, &points[i]); err != nil {
				c.rewind() // The error may have left a block half struck.
				return err
			}
		}
		return nil
	}
}
