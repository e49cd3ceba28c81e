package engine

import (
	"context"
	"math/big"
)

// ScanUnproved is ScanAbove for a table that can prove some rows to be within
// the limit. It computes none of the longest run of first rows that fits.
func ScanUnproved(ctx context.Context, t Table, first, count int64, limit *big.Int, fits func(first, count int64) bool) (row int64, found bool, err error) {
	for stretch := count; stretch > 0 && count > 0 && ctx.Err() == nil; stretch /= 2 {
		if rows := min(stretch, count); fits(first, rows) {
			first, count = first+rows, count-rows
		}
	}
	return ScanAbove(ctx, t, first, count, limit)
}
