package verify

import (
	"slices"

	"github.com/summa/summa/internal/grid"
)

// A locator goes between points and row numbers. It remembers the rest of the run
// that it last met, since the next row is often in it.
type locator struct {
	grid  *grid.Grid
	start grid.Point
	axis  int
	rows  span
}

func (l *locator) enter(row int64) {
	for run := range l.grid.Runs(row, l.grid.Rows()-row) {
		l.start = run.Start
		l.axis = run.Axis
		l.rows = span{row, run.Count}
		break
	}
}

// point returns the point of one of the grid's rows.
func (l *locator) point(row int64) grid.Point {
	if !l.rows.contains(row) {
		l.enter(row)
	}
	p := l.start
	p[l.axis] += row - l.rows.first
	return p
}

// row returns the row of a point, if the grid has that point.
func (l *locator) row(p *grid.Point) (row int64, ok bool) {
	if row, ok = l.inRun(p); ok || !l.grid.Contains(*p) {
		return row, ok
	}
	// Points ascend with their rows, so the run's first row is found by halving.
	start := *p
	start[l.grid.Moving()] = l.grid.First(*p)
	low := int64(0)
	high := l.grid.Rows() - 1
	for low < high {
		middle := low + (high-low)/2
		if comparePoints(l.grid.Point(middle), start) < 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	l.enter(low)
	return l.inRun(p)
}

func (l *locator) inRun(p *grid.Point) (row int64, ok bool) {
	for axis, value := range l.start {
		if axis != l.axis && p[axis] != value {
			return 0, false
		}
	}
	offset := p[l.axis] - l.start[l.axis]
	return l.rows.first + offset, p[l.axis] >= l.start[l.axis] && offset >= 0 && offset < l.rows.rows
}

// comparePoints orders points as their rows are.
func comparePoints(p, q grid.Point) int { return slices.Compare(p[:], q[:]) }
