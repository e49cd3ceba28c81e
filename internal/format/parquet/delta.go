package parquet

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// The encoding DELTA_BINARY_PACKED cuts the differences between values into blocks.
// It stores each block's least difference, and then every difference less that, in
// as few bits as it needs. All of this arithmetic wraps modulo 2^64.
const (
	// Some versions of DataFusion cannot skip through a miniblock longer than this.
	deltaMiniblock  = 64
	deltaMiniblocks = 4
	deltaBlock      = deltaMiniblocks * deltaMiniblock
)

// A packedBlock has room for the widest block, and for a word that overruns it.
type packedBlock [wordBytes * (deltaBlock + 1)]byte

func appendDeltaHeader(out []byte, count int, first int64) []byte {
	out = binary.AppendUvarint(out, deltaBlock)
	out = binary.AppendUvarint(out, deltaMiniblocks)
	out = binary.AppendUvarint(out, uint64(count))
	return binary.AppendVarint(out, first)
}

// appendSteps encodes first, first+step, and so on. Every width is 0.
func appendSteps(out []byte, first, step int64, count int) []byte {
	out = appendDeltaHeader(out, count, first)
	for left := count - 1; left > 0; left -= deltaBlock {
		out = append(binary.AppendVarint(out, step), 0, 0, 0, 0)
	}
	return out
}

// appendDeltas encodes integers, and finds the least and the greatest.
func appendDeltas(out []byte, values []int64) (_ []byte, least, greatest int64) {
	out = appendDeltaHeader(out, len(values), values[0])
	least, greatest = values[0], values[0]
	var deltas [deltaBlock]int64
	for len(values) > 1 {
		// A block starts at the value on which the one before it ended.
		count := min(deltaBlock, len(values)-1)
		block := values[:count+1]
		values = values[count:]
		leastDelta, greatestDelta := differences(&deltas, block)
		out = appendBlock(out, &deltas, count, leastDelta, greatestDelta)
		if isMonotonic(block[0], block[count], leastDelta, greatestDelta) {
			block = block[count:]
		}
		for _, value := range block {
			least = min(least, value)
			greatest = max(greatest, value)
		}
	}
	return out, least, greatest
}

// isMonotonic reports whether a block surely only rises or only falls. Differences
// of one sign do not show that, since they may wrap. But if they sum to less than
// 2^63, a wrap leaves the block's ends in the wrong order.
func isMonotonic(first, last, leastDelta, greatestDelta int64) bool {
	const small = math.MaxInt64 / deltaBlock
	rises := leastDelta >= 0 && greatestDelta <= small && first <= last
	falls := greatestDelta <= 0 && leastDelta >= -small && first >= last
	return rises || falls
}

// appendBlock encodes the first count deltas. Unlike parquet-go's encoder it rounds
// widths past 4 bits up to whole bytes: they are then plain stores, and a compressor
// can see their patterns.
func appendBlock(out []byte, deltas *[deltaBlock]int64, count int, least, greatest int64) []byte {
	for i := count; i < deltaBlock; i++ {
		deltas[i] = least
	}
	width := bits.Len64(uint64(greatest - least))
	if width > 4 {
		width = (width + 7) &^ 7
	}
	// The format asks that a miniblock with no values have the width 0.
	used := (count + deltaMiniblock - 1) / deltaMiniblock
	var widths [deltaMiniblocks]byte
	for i := range used {
		widths[i] = byte(width)
	}
	out = append(binary.AppendVarint(out, least), widths[:]...)
	out = slices.Grow(out, len(packedBlock{}))
	pack((*packedBlock)(out[len(out):cap(out)]), deltas, least, width)
	return out[:len(out)+used*deltaMiniblock*width/8]
}

// differences is kept apart, as pack is, so that its loop stays in registers.
//
//go:noinline
func differences(deltas *[deltaBlock]int64, values []int64) (least, greatest int64) {
	least, greatest = math.MaxInt64, math.MinInt64
	previous := values[0]
	for i, value := range values[1:] {
		delta := value - previous
		deltas[i%deltaBlock] = delta
		previous = value
		least = min(least, delta)
		greatest = max(greatest, delta)
	}
	return least, greatest
}

// pack stores each delta less the least in width bits, which is at most 4 or a
// multiple of 8. The masks and remainders change nothing, and save the compiler checks.
//
//go:noinline
func pack(out *packedBlock, deltas *[deltaBlock]int64, least int64, width int) {
	switch {
	case width == 16:
		const inEachQuarter = 0x0001_0001_0001_0001
		for i := 0; i < deltaBlock; i += 4 {
			four := deltas[i] + deltas[i+1]<<16 + deltas[i+2]<<32 + deltas[i+3]<<48 - least*inEachQuarter
			binary.LittleEndian.PutUint64(out[2*i:], uint64(four))
		}
	case width >= 8:
		at := 0
		for _, delta := range deltas {
			binary.LittleEndian.PutUint64(out[at%(wordBytes*deltaBlock):], uint64(delta-least))
			at += width / 8
		}
	case width > 0:
		for i := 0; i < deltaBlock; i += 8 {
			var eight uint32
			for j, delta := range deltas[i : i+8] {
				eight |= uint32(delta-least) << (j * width & 31)
			}
			binary.LittleEndian.PutUint32(out[i/8*width:], eight)
		}
	}
}
