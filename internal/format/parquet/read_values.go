package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/parquetfile"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/textfile"
)

// A columnReader turns the stored values of a column into integers. The forms that
// summa writes pass as they are, and the rarer ones go through text.
type columnReader struct {
	parquetfile.Column
	field      parquetfile.Field
	isOriginal bool
	rangeIndex *rangeIndex // replaces the Column

	words    []int64
	arrays   [][]byte
	extended []byte
}

// countFrom puts some values of the range index at hand.
func (c *columnReader) countFrom(row int64, count int) {
	c.words = c.words[:0]
	for i := range int64(count) {
		c.words = append(c.words, c.rangeIndex.Start+(row+i)*c.rangeIndex.Step)
	}
	c.Values = parquetfile.Values{Ints: c.words}
	c.Nulls = nil
}

// indices returns the values at hand for some cells, which must all fit a word.
func (c *columnReader) indices(cells *format.Cells) ([]int64, error) {
	fail := func(row int, problem string) error {
		return fmt.Errorf("row %d, column %.40q: %s", cells.Position(row), c.field.Name, problem)
	}
	values := c.values(cells.Count)
	if values.Words != nil && values.Flaws == nil {
		return values.Words, nil
	}
	values = c.texts(cells.Count)
	for _, flaw := range values.Flaws {
		if flaw.Problem != "" {
			return nil, fail(flaw.Row, flaw.Problem)
		}
	}
	c.words = c.words[:0]
	for row, text := range values.Texts {
		index, err := textfile.ParseIndex(text)
		if err != nil {
			return nil, fail(row, err.Error())
		}
		c.words = append(c.words, index)
	}
	return c.words, nil
}

// reals returns the first values at hand of a column of doubles. A null is NaN.
func (c *columnReader) reals(count int) ([]float64, error) {
	if c.field.Kind != parquetfile.Float64 {
		return nil, refusal.Errorf("column %.40q does not hold doubles, so it cannot be checked; drop it", c.field.Name)
	}
	for row, isNull := range c.Nulls[:min(count, len(c.Nulls))] {
		if isNull {
			c.Doubles[row] = math.NaN()
		}
	}
	return c.Doubles[:count], nil
}

// values returns the first values at hand.
func (c *columnReader) values(count int) format.Values {
	if c.field.Scale != 0 || slices.Contains(c.Nulls[:min(count, len(c.Nulls))], true) {
		return c.texts(count)
	}
	switch c.field.Kind {
	case parquetfile.Signed:
		return format.Values{Words: c.Ints[:count]}
	case parquetfile.Unsigned:
		if slices.Min(c.Ints[:count]) >= 0 {
			return format.Values{Words: c.Ints[:count]}
		}
	case parquetfile.Binary:
		if c.isOriginal {
			return format.Values{DoubleWords: c.Bytes[:count], Flaws: overlongDecimals(c.Bytes[:count])}
		}
		if c.extend(count) {
			return format.Values{DoubleWords: c.arrays}
		}
	case parquetfile.Text:
		if !slices.ContainsFunc(c.Bytes[:count], func(text []byte) bool { return !textfile.IsCanonical(text) }) {
			return format.Values{Texts: c.Bytes[:count]}
		}
	default:
		if c.truncate(count) {
			return format.Values{Words: c.words}
		}
	}
	return c.texts(count)
}

// overlongDecimals finds the values that do not fit the 38 digits of a DECIMAL.
func overlongDecimals(values [][]byte) (flaws []format.Flaw) {
	const limitHigh = 0x4b3b4ca85a86c47a // the high word of 10^38
	for row, value := range values {
		if high := int64(binary.BigEndian.Uint64(value)); -limitHigh <= high && high < limitHigh {
			continue
		}
		if number := format.SignedOf(value); number.CmpAbs(format.PowerOfTen(38)) >= 0 {
			flaws = append(flaws, format.Flaw{Row: row, Problem: fmt.Sprintf("%v has more than 38 digits", number)})
		}
	}
	return flaws
}

// extend sets arrays to the first values as double words, if they all fit.
func (c *columnReader) extend(count int) bool {
	const size = parquetfile.DecimalBytes
	c.extended = slices.Grow(c.extended[:0], count*size)
	c.arrays = c.arrays[:0]
	for _, value := range c.Bytes[:count] {
		if len(value) == 0 || len(value) > size {
			return false
		}
		sign := byte(int8(value[0]) >> 7)
		for range size - len(value) {
			c.extended = append(c.extended, sign)
		}
		c.extended = append(c.extended, value...)
		c.arrays = append(c.arrays, c.extended[len(c.extended)-size:])
	}
	return true
}

// exactBelow returns the size below which the column's floating-point type holds every integer.
func (c *columnReader) exactBelow() float64 {
	if c.field.Kind == parquetfile.Float32 {
		return format.Float32ExactBelow
	}
	return format.Float64ExactBelow
}

// truncate sets words to the first floating-point values, if they are all small integers.
func (c *columnReader) truncate(count int) bool {
	c.words = c.words[:0]
	for _, value := range c.Doubles[:count] {
		if value != math.Trunc(value) || math.Abs(value) >= c.exactBelow() {
			return false
		}
		c.words = append(c.words, int64(value))
	}
	return true
}

// texts is values for any column, one cell at a time.
func (c *columnReader) texts(count int) (values format.Values) {
	for row := range count {
		if row < len(c.Nulls) && c.Nulls[row] {
			values.AppendText(nil, nil, false, errors.New("the cell is null"))
			continue
		}
		switch c.field.Kind {
		case parquetfile.Signed:
			values.AppendScaled(big.NewInt(c.Ints[row]), c.field.Scale)
		case parquetfile.Unsigned:
			values.AppendScaled(new(big.Int).SetUint64(uint64(c.Ints[row])), c.field.Scale)
		case parquetfile.Binary:
			values.AppendScaled(format.SignedOf(c.Bytes[row]), c.field.Scale)
		case parquetfile.Text:
			c.appendString(&values, c.Bytes[row])
		default:
			values.AppendFloat(c.Doubles[row], c.exactBelow())
		}
	}
	return values
}

func (c *columnReader) appendString(values *format.Values, cell []byte) {
	text, isRounded, err := textfile.ParseInteger(cell)
	if err != nil || c.isOriginal && !textfile.IsCanonical(cell) {
		err = fmt.Errorf("%.40q is not plain digits", cell)
	}
	values.AppendText(cell, text, isRounded, err)
}
