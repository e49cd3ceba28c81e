package output

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"iter"
	"math"
	"slices"
	"unsafe"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A page is one Parquet data page. Within a chunk's data its header follows its
// body, since the header holds the body's size and checksum.
type page struct {
	column            int
	body, header, end int
	rows              int64
	uncompressedSize  int
	// The least and greatest value, as 128 bits that order as the values do.
	low, high [2]uint64
}

// pageEncoder builds pages itself, with parquet-go's headers: that library's
// writer holds a whole row group, and checksums and copies it on one goroutine.
type pageEncoder struct {
	compression string
	compressor  compressor
	plain       []byte
	ints        []int64
	header      bytes.Buffer
	thrift      *thrift.Encoder
}

// add appends the page whose body encode appends to a slice.
func (e *pageEncoder) add(chunk *Chunk, p *page, encoding format.Encoding, gain redundancy, encode func([]byte) []byte) (err error) {
	body, data := len(chunk.data), chunk.data
	if e.compression == "none" {
		data = encode(data)
		p.uncompressedSize = len(data) - body
	} else {
		e.plain = encode(e.plain[:0])
		p.uncompressedSize = len(e.plain)
		if data, err = e.compressor.append(data, e.plain, e.compression, gain); err != nil {
			return err
		}
	}
	if e.header.Reset(); e.thrift == nil {
		e.thrift = thrift.NewEncoder(new(thrift.CompactProtocol).NewWriter(&e.header))
	}
	err = e.thrift.Encode(&format.PageHeader{
		Type:                 format.DataPage,
		UncompressedPageSize: int32(p.uncompressedSize),
		CompressedPageSize:   int32(len(data) - body),
		CRC:                  int32(crc32.ChecksumIEEE(data[body:])),
		DataPageHeader: thrift.New(format.DataPageHeader{
			NumValues: int32(p.rows), Encoding: encoding,
			DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
		}),
	})
	p.body, p.header, p.end, p.uncompressedSize = body, len(data), len(data)+e.header.Len(), p.uncompressedSize+e.header.Len()
	chunk.data, chunk.pages = append(data, e.header.Bytes()...), append(chunk.pages, *p)
	return err
}

func (e *pageEncoder) addInts(chunk *Chunk, column int, values []int64) error {
	p := page{column: column, rows: int64(len(values))}
	return e.add(chunk, &p, format.DeltaBinaryPacked, repeats, func(out []byte) []byte {
		out, ascending := appendDeltas(out, values)
		low, high := values[0], values[len(values)-1]
		if !ascending {
			for _, value := range values {
				low, high = min(low, value), max(high, value)
			}
		}
		p.low[1], p.high[1] = uint64(low), uint64(high)
		return out
	})
}

// addDecimals adds a chunk's first page. The values are its body as they stand, so
// it trades buffers with the rows.
func (e *pageEncoder) addDecimals(chunk *Chunk, column int, rows *Rows) error {
	values := rows.Decimal
	read := func(at int) [2]uint64 {
		return [2]uint64{binary.BigEndian.Uint64(values[at:]), binary.BigEndian.Uint64(values[at+8:])}
	}
	p := page{column: column, rows: int64(len(values) / 16), low: read(0), high: read(len(values) - 16)}
	for at := 0; at < len(values) && !rows.Ascending; at += 16 {
		// The high words alone settle most values.
		if high := binary.BigEndian.Uint64(values[at:]); high <= p.low[0] || high >= p.high[0] {
			p.include(read(at), read(at))
		}
	}
	// Only leading zeros compress, and three of them do not repay the time.
	gain := repeats
	if p.low[0] >= 1<<40 {
		gain = noise
	}
	return e.add(chunk, &p, format.Plain, gain, func(empty []byte) []byte {
		rows.Decimal = empty
		return values
	})
}

func (p *page) include(low, high [2]uint64) {
	if low[0] < p.low[0] || low[0] == p.low[0] && low[1] < p.low[1] {
		p.low = low
	}
	if high[0] > p.high[0] || high[0] == p.high[0] && high[1] > p.high[1] {
		p.high = high
	}
}

func (e *pageEncoder) addStrings(chunk *Chunk, column int, rows *Rows) error {
	p := page{column: column, rows: int64(len(rows.Ends))}
	gain := repeats
	if len(rows.Text) > 32*len(rows.Ends) {
		gain = digits
	}
	return e.add(chunk, &p, format.Plain, gain, func(out []byte) []byte {
		at, room := len(out), len(rows.Text)+4*len(rows.Ends)
		out = grow(out, room)
		for i, end := range rows.Ends {
			binary.LittleEndian.PutUint32(out[at:], end-rows.Starts[i])
			at += 4 + copy(out[at+4:], rows.Text[rows.Starts[i]:end])
		}
		return out[:at]
	})
}

// addLogarithms relies on their being -Inf or at least 0: shifted by that one
// negative value, their bits order as they do.
func (e *pageEncoder) addLogarithms(chunk *Chunk, column int, values []float64) error {
	p := page{column: column, rows: int64(len(values))}
	p.low[1], p.high[1] = math.Float64bits(slices.Min(values))+logarithmShift, math.Float64bits(slices.Max(values))+logarithmShift
	return e.add(chunk, &p, format.Plain, repeats, func(out []byte) []byte {
		for _, value := range values {
			out = binary.LittleEndian.AppendUint64(out, math.Float64bits(value))
		}
		return out
	})
}

const logarithmShift = 1 << 52 // wraps the bits of -Inf round to 0

func (e *Encoder) encodeValues(chunk *Chunk, rows *Rows) (err error) {
	column := len(e.schema.Axes)
	switch e.schema.Type {
	case "int64":
		err = e.pages.addInts(chunk, column, unsafe.Slice((*int64)(unsafe.Pointer(&rows.Int64[0])), len(rows.Int64)))
	case "decimal":
		err = e.pages.addDecimals(chunk, column, rows)
	default:
		err = e.pages.addStrings(chunk, column, rows)
	}
	for i, name := range e.schema.Extras {
		switch {
		case err != nil:
		case name == "digits":
			err = e.pages.addInts(chunk, column+1+i, e.extras.digits)
		default:
			err = e.pages.addLogarithms(chunk, column+1+i, e.extras.log10)
		}
	}
	return err
}

// StartGroup replaces what the chunk holds by the start of a Parquet row group:
// its axes, whole. They need no values, so the values can follow page by page
// and no row group is ever held in memory.
func (e *Encoder) StartGroup(chunk *Chunk, runs iter.Seq[Run]) error {
	chunk.reset()
	for axis := range e.schema.Axes {
		if err := e.pages.addAxis(chunk, axis, runs); err != nil {
			return err
		}
	}
	return nil
}

func (e *pageEncoder) addAxis(chunk *Chunk, axis int, runs iter.Seq[Run]) (err error) {
	const pageRows, longRun = 1 << 17, 1 << 14
	e.ints = e.ints[:0]
	flush := func() {
		if len(e.ints) > 0 && err == nil {
			err = e.addInts(chunk, axis, e.ints)
		}
		e.ints = e.ints[:0]
	}
	for run := range runs {
		value, step := run.Start[axis], int64(0)
		if run.Axis == axis {
			step = 1
		}
		// A long run gets pages of its own, which are encoded without being listed.
		for run.Count >= longRun && err == nil {
			flush()
			first, count := value, min(run.Count, pageRows)
			p := page{column: axis, rows: count, low: [2]uint64{0, uint64(first)}, high: [2]uint64{0, uint64(first + step*(count-1))}}
			if err == nil {
				err = e.add(chunk, &p, format.DeltaBinaryPacked, repeats, func(out []byte) []byte { return appendSteps(out, first, step, int(count)) })
			}
			value, run.Count = value+step*count, run.Count-count
		}
		if err != nil {
			return err
		}
		if len(e.ints)+int(run.Count) > pageRows {
			flush()
		}
		for i := range run.Count {
			e.ints = append(e.ints, value+step*i)
		}
	}
	flush()
	return err
}
