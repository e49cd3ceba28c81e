package arrow

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/format"
)

// An encoder makes each chunk one whole message.
type encoder struct {
	schema      format.Schema
	columns     int
	headerBytes int // up to the body
	builder     builder
	extras      format.Extras

	// These belong to the chunk in hand.
	count   int
	body    []byte
	used    int
	buffers []span
}

func (form) NewEncoder(schema format.Schema) format.Encoder {
	fields := fieldsOf(&schema)
	e := &encoder{schema: schema, columns: len(fields), builder: newBuilder()}
	buffers := 0
	for _, f := range fields {
		buffers += buffersOfKind[f.kind]
	}
	e.headerBytes = aligned(prefixBytes + len(e.builder.batchHeader(1, e.columns, make([]span, buffers), 1)))
	return e
}

func (e *encoder) Encode(chunk *format.Chunk, rows *format.Rows) error {
	values := rows.Values
	if len(values.Text) > math.MaxInt32 {
		return errors.New("a page of values is past the 2 GiB that an Arrow batch holds; write CSV instead")
	}
	e.count = values.Len()
	chunk.Data = format.Grow(chunk.Data, e.headerBytes+aligned(wordBytes*e.count)*(e.columns-1)+valueBytes(values))
	e.body = chunk.Data[e.headerBytes:]
	e.used = 0
	e.buffers = e.buffers[:0]

	e.addAxes(rows.Runs)
	switch values.Kind {
	case batch.Int64:
		putWords(e.addColumn(wordBytes*e.count), values.Words)
	case batch.Decimal:
		reverseDecimals(e.addColumn(len(values.Wide)), values.Wide)
	default:
		e.addStrings(values)
	}
	e.addExtras(values)

	chunk.Data = chunk.Data[:e.headerBytes+e.used]
	chunk.Rows = int64(e.count)
	frame(chunk.Data[:e.headerBytes], e.builder.batchHeader(chunk.Rows, e.columns, e.buffers, int64(e.used)))
	return nil
}

// valueBytes bounds the room that the value column takes.
func valueBytes(values *batch.Batch) int {
	if values.Kind == batch.Text {
		return aligned(offsetBytes*(values.Len()+1)) + aligned(len(values.Text))
	}
	return aligned(wordBytes*len(values.Words) + len(values.Wide))
}

// addBuffer returns the next bytes of the body, and zeroes the padding after them.
func (e *encoder) addBuffer(size int) []byte {
	room := e.body[e.used:]
	clear(room[size:aligned(size)])
	e.buffers = append(e.buffers, span{int64(e.used), int64(size)})
	e.used += aligned(size)
	return room[:size:size]
}

// addColumn returns a column's first buffer, after its bitmap of nulls, which is empty.
func (e *encoder) addColumn(size int) []byte {
	e.addBuffer(0)
	return e.addBuffer(size)
}

func (e *encoder) addAxes(runs format.Runs) {
	axes := make([][]byte, len(e.schema.Axes))
	for axis := range axes {
		axes[axis] = e.addColumn(wordBytes * e.count)
	}
	var start int64
	for run := range runs {
		end := start + wordBytes*run.Count
		for axis, column := range axes {
			var step uint64
			if axis == run.Axis {
				step = 1
			}
			putProgression(column[start:end], uint64(run.Start[axis]), step)
		}
		start = end
	}
}

// putProgression stores four values a turn, since the loop costs more than a store.
func putProgression(column []byte, value, step uint64) {
	for ; len(column) >= 4*wordBytes; column = column[4*wordBytes:] {
		binary.LittleEndian.PutUint64(column, value)
		binary.LittleEndian.PutUint64(column[wordBytes:], value+step)
		binary.LittleEndian.PutUint64(column[2*wordBytes:], value+2*step)
		binary.LittleEndian.PutUint64(column[3*wordBytes:], value+3*step)
		value += 4 * step
	}
	for ; len(column) >= wordBytes; column = column[wordBytes:] {
		binary.LittleEndian.PutUint64(column, value)
		value += step
	}
}

// putWords stores four values a turn too.
func putWords[Word int64 | uint64](column []byte, words []Word) {
	for ; len(words) >= 4 && len(column) >= 4*wordBytes; words = words[4:] {
		binary.LittleEndian.PutUint64(column, uint64(words[0]))
		binary.LittleEndian.PutUint64(column[wordBytes:], uint64(words[1]))
		binary.LittleEndian.PutUint64(column[2*wordBytes:], uint64(words[2]))
		binary.LittleEndian.PutUint64(column[3*wordBytes:], uint64(words[3]))
		column = column[4*wordBytes:]
	}
	for i, word := range words {
		binary.LittleEndian.PutUint64(column[wordBytes*i:], uint64(word))
	}
}

// reverseDecimals reverses the bytes of each value. Arrow's are little-endian, and summa's are not.
func reverseDecimals(to, from []byte) {
	for len(from) >= decimalBytes && len(to) >= decimalBytes {
		binary.LittleEndian.PutUint64(to, binary.BigEndian.Uint64(from[wordBytes:]))
		binary.LittleEndian.PutUint64(to[wordBytes:], binary.BigEndian.Uint64(from))
		from = from[decimalBytes:]
		to = to[decimalBytes:]
	}
}

// addStrings closes up the padding that lies between the values of a batch.
func (e *encoder) addStrings(values *batch.Batch) {
	offsets := e.addColumn(offsetBytes * (e.count + 1))
	clear(offsets[:offsetBytes])
	text := e.body[e.used:]
	length := 0
	for i, end := range values.Ends {
		length += copy(text[length:], values.Text[values.Starts[i]:end])
		binary.LittleEndian.PutUint32(offsets[offsetBytes*(i+1):], uint32(length))
	}
	e.addBuffer(length)
}

func (e *encoder) addExtras(values *batch.Batch) {
	if len(e.schema.Extras) > 0 {
		e.extras.Compute(values)
	}
	for _, name := range e.schema.Extras {
		column := e.addColumn(wordBytes * e.count)
		if name == format.ColumnDigits {
			putWords(column, e.extras.Digits)
			continue
		}
		for i, log10 := range e.extras.Log10 {
			binary.LittleEndian.PutUint64(column[wordBytes*i:], math.Float64bits(log10))
		}
	}
}
