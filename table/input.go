package table

import (
	"context"

	"github.com/summa/summa/internal/engine"
	streams "github.com/summa/summa/internal/input"
)

// An input is the stream that a process reads from a file.
type input struct {
	path string // "-" is standard input
	file streams.File
}

func newInput(process *Process) *input {
	return &input{path: process.Input, file: streams.File{Path: process.Input, Column: process.Column}}
}

// read checks the first entries of the stream, and returns them.
func (in *input) read(ctx context.Context, entries int64) (engine.Stream, error) {
	return in.file.Read(ctx, entries)
}

// sha256 identifies the entries that read took, however they were saved.
func (in *input) sha256() string { return in.file.SHA256() }

// Close discards the entries.
func (in *input) Close() error { return in.file.Close() }
