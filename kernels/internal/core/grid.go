package core

import (
	"iter"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A Point holds one value for each axis. The rest are 0.
type Point [grid.MaxAxes]int64

// A Run is consecutive rows along which one axis counts up by 1.
type Run struct {
	Start Point
	Axis  int
	Count int64
}

// A Range is the values of one axis, both ends included.
type Range struct {
	Name        string
	First, Last int64
	EndsAt      string // an earlier axis, which then stands for Last
	Spans       bool   // typed with "..", even if it holds one value
}

// String writes the range in the one form that footers record.
func (r Range) String() string { return CurrentRange(r).String() }

// CurrentRange converts a released range.
func CurrentRange(r Range) grid.Range {
	current := grid.Range{Name: r.Name, First: r.First, Last: r.Last, Spans: r.Spans}
	if r.EndsAt != "" {
		current.To = grid.At(r.EndsAt)
	}
	return current
}

// CheckReleased refuses a range that a released Range cannot hold.
func CheckReleased(r grid.Range) error {
	if r.From.IsSet() || r.To.IsSet() && r.To != grid.At(r.To.Axis) {
		return refusal.Errorf("%s: in package kernels a range may only end at an axis, as in k=0..n; "+
			"use package table", r)
	}
	return nil
}

// ReleasedRange converts a range for which CheckReleased has passed.
func ReleasedRange(r grid.Range) Range {
	return Range{Name: r.Name, First: r.First, Last: r.Last, EndsAt: r.To.Axis, Spans: r.Spans}
}

// A Grid numbers the points of some ranges from 0, last axis fastest.
type Grid struct{ current *grid.Grid }

// ReleasedGrid wraps a grid.
func ReleasedGrid(current *grid.Grid) *Grid { return &Grid{current} }

// Ranges returns the ranges as they were typed.
func (g *Grid) Ranges() (ranges []Range) {
	for _, r := range g.current.Ranges() {
		ranges = append(ranges, ReleasedRange(r))
	}
	return ranges
}

// Rows returns the number of points.
func (g *Grid) Rows() int64 { return g.current.Rows() }

// Moving returns the axis along which every Run counts.
func (g *Grid) Moving() int { return g.current.Moving() }

// Last returns where the Run through p ends.
func (g *Grid) Last(p Point) int64 { return g.current.Last(grid.Point(p)) }

// Describe names a point, as in "n=2 x=7".
func (g *Grid) Describe(p Point) string { return g.current.Describe(grid.Point(p)) }

// Point returns the point of a row from 0 to Rows()-1.
func (g *Grid) Point(row int64) Point { return Point(g.current.Point(row)) }

// Box returns the least and greatest value that each axis may take in count ≥ 1 rows.
func (g *Grid) Box(first, count int64) (low, high Point) {
	least, greatest := g.current.Box(first, count)
	return Point(least), Point(greatest)
}

// Runs yields count rows as the longest runs that they form.
func (g *Grid) Runs(first, count int64) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		g.current.Runs(first, count)(func(run grid.Run) bool {
			return yield(Run{Point(run.Start), run.Axis, run.Count})
		})
	}
}

// Points yields the point of each of count rows.
func (g *Grid) Points(first, count int64) iter.Seq[Point] {
	return func(yield func(Point) bool) {
		g.current.Points(first, count)(func(p grid.Point) bool { return yield(Point(p)) })
	}
}
