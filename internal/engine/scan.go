package engine

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// scanBytes is about the most text that a Scanner computes at a time.
const scanBytes = 1 << 20

// A Scanner computes a table's rows to find one that is too large. It keeps its filler
// between calls, so it is quickest on rows that follow the last.
type Scanner struct {
	table  Table
	filler Filler
	out    batch.Batch
}

// NewScanner returns a scanner of a prepared table.
func NewScanner(t Table) *Scanner {
	cpus := vector.Available()
	return &Scanner{table: t, filler: t.Filler(), out: batch.Batch{Kind: batch.Text, CPU: cpus[len(cpus)-1]}}
}

// Above finds the first of count rows whose value exceeds a limit in absolute value.
func (s *Scanner) Above(ctx context.Context, first, count int64, limit *big.Int) (row int64, found bool, err error) {
	// A value with fewer digits than this is within the limit, since a bit is over 3/10 of a
	// digit. One with over twice as many, and room for a sign, is not.
	shortDigits := uint32(max(0, limit.BitLen()-1) * 3 / 10)
	longDigits := 2*shortDigits + 3
	value := new(big.Int)
	// Batches start small and double, since even the first row may be far past the limit.
	for done, rows := int64(0), int64(1); done < count; rows *= 2 {
		if err := progress.Report(ctx, "finding the longest value", float64(done), float64(count)); err != nil {
			return 0, false, err
		}
		rows = min(rows, count-done)
		rows = min(rows, scanBytes/max(1, s.table.Digits(first+done, rows))+1)
		s.out.Reset()
		// A row that fails does not matter if one before it exceeds the limit.
		failure := s.filler.Fill(ctx, &s.out, first+done, rows)
		if err := s.out.Finish(); err != nil {
			return 0, false, err
		}
		for i := range s.out.Len() {
			length := s.out.Ends[i] - s.out.Starts[i]
			if length > longDigits || length >= shortDigits && s.out.Value(value, i).CmpAbs(limit) > 0 {
				return first + done + int64(i), true, nil
			}
		}
		if failure != nil {
			return 0, false, failure
		}
		done += rows
	}
	return 0, false, ctx.Err()
}

// ScanAbove is Table.FirstAbove for a table with no shortcut.
func ScanAbove(ctx context.Context, t Table, first, count int64, limit *big.Int) (row int64, found bool, err error) {
	return NewScanner(t).Above(ctx, first, count, limit)
}

// ScanUnproved is ScanAbove for a table that can prove some rows to be within the limit.
// It computes none of the longest run of first rows that fits.
func ScanUnproved(
	ctx context.Context, t Table, first, count int64, limit *big.Int, fits func(first, count int64) bool,
) (row int64, found bool, err error) {
	for stretch := count; stretch > 0 && count > 0 && ctx.Err() == nil; stretch /= 2 {
		if rows := min(stretch, count); fits(first, rows) {
			first += rows
			count -= rows
		}
	}
	return ScanAbove(ctx, t, first, count, limit)
}
