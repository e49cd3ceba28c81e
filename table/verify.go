package table

import (
	"cmp"
	"context"

	"github.com/summa/summa/internal/verify"
)

// VerifyOptions says what a file does not say of itself.
type VerifyOptions struct {
	// Definition is the table that the file should hold. Axes that it leaves out
	// are read from the file. With no Family, Formula, Sum or Process, the table is
	// the one in the footer, or the OEIS id in a name like b000045.txt.
	Definition Definition
	// Input is the stream of a process that read one: a file, or "-".
	Input string
	// Workers defaults to the CPUs that the process may use.
	Workers int
	// Column holds the values: its name, or its number from 1. By default it is
	// the column "value", or else the last.
	Column string
	// InputColumn is to Input as Column is to the file.
	InputColumn string
	// Shift is how far the file's index is ahead of the table's.
	Shift int64
	// OEIS also checks a b-file against the OEIS's rules for an upload.
	OEIS bool
}

// A Verdict describes a file or a folder that was found right.
type Verdict struct {
	Rows int64
	// Files is how many were checked, out of the table's Parts.
	Files, Parts int
	// Warnings are worth a look but are no fault, such as indices that a b-file skips.
	Warnings []string
	// Column names the column that was checked, where the file had a choice.
	Column string
	// Start is the point of the first row, such as "n=0", where neither the file nor
	// the definition gave it.
	Start string
}

// Verify checks a file, or a folder, against the mathematics, by arithmetic that
// shares no code with the kernels. Its error has a line for each of the first ten
// faults, and then counts them all. If it matches ErrRefused instead, no fault was
// found, but the file could not be checked.
func Verify(ctx context.Context, path string, options VerifyOptions) (Verdict, error) {
	process := cmp.Or(options.Definition.Process, new(Process))
	verdict, err := verify.Path(ctx, path, verify.Options{
		Spec:        options.Definition.spec(),
		Input:       cmp.Or(options.Input, process.Input),
		InputColumn: cmp.Or(options.InputColumn, process.Column),
		Column:      options.Column,
		Shift:       options.Shift,
		OEIS:        options.OEIS,
		Workers:     options.Workers,
	})
	return Verdict(verdict), err
}
