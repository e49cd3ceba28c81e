package arrow

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/textfile"
)

// A column is the cells of one field in one batch. Its methods panic on a wrong offset.
type column struct {
	cellType
	count   int64
	present []byte // a bit for each cell that is not null, or nil if none is
	cells   []byte
	texts   [][]byte // what the cells of strings point into
	// entries is set where the cells are indices into a dictionary.
	entries []*column
}

// isPlain reports whether every cell is there, and is its own value.
func (c *column) isPlain() bool { return c.present == nil && c.entries == nil }

func (c *column) isNull(row int) bool {
	return c.present != nil && c.present[row/bitsPerByte]>>(row%bitsPerByte)&1 == 0
}

// rows returns the bytes of the cells from first up to end.
func (c *column) rows(first, end int) []byte { return c.cells[c.bytes*first : c.bytes*end] }

// isNarrow reports whether the cells are integers of a type whose values all fit a word.
func (c *column) isNarrow() bool {
	isInteger := c.kind == kindInt || c.kind == kindDecimal && c.scale == 0
	return isInteger && (c.bytes < wordBytes || c.bytes == wordBytes && c.isSigned)
}

// word returns a cell of at most a word's bytes.
func (c *column) word(row int) int64 {
	var cell [wordBytes]byte
	copy(cell[:], c.rows(row, row+1))
	word := wordAt(cell[:], 0)
	if spare := bitsPerByte * (wordBytes - c.bytes); c.isSigned {
		return word << spare >> spare
	}
	return word
}

func (c *column) integer(row int) *big.Int {
	cell := slices.Clone(c.rows(row, row+1))
	slices.Reverse(cell)
	if c.isSigned {
		return format.SignedOf(cell)
	}
	return new(big.Int).SetBytes(cell)
}

func (c *column) isText() bool {
	return c.kind == kindUTF8 || c.kind == kindLargeUTF8 || c.kind == kindUTF8View
}

func (c *column) text(row int) []byte {
	cell := c.cells[c.bytes*row:]
	number := binary.LittleEndian.Uint32
	switch length := number(cell); {
	case c.kind == kindUTF8:
		return slices.Clip(c.texts[0][number(cell):number(cell[offsetBytes:])])
	case c.kind == kindLargeUTF8:
		return slices.Clip(c.texts[0][wordAt(cell, 0):wordAt(cell, 1)])
	case length <= viewBytes-viewInlineAt:
		return cell[viewInlineAt:][:length:length]
	default:
		return c.texts[number(cell[viewBufferAt:])][number(cell[viewOffsetAt:]):][:length:length]
	}
}

// appendCell appends a cell of any type as text.
func (c *column) appendCell(values *format.Values, row int) {
	switch {
	case c.isNull(row):
		values.AppendText(nil, nil, false, errors.New("the cell is null"))
	case c.entries != nil:
		c.appendEntry(values, c.integer(row))
	case c.isText():
		text, isRounded, err := textfile.ParseInteger(c.text(row))
		values.AppendText(c.text(row), text, isRounded, err)
	case c.kind != kindFloat:
		appendScaled(values, c.integer(row), c.scale)
	case c.bytes == wordBytes:
		values.AppendFloat(math.Float64frombits(uint64(c.word(row))), format.Float64ExactBelow)
	default:
		values.AppendFloat(float64(math.Float32frombits(uint32(c.word(row)))), format.Float32ExactBelow)
	}
}

func (c *column) appendEntry(values *format.Values, index *big.Int) {
	row := index.Int64()
	for _, piece := range c.entries {
		if index.IsInt64() && 0 <= row && row < piece.count {
			piece.appendCell(values, int(row))
			return
		}
		row -= piece.count
	}
	values.AppendText(nil, nil, false, fmt.Errorf("its dictionary has no entry %d", index))
}

func appendScaled(values *format.Values, stored *big.Int, scale int) {
	const maxScale = 76 // the digits of the widest decimal
	if scale < -maxScale || scale > maxScale {
		values.AppendText(nil, nil, false, fmt.Errorf("its column has the scale %d, which no decimal has", scale))
		return
	}
	values.AppendScaled(stored, scale)
}
