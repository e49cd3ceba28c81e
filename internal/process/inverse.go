package process

import (
	"context"
	"math"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// An inverseTable is the stream that blocks of length N recover from the values m^N.
//
// Undoing a pass takes backward differences, and then puts back the entry that was struck.
// Counted from the last one struck, at k = 0, those are C(N,k)·m^(N-k). The running sums
// that a block inherits are the entries struck from the block before it, so each block can
// be undone without the others.
type inverseTable struct {
	*process
	grid   *grid.Grid
	length int64
}

func newInverseTable(p *process) (engine.Table, error) {
	length := p.blocks.constant
	t := &inverseTable{process: p, length: length}
	steps := float64(length) * float64(length-1) / 2
	switch {
	case p.m.Last > math.MaxInt64/length:
		return nil, refusal.Errorf("%s in blocks of %d takes t past 2^63-1; end at m=%d or sooner",
			p.m, length, math.MaxInt64/length)
	case steps > engine.MaxSteps:
		return nil, refusal.Errorf("undoing one block of %d takes %s steps, and the limit is 10^11; shorten the blocks",
			length, refusal.Figure(steps))
	case t.memory() > float64(p.config.MaxMemory):
		return nil, refusal.Errorf("undoing a block of %d needs at least %s, and --max-memory is %s; "+
			"raise it, or shorten the blocks", length, sizeText(t.memory()), sizeText(float64(p.config.MaxMemory)))
	}
	entries := grid.Range{Name: "t", First: (p.m.First-1)*length + 1, Last: p.m.Last * length, Spans: true}
	var err error
	t.grid, err = grid.New([]grid.Range{entries})
	if err != nil {
		return nil, err
	}
	return t, nil
}

// memory returns the bytes of an undoer's four lists at the last block, closely and from
// below. The powers in a list have N²/2 factors in all. The binomials have N²/(2·ln 2) bits
// less a term in N·log N, which the lists' own bytes cover.
func (t *inverseTable) memory() float64 {
	const bigIntBytes = 4 * wordBytes
	n := float64(t.length)
	binomials := n * n / (2 * math.Ln2)
	struckFrom := func(m int64) float64 {
		if m == 0 {
			return 0
		}
		return binomials + n*n/2*expr.Word(m).Log2Below()
	}
	// Each of the entries starts as a struck one, and keeps that much memory.
	bits := binomials + 2*struckFrom(t.m.Last) + struckFrom(t.m.Last-1)
	return 4*n*bigIntBytes + bits/8
}

func (t *inverseTable) Grid() *grid.Grid { return t.grid }

func (t *inverseTable) Method() engine.Method {
	return engine.Method{
		Scheme: schemePasses,
		Detail: "backward differences, with the struck entries put back",
		Memory: int64(t.memory()),
	}
}

func (t *inverseTable) Prepare(context.Context) error { return nil }

// greatest bounds the values in some rows. By Moessner's theorem, entry t is t.
func (t *inverseTable) greatest(first, count int64) expr.Int {
	greatest := expr.Word(t.grid.Point(first + count - 1)[0])
	if t.config.Mod != 0 {
		return greatest.Min(expr.Word(int64(t.config.Mod - 1)))
	}
	return greatest
}

func (t *inverseTable) Digits(first, count int64) int64 {
	return int64(len(t.greatest(first, count).String()))
}

func (t *inverseTable) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	return engine.ScanUnproved(ctx, t, first, count, limit, func(first, count int64) bool {
		return t.greatest(first, count).Cmp(expr.FromBig(limit)) <= 0
	})
}

func (t *inverseTable) Filler() engine.Filler {
	return &inverseFiller{inverseTable: t, undoer: newUndoer(t.length)}
}

type inverseFiller struct {
	*inverseTable
	undoer *undoer
}

func (f *inverseFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	for row := first; row < first+count; row++ {
		if m := f.m.First + row/f.length; m != f.undoer.block {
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
	block          int64 // whose entries are at hand, or 0
	entries        []big.Int
	choose         []big.Int // C(N,k)
	chosen         int       // how many of those are known
	struck, before []big.Int // from the block and from the one before it, last struck first
}

func newUndoer(length int64) *undoer {
	numbers := func() []big.Int { return make([]big.Int, length) }
	u := &undoer{entries: numbers(), choose: numbers(), struck: numbers(), before: numbers(), chosen: 1}
	u.choose[0].SetInt64(1)
	return u
}

// report shows the progress of a loop over a long block. A short one is over at once.
func (u *undoer) report(ctx context.Context, activity string, done int) error {
	const longBlock = 256
	if len(u.entries) < longBlock {
		return nil
	}
	return progress.Report(ctx, activity, float64(done), float64(len(u.entries)))
}

// findBinomials fills choose, the first time that it is called.
func (u *undoer) findBinomials(ctx context.Context) error {
	for n := int64(len(u.choose)); u.chosen < len(u.choose); u.chosen++ {
		k := int64(u.chosen)
		if err := u.report(ctx, "finding binomials", u.chosen); err != nil {
			return err
		}
		u.choose[k].Mul(&u.choose[k-1], big.NewInt(n-k+1))
		u.choose[k].Quo(&u.choose[k], big.NewInt(k))
	}
	return nil
}

// findStruck sets struck to the entries struck from block m.
func (u *undoer) findStruck(ctx context.Context, m int64) error {
	base, power := big.NewInt(m), big.NewInt(1)
	for k := len(u.struck) - 1; k >= 0; k-- {
		power.Mul(power, base)
		u.struck[k].Mul(&u.choose[k], power)
		if err := u.report(ctx, "finding the struck entries", len(u.struck)-k); err != nil {
			return err
		}
	}
	return nil
}

// undo recovers block m's entries. If stage is not nil, it sees the block at each stage,
// from the one entry m^N to the whole.
func (u *undoer) undo(ctx context.Context, m int64, stage func(entries []big.Int)) error {
	follows := u.block != 0 && u.block == m-1
	u.block = 0 // until it is done
	if err := u.findBinomials(ctx); err != nil {
		return err
	}
	if !follows {
		if err := u.findStruck(ctx, m-1); err != nil {
			return err
		}
	}
	u.before, u.struck = u.struck, u.before
	if err := u.findStruck(ctx, m); err != nil {
		return err
	}
	for known := range u.entries {
		for k := known - 1; k > 0; k-- {
			u.entries[k].Sub(&u.entries[k], &u.entries[k-1])
		}
		if known > 0 {
			u.entries[0].Sub(&u.entries[0], &u.before[known-1])
		}
		u.entries[known].Set(&u.struck[known])
		if stage != nil {
			stage(u.entries[:known+1])
		}
		if err := u.report(ctx, "undoing a long block", known); err != nil {
			return err
		}
	}
	u.block = m
	return ctx.Err()
}
