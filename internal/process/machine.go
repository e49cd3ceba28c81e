package process

import (
	"context"
	"math/bits"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/expr"
)

// A machine runs all the passes at once, one entry of the stream at a time. An
// entry with r others after it in its block survives r passes, joining the
// running sum of each, and is then struck. Those running sums are all the state.
type machine struct {
	blocks *blocks
	reader *reader
	values []expr.Int

	m, k, length int64 // the last entry taken was number k of block m
	// sums holds that entry, and then the running sum of each pass. The top
	// headroom bits of each stay clear, so adding up a block of them cannot wrap.
	sums      column.Column
	headroom  int
	additions int64
	unchecked int64 // work since the last look at the context
}

func (p *process) newMachine() *machine {
	longest := p.blocks.all.longest
	return &machine{
		blocks: p.blocks, reader: p.stream.open(), values: make([]expr.Int, 1),
		sums:     column.Column{Limbs: make([]uint64, longest), Width: 1, Mod: p.config.Mod},
		headroom: bits.Len64(uint64(longest)),
	}
}

// take runs the next entry through the passes, and returns what it has become
// when it is struck. A block's first entry is struck last, as the block's value.
func (mc *machine) take(ctx context.Context) ([]uint64, error) {
	const workPerCheck = 1 << 16
	if mc.k == mc.length {
		length, err := mc.blocks.length(mc.values, mc.m+1)
		if err != nil {
			return nil, err
		}
		mc.m, mc.k, mc.length = mc.m+1, 0, length
	}
	entry, err := mc.reader.next()
	if err != nil {
		return nil, err
	}
	mc.k++
	passes, sums := mc.length-mc.k, &mc.sums
	mc.load(entry)
	sums.Accumulate(passes + 1)
	// The last sum is the greatest of those that changed.
	if sums.Mod == 0 && bits.LeadingZeros64(sums.Cell(passes)[sums.Width-1]) < mc.headroom {
		sums.Widen(sums.Width + 1 + sums.Width/32)
	}
	mc.additions += passes
	if mc.unchecked += (passes + 1) * int64(sums.Width); mc.unchecked > workPerCheck {
		mc.unchecked, err = 0, ctx.Err()
	}
	return sums.Cell(passes), err
}

func (mc *machine) load(entry expr.Int) {
	sums := &mc.sums
	if sums.Mod != 0 {
		sums.Limbs[0] = entry.Residue(sums.Mod)
		return
	}
	if width := column.WidthFor(entry.BitLen()+mc.headroom, 0); width > sums.Width {
		sums.Widen(width)
	}
	if word, ok := entry.Int64(); ok {
		sums.Limbs[0] = uint64(word)
		for k := 1; k < sums.Width; k++ {
			sums.Limbs[k] = 0
		}
	} else {
		column.FromBig(sums.Cell(0), entry.Big())
	}
}

// seek takes entries up to number k of block m, which must lie ahead, and
// returns that one as take does.
func (mc *machine) seek(ctx context.Context, m, k int64) ([]uint64, error) {
	for {
		if struck, err := mc.take(ctx); err != nil || mc.m == m && mc.k == k {
			return struck, err
		}
	}
}

// finishBlock takes what is left of the block at hand.
func (mc *machine) finishBlock(ctx context.Context) (err error) {
	if mc.k < mc.length {
		_, err = mc.seek(ctx, mc.m, mc.length)
	}
	return err
}
