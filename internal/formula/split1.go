package formula

// This file is frozen. Folders of parts resume by what it computes, so nothing here may
// change: not a constant, and not a rounding. It rests only on a formula's exact values,
// which no engine can change, and it uses only integers.

import (
	"context"
	"errors"
	"math/bits"
	"strconv"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// Split1 extrapolates the lengths of the values at n = 8, 16 and 32. Where the length
// gains no more from 16 to 32 than half as much again as from 8 to 16, it is taken to
// grow as log n. Otherwise it grows as n, or if it gains over three times as much, as n².
func (t *table) Split1(ctx context.Context) (engine.FrozenDigits, error) {
	if t.config.Mod != 0 {
		digits := int64(len(strconv.FormatUint(t.config.Mod-1, 10)))
		return func(_, _ int64) int64 { return digits }, nil
	}
	lengths, err := t.split1Lengths(ctx)
	if err != nil {
		return nil, err
	}
	early, late := lengths[1]-lengths[0], lengths[2]-lengths[1]
	return func(first, count int64) int64 {
		const mostDigits, furthest, leastGain = 10_000_000, 1 << 20, 8
		low, high := t.grid.Box(first, max(1, count))
		n := max(-low[0], high[0], -low[1], high[1])
		var length int64
		switch {
		case late < leastGain || 2*late <= 3*early:
			length = lengths[2] + late*int64(bits.Len64(uint64(n))-6)
		case late <= 3*early:
			length = lengths[2] * min(n, furthest*32) / 32
		default:
			length = lengths[2] * min(n, furthest) * min(n, furthest) / (32 * 32)
		}
		return min(max(0, length)*3/10+1, mostDigits) // A bit is about 3/10 of a digit.
	}, nil
}

// split1Lengths returns the bits of the longest value with n up to 8, 16 and 32. In a
// triangle it looks at k = n/2 and k = n. Neither index goes past the table's greatest.
// A row that has no value counts for nothing, and the first very long value ends the search.
func (t *table) split1Lengths(ctx context.Context) (lengths [3]int64, err error) {
	const veryLong = 1 << 16
	config := engine.Config{MaxMemory: t.config.MaxMemory}
	corner := grid.Point{32, 32}
	row, err := newRowFunc(t.formula, grid.Point{}, corner, config, exact.NewBudget(ctx, config.MaxMemory))
	if err != nil {
		return lengths, err
	}
	longest := int64(0)
	for n := int64(0); n <= 32; n++ {
		points := []grid.Point{{min(n, t.high[0])}}
		if t.formula.Kind == syntax.Triangle {
			points = []grid.Point{{points[0][0], min(n/2, t.high[1])}, {points[0][0], min(n, t.high[1])}}
		}
		for _, p := range points {
			if longest == veryLong {
				break
			}
			value, err := row(ctx, p)
			var failed *exact.Error
			switch {
			case err == nil:
				longest = min(max(longest, int64(value.Num().BitLen())), veryLong)
			case ctx.Err() != nil, errors.As(err, &failed) && failed.Cause == exact.OutOfMemory:
				return lengths, err
			}
		}
		for i, last := range []int64{8, 16, 32} {
			if n <= last {
				lengths[i] = longest
			}
		}
	}
	return lengths, nil
}
