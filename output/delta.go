package output

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// Parquet's DELTA_BINARY_PACKED encoding cuts the differences between values into
// blocks, and stores each less its block's least, in as few bits as it needs.
const (
	deltaBlock      = 256
	deltaMiniblocks = 4
)

func appendDeltaHeader(out []byte, block, count int, first int64) []byte {
	out = binary.AppendUvarint(binary.AppendUvarint(out, uint64(block)), deltaMiniblocks)
	return binary.AppendVarint(binary.AppendUvarint(out, uint64(count)), first)
}

// appendSteps encodes first, first+step, and so on.
func appendSteps(out []byte, first, step int64, count int) []byte {
	const block = 2048
	out = appendDeltaHeader(out, block, count, first)
	for left := count - 1; left > 0; left -= block {
		out = append(binary.AppendVarint(out, step), 0, 0, 0, 0)
	}
	return out
}

// appendDeltas encodes natural numbers, and reports whether they never decrease.
// Unlike parquet-go's encoder it rounds widths up to whole bytes: they are then
// plain stores, and a compressor can see their patterns.
func appendDeltas(out []byte, values []int64) (_ []byte, ascending bool) {
	out, ascending = appendDeltaHeader(out, deltaBlock, len(values), values[0]), true
	var deltas [deltaBlock]int64
	for ; len(values) > 1; values = values[min(deltaBlock, len(values)-1):] {
		count := min(deltaBlock, len(values)-1)
		least, greatest := differences(&deltas, values[:count+1])
		for i := count; i < deltaBlock; i++ {
			deltas[i] = least
		}
		ascending = ascending && least >= 0
		width := bits.Len64(uint64(greatest - least))
		if width > 4 {
			width = (width + 7) &^ 7
		}
		out = append(binary.AppendVarint(out, least), byte(width), byte(width), byte(width), byte(width))
		const miniblock = deltaBlock / deltaMiniblocks
		at := len(out)
		out = slices.Grow(out, 8*deltaBlock+8)
		pack((*[8*deltaBlock + 8]byte)(out[at:cap(out)]), &deltas, least, width)
		out = out[:at+(count+miniblock-1)/miniblock*miniblock*width/8]
	}
	return out, ascending
}

// differences is kept apart, as pack is, so that its loop stays in registers.
//
//go:noinline
func differences(deltas *[deltaBlock]int64, values []int64) (least, greatest int64) {
	least, greatest = math.MaxInt64, math.MinInt64
	previous := values[0]
	for i, value := range values[1:] {
		delta := value - previous
		deltas[i%deltaBlock], previous = delta, value
		least, greatest = min(least, delta), max(greatest, delta)
	}
	return least, greatest
}

//go:noinline
func pack(out *[8*deltaBlock + 8]byte, deltas *[deltaBlock]int64, least int64, width int) {
	switch {
	case width == 16:
		for i := 0; i < deltaBlock; i += 4 {
			four := deltas[i] + deltas[i+1]<<16 + deltas[i+2]<<32 + deltas[i+3]<<48 - least*0x1_0001_0001_0001
			binary.LittleEndian.PutUint64(out[2*i:], uint64(four))
		}
	case width >= 8:
		at := 0
		for _, delta := range deltas {
			binary.LittleEndian.PutUint64(out[at%(8*deltaBlock):], uint64(delta-least))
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
