package kernels

import (
	"context"
	"io"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/vector"
)

type (
	// A Table is one value for each row of a grid.
	//
	// Deprecated: Use table.Rows.
	Table = core.Table
	// A Filler computes a table's rows.
	//
	// Deprecated: Use table.Rows.
	Filler = core.Filler
	// Config is how a table is to be computed.
	//
	// Deprecated: Use table.Options.
	Config = core.Config
	// A Batch is a reused column of values.
	//
	// Deprecated: Use table.Rows.
	Batch = core.Batch
	// A Grid numbers the points of some ranges.
	//
	// Deprecated: Use the Axes of a table.Row.
	Grid = core.Grid
	// A Range is the values of one axis.
	//
	// Deprecated: Use the Axes of a table.Definition.
	Range = core.Range
	// A Point holds one value for each axis.
	//
	// Deprecated: Use the Axes of a table.Row.
	Point = core.Point
)

// The forms that a Batch can give its values.
//
// Deprecated: Use the Type of table.Options.
const (
	Int64   = core.Int64
	Decimal = core.Decimal
	Digits  = core.Digits
)

// ErrRefused matches every error that turns a request down before any work.
//
// Deprecated: Use table.ErrRefused, which is the same error.
var ErrRefused = refusal.Err

// Refuse formats an error that matches ErrRefused.
//
// Deprecated: Wrap table.ErrRefused.
func Refuse(format string, args ...any) error { return refusal.Errorf(format, args...) }

// Suggest returns "did you mean X? " for the name nearest to a misspelt word, or
// "" where none is near.
//
// Deprecated: The errors of package table make their own suggestions.
func Suggest(word string, names []string) string { return refusal.Suggest(word, names) }

// CheckSteps refuses to start a table at a row that is too far off.
//
// Deprecated: Use table.DryRun.
func CheckSteps(t Table, row int64) error {
	if checker, ok := t.(interface{ CheckSteps(row int64) error }); ok {
		return checker.CheckSteps(row)
	}
	return nil
}

// CPUs lists the sets of kernels that this processor can run, best last.
//
// Deprecated: table.DryRun names the set that would run.
func CPUs() []vector.CPU { return vector.Available() }

// Schemes lists those of Sum and of Process, besides "auto".
//
// Deprecated: Leave the Scheme of table.Options empty, or see the command's help.
func Schemes() (sum, process []string) { return catalog.SumSchemes, catalog.ProcessSchemes }

// ParseNatural reads 1000000, 1_000_000, 1e6, 2.5e6 or 10^6 exactly.
//
// Deprecated: The Axes of a table.Definition take these forms as they are.
func ParseNatural(text string) (int64, error) { return grid.ParseNatural(text) }

// Gen returns the table of a family or an OEIS id, over axes such as "x=1..100".
//
// Deprecated: Use table.Rows.
func Gen(name string, axes []string, config Config) (Table, error) {
	if _, err := catalog.Find(name); err != nil {
		return nil, err
	}
	return wrap(Subject{Family: name}, axes, config)
}

// A SumSpec is the expressions of a nested sum.
//
// Deprecated: Use table.Sum.
type SumSpec struct {
	First, Lower, Upper, Term string
}

// Sum returns the table of a nested sum, over axes such as "n=0..30" and "x=1".
//
// Deprecated: Use table.Rows.
func Sum(spec SumSpec, axes []string, config Config) (Table, error) {
	return wrap(Subject{Sum: &spec}, axes, config)
}

// A ProcessSpec is a run of Moessner's process. Its stream is given by exactly
// one of Start, Input and Inverse.
//
// Deprecated: Use table.Process.
type ProcessSpec struct {
	Blocks, Start string
	// Input is called once, by Prepare, with the number of entries needed.
	Input           core.Input
	Struck, Inverse bool
}

// Process returns the table of a process, over an axis such as "m=1..100". Since
// its grid may have other axes, the table also has the method Typed() []Range,
// which returns the range of m.
//
// Deprecated: Use table.Rows.
func Process(spec ProcessSpec, axes []string, config Config) (Table, error) {
	return wrap(Subject{Process: &spec}, axes, config)
}

// Show draws a process's passes for a person, in lines of at most width characters.
//
// Deprecated: Use table.Show.
func Show(ctx context.Context, w io.Writer, spec ProcessSpec, axes []string, config Config, width int) error {
	opened, err := Subject{Process: &spec}.open()
	if err != nil {
		return err
	}
	return catalog.Show(ctx, w, opened, axes, core.CurrentConfig(config), width)
}

// A typedTable remembers the ranges that it was given.
type typedTable struct {
	core.Wrapped
	typed []Range
}

func (t typedTable) Typed() []Range { return t.typed }

func wrap(subject Subject, axes []string, config Config) (Table, error) {
	opened, err := subject.open()
	if err != nil {
		return nil, err
	}
	ranges, err := grid.ParseAxes(opened.Name(), opened.Axes(), axes)
	if err != nil {
		return nil, err
	}
	var wrapped typedTable
	for _, r := range ranges {
		if err := core.CheckReleased(r); err != nil {
			return nil, err
		}
		wrapped.typed = append(wrapped.typed, core.ReleasedRange(r))
	}
	if wrapped.Table, err = opened.Table(ranges, core.CurrentConfig(config)); err != nil {
		return nil, err
	}
	return wrapped, nil
}

func (s Subject) open() (definition.Definition, error) {
	switch p := s.Process; {
	case s.Sum != nil:
		return catalog.Open(definition.Spec{Sum: new(definition.Sum(*s.Sum))}, nil)
	case p != nil:
		process := definition.Process{Blocks: p.Blocks, Start: p.Start, Struck: p.Struck, Inverse: p.Inverse}
		return catalog.Open(definition.Spec{Process: &process}, engine.Input(p.Input))
	}
	return catalog.Open(definition.Spec{Family: s.Family}, nil)
}
