package parquet

import (
	"bytes"

	"github.com/klauspost/compress/huff0"

	"github.com/summa/summa/internal/vector"
)

// Packed differences often have no matches worth finding, though their high bytes are far
// from uniform. zstd's search then takes four fifths of its time, and gains nothing over
// a Huffman code. A sample of the page tells the two cases apart.

const (
	sampleBytes = 1 << 12
	// A shorter page is not worth sampling.
	shortestSampled = 8 * sampleBytes
	// A probe is long enough that it recurs only where the values do.
	probeBytes = 16
)

// hasOnlyWeakMatches reports whether a search would be slow, and would gain less than a
// quarter over a Huffman code. It is quick where it finds long matches, or none.
func (c *compressor) hasOnlyWeakMatches(page []byte) bool {
	if len(page) < shortestSampled {
		return false
	}
	sample := page[len(page)/2:][:sampleBytes]
	c.sample = c.zstd.EncodeAll(sample, c.sample[:0])
	searched := len(c.sample)
	if searched < sampleBytes/2 || searched >= sampleBytes {
		return false
	}
	c.sample = c.bytes.appendStreams(c.cpu, c.sample[:0], sample)
	return searched >= len(c.sample)*3/4 && !hasLongPeriod(page)
}

// hasLongPeriod looks for the repeats of residues whose period is longer than a sample.
func hasLongPeriod(page []byte) bool {
	for _, start := range [...]int{len(page) / 2, len(page) * 7 / 8} {
		if bytes.Contains(page[:start], page[start:][:probeBytes]) {
			return true
		}
	}
	return false
}

// A byteCode is a Huffman code that is fitted afresh to each block.
type byteCode struct{ scratch huff0.Scratch }

// appendStreams appends the block itself if no code shrinks it.
func (c *byteCode) appendStreams(_ vector.CPU, out, block []byte) []byte {
	c.scratch.Reuse = huff0.ReusePolicyNone
	coded, _, err := huff0.Compress4X(block, &c.scratch)
	if err != nil {
		return append(out, block...)
	}
	return append(out, coded...)
}
