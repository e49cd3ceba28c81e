package parquetfile

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

// A Column reads one column of one row group, and may be reused for another.
type Column struct {
	// Values are those that are read and not yet consumed. A null is a zero there.
	Values
	// Nulls says of each value whether it is null, or is empty if none is.
	Nulls []bool

	pages
	chunk      *format.ColumnMetaData
	unread     int64
	decoder    decoder
	dictionary decoder
	nulls      []bool
	extremes   extremes
}

// Start turns to a row group's chunk of a field that the file's Layout gave.
func (c *Column) Start(f *File, source io.ReaderAt, group int, field Field) {
	c.chunk = &f.RowGroups[group].Columns[field.leaf].MetaData
	c.source = source
	c.codec = c.chunk.Codec
	c.isOriginal = f.IsOriginal
	c.isOptional = field.isOptional
	c.at = startOf(c.chunk)
	c.end = c.at + c.chunk.TotalCompressedSize
	c.unread = c.chunk.NumValues
	c.decoder.field = field
	c.dictionary = decoder{field: field}
	c.Values = Values{}
	c.Nulls = nil
	c.extremes = extremes{kind: field.Kind}
}

// Fill returns how many values are at hand, and reads pages until some are.
func (c *Column) Fill() (int, error) {
	for c.Len() == 0 {
		at := c.at
		if err := c.readPage(); err != nil {
			return 0, fmt.Errorf("the page of column %.40q at byte %d %w", c.decoder.field.Name, at, err)
		}
	}
	return c.Len(), nil
}

// Consume drops the first values at hand.
func (c *Column) Consume(count int) {
	c.Ints = drop(c.Ints, count)
	c.Doubles = drop(c.Doubles, count)
	c.Bytes = drop(c.Bytes, count)
	c.Nulls = drop(c.Nulls, count)
}

func drop[T any](values []T, count int) []T { return values[min(count, len(values)):] }

func (c *Column) readPage() error {
	found, err := c.next()
	if err != nil {
		return err
	}
	if found.isDictionary {
		// Its values outlast the buffer that the next page is read into.
		if !c.dictionary.decode(found.encoding, found.count, bytes.Clone(found.data), nil) {
			return errValues
		}
		return nil
	}
	if int64(found.count) > c.unread || !c.decodePage(found) {
		return errValues
	}
	c.unread -= int64(found.count)
	if c.isOriginal {
		c.extremes.add(&c.Values)
	}
	return nil
}

func (c *Column) decodePage(found page) bool {
	d := &c.decoder
	present := found.count
	if c.isOptional {
		// A flat column has one bit of level for each value, which is 0 for a null.
		if !d.runs(found.count, found.levels, 1) {
			return false
		}
		c.nulls = resize(c.nulls, found.count)
		for i, level := range d.numbers {
			c.nulls[i] = level == 0
			if level == 0 {
				present--
			}
		}
	}
	if !d.decode(found.encoding, present, found.data, &c.dictionary.Values) {
		return false
	}
	if present < found.count {
		c.Nulls = slices.Clip(c.nulls)
		switch d.field.Kind {
		case Signed, Unsigned:
			d.Ints = spread(d.Ints, c.nulls)
		case Float32, Float64:
			d.Doubles = spread(d.Doubles, c.nulls)
		default:
			d.Bytes = spread(d.Bytes, c.nulls)
		}
	}
	c.Values = d.Values
	return true
}

// Finish checks, after an original's last value, that nothing follows it and that
// the chunk's statistics are true, since a reader skips row groups by them.
func (c *Column) Finish() error {
	name := c.decoder.field.Name
	switch {
	case !c.isOriginal:
	case c.at != c.end:
		return fmt.Errorf("column %s has %d stray bytes after its last page", name, c.end-c.at)
	case !c.extremes.agree(&c.chunk.Statistics):
		return fmt.Errorf("the statistics of column %s are wrong, so a filter may lose rows", name)
	}
	return nil
}
