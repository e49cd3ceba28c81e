package engine

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
)

// ScanAbove is Table.FirstAbove for a table with no shortcut: it computes rows
// until one exceeds the limit.
func ScanAbove(ctx context.Context, t Table, first, count int64, limit *big.Int) (row int64, found bool, err error) {
	const batchBytes = 1 << 20
	filler, out, value := t.Filler(), batch.Batch{Kind: batch.Text}, new(big.Int)
	limitDigits := uint32(len(limit.String()))
	for end := first + count; first < end; first += int64(out.Len()) {
		rows := min(end-first, 4096)
		rows = min(rows, batchBytes/max(1, t.Digits(first, rows))+1)
		out.Reset()
		if err := filler.Fill(ctx, &out, first, rows); err != nil {
			return 0, false, err
		}
		if err := out.Finish(); err != nil {
			return 0, false, err
		}
		for i := range out.Len() {
			if n := out.Ends[i] - out.Starts[i]; n > limitDigits+1 || n >= limitDigits && out.Value(value, i).CmpAbs(limit) > 0 {
				return first + int64(i), true, nil
			}
		}
	}
	return 0, false, ctx.Err()
}
