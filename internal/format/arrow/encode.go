package arrow

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/format"
)

// A layout is a record batch whose buffers lie in its chunk's Data.
type layout struct{ columns []arrow.Array }

func (l *layout) Reset() { l.columns = nil }

type encoder struct {
	schema format.Schema
	fields []arrow.Field
	extras format.Extras

	// These belong to the chunk in hand.
	count   int
	room    []byte // what is left of its Data
	columns []arrow.Array
}

func (form) NewEncoder(schema format.Schema) format.Encoder {
	return &encoder{schema: schema, fields: arrowSchema(&schema, nil).Fields()}
}

func (e *encoder) Encode(chunk *format.Chunk, rows *format.Rows) error {
	values := rows.Values
	if len(values.Text) > math.MaxInt32 {
		return errors.New("a page of values is past the 2 GiB that an Arrow batch holds; write CSV instead")
	}
	e.count = values.Len()
	e.columns = make([]arrow.Array, 0, len(e.fields))
	size := wordBytes*e.count*(len(e.fields)-1) + valueBytes(values)
	chunk.Data = format.Grow(chunk.Data, size)
	e.room = chunk.Data

	e.addAxes(rows.Runs)
	switch values.Kind {
	case batch.Int64:
		copy(e.addWords(), arrow.GetBytes(values.Words))
	case batch.Decimal:
		e.addDecimals(values.Wide)
	default:
		e.addStrings(values)
	}
	e.addExtras(values)

	chunk.Data = chunk.Data[:size-len(e.room)]
	chunk.Rows = int64(e.count)
	chunk.Layout = &layout{columns: e.columns}
	return nil
}

// valueBytes bounds the room that the value column takes.
func valueBytes(values *batch.Batch) int {
	if values.Kind == batch.Text {
		return padded(offsetBytes*(values.Len()+1)) + padded(len(values.Text))
	}
	return wordBytes*len(values.Words) + len(values.Wide)
}

// padded rounds a size up to whole words, so that the next buffer is aligned.
func padded(size int) int { return (size + wordBytes - 1) &^ (wordBytes - 1) }

// take returns the next bytes of the chunk, and zeroes the padding after them.
func (e *encoder) take(size int) []byte {
	taken := e.room[:size:size]
	clear(e.room[size:padded(size)])
	e.room = e.room[padded(size):]
	return taken
}

// add makes the next column of some buffers.
func (e *encoder) add(contents ...[]byte) {
	buffers := []*memory.Buffer{nil} // There are no nulls, so there is no bitmap.
	for _, content := range contents {
		buffers = append(buffers, memory.NewBufferBytes(content))
	}
	data := array.NewData(e.fields[len(e.columns)].Type, e.count, buffers, nil, 0, 0)
	e.columns = append(e.columns, array.MakeFromData(data))
}

// addWords adds a column of a word for each row, and returns it for the caller to set.
func (e *encoder) addWords() []byte {
	words := e.take(wordBytes * e.count)
	e.add(words)
	return words
}

func (e *encoder) addAxes(runs format.Runs) {
	axes := make([][]int64, len(e.schema.Axes))
	for axis := range axes {
		axes[axis] = arrow.GetData[int64](e.addWords())
	}
	var row int64
	for run := range runs {
		for axis, column := range axes {
			var step int64
			if axis == run.Axis {
				step = 1
			}
			fillProgression(column[row:row+run.Count], run.Start[axis], step)
		}
		row += run.Count
	}
}

// fillProgression stores four values a turn, since the loop costs more than a store.
func fillProgression(column []int64, value, step int64) {
	for ; len(column) >= 4; column = column[4:] {
		column[0] = value
		column[1] = value + step
		column[2] = value + 2*step
		column[3] = value + 3*step
		value += 4 * step
	}
	for i := range column {
		column[i] = value
		value += step
	}
}

// addDecimals reverses the bytes of each value, since a batch's are big-endian.
func (e *encoder) addDecimals(wide []byte) {
	column := e.take(len(wide))
	e.add(column)
	for len(wide) >= decimalBytes && len(column) >= decimalBytes {
		binary.LittleEndian.PutUint64(column, binary.BigEndian.Uint64(wide[wordBytes:]))
		binary.LittleEndian.PutUint64(column[wordBytes:], binary.BigEndian.Uint64(wide))
		wide = wide[decimalBytes:]
		column = column[decimalBytes:]
	}
}

// addStrings closes up the padding that lies between the values of a batch.
func (e *encoder) addStrings(values *batch.Batch) {
	offsets := e.take(offsetBytes * (e.count + 1))
	ends := arrow.GetData[int32](offsets)
	ends[0] = 0
	text := e.room
	length := 0
	for i, end := range values.Ends {
		length += copy(text[length:], values.Text[values.Starts[i]:end])
		ends[i+1] = int32(length)
	}
	e.add(offsets, e.take(length))
}

func (e *encoder) addExtras(values *batch.Batch) {
	if len(e.schema.Extras) > 0 {
		e.extras.Compute(values)
	}
	for _, name := range e.schema.Extras {
		if name == format.ColumnDigits {
			copy(e.addWords(), arrow.GetBytes(e.extras.Digits))
		} else {
			copy(e.addWords(), arrow.GetBytes(e.extras.Log10))
		}
	}
}
