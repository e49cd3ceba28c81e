// Package parquet is the Parquet format.
//
// A file is a list of row groups and then a footer. A row group holds each column
// in turn, as pages. The axes need no values, so their pages are written first, and
// the values then follow page by page as they are computed. Only the extra columns
// wait in memory for the end of their group.
//
// Pages are built here, on parquet-go's headers. That library's own writer holds a
// whole row group, and checksums and copies it on one goroutine.
package parquet

import (
	"cmp"
	"errors"
	"io"
	"math"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/parquet/metadata"
	"github.com/summa/summa/internal/grid"
)

// Format is Parquet.
var Format format.Format = fileFormat{}

// MaxGroups is the most row groups that a file can number.
const MaxGroups = math.MaxInt16

// ErrTooManyGroups is the error for a file that needs more.
var ErrTooManyGroups = errors.New("one Parquet file cannot hold this much; cut the table into more --parts")

// The values of Schema.Compression and Schema.Encoding.
const (
	compressionZstd   = "zstd"
	compressionSnappy = "snappy"
	compressionNone   = "none"

	encodingDelta = "delta"
	encodingPlain = "plain"
)

// The bytes of a plain INT64 or DOUBLE, of a DECIMAL, and of the length before a STRING.
const (
	wordBytes    = 8
	decimalBytes = 16
	lengthBytes  = 4
)

type fileFormat struct{}

func (fileFormat) Traits() format.Traits {
	return format.Traits{Name: "parquet", Extension: ".parquet", Binary: true}
}

func (fileFormat) Settle(schema *format.Schema) error {
	schema.Type = cmp.Or(schema.Type, format.TypeAuto)
	schema.Compression = cmp.Or(schema.Compression, compressionZstd)
	// Records leave the default out, so that they equal those from before the choice.
	if schema.Encoding == encodingDelta {
		schema.Encoding = ""
	}
	return nil
}

func (fileFormat) RowSize(schema *format.Schema, _ int64, _ grid.Point, digits int64) format.Size {
	const (
		// A digit is log2(10) bits, or 0.415 bytes, and packing wastes a little.
		bytesPerDigit = 0.43
		// A count of digits packs to almost nothing, and a logarithm hardly at all.
		bytesPerExtra = wordBytes / 2
	)
	isRaw := schema.Compression == compressionNone
	isPlain := schema.Encoding == encodingPlain
	var size format.Size
	switch {
	case schema.Type == format.TypeString && schema.Compression != compressionZstd:
		size.Typical = lengthBytes + float64(digits)
	case schema.Type == format.TypeString && digits > longString:
		size.Typical = lengthBytes + float64(digits)*digitBits/8
	case schema.Type == format.TypeDecimal && isRaw:
		size.Typical = decimalBytes
	case schema.Type == format.TypeInt64 && isRaw && isPlain:
		size.Typical = wordBytes
	default:
		size.Typical = 1 + bytesPerDigit*float64(digits)
	}
	if isRaw && isPlain {
		size.Typical += wordBytes * float64(len(schema.Axes))
	}
	// Deltas and compressors can bring regular values down to almost nothing. But
	// long strings are coded digit by digit, and snappy copies 64 bytes in 3 at best.
	switch isLong := schema.Type == format.TypeString && digits > longString; {
	case isRaw && schema.Type != format.TypeAuto && (isPlain || schema.Type != format.TypeInt64):
		size.Least = size.Typical
	case isLong && schema.Compression == compressionZstd:
		size.Least = float64(digits) * digitBits / 8
	case isLong:
		size.Least = float64(digits) * 3 / 64
	}
	size.Typical += bytesPerExtra * float64(len(schema.Extras))
	return size
}

func (fileFormat) Grouping(schema *format.Schema) format.Grouping {
	// Readers handle groups of 64 MiB well. They grow in a file past 2 TB.
	grouping := format.Grouping{
		Bytes: 64 << 20, MaxBytes: 4 << 30,
		UsualGroups: 30_000, MaxGroups: MaxGroups,
		ErrTooLarge: ErrTooManyGroups,
		AxisRows:    axisPageRows(schema),
	}
	if len(schema.Extras) > 0 {
		// The extra columns of a group wait in memory. This keeps them under 8 MiB.
		grouping.Bytes /= 4
	}
	return grouping
}

func (fileFormat) NewEncoder(schema format.Schema) format.Encoder { return newPageEncoder(schema) }

func (fileFormat) NewWriter(sink *format.Sink, schema format.Schema) format.Writer {
	sink.Put([]byte(metadata.Magic))
	return &fileWriter{sink: sink, schema: schema, waiting: make([][][]byte, len(schema.Extras))}
}

func (fileFormat) Magic() string { return metadata.Magic }

func (fileFormat) LoadRecord(source io.ReaderAt, size int64) (format.Embedded, error) {
	footer, err := metadata.Load(source, size)
	if err != nil {
		return format.Embedded{}, err
	}
	record, ok := footer.Lookup(format.RecordKey)
	if !ok {
		return format.Embedded{}, format.ErrNoRecord
	}
	return format.Embedded{Record: []byte(record), Damage: footer.CheckGroups()}, nil
}
