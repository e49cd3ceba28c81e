package parquet

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/vector"
)

// A page of numbers that rise or fall steadily is a list of records whose high bytes
// seldom change. zstd can say that without a search. Each record is one sequence: its
// low bytes as literals, and then a match of the high bytes with those one record back.
// A block whose sequences are all alike states them once, and spends no bits on each.
// So a block lasts as long as the high bytes do, and the next ones are its last literals.

const (
	// shortestMatch is the least that zstd allows.
	shortestMatch = 3
	// usualBlockRecords is the fewest records that a block should have on average. Its
	// headers and its new high bytes then cost about half a byte for each.
	usualBlockRecords = 32
	// recordSamples is how many pairs of neighbours stand for a page.
	recordSamples = 32
	// leastRecords is the fewest in a page that repay the blocks which start a frame.
	leastRecords = 8 * recordSamples
	// recordWindow is how many bytes are read and written for a record of any size.
	recordWindow = vector.WindowBytes
)

// A recordLayout says which bytes of a page's records are taken to repeat.
type recordLayout struct {
	size     int // of a record
	lowBytes int // that change from each record to the next
	// start is where the first low bytes lie that have high bytes before them.
	start int
}

// decimalLayout returns the layout for a page of DECIMALs, if one suits it.
func decimalLayout(page []byte) (recordLayout, bool) {
	low, ok := steadyLowBytes(len(page)/decimalBytes, decimalBytes, func(i int) sortKey {
		return decimalKey(page[decimalBytes*i:])
	})
	return recordLayout{size: decimalBytes, lowBytes: low, start: decimalBytes - low}, ok
}

// wordLayout is decimalLayout for little-endian words.
func wordLayout(page []byte) (recordLayout, bool) {
	low, ok := steadyLowBytes(len(page)/wordBytes, wordBytes, func(i int) sortKey {
		word := binary.LittleEndian.Uint64(page[wordBytes*i:])
		return sortKey{high: int64(word) >> 63, low: word}
	})
	return recordLayout{size: wordBytes, lowBytes: low, start: wordBytes}, ok
}

// steadyLowBytes returns how many low bytes of some numbers change often. It fails
// where a search for matches would do much better: if samples show that the numbers
// are out of order and so may recur, or that fewer bytes than those really change.
func steadyLowBytes(count, size int, number func(i int) sortKey) (lowBytes int, ok bool) {
	if count < leastRecords {
		return 0, false
	}
	first, last := number(0), number(count-1)
	rises := first.less(last)
	if !rises {
		first, last = last, first
	}
	// The bits from some place up change about span>>place times in the page.
	spanLow, borrow := bits.Sub64(last.low, first.low, 0)
	spanHigh := uint64(last.high-first.high) - borrow
	span := float64(float64(spanHigh)*(1<<64)) + float64(spanLow)
	for lowBytes = 1; span/256 > float64(count/usualBlockRecords); lowBytes++ {
		span /= 256
	}

	changedBytes := 0
	previous := number(0)
	for sample := range recordSamples {
		at := 1 + sample*(count-2)/recordSamples
		this, next := number(at), number(at+1)
		if previous.less(this) != rises || this.less(next) != rises || this == next {
			return 0, false
		}
		changedBytes += differingBytes(uint64(this.high), uint64(next.high)) + differingBytes(this.low, next.low)
		previous = next
	}
	const mostWasted = 2 // bytes for each record
	return lowBytes, lowBytes <= size-shortestMatch && lowBytes <= changedBytes/recordSamples+mostWasted
}

func differingBytes(a, b uint64) (count int) {
	for difference := a ^ b; difference != 0; difference >>= 8 {
		if byte(difference) != 0 {
			count++
		}
	}
	return count
}

// appendFrame appends a zstd frame that holds a page of at least one record. It is
// right for any bytes, but gives up where the high bytes change far more than they should.
func (l recordLayout) appendFrame(cpu vector.CPU, out, page []byte) (_ []byte, ok bool) {
	const spareBlocks = 8
	out = appendFrameHeader(out, len(page))
	out = appendRawBlock(out, page[:l.start], false)
	blocksLeft := len(page)/l.size/(usualBlockRecords/4) + spareBlocks
	coder := recordCoder{recordLayout: l, cpu: cpu}
	for i := l.lowBytes; i < l.size; i++ {
		coder.highBytes[i] = 0xff
	}
	at := l.start
	for ; len(page)-at >= l.size+recordWindow; blocksLeft-- {
		if blocksLeft == 0 {
			return out, false
		}
		// This leaves a record for the block's end, and keeps every window in the page.
		most := min(len(page)-at-recordWindow, zstdMaxBlock-l.size) / l.size
		var matches int
		out, matches = coder.appendBlock(out, page, at, most)
		at += (matches + 1) * l.size
	}
	return appendRawBlock(out, page[at:], true), true
}

// A recordCoder makes the blocks of one frame.
type recordCoder struct {
	recordLayout
	cpu       vector.CPU
	highBytes vector.Window // a mask, for a window that starts at some low bytes
	// knowsOffset is set once a sequence has told the decoder how far back matches lie.
	knowsOffset bool
}

// appendBlock appends up to most records that match, and then one more as literals.
func (l *recordCoder) appendBlock(out, page []byte, at, most int) (_ []byte, matches int) {
	const (
		literalsHeader = 3      // bytes: four bits for the type, then a size of 20 bits
		rawLiterals    = 3 << 2 // the type, with that length of header
		headers        = zstdBlockHeader + literalsHeader
	)
	if !bytes.Equal(page[at+l.lowBytes:at+l.size], page[at+l.lowBytes-l.size:at]) {
		return appendRawBlock(out, page[at:at+l.size], false), 0
	}
	if !l.knowsOffset {
		most = 1
	}
	block := len(out)
	out = slices.Grow(out, headers+most*l.lowBytes+recordWindow)
	matches = l.cpu.Squeeze(out[block+headers:cap(out)], page[at:], &l.highBytes, l.lowBytes, l.size, most)
	last := page[at+matches*l.size:][:l.size]
	out = append(out[:block+headers+matches*l.lowBytes], last...)
	literals := len(out) - block - headers
	out = l.appendSequences(out, matches)
	l.knowsOffset = true
	putThreeBytes(out[block:], zstdCodedBlock|(len(out)-block-zstdBlockHeader)<<3)
	putThreeBytes(out[block+zstdBlockHeader:], rawLiterals|literals<<4)
	return out, matches
}

func putThreeBytes(out []byte, value int) {
	binary.LittleEndian.PutUint16(out, uint16(value))
	out[2] = byte(value >> 16)
}

// appendSequences appends count equal sequences. A frame's first must come alone, since
// it spells its offset out. The rest use the code for "the same offset again".
func (l *recordCoder) appendSequences(out []byte, count int) []byte {
	const (
		twoByteCount = 0x80               // marks a count from 128 to 0x7EFF, which no block passes
		oneCodeEach  = 1<<6 | 1<<4 | 1<<2 // the mode RLE for literal lengths, offsets and match lengths
		repeatCodes  = 3                  // offsets are stored plus this
	)
	if count >= twoByteCount {
		out = append(out, byte(twoByteCount|count>>8))
	}
	// An offset's top bit is told by its code, and its other bits go in the stream. A set
	// bit ends the stream, so the stream is just the stored offset.
	offset := byte(1)
	if !l.knowsOffset {
		offset = byte(l.size + repeatCodes)
	}
	offsetCode := byte(bits.Len8(offset) - 1)
	matchCode := byte(l.size - l.lowBytes - shortestMatch)
	return append(out, byte(count), oneCodeEach, byte(l.lowBytes), offsetCode, matchCode, offset)
}
