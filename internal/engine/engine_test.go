package engine

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/summa/summa/internal/batch"
)

var errNoValue = errors.New("no value")

// cubes is the table of (-row)^3, as far as a row that fails.
type cubes struct {
	Table
	failsAt int64
}

func (c cubes) Digits(_, _ int64) int64 { return 19 }
func (c cubes) Filler() Filler          { return c }

func (c cubes) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	return ScanAbove(ctx, c, first, count, limit)
}

func (c cubes) Fill(_ context.Context, out *batch.Batch, first, count int64) error {
	for row := first; row < first+count; row++ {
		if row == c.failsAt {
			return errNoValue
		}
		out.AppendInt(-row * row * row)
	}
	return nil
}

func TestScanFindsTheFirstRowPastALimit(t *testing.T) {
	for limit, want := range map[int64]int64{0: 1, 7: 2, 8: 3, 999: 10, 1000: 11, 1e9 - 1: 1000} {
		// The row after the one that is wanted fails, and must not matter.
		row, found, err := ScanAbove(t.Context(), cubes{failsAt: want + 1}, 0, 5000, big.NewInt(limit))
		if row != want || !found || err != nil {
			t.Errorf("%d: got row %d, %v, %v", limit, row, found, err)
		}
	}
	if _, _, err := ScanAbove(t.Context(), cubes{failsAt: 5}, 0, 99, big.NewInt(1000)); !errors.Is(err, errNoValue) {
		t.Errorf("a row that fails first gave %v", err)
	}
}

func TestProvedRowsAreNotComputed(t *testing.T) {
	fits := func(first, count int64) bool { return first+count <= 900 }
	row, _, err := ScanUnproved(t.Context(), cubes{failsAt: 500}, 0, 5000, big.NewInt(1e9), fits)
	if row != 1001 || err != nil {
		t.Errorf("got row %d, %v", row, err)
	}
}

func TestAWindowRenumbersRows(t *testing.T) {
	shifted := Window(cubes{failsAt: -1}, 7, nil)
	var out batch.Batch
	err := shifted.Filler().Fill(t.Context(), &out, 1, 1)
	row, _, _ := shifted.FirstAbove(t.Context(), 0, 99, big.NewInt(1000))
	if err != nil || int64(out.Words[0]) != -512 || row != 4 {
		t.Errorf("got %v and row %d, %v", out.Words, row, err)
	}
}
