package parquet

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unsafe"

	wire "github.com/parquet-go/parquet-go/format"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// longString is the average length past which strings have no matches worth finding.
const longString = 32

// Encode appends a page of values, and one for each extra column.
func (e *pageEncoder) Encode(chunk *format.Chunk, rows *format.Rows) (err error) {
	values := rows.Values
	chunk.Rows = int64(values.Len())
	e.compressor.cpu = values.CPU
	if len(e.schema.Extras) > 0 {
		e.extras.Compute(values)
	}
	column := len(e.schema.Axes)
	switch e.schema.Type {
	case format.TypeInt64:
		signed := unsafe.Slice((*int64)(unsafe.Pointer(&values.Words[0])), len(values.Words))
		err = e.addIntegers(chunk, column, signed)
	case format.TypeDecimal:
		err = e.addDecimals(chunk, column, values)
	default:
		err = e.addStrings(chunk, column, values)
	}
	for _, name := range e.schema.Extras {
		if err != nil {
			break
		}
		column++
		if name == format.ColumnDigits {
			err = e.addDigits(chunk, column, e.extras.Digits)
		} else {
			err = e.addLogarithms(chunk, column, e.extras.Log10)
		}
	}
	return err
}

// integerEncoding returns the encoding of every INT64 column.
func integerEncoding(schema *format.Schema) wire.Encoding {
	if schema.Encoding == encodingPlain {
		return wire.Plain
	}
	return wire.DeltaBinaryPacked
}

func (e *pageEncoder) addIntegers(chunk *format.Chunk, column int, values []int64) error {
	encoding := integerEncoding(&e.schema)
	appendBody, gain := e.appendDeltas, packedDeltas
	if encoding == wire.Plain {
		appendBody, gain = e.appendPlain, repeats
	}
	body, least, greatest := appendBody(e.bodyBuffer(chunk), values)
	page := encodedPage{column: column, rows: int64(len(values)), bounds: wordBounds(least, greatest)}
	return e.addPage(chunk, page, body, encoding, gain)
}

// addDigits is addIntegers for values that are mostly all the same.
func (e *pageEncoder) addDigits(chunk *format.Chunk, column int, values []int64) error {
	isConstant := bytes.Equal(bytesOf(values[1:]), bytesOf(values[:len(values)-1]))
	if !isConstant {
		return e.addIntegers(chunk, column, values)
	}
	e.startAxisPage().add(values[0], 0, int64(len(values)))
	return e.addAxisPage(chunk, column)
}

func bytesOf(values []int64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), wordBytes*len(values))
}

// appendPlain encodes integers as they are, and finds the least and the greatest.
func (e *pageEncoder) appendPlain(out []byte, values []int64) (_ []byte, least, greatest int64) {
	least, greatest = extremes(e.compressor.cpu, values)
	return appendWords(out, values), least, greatest
}

func appendWords(out []byte, values []int64) []byte {
	if isLittleEndian := binary.NativeEndian.Uint16([]byte{1, 0}) == 1; isLittleEndian {
		return append(out, bytesOf(values)...)
	}
	for _, value := range values {
		out = binary.LittleEndian.AppendUint64(out, uint64(value))
	}
	return out
}

var zeroWords [deltaBlock]int64

// extremes returns the least and the greatest value, which it finds by subtracting 0 from each.
func extremes(cpu vector.CPU, values []int64) (least, greatest int64) {
	least, greatest = values[0], values[0]
	for block := range slices.Chunk(values, len(zeroWords)) {
		low, high := cpu.Subtract(block, block, zeroWords[:])
		least, greatest = min(least, low), max(greatest, high)
	}
	return least, greatest
}

// addDecimals adds a chunk's first page. The values are its body as they stand, so
// it trades buffers with the batch.
func (e *pageEncoder) addDecimals(chunk *format.Chunk, column int, values *batch.Batch) error {
	body := values.Wide
	values.Wide = e.bodyBuffer(chunk)
	bounds := decimalBounds(body, values.Ascending || values.Descending)
	// A search finds little but the leading bytes that repeat the sign. From 2^104 on
	// there are at most three, which do not repay the time.
	const large = 1 << (104 - 64)
	gain := decimals
	if bounds.least.high >= large || bounds.greatest.high < -large {
		gain = largeDecimals
	}
	page := encodedPage{column: column, rows: int64(len(body) / decimalBytes), bounds: bounds}
	return e.addPage(chunk, page, body, wire.Plain, gain)
}

// Margins leave room for the length before each string.
func (*pageEncoder) Margins(int64, grid.Point) batch.Margins {
	return batch.Margins{Before: lengthBytes}
}

// addStrings adds a chunk's first page.
func (e *pageEncoder) addStrings(chunk *format.Chunk, column int, values *batch.Batch) error {
	body := e.bodyBuffer(chunk)
	text, starts := values.Text, values.Starts
	if values.HasMargins() {
		for i, end := range values.Ends {
			binary.LittleEndian.PutUint32(text[starts[i]-lengthBytes:], end-starts[i])
		}
		body, values.Text = text, body
	} else {
		at := 0
		body = format.Grow(body, len(text)+lengthBytes*len(starts))
		for i, end := range values.Ends {
			binary.LittleEndian.PutUint32(body[at:], end-starts[i])
			at += lengthBytes + copy(body[at+lengthBytes:], text[starts[i]:end])
		}
		body = body[:at]
	}
	gain := repeats
	if len(body) > (lengthBytes+longString)*len(starts) {
		gain = onlyDigits
	}
	return e.addPage(chunk, encodedPage{column: column, rows: int64(len(starts))}, body, wire.Plain, gain)
}

// addLogarithms relies on their being -Inf or at least 0. Read as signed integers,
// their bits then order as they do.
func (e *pageEncoder) addLogarithms(chunk *format.Chunk, column int, values []float64) error {
	signed := unsafe.Slice((*int64)(unsafe.Pointer(&values[0])), len(values))
	body, least, greatest := e.appendPlain(e.bodyBuffer(chunk), signed)
	page := encodedPage{column: column, rows: int64(len(values)), bounds: wordBounds(least, greatest)}
	return e.addPage(chunk, page, body, wire.Plain, words)
}
