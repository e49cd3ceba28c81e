package process

// This file is frozen. It is the estimate of digits by which split 1 cuts a process into
// parts, and part-written folders resume by it, so what it gives must never change. It
// takes only facts from the rest of the package: each block's length, and each entry of an
// input. From package expr it takes Eval, and Enclose and Log2Above, which are frozen too.

import (
	"context"
	"math"
	"math/big"
	"strconv"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
)

const (
	split1Sections  = 1024
	split1MaxDigits = 10_000_000
	split1Log10Of2  = 0.30103
)

// Split1 implements engine.Table.
func (t *passTable) Split1(ctx context.Context) (engine.FrozenDigits, error) {
	return t.split1(ctx, t.grid)
}

// Split1 implements engine.Table.
func (t *differenceTable) Split1(ctx context.Context) (engine.FrozenDigits, error) {
	return t.split1(ctx, t.grid)
}

// Split1 implements engine.Table. It counts the digits of the last t, or of the greatest residue.
func (t *inverseTable) Split1(context.Context) (engine.FrozenDigits, error) {
	return func(first, count int64) int64 {
		greatest := t.grid.Point(first + count - 1)[0]
		if t.config.Mod != 0 {
			greatest = min(greatest, int64(t.config.Mod-1))
		}
		return int64(len(strconv.FormatInt(greatest, 10)))
	}, nil
}

// split1 takes the rows up to block m to be as long as E·m^(L-1), or E·(m+1)^(L-1) with
// --struck. L is the longest block so far, and E bounds the first m·L entries.
func (p *process) split1(ctx context.Context, rows *grid.Grid) (engine.FrozenDigits, error) {
	if p.config.Mod != 0 {
		digits := split1Digits(expr.Word(int64(p.config.Mod - 1)).Log2Above())
		return func(_, _ int64) int64 { return digits }, nil
	}
	longestUpTo, entries, err := p.split1Blocks(ctx)
	if err != nil {
		return nil, err
	}
	surveyStream := p.split1Start
	if p.spec.Input != nil {
		surveyStream = p.split1Input
	}
	entryLog2, err := surveyStream(ctx, entries)
	if err != nil {
		return nil, err
	}
	return func(first, count int64) int64 {
		m := rows.Point(first + count - 1)[0]
		longest := longestUpTo(m)
		base := expr.Word(m)
		entry := entryLog2(base.Mul(expr.Word(longest)))
		if p.spec.Struck {
			base = base.Add(expr.Word(1))
		}
		// Here and below, a conversion keeps a product from being fused with a sum.
		return split1Digits(entry + float64(float64(longest-1)*base.Log2Above()))
	}, nil
}

func split1Digits(log2 float64) int64 {
	return int64(min(float64(log2*split1Log10Of2)+1, split1MaxDigits))
}

// split1Blocks returns the longest block up to the end of the section that holds block m,
// and the number of all the entries, which stops at 2^63-1.
func (p *process) split1Blocks(ctx context.Context) (longestUpTo func(m int64) int64, entries int64, err error) {
	last := p.m.Last
	if length := p.blocks.constant; length != 0 {
		entries = math.MaxInt64
		if last <= math.MaxInt64/length {
			entries = last * length
		}
		return func(int64) int64 { return length }, entries, nil
	}
	sectionSize := last/split1Sections + 1
	longest := make([]int64, 0, split1Sections)
	lengths := newCounter(p.blocks.length, 1)
	var soFar, workDone int64
	for left := last; left > 0; left -= sectionSize {
		for range min(left, sectionSize) {
			length, work, err := p.blocks.nextLength(lengths)
			if err != nil {
				return nil, 0, err
			}
			soFar = max(soFar, length)
			entries += min(length, math.MaxInt64-entries)
			workDone += work
			if workDone < workPerReport {
				continue
			}
			workDone = 0
			if err := progress.Report(ctx, "cutting the parts", float64(lengths.at), float64(last)); err != nil {
				return nil, 0, err
			}
		}
		longest = append(longest, soFar)
	}
	return func(m int64) int64 { return longest[(m-1)/sectionSize] }, entries, nil
}

// split1Start returns the logarithm of the upper end of an interval that holds the first
// count entries, or of its lower end if all are negative. Where there is no such interval,
// it returns the bits of the very last entry.
func (p *process) split1Start(_ context.Context, entries int64) (func(count expr.Int) float64, error) {
	start := p.stream.start
	lastBits := 0
	if _, ok := start.Enclose([]expr.Interval{expr.Between(1, entries)}); !ok {
		last, err := start.Eval([]expr.Int{expr.Word(entries)})
		if err != nil {
			return nil, err
		}
		lastBits = last.BitLen()
	}
	return func(count expr.Int) float64 {
		values, ok := start.Enclose([]expr.Interval{{Low: expr.Word(1), High: count}})
		switch {
		case !ok:
			return float64(lastBits)
		case values.High.Sign() < 0:
			return values.Low.Abs().Log2Above()
		}
		return values.High.Log2Above()
	}, nil
}

// split1Input returns the most bits in an entry, up to the end of the section that holds
// the entry after the first count.
func (p *process) split1Input(ctx context.Context, entries int64) (func(count expr.Int) float64, error) {
	sectionSize := entries/split1Sections + 1
	peaks := []int{0}
	err := p.stream.eachInputEntry(ctx, func(t int64, entry *big.Int) {
		last := len(peaks) - 1
		peaks[last] = max(peaks[last], entry.BitLen())
		if t%sectionSize == 0 {
			peaks = append(peaks, peaks[last])
		}
	})
	return func(count expr.Int) float64 {
		section := int64(len(peaks) - 1)
		if word, ok := count.Int64(); ok {
			section = min(section, word/sectionSize)
		}
		return float64(peaks[section])
	}, err
}
