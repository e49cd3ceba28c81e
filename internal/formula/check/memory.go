package check

import "slices"

// A term is the index of one. In a sequence, j is 0.
type term struct{ i, j int64 }

// An entry is what is remembered of a term: nothing, its value, or why it has none.
type entry[T any] struct {
	value   T
	isKnown bool
	fault   *fault
}

// A strip is the entries at consecutive places.
type strip[T any] struct {
	first   int64
	entries []entry[T]
}

// A memory remembers terms: a sequence in one strip, a triangle in one for each row, and
// any term that is far from its strip in a map.
type memory[T any] struct {
	meter      *meter
	sizeOf     func(T) int64
	isTriangle bool
	sequence   strip[T]
	rows       map[int64]*strip[T]
	scattered  map[term]entry[T]
	held       int64
	puts       int64
	recent     [8]recentRow[T] // saves most looks into rows
}

type recentRow[T any] struct {
	i     int64
	strip *strip[T]
}

// The bytes of an entry besides its value, in a strip and in a map.
const (
	stripBytes     = 24
	scatteredBytes = 80
)

// place returns a term's strip, which may be nil, and its position along it.
func (m *memory[T]) place(t term) (*strip[T], int64) {
	if m.isTriangle {
		recent := &m.recent[t.i&int64(len(m.recent)-1)]
		if recent.strip == nil || recent.i != t.i {
			recent.i, recent.strip = t.i, m.rows[t.i]
		}
		return recent.strip, t.j
	}
	return &m.sequence, t.i
}

func (m *memory[T]) get(t term) entry[T] {
	if s, at := m.place(t); s != nil && uint64(at-s.first) < uint64(len(s.entries)) {
		if e := s.entries[at-s.first]; e.isKnown {
			return e
		}
	}
	return m.scattered[t]
}

func (m *memory[T]) put(t term, e entry[T]) {
	const longestGap = 16
	m.puts++
	s, at := m.place(t)
	if s == nil {
		s = new(strip[T])
		m.hold(scatteredBytes)
		m.rows[t.i] = s
	}
	if len(s.entries) == 0 {
		s.first = max(at-longestGap/2, min(at, 0))
	}
	offset := uint64(at - s.first)
	if at < s.first || offset > uint64(len(s.entries)+longestGap) {
		m.hold(scatteredBytes + m.sizeOf(e.value))
		m.scattered[t] = e
		return
	}
	for uint64(len(s.entries)) <= offset {
		var empty entry[T]
		m.hold(stripBytes + m.sizeOf(empty.value))
		s.entries = append(s.entries, empty)
	}
	m.hold(m.sizeOf(e.value) - m.sizeOf(s.entries[offset].value))
	s.entries[offset] = e
}

func (m *memory[T]) hold(bytes int64) {
	m.meter.keep(bytes)
	m.held += bytes
}

func (m *memory[T]) release(entries []entry[T]) {
	for _, e := range entries {
		m.hold(-stripBytes - m.sizeOf(e.value))
	}
}

// forgetBefore drops every term whose first index is below i.
func (m *memory[T]) forgetBefore(i int64) {
	clear(m.recent[:])
	for t, e := range m.scattered {
		if t.i < i {
			m.hold(-scatteredBytes - m.sizeOf(e.value))
			delete(m.scattered, t)
		}
	}
	for row, s := range m.rows {
		if row < i {
			m.release(s.entries)
			m.hold(-scatteredBytes)
			delete(m.rows, row)
		}
	}
	if s := &m.sequence; s.first < i {
		count := min(uint64(i-s.first), uint64(len(s.entries)))
		m.release(s.entries[:count])
		s.first, s.entries = i, slices.Delete(s.entries, 0, int(count))
	}
}

func (m *memory[T]) forgetAll() {
	clear(m.recent[:])
	m.hold(-m.held)
	m.sequence = strip[T]{}
	m.rows, m.scattered = map[int64]*strip[T]{}, map[term]entry[T]{}
}
