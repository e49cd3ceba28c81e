package rules

import (
	"math"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
)

// patience is how many terms deep a descent goes between looks at where it is going.
const patience = 1 << 14

// descend computes a term whose first attempt went too deep. Each entry of its stack
// is a term that waits for the next, with up to maxDepth others between them.
func (m *machine) descend(t index, deep *failure) (value exact.Value, failed *failure) {
	stack := []*failure{{term: t, span: m.lastRule()}}
	isWaiting := map[index]bool{t: true}
	// Each waiting term will need a place in the memo, so that is held from now.
	entryBytes := int64(m.maxDepth) * sparseBytes
	defer func() { m.Hold(-entryBytes * int64(max(0, len(stack)-1))) }()
	defer m.catch(&failed)
	stretch := patience / m.maxDepth / 2
	for failed = deep; ; {
		switch {
		case failed == nil && len(stack) == 1:
			return value, nil
		case failed == nil:
			delete(isWaiting, stack[len(stack)-1].term)
			stack = stack[:len(stack)-1]
			m.Hold(-entryBytes)
		case failed.kind != tooDeep:
			return value, failed
		case isWaiting[failed.term]:
			return value, &failure{kind: cycle, term: failed.term, span: failed.span}
		default:
			m.Mark(failed.span)
			m.Hold(entryBytes)
			isWaiting[failed.term] = true
			stack = append(stack, failed)
			if last := len(stack) - 1; last%(2*stretch) == 0 {
				m.checkCourse(stack[last-2*stretch].term, stack[last-stretch].term, failed)
			}
		}
		top := stack[len(stack)-1]
		value, failed = m.attempt(top.term, top.span)
	}
}

// allowance returns how many other terms one may need. It limits only rules whose terms
// are nested. Such rules, like Ackermann's, may otherwise take a minute to fill all memory.
func (m *machine) allowance(t index) float64 {
	const always, perPoint = 1 << 21, 64
	rows := math.Abs(float64(t.i)) + math.Abs(float64(m.shape.Lowest)) + 1
	return always + perPoint*rows*(math.Abs(float64(t.j))+1)
}

// checkCourse gives up on a long descent that has left every first value and
// condition behind, or that has too far to go. It is given three terms of the
// descent, equally far apart.
func (m *machine) checkCourse(first, second index, latest *failure) {
	s, third := m.shape, latest.term
	rises := first.i < second.i && second.i < third.i
	falls := first.i > second.i && second.i > third.i
	i, j := float64(third.i), float64(third.j)
	if m.formula.Kind == syntax.Triangle {
		// A rule such as T(n,2n) may lie ahead, until one index dwarfs the other.
		const dwarfs = 16
		if third.i >= first.i && third.j >= first.j && max(i, j) > s.baseHigh+dwarfs*min(i, j) {
			panic(&failure{kind: endlessAscent, term: third, span: latest.span})
		}
		return
	}
	switch {
	case rises && i > s.baseHigh:
		panic(&failure{kind: endlessAscent, term: third, span: latest.span})
	case falls && i < s.baseLow:
		panic(&failure{kind: endlessDescent, term: third, span: latest.span})
	case !s.hasClosedRule && third.i-second.i == second.i-first.i:
		distance := max(0, s.baseLow-i, i-s.baseHigh)
		stride := math.Abs(float64(third.i-second.i)) / (patience / 2)
		m.ForeseeMemory(distance / stride * cellBytes)
	}
}
