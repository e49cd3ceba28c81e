package parquet

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/vector"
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

// A packedBlock has room for the widest block, and for the store that overruns it.
type packedBlock [wordBytes*deltaBlock + vector.WindowBytes]byte

func appendDeltaHeader(out []byte, count int, first int64) []byte {
	out = binary.AppendUvarint(out, deltaBlock)
	out = binary.AppendUvarint(out, deltaMiniblocks)
	out = binary.AppendUvarint(out, uint64(count))
	return binary.AppendVarint(out, first)
}

// appendEqualDeltas encodes a block whose deltas are all the same. Every width is 0.
func appendEqualDeltas(out []byte, delta int64) []byte {
	return append(binary.AppendVarint(out, delta), 0, 0, 0, 0)
}

// appendDeltas encodes integers, and finds the least and the greatest.
func (e *pageEncoder) appendDeltas(out []byte, values []int64) (_ []byte, least, greatest int64) {
	cpu := e.compressor.cpu
	out = appendDeltaHeader(out, len(values), values[0])
	least, greatest = values[0], values[0]
	for len(values) > 1 {
		// A block starts at the value on which the one before it ended.
		count := min(deltaBlock, len(values)-1)
		block := values[:count+1]
		values = values[count:]

		leastDelta, greatestDelta := cpu.Subtract(e.deltas[:count], block[1:], block)
		out = appendBlock(cpu, out, &e.deltas, count, leastDelta, greatestDelta)
		low, high := block[count], block[count]
		if !isMonotonic(block[0], block[count], leastDelta, greatestDelta) {
			low, high = extremes(cpu, block[1:])
		}
		least, greatest = min(least, low), max(greatest, high)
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
func appendBlock(cpu vector.CPU, out []byte, deltas *[deltaBlock]int64, count int, least, greatest int64) []byte {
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
	pack(cpu, (*packedBlock)(out[len(out):cap(out)]), deltas, least, width)
	return out[:len(out)+used*deltaMiniblock*width/8]
}

// pack stores each delta less the least in width bits, which is at most 4 or a multiple of 8.
func pack(cpu vector.CPU, out *packedBlock, deltas *[deltaBlock]int64, least int64, width int) {
	if width == 0 {
		return
	}
	cpu.Narrow(out[:], deltas[:], least, max(1, width/8))
	if width >= 8 {
		return
	}
	// Each delta now has a byte. Neighbours close up in pairs, then fours, then eights.
	const evenBytes, evenPairs = 0x00ff_00ff_00ff_00ff, 0x0000_ffff_0000_ffff
	gap := uint(8-width) % 8
	for i := range deltaBlock / 8 {
		eight := binary.LittleEndian.Uint64(out[8*i:])
		eight = eight&evenBytes | eight&^evenBytes>>gap
		eight = eight&evenPairs | eight&^evenPairs>>(2*gap)
		eight = eight&math.MaxUint32 | eight&^math.MaxUint32>>(4*gap)
		binary.LittleEndian.PutUint32(out[i*width:], uint32(eight))
	}
}
