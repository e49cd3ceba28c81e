// Package parquetfile reads back the Parquet files that summa writes. It trusts
// no length in a file, and checks every page's checksum.
package parquetfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// Magic starts and ends every Parquet file.
const Magic = "PAR1"

const maxFooter = 64 << 20

// A Type is a column's type, by the name that summa's footers give it.
type Type string

// The types that summa writes.
const (
	Int64   Type = "int64"
	Decimal Type = "decimal"
	String  Type = "string"
	Double  Type = "double"
)

// A Field is a column's name and type.
type Field struct {
	Name string
	Type Type
}

// A File is the footer of a Parquet file.
type File struct {
	meta    format.FileMetaData
	dataEnd int64
}

// Open reads a file's footer.
func Open(source io.ReaderAt, size int64) (*File, error) {
	const frame = 12 // the two marks, and the footer's length
	errCut := errors.New("the file does not end as Parquet does, so it was cut short or overwritten")
	if size < frame {
		return nil, errCut
	}
	var head [4]byte
	var tail [8]byte
	if err := errors.Join(readAt(source, head[:], 0), readAt(source, tail[:], size-8)); err != nil {
		return nil, err
	}
	if string(head[:]) != Magic {
		return nil, errors.New("the file does not start as Parquet does")
	} else if string(tail[4:]) != Magic {
		return nil, errCut
	}
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if length > min(size-frame, maxFooter) {
		return nil, fmt.Errorf("the footer is damaged: it claims %d bytes, in a file of %d", length, size)
	}
	f, footer := &File{dataEnd: size - 8 - length}, make([]byte, length)
	if err := readAt(source, footer, f.dataEnd); err != nil {
		return nil, err
	}
	if _, err := decodeThrift(footer, &f.meta); err != nil {
		return nil, fmt.Errorf("the footer is damaged: %w", err)
	}
	return f, nil
}

func readAt(source io.ReaderAt, into []byte, offset int64) error {
	if n, err := source.ReadAt(into, offset); n < len(into) {
		return err
	}
	return nil
}

// Lookup returns the footer's entry under a key.
func (f *File) Lookup(key string) (value string, ok bool) {
	for _, entry := range f.meta.KeyValueMetadata {
		if entry.Key == key {
			return entry.Value, true
		}
	}
	return "", false
}

// Layout checks that the footer agrees with itself, and returns the columns
// and the number of rows in each row group.
func (f *File) Layout() (fields []Field, groupRows []int64, err error) {
	schema := f.meta.Schema
	if len(schema) == 0 || int(schema[0].NumChildren.V) != len(schema)-1 {
		return nil, nil, errors.New("the footer's schema is not a flat list of columns")
	}
	for i := range schema[1:] {
		column := &schema[1+i]
		kind, ok := typeOf(column)
		if !ok {
			return nil, nil, fmt.Errorf("column %.40q has a type that summa does not write, or allows nulls", column.Name)
		}
		fields = append(fields, Field{column.Name, kind})
	}
	var total int64
	for i := range f.meta.RowGroups {
		group := &f.meta.RowGroups[i]
		if group.NumRows < 0 || group.NumRows > math.MaxInt64-total || !f.isSound(group) {
			return nil, nil, fmt.Errorf("row group %d is not as summa writes one: the footer is damaged, or another program rewrote the file", i+1)
		}
		groupRows, total = append(groupRows, group.NumRows), total+group.NumRows
	}
	if total != f.meta.NumRows {
		return nil, nil, fmt.Errorf("the footer is damaged: it claims %d rows, and its row groups %d", f.meta.NumRows, total)
	}
	return fields, groupRows, nil
}

// typeOf also checks the annotations, by which a reader would scale or reinterpret a value.
func typeOf(column *format.SchemaElement) (Type, bool) {
	if !column.Type.Valid || column.NumChildren.V != 0 || column.RepetitionType.V != format.Required {
		return "", false
	}
	converted := func(to deprecated.ConvertedType) bool {
		return column.ConvertedType.Valid && column.ConvertedType.V == to
	}
	isBare := column.LogicalType.Value == nil
	switch column.Type.V {
	case format.Int64:
		integer, ok := column.LogicalType.Value.(*format.IntType)
		return Int64, (isBare || ok && integer.BitWidth == 64 && integer.IsSigned) && (!column.ConvertedType.Valid || converted(deprecated.Int64))
	case format.Double:
		return Double, isBare && !column.ConvertedType.Valid
	case format.ByteArray:
		_, ok := column.LogicalType.Value.(*format.StringType)
		return String, (isBare || ok) && converted(deprecated.UTF8)
	case format.FixedLenByteArray:
		decimal, ok := column.LogicalType.Value.(*format.DecimalType)
		return Decimal, (isBare || ok && decimal.Precision == 38 && decimal.Scale == 0) &&
			converted(deprecated.Decimal) && column.TypeLength.V == 16 && column.Precision.V == 38 && column.Scale.V == 0
	}
	return "", false
}

func (f *File) isSound(group *format.RowGroup) bool {
	columns := f.meta.Schema[1:]
	if len(group.Columns) != len(columns) {
		return false
	}
	for i := range group.Columns {
		chunk := &group.Columns[i].MetaData
		start, size := chunk.DataPageOffset, chunk.TotalCompressedSize
		if group.Columns[i].FilePath != "" || chunk.Type != columns[i].Type.V || chunk.NumValues != group.NumRows ||
			len(chunk.PathInSchema) != 1 || chunk.PathInSchema[0] != columns[i].Name || chunk.DictionaryPageOffset != 0 ||
			start < int64(len(Magic)) || size < 0 || size > f.dataEnd-start {
			return false
		}
	}
	return true
}
