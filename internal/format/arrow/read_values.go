package arrow

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"unsafe"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/textfile"
)

// A block is one record batch.
type block struct {
	rows   arrow.RecordBatch
	before int64
}

func (b block) Len(*format.Selection) int64 { return b.rows.NumRows() }

func (b block) Scan(selection *format.Selection, visit func(*format.Cells) error) error {
	s := scan{block: b, cells: format.Cells{Indices: make([][]int64, len(selection.Indices))}}
	for total := int(b.rows.NumRows()); s.end < total; {
		s.first = s.end
		s.end = min(total, s.first+format.MaxCells)
		if err := s.fill(selection); err != nil {
			return err
		}
		if err := visit(&s.cells); err != nil {
			return err
		}
	}
	return nil
}

// A scan turns the rows of a block from first up to end into cells. The forms that
// summa writes pass almost as they are, and the rarer ones go through text.
type scan struct {
	block
	first, end int
	cells      format.Cells

	arrays      [][]byte
	doubleWords []byte
}

func (s *scan) fill(selection *format.Selection) (err error) {
	defer recoverDamage(&err)
	cells := &s.cells
	cells.Count = s.end - s.first
	cells.Before = s.before + int64(s.first)
	for i, column := range selection.Indices {
		if cells.Indices[i], err = s.indices(column); err != nil {
			return err
		}
	}
	if selection.Digits != format.NoColumn {
		if cells.Digits, err = s.indices(selection.Digits); err != nil {
			return err
		}
	}
	if selection.Log10 != format.NoColumn {
		if cells.Log10, err = s.reals(selection.Log10); err != nil {
			return err
		}
	}
	if selection.Value != format.NoColumn {
		cells.Values, err = s.values(selection.Value)
	}
	return err
}

// indices returns the cells of a column, which must all fit a word.
func (s *scan) indices(column int) ([]int64, error) {
	if words, ok := s.rows.Column(column).(*array.Int64); ok && words.NullN() == 0 {
		return words.Int64Values()[s.first:s.end], nil
	}
	fail := func(row int, problem string) error {
		return fmt.Errorf("row %d, column %.40q: %s", s.cells.Position(row), s.rows.ColumnName(column), problem)
	}
	values, err := s.texts(column)
	if err != nil {
		return nil, err
	}
	for _, flaw := range values.Flaws {
		if flaw.Problem != "" {
			return nil, fail(flaw.Row, flaw.Problem)
		}
	}
	indices := make([]int64, len(values.Texts))
	for row, text := range values.Texts {
		if indices[row], err = textfile.ParseIndex(text); err != nil {
			return nil, fail(row, err.Error())
		}
	}
	return indices, nil
}

// reals returns the cells of a column of doubles. A null is NaN.
func (s *scan) reals(column int) ([]float64, error) {
	doubles, ok := s.rows.Column(column).(*array.Float64)
	if !ok {
		return nil, refusal.Errorf("column %.40q does not hold doubles, so it cannot be checked; drop it",
			s.rows.ColumnName(column))
	}
	reals := doubles.Float64Values()[s.first:s.end]
	for row := range reals {
		if doubles.IsNull(s.first + row) {
			reals[row] = math.NaN()
		}
	}
	return reals, nil
}

// A textColumn is any of Arrow's three layouts of strings.
type textColumn interface{ Value(int) string }

func (s *scan) values(column int) (format.Values, error) {
	if s.rows.Column(column).NullN() != 0 {
		return s.texts(column)
	}
	switch cells := s.rows.Column(column).(type) {
	case *array.Int64:
		return format.Values{Words: cells.Int64Values()[s.first:s.end]}, nil
	case *array.Decimal128:
		if cells.DataType().(arrow.DecimalType).GetScale() == 0 {
			s.listDecimals(cells)
			return format.Values{DoubleWords: s.arrays}, nil
		}
	case textColumn:
		if s.listStrings(cells) {
			return format.Values{Texts: s.arrays}, nil
		}
	}
	return s.texts(column)
}

// listDecimals sets arrays to the cells as big-endian double words.
func (s *scan) listDecimals(cells *array.Decimal128) {
	s.arrays = s.arrays[:0]
	wide := slices.Grow(s.doubleWords[:0], decimalBytes*format.MaxCells)
	for _, value := range cells.Values()[s.first:s.end] {
		wide = binary.BigEndian.AppendUint64(wide, uint64(value.HighBits()))
		wide = binary.BigEndian.AppendUint64(wide, value.LowBits())
		s.arrays = append(s.arrays, wide[len(wide)-decimalBytes:])
	}
	s.doubleWords = wide
}

// listStrings sets arrays to the cells, without copying them, if all are plain digits.
func (s *scan) listStrings(cells textColumn) bool {
	s.arrays = s.arrays[:0]
	for row := s.first; row < s.end; row++ {
		cell := cells.Value(row)
		text := unsafe.Slice(unsafe.StringData(cell), len(cell))
		if !textfile.IsCanonical(text) {
			return false
		}
		s.arrays = append(s.arrays, text)
	}
	return true
}

func mayHoldIntegers(kind arrow.DataType) bool {
	if dictionary, ok := kind.(*arrow.DictionaryType); ok {
		kind = dictionary.ValueType
	}
	return arrow.IsInteger(kind.ID()) || slices.Contains([]arrow.Type{
		arrow.DECIMAL128, arrow.DECIMAL256, arrow.FLOAT32, arrow.FLOAT64,
		arrow.STRING, arrow.LARGE_STRING, arrow.STRING_VIEW,
	}, kind.ID())
}

// texts is values for any column, one cell at a time.
func (s *scan) texts(column int) (values format.Values, err error) {
	cells := s.rows.Column(column)
	if !mayHoldIntegers(cells.DataType()) {
		return values, refusal.Errorf("column %.40q does not hold numbers; choose another with --column",
			s.rows.ColumnName(column))
	}
	for row := s.first; row < s.end; row++ {
		appendCell(&values, cells, row)
	}
	return values, nil
}

// A floating-point type holds every integer below 2 to the power of its significant bits.
const (
	float32ExactBelow = 1 << 24
	float64ExactBelow = 1 << 53
)

func appendCell(values *format.Values, column arrow.Array, row int) {
	if column.IsNull(row) {
		values.AppendText(nil, nil, false, errors.New("the cell is null"))
		return
	}
	switch cells := column.(type) {
	case *array.Dictionary:
		appendCell(values, cells.Dictionary(), cells.GetValueIndex(row))
	case *array.Decimal128:
		appendScaled(values, cells.Value(row).BigInt(), cells.DataType())
	case *array.Decimal256:
		appendScaled(values, cells.Value(row).BigInt(), cells.DataType())
	case *array.Float32:
		appendFloat(values, float64(cells.Value(row)), float32ExactBelow)
	case *array.Float64:
		appendFloat(values, cells.Value(row), float64ExactBelow)
	default: // a string, or an integer of any size
		cell := []byte(column.ValueStr(row))
		text, isRounded, err := textfile.ParseInteger(cell)
		values.AppendText(cell, text, isRounded, err)
	}
}

func appendScaled(values *format.Values, stored *big.Int, kind arrow.DataType) {
	const maxScale = 76 // the digits of the widest decimal
	scale := kind.(arrow.DecimalType).GetScale()
	if scale < -maxScale || scale > maxScale {
		values.AppendText(nil, nil, false, fmt.Errorf("its column has the scale %d, which no decimal has", scale))
		return
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(scale, -scale))), nil)
	value := new(big.Rat).SetFrac(stored, unit)
	if scale < 0 {
		value.SetInt(stored.Mul(stored, unit))
	}
	var err error
	if !value.IsInt() {
		err = fmt.Errorf("%.80s is not an integer", value.FloatString(int(scale)))
	}
	values.AppendText(nil, value.Num().Append(nil, 10), false, err)
}

func appendFloat(values *format.Values, value, exactBelow float64) {
	if value != math.Trunc(value) || math.IsInf(value, 0) {
		values.AppendText(nil, nil, false, fmt.Errorf("%v is not an integer", value))
		return
	}
	if math.Abs(value) >= exactBelow {
		values.Flaws = append(values.Flaws, format.Flaw{Row: len(values.Texts), Rounded: fmt.Sprintf(
			"%v has been rounded to floating point; store the column as decimals or strings", value)})
	}
	whole, _ := big.NewFloat(value).Int(nil)
	values.Texts = append(values.Texts, whole.Append(nil, 10))
}
