// Package format is the seam between a table and the bytes that hold it. Each kind
// of file meets Format in a package of its own, and package all lists them. No
// other code knows one format from another, except by its Traits.
//
// A file is made in two steps. Any number of Encoders turn rows into Chunks side by
// side. One Writer then takes the Chunks in row order, and adds whatever goes
// before, between and after them.
package format

import (
	"errors"
	"io"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/grid"
)

// A Format is a kind of file. Its values are comparable.
type Format interface {
	Traits() Traits
	// Settle refuses what the format cannot do of a schema, and fills in its
	// defaults. A format that has value types leaves TypeAuto for the planner.
	Settle(schema *Schema) error
	// RowSize estimates the bytes of one row, whose value has the given digits.
	RowSize(schema *Schema, row int64, point grid.Point, digits int64) Size
	NewEncoder(schema Schema) Encoder
	NewWriter(sink *Sink, schema Schema) Writer
}

// Traits are the plain facts about a format.
type Traits struct {
	Name      string // as --format takes it
	Extension string // with its dot
	// Binary is set where the bytes are not for people. Such a file cannot go to
	// a terminal, and cannot take the extension of another format.
	Binary bool
	// Yields is set where --format may put any other format under the extension.
	Yields bool
	// Packing names the compression of a compressed text.
	Packing string
	// NoHeader is set for a text that is written without its usual header.
	NoHeader bool
}

// A Size is an estimate of bytes.
type Size struct {
	Typical float64
	// Least holds however well the values compress, so a refusal may rest on it.
	Least float64
}

// An Encoder holds one goroutine's scratch space. What it appends depends on its
// arguments alone, so it does not matter which encoder gets which rows.
type Encoder interface {
	// Encode appends at least one row to an empty chunk.
	Encode(chunk *Chunk, rows *Rows) error
}

// A Framer is an Encoder that can use a batch's text where it lies, given room around each value.
type Framer interface {
	// Margins returns the room that it needs for a row, and so probably for those that follow.
	Margins(row int64, point grid.Point) batch.Margins
}

// A Writer makes one file of chunks, by putting bytes into its Sink.
type Writer interface {
	// Write puts the next chunk. The caller then hands the chunk to Sink.Take.
	Write(chunk *Chunk) error
	// Held returns the bytes that the writer keeps back, to put them later.
	Held() int64
	// Close puts the end of the file. An Embedder stores the record there.
	Close(record []byte) error
}

// A Grouper is a Format that stores its rows in groups, and each group column by
// column. The axes of a group come first, from an AxisEncoder, and then its values.
type Grouper interface {
	Grouping(schema *Schema) Grouping
}

// Grouping says how a Grouper wants its rows cut. Its bytes are those before encoding.
type Grouping struct {
	// Bytes is the usual size of a group. Once a file has UsualGroups, its groups
	// grow instead of multiplying. Past MaxBytes they multiply again.
	Bytes, MaxBytes        int64
	UsualGroups, MaxGroups int64
	// ErrTooLarge is the error for a file that is past both of the limits.
	ErrTooLarge error
	// AxisRows is how many rows of one axis make a chunk.
	AxisRows int64
}

// An AxisEncoder is the Encoder of a Grouper.
type AxisEncoder interface {
	Encoder
	// EncodeAxis appends the values that one axis takes along some runs.
	EncodeAxis(chunk *Chunk, axis int, runs Runs) error
}

// An Embedder is a Format whose files hold their own record. For any other format,
// the record of a part is kept in a file beside it.
type Embedder interface {
	// Magic returns the bytes with which every file starts.
	Magic() string
	// LoadRecord returns the record of a file that may be damaged or hostile. Its
	// error is ErrNoRecord for a sound file that another program wrote.
	LoadRecord(source io.ReaderAt, size int64) (Embedded, error)
}

// Embedded is what a file says of itself.
type Embedded struct {
	Record []byte
	// Damage is nil unless the file's own index of its rows cannot be right.
	Damage error
}

// RecordKey is the name under which an Embedder keeps the record.
const RecordKey = "summa"

// ErrNoRecord is the error for a file that holds no record.
var ErrNoRecord = errors.New("it has no record of which table it holds, so summa did not write it")
