package parquet

import (
	"encoding/binary"
	"sync"

	"github.com/klauspost/compress/huff0"

	"github.com/summa/summa/internal/format"
)

// A digitCode is a fixed Huffman code for pages of decimal strings, at 3.6 bits
// a digit. Being fixed, it needs no counting, and codes two bytes a lookup:
// several times the speed of a code fitted to each block, for a little more size.
type digitCode struct {
	description []byte // as zstd stores a code
	// Each entry is a code above 8 bits that hold its length.
	single [1 << 8]uint32
	pairs  [1 << 16]uint32
}

// The bits of the shortest code, and of the longest that zstd allows.
const shortestCode, longestCode = 3, 11

// codeLength leaves a code for every byte, since a string's length may hold any.
// The digits take 7/8 of the codes. The small bytes that lengths have use up what
// the others leave.
func codeLength(symbol int) int {
	switch {
	case '0' <= symbol && symbol <= '3':
		return shortestCode
	case '4' <= symbol && symbol <= '9':
		return shortestCode + 1
	case symbol == 0:
		return 8
	case symbol <= 3:
		return 10
	}
	return longestCode
}

var theDigitCode = sync.OnceValues(func() (*digitCode, error) {
	c := new(digitCode)
	// Codes count up from the longest, and within a length by symbol (RFC 8878).
	var counts [256]uint32
	next := uint32(0)
	for length := longestCode; length > 0; length-- {
		for symbol := range counts {
			if codeLength(symbol) == length {
				c.single[symbol] = next<<8 | uint32(length)
				counts[symbol] = 64 << (longestCode - length) // any multiple of its share would do
				next++
			}
		}
		next >>= 1
	}
	for pair := range c.pairs {
		first, second := c.single[pair&0xff], c.single[pair>>8]
		// The first code moves up past the second, and the two lengths add.
		c.pairs[pair] = first&^0xff<<(second&0xff) + first&0xff + second
	}
	// These counts have no other optimal code, so huff0 describes this one.
	scratch := huff0.Scratch{TableLog: longestCode}
	err := scratch.BuildCTable(&counts)
	if err == nil {
		c.description, err = scratch.AppendTable(nil)
	}
	return c, err
})

// appendStreams appends a block as the code's description, the sizes of all but the
// last of four streams, and then the streams.
func (c *digitCode) appendStreams(out, block []byte) []byte {
	const streams, sizeBytes = 4, 2
	out = append(out, c.description...)
	sizesAt := len(out)
	out = format.Grow(out, (streams-1)*sizeBytes)
	each := (len(block) + streams - 1) / streams
	for stream := range streams {
		at := len(out)
		out = format.Grow(out, each*longestCode/8+2*wordBytes)
		size := c.encode(out[at:], block[stream*each:min(len(block), (stream+1)*each)])
		out = out[:at+size]
		if stream < streams-1 {
			binary.LittleEndian.PutUint16(out[sizesAt+sizeBytes*stream:], uint16(size))
		}
	}
	return out
}

// encode writes the last byte first, since a stream is read from its end. Codes
// gather in a word, whose whole bytes are stored after every four of them.
func (c *digitCode) encode(out, text []byte) (size int) {
	var bits, used uint64
	left := len(text)
	for ; left%4 != 0; left-- {
		code := uint64(c.single[text[left-1]])
		bits |= code >> 8 << used
		used += code & 0xff
	}
	binary.LittleEndian.PutUint64(out, bits)
	size = int(used / 8)
	bits >>= used &^ 7
	used %= 8
	// The masks of 63 and 56 keep each shift below 64, which saves a check.
	for ; left >= 4; left -= 4 {
		four := binary.LittleEndian.Uint32(text[left-4 : left : left])
		later, earlier := uint64(c.pairs[four>>16]), uint64(c.pairs[uint16(four)])
		bits |= (later>>8 | earlier>>8<<(later&63)) << (used & 63)
		used += (later + earlier) & 63
		binary.LittleEndian.PutUint64(out[size:size+8:size+8], bits)
		size += int(used / 8)
		bits >>= used & 56
		used %= 8
	}
	out[size] = byte(bits | 1<<used) // a set bit marks the end
	return size + 1
}
