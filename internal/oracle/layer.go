package oracle

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"
)

// A layer lists the states that a sum reaches at one depth. States that differ
// only in their last index form a line, on which a range of indices is a range
// of places: so one subtraction of running totals sums over it.
type layer struct {
	nest   *nest
	lines  []*line
	byKey  map[[3]integerKey]*line
	size   int // places, once sealed
	burden int // lines and spans, which take far more memory than places
}

// A line holds the part of the state that came before the last index.
type line struct {
	prev, sum, prod integer
	spans           []span
}

// A span is some consecutive positions on a line, and the place of the first.
type span struct {
	low, high integer
	place     int
}

const (
	maxPlaces = 1 << 28
	maxBurden = 1 << 23
)

var errTooWide = errors.New("checking it would need more than 2 GiB, to list the indices that the sum reaches")

// isBySum says whether the position on a line is the sum of the indices, and
// not the last of them. All states then lie on one line.
func (s *nest) isBySum() bool {
	return s.uses[slotSum] && !s.uses[slotI] && !s.uses[slotPrev] && !s.uses[slotProd]
}

func (s *nest) isStateless() bool { return !slices.Contains(s.uses[slotI:], true) }

// successors returns the line and the positions of the states that follow one
// when its next index runs from low to high.
func (l *layer) successors(at *scope, low, high integer) (*line, integer, integer) {
	s := l.nest
	var prev, sum, prod integer
	switch {
	case s.isBySum():
		low, high = low.plus(at.values[slotSum]), high.plus(at.values[slotSum])
	case s.uses[slotSum]:
		sum = at.values[slotSum]
	}
	if s.uses[slotPrev] && at.values[slotJ].small > 0 {
		prev = at.values[slotI]
	}
	if s.uses[slotProd] {
		prod = at.values[slotProd]
	}
	if len(l.lines) > 0 {
		if first := l.lines[0]; first.prev == prev && first.sum == sum && first.prod == prod {
			return first, low, high
		}
	}
	return l.findLine(prev, sum, prod), low, high
}

func (l *layer) findLine(prev, sum, prod integer) *line {
	key := [3]integerKey{prev.key(), sum.key(), prod.key()}
	found := l.byKey[key]
	if found != nil {
		return found
	}
	if l.byKey == nil {
		l.byKey = map[[3]integerKey]*line{}
	}
	found = &line{prev: prev, sum: sum, prod: prod}
	l.byKey[key], l.lines = found, append(l.lines, found)
	l.burden += 4 + (len(key[0].large)+len(key[1].large)+len(key[2].large))/32
	return found
}

// reach adds the states that follow one.
func (l *layer) reach(at *scope) {
	low, high := l.nest.bounds(at)
	if low.compare(high) > 0 {
		return
	}
	on, low, high := l.successors(at, low, high)
	if n := len(on.spans); n > 0 && on.spans[n-1].absorb(low, high) {
		return
	}
	on.spans = append(on.spans, span{low: low, high: high})
	if l.burden++; l.burden > maxBurden {
		at.fail(errTooWide)
	}
}

// absorb widens a span to cover another, if they overlap or touch.
func (s *span) absorb(low, high integer) bool {
	if s.low.compare(low) <= 0 && high.compare(s.high) <= 0 {
		return true
	}
	if low.compare(s.high.plus(word(1))) > 0 || s.low.compare(high.plus(word(1))) > 0 {
		return false
	}
	s.low, s.high = lesser(s.low, low), greater(s.high, high)
	return true
}

// seal gives each state its place.
func (l *layer) seal() error {
	for _, on := range l.lines {
		slices.SortFunc(on.spans, func(a, b span) int { return a.low.compare(b.low) })
		merged := on.spans[:1]
		for _, next := range on.spans[1:] {
			if !merged[len(merged)-1].absorb(next.low, next.high) {
				merged = append(merged, next)
			}
		}
		for i := range merged {
			width := merged[i].high.minus(merged[i].low)
			if width.compare(word(int64(maxPlaces-l.size))) >= 0 {
				return errTooWide
			}
			merged[i].place = l.size
			l.size += int(width.small) + 1
		}
		on.spans = merged
	}
	return nil
}

// places returns the places of the states that follow one, which reach has
// seen: from the first to before the end.
func (l *layer) places(at *scope) (first, end int) {
	low, high := l.nest.bounds(at)
	if low.compare(high) > 0 {
		return 0, 0
	}
	on, low, high := l.successors(at, low, high)
	within := &on.spans[0]
	if len(on.spans) > 1 {
		within = &on.spans[sort.Search(len(on.spans), func(i int) bool { return on.spans[i].high.compare(low) >= 0 })]
	}
	return within.place + int(low.minus(within.low).small), within.place + int(high.minus(within.low).small) + 1
}

// visit sets the scope to each state in turn, in the order of their places.
func (l *layer) visit(ctx context.Context, at *scope, do func(place int)) error {
	uses, bySum := &l.nest.uses, l.nest.isBySum()
	for _, on := range l.lines {
		at.values[slotPrev] = on.prev
		for _, s := range on.spans {
			for step := range s.high.minus(s.low).small + 1 {
				place, index := s.place+int(step), s.low.plus(word(step))
				if at.values[slotI] = index; bySum {
					at.values[slotSum] = index
				} else if uses[slotSum] {
					at.values[slotSum] = on.sum.plus(index)
				}
				if uses[slotProd] {
					at.values[slotProd] = multiply(at, on.prod, index)
				}
				if do(place); at.err != nil || interrupted(ctx, uint64(place)) {
					return cmp.Or(at.err, ctx.Err())
				}
			}
		}
	}
	return ctx.Err()
}
