package process

import (
	"context"
	"math"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/refusal"
)

// maxLength leaves half a word free when a block's entries are added up.
const maxLength = math.MaxInt32

// blocks gives the length of each block, and keeps what a survey of them found.
type blocks struct {
	*expr.Expr
	constant int64 // the length of every block, or 0

	stride   int64
	marks    []extent // after each stride of blocks
	surveyed int64
	all      extent // of the blocks surveyed
}

// An extent describes the blocks from the first up to some m.
type extent struct {
	longest   int64
	entries   int64 // saturates
	additions float64
}

func (e *extent) take(length, count int64) {
	e.longest = max(e.longest, length)
	if count > (math.MaxInt64-e.entries)/length {
		e.entries = math.MaxInt64
	} else {
		e.entries += count * length
	}
	e.additions += float64(count) * float64(length*(length-1)/2)
}

func parseBlocks(source string) (*blocks, error) {
	e, err := expr.Parse("--blocks", source, []string{"m"})
	if err != nil {
		return nil, err
	}
	b := &blocks{Expr: e}
	if !e.Root.Uses(0) {
		b.constant, err = b.length(make([]expr.Int, 1), 1)
	}
	return b, err
}

// length returns the length of block m. values is room for one number.
func (b *blocks) length(values []expr.Int, m int64) (int64, error) {
	if b.constant != 0 {
		return b.constant, nil
	}
	values[0] = expr.Word(m)
	value, err := b.Eval(values)
	if err != nil {
		return 0, refusal.Errorf("%w", err)
	}
	length, ok := value.Int64()
	if !ok || length < 1 || length > maxLength {
		return 0, refusal.Errorf("%w; a block has from 1 to %s entries", b.Fault(values, "is "+value.String()), refusal.Figure(maxLength))
	}
	return length, nil
}

// survey checks up to count more of the blocks that end at last.
func (b *blocks) survey(ctx context.Context, last, count int64) error {
	const marks = 1024
	if b.constant != 0 {
		b.surveyed, b.all = last, b.upTo(last)
		return nil
	}
	b.stride = last/marks + 1
	for values := make([]expr.Int, 1); count > 0 && b.surveyed < last; count-- {
		length, err := b.length(values, b.surveyed+1)
		if err != nil {
			return err
		}
		b.all.take(length, 1)
		if b.surveyed++; b.surveyed == int64(len(b.marks)+1)*b.stride {
			b.marks = append(b.marks, b.all)
		}
		if b.surveyed%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// upTo returns the extent of the first m blocks, or of a few more. Past those
// surveyed, it is the extent of these.
func (b *blocks) upTo(m int64) (e extent) {
	if b.constant != 0 {
		e.take(b.constant, m)
		return e
	}
	if mark := (m - 1) / b.stride; mark < int64(len(b.marks)) {
		return b.marks[mark]
	}
	return b.all
}

// additionsTo bounds from below the additions that the first m blocks take.
func (b *blocks) additionsTo(m int64) float64 {
	if b.constant != 0 || m >= b.surveyed {
		return b.upTo(m).additions
	}
	if m < b.stride {
		return 0
	}
	return b.marks[m/b.stride-1].additions
}
