package format

import (
	"iter"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/grid"
)

// The types of the value column, in a format that has types.
const (
	TypeAuto    = "auto" // the narrowest of the others that holds the table
	TypeInt64   = "int64"
	TypeDecimal = "decimal"
	TypeString  = "string"
)

// The names of the columns that follow the axes.
const (
	ColumnValue  = "value"
	ColumnDigits = "digits"
	ColumnLog10  = "log10"
)

// NoIndex is the Index of a table whose rows are numbered from 0.
const NoIndex = -1

// A Schema is what every file of one table has in common.
type Schema struct {
	Axes []string
	// Index is the axis that numbers the rows where only one can, or NoIndex.
	Index int
	// Extras are the columns after the value: ColumnDigits, ColumnLog10.
	Extras []string
	// Type, Compression and Encoding are empty in a format that has no such choice.
	// Records hold them as Format.Settle leaves them.
	Type, Compression, Encoding string
	// Record returns what Writer.Close will be given, for a format that puts it first.
	// It is set afresh for each file.
	Record func() ([]byte, error)
}

// Columns returns the name of every column.
func (s *Schema) Columns() []string {
	return slices.Concat(s.Axes, []string{ColumnValue}, s.Extras)
}

// Kind returns the form in which an Encoder wants the values.
func (s *Schema) Kind() batch.Kind {
	switch s.Type {
	case TypeInt64:
		return batch.Int64
	case TypeDecimal:
		return batch.Decimal
	}
	return batch.Text
}

// IndexOf returns the Index of a table: the one axis that was typed with "..", or
// the last axis if none was. An axis such as x=n has no "..", so it does not count.
func IndexOf(ranges []grid.Range) int {
	isSpan := func(r grid.Range) bool { return r.Spans }
	first := slices.IndexFunc(ranges, isSpan)
	switch {
	case first < 0:
		return len(ranges) - 1
	case slices.ContainsFunc(ranges[first+1:], isSpan):
		return NoIndex
	}
	return first
}

// Runs yields the points of some consecutive rows.
type Runs = iter.Seq[grid.Run]

// Rows are some consecutive rows of a table.
type Rows struct {
	First int64 // the number of the first, in the whole table
	Runs  Runs
	// Values is finished, and of the schema's Kind. An Encoder may keep one of its
	// buffers, and leave another in its place.
	Values *batch.Batch
}

// A Chunk is a reused buffer of encoded rows.
type Chunk struct {
	Data []byte
	// Rows is how many values it holds, which is 0 for a chunk of an axis.
	Rows int64
	// StartsGroup marks the first chunk of each group of a Grouper.
	StartsGroup bool
	// Layout is what an Encoder tells its Writer about Data. It is kept for reuse.
	Layout interface{ Reset() }
}

// Reset empties the chunk and keeps its memory.
func (c *Chunk) Reset() {
	c.Data = c.Data[:0]
	c.Rows = 0
	c.StartsGroup = false
	if c.Layout != nil {
		c.Layout.Reset()
	}
}

// Grow lengthens a buffer, with enough to spare that the next page will fit too.
func Grow(buffer []byte, count int) []byte {
	length := len(buffer) + count
	if length > cap(buffer) {
		buffer = append(make([]byte, 0, max(length+length/4, 2*len(buffer))), buffer...)
	}
	return buffer[:length]
}
