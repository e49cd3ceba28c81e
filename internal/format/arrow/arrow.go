// Package arrow is Arrow IPC, in its two forms.
//
// A stream is a schema, some record batches and an end-of-stream marker. A file is
// such a stream between two magics, with an index of its batches. The schema holds the
// record, so a reader of a pipe has it before any row. Only Close puts the marker, so a
// stream that fails lacks it.
//
// Each page of rows is one batch, which its encoder lays out in the very bytes that are
// written. The offsets of strings start afresh in each batch, so their 32 bits put no
// limit on a table.
//
// The few messages are built and read as plain flatbuffers. arrow-go would bloat the binary,
// slow every start, and allocate whatever a damaged file claims. The tests use it as a
// second reader and writer.
package arrow

import (
	"cmp"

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

// fieldsOf returns the columns of a table, none of which holds a null.
func fieldsOf(schema *format.Schema) (fields []field) {
	word := cellType{kind: kindInt, bytes: wordBytes, isSigned: true}
	for _, name := range schema.Axes {
		fields = append(fields, field{name: name, cellType: word})
	}
	value := field{name: format.ColumnValue, cellType: cellType{kind: kindUTF8, bytes: offsetBytes}}
	switch schema.Type {
	case format.TypeInt64:
		value.cellType = word
	case format.TypeDecimal:
		value.cellType = cellType{kind: kindDecimal, bytes: decimalBytes, isSigned: true}
	}
	fields = append(fields, value)
	for _, name := range schema.Extras {
		extra := field{name: name, cellType: word}
		if name == format.ColumnLog10 {
			extra.cellType = cellType{kind: kindFloat, bytes: wordBytes}
		}
		fields = append(fields, extra)
	}
	return fields
}
