package table

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/summa/summa/internal/engine"
	streams "github.com/summa/summa/internal/input"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/textfile"
)

// An input is the stream that a process reads from a file.
type input struct {
	path      string // "-" is standard input
	file      streams.File
	isChecked bool
}

func newInput(process *Process) *input {
	return &input{path: process.Input, file: streams.File{Path: process.Input, Column: process.Column}}
}

// read checks the first entries of the stream, and returns them.
func (in *input) read(ctx context.Context, entries int64) (engine.Stream, error) {
	if err := in.checkPacked(ctx); err != nil {
		return nil, err
	}
	return in.file.Read(ctx, entries)
}

// checkPacked reads a compressed file to its end, where its checksum is. The entries
// that are needed may end before that, and damage could have changed them unseen.
func (in *input) checkPacked(ctx context.Context) error {
	info, err := os.Stat(in.path)
	isFile := err == nil && info.Mode().IsRegular() && in.path != streams.StandardInput
	if !isFile || in.isChecked {
		return nil
	}
	in.isChecked = true
	file, err := os.Open(in.path)
	if err != nil {
		return refusal.Errorf("--input %s: %w", in.path, errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }()
	const stepBytes = 256 << 10
	text, isPacked, err := textfile.Unpack(file)
	for isPacked && err == nil {
		if err := progress.Report(ctx, "checking the compressed input", 0, 0); err != nil {
			return err
		}
		_, err = io.CopyN(io.Discard, text, stepBytes)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return refusal.Errorf("--input %s: %w", in.path, err)
	}
	return nil
}

// sha256 identifies the entries that read took, however they were saved.
func (in *input) sha256() string { return in.file.SHA256() }

// Close discards the entries.
func (in *input) Close() error { return in.file.Close() }
