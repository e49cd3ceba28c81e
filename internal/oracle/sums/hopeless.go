package sums

import "github.com/summa/summa/internal/oracle/exact"

// lastListed returns the deepest level whose states are listed. Around a fixed term,
// those of the innermost level, which is often the widest, need only be counted.
func (s *nest) lastListed(n int64) int64 {
	if s.hasFixedTerm {
		return n - 1
	}
	return n
}

// refuseHopeless refuses at once a point whose states are sure to be too many to list.
// It follows only a few states of each level, so all that it counts are really reached.
func (s *solver) refuseHopeless(p point) error {
	// Exponential growth shows long before this. A pace catches what grows more slowly.
	const probedLevels = 256
	scope := &s.lister.scope
	*scope = scopeAt(p.n, p.x, 0)
	reached := new(layer)
	if first := s.first.at(scope); !first.IsEmpty() {
		reached.add(s.rootHistory(), first)
	}
	var states float64
	for level := int64(1); level <= min(s.lastListed(p.n), probedLevels); level++ {
		if scope.Err != nil || len(reached.lines) == 0 {
			break // The pass itself will meet the error, or the end.
		}
		states += reached.seal()
		if err := s.meter.Expect(states); err != nil {
			return err
		}
		scope.Values[slotJ] = exact.Of(level)
		reached = s.followFew(reached)
		if err := s.meter.Spend(levelSteps + reached.burden); err != nil {
			return err
		}
	}
	return nil
}

// followFew lists what follows the ends and the middle of a few of a layer's spans.
func (s *solver) followFew(from *layer) *layer {
	next := new(layer)
	for _, on := range []*line{from.lines[0], from.lines[len(from.lines)-1]} {
		first, last := on.spans[0], on.spans[len(on.spans)-1]
		middle := last.Low.Plus(last.High).Over(exact.Of(2))
		for _, position := range []exact.Int{first.Low, middle, last.High} {
			if h, positions := s.lister.successors(on, position); !positions.IsEmpty() {
				next.add(&h, positions)
			}
		}
	}
	return next
}

// A pace watches the levels of one pass, so that an absurd n does not run for days.
type pace struct {
	start  float64 // the meter's steps when the pass began
	states float64 // of the last level
}

// paceSteps are spent before a pass is judged, as its levels may soon shrink or end.
const paceSteps = 1 << 24

// check refuses a level that is too wide to go through. Once the levels have settled
// and are not shrinking, it takes all that are left to be as wide as this one.
func (p *pace) check(s *solver, states float64, levelsLeft int64) error {
	isSettled := states >= p.states && s.meter.Spent()-p.start > paceSteps
	p.states = states
	if !isSettled {
		levelsLeft = 0
	}
	return s.meter.Expect((states + levelSteps) * float64(levelsLeft+1))
}
