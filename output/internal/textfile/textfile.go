// Package textfile defines the released types output.TextReader and output.TextChunk.
// A type is known by its package, so they stay here. They only forward to the reader
// of the same name under the module's own internal folder.
package textfile

import (
	"fmt"
	"io"

	"github.com/summa/summa/internal/textfile"
)

// A Layout is how a text arranges its rows.
type Layout struct {
	// Header holds the columns' names in lower case, or is nil.
	Header  []string
	Columns int
	// List is set where every field is an entry, as the OEIS shows them.
	List bool
	// Wrapped is set where the rows might also be one list, broken after commas.
	Wrapped   bool
	FirstLine int64
	// Titles are the numbers of the lines of words that were passed over.
	Titles []int64

	isSpaced bool
}

// IsBFile says whether each row is an index, white space and a value.
func (l *Layout) IsBFile() bool { return l.Columns == 2 && l.isSpaced }

// Spaced says whether any white space separates the fields.
func (l *Layout) Spaced() bool { return l.isSpaced }

// A Reader cuts a text into chunks of whole lines, which any goroutine may scan.
type Reader struct {
	Layout
	reader *textfile.Reader
}

// Open reads as far as the first rows, to learn the text's layout.
func Open(source io.Reader) (*Reader, error) {
	r, err := textfile.Open(source, 1)
	if err != nil {
		return nil, err
	}
	return &Reader{reader: r, Layout: Layout{
		Header: r.Header, Columns: r.Columns, List: r.List, Wrapped: r.Wrapped && r.Columns > 2,
		FirstLine: r.FirstLine, Titles: r.Titles, isSpaced: r.Spaced(),
	}}, nil
}

// Next returns the next chunk, or io.EOF.
func (r *Reader) Next() (*Chunk, error) {
	chunk, err := r.reader.Next()
	if err != nil {
		return nil, err
	}
	return &Chunk{Line: chunk.Line, chunk: chunk}, nil
}

// A Chunk is some whole lines of a text, scanned row by row.
type Chunk struct {
	// Line and Fields describe the row that Scan found last. There is one
	// field for each column, or any number in a list.
	Line   int64
	Fields [][]byte

	chunk *textfile.Chunk
}

// Scan moves to the next row, past comments and blank lines.
func (c *Chunk) Scan() bool {
	found := c.chunk.Scan()
	c.Line = c.chunk.Line
	c.Fields = c.chunk.Fields
	return found
}

// Err returns the fault that stopped Scan, if any.
func (c *Chunk) Err() error { return c.chunk.Err() }

// Release lets another chunk reuse this one's memory, its fields included.
func (c *Chunk) Release() { c.chunk.Release() }

// Natural returns a field's number as digits with no leading zero. Rounded is
// set where the field leaves its last digits to an exponent, as in 1.23457E+15.
func (c *Chunk) Natural(column int) (digits []byte, rounded bool, err error) {
	digits, rounded, err = c.chunk.Integer(column)
	switch {
	case err != nil:
		return nil, false, fmt.Errorf("line %d: %w", c.Line, err)
	case digits[0] == '-':
		return nil, false, fmt.Errorf("line %d: %.40q is not a natural number", c.Line, c.Fields[column])
	}
	return digits, rounded, nil
}

// Index returns a field's natural number, which must be at most 2^63-1.
func (c *Chunk) Index(column int) (index int64, err error) {
	if _, _, err := c.Natural(column); err != nil {
		return 0, err
	}
	return c.chunk.Index(column)
}

// Real returns a field's number, with a decimal point or a decimal comma.
func (c *Chunk) Real(column int) (float64, error) { return c.chunk.Real(column) }
