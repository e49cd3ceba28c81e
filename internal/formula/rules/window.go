package rules

import (
	"math/bits"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// A window holds the last few rows up to front. All but that one are complete.
type window struct {
	rows         []windowRow // a ring, whose length is a power of two
	start, front int64
	// The table lies between low and high. The rows are made wide enough for the
	// terms up to horizon, which grows towards high as such terms are asked for.
	low, high, horizon index
}

type windowRow struct {
	firstColumn int64
	cells       []cell
}

func newWindow(f *syntax.Formula, shape *Shape, low, high grid.Point) *window {
	w := &window{
		rows: make([]windowRow, 1<<bits.Len64(uint64(shape.Reach))),
		low:  index{low[0], low[1]},
		high: index{high[0], high[1]},
	}
	if f.Kind == syntax.Sequence {
		w.start = shape.Lowest
	}
	w.front = w.start - 1
	return w
}

// cell returns the place of a term, or nil if it lies outside. The window may be nil.
func (w *window) cell(t index) *cell {
	if w == nil || t.i > w.front || uint64(w.front-t.i) >= uint64(len(w.rows)) {
		return nil
	}
	row := w.row(t.i)
	if column := uint64(t.j - row.firstColumn); column < uint64(len(row.cells)) {
		return &row.cells[column]
	}
	return nil
}

func (w *window) row(i int64) *windowRow { return &w.rows[i&int64(len(w.rows)-1)] }

// columns returns the first column of row i that the table may need, and their count.
func (m *machine) columns(i int64) (first, count int64) {
	w, s := m.window, m.shape
	switch {
	case m.formula.Kind == syntax.Sequence:
		return 0, 1
	case !s.hasCone:
		return 0, max(0, min(i, w.horizon.j)) + 1
	}
	rowsBelow := float64(w.horizon.i - i)
	low := max(0, float64(w.low.j)-float64(s.left)*rowsBelow)
	width := max(0, float64(w.horizon.j)+float64(s.right)*rowsBelow-low+1)
	m.ForeseeMemory(width * cellBytes)
	return int64(min(low, 1<<62)), int64(min(width, 1<<40))
}

// walkTo moves the window until a term's row is its front.
func (m *machine) walkTo(t index) (failed *failure) {
	// After so many failed terms in a row, a sequence is taken never to recover.
	const hopeless = 1024
	defer m.catch(&failed)
	w := m.window
	m.current = t
	m.Mark(m.lastRule())
	if m.widen(t) || t.i <= w.front-int64(len(w.rows)) {
		for i := range w.rows {
			m.empty(&w.rows[i])
		}
		w.front = w.start - 1
	}
	from := w.front
	distance := float64(t.i) - float64(from)
	if distance > 1 {
		_, width := m.columns(t.i)
		m.Foresee(distance * float64(width))
	}
	for failures := int64(0); w.front < t.i; {
		if distance > 1 {
			m.Doing("walking to the first row", float64(w.front-from), distance)
		}
		failures++
		switch failed := m.completeFront(); {
		case failed == nil:
			failures = 0
		case failed.isFatal(), m.formula.Kind == syntax.Sequence && failures > m.shape.Reach+hopeless:
			return failed
		}
		m.openRow()
	}
	return nil
}

// widen moves the horizon past a term, and reports whether the rows so far are now
// too narrow. A table that is cut short thus never pays for its full width.
func (m *machine) widen(t index) bool {
	const least, growth = 1024, 4
	w, s := m.window, m.shape
	grown := func(needed, most int64) int64 { return max(needed, min(most, max(least, growth*needed))) }
	before := w.horizon
	if t.j > w.horizon.j || w.horizon.j == 0 {
		w.horizon.j = grown(t.j, w.high.j)
	}
	switch {
	case s.right == 0:
		w.horizon.i = w.high.i
	case t.i >= w.horizon.i:
		w.horizon.i = grown(t.i, w.high.i)
	}
	return w.horizon != before
}

// completeFront computes the rest of the front row, and returns its last failure.
func (m *machine) completeFront() (last *failure) {
	row := m.window.row(m.window.front)
	for column := range row.cells {
		if row.cells[column].state == known {
			continue
		}
		_, failed := m.solve(index{m.window.front, row.firstColumn + int64(column)})
		switch {
		case failed == nil:
		case failed.isFatal():
			return failed
		default:
			row.cells[column].state = failed
			last = failed
		}
	}
	return last
}

// openRow moves the front to the next row, in the place of the oldest.
func (m *machine) openRow() {
	w := m.window
	first, count := m.columns(w.front + 1)
	m.Spend(count)
	row := w.row(w.front + 1)
	m.empty(row)
	if more := count - int64(cap(row.cells)); more > 0 {
		m.Hold(more * cellBytes)
		row.cells = make([]cell, count)
	}
	row.firstColumn, row.cells = first, row.cells[:count]
	w.front++
}

func (m *machine) empty(row *windowRow) {
	for i := range row.cells {
		m.Hold(-row.cells[i].value.Bytes())
		row.cells[i] = cell{exact.Value{}, nil}
	}
	row.cells = row.cells[:0]
}
