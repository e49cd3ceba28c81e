// Package output writes tables as Parquet, CSV and b-files, and reads them back.
// It knows no family. Programs will want package table.
//
// Any number of Encoders turn rows into Chunks side by side, and one Writer
// takes the Chunks in row order.
package output

import "iter"

// A Schema is what every file of one table has in common.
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

// A Run is consecutive rows along which one axis counts up by 1.
type Run struct {
	Start [4]int64
	Axis  int
	Count int64
}

// Rows are some consecutive rows. Their values are in the field for the
// schema's type, which for the text formats is a string.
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

func (r *Rows) count() int { return len(r.Int64) + len(r.Decimal)/16 + len(r.Ends) }

// A Chunk is a reused buffer of encoded rows.
type Chunk struct {
	data  []byte
	pages []page // what data holds, for Parquet
	rows  int64
}

// Size returns the bytes that the chunk holds.
func (c *Chunk) Size() int { return len(c.data) }

// Rows returns how many values the chunk holds.
func (c *Chunk) Rows() int64 { return c.rows }

func (c *Chunk) reset() { c.data, c.pages, c.rows = c.data[:0], c.pages[:0], 0 }

// An Encoder holds one goroutine's scratch space.
type Encoder struct {
	schema Schema
	extras extras
	pages  pageEncoder
	prefix []byte
}

// NewEncoder returns an encoder for a schema.
func NewEncoder(schema Schema) *Encoder {
	return &Encoder{schema: schema, pages: pageEncoder{compression: schema.Compression}}
}

// Encode replaces what the chunk holds by the rows.
func (e *Encoder) Encode(chunk *Chunk, rows *Rows) error {
	chunk.reset()
	chunk.rows = int64(rows.count())
	if len(e.schema.Extras) > 0 {
		e.extras.compute(rows)
	}
	if e.schema.Format == Parquet {
		return e.encodeValues(chunk, rows)
	}
	e.encodeText(chunk, rows)
	return nil
}

// grow lengthens a buffer, with enough to spare that the next page will fit too.
func grow(buffer []byte, count int) []byte {
	length := len(buffer) + count
	if length > cap(buffer) {
		buffer = append(make([]byte, 0, max(length+length/4, 2*len(buffer))), buffer...)
	}
	return buffer[:length]
}
