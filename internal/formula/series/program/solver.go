package program

import (
	"errors"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
)

// ErrUnsettled says that a coefficient of an equation's right side depends on the
// same coefficient of the unknown, or on a later one.
var ErrUnsettled = errors.New("this equation does not settle")

// pastFirstTerms is the panic of a probe that needs too much of the unknown.
type pastFirstTerms struct{}

// A solver is what a machine needs to solve A = F(A), one coefficient at a time.
//
// Mostly, coefficient n of F reads only earlier coefficients of A. But in x + A², or
// in x + exp(A) - 1 - A, it reads coefficient n too, which is then multiplied by 0 or
// cancels. So A offers a guess for that one. If the guess is read, the work is undone,
// and done again with the result, which must not change.
type solver[T any] struct {
	guessed T
	wasRead bool
	solving int         // the coefficient that is being sought
	journal []extent[T] // the lengths that live nodes had before that
}

type extent[T any] struct {
	state  *state[T]
	length int
}

// guess extends the unknown by its guessed coefficient.
func (m *machine[T]) guess(s *state[T], count int) []T {
	switch {
	case m.program == nil:
		panic(pastFirstTerms{})
	case count > m.solving+1:
		panic(&exact.Error{Err: ErrUnsettled})
	}
	m.wasRead = true
	s.data = append(s.data, m.guessed)
	return s.data
}

func (m *machine[T]) solve() []T {
	s := m.state(m.program.root)
	s.data = m.reserve(s, s.data, m.program.count)
	var zero T
	for m.solving = len(s.data); m.solving < m.program.count; m.solving++ {
		value := m.try(zero)
		if m.wasRead {
			// Where the result is the guess itself, another guess must show that it does not matter.
			if m.ring.isZero(value) {
				m.retry(s, m.ring.from(exact.Int(1)), value)
			}
			m.retry(s, value, value)
		}
		s.data = append(s.data[:m.solving], value)
		m.hold(s, m.ring.bytes(s.data[m.solving:]))
	}
	return s.data[:m.program.count]
}

// try computes the sought coefficient of the right side, with a guess.
func (m *machine[T]) try(guess T) T {
	m.guessed = guess
	m.wasRead = false
	m.journal = m.journal[:0]
	return m.extend(m.program.right, m.solving+1)[m.solving]
}

// retry undoes the last try, and requires another guess to give the same value.
func (m *machine[T]) retry(unknown *state[T], guess, value T) {
	for _, undone := range slices.Backward(m.journal) {
		m.hold(undone.state, -m.ring.bytes(undone.state.data[undone.length:]))
		undone.state.data = undone.state.data[:undone.length]
	}
	unknown.data = unknown.data[:m.solving]
	if !m.ring.isZero(m.ring.sub(m.try(guess), value)) {
		panic(&exact.Error{Err: ErrUnsettled})
	}
}
