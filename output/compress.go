package output

import (
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
)

// redundancy is what zstd can hope to find in a page.
type redundancy int

const (
	repeats redundancy = iota
	digits
	noise
)

// A compressor's output depends on its input alone, never on earlier pages.
type compressor struct{ zstd *zstd.Encoder }

func (c *compressor) append(out, page []byte, codec string, gain redundancy) (_ []byte, err error) {
	switch {
	case codec == "snappy":
		out = slices.Grow(out, s2.MaxEncodedLen(len(page)))
		return out[:len(out)+len(s2.EncodeSnappy(out[len(out):cap(out)], page))], nil
	case gain == noise:
		return appendLiterals(out, page, nil), nil
	case gain == digits:
		code, err := theDigitCode()
		return appendLiterals(out, page, code), err
	case c.zstd == nil:
		c.zstd, err = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
			zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<17))
		if err != nil {
			return nil, err
		}
	}
	return c.zstd.EncodeAll(page, out), nil
}

// appendLiterals appends a zstd frame (RFC 8878) of literals alone, coded or raw.
// The matches in a run of digits are accidents: finding them is slow, and coding
// them makes the page larger.
func appendLiterals(out, page []byte, code *digitCode) []byte {
	const (
		magic, sizeIn4Bytes, window128K = 0xFD2FB528, 2 << 6, 7 << 3
		maxBlock, rawBlock, codedBlock  = 1 << 17, 0, 2 << 1
		huffmanIn4Streams               = 2 | 3<<2
		blockHeader, literalsHeader     = 3, 5
	)
	little := binary.LittleEndian
	out = little.AppendUint32(append(little.AppendUint32(out, magic), sizeIn4Bytes, window128K), uint32(len(page)))
	for blocks := (len(page) + maxBlock - 1) / maxBlock; blocks > 0; blocks-- {
		block, last, at := page[:(len(page)+blocks-1)/blocks], 0, len(out)
		if page = page[len(block):]; blocks == 1 {
			last = 1
		}
		if code != nil && len(block) >= 64 {
			out = append(code.appendStreams(grow(out, blockHeader+literalsHeader), block), 0) // and no sequences
			if size := len(out) - at - blockHeader; size < len(block) {
				literals := huffmanIn4Streams | uint64(len(block))<<4 | uint64(size-literalsHeader-1)<<22
				little.PutUint64(out[at:], uint64(last|codedBlock|size<<3)|literals<<(8*blockHeader))
				continue
			}
		}
		out = append(little.AppendUint32(out[:at], uint32(last|rawBlock|len(block)<<3))[:at+blockHeader], block...)
	}
	return out
}
