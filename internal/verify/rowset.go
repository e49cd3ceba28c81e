package verify

import (
	"maps"
	"math/bits"
	"slices"
	"sync"
)

// pageRows is how many rows share one allocation of a rowSet.
const pageRows = 1 << 12

// A rowSet has a bit for each row that has come, in whatever order.
type rowSet struct {
	span span
	// mostRows is at least how many rows the files have.
	mostRows int64

	mutex sync.Mutex
	pages map[int64]*[pageRows / 64]uint64 // by rows from the span's first
	// beyond counts the rows that came from past the tracked ones.
	beyond int64
}

func newRowSet(rows span, mostRows int64) *rowSet {
	return &rowSet{span: rows, mostRows: mostRows, pages: map[int64]*[pageRows / 64]uint64{}}
}

// isTracked keeps the memory in proportion to the files. They may lack a part of
// their first run and of their last, and so span up to three times their rows. Files that
// reach further have so many rows missing that it does not matter which they repeat.
func (s *rowSet) isTracked(offset int64) bool { return offset/3 <= s.mostRows+pageRows }

// add calls repeated with the part of each segment that had come before, if any.
func (s *rowSet) add(segments []segment, repeated func(segment)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, next := range segments {
		offset := next.first - s.span.first
		if !s.isTracked(offset) {
			s.beyond += next.rows
			continue
		}
		firstAgain, again := s.mark(offset, offset+next.rows)
		if again > 0 {
			next.start.position += firstAgain - offset
			next.span = span{s.span.first + firstAgain, again}
			repeated(next)
		}
	}
}

// mark sets the bits from one offset up to another. It returns the first that was
// set already, and how many were.
func (s *rowSet) mark(from, to int64) (firstAgain, again int64) {
	for from < to {
		page := s.pages[from/pageRows]
		if page == nil {
			page = new([pageRows / 64]uint64)
			s.pages[from/pageRows] = page
		}
		word := &page[from%pageRows/64]
		low := from % 64
		count := min(to-from, 64-low)
		mask := ^uint64(0) >> (64 - count) << low
		if again == 0 {
			firstAgain = from - low + int64(bits.TrailingZeros64(*word&mask))
		}
		again += int64(bits.OnesCount64(*word & mask))
		*word |= mask
		from += count
	}
	return firstAgain, again
}

// holes returns the first holes, and how many more rows are missing than they have.
// That is negative by the rows that came but were not tracked.
func (s *rowSet) holes() (holes []hole, forgotten int64) {
	var due int64
	reach := func(offset int64) {
		if offset > due && len(holes) < maxHoles {
			holes = append(holes, hole{span: span{s.span.first + due, offset - due}})
		} else {
			forgotten += offset - due
		}
	}
	for _, number := range slices.Sorted(maps.Keys(s.pages)) {
		for i, word := range s.pages[number] {
			offset := number*pageRows + 64*int64(i)
			for word != 0 {
				absent := bits.TrailingZeros64(word)
				present := bits.TrailingZeros64(^(word >> absent))
				reach(offset + int64(absent))
				offset += int64(absent + present)
				due = offset
				word >>= absent + present
			}
		}
	}
	if s.beyond > 0 {
		// The last row is taken for one that came, so that this is no mere early end.
		reach(s.span.rows - 1)
		return holes, forgotten - (s.beyond - 1)
	}
	reach(s.span.rows)
	return holes, forgotten
}
