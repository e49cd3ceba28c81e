// Package kernels is the catalog of what summa can compute, behind one
// interface. It knows no file format. Programs will want package table.
package kernels

import (
	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/vector"
)

// The interface between the kernels and package table.
type (
	// A Table is one natural number for each row of a grid.
	Table = core.Table
	// A Filler computes a table's rows.
	Filler = core.Filler
	// Config is how a table is to be computed.
	Config = core.Config
	// A Batch is a reused column of values.
	Batch = core.Batch
	// A Grid numbers the points of some ranges.
	Grid = core.Grid
	// A Range is the values of one axis.
	Range = core.Range
	// A Point holds one value for each axis.
	Point = core.Point
)

// The forms that a Batch can give its values.
const (
	Int64   = core.Int64
	Decimal = core.Decimal
	Digits  = core.Digits
)

// ErrRefused matches every error that turns a request down before any work.
var ErrRefused = core.ErrRefused

// Refuse formats an error that matches ErrRefused.
func Refuse(format string, args ...any) error { return core.Refuse(format, args...) }

// Suggest returns "did you mean X? " for the name nearest to a misspelt word,
// or "" where none is near.
func Suggest(word string, names []string) string { return core.Suggest(word, names) }

// CheckSteps refuses to start a table at a row that is too far off.
func CheckSteps(t Table, row int64) error { return core.CheckSteps(t, row) }

// CPUs lists the sets of kernels that this processor can run, best last.
func CPUs() []vector.CPU { return vector.Available() }

// Schemes lists those of Sum and of Process, besides "auto".
func Schemes() (sum, process []string) { return sumSchemes[1:], processSchemes[1:] }

// ParseNatural reads 1000000, 1_000_000, 1e6, 2.5e6 or 10^6 exactly.
func ParseNatural(text string) (int64, error) { return core.ParseNatural(text) }
