package output

import (
	"io"

	"github.com/summa/summa/output/internal/textfile"
)

type (
	// A TextReader cuts a b-file, a CSV or a list into chunks of rows.
	TextReader = textfile.Reader
	// A TextChunk is some rows of a text, which any goroutine may scan.
	TextChunk = textfile.Chunk
)

// ErrNoRows is the error of ReadText for a text that holds no row of numbers.
var ErrNoRows = textfile.ErrEmpty

// ReadText reads a text as people save it, as far as its first rows.
func ReadText(source io.Reader) (*TextReader, error) { return textfile.Open(source) }
