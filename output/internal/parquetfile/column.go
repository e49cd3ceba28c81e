package parquetfile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

// A Column reads one column of one row group, and may be reused for another.
type Column struct {
	// The values that are read and not yet consumed lie in the field for the
	// column's type. A decimal is 16 big-endian bytes.
	Ints    []int64
	Doubles []float64
	Bytes   [][]byte

	pages
	chunk   *format.ColumnMetaData
	unread  int64
	ints    []int64
	doubles []float64
	bytes   [][]byte
	// The least and greatest value so far, as statistics hold them.
	least, greatest []byte
}

// Start turns to a column of a row group. The file's Layout must have passed.
func (c *Column) Start(f *File, source io.ReaderAt, group, column int) {
	c.chunk = &f.meta.RowGroups[group].Columns[column].MetaData
	c.source, c.codec, c.at = source, c.chunk.Codec, c.chunk.DataPageOffset
	c.end, c.unread = c.at+c.chunk.TotalCompressedSize, c.chunk.NumValues
	c.Ints, c.Doubles, c.Bytes, c.least, c.greatest = nil, nil, nil, nil, nil
}

// Fill returns how many values are at hand, and reads a page if none is.
func (c *Column) Fill() (int, error) {
	if n := len(c.Ints) + len(c.Doubles) + len(c.Bytes); n > 0 {
		return n, nil
	}
	at := c.at
	header, data, err := c.next()
	if err == nil && (int64(header.NumValues) > c.unread || !c.decode(header, data)) {
		err = errors.New("does not hold the values that its header claims")
	}
	if err != nil {
		return 0, fmt.Errorf("the page of column %s at byte %d %w", c.chunk.PathInSchema[0], at, err)
	}
	c.unread -= int64(header.NumValues)
	return int(header.NumValues), nil
}

// Consume drops the first values at hand.
func (c *Column) Consume(n int) {
	c.Ints, c.Doubles, c.Bytes = c.Ints[min(n, len(c.Ints)):], c.Doubles[min(n, len(c.Doubles)):], c.Bytes[min(n, len(c.Bytes)):]
}

func (c *Column) decode(header *format.DataPageHeader, data []byte) bool {
	count, order := int(header.NumValues), binary.LittleEndian
	if c.chunk.Type == format.Int64 {
		c.ints = slices.Grow(c.ints[:0], count)[:count]
		if header.Encoding != format.DeltaBinaryPacked || !decodeDeltas(c.ints, data) {
			return false
		}
		c.Ints = c.ints
		c.note(order.AppendUint64(nil, uint64(slices.Min(c.ints))), order.AppendUint64(nil, uint64(slices.Max(c.ints))))
		return true
	}
	if header.Encoding != format.Plain {
		return false
	}
	switch c.chunk.Type {
	case format.Double:
		if len(data) != 8*count {
			return false
		}
		c.doubles = c.doubles[:0]
		for value := range slices.Chunk(data, 8) {
			c.doubles = append(c.doubles, math.Float64frombits(order.Uint64(value)))
		}
		c.Doubles = c.doubles
		c.note(order.AppendUint64(nil, math.Float64bits(slices.Min(c.doubles))), order.AppendUint64(nil, math.Float64bits(slices.Max(c.doubles))))
		return true
	case format.FixedLenByteArray:
		if len(data) != 16*count {
			return false
		}
		c.bytes = slices.AppendSeq(c.bytes[:0], slices.Chunk(data, 16))
		c.note(slices.MinFunc(c.bytes, bytes.Compare), slices.MaxFunc(c.bytes, bytes.Compare))
	default:
		for c.bytes = c.bytes[:0]; len(c.bytes) < count && len(data) >= 4 && uint64(order.Uint32(data)) <= uint64(len(data)-4); {
			end := 4 + order.Uint32(data)
			c.bytes, data = append(c.bytes, data[4:end]), data[end:]
		}
		if len(c.bytes) < count || len(data) > 0 {
			return false
		}
	}
	c.Bytes = c.bytes
	return true
}

func (c *Column) note(least, greatest []byte) {
	if c.least == nil || c.compare(least, c.least) < 0 {
		c.least = bytes.Clone(least)
	}
	if c.greatest == nil || c.compare(greatest, c.greatest) > 0 {
		c.greatest = bytes.Clone(greatest)
	}
}

func (c *Column) compare(a, b []byte) int {
	order := binary.LittleEndian
	switch {
	case len(a) != 8 || len(b) != 8:
		return bytes.Compare(a, b)
	case c.chunk.Type == format.Double:
		return cmp.Compare(math.Float64frombits(order.Uint64(a)), math.Float64frombits(order.Uint64(b)))
	}
	return cmp.Compare(int64(order.Uint64(a)), int64(order.Uint64(b)))
}

// Finish checks, after the last value, that nothing follows it and that the
// chunk's statistics are true: a reader skips row groups by them. Strings have none.
func (c *Column) Finish() error {
	name, stats := c.chunk.PathInSchema[0], &c.chunk.Statistics
	if c.at != c.end {
		return fmt.Errorf("column %s has %d stray bytes after its last page", name, c.end-c.at)
	}
	differs := func(claim, truth []byte) bool { return claim != nil && (truth == nil || c.compare(claim, truth) != 0) }
	if stats.NullCount != 0 || differs(stats.MinValue, c.least) || differs(stats.Min, c.least) ||
		differs(stats.MaxValue, c.greatest) || differs(stats.Max, c.greatest) {
		return fmt.Errorf("the statistics of column %s are wrong, so a filter may lose rows", name)
	}
	return nil
}
