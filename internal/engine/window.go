package engine

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/grid"
)

// Window shows the rows of inner from offset on, under the axes of another
// grid. It is how an OEIS id renumbers or flattens a table.
func Window(inner Table, offset int64, points *grid.Grid) Table {
	return window{inner, offset, points}
}

type window struct {
	Table
	offset int64
	grid   *grid.Grid
}

func (w window) Grid() *grid.Grid { return w.grid }

func (w window) Digits(first, count int64) int64 { return w.Table.Digits(first+w.offset, count) }

func (w window) Split1(ctx context.Context) (FrozenDigits, error) {
	digits, err := w.Table.Split1(ctx)
	return func(first, count int64) int64 { return digits(first+w.offset, count) }, err
}

func (w window) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	row, found, err := w.Table.FirstAbove(ctx, first+w.offset, count, limit)
	return row - w.offset, found, err
}

func (w window) StepsTo(row int64) float64 {
	if s, ok := w.Table.(Stepwise); ok {
		return s.StepsTo(row + w.offset)
	}
	return 0
}

func (w window) Filler() Filler { return windowFiller{w.Table.Filler(), w.offset} }

type windowFiller struct {
	Filler
	offset int64
}

func (w windowFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	return w.Filler.Fill(ctx, out, first+w.offset, count)
}
