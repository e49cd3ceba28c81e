package parquet

import (
	"encoding/binary"
	"math"

	wire "github.com/parquet-go/parquet-go/format"
)

// A sortKey is a signed double word that orders as a value does. A value of one
// word is its high half.
type sortKey struct {
	high int64
	low  uint64
}

func (k sortKey) less(other sortKey) bool {
	return k.high < other.high || k.high == other.high && k.low < other.low
}

// valueBounds are the least and the greatest of some values. Readers skip row
// groups by them, so a wrong bound would lose rows from a query.
type valueBounds struct{ least, greatest sortKey }

func (b *valueBounds) include(other valueBounds) {
	if other.least.less(b.least) {
		b.least = other.least
	}
	if b.greatest.less(other.greatest) {
		b.greatest = other.greatest
	}
}

func wordBounds(least, greatest int64) valueBounds {
	return valueBounds{sortKey{high: least}, sortKey{high: greatest}}
}

func decimalKey(value []byte) sortKey {
	return sortKey{int64(binary.BigEndian.Uint64(value)), binary.BigEndian.Uint64(value[wordBytes:])}
}

// decimalBounds returns the bounds of big-endian double words.
func decimalBounds(values []byte, isAscending bool) valueBounds {
	read := func(at int) sortKey { return decimalKey(values[at:]) }
	first, last := read(0), read(len(values)-decimalBytes)
	// Where the values only rise or only fall, the ends are already the bounds.
	bounds := valueBounds{first, first}
	bounds.include(valueBounds{last, last})
	if isAscending {
		return bounds
	}
	for at := 0; at < len(values); at += decimalBytes {
		// The high words alone settle most values.
		high := int64(binary.BigEndian.Uint64(values[at:]))
		if high <= bounds.least.high || high >= bounds.greatest.high {
			key := read(at)
			bounds.include(valueBounds{key, key})
		}
	}
	return bounds
}

// statistics gives none for strings: their order as text is of no use, and a bound
// may be megabytes long.
func (b valueBounds) statistics(kind wire.Type) wire.Statistics {
	if kind == wire.Double && b.least.high == 0 {
		// The format asks for a least value of zero to be written as -0.
		b.least.high = int64(math.Float64bits(math.Copysign(0, -1)))
	}
	encode := func(key sortKey) []byte {
		switch kind {
		case wire.Int64, wire.Double:
			return binary.LittleEndian.AppendUint64(nil, uint64(key.high))
		case wire.FixedLenByteArray:
			return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, uint64(key.high)), key.low)
		}
		return nil
	}
	return wire.Statistics{MinValue: encode(b.least), MaxValue: encode(b.greatest)}
}
