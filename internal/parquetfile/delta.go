package parquetfile

import "encoding/binary"

// A varints reads the variable-length integers of a page, and remembers a failure.
type varints struct {
	data   []byte
	failed bool
}

func (v *varints) unsigned() uint64 {
	value, n := binary.Uvarint(v.data)
	if n <= 0 {
		v.failed = true
		return 0
	}
	v.data = v.data[n:]
	return value
}

// signed undoes the zigzag coding, which numbers 0, -1, 1, -2, ... from 0.
func (v *varints) signed() int64 {
	value := v.unsigned()
	return int64(value>>1) ^ -int64(value&1)
}

// decodeDeltas fills values from DELTA_BINARY_PACKED data, which must hold just so
// many, and returns the bytes after them. The library's decoder trusts its counts
// and widths.
//
// The data gives a first value, and then blocks of differences. A block gives its
// least difference, a width in bits for each of its miniblocks, and in each of
// those what the differences exceed the least by.
func decodeDeltas(values []int64, data []byte) (rest []byte, ok bool) {
	const (
		maxBlock      = 1 << 16
		blockUnit     = 128 // Parquet requires a block to be a multiple of this,
		miniblockUnit = 32  // and a miniblock of this.
	)
	in := varints{data: data}
	block := in.unsigned()
	miniblocks := in.unsigned()
	count := in.unsigned()
	last := in.signed()
	if in.failed || count != uint64(len(values)) || block == 0 || block > maxBlock || block%blockUnit != 0 ||
		miniblocks == 0 || miniblocks > block || block%(miniblockUnit*miniblocks) != 0 {
		return nil, false
	}
	if len(values) > 0 {
		values[0] = last
		values = values[1:]
	}
	each := int(block / miniblocks)
	for len(values) > 0 {
		least := in.signed()
		if in.failed || uint64(len(in.data)) < miniblocks {
			return nil, false
		}
		widths := in.data[:miniblocks]
		in.data = in.data[miniblocks:]
		for ; len(widths) > 0 && len(values) > 0; widths = widths[1:] {
			n := min(each, len(values))
			size := each * int(widths[0]) / 8
			if widths[0] > 64 || size > len(in.data) {
				return nil, false
			}
			last = addDeltas(values[:n], in.data, uint(widths[0]), last, least)
			values = values[n:]
			in.data = in.data[size:]
		}
	}
	return in.data, true
}

// addDeltas continues values from last, by least plus each packed number.
func addDeltas(values []int64, packed []byte, width uint, last, least int64) int64 {
	if width == 0 {
		for i := range values {
			last += least
			values[i] = last
		}
		return last
	}
	// A number of over 56 bits, at any offset within a byte, lies in nine bytes.
	const overread = 9
	if size := (len(values)*int(width) + 7) / 8; len(packed) < size+overread {
		packed = append(packed[:size:size], make([]byte, overread)...)
	}
	mask := uint64(1)<<width - 1
	bit := uint(0)
	for i := range values {
		word := binary.LittleEndian.Uint64(packed[bit/8:]) >> (bit % 8)
		if width > 56 {
			word |= uint64(packed[bit/8+8]) << (64 - bit%8)
		}
		last += least + int64(word&mask)
		values[i] = last
		bit += width
	}
	return last
}
