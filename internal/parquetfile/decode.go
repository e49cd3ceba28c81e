package parquetfile

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
)

// Values holds some values of a column, in the one field that its Kind names.
type Values struct {
	Ints    []int64
	Doubles []float64
	Bytes   [][]byte
}

// Len returns the number of values.
func (v *Values) Len() int { return len(v.Ints) + len(v.Doubles) + len(v.Bytes) }

// A decoder turns a page's bytes into Values, and keeps its memory for the next.
// Each method reports whether the data held the count of values.
type decoder struct {
	Values
	field   Field
	numbers []int32 // levels, or places in a dictionary
	joined  []byte  // values that had to be put together
}

func resize[T any](s []T, count int) []T { return slices.Grow(s[:0], count)[:count] }

func (d *decoder) decode(encoding format.Encoding, count int, data []byte, dictionary *Values) bool {
	d.Values = Values{d.Ints[:0], d.Doubles[:0], d.Bytes[:0]}
	isInteger := d.field.physical == format.Int32 || d.field.physical == format.Int64
	isArray := d.field.physical == format.ByteArray || d.field.physical == format.FixedLenByteArray
	switch {
	case count == 0:
		return true
	case encoding == format.Plain:
		return d.plain(count, data)
	case encoding == format.RLEDictionary || encoding == format.PlainDictionary: //nolint:staticcheck // Spark writes it
		return d.lookUp(count, data, dictionary)
	case encoding == format.ByteStreamSplit:
		return d.streams(count, data)
	case encoding == format.DeltaBinaryPacked && isInteger:
		d.Ints = resize(d.Ints, count)
		_, ok := decodeDeltas(d.Ints, data)
		d.narrow()
		return ok
	case encoding == format.DeltaLengthByteArray && isArray:
		return d.afterLengths(count, data)
	case encoding == format.DeltaByteArray && isArray:
		return d.afterPrefixes(count, data)
	}
	return false
}

// width returns the bytes of a plain value, or 0 where they vary.
func (d *decoder) width() int {
	switch d.field.physical {
	case format.Int32, format.Float:
		return 4
	case format.Int64, format.Double:
		return 8
	case format.FixedLenByteArray:
		return d.field.length
	}
	return 0
}

// narrow keeps the 32 bits of each INT32, extended as its Kind says.
func (d *decoder) narrow() {
	if d.field.physical != format.Int32 {
		return
	}
	for i, value := range d.Ints {
		if d.field.Kind == Unsigned {
			d.Ints[i] = int64(uint32(value))
		} else {
			d.Ints[i] = int64(int32(value))
		}
	}
}

func (d *decoder) plain(count int, data []byte) bool {
	width := d.width()
	if width == 0 {
		return d.prefixed(count, data)
	}
	if int64(len(data)) < int64(width)*int64(count) {
		return false
	}
	order := binary.LittleEndian
	for value := range slices.Chunk(data[:width*count], width) {
		switch d.field.physical {
		case format.Int32:
			d.Ints = append(d.Ints, int64(order.Uint32(value)))
		case format.Int64:
			d.Ints = append(d.Ints, int64(order.Uint64(value)))
		case format.Float:
			d.Doubles = append(d.Doubles, float64(math.Float32frombits(order.Uint32(value))))
		case format.Double:
			d.Doubles = append(d.Doubles, math.Float64frombits(order.Uint64(value)))
		default:
			if d.field.isLittleEndian {
				slices.Reverse(value)
			}
			d.Bytes = append(d.Bytes, value)
		}
	}
	d.narrow()
	return isPadding(data[width*count:])
}

// isPadding allows for the zeros that fastparquet leaves after a page's values.
func isPadding(rest []byte) bool {
	return !slices.ContainsFunc(rest, func(b byte) bool { return b != 0 })
}

// prefixed reads arrays that each come after their length.
func (d *decoder) prefixed(count int, data []byte) bool {
	for range count {
		value, rest, ok := cutPrefixed(data)
		if !ok {
			return false
		}
		d.Bytes = append(d.Bytes, value)
		data = rest
	}
	return isPadding(data)
}

// cutPrefixed cuts off an array that comes after its length in four bytes.
func cutPrefixed(data []byte) (array, rest []byte, ok bool) {
	const lengthBytes = 4
	if len(data) < lengthBytes {
		return nil, nil, false
	}
	length := binary.LittleEndian.Uint32(data)
	data = data[lengthBytes:]
	if uint64(length) > uint64(len(data)) {
		return nil, nil, false
	}
	return data[:length], data[length:], true
}

// streams reads the first byte of every value, then the second of every value, and so on.
func (d *decoder) streams(count int, data []byte) bool {
	if d.width() == 0 || int64(len(data)) != int64(d.width())*int64(count) {
		return false
	}
	var err error
	d.joined, err = new(bytestreamsplit.Encoding).DecodeFixedLenByteArray(d.joined[:0], data, d.width())
	return err == nil && d.plain(count, d.joined)
}

// afterLengths reads the length of every array, and then the arrays.
func (d *decoder) afterLengths(count int, data []byte) bool {
	lengths := make([]int64, count)
	data, ok := decodeDeltas(lengths, data)
	for _, length := range lengths {
		if !ok || length < 0 || length > int64(len(data)) {
			return false
		}
		d.Bytes = append(d.Bytes, data[:length])
		data = data[length:]
	}
	return true
}

// afterPrefixes reads how many bytes each array shares with the one before, and then the rest of each.
func (d *decoder) afterPrefixes(count int, data []byte) bool {
	shared := make([]int64, count)
	data, ok := decodeDeltas(shared, data)
	if !ok || !d.afterLengths(count, data) {
		return false
	}
	d.joined = d.joined[:0]
	var previous []byte
	for i, suffix := range d.Bytes {
		if shared[i] < 0 || shared[i] > int64(len(previous)) || len(d.joined) > foreignLimits.bytes {
			return false
		}
		start := len(d.joined)
		d.joined = append(d.joined, previous[:shared[i]]...)
		d.joined = append(d.joined, suffix...)
		previous = d.joined[start:]
		d.Bytes[i] = previous
	}
	return true
}

// lookUp reads a width in bits, and then each value's place in the dictionary.
func (d *decoder) lookUp(count int, data []byte, dictionary *Values) bool {
	if len(data) == 0 || !d.runs(count, data[1:], int(data[0])) {
		return false
	}
	for _, place := range d.numbers {
		switch {
		case place < 0 || int(place) >= dictionary.Len():
			return false
		case len(dictionary.Ints) > 0:
			d.Ints = append(d.Ints, dictionary.Ints[place])
		case len(dictionary.Doubles) > 0:
			d.Doubles = append(d.Doubles, dictionary.Doubles[place])
		default:
			d.Bytes = append(d.Bytes, dictionary.Bytes[place])
		}
	}
	return true
}

// runs fills numbers from Parquet's mix of repeated and bit-packed runs. The library's
// decoder allocates whatever a run claims, so the runs are first measured here.
func (d *decoder) runs(count int, data []byte, width int) bool {
	const (
		packedGroup = 8       // numbers, of which a packed run has a multiple
		maxSurplus  = 1 << 12 // numbers with which a writer may fill up its last run
		maxWidth    = 32
	)
	if width > maxWidth {
		return false
	}
	in := varints{data: data}
	total := 0
	for total < count {
		header := in.unsigned()
		length := int(min(header>>1, uint64(count+maxSurplus)))
		size := (width + 7) / 8
		isPacked := header&1 != 0
		if isPacked || length == 0 {
			size = length * width
			length *= packedGroup
		}
		total += length
		if in.failed || total >= count+maxSurplus || size > len(in.data)+maxSurplus*maxWidth/8 {
			return false
		}
		if missing := size - len(in.data); missing > 0 {
			// Some writers leave off the bytes of the numbers that only fill up.
			if !isPacked || total-(missing*8+width-1)/width < count {
				return false
			}
			data = append(slices.Clone(data), make([]byte, missing)...)
			size = len(in.data)
		}
		in.data = in.data[size:]
	}
	var err error
	d.numbers, err = (&rle.Encoding{BitWidth: width}).DecodeInt32(d.numbers[:0], data[:len(data)-len(in.data)])
	if err != nil || len(d.numbers) < count {
		return false
	}
	d.numbers = d.numbers[:count]
	return true
}

// spread moves values apart, to leave a zero wherever there is a null.
func spread[T any](values []T, nulls []bool) []T {
	next := len(values) - 1
	values = append(values, make([]T, len(nulls)-len(values))...)
	for i, isNull := range slices.Backward(nulls) {
		var value T
		if !isNull {
			value = values[next]
			next--
		}
		values[i] = value
	}
	return values
}
