package parquetfile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

// extremes are the least and the greatest value of a chunk so far, in the bytes that
// statistics hold. They stay nil for strings, which have no statistics in an original.
type extremes struct {
	kind            Kind
	least, greatest []byte
}

func (e *extremes) add(values *Values) {
	word := func(bits uint64) []byte { return binary.LittleEndian.AppendUint64(nil, bits) }
	switch e.kind {
	case Signed:
		least := values.Ints[0]
		greatest := least
		for _, value := range values.Ints {
			least = min(least, value)
			greatest = max(greatest, value)
		}
		e.include(word(uint64(least)))
		e.include(word(uint64(greatest)))
	case Float64:
		e.include(word(math.Float64bits(slices.Min(values.Doubles))))
		e.include(word(math.Float64bits(slices.Max(values.Doubles))))
	case Binary:
		least := values.Bytes[0]
		greatest := least
		for _, value := range values.Bytes {
			if compareSigned(value, greatest) > 0 {
				greatest = value
			} else if compareSigned(value, least) < 0 {
				least = value
			}
		}
		e.include(least)
		e.include(greatest)
	}
}

func (e *extremes) include(value []byte) {
	if e.least == nil || e.compare(value, e.least) < 0 {
		e.least = bytes.Clone(value)
	}
	if e.greatest == nil || e.compare(value, e.greatest) > 0 {
		e.greatest = bytes.Clone(value)
	}
}

// compare orders two values of the same length.
func (e *extremes) compare(a, b []byte) int {
	if e.kind == Binary {
		return compareSigned(a, b)
	}
	x := binary.LittleEndian.Uint64(a)
	y := binary.LittleEndian.Uint64(b)
	if e.kind == Float64 {
		return cmp.Compare(math.Float64frombits(x), math.Float64frombits(y))
	}
	return cmp.Compare(int64(x), int64(y))
}

// compareSigned orders big-endian two's complement double words.
func compareSigned(a, b []byte) int {
	order := binary.BigEndian
	if x, y := int64(order.Uint64(a)), int64(order.Uint64(b)); x != y {
		return cmp.Compare(x, y)
	}
	return cmp.Compare(order.Uint64(a[8:]), order.Uint64(b[8:]))
}

// agree says whether everything that some statistics claim is true.
func (e *extremes) agree(claims *format.Statistics) bool {
	isTrue := func(claim, truth []byte) bool {
		return claim == nil || truth != nil && len(claim) == len(truth) && e.compare(claim, truth) == 0
	}
	return claims.NullCount == 0 &&
		isTrue(claims.MinValue, e.least) && isTrue(claims.Min, e.least) &&
		isTrue(claims.MaxValue, e.greatest) && isTrue(claims.Max, e.greatest)
}
