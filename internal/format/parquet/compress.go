package parquet

import (
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/vector"
)

// redundancy is what zstd can hope to find in a page.
type redundancy int

const (
	repeats    redundancy = iota // matches with earlier bytes
	onlyDigits                   // only that most bytes are one of ten
	// These two are tried as records whose high bytes repeat, and are otherwise repeats.
	decimals
	words
	// largeDecimals are tried likewise, and are otherwise stored as they are.
	largeDecimals
	// packedDeltas are sampled, and are repeats or else only bytes of unequal frequency.
	packedDeltas
)

// The numbers of zstd's frames, from RFC 8878.
const (
	zstdMagic        = 0xFD2FB528
	zstdSizeIn4Bytes = 2 << 6 // the frame header's descriptor
	zstdWindow128K   = 7 << 3
	zstdMaxBlock     = 1 << 17

	zstdBlockHeader = 3 // bytes: a bit for the last block, two for the type, then the size
	zstdRawBlock    = 0 << 1
	zstdCodedBlock  = 2 << 1

	zstdLiteralsHeader = 5 // bytes: four bits for the type, then two sizes of 18 bits
	zstdFourStreams    = 2 | 3<<2
)

// A compressor's output depends on its input alone, never on earlier pages.
type compressor struct {
	cpu  vector.CPU
	zstd *zstd.Encoder

	bytes  byteCode
	sample []byte
}

// A literalCode appends the description of a Huffman code, and a block in four streams of it.
type literalCode interface {
	appendStreams(cpu vector.CPU, out, block []byte) []byte
}

func (c *compressor) append(out, page []byte, compression string, gain redundancy) (_ []byte, err error) {
	if compression == compressionSnappy {
		out = slices.Grow(out, s2.MaxEncodedLen(len(page)))
		encoded := s2.EncodeSnappy(out[len(out):cap(out)], page)
		return out[:len(out)+len(encoded)], nil
	}
	if layout, ok := layoutOf(page, gain); ok {
		if frame, ok := layout.appendFrame(c.cpu, out, page); ok {
			return frame, nil
		}
	}
	switch {
	case gain == largeDecimals:
		return c.appendLiteralFrame(out, page, nil), nil
	case gain == onlyDigits:
		code, err := theDigitCode()
		return c.appendLiteralFrame(out, page, code), err
	case c.zstd == nil:
		c.zstd, err = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
			zstd.WithEncoderCRC(false), zstd.WithWindowSize(zstdMaxBlock))
		if err != nil {
			return nil, err
		}
	}
	if gain == packedDeltas && c.hasOnlyWeakMatches(page) {
		return c.appendLiteralFrame(out, page, &c.bytes), nil
	}
	return c.zstd.EncodeAll(page, out), nil
}

// layoutOf returns the layout of a page that is worth coding as records.
func layoutOf(page []byte, gain redundancy) (layout recordLayout, ok bool) {
	switch gain {
	case decimals, largeDecimals:
		return decimalLayout(page)
	case words:
		return wordLayout(page)
	}
	return layout, false
}

func appendFrameHeader(out []byte, size int) []byte {
	out = binary.LittleEndian.AppendUint32(out, zstdMagic)
	out = append(out, zstdSizeIn4Bytes, zstdWindow128K)
	return binary.LittleEndian.AppendUint32(out, uint32(size))
}

// appendLiteralFrame appends a zstd frame with no matches, which is raw if the code
// is nil. The matches in a run of digits are accidents: finding them is slow, and
// coding them makes the page larger.
func (c *compressor) appendLiteralFrame(out, page []byte, code literalCode) []byte {
	out = appendFrameHeader(out, len(page))
	// The blocks are of equal size, so that the last is not too short to code.
	for left := (len(page) + zstdMaxBlock - 1) / zstdMaxBlock; left > 0; left-- {
		size := (len(page) + left - 1) / left
		out = c.appendLiteralBlock(out, page[:size], code, left == 1)
		page = page[size:]
	}
	return out
}

// appendLiteralBlock appends a coded block, or a raw one where that is shorter.
func (c *compressor) appendLiteralBlock(out, block []byte, code literalCode, isLast bool) []byte {
	// A shorter block cannot repay the description of the code.
	const shortestCoded = 64
	at, last := len(out), 0
	if isLast {
		last = 1
	}
	if code != nil && len(block) >= shortestCoded {
		const noSequences = 0
		out = code.appendStreams(c.cpu, format.Grow(out, zstdBlockHeader+zstdLiteralsHeader), block)
		codedSize := len(out) - at - zstdBlockHeader - zstdLiteralsHeader
		out = append(out, noSequences)
		if size := len(out) - at - zstdBlockHeader; size < len(block) {
			blockHeader := uint64(last | zstdCodedBlock | size<<3)
			literalsHeader := zstdFourStreams | uint64(len(block))<<4 | uint64(codedSize)<<(4+18)
			binary.LittleEndian.PutUint64(out[at:], blockHeader|literalsHeader<<(8*zstdBlockHeader))
			return out
		}
	}
	return appendRawBlock(out[:at], block, isLast)
}

func appendRawBlock(out, block []byte, isLast bool) []byte {
	header := zstdRawBlock | len(block)<<3
	if isLast {
		header |= 1
	}
	out = append(out, byte(header), byte(header>>8), byte(header>>16))
	return append(out, block...)
}
