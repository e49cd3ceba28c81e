package packed

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/compress/flate"

	"github.com/summa/summa/internal/format"
)

const (
	// gzipHeader is RFC 1952's magic and the method deflate, with no name, time or system.
	gzipHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
	// lastBlock is an empty stored block that is marked as the final one.
	lastBlock = "\x01\x00\x00\xff\xff"
	// longLine is the average length past which lines have no matches worth finding.
	longLine = 64
)

// newDeflater returns a compressor whose blocks end on a byte, and are never final.
func newDeflater() compressor {
	writers := map[int]*flate.Writer{} // by level
	return func(chunk *format.Chunk, text []byte) (err error) {
		level := flate.BestSpeed
		if int64(len(text)) > longLine*chunk.Rows {
			level = flate.HuffmanOnly
		}
		if writers[level] == nil {
			if writers[level], err = flate.NewWriter(nil, level); err != nil {
				return err
			}
		}
		out := bytes.NewBuffer(chunk.Data)
		deflater := writers[level]
		deflater.Reset(out)
		if _, err := deflater.Write(text); err != nil {
			return err
		}
		err = deflater.Flush()
		chunk.Data = out.Bytes()
		chunk.Layout = &checksum{crc: crc32.ChecksumIEEE(text), length: int64(len(text))}
		return err
	}
}

// gzipTrailer ends a member. The format keeps only the low 32 bits of the length.
func gzipTrailer(whole checksum) []byte {
	trailer := binary.LittleEndian.AppendUint32([]byte(lastBlock), whole.crc)
	return binary.LittleEndian.AppendUint32(trailer, uint32(whole.length))
}

// A checksum is the CRC-32 and the length of some text.
type checksum struct {
	crc    uint32
	length int64
}

func (c *checksum) Reset() { *c = checksum{} }

// A CRC is a polynomial in x over GF(2), with the constant term in its top bit.
const (
	polynomialOne = uint32(1) << 31
	xToTheEighth  = polynomialOne >> 8
)

// extend makes c the checksum of its own text and then another. Appending n bytes
// multiplies the first CRC by x^(8n), and adds the second.
func (c *checksum) extend(next checksum) {
	square := xToTheEighth
	for n := next.length; n > 0; n >>= 1 {
		if n&1 == 1 {
			c.crc = multiply(c.crc, square)
		}
		square = multiply(square, square)
	}
	c.crc ^= next.crc
	c.length += next.length
}

// multiply returns a product modulo the polynomial of CRC-32.
func multiply(a, b uint32) (product uint32) {
	for term := polynomialOne; term != 0; term >>= 1 {
		if a&term != 0 {
			product ^= b
		}
		b = b>>1 ^ crc32.IEEE*(b&1) // times x
	}
	return product
}
