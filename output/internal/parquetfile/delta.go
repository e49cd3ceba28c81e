package parquetfile

import "encoding/binary"

// decodeDeltas fills values from DELTA_BINARY_PACKED data, and reports whether
// the data held just so many. The library's decoder trusts its counts and widths.
func decodeDeltas(values []int64, data []byte) bool {
	const maxBlock = 1 << 16
	ok := true
	unsigned := func() uint64 {
		v, n := binary.Uvarint(data)
		ok, data = ok && n > 0, data[max(n, 0):]
		return v
	}
	signed := func() int64 {
		v := unsigned()
		return int64(v>>1) ^ -int64(v&1)
	}
	block, miniBlocks, count, last := unsigned(), unsigned(), unsigned(), signed()
	if !ok || count != uint64(len(values)) || block == 0 || block > maxBlock || block%128 != 0 ||
		miniBlocks == 0 || miniBlocks > block || block%(32*miniBlocks) != 0 {
		return false
	}
	values[0], values = last, values[1:]
	each := int(block / miniBlocks)
	for len(values) > 0 {
		least := signed()
		if !ok || uint64(len(data)) < miniBlocks {
			return false
		}
		widths := data[:miniBlocks]
		data = data[miniBlocks:]
		for _, width := range widths {
			n, size := min(each, len(values)), each*int(width)/8
			if n == 0 {
				break
			}
			if width > 64 || size > len(data) {
				return false
			}
			last = addDeltas(values[:n], data, uint(width), last, least)
			values, data = values[n:], data[size:]
		}
	}
	return true
}

// addDeltas continues values from last, by least plus each packed number.
func addDeltas(values []int64, packed []byte, width uint, last, least int64) int64 {
	const overread = 9
	if size := (len(values)*int(width) + 7) / 8; len(packed) < size+overread {
		packed = append(packed[:size:size], make([]byte, overread)...)
	}
	mask, bit := uint64(1)<<width-1, uint(0)
	for i := range values {
		word := binary.LittleEndian.Uint64(packed[bit/8:]) >> (bit % 8)
		if width > 56 {
			word |= uint64(packed[bit/8+8]) << (64 - bit%8)
		}
		last += least + int64(word&mask)
		values[i], bit = last, bit+width
	}
	return last
}
