package kernels

import (
	"context"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/oracle"
)

type (
	// An Oracle knows every value of a table modulo a random prime, or modulo the
	// table's own M.
	//
	// Deprecated: Use table.Verify.
	Oracle = oracle.Oracle
	// An OracleCursor asks an Oracle for rows, from one goroutine.
	//
	// Deprecated: Use table.Verify.
	OracleCursor = oracle.Cursor
)

// A Subject is a table to be checked: one of Family, Sum and Process.
//
// Deprecated: Use table.Verify.
type Subject struct {
	Family  string
	Sum     *SumSpec
	Process *ProcessSpec
	Mod     uint64
}

// An AxisColumn is an axis as a file shows it. Unless it is Given, the file may
// supply its Range, which until then holds one value.
//
// Deprecated: Use table.Verify.
type AxisColumn struct {
	Range
	Min             int64
	Given, Optional bool
}

// Columns reads axes as they are typed, of which any may be left out.
func (s Subject) Columns(typed []string) ([]AxisColumn, error) {
	opened, err := s.open()
	if err != nil {
		return nil, err
	}
	current, err := definition.Columns(opened, typed)
	if err != nil {
		return nil, err
	}
	var columns []AxisColumn
	for _, c := range current {
		if err := core.CheckReleased(c.Range); err != nil {
			return nil, err
		}
		// Callers of this package take every axis for a natural number.
		columns = append(columns, AxisColumn{core.ReleasedRange(c.Range), max(0, c.Min), c.Given, c.Optional})
	}
	return columns, nil
}

// Oracle returns the oracle over the ranges of the subject's Columns.
func (s Subject) Oracle(ctx context.Context, columns []AxisColumn) (*Oracle, error) {
	opened, err := s.open()
	if err != nil {
		return nil, err
	}
	var ranges []grid.Range
	for _, column := range columns {
		ranges = append(ranges, core.CurrentRange(column.Range))
	}
	current, err := opened.Oracle(ctx, ranges, s.Mod)
	if err != nil {
		return nil, err
	}
	return oracle.Released(current), nil
}

// CheckLength rejects a value whose digits are far too few or too many for its point.
func (s Subject) CheckLength(_ []AxisColumn, p Point, digits int) error {
	if opened, err := s.open(); err == nil && s.Mod == 0 {
		return definition.CheckLength(opened, grid.Point(p), digits)
	}
	return nil
}
