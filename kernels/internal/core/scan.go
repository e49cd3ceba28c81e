package core

import (
	"context"
	"math/big"
)

// ScanAbove is Table.FirstAbove for a table with no shortcut: it computes rows
// until one exceeds the limit.
func ScanAbove(ctx context.Context, t Table, first, count int64, limit *big.Int) (row int64, found bool, err error) {
	const batchBytes = 1 << 20
	filler, batch, value := t.Filler(), Batch{Kind: Digits}, new(big.Int)
	limitDigits := uint32(len(limit.String()))
	for end := first + count; first < end; first += int64(batch.Len()) {
		rows := min(end-first, 4096)
		rows = min(rows, batchBytes/max(1, t.Digits(first, rows))+1)
		batch.Reset()
		if err := filler.Fill(ctx, &batch, first, rows); err != nil {
			return 0, false, err
		}
		if err := batch.Finish(); err != nil {
			return 0, false, err
		}
		for i := range batch.Len() {
			if n := batch.Ends[i] - batch.Starts[i]; n > limitDigits || n == limitDigits && batch.Value(value, i).Cmp(limit) > 0 {
				return first + int64(i), true, nil
			}
		}
	}
	return 0, false, ctx.Err()
}
