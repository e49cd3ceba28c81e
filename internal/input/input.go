// Package input reads the stream that a process takes from a file or a pipe.
//
// The entries are checked, and copied to a spool: a temporary file with one entry a
// line, in canonical spelling. A stream can then be replayed in bounded memory, even
// from a pipe. The spool's SHA-256 identifies the entries however they were saved.
// Records hold that hash, so the spool's form must never change.
//
// Nothing can check a stream against mathematics, so a text that has two meanings is
// refused here, where verify would try the likelier one.
package input

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/textfile"
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

// A File is a stream in a text file.
type File struct {
	Path string
	// Column holds the entries: its name, or its number from 1. It may be empty.
	Column string

	spool *os.File
	hash  string
}

// SHA256 identifies the entries that Read took.
func (f *File) SHA256() string { return f.hash }

// Close discards the entries.
func (f *File) Close() error {
	if f.spool == nil {
		return nil
	}
	spool := f.spool
	f.spool = nil
	return spool.Close()
}

// Read checks the first entries of the stream, and returns them. It is an engine.Input.
func (f *File) Read(ctx context.Context, entries int64) (engine.Stream, error) {
	if err := f.Close(); err != nil {
		return nil, err
	}
	spool, err := createSpool()
	if err != nil {
		return nil, cannotSpool(err)
	}
	f.spool = spool
	hash := sha256.New()
	sink := bufio.NewWriterSize(io.MultiWriter(spool, hash), bufferBytes)
	// A read from a pipe cannot be interrupted, so it is left behind on a signal.
	done := make(chan error, 1)
	go func() { done <- f.copyTo(ctx, sink, entries) }()
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case err = <-done:
	}
	// The writer keeps its first error, which is no fault of the input.
	if err := sink.Flush(); err != nil {
		return nil, cannotSpool(err)
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, refusal.Errorf("--input %s: %w", f.Path, err)
	}
	f.hash = hex.EncodeToString(hash.Sum(nil))
	return replay(spool), nil
}

func cannotSpool(err error) error {
	return fmt.Errorf("cannot keep a copy of the input: %w; set TMPDIR to a folder with room", err)
}

func (f *File) copyTo(ctx context.Context, sink *bufio.Writer, entries int64) (err error) {
	source := os.Stdin
	if f.Path != StandardInput {
		if source, err = os.Open(f.Path); err != nil {
			return errors.Unwrap(err)
		}
		defer func() { _ = source.Close() }()
	}
	sampleRows := int64(textfile.SampleRows)
	if info, err := source.Stat(); err != nil || !info.Mode().IsRegular() {
		// A pipe may stay open after the entries that are needed.
		sampleRows = min(sampleRows, entries)
	}
	text, err := textfile.Open(source, int(sampleRows))
	if errors.Is(err, textfile.ErrEmpty) {
		return fmt.Errorf("%w, and these blocks need %d entries", err, entries)
	} else if err != nil {
		return err
	}
	c := copier{text: text, sink: sink, wanted: entries}
	if err := c.chooseColumn(f.Column); err != nil {
		return err
	}
	return c.copyAll(ctx)
}
