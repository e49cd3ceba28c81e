package process

import (
	"context"
	"math"
	"math/big"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// inverse is the stream that blocks of length N recover from the values m^N.
// Undoing a pass takes backward differences, then puts back the entry that was
// struck. The k-th of those from the end is C(N,k-1)·m^(N-k+1), and the running
// sums that a block inherits are the entries struck from the one before, so
// each block can be undone without the others.
type inverse struct {
	*process
	grid   *grid.Grid
	length int64
	memory int64
}

func newInverse(p *process) (engine.Table, error) {
	length := p.blocks.constant
	steps := float64(length) * float64(length-1) / 2
	memory := 3 * float64(length) * (80 + float64(length)*expr.Word(p.m.Last).Add(expr.Word(1)).Log2Above()/8)
	switch {
	case p.config.Scheme == schemeDifference:
		return nil, errNoDifferences
	case p.m.Last > math.MaxInt64/length:
		return nil, refusal.Errorf("%s in blocks of %d takes t past 2^63-1; end at m=%d or sooner", p.m, length, math.MaxInt64/length)
	case steps > engine.MaxSteps:
		return nil, refusal.Errorf("undoing one block of %d takes %s steps, and the limit is 10^11; shorten the blocks", length, refusal.Figure(steps))
	case memory > float64(p.config.MaxMemory):
		return nil, refusal.Errorf("undoing a block of %d needs about %s, and --max-memory is %s; raise it, or shorten the blocks",
			length, bytesFigure(memory), humanize.IBytes(uint64(p.config.MaxMemory)))
	}
	points, err := grid.New([]grid.Range{{Name: "t", First: (p.m.First-1)*length + 1, Last: p.m.Last * length, Spans: true}})
	if err != nil {
		return nil, err
	}
	return &inverse{p, points, length, int64(memory)}, nil
}

func (t *inverse) Grid() *grid.Grid { return t.grid }

func (t *inverse) Method() engine.Method {
	return engine.Method{Scheme: schemePasses, Detail: "backward differences, with the struck entries put back", Memory: t.memory}
}

func (t *inverse) Prepare(context.Context) error { return nil }

// By Moessner's theorem, entry t of the recovered stream is at most t.
func (t *inverse) greatest(first, count int64) expr.Int {
	return expr.Word(t.grid.Point(first + count - 1)[0])
}

func (t *inverse) Digits(first, count int64) int64 {
	greatest := t.greatest(first, count)
	if t.config.Mod != 0 {
		greatest = greatest.Min(expr.Word(int64(t.config.Mod - 1)))
	}
	return int64(len(greatest.String()))
}

func (t *inverse) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	return engine.ScanUnproved(ctx, t, first, count, limit, func(first, count int64) bool {
		return t.greatest(first, count).Cmp(expr.FromBig(limit)) <= 0
	})
}

func (t *inverse) Filler() engine.Filler {
	return &inverseFiller{inverse: t, undoer: newUndoer(t.length)}
}

type inverseFiller struct {
	*inverse
	undoer *undoer
}

func (f *inverseFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	for row := first; row < first+count; row++ {
		if m := f.m.First + row/f.length; m != f.undoer.m {
			if err := f.undoer.undo(ctx, m, nil); err != nil {
				return err
			}
		}
		out.AppendBig(f.reduce(&f.undoer.entries[row%f.length]))
	}
	return nil
}

// reduce returns v modulo the table's modulus, if it has one.
func (p *process) reduce(v *big.Int) *big.Int {
	if p.config.Mod == 0 {
		return v
	}
	return new(big.Int).SetUint64(expr.FromBig(v).Residue(p.config.Mod))
}

// An undoer undoes one block at a time.
type undoer struct {
	m              int64 // whose entries are at hand, or 0
	entries        []big.Int
	choose         []big.Int // C(N,k)
	struck, before []big.Int // from block m and from the one before, last struck first
}

func newUndoer(length int64) *undoer {
	numbers := func() []big.Int { return make([]big.Int, length) }
	u := &undoer{entries: numbers(), choose: numbers(), struck: numbers(), before: numbers()}
	u.choose[0].SetInt64(1)
	for k := int64(1); k < length; k++ {
		u.choose[k].Mul(&u.choose[k-1], big.NewInt(length-k+1)).Quo(&u.choose[k], big.NewInt(k))
	}
	return u
}

// monomials sets struck to the entries struck from block m.
func (u *undoer) monomials(ctx context.Context, m int64) {
	base, power := big.NewInt(m), big.NewInt(1)
	for k := len(u.struck) - 1; k >= 0 && ctx.Err() == nil; k-- {
		u.struck[k].Mul(&u.choose[k], power.Mul(power, base))
	}
}

// undo recovers block m's entries. If stage is not nil, it sees the block at
// each stage, from the one entry m^N to the whole.
func (u *undoer) undo(ctx context.Context, m int64, stage func(entries []big.Int)) error {
	if u.m == 0 || u.m != m-1 {
		u.monomials(ctx, m-1)
	}
	u.m, u.before, u.struck = 0, u.struck, u.before
	u.monomials(ctx, m)
	for known := range u.entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		for k := known - 1; k > 0; k-- {
			u.entries[k].Sub(&u.entries[k], &u.entries[k-1])
		}
		if known > 0 {
			u.entries[0].Sub(&u.entries[0], &u.before[known-1])
		}
		if u.entries[known].Set(&u.struck[known]); stage != nil {
			stage(u.entries[:known+1])
		}
	}
	u.m = m
	return nil
}

// Split1 implements engine.Table.
func (t *inverse) Split1(context.Context) (engine.FrozenDigits, error) { return t.Digits, nil }
