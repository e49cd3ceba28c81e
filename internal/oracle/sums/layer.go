package sums

import (
	"errors"
	"slices"
	"sort"

	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/refusal"
)

// A layer lists the states that a sum reaches at one level, and numbers them with
// places. States that differ only in their position form a line, on which a range of
// indices is a range of places. So one subtraction of running totals sums over it.
type layer struct {
	lines []*line
	byKey map[[3]exact.Key]*line // nil while there is at most one line
	size  int                    // the number of places, once they are numbered
	// burden is the memory of the lines and spans, counted in spans.
	burden int
}

// A line is the states that have one history.
type line struct {
	history
	spans []span
}

// A history is the part of a state that was settled before its last index. It holds
// the values of i, sum and prod at the level outside, or 0 where they do not matter.
type history struct{ index, sum, prod exact.Int }

func (h *history) key() [3]exact.Key { return [3]exact.Key{h.index.Key(), h.sum.Key(), h.prod.Key()} }

// A span is some consecutive positions on a line, and the place of the first.
type span struct {
	exact.Interval
	place int
}

const (
	// maxPlaces is the most states whose residues are held at once, which take 2 GiB.
	maxPlaces = 1 << 28
	// maxBurden is about as much memory again. A span takes 40 bytes, in a slice that
	// may be half empty, and a line with its key takes as much as lineBurden of them.
	maxBurden  = 1 << 25
	lineBurden = 3
	// spanWords is the memory of a span in words, with its share of the empty room.
	spanWords = 8
	// fewSpans are not worth merging before the layer is sealed.
	fewSpans = 8
	// maxLevels is the most levels for which a pass keeps a word each.
	maxLevels = 1 << 26
)

var (
	// errTooWide makes a pass list fewer states at once.
	errTooWide = errors.New("a level has too many states to list")
	errMemory  = refusal.Errorf("checking it would need over 4 GiB, to list the indices that the sum reaches")
)

// lineOf returns the line of a history, which it adds if it is new.
func (l *layer) lineOf(h *history) *line {
	if len(l.lines) > 0 && l.lines[0].history == *h {
		return l.lines[0]
	}
	if len(l.lines) == 1 && l.byKey == nil {
		l.byKey = map[[3]exact.Key]*line{l.lines[0].key(): l.lines[0]}
	}
	key := h.key()
	found := l.byKey[key]
	if found == nil {
		found = &line{history: *h}
		l.lines = append(l.lines, found)
		// A long number is held twice, since the key has a copy.
		l.burden += lineBurden + 2*(h.index.Words()+h.sum.Words()+h.prod.Words())/spanWords
		if l.byKey != nil {
			l.byKey[key] = found
		}
	}
	return found
}

// add lists the states at some positions, which may have been listed already.
func (l *layer) add(h *history, positions exact.Interval) {
	on := l.lineOf(h)
	if last := len(on.spans) - 1; last >= 0 && on.spans[last].absorb(positions) {
		return
	}
	if len(on.spans) == cap(on.spans) && len(on.spans) >= fewSpans {
		// Spans that come in no order overlap a lot, so merging them keeps the list short.
		l.burden -= len(on.spans)
		on.merge()
		on.spans = slices.Grow(on.spans, len(on.spans))
		l.burden += len(on.spans)
	}
	on.spans = append(on.spans, span{Interval: positions})
	l.burden += 1 + (positions.Low.Words()+positions.High.Words())/spanWords
}

// absorb widens a span to cover an interval, if they overlap or touch.
func (s *span) absorb(other exact.Interval) bool {
	if other.Low.Compare(s.High.Next()) > 0 || s.Low.Compare(other.High.Next()) > 0 {
		return false
	}
	s.Low = s.Low.Min(other.Low)
	s.High = s.High.Max(other.High)
	return true
}

// merge puts the spans in order, with a gap between each and the next.
func (on *line) merge() {
	slices.SortFunc(on.spans, func(a, b span) int { return a.Low.Compare(b.Low) })
	merged := on.spans[:1]
	for _, next := range on.spans[1:] {
		if !merged[len(merged)-1].absorb(next.Interval) {
			merged = append(merged, next)
		}
	}
	on.spans = merged
}

// seal gives each state its place, and returns about how many there are. The places
// mean nothing unless that number fits an int.
func (l *layer) seal() (states float64) {
	for _, on := range l.lines {
		on.merge()
		for i := range on.spans {
			length := on.spans[i].Length()
			states += length.Float()
			on.spans[i].place = l.size
			places, _ := length.Int64()
			l.size += int(places)
		}
	}
	return states
}

// isSameAs reports whether two sealed layers are one line each, of the same states.
func (l *layer) isSameAs(other *layer) bool {
	return len(l.lines) == 1 && len(other.lines) == 1 && l.lines[0].history == other.lines[0].history &&
		slices.Equal(l.lines[0].spans, other.lines[0].spans)
}

// placeOf returns the place of a position that is on the line.
func (on *line) placeOf(position exact.Int) int {
	within := &on.spans[0]
	if len(on.spans) > 1 {
		reaches := func(i int) bool { return on.spans[i].High.Compare(position) >= 0 }
		within = &on.spans[sort.Search(len(on.spans), reaches)]
	}
	offset, _ := position.Minus(within.Low).Int64()
	return within.place + int(offset)
}

// places returns the places of some positions on a line, which have been listed.
func (l *layer) places(h *history, positions exact.Interval) placeRange {
	first := l.lineOf(h).placeOf(positions.Low)
	length, _ := positions.Length().Int64()
	return placeRange{first, first + int(length)}
}

// A placeRange is the places from first to before end.
type placeRange struct{ first, end int }

func (r placeRange) size() int { return r.end - r.first }

// A window is some consecutive places of a layer.
type window struct {
	layer *layer
	placeRange
}

func (l *layer) whole() window { return window{l, placeRange{0, l.size}} }

// A stretch is states at consecutive positions of one line.
type stretch struct {
	line     *line
	position exact.Int // of the first
	placeRange
}

// stretchStates keeps the numbers of a stretch in the first-level cache.
const stretchStates = 512

// weight says how many times slower a state is to work with for the length of its numbers.
func weight(on *line, position exact.Int) int {
	return 1 + position.Words() + on.index.Words() + on.sum.Words() + on.prod.Words()
}

// stretches yields the states of a window, in the order of their places.
func (w window) stretches(yield func(stretch) bool) {
	lines := w.layer.lines
	skipped := sort.Search(len(lines), func(i int) bool { return lines[i].spans[0].place > w.first })
	for _, on := range lines[max(skipped, 1)-1:] {
		skipped := sort.Search(len(on.spans), func(i int) bool { return on.spans[i].place > w.first })
		for _, s := range on.spans[max(skipped, 1)-1:] {
			if s.place >= w.end {
				return
			}
			length, _ := s.Length().Int64()
			end := min(s.place+int(length), w.end)
			states := max(1, stretchStates/weight(on, s.Low))
			for place := max(s.place, w.first); place < end; place += states {
				position := s.Low.Plus(exact.Of(int64(place - s.place)))
				if !yield(stretch{on, position, placeRange{place, min(place+states, end)}}) {
					return
				}
			}
		}
	}
}
