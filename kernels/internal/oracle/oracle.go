// Package oracle holds the released types of the independent check. Like package
// core beside it, it stays at this path because Go knows a type by its package.
package oracle

import (
	"context"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/kernels/internal/core"
)

// An Oracle knows the residue of every row of one table.
type Oracle struct {
	*oracle.Modulus
	Grid *core.Grid
	// Serial is set where every cursor must repeat the work of reaching its rows.
	Serial bool
	// Cursor returns a new cursor, for one goroutine.
	Cursor func() Cursor
}

// A Cursor sets out[i] to the residue at points[i], which lies in the grid.
type Cursor func(ctx context.Context, out []uint64, points []core.Point) error

// Released wraps an oracle.
func Released(current *oracle.Oracle) *Oracle {
	newCursor := func() Cursor {
		cursor := current.Cursor()
		var converted []grid.Point
		return func(ctx context.Context, out []uint64, points []core.Point) error {
			converted = converted[:0]
			for _, p := range points {
				converted = append(converted, grid.Point(p))
			}
			return cursor(ctx, out, converted)
		}
	}
	return &Oracle{Modulus: current.Modulus, Grid: core.ReleasedGrid(current.Grid), Serial: current.Serial,
		Cursor: newCursor}
}
