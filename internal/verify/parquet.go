package verify

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strconv"

	"github.com/summa/summa/output"
)

var extraTypes = map[string]string{"digits": "int64", "log10": "double"}

// Parquet checks a file that must hold a span of rows, with a value column of
// the given type and then the extra columns.
func (c *Check) Parquet(path string, file *output.ParquetFile, span Span, valueType string, extras []string) error {
	fields, groupRows, err := file.Layout()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	var have, want []string
	for _, field := range fields {
		have = append(have, field.Name+" "+string(field.Type))
	}
	for _, axis := range c.axes {
		want = append(want, axis.Name+" int64")
	}
	want = append(want, "value "+valueType)
	for _, name := range extras {
		want = append(want, name+" "+extraTypes[name])
	}
	if !slices.Equal(have, want) || valueType == "double" {
		return fmt.Errorf("%s: its columns are %.200q, but its footer calls for %.200q", path, have[:min(len(have), 8)], want[:min(len(want), 8)])
	}
	var done int64
	for index, rows := range groupRows {
		g := rowGroup{path, file, index, valueType, extras, span.First, done, min(rows, span.Rows-done)}
		if err := c.queue.submit(g.check); err != nil {
			return err
		}
		if done += rows; done > span.Rows {
			return fmt.Errorf("%s: it has more than the %d rows that its footer records", path, span.Rows)
		}
	}
	if done < span.Rows {
		return fmt.Errorf("%s: it ends after %d of %d rows, so the rows from %s on are missing", path, done, span.Rows, c.Describe(span.First+done))
	}
	return nil
}

type rowGroup struct {
	path      string
	file      *output.ParquetFile
	index     int
	valueType string
	extras    []string
	fileFirst int64 // the table's row at which the file starts
	first     int64 // within the file
	rows      int64
}

func (g rowGroup) check(ctx context.Context, w *worker) func() error {
	err := g.read(ctx, w)
	return func() error {
		if err != nil {
			return fmt.Errorf("%s: %w", g.path, err)
		}
		w.Rows += g.rows
		return nil
	}
}

func (g rowGroup) read(ctx context.Context, w *worker) error {
	source, err := os.Open(g.path)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	if w.columns == nil {
		w.columns = make([]output.ParquetColumn, len(w.axes)+1+len(extraTypes))
	}
	columns := w.columns[:len(w.axes)+1+len(g.extras)]
	for i := range columns {
		columns[i].Start(g.file, source, g.index, i)
	}
	for row, end := g.first, g.first+g.rows; row < end; {
		good, err := g.checkBatch(ctx, w, columns, row, int(min(end-row, batchRows)))
		if row += int64(good); err != nil {
			return fmt.Errorf("row %d (%s): %w", row+1, w.Describe(g.fileFirst+row), err)
		}
	}
	for i := range columns {
		if err := columns[i].Finish(); err != nil {
			return fmt.Errorf("row group %d: %w", g.index+1, err)
		}
	}
	return nil
}

// checkBatch checks up to count rows, as far as the end of any column's page,
// and returns how many were right. Each fault shortens the rows that the later
// steps see, so the one that is left is the first.
func (g rowGroup) checkBatch(ctx context.Context, w *worker, columns []output.ParquetColumn, row int64, count int) (good int, fault error) {
	for i := range columns {
		n, err := columns[i].Fill()
		if err != nil {
			return 0, err
		}
		count = min(count, n)
	}
	w.setPoints(g.fileFirst+row, count)
	for axis := range w.axes {
		for i, value := range columns[axis].Ints[:len(w.points)] {
			if value != w.points[i][axis] {
				w.points, fault = w.points[:i], fmt.Errorf("the row is missing or out of place: the file has %s=%d here", w.axes[axis].Name, value)
				break
			}
		}
	}
	good, err := w.expect(ctx)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		fault = err
	}
	values := &columns[len(w.axes)]
	if wrong := g.firstWrong(w, values, good); wrong < good {
		good, fault = wrong, w.wrongValue(wrong, g.show(values, wrong))
	}
	var digits []byte
	for extra, name := range g.extras {
		column := &columns[len(w.axes)+1+extra]
		for i := 0; i < good; i++ {
			if digits = g.digits(digits, values, i); name == "digits" {
				err = checkDigitCount(column.Ints[i], digits)
			} else {
				err = checkLog10(column.Doubles[i], digits)
			}
			if err != nil {
				good, fault = i, err
			}
		}
	}
	for i := range columns {
		columns[i].Consume(good)
	}
	return good, fault
}

func (w *worker) setPoints(first int64, count int) {
	w.points = slices.Grow(w.points[:0], count)[:count]
	rest := w.points
	for run := range w.oracle.Grid.Runs(first, int64(count)) {
		for i := range rest[:run.Count] {
			rest[i] = run.Start
			rest[i][run.Axis] += int64(i)
		}
		rest = rest[run.Count:]
	}
}

// firstWrong returns the index of the first wrong value, or count.
func (g rowGroup) firstWrong(w *worker, values *output.ParquetColumn, count int) int {
	m := w.oracle.Modulus
	switch g.valueType {
	case "int64":
		for i, value := range values.Ints[:count] {
			if value < 0 || m.OfWord(uint64(value)) != w.want[i] {
				return i
			}
		}
	case "decimal":
		const limitHigh, limitLow = 0x4b3b4ca85a86c47a, 0x098a224000000000 // 10^38
		for i, value := range values.Bytes[:count] {
			high, low := binary.BigEndian.Uint64(value), binary.BigEndian.Uint64(value[8:])
			if high > limitHigh || high == limitHigh && low >= limitLow || m.OfWide(high, low) != w.want[i] {
				return i
			}
		}
	default:
		for i, value := range values.Bytes[:count] {
			if !isCanonical(value) || m.OfDigits(value) != w.want[i] {
				return i
			}
		}
	}
	return count
}

func isCanonical(value []byte) bool {
	return output.IsDigits(value) && (value[0] != '0' || len(value) == 1)
}

// digits returns a value in decimal, in room unless it is a string already.
func (g rowGroup) digits(room []byte, values *output.ParquetColumn, i int) []byte {
	switch g.valueType {
	case "int64":
		return strconv.AppendInt(room[:0], values.Ints[i], 10)
	case "decimal":
		return new(big.Int).SetBytes(values.Bytes[i]).Append(room[:0], 10)
	}
	return values.Bytes[i]
}

// show is digits for a value that may be any bytes at all.
func (g rowGroup) show(values *output.ParquetColumn, i int) []byte {
	digits := g.digits(nil, values, i)
	if g.valueType == "string" && !isCanonical(digits) {
		return fmt.Appendf(nil, "%.9q (not plain digits)", digits)
	}
	return digits
}
