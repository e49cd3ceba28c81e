package kernels

import (
	"context"
	"fmt"
	"slices"

	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/nested"
	"github.com/summa/summa/kernels/internal/oracle"
	"github.com/summa/summa/kernels/internal/process"
)

type (
	// An Oracle knows every value of a table modulo a random prime, or modulo
	// the table's own M, by arithmetic that shares no code with the kernels.
	Oracle = oracle.Oracle
	// An OracleCursor asks an Oracle for rows, from one goroutine.
	OracleCursor = oracle.Cursor
)

// A Subject is a table to be checked: one of Family, Sum and Process.
type Subject struct {
	Family  string
	Sum     *SumSpec
	Process *ProcessSpec
	Mod     uint64
}

// An AxisColumn is an axis as a file shows it. Unless it is Given, the file
// may supply its Range, which till then holds the default, or else Min.
type AxisColumn struct {
	Range
	Min             int64
	Given, Optional bool
}

func (s Subject) describe() (name string, axes []core.Axis, err error) {
	switch {
	case s.Sum != nil:
		return "sum", nested.Axes, nil
	case s.Process != nil:
		return "process", process.Axes, nil
	}
	entry, err := lookup(s.Family)
	return entry.name, entry.axes, err
}

// Columns reads axes as they are typed, of which any may be left out.
func (s Subject) Columns(typed []string) ([]AxisColumn, error) {
	name, axes, err := s.describe()
	if err != nil {
		return nil, err
	}
	const leftOut = -1
	lenient := slices.Clone(axes)
	for i := range lenient {
		lenient[i].Optional, lenient[i].Default = true, leftOut
	}
	ranges, err := core.ParseAxes(name, lenient, typed)
	if err != nil {
		return nil, err
	}
	columns := make([]AxisColumn, len(axes))
	for i, axis := range axes {
		columns[i] = AxisColumn{ranges[i], axis.Min, ranges[i].First != leftOut, axis.Optional}
		if value := max(axis.Min, axis.Default); !columns[i].Given {
			columns[i].First, columns[i].Last = value, value
		}
	}
	switch {
	case s.Process == nil:
	case s.Process.Inverse:
		columns[0].Range, err = oracle.InverseRange(oracle.ProcessSpec(*s.Process), columns[0].Range)
	case s.Process.Struck:
		columns = append(columns, AxisColumn{Range: Range{Name: "k", First: 1, Spans: true}, Min: 1, Given: true})
	}
	return columns, err
}

// Oracle returns the oracle over the ranges of the subject's Columns. What it
// holds of a process's input is released when the context of its cursors ends.
func (s Subject) Oracle(ctx context.Context, columns []AxisColumn) (*Oracle, error) {
	ranges := make([]Range, len(columns))
	for i, column := range columns {
		ranges[i] = column.Range
	}
	switch {
	case s.Sum != nil:
		return oracle.Sum(oracle.SumSpec(*s.Sum), ranges, s.Mod)
	case s.Process != nil:
		return oracle.Process(ctx, oracle.ProcessSpec(*s.Process), ranges[0], s.Mod)
	}
	name, _, err := s.describe()
	if err != nil {
		return nil, err
	}
	return oracle.Family(name, ranges, s.Mod)
}

// CheckLength rejects a value whose digits are far too few or too many for its
// point, at once. A mistyped index could otherwise keep an Oracle busy for hours.
// It rests on the kernels' estimates, so it never accepts a value.
func (s Subject) CheckLength(columns []AxisColumn, p Point, digits int) error {
	e, err := lookup(s.Family)
	if err != nil || s.Mod != 0 || e.isComputed {
		return nil
	}
	ranges := make([]Range, len(columns))
	for i, column := range columns {
		ranges[i] = Range{Name: column.Name, First: p[i], Last: p[i]}
	}
	// A point that the kernels refuse is left to the Oracle.
	if t, err := e.build(ranges, Config{Scheme: "auto"}); err == nil {
		if want := t.Digits(0, 1); max(want-int64(digits), int64(digits)-want) > 3 {
			return fmt.Errorf("the value has %d digits, and should have about %d; is the index mistyped?", digits, want)
		}
	}
	return nil
}
