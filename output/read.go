package output

import (
	"io"

	"github.com/summa/summa/output/internal/parquetfile"
	"github.com/summa/summa/output/internal/textfile"
)

type (
	// A TextReader cuts a b-file, a CSV or a list into chunks of rows.
	TextReader = textfile.Reader
	// A TextChunk is some rows of a text, which any goroutine may scan.
	TextChunk = textfile.Chunk
	// A ParquetFile is the footer of a file that is being read back.
	ParquetFile = parquetfile.File
	// A ParquetColumn reads the pages of one column of a ParquetFile.
	ParquetColumn = parquetfile.Column
)

// ErrNoRows is the error of ReadText for a text that holds no row of numbers.
var ErrNoRows = textfile.ErrEmpty

// ReadText reads a text as people save it, as far as its first rows.
func ReadText(source io.Reader) (*TextReader, error) { return textfile.Open(source) }

// ReadParquet reads the footer of a file that may be damaged or hostile.
func ReadParquet(source io.ReaderAt, size int64) (*ParquetFile, error) {
	return parquetfile.Open(source, size)
}

// IsDigits says whether a text is one or more ASCII digits.
func IsDigits(text []byte) bool { return len(text) > 0 && textfile.CountDigits(text) == len(text) }
