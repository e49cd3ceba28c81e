package lines

import (
	"strconv"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// Settle refuses the choices that plain text does not have.
func Settle(formatName string, schema *format.Schema) error {
	const advice = "drop it, or write a .parquet file"
	switch {
	case schema.Type != "":
		return refusal.Errorf("--type applies only to Parquet and Arrow, and this is %s; %s", formatName, advice)
	case schema.Compression != "":
		return refusal.Errorf("--compression applies only to Parquet, and this is %s; "+
			"to compress text, drop it and end the file's name in .gz or .zst", formatName)
	case schema.Encoding != "":
		return refusal.Errorf("--encoding applies only to Parquet, and this is %s; %s", formatName, advice)
	}
	return nil
}

// RowSize estimates the length of a line.
func RowSize(style Style, schema *format.Schema, row int64, point grid.Point, digits int64) format.Size {
	// A count of digits takes a few bytes, and a logarithm about 18.
	const typicalExtra, leastExtra = 11, 2
	numbers := style.label(grid.Run{Start: point, Count: 1}, row).Start
	size := float64(digits + 1)
	for _, number := range numbers[:style.Numbers] {
		size += float64(len(strconv.FormatInt(number, 10)) + 1)
	}
	extras := float64(len(schema.Extras))
	return format.Size{Typical: size + typicalExtra*extras, Least: size + leastExtra*extras}
}

type writer struct{ sink *format.Sink }

// NewWriter starts a file of lines with a header, which may be empty.
func NewWriter(sink *format.Sink, header string) format.Writer {
	sink.Put([]byte(header))
	return writer{sink}
}

func (w writer) Write(chunk *format.Chunk) error {
	w.sink.Put(chunk.Data)
	return nil
}

func (writer) Held() int64 { return 0 }

func (writer) Close([]byte) error { return nil }
