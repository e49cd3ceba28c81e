package grid

import (
	"math"
	"slices"
)

// maxMarks bounds the memory of a ragged grid.
const maxMarks = 1 << 16

// ragged numbers a grid whose second axis ends at any function of the first. It
// marks the first row of every stride-th outer value, and walks on from a mark.
type ragged struct {
	first, stride int64
	length        func(outer int64) int64
	marks         []int64
}

// NewRagged returns the grid of a constant outer range and an inner axis that
// runs from 1 to length(outer) ≥ 1. It calls length for every outer value, and
// again later, from any goroutine.
func NewRagged(outer Range, inner string, length func(outer int64) int64) (*Grid, error) {
	span := outer.Last - outer.First
	r := &ragged{first: outer.First, stride: span/maxMarks + 1, length: length}
	var rows, longest int64
	for i := int64(0); i <= span; i++ {
		if i%r.stride == 0 {
			r.marks = append(r.marks, rows)
		}
		count := length(outer.First + i)
		if count > math.MaxInt64-rows {
			return nil, errTooManyRows
		}
		rows += count
		longest = max(longest, count)
	}
	ranges := []Range{outer, {Name: inner, First: 1, Last: longest, Spans: true}}
	limits, _, err := resolve(ranges)
	return &Grid{typed: ranges, limits: limits, moving: 1, rows: rows, point: r.point, runLength: length}, err
}

func (r *ragged) point(row int64) Point {
	mark, exact := slices.BinarySearch(r.marks, row)
	if !exact {
		mark--
	}
	outer := r.first + int64(mark)*r.stride
	left := row - r.marks[mark]
	for count := r.length(outer); left >= count; count = r.length(outer) {
		outer++
		left -= count
	}
	return Point{outer, left + 1}
}
