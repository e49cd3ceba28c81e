package table

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"os"
	"slices"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/output"
)

// An input is the stream that a process reads from a file. Its entries are
// spooled, so that even a pipe can be replayed in bounded memory.
type input struct {
	path  string // "-" is standard input
	spool *os.File
	hash  string
}

func newInput(process *Process) *input { return &input{path: process.Input} }

// sha256 identifies the entries that read took, however they were saved.
func (in *input) sha256() string { return in.hash }

// Close discards the entries.
func (in *input) Close() error {
	if in.spool == nil {
		return nil
	}
	spool := in.spool
	in.spool = nil
	return spool.Close()
}

// read checks the first entries of the stream, and returns them.
func (in *input) read(ctx context.Context, entries int64) (iter.Seq2[*big.Int, error], error) {
	if err := in.Close(); err != nil {
		return nil, err
	}
	spool, err := createSpool()
	if err != nil {
		return nil, fmt.Errorf("cannot keep a copy of the input: %w; set TMPDIR to a folder with room", err)
	}
	in.spool = spool
	hash := sha256.New()
	sink := bufio.NewWriterSize(io.MultiWriter(spool, hash), 1<<16)
	// A read from a pipe cannot be interrupted, so it is left behind on a signal.
	done := make(chan error, 1)
	go func() { done <- in.copyTo(ctx, sink, entries) }()
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case err = <-done:
	}
	// The writer keeps its first error, which is no fault of the input.
	if err := sink.Flush(); err != nil {
		return nil, fmt.Errorf("cannot keep a copy of the input: %w; set TMPDIR to a folder with room", err)
	}
	if err != nil && ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		return nil, refusal.Errorf("--input %s: %w", in.path, err)
	}
	in.hash = hex.EncodeToString(hash.Sum(nil))
	return replaySpool(spool), nil
}

func (in *input) copyTo(ctx context.Context, sink *bufio.Writer, entries int64) error {
	source := os.Stdin
	if in.path != "-" {
		var err error
		if source, err = os.Open(in.path); err != nil {
			return errors.Unwrap(err)
		}
		defer func() { _ = source.Close() }()
	}
	text, err := output.ReadText(source)
	if errors.Is(err, output.ErrNoRows) {
		return fmt.Errorf("%w, and these blocks need %d entries", err, entries)
	} else if err != nil {
		return err
	}
	copier := entryCopier{text: text, sink: sink, wanted: entries}
	if err := copier.chooseColumn(); err != nil {
		return err
	}
	for copier.copied < entries && ctx.Err() == nil {
		chunk, err := text.Next()
		if errors.Is(err, io.EOF) {
			return fmt.Errorf("it ends at line %d after %d entries, and these blocks need %d; give more, or lower the end of m",
				copier.line, copier.copied, entries)
		} else if err != nil {
			return err
		}
		if err := copier.copyChunk(chunk); err != nil {
			return err
		}
		chunk.Release()
	}
	return ctx.Err()
}

// An entryCopier writes a text's entries as plain digits, one a line.
type entryCopier struct {
	text           *output.TextReader
	sink           *bufio.Writer
	column         int
	wanted, copied int64
	line, index    int64 // of the last row
}

func (c *entryCopier) chooseColumn() error {
	t := c.text
	if c.column = slices.Index(t.Header, "value"); c.column < 0 {
		c.column = t.Columns - 1
	}
	if t.Columns > 1 && t.Header != nil && slices.Contains([]string{"t", "n", "index"}, t.Header[c.column]) {
		return fmt.Errorf("its last column, %s, looks like an index; put the stream last, or name its column \"value\"", t.Header[c.column])
	}
	spaced := t.Spaced() && t.Columns > 2
	if !t.List && t.Header == nil && (t.Wrapped || spaced) {
		return fmt.Errorf("line %d has %d numbers, and more lines follow: it could be a table or one list; give a table a header, or put a list on one line",
			t.FirstLine, t.Columns)
	}
	return nil
}

func (c *entryCopier) copyChunk(chunk *output.TextChunk) error {
	for c.copied < c.wanted && chunk.Scan() {
		first, end := c.column, c.column+1
		if c.text.List {
			first, end = 0, len(chunk.Fields)
		} else if c.text.IsBFile() && c.text.Header == nil {
			if err := c.checkIndex(chunk); err != nil {
				return err
			}
		}
		for column := first; column < end && c.copied < c.wanted; column++ {
			if err := c.copyField(chunk, column); err != nil {
				return err
			}
		}
		c.line = chunk.Line
	}
	return chunk.Err()
}

// checkIndex refuses a b-file with a gap, which would shift every later entry.
func (c *entryCopier) checkIndex(chunk *output.TextChunk) error {
	field := chunk.Fields[0]
	chunk.Fields[0] = bytes.TrimPrefix(field, []byte{'-'}) // some sequences start below 0
	index, err := chunk.Index(0)
	if err != nil {
		return err
	}
	if len(chunk.Fields[0]) < len(field) {
		index = -index
	}
	if c.copied > 0 && index != c.index+1 {
		return fmt.Errorf("line %d has index %d after %d; a stream needs every entry, in order", chunk.Line, index, c.index)
	}
	c.index = index
	return nil
}

func (c *entryCopier) copyField(chunk *output.TextChunk, column int) error {
	digits, rounded, err := chunk.Natural(column)
	field := chunk.Fields[column]
	switch {
	case err != nil:
		return err
	case rounded:
		return fmt.Errorf("line %d: %.40q may have been rounded by a spreadsheet; save the column as text, with all its digits", chunk.Line, field)
	case column > 0 && len(field) == 3 && field[0] == '0' && c.text.Header == nil:
		return fmt.Errorf("line %d: %q could be an entry, or the end of a number written in thousands; write each entry with digits alone", chunk.Line, field)
	}
	c.copied++
	_, _ = c.sink.Write(digits) // an error here is also the next call's
	return c.sink.WriteByte('\n')
}
