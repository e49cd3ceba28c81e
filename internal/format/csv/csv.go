// Package csv is the format that has a header, and then a line for each row with
// every column. No field ever needs quotes.
package csv

import (
	"strings"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/lines"
	"github.com/summa/summa/internal/grid"
)

// Format is CSV.
var Format format.Format = csv{}

type csv struct{}

func (csv) Traits() format.Traits { return format.Traits{Name: "csv", Extension: ".csv"} }

func (c csv) Settle(schema *format.Schema) error { return lines.Settle(c.Traits().Name, schema) }

func (csv) RowSize(schema *format.Schema, row int64, point grid.Point, digits int64) format.Size {
	return lines.RowSize(style(schema), schema, row, point, digits)
}

func (csv) NewEncoder(schema format.Schema) format.Encoder {
	return lines.NewEncoder(style(&schema), schema)
}

func (csv) NewWriter(sink *format.Sink, schema format.Schema) format.Writer {
	return lines.NewWriter(sink, strings.Join(schema.Columns(), ",")+"\n")
}

func style(schema *format.Schema) lines.Style {
	return lines.Style{Separator: ',', Numbers: len(schema.Axes)}
}
