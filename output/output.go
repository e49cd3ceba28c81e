// Package output is the plumbing that the first release exported for its own use. Each
// name still works, by forwarding to the packages that now do the job.
//
// Deprecated: Use package table, which writes and verifies every format.
package output

import (
	"cmp"
	"io"
	"iter"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/format/parquet"
	"github.com/summa/summa/internal/grid"
)

// MaxGroups is the most row groups that a Parquet file can number.
//
// Deprecated: Package table refuses a file that would need more.
const MaxGroups = parquet.MaxGroups

// ErrTooManyGroups is the error for a file that needs more.
//
// Deprecated: Test for table.ErrRefused, which such a table also gets.
var ErrTooManyGroups = parquet.ErrTooManyGroups

// A Schema is what every file of one table has in common.
//
// Deprecated: Use table.Options.
type Schema struct {
	Format Format
	Axes   []string
	// Index is the axis that numbers a b-file's rows, or -1 to count from 0.
	Index int
	// Extras are the columns after the value: "digits", "log10".
	Extras []string
	// For Parquet: "int64", "decimal" or "string"; "zstd", "snappy" or "none".
	Type, Compression string
}

func (s Schema) open() (format.Format, format.Schema) {
	schema := format.Schema{Axes: s.Axes, Index: s.Index, Extras: s.Extras, Type: s.Type, Compression: s.Compression}
	return cmp.Or(all.Named(string(s.Format)), all.ForStreams), schema
}

// A Run is consecutive rows along which one axis counts up by 1.
//
// Deprecated: Use table.Write.
type Run struct {
	Start [4]int64
	Axis  int
	Count int64
}

func gridRuns(runs iter.Seq[Run]) format.Runs {
	return func(yield func(grid.Run) bool) {
		for run := range runs {
			if !yield(grid.Run{Start: run.Start, Axis: run.Axis, Count: run.Count}) {
				return
			}
		}
	}
}

// Rows are some consecutive rows. Their values are in the field for the
// schema's type, which for the text formats is a string.
//
// Deprecated: Use table.Write.
type Rows struct {
	First int64 // the number of the first, in the whole table
	Runs  iter.Seq[Run]

	Int64 []uint64
	// Decimal has 16 big-endian bytes for each. Encode may keep it, and leave
	// another buffer in its place. Ascending promises that they never decrease.
	Decimal   []byte
	Ascending bool
	// String i is Text[Starts[i]:Ends[i]]. 32 bytes of capacity follow the last.
	Text         []byte
	Starts, Ends []uint32
}

// A Chunk is a reused buffer of encoded rows.
//
// Deprecated: Use table.Write.
type Chunk struct{ chunk format.Chunk }

// Size returns the bytes that the chunk holds.
func (c *Chunk) Size() int { return len(c.chunk.Data) }

// Rows returns how many values the chunk holds.
func (c *Chunk) Rows() int64 { return c.chunk.Rows }

// An Encoder turns rows into chunks, for one goroutine.
//
// Deprecated: Use table.Write.
type Encoder struct {
	schema  format.Schema
	encoder format.Encoder
}

// NewEncoder returns an encoder for a schema.
//
// Deprecated: Use table.Write.
func NewEncoder(schema Schema) *Encoder {
	kind, opened := schema.open()
	return &Encoder{schema: opened, encoder: kind.NewEncoder(opened)}
}

// Encode replaces what the chunk holds by the rows.
func (e *Encoder) Encode(chunk *Chunk, rows *Rows) error {
	values := batch.Batch{
		Kind: e.schema.Kind(), Words: rows.Int64, Wide: rows.Decimal, Ascending: rows.Ascending,
		Text: rows.Text, Starts: rows.Starts, Ends: rows.Ends,
	}
	chunk.chunk.Reset()
	err := e.encoder.Encode(&chunk.chunk, &format.Rows{First: rows.First, Runs: gridRuns(rows.Runs), Values: &values})
	rows.Decimal = values.Wide
	return err
}

// StartGroup replaces what the chunk holds by the start of a Parquet row group: its axes.
func (e *Encoder) StartGroup(chunk *Chunk, runs iter.Seq[Run]) error {
	chunk.chunk.Reset()
	encoder, ok := e.encoder.(format.AxisEncoder)
	if !ok {
		return nil
	}
	chunk.chunk.StartsGroup = true
	for axis := range e.schema.Axes {
		if err := encoder.EncodeAxis(&chunk.chunk, axis, gridRuns(runs)); err != nil {
			return err
		}
	}
	return nil
}

// A Writer takes chunks in row order, and makes one file of them.
//
// Deprecated: Use table.Write.
type Writer struct {
	sink   *format.Sink
	writer format.Writer
}

// NewWriter starts a file. Until Close, a Parquet file is not valid.
//
// Deprecated: Use table.Write.
func NewWriter(out io.Writer, schema Schema) *Writer {
	if file, ok := out.(*File); ok {
		out = file.file
	}
	kind, opened := schema.open()
	sink := format.NewSink(out)
	return &Writer{sink: sink, writer: kind.NewWriter(sink, opened)}
}

// Written returns the length of the file so far.
func (w *Writer) Written() int64 { return w.sink.Len() }

// Write appends a chunk, and leaves it empty.
func (w *Writer) Write(chunk *Chunk) (err error) {
	if err := w.writer.Write(&chunk.chunk); err != nil {
		return err
	}
	return w.sink.Take(&chunk.chunk)
}

// Close completes the file. A Parquet file's footer holds the given entry under FooterKey.
func (w *Writer) Close(entry []byte) error {
	if err := w.writer.Close(entry); err != nil {
		return err
	}
	return w.sink.Flush()
}
