package program

import (
	"slices"

	"github.com/summa/summa/internal/formula/exact"
)

// A ring is the arithmetic that a machine runs on. The zero T is the ring's 0.
type ring[T any] interface {
	from(c exact.Value) T
	add(a, b T) T
	sub(a, b T) T
	mul(a, b T) T
	inverse(a T) T
	timesIndex(a T, n int) T
	overIndex(a T, n int) T
	isZero(a T) bool
	// dot returns the sum of a[i]·b[len(b)-1-i], for slices of one length.
	dot(a, b []T) T
	// sparseDot returns the sum of coefficients[i]·b[n-e], for each exponent e of p up to n.
	sparseDot(p Polynomial, coefficients, b []T, n int) T
	// addScaled adds c·b[i] to a[i·stride].
	addScaled(a []T, stride int, b []T, c T)
	// addDelayed sets y[i] to a[i] + c·b[i-delay], in order from one index on, or else
	// reports false. It multiplies by 1 + c·x^delay if b is a, and divides if b is y.
	addDelayed(y, a, b []T, from int, delay int64, c T) bool
	// bytes returns the memory that some elements hold.
	bytes(a []T) int64
	// slotBytes returns the size of a T.
	slotBytes() int64
}

// The state of a node is what one machine has computed of it.
type state[T any] struct {
	data []T
	// partner is a second series that the recurrence needs: θy for a flow, the
	// cosine for a sine and the reverse, and the powers of c for a twist.
	partner []T
	// constants are the coefficients of the node's polynomial, and then the scales
	// of its terms. For a quotient, the one constant is 1/b(0).
	constants []T
	held      int64
	finished  int32 // how many of its readers are done with it
}

// A machine runs a program on a ring. With no program, it computes what it is asked
// for and keeps it all. With one, it computes each node that is not live in one go,
// and drops it when its last reader is done.
type machine[T any] struct {
	ring    ring[T]
	budget  *exact.Budget
	program *Program
	states  []*state[T]
	solver[T]
}

func newMachine[T any](r ring[T], budget *exact.Budget, p *Program) *machine[T] {
	m := &machine[T]{ring: r, budget: budget, program: p}
	if p != nil {
		m.states = make([]*state[T], len(p.lengths))
	}
	return m
}

func (m *machine[T]) run() []T {
	if m.program.right != nil {
		return m.solve()
	}
	return m.extend(m.program.root, m.program.count)
}

func (m *machine[T]) state(n *Node) *state[T] {
	if n.id >= len(m.states) {
		m.states = append(m.states, make([]*state[T], n.id+1-len(m.states))...)
	}
	if s := m.states[n.id]; s != nil {
		return s
	}
	s := &state[T]{constants: make([]T, len(n.poly)+len(n.terms))}
	for i, term := range n.poly {
		s.constants[i] = m.ring.from(term.Coefficient)
	}
	for i, term := range n.terms {
		s.constants[len(n.poly)+i] = m.ring.from(term.Scale)
	}
	if n.kind == unknown {
		s.data = slices.Clone(s.constants)
	}
	m.states[n.id] = s
	return s
}

// isBulk reports whether a node is computed in one go.
func (m *machine[T]) isBulk(n *Node) bool { return m.program != nil && !n.isLive }

// extend returns at least count coefficients of a node.
func (m *machine[T]) extend(n *Node, count int) []T {
	s := m.state(n)
	from := len(s.data)
	switch {
	case count <= from:
		return s.data
	case n.kind == unknown:
		return m.guess(s, count)
	case m.isBulk(n):
		count = m.program.lengths[n.id]
	case m.program != nil:
		m.journal = append(m.journal, extent[T]{s, from})
		s.data = m.reserve(s, s.data, m.program.lengths[n.id])
	}
	// The state takes the new length only at the end, so a failure leaves it sound.
	s.data = m.reserve(s, s.data, count)
	data := s.data[:count]
	clear(data[from:])
	m.budget.Spend(int64(count - from))
	if n.kind == combination {
		m.combine(n, s, data, from)
	} else {
		m.recur(n, s, data, from)
		m.finishWith(n, n.a)
		m.finishWith(n, n.b)
	}
	s.data = data
	return data
}

// reserve returns a slice of a state with room for count elements.
func (m *machine[T]) reserve(s *state[T], slice []T, count int) []T {
	if count <= cap(slice) {
		return slice
	}
	count = max(count, cap(slice)+cap(slice)/2)
	m.hold(s, int64(count-cap(slice))*m.ring.slotBytes())
	return append(make([]T, 0, count), slice...)
}

func (m *machine[T]) hold(s *state[T], bytes int64) {
	m.budget.Hold(bytes)
	s.held += bytes
}

// finishWith notes that a node has read an operand for the last time.
func (m *machine[T]) finishWith(reader, operand *Node) {
	if operand == nil || !m.isBulk(reader) {
		return
	}
	s := m.state(operand)
	s.finished++
	if s.finished == m.program.readers[operand.id] {
		m.release(operand.id)
	}
}

func (m *machine[T]) release(id int) {
	if s := m.states[id]; s != nil {
		m.budget.Hold(-s.held)
		m.states[id] = nil
	}
}

func (m *machine[T]) releaseAllBut(kept *Node) {
	for id := range m.states {
		if kept == nil || id != kept.id {
			m.release(id)
		}
	}
}

// combine computes a combination from one coefficient on.
func (m *machine[T]) combine(n *Node, s *state[T], data []T, from int) {
	first, _ := slices.BinarySearchFunc(n.poly, int64(from), func(term Monomial, exponent int64) int {
		return int(max(-1, min(1, term.Exponent-exponent)))
	})
	for i := first; i < len(n.poly) && n.poly[i].Exponent < int64(len(data)); i++ {
		data[n.poly[i].Exponent] = s.constants[i]
	}
	m.budget.Spend(int64(len(n.terms)))
	for i := range n.terms {
		t := &n.terms[i]
		start, end := t.needs(from), t.needs(len(data))
		if start == end {
			continue
		}
		scale := s.constants[len(n.poly)+i]
		if n.a != nil {
			scale = m.ring.mul(scale, m.extend(n.a, i+1)[i])
		}
		source := m.extend(t.Node, end)[start:end]
		m.ring.addScaled(data[t.Shift+int64(start)*t.Stride:], int(min(t.Stride, maxLength)), source, scale)
		m.finishWith(n, t.Node)
	}
	m.finishWith(n, n.a)
	m.hold(s, m.ring.bytes(data[from:]))
}

// An operand is a series that another is convolved with.
type operand[T any] struct {
	sparse Polynomial // if it is visited by its terms
	values []T        // the coefficients of those terms, or else all of them
}

// isBinomial reports whether the operand is 1 + c·x^d, as most factors are.
func (o operand[T]) isBinomial() bool {
	return len(o.sparse) == 2 && o.sparse[0] == Monomial{Coefficient: exact.Int(1)}
}

func (m *machine[T]) operand(n *Node, count int) operand[T] {
	switch {
	case n == nil:
		return operand[T]{}
	case n.isSparse():
		return operand[T]{sparse: n.poly, values: m.state(n).constants}
	case n.isPolynomial():
		return operand[T]{values: m.extend(n, count)[:min(int64(count), n.poly.Degree()+1)]}
	}
	return operand[T]{values: m.extend(n, count)}
}

// convolve returns coefficient i of the product of an operand and a series. Where
// the series is the one being computed, its coefficient i is still 0.
func (m *machine[T]) convolve(a operand[T], b []T, i int) T {
	if a.sparse != nil {
		return m.ring.sparseDot(a.sparse, a.values, b, i)
	}
	count := min(i+1, len(a.values))
	return m.ring.dot(a.values[:count], b[i+1-count:i+1])
}

// square returns coefficient i of a², with half the multiplications of a product.
func (m *machine[T]) square(a []T, i int) T {
	half := (i + 1) / 2
	sum := m.ring.dot(a[:half], a[i+1-half:i+1])
	sum = m.ring.add(sum, sum)
	if i%2 == 0 {
		sum = m.ring.add(sum, m.ring.mul(a[half], a[half]))
	}
	return sum
}

// recur computes any node but a combination from one coefficient on.
func (m *machine[T]) recur(n *Node, s *state[T], y []T, from int) {
	r, count := m.ring, len(y)
	var a, b operand[T]
	var series, partner []T
	switch n.kind {
	case product:
		a = m.operand(n.a, count)
		series = m.extend(n.b, count)
		if a.isBinomial() && r.addDelayed(y, series, series, from, a.sparse[1].Exponent, a.values[1]) {
			return
		}
	case quotient:
		series = m.extend(n.a, count)
		b = m.operand(n.b, count)
		var zero T
		if b.isBinomial() && r.addDelayed(y, series, y, from, b.sparse[1].Exponent, r.sub(zero, b.values[1])) {
			return
		}
		if len(s.constants) == 0 {
			s.constants = []T{r.inverse(b.values[0])}
		}
	case flow, sine, cosine:
		a = m.operand(n.a, count)
		b = m.operand(n.b, count)
	default:
		series = m.extend(n.a, count)
	}
	if n.kind == flow && n.b != nil || n.kind == sine || n.kind == cosine || n.kind == twist {
		s.partner = m.reserve(s, s.partner[:from], count)[:count]
		partner = s.partner
		clear(partner[from:])
	}
	for i := from; i < count; i++ {
		switch {
		case n.kind == twist:
			partner[i] = r.from(exact.Int(1))
			if i > 0 {
				partner[i] = r.mul(partner[i-1], s.constants[0])
			}
			y[i] = r.mul(series[i], partner[i])
		case i > 0 && n.step != 1 && (n.step == 0 || int64(i)%n.step != 0):
			continue
		case n.kind == product && n.a == n.b && a.sparse == nil:
			y[i] = m.square(series, i)
		case n.kind == product:
			y[i] = m.convolve(a, series, i)
		case n.kind == quotient:
			y[i] = r.mul(r.sub(series[i], m.convolve(b, y, i)), s.constants[0])
		case n.kind == theta:
			y[i] = r.timesIndex(series[i], i)
		case n.kind == untheta && i > 0:
			y[i] = r.overIndex(series[i], i)
		case n.kind == flow:
			m.stepFlow(a, b, y, partner, i)
		case n.kind == sine:
			m.stepWave(a, y, partner, i)
		case n.kind == cosine:
			m.stepWave(a, partner, y, i)
		}
		m.hold(s, r.bytes(y[i:i+1]))
		if partner != nil {
			m.hold(s, r.bytes(partner[i:i+1]))
		}
	}
}

// stepFlow computes coefficient i of the y with q·θy = p·y. It keeps θy if there is a q.
func (m *machine[T]) stepFlow(p, q operand[T], y, thetaY []T, i int) {
	if i == 0 {
		y[0] = m.ring.from(exact.Int(1))
		return
	}
	sum := m.convolve(p, y, i)
	if thetaY != nil {
		sum = m.ring.sub(sum, m.convolve(q, thetaY, i))
		thetaY[i] = sum
	}
	y[i] = m.ring.overIndex(sum, i)
}

// stepWave computes coefficient i of a sine and a cosine, by θsin = θu·cos and θcos = -θu·sin.
func (m *machine[T]) stepWave(thetaU operand[T], sin, cos []T, i int) {
	if i == 0 {
		cos[0] = m.ring.from(exact.Int(1))
		return
	}
	var zero T
	sin[i] = m.ring.overIndex(m.convolve(thetaU, cos, i), i)
	cos[i] = m.ring.sub(zero, m.ring.overIndex(m.convolve(thetaU, sin, i), i))
}
