// Package arrow is Arrow IPC, in its two forms.
//
// A stream is a schema, some record batches and an end-of-stream marker. A file is
// such a stream between two magics, with an index of its batches. The schema holds the
// record, so a reader of a pipe has it before any row. Only Close puts the marker, so a
// stream that fails lacks it.
//
// Each page of rows is one batch. Encoders lay its columns out side by side, in the
// very bytes that are written, and arrow-go frames them. The offsets of strings start
// afresh in each batch, so their 32 bits put no limit on a table.
package arrow

import (
	"cmp"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// The two forms share one name, and differ in their extensions.
var (
	Stream format.Format = form{}
	File   format.Format = form{isFile: true}
)

// The bytes of an int64 or a double, of a decimal128, and of the offset of a string.
const (
	wordBytes    = 8
	decimalBytes = 16
	offsetBytes  = 4
)

// decimalDigits is the precision of the type DECIMAL.
const decimalDigits = 38

type form struct{ isFile bool }

func (f form) Traits() format.Traits {
	traits := format.Traits{Name: "arrow", Extension: ".arrows", Binary: true, Yields: true}
	if f.isFile {
		traits.Extension = ".arrow"
	}
	return traits
}

func (form) Settle(schema *format.Schema) error {
	const onlyParquet = "%s applies only to Parquet, and this is arrow; drop it, or write a .parquet file"
	switch {
	case schema.Compression != "":
		return refusal.Errorf(onlyParquet, "--compression")
	case schema.Encoding != "":
		return refusal.Errorf(onlyParquet, "--encoding")
	}
	schema.Type = cmp.Or(schema.Type, format.TypeAuto)
	return nil
}

func (form) RowSize(schema *format.Schema, _ int64, _ grid.Point, digits int64) format.Size {
	others := float64(wordBytes * (len(schema.Axes) + len(schema.Extras)))
	value := float64(offsetBytes + digits)
	switch schema.Type {
	case format.TypeInt64:
		value = wordBytes
	case format.TypeDecimal:
		value = decimalBytes
	case format.TypeAuto:
		return format.Size{Typical: others + max(value, wordBytes), Least: others + min(value, wordBytes)}
	}
	return format.Size{Typical: others + value, Least: others + value}
}

// arrowSchema returns the columns of a table, none of which holds a null.
func arrowSchema(schema *format.Schema, metadata *arrow.Metadata) *arrow.Schema {
	var fields []arrow.Field
	for _, name := range schema.Axes {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.PrimitiveTypes.Int64})
	}
	fields = append(fields, arrow.Field{Name: format.ColumnValue, Type: valueType(schema.Type)})
	for _, name := range schema.Extras {
		field := arrow.Field{Name: name, Type: arrow.PrimitiveTypes.Int64}
		if name == format.ColumnLog10 {
			field.Type = arrow.PrimitiveTypes.Float64
		}
		fields = append(fields, field)
	}
	return arrow.NewSchema(fields, metadata)
}

func valueType(name string) arrow.DataType {
	switch name {
	case format.TypeInt64:
		return arrow.PrimitiveTypes.Int64
	case format.TypeDecimal:
		return &arrow.Decimal128Type{Precision: decimalDigits}
	}
	return arrow.BinaryTypes.String
}
