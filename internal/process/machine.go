package process

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/progress"
)

// A machine runs all the passes at once, one entry of the stream at a time.
//
// An entry with r others after it in its block survives r passes. In each it is added to
// that pass's running sum, and goes on as the new sum. Then it is struck. So a block's
// first entry is struck last, as the block's value, and the running sums are all the state.
type machine struct {
	*process
	entries *reader
	lengths *counter

	block, taken, length int64 // the last entry was number taken, of a block of that length

	// The sums start in binary, and move to decimal once they are decimalWidth words wide.
	binary       binarySums
	decimal      *decimalSums
	decimalWidth int
	isNegative   bool // whether no entry is above 0

	additions int64
	work      int64 // since the last report
	// While a goal lies ahead of the block at hand, progress is the way to that block.
	goal     int64
	activity string
}

func (p *process) newMachine() *machine {
	signs := p.signs()
	return &machine{
		process: p,
		entries: p.stream.open(),
		lengths: newCounter(p.blocks.length, 1),
		binary: binarySums{
			cells:     column.Column{Width: 1, Mod: p.config.Mod},
			maxMemory: p.config.MaxMemory,
			mayCancel: signs.isMixed(),
		},
		decimalWidth: p.widthForDecimal(),
		isNegative:   signs.least < 0,
		activity:     "seeking the first row",
	}
}

// passes returns how many passes the last entry survived. That sum is what was struck.
func (mc *machine) passes() int64 { return mc.length - mc.taken }

// isBefore reports whether entry k of block m is yet to be taken.
func (mc *machine) isBefore(m, k int64) bool { return mc.block < m || mc.block == m && mc.taken < k }

// advanceTo takes entries up to number k of block m. A k past the block's end finishes it.
func (mc *machine) advanceTo(ctx context.Context, m, k int64) error {
	for mc.block < m || mc.taken < min(k, mc.length) {
		if err := mc.take(ctx); err != nil {
			return mc.explain(err)
		}
	}
	return nil
}

// finishBlock takes what is left of the block at hand.
func (mc *machine) finishBlock(ctx context.Context) error {
	return mc.advanceTo(ctx, mc.block, math.MaxInt64)
}

// take runs the next entry through the passes.
func (mc *machine) take(ctx context.Context) error {
	if mc.taken == mc.length {
		if err := mc.startBlock(); err != nil {
			return err
		}
	}
	entry, work, err := mc.entries.next()
	if err != nil {
		return err
	}
	mc.taken++
	mc.additions += mc.passes()
	mc.work += work
	if mc.decimal != nil {
		mc.work += mc.decimal.add(entry, mc.passes())
	} else {
		work, err := mc.binary.add(entry, mc.passes())
		if err != nil {
			return err
		}
		mc.work += work
	}
	if mc.work < workPerReport {
		return nil
	}
	return mc.pause(ctx)
}

func (mc *machine) startBlock() error {
	length := mc.blocks.constant
	if length == 0 {
		var work int64
		var err error
		length, work, err = mc.blocks.nextLength(mc.lengths)
		if err != nil {
			return err
		}
		mc.work += work
	}
	mc.block++
	mc.taken = 0
	mc.length = length
	if mc.decimal != nil {
		mc.decimal.reserve(length)
		return nil
	}
	return mc.binary.reserve(length)
}

// pause does what is needed only now and then: it moves the sums to decimal if that is
// due, checks their memory, and reports progress.
func (mc *machine) pause(ctx context.Context) (err error) {
	mc.work = 0
	if mc.decimal == nil && mc.binary.cells.Width >= mc.decimalWidth {
		mc.decimal, err = mc.binary.toDecimal(ctx, mc.config.CPU, mc.isNegative)
		if err != nil {
			return err
		}
		mc.binary = binarySums{}
	}
	if mc.decimal != nil && mc.decimal.bytes() > mc.config.MaxMemory {
		return errNoRoom
	}
	// A block this long takes half a million additions, and may take seconds.
	const longBlock = 1000
	switch {
	case mc.block < mc.goal:
		return progress.Report(ctx, mc.activity, float64(mc.block), float64(mc.goal))
	case mc.length >= longBlock:
		return progress.Report(ctx, "running a long block's passes", float64(mc.taken), float64(mc.length))
	}
	return ctx.Err()
}

// sum sets z to the running sum of a pass, or for pass 0 to the last entry, and returns z.
func (mc *machine) sum(z *big.Int, pass int64) *big.Int {
	if mc.decimal != nil {
		return mc.decimal.toBig(z, pass)
	}
	return mc.binary.toBig(z, pass)
}

// appendStruck appends what the last entry had become when it was struck.
func (mc *machine) appendStruck(out *batch.Batch) (err error) {
	if mc.decimal != nil {
		err = mc.decimal.appendTo(out, mc.passes())
	} else {
		// A conversion takes about the square of the width.
		width := int64(mc.binary.cells.Width)
		mc.work += width * width
		err = mc.binary.appendTo(out, mc.passes())
	}
	if err != nil {
		return mc.explain(err)
	}
	return nil
}

// explain gives the place and the way out for a limit that the sums have met.
func (mc *machine) explain(err error) error {
	switch {
	case errors.Is(err, errNoRoom):
		return fmt.Errorf("the running sums pass --max-memory, which is %s, in block m=%d; %s",
			sizeText(float64(mc.config.MaxMemory)), mc.block, mc.memoryAdvice())
	case errors.Is(err, errTooLong):
		return fmt.Errorf("a value of block m=%d passes the limit of 10 million digits; end sooner, or add --mod",
			mc.block)
	}
	return err
}

func (p *process) memoryAdvice() string {
	if p.config.Mod != 0 {
		return "raise it, or shorten the blocks"
	}
	return "raise it, end sooner, or add --mod"
}
