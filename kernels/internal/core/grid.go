package core

import (
	"iter"
	"math"
	"slices"
	"strings"
)

// MaxAxes is the most axes that a table has.
const MaxAxes = 4

// A Point holds one value for each axis; the rest are 0.
type Point [MaxAxes]int64

// A Run is consecutive rows along which one axis counts up by 1.
type Run struct {
	Start Point
	Axis  int
	Count int64
}

// A Grid numbers the points of some ranges from 0, last axis fastest.
type Grid struct {
	typed  []Range
	ranges []Range // tightened, so that no inner range is ever empty
	parent [MaxAxes]int
	moving int // the last axis with more than one value
	rows   int64
	ragged *ragged
}

// NewGrid checks that the ranges have at most 2^63-1 points. A range may end
// only at an earlier one, as ParseAxes ensures.
func NewGrid(ranges []Range) (*Grid, error) {
	g := &Grid{typed: ranges, ranges: slices.Clone(ranges)}
	if !g.tighten() {
		return g, nil
	}
	rows := g.countUpTo(Point{}, 0, g.ranges[0].Last)
	if rows > math.MaxInt64 {
		return nil, errTooManyRows
	}
	g.rows = int64(rows)
	return g, nil
}

var errTooManyRows = Refuse("the table has more than 2^63-1 rows; narrow a range")

// tighten drops the values of an axis that leave a later range empty, and
// reports whether any row is left.
func (g *Grid) tighten() bool {
	for axis := len(g.ranges) - 1; axis >= 0; axis-- {
		r := g.ranges[axis]
		parent := slices.IndexFunc(g.ranges[:axis], func(earlier Range) bool { return earlier.Name == r.EndsAt })
		if g.parent[axis] = parent; parent >= 0 {
			g.ranges[parent].First = max(g.ranges[parent].First, r.First)
		}
	}
	g.moving = len(g.ranges) - 1
	for axis := range g.ranges {
		r := &g.ranges[axis]
		if parent := g.parent[axis]; parent >= 0 {
			r.Last = g.ranges[parent].Last
			if g.ranges[parent].First == r.Last {
				g.parent[axis] = -1
			}
		}
		if r.First > r.Last {
			return false
		}
		if r.First < r.Last {
			g.moving = axis
		}
	}
	return true
}

// Ranges returns the ranges as they were typed.
func (g *Grid) Ranges() []Range { return g.typed }

// Rows returns the number of points.
func (g *Grid) Rows() int64 { return g.rows }

// Moving returns the axis along which every Run counts.
func (g *Grid) Moving() int { return g.moving }

// Last returns where the Run through p ends.
func (g *Grid) Last(p Point) int64 { return g.last(&p, g.moving) }

// Describe names a point, as in "n=2 x=7".
func (g *Grid) Describe(p Point) string {
	names := make([]string, len(g.typed))
	for axis, r := range g.typed {
		names[axis] = Range{Name: r.Name, First: p[axis]}.String()
	}
	return strings.Join(names, " ")
}

// last returns where an axis ends, given the axes before it.
func (g *Grid) last(p *Point, axis int) int64 {
	switch {
	case g.ragged != nil && axis == 1:
		return g.ragged.length(p[0])
	case g.parent[axis] >= 0:
		return p[g.parent[axis]]
	}
	return g.ranges[axis].Last
}

// Point returns the point of a row in 0..Rows()-1.
func (g *Grid) Point(row int64) Point {
	if g.ragged != nil {
		return g.ragged.point(row)
	}
	var p Point
	for axis, r := range g.ranges {
		if !g.isParent(axis) {
			each := int64(g.countBelow(p, axis))
			p[axis], row = r.First+row/each, row%each
			continue
		}
		low, high := r.First, g.last(&p, axis)
		for low < high {
			if middle := low + (high-low)/2; int64(g.countUpTo(p, axis, middle)) > row {
				high = middle
			} else {
				low = middle + 1
			}
		}
		row -= int64(g.countUpTo(p, axis, low-1))
		p[axis] = low
	}
	return p
}

// Box returns the least and greatest value that each axis may take in count
// rows, count ≥ 1. It is exact for the whole grid, and for rows of one Run.
func (g *Grid) Box(first, count int64) (low, high Point) {
	low, high = g.Point(first), g.Point(first+count-1)
	wrapped := false
	for axis, r := range g.ranges {
		if wrapped {
			low[axis], high[axis] = r.First, r.Last
			if parent := g.parent[axis]; parent >= 0 {
				high[axis] = high[parent]
			}
		}
		wrapped = wrapped || low[axis] != high[axis]
	}
	return low, high
}

// Runs yields count rows as the longest runs that they form.
func (g *Grid) Runs(first, count int64) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		if count <= 0 {
			return
		}
		p := g.Point(first)
		for left := count; ; {
			rows := min(left-1, g.last(&p, g.moving)-p[g.moving]) + 1
			if left -= rows; !yield(Run{p, g.moving, rows}) || left == 0 {
				return
			}
			axis := g.moving
			for ; axis == g.moving || p[axis] == g.last(&p, axis); axis-- {
				p[axis] = g.ranges[axis].First
			}
			p[axis]++
		}
	}
}

// Points yields the point of each of count rows.
func (g *Grid) Points(first, count int64) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		for run := range g.Runs(first, count) {
			p := run.Start
			for i := range run.Count {
				if p[run.Axis] = run.Start[run.Axis] + i; !yield(p) {
					return
				}
			}
		}
	}
}
