// Package parquetfile reads columns of numbers from a Parquet file, whichever
// program wrote it.
//
// A file is a list of row groups, a row group holds a chunk of each column, and a
// chunk is a list of pages. A Column reads one chunk a page at a time: it checks
// the page's checksum, decompresses it, and decodes its nulls and its values.
//
// The footer, the page headers and most decoders are parquet-go's. Its top-level
// reader is not used. That would double the size of the binary, and it allocates
// whatever a damaged file claims, where this package trusts no length. It also
// does not check statistics, which a Column does for a file that summa wrote.
package parquetfile

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/summa/summa/internal/format/parquet/metadata"
)

// A File is the footer of a Parquet file.
type File struct {
	*metadata.Footer
	// IsOriginal is set where summa wrote the file, and no program has saved it since.
	IsOriginal bool
}

// Open reads a file's footer.
func Open(source io.ReaderAt, size int64) (*File, error) {
	footer, err := metadata.Load(source, size)
	if err != nil {
		return nil, err
	}
	return &File{Footer: footer, IsOriginal: strings.HasPrefix(footer.CreatedBy, "summa ")}, nil
}

// Layout checks that the footer agrees with itself, and returns the columns and
// the number of rows in each row group. An original must be as summa writes it.
func (f *File) Layout() (fields []Field, groupRows []int64, err error) {
	fields, leaves, err := fieldsOf(f.Schema)
	if err != nil {
		return nil, nil, err
	}
	if at := slices.IndexFunc(fields, func(field Field) bool { return field.Type == "" }); f.IsOriginal && at >= 0 {
		return nil, nil, fmt.Errorf("column %.40q has a type that summa does not write, or allows nulls",
			fields[at].Name)
	}
	var total int64
	for i := range f.RowGroups {
		group := &f.RowGroups[i]
		isCounted := group.NumRows >= 0 && group.NumRows <= math.MaxInt64-total
		if !isCounted || len(group.Columns) != leaves || !f.holds(group, fields) {
			return nil, nil, fmt.Errorf("the footer is damaged: row group %d does not fit the file", i+1)
		}
		groupRows = append(groupRows, group.NumRows)
		total += group.NumRows
	}
	if total != f.NumRows {
		return nil, nil, fmt.Errorf("the footer is damaged: it claims %d rows, and its row groups %d", f.NumRows, total)
	}
	return fields, groupRows, nil
}

// holds says whether a row group has a sound chunk for each column of numbers.
func (f *File) holds(group *format.RowGroup, fields []Field) bool {
	for _, field := range fields {
		if field.Kind == Other {
			continue
		}
		chunk := &group.Columns[field.leaf].MetaData
		start := startOf(chunk)
		size := chunk.TotalCompressedSize
		isInside := start >= int64(len(metadata.Magic)) && size >= 0 && size <= f.DataEnd-start
		switch {
		case group.Columns[field.leaf].FilePath != "" || !slices.Equal(chunk.PathInSchema, []string{field.Name}):
			return false
		case chunk.Type != field.physical || chunk.NumValues != group.NumRows:
			return false
		case f.IsOriginal && chunk.DictionaryPageOffset != 0:
			return false
		case !isInside && group.NumRows > 0:
			return false
		}
	}
	return true
}

// startOf returns the offset of a chunk's first page.
func startOf(chunk *format.ColumnMetaData) int64 {
	if chunk.DictionaryPageOffset > 0 {
		return chunk.DictionaryPageOffset
	}
	return chunk.DataPageOffset
}

func readAt(source io.ReaderAt, into []byte, offset int64) error {
	if n, err := source.ReadAt(into, offset); n < len(into) {
		return err
	}
	return nil
}

// LeastText returns the least string that the first row group claims for a field, or nil.
func (f *File) LeastText(field Field) []byte {
	if field.Kind != Text || len(f.RowGroups) == 0 {
		return nil
	}
	return f.RowGroups[0].Columns[field.leaf].MetaData.Statistics.MinValue
}
