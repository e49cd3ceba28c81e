package output

import (
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/huff0"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
)

// redundancy is what zstd can hope to find in a page.
type redundancy int

const (
	repeats redundancy = iota
	fewSymbols
	noise
)

// A compressor's output depends on its input alone, never on earlier pages.
type compressor struct {
	zstd    *zstd.Encoder
	huffman huff0.Scratch
}

func (c *compressor) append(out, page []byte, codec string, gain redundancy) (_ []byte, err error) {
	switch {
	case codec == "snappy":
		out = slices.Grow(out, s2.MaxEncodedLen(len(page)))
		return out[:len(out)+len(s2.EncodeSnappy(out[len(out):cap(out)], page))], nil
	case gain != repeats || len(page) < minHuffmanBlock:
		return c.appendLiterals(out, page, gain != noise), nil
	case c.zstd == nil:
		c.zstd, err = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
			zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<17))
		if err != nil {
			return nil, err
		}
	}
	return c.zstd.EncodeAll(page, out), nil
}

const minHuffmanBlock = 512

// appendLiterals appends a zstd frame (RFC 8878) of literals alone, entropy coded
// or raw. The matches in a run of digits are accidents: finding them is slow,
// and coding them makes the page larger.
func (c *compressor) appendLiterals(out, page []byte, code bool) []byte {
	const (
		magic, sizeIn4Bytes, window128K = 0xFD2FB528, 2 << 6, 7 << 3
		maxBlock, rawBlock, codedBlock  = 1 << 17, 0, 2 << 1
		huffmanIn4Streams               = 2 | 3<<2
	)
	little := binary.LittleEndian
	out = little.AppendUint32(append(little.AppendUint32(out, magic), sizeIn4Bytes, window128K), uint32(len(page)))
	c.huffman.Reuse, c.huffman.WantLogLess = huff0.ReusePolicyNone, 5
	for blocks := (len(page) + maxBlock - 1) / maxBlock; blocks > 0; blocks-- {
		block, last := page[:(len(page)+blocks-1)/blocks], 0
		if page = page[len(block):]; blocks == 1 {
			last = 1
		}
		var coded []byte
		if code && len(block) >= minHuffmanBlock {
			// Its errors say only that the block will not shrink.
			if literals, _, err := huff0.Compress4X(block, &c.huffman); err == nil {
				coded = literals
			}
		}
		if coded == nil {
			out = append(little.AppendUint32(out, uint32(last|rawBlock|len(block)<<3))[:len(out)+3], block...)
			continue
		}
		out = little.AppendUint32(out, uint32(last|codedBlock|(5+len(coded)+1)<<3))[:len(out)+3]
		out = little.AppendUint64(out, huffmanIn4Streams|uint64(len(block))<<4|uint64(len(coded))<<22)[:len(out)+5]
		out = append(append(out, coded...), 0) // no sequences
	}
	return out
}
