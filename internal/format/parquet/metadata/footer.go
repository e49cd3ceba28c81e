// Package metadata decodes the footer of a Parquet file that may be damaged or
// hostile. It trusts no length in the file.
package metadata

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	wire "github.com/parquet-go/parquet-go/format"
)

// Magic starts and ends every Parquet file.
const Magic = "PAR1"

const (
	// A file ends with its footer, the footer's length in 4 bytes, and Magic.
	tailBytes = 4 + len(Magic)
	// maxFooterBytes is about three times the footer of summa's largest file.
	maxFooterBytes = 64 << 20
)

var errCutShort = errors.New("the file does not end as Parquet does, so it was cut short or overwritten")

// A Footer is what a file says of its columns and row groups.
type Footer struct {
	wire.FileMetaData
	// DataEnd is the offset at which the pages end and the footer starts.
	DataEnd int64
}

// Load reads a file's footer.
func Load(source io.ReaderAt, size int64) (*Footer, error) {
	const frameBytes = int64(len(Magic) + tailBytes)
	if size < frameBytes {
		return nil, errCutShort
	}
	var head [len(Magic)]byte
	var tail [tailBytes]byte
	tailAt := size - int64(tailBytes)
	if err := errors.Join(readAt(source, head[:], 0), readAt(source, tail[:], tailAt)); err != nil {
		return nil, err
	}
	if string(head[:]) != Magic {
		return nil, errors.New("the file does not start as Parquet does")
	}
	if string(tail[tailBytes-len(Magic):]) != Magic {
		return nil, errCutShort
	}
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if length > min(size-frameBytes, maxFooterBytes) {
		return nil, fmt.Errorf("the footer is damaged: it claims %d bytes, in a file of %d", length, size)
	}
	footer := &Footer{DataEnd: tailAt - length}
	encoded := make([]byte, length)
	if err := readAt(source, encoded, footer.DataEnd); err != nil {
		return nil, err
	}
	if _, err := Decode(encoded, &footer.FileMetaData); err != nil {
		return nil, fmt.Errorf("the footer is damaged: %w", err)
	}
	return footer, nil
}

func readAt(source io.ReaderAt, into []byte, offset int64) error {
	if n, err := source.ReadAt(into, offset); n < len(into) {
		return err
	}
	return nil
}

// Lookup returns the footer's entry under a key.
func (f *Footer) Lookup(key string) (value string, ok bool) {
	for _, entry := range f.KeyValueMetadata {
		if entry.Key == key {
			return entry.Value, true
		}
	}
	return "", false
}

// CheckGroups checks that the row groups of a flat table lie within the file, and
// hold the rows that the footer claims.
func (f *Footer) CheckGroups() error {
	var rows int64
	for i := range f.RowGroups {
		group := &f.RowGroups[i]
		if group.NumRows < 0 || group.NumRows > math.MaxInt64-rows || !f.isSound(group) {
			return fmt.Errorf("the footer is damaged: row group %d does not fit the file", i+1)
		}
		rows += group.NumRows
	}
	if rows != f.NumRows {
		return fmt.Errorf("the footer is damaged: it claims %d rows, and its row groups %d", f.NumRows, rows)
	}
	return nil
}

func (f *Footer) isSound(group *wire.RowGroup) bool {
	if len(group.Columns) != len(f.Schema)-1 {
		return false
	}
	for i := range group.Columns {
		column := &group.Columns[i].MetaData
		start, size := column.DataPageOffset, column.TotalCompressedSize
		if column.DictionaryPageOffset > 0 {
			start = column.DictionaryPageOffset
		}
		isInside := start >= int64(len(Magic)) && size >= 0 && size <= f.DataEnd-start
		if !isInside || column.NumValues != group.NumRows || column.Type != f.Schema[1+i].Type.V {
			return false
		}
	}
	return true
}
