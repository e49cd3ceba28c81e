package nested

import (
	"context"
	"math/bits"
	"sort"

	"github.com/summa/summa/internal/expr"
)

// maxSpans is the most levels whose spans are worth keeping.
const maxSpans = 1 << 20

// outermost encloses the first range of the n whose outermost sum is, in a
// pass that ends at the job's last n, at the given level.
func (j job) outermost(level int64) (expr.Interval, error) {
	n := j.n.high - level + 1
	if n < j.n.low {
		return nothing, nil
	}
	first, ok := j.first.enclose(&box{slotN: expr.Between(n, n), slotX: j.x.interval()})
	if !ok {
		return nothing, errWideIndex
	}
	return first, nil
}

// spans returns a span that holds the states of each level that a job lists.
// It fails, having allocated little, if arrays of that size cannot fit; the
// figure in that error is for an inward pass or for an outward one.
func (s *scanner) spans(ctx context.Context, j job, inward bool) ([]span, error) {
	var spans []span
	around := span{0, -1}
	for level := int64(1); level <= j.listed(j.n.high); level++ {
		first, err := j.outermost(level)
		if err != nil {
			return nil, err
		}
		inner, err := s.hull(ctx, level-1, around)
		if err != nil {
			return nil, err
		}
		states, err := toSpan(first.Join(inner.interval()))
		if err != nil {
			return nil, err
		}
		if states.size() >= maxCells || 8*(states.size()+around.size()) > j.memory {
			return nil, tooBig{j.reachWithin(spans, inward)}
		}
		spans, around = append(spans, states), states
	}
	return spans, nil
}

func (s *scanner) box(level int64, states span) *box {
	var in box
	for slot, value := range s.at {
		in[slot] = expr.Interval{Low: value, High: value}
	}
	in[slotJ], in[s.variable] = expr.Between(level, level), states.interval()
	return &in
}

// hull returns the least span that holds the level after some states. Most
// bounds are nearly monotone, so once the two ends are known, intervals show
// that most of the states between them add nothing.
func (s *scanner) hull(ctx context.Context, level int64, states span) (span, error) {
	hull := nothing
	pending := []span{states}
	if states.size() > blockSize {
		pending = append(pending, span{states.low, states.low}, span{states.high, states.high})
	}
	for len(pending) > 0 {
		part := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; part.size() <= blockSize {
			next, _, err := s.survey(ctx, level, part, nil)
			if err != nil {
				return span{}, err
			}
			hull = hull.Join(next.interval())
		} else if all, ok := s.next.enclose(s.box(level, part)); !ok || !all.Empty() && (hull.Empty() || !hull.Holds(all)) {
			middle := part.low + part.size()/2
			pending = append(pending, span{part.low, middle - 1}, span{middle, part.high})
		}
	}
	return toSpan(hull)
}

// reachWithin returns an n whose arrays surely fit, given the spans of the
// first levels. A count is at most the product of the spans that it covers.
func (j job) reachWithin(spans []span, inward bool) int64 {
	levels := sort.Search(len(spans), func(last int) bool {
		countBits, before := 0, int64(0)
		for k := range last + 1 {
			size := spans[k].size()
			if !inward {
				size = spans[last-k].size()
			}
			countBits += bits.Len64(uint64(size))
			bytes := size * (8*int64(j.widthFor(countBits)) + 4)
			if !inward {
				bytes = size * 8 * int64(j.widthFor(countBits+32))
			}
			if bytes+before > j.memory {
				return true
			}
			before = bytes
		}
		return false
	})
	return int64(levels) + 1 - j.listed(1)
}
