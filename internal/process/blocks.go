package process

import (
	"context"
	"math"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

const (
	// maxLength keeps the additions of one block within a word.
	maxLength = math.MaxInt32
	// sections is how many parts of a long range a survey keeps figures for.
	sections = 1024
	// longestPeriod is about as many blocks as a constructor has time to survey.
	longestPeriod = 1 << 22

	// Work is counted in units of about a nanosecond, such as one addition of words.
	workPerReport = 1 << 19
	// entryWork is that of taking one small value from a counter, and using it.
	entryWork = 8
	// slowWork stands for a value that was evaluated on its own. That may have taken
	// milliseconds, so a report follows every few.
	slowWork = workPerReport / 16
)

// blocks gives the length of each block up to the last, and keeps what a survey of them
// has found. Blocks of one length need no survey.
type blocks struct {
	length   *expr.Expr
	constant int64 // the length of every block, or 0
	last     int64

	// bounds holds every length. isProved is set if that shows them all to be allowed.
	bounds   lengthBounds
	isProved bool

	// If the lengths repeat, cycle describes their first period, once that is surveyed.
	period int64
	cycle  extent

	surveyor    *counter
	surveyed    extent
	sectionSize int64
	sectionEnds []sectionEnd
	shortest    int64 // in the section that is being surveyed
}

type lengthBounds struct{ least, greatest int64 }

// An extent describes the first so many blocks.
type extent struct {
	blocks    int64
	longest   int64
	entries   int64 // stops at 2^63-1
	additions float64
}

// A sectionEnd is the extent up to the end of a section, and the shortest block within it.
type sectionEnd struct {
	extent
	shortest int64
}

// add extends e by count blocks of one length L, which take L(L-1)/2 additions each.
func (e *extent) add(length, count int64) {
	e.blocks += count
	e.longest = max(e.longest, length)
	room := math.MaxInt64 - e.entries
	if count == 1 && length <= room || count <= room/length {
		e.entries += count * length
	} else {
		e.entries = math.MaxInt64
	}
	e.additions += float64(count) * float64(length*(length-1)/2)
}

func parseBlocks(source string, last int64) (*blocks, error) {
	length, err := expr.Parse("--blocks", source, []string{"m"})
	if err != nil {
		return nil, err
	}
	b := &blocks{length: length, last: last, sectionSize: last/sections + 1, shortest: maxLength}
	if length.Root.Uses(0) {
		b.surveyor = newCounter(length, 1)
		b.findBounds()
		if period, ok := length.Period(0, longestPeriod); ok {
			b.period = period
		}
		return b, nil
	}
	b.constant, err = b.lengthAt(1)
	if err != nil {
		return nil, err
	}
	b.bounds = lengthBounds{least: b.constant, greatest: b.constant}
	b.isProved = true
	b.surveyed.add(b.constant, last)
	return b, nil
}

// findBounds sets bounds and isProved, by interval arithmetic.
func (b *blocks) findBounds() {
	b.bounds = lengthBounds{least: 1, greatest: maxLength}
	box := []expr.Interval{expr.Between(1, b.last)}
	lengths, ok := b.length.Enclose(box)
	if !ok || !expr.Between(1, maxLength).Holds(lengths) {
		return
	}
	b.bounds.least, _ = lengths.Low.Int64()
	b.bounds.greatest, _ = lengths.High.Int64()
	b.isProved = b.length.NeverFails(box)
}

func (b *blocks) isConstant() bool { return b.constant != 0 }
func (b *blocks) isSurveyed() bool { return b.surveyed.blocks == b.last }

// lengthAt returns the length of block m. Any goroutine may call it.
func (b *blocks) lengthAt(m int64) (int64, error) {
	if b.isConstant() {
		return b.constant, nil
	}
	value, err := evalAt(b.length, m)
	return b.checkLength(m, value, err)
}

// nextLength returns the length of a counter's next block, and the work that it took.
func (b *blocks) nextLength(c *counter) (length, work int64, err error) {
	value, isSlow, err := c.next()
	work = entryWork
	if isSlow {
		work = slowWork
	}
	length, err = b.checkLength(c.at, value, err)
	return length, work, err
}

// checkLength turns what the expression gave for block m into a length, or a refusal.
func (b *blocks) checkLength(m int64, value expr.Int, evalErr error) (int64, error) {
	if evalErr != nil {
		return 0, refusal.Errorf("%w", evalErr)
	}
	length, ok := value.Int64()
	if !ok || length < 1 || length > maxLength {
		fault := b.length.Fault([]expr.Int{expr.Word(m)}, "is "+value.String())
		return 0, refusal.Errorf("%w; a block has from 1 to %s entries", fault, refusal.Figure(maxLength))
	}
	return length, nil
}

// surveySome checks more blocks, for about a millisecond or until the last.
func (b *blocks) surveySome(ctx context.Context) error {
	for done := int64(0); done < workPerReport && !b.isSurveyed(); {
		length, work, err := b.nextLength(b.surveyor)
		if err != nil {
			return err
		}
		done += work
		b.surveyed.add(length, 1)
		b.shortest = min(b.shortest, length)
		if b.surveyed.blocks == b.period {
			b.cycle = b.surveyed
		}
		if b.surveyed.blocks == int64(len(b.sectionEnds)+1)*b.sectionSize {
			b.sectionEnds = append(b.sectionEnds, sectionEnd{extent: b.surveyed, shortest: b.shortest})
			b.shortest = maxLength
		}
	}
	return progress.Report(ctx, "checking the blocks", float64(b.surveyed.blocks), float64(b.last))
}

// leastAdditions bounds from below those of the first m blocks.
func (b *blocks) leastAdditions(m int64) float64 {
	least := b.atLeast(m).additions
	if b.cycle.blocks != 0 {
		least = max(least, float64(m/b.cycle.blocks)*b.cycle.additions)
	}
	return least
}

// longestUpTo bounds from above the lengths of the first m blocks.
func (b *blocks) longestUpTo(m int64) int64 {
	if section := (m - 1) / b.sectionSize; section < int64(len(b.sectionEnds)) {
		return b.sectionEnds[section].longest
	}
	if m <= b.surveyed.blocks {
		return b.surveyed.longest
	}
	return b.bounds.greatest
}

// atLeast bounds from below each figure of the first m blocks. It is exact for all the
// blocks, once they are surveyed.
func (b *blocks) atLeast(m int64) extent {
	var known extent
	switch whole := min(m/b.sectionSize, int64(len(b.sectionEnds))); {
	case m >= b.surveyed.blocks:
		known = b.surveyed
	case whole > 0:
		known = b.sectionEnds[whole-1].extent
	}
	if m > known.blocks {
		known.add(b.bounds.least, m-known.blocks)
	}
	return known
}
