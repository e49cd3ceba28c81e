package parquet

import (
	wire "github.com/parquet-go/parquet-go/format"

	"github.com/summa/summa/internal/format"
)

// longRun is the length from which a run gets delta pages of its own, which are
// encoded without listing their values.
const longRun = 1 << 14

// axisPageRows returns the most rows in a page of an axis. Plain pages are as large
// as those of values. Delta pages hold more rows, since they pack so well.
func axisPageRows(schema *format.Schema) int64 {
	if schema.Encoding == encodingPlain {
		return 1 << 15
	}
	return 1 << 17
}

// EncodeAxis appends the pages of an axis.
func (e *pageEncoder) EncodeAxis(chunk *format.Chunk, axis int, runs format.Runs) error {
	pageRows := axisPageRows(&e.schema)
	isDelta := integerEncoding(&e.schema) == wire.DeltaBinaryPacked
	e.listed = e.listed[:0]
	for run := range runs {
		var step int64
		if run.Axis == axis {
			step = 1
		}
		value := run.Start[axis]
		for left := run.Count; left > 0; {
			count := min(left, pageRows)
			isLong := isDelta && count >= longRun
			if isLong || int64(len(e.listed))+count > pageRows {
				if err := e.addListed(chunk, axis); err != nil {
					return err
				}
			}
			if !isLong {
				e.listed = appendProgression(e.listed, value, step, count)
			} else if err := e.addSteps(chunk, axis, value, step, count); err != nil {
				return err
			}
			value += step * count
			left -= count
		}
	}
	return e.addListed(chunk, axis)
}

func appendProgression(values []int64, first, step, count int64) []int64 {
	for i := range count {
		values = append(values, first+step*i)
	}
	return values
}

// addListed adds a page of the values that wait, if there are any.
func (e *pageEncoder) addListed(chunk *format.Chunk, axis int) error {
	if len(e.listed) == 0 {
		return nil
	}
	err := e.addIntegers(chunk, axis, e.listed)
	e.listed = e.listed[:0]
	return err
}

func (e *pageEncoder) addSteps(chunk *format.Chunk, axis int, first, step, count int64) error {
	page := encodedPage{column: axis, rows: count, bounds: wordBounds(first, first+step*(count-1))}
	body := appendSteps(e.bodyBuffer(chunk), first, step, int(count))
	return e.addPage(chunk, page, body, wire.DeltaBinaryPacked, repeats)
}
