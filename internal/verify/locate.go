package verify

import (
	"slices"

	"github.com/summa/summa/internal/grid"
)

// A locator goes between points and row numbers. It remembers the run of rows
// that it last met, since the next row is nearly always in it.
type locator struct {
	grid       *grid.Grid
	start      grid.Point
	axis       int
	first, end int64
}

func (l *locator) enter(row int64) {
	for run := range l.grid.Runs(row, l.grid.Rows()-row) {
		l.start, l.axis, l.first, l.end = run.Start, run.Axis, row, row+run.Count
		break
	}
}

// point sets p to the point of a row, if the table has that row.
func (l *locator) point(row int64, p *grid.Point) bool {
	if row >= l.grid.Rows() {
		return false
	}
	if row < l.first || row >= l.end {
		l.enter(row)
	}
	*p = l.start
	p[l.axis] += row - l.first
	return true
}

// row returns the row of a point, if the table has that point.
func (l *locator) row(p *grid.Point) (row int64, ok bool) {
	if row, ok = l.inRun(p); ok || l.grid.Rows() == 0 {
		return row, ok
	}
	if l.end < l.grid.Rows() {
		l.enter(l.end)
		if row, ok = l.inRun(p); ok {
			return row, true
		}
	}
	low, high := int64(0), l.grid.Rows()-1
	for low < high {
		middle := low + (high-low)/2
		if q := l.grid.Point(middle); slices.Compare(q[:], p[:]) < 0 {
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
	return l.first + offset, offset >= 0 && offset < l.end-l.first
}
