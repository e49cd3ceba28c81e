// Package bfile is the format in which the OEIS keeps the terms of a sequence: a
// line for each, with its index, one space and its value.
package bfile

import (
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/lines"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// Format is the b-file.
var Format format.Format = bfile{}

type bfile struct{}

func (bfile) Traits() format.Traits { return format.Traits{Name: "bfile", Extension: ".txt"} }

func (b bfile) Settle(schema *format.Schema) error {
	if len(schema.Extras) > 0 {
		return refusal.Errorf("--with adds columns, which a b-file cannot have; write CSV or Parquet")
	}
	return lines.Settle(b.Traits().Name, schema)
}

func (bfile) RowSize(schema *format.Schema, row int64, point grid.Point, digits int64) format.Size {
	return lines.RowSize(style(schema.Index), schema, row, point, digits)
}

func (bfile) NewEncoder(schema format.Schema) format.Encoder {
	return lines.NewEncoder(style(schema.Index), schema)
}

func (bfile) NewWriter(sink *format.Sink, _ format.Schema) format.Writer {
	return lines.NewWriter(sink, "")
}

// style labels each line with its index. No other axis has a range of its own, so a
// run either counts along the index or has one row.
func style(index int) lines.Style {
	label := func(run grid.Run, row int64) grid.Run {
		if index != format.NoIndex {
			row = run.Start[index]
		}
		return grid.Run{Start: grid.Point{row}, Count: run.Count}
	}
	return lines.Style{Separator: ' ', Numbers: 1, Label: label}
}
