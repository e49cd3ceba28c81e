package nested

import (
	"math/big"
	"math/bits"
)

// headBytes is about the size of a head. It is fixed, because the estimates by
// which files are cut depend on it.
const headBytes = 16 << 20

// A head is the first rows of a table, computed ahead.
type head struct {
	words     []big.Word
	ends      []int32 // of each row's words
	additions []int64 // of each row, up to the last that tallied any
	size      int64   // counted alike on every machine
	// peaks holds the most bits in each stretch of peakRows rows.
	peaks []int
}

const peakRows = 256

func (h *head) rows() int64 { return int64(len(h.ends)) }

func (h *head) full() bool { return h.size >= headBytes }

func (h *head) push(v *big.Int, additions int64) {
	const perRow = 16
	if additions != 0 {
		h.additions = append(h.additions, make([]int64, len(h.ends)-len(h.additions))...)
		h.additions = append(h.additions, additions)
	}
	if h.rows()%peakRows == 0 {
		h.peaks = append(h.peaks, 0)
	}
	h.peaks[len(h.peaks)-1] = max(h.peaks[len(h.peaks)-1], v.BitLen())
	h.words = append(h.words, v.Bits()...)
	h.ends = append(h.ends, int32(len(h.words)))
	h.size += perRow + int64(v.BitLen()/8)
}

func (h *head) wordsOf(row int64) []big.Word {
	start, end := int32(0), h.ends[row]
	if row > 0 {
		start = h.ends[row-1]
	}
	return h.words[start:end:end]
}

// value points z at a row's value, which must not be changed, and returns z.
func (h *head) value(z *big.Int, row int64) *big.Int { return z.SetBits(h.wordsOf(row)) }

// longest returns the most bits in the rows from first up to end.
func (h *head) longest(first, end int64) (most int) {
	for row := first; row < end; row++ {
		if row%peakRows == 0 && row+peakRows <= end {
			most, row = max(most, h.peaks[row/peakRows]), row+peakRows-1
		} else if words := h.wordsOf(row); len(words) > 0 {
			most = max(most, (len(words)-1)*bits.UintSize+bits.Len(uint(words[len(words)-1])))
		}
	}
	return most
}
