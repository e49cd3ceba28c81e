package output

import (
	"io"

	"github.com/summa/summa/internal/textfile"
	releasedparquet "github.com/summa/summa/output/internal/parquetfile"
	releasedtext "github.com/summa/summa/output/internal/textfile"
)

type (
	// A TextReader cuts a b-file, a CSV or a list into chunks of rows.
	//
	// Deprecated: Use table.Verify to check a text.
	TextReader = releasedtext.Reader

	// A TextChunk is some rows of a text, which any goroutine may scan.
	//
	// Deprecated: Use table.Verify to check a text.
	TextChunk = releasedtext.Chunk

	// A ParquetFile is the footer of a file that is being read back.
	//
	// Deprecated: Use table.Verify to check a file, or any Parquet library to read it.
	ParquetFile = releasedparquet.File

	// A ParquetColumn reads the pages of one column of a ParquetFile.
	//
	// Deprecated: Use table.Verify to check a file, or any Parquet library to read it.
	ParquetColumn = releasedparquet.Column
)

// ErrNoRows is the error of ReadText for a text that holds no row of numbers.
// An error of table.Verify matches it for such a file.
var ErrNoRows = textfile.ErrEmpty

// ReadText reads a text as people save it, as far as its first rows.
//
// Deprecated: Use table.Verify to check a text.
func ReadText(source io.Reader) (*TextReader, error) { return releasedtext.Open(source) }

// ReadParquet reads the footer of a file that may be damaged or hostile.
//
// Deprecated: Use table.Verify to check a file, or any Parquet library to read it.
func ReadParquet(source io.ReaderAt, size int64) (*ParquetFile, error) {
	return releasedparquet.Open(source, size)
}

// IsDigits says whether a text is one or more ASCII digits.
//
// Deprecated: It was only ever a part of the readers.
func IsDigits(text []byte) bool { return textfile.IsDigits(text) }
