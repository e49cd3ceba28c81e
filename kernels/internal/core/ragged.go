package core

import (
	"math"
	"slices"
)

// ragged numbers a grid whose second axis ends at any function of the first.
// It keeps the first row of every stride-th block, so its size is bounded.
type ragged struct {
	first, stride int64
	length        func(int64) int64
	marks         []int64
}

// NewRaggedGrid returns the grid of outer and an inner axis that runs from 1 to
// length(outer) ≥ 1. It calls length for every outer value, and again later,
// from any goroutine.
func NewRaggedGrid(outer Range, inner string, length func(int64) int64) (*Grid, error) {
	const maxMarks = 1 << 16
	r := &ragged{first: outer.First, stride: (outer.Last-outer.First)/maxMarks + 1, length: length}
	var rows, longest int64
	for i := int64(0); i <= outer.Last-outer.First; i++ {
		if i%r.stride == 0 {
			r.marks = append(r.marks, rows)
		}
		n := length(outer.First + i)
		if n > math.MaxInt64-rows {
			return nil, errTooManyRows
		}
		rows, longest = rows+n, max(longest, n)
	}
	ranges := []Range{outer, {Name: inner, First: 1, Last: longest, Spans: true}}
	return &Grid{typed: ranges, ranges: ranges, parent: [MaxAxes]int{-1, -1}, moving: 1, rows: rows, ragged: r}, nil
}

func (r *ragged) point(row int64) Point {
	mark, exact := slices.BinarySearch(r.marks, row)
	if !exact {
		mark--
	}
	outer, left := r.first+int64(mark)*r.stride, row-r.marks[mark]
	for n := r.length(outer); left >= n; n = r.length(outer) {
		outer, left = outer+1, left-n
	}
	return Point{outer, left + 1}
}
