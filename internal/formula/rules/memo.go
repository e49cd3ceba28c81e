package rules

import "github.com/summa/summa/internal/formula/exact"

// A cell is the place of one term.
type cell struct {
	value exact.Value
	state *failure // nil until the term is computed, and then known or its failure
}

// known is the state of a cell that has a value.
var known = new(failure)

const (
	cellBytes = 32
	// sparseBytes is an entry of a map, with its key and the room that the map keeps.
	sparseBytes = 96
)

// A memo remembers any terms. Those that fill a range from 0 are kept in slices, a
// sequence in one and a triangle in one for each row. The rest are kept in a map.
type memo struct {
	budget     *exact.Budget
	isTriangle bool
	dense      [][]cell
	sparse     map[index]exact.Value
	count      int64
	bytes      int64
}

func (m *memo) place(t index) (row, column uint64) {
	if m.isTriangle {
		return uint64(t.i), uint64(t.j)
	}
	return 0, uint64(t.i)
}

func (m *memo) get(t index) (exact.Value, bool) {
	row, column := m.place(t)
	if row < uint64(len(m.dense)) && column < uint64(len(m.dense[row])) && m.dense[row][column].state != nil {
		return m.dense[row][column].value, true
	}
	value, ok := m.sparse[t]
	return value, ok
}

func (m *memo) put(t index, value exact.Value) {
	// A slice may grow by as much as it holds, and by this much more.
	const slack, sliceBytes = 64, 24
	m.hold(value.Bytes())
	m.count++
	row, column := m.place(t)
	if rows := uint64(len(m.dense)); row >= rows && row < 2*rows+slack {
		m.hold(int64(row+1-rows) * sliceBytes)
		m.dense = append(m.dense, make([][]cell, row+1-rows)...)
	}
	if row < uint64(len(m.dense)) {
		cells := m.dense[row]
		length := uint64(len(cells))
		if column >= length && column < min(2*length, 4*uint64(m.count))+slack {
			grown := max(column+1, length+length/2)
			m.hold(int64(grown-length) * cellBytes)
			cells = append(make([]cell, 0, grown), cells...)[:grown]
			m.dense[row] = cells
		}
		if column < uint64(len(cells)) {
			cells[column] = cell{value, known}
			return
		}
	}
	m.hold(sparseBytes)
	if m.sparse == nil {
		m.sparse = map[index]exact.Value{}
	}
	m.sparse[t] = value
}

func (m *memo) hold(bytes int64) {
	m.budget.Hold(bytes)
	m.bytes += bytes
}

func (m *memo) clear() {
	m.budget.Hold(-m.bytes)
	m.dense, m.count, m.bytes = nil, 0, 0
	// A small map is kept, since growing one costs more than filling it.
	const smallMap = 1 << 14
	if len(m.sparse) > smallMap {
		m.sparse = nil
	}
	clear(m.sparse)
}
