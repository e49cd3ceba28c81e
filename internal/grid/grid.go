// Package grid reads the ranges of a table's axes, and numbers their points.
//
// A table has one row for each point, with the last axis counting fastest. An end
// of a range may follow an earlier axis, as in k=0..n/2, so rows are not simply a
// product. A Grid still finds the point of any row directly, which is what lets
// workers and parts start anywhere.
package grid

import (
	"iter"
	"strings"

	"github.com/summa/summa/internal/refusal"
)

// MaxAxes is the most axes that a table has.
const MaxAxes = 4

// A Point holds one value for each axis. The rest are 0.
type Point [MaxAxes]int64

// A Run is consecutive rows along which one axis counts up by 1.
type Run struct {
	Start Point
	Axis  int
	Count int64
}

// A Grid numbers the points of some ranges from 0. Any goroutine may use it.
type Grid struct {
	typed  []Range
	limits []limit
	moving int // the axis along which every run counts
	rows   int64
	// point is that of a forest, a list or a ragged grid.
	point func(row int64) Point
	// runLength, in a ragged grid, gives the length of the run at each outer value.
	runLength func(outer int64) int64
}

var errTooManyRows = refusal.Errorf("the table has more than 2^63-1 rows; narrow a range")

// New checks that the ranges have at most 2^63-1 points. A range may follow only
// an earlier one, as ParseAxes ensures.
func New(ranges []Range) (*Grid, error) {
	limits, isEmpty, err := resolve(ranges)
	if err != nil {
		return nil, err
	}
	g := &Grid{typed: ranges, limits: limits, moving: len(ranges) - 1}
	if isEmpty {
		return g, nil
	}
	for axis, l := range limits {
		// An axis that follows another would change or vanish along that one's runs.
		if l.low < l.high || l.parent() != constantEnd {
			g.moving = axis
		}
	}
	if forest, ok := newForest(limits); ok {
		rows := forest.rows()
		if rows == countless {
			return nil, errTooManyRows
		}
		g.rows, g.point = int64(rows), forest.point
		return g, nil
	}
	list, err := newListed(limits, g.moving)
	if err != nil {
		return nil, err
	}
	g.rows, g.point = list.total, list.point
	return g, nil
}

// Ranges returns the ranges as they were typed.
func (g *Grid) Ranges() []Range { return g.typed }

// Rows returns the number of points.
func (g *Grid) Rows() int64 { return g.rows }

// Moving returns the axis along which every Run counts. Later axes have one value.
func (g *Grid) Moving() int { return g.moving }

// First returns where the Run through p starts, on the moving axis.
func (g *Grid) First(p Point) int64 { return g.limits[g.moving].from.at(&p) }

// Last returns where the Run through p ends, on the moving axis.
func (g *Grid) Last(p Point) int64 { return g.last(&p, g.moving) }

// last returns where an axis ends, given the axes before it.
func (g *Grid) last(p *Point, axis int) int64 {
	if g.runLength != nil && axis == g.moving {
		return g.runLength(p[0])
	}
	return g.limits[axis].to.at(p)
}

// Contains reports whether a point is one of the grid's.
func (g *Grid) Contains(p Point) bool {
	if g.rows == 0 {
		return false
	}
	for axis := range g.limits {
		if p[axis] < g.limits[axis].from.at(&p) || p[axis] > g.last(&p, axis) {
			return false
		}
	}
	return true
}

// Describe names a point, as in "n=2 x=7".
func (g *Grid) Describe(p Point) string {
	names := make([]string, len(g.typed))
	for axis, r := range g.typed {
		names[axis] = Range{Name: r.Name, First: p[axis]}.String()
	}
	return strings.Join(names, " ")
}

// Point returns the point of a row from 0 to Rows()-1.
func (g *Grid) Point(row int64) Point { return g.point(row) }

// Box returns a least and a greatest value for each axis in count ≥ 1 rows. It is
// tight for the rows of one Run. Its corners need not be points of the grid.
//
// Split 1 weighs rows by their boxes, so what Box returns must not change.
func (g *Grid) Box(first, count int64) (low, high Point) {
	low, high = g.Point(first), g.Point(first+count-1)
	// Once an axis has changed, those after it may have taken all their values.
	wrapped := false
	for axis, l := range g.limits {
		if wrapped {
			low[axis], _ = l.from.across(&low, &high)
			_, high[axis] = l.to.across(&low, &high)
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
		for done := int64(0); ; {
			rows := min(count-done-1, g.last(&p, g.moving)-p[g.moving]) + 1
			done += rows
			if !yield(Run{p, g.moving, rows}) || done == count {
				return
			}
			if !g.nextRun(&p) {
				p = g.Point(first + done)
			}
		}
	}
}

// nextRun moves p to the start of the next run, as an odometer would. It reports
// false if that meets an empty range, since many more of those may follow.
func (g *Grid) nextRun(p *Point) bool {
	axis := g.moving - 1
	for p[axis] == g.last(p, axis) {
		axis--
	}
	p[axis]++
	for axis++; axis <= g.moving; axis++ {
		p[axis] = g.limits[axis].from.at(p)
		if p[axis] > g.last(p, axis) {
			return false
		}
	}
	return true
}

// Points yields the point of each of count rows.
func (g *Grid) Points(first, count int64) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		for run := range g.Runs(first, count) {
			p := run.Start
			for i := range run.Count {
				p[run.Axis] = run.Start[run.Axis] + i
				if !yield(p) {
					return
				}
			}
		}
	}
}
