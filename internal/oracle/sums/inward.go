package sums

import (
	"errors"

	"github.com/summa/summa/internal/oracle/exact"
)

// An inwardPass carries the number of ways to reach each state from one level to the
// next. The value at n is the sum, over level n, of those numbers times the term.
//
// That sum can be taken a piece at a time. So a level that is too wide to hold is cut
// into windows, and the pass goes on from each in turn.
type inwardPass struct {
	*solver
	region region
	totals []uint64 // for each n of the region
	pace   pace
	held   int // places in the levels that wait for their other windows
}

// A tally is the number of ways to reach each state of a window.
type tally struct {
	window
	ways []uint64
}

// windowPlaces is the least width of a window, which fits the second-level cache.
const windowPlaces = 1 << 16

// maxHeld is the most words in levels that wait, which is 4 GiB.
const maxHeld = 2 * maxPlaces

// inward serves a region whose points differ in nothing that the bounds mention.
func (s *solver) inward(r region) error {
	p := inwardPass{solver: s, region: r, totals: make([]uint64, r.last.n-r.first.n+1)}
	p.pace.start = s.meter.Spent()
	last := r.lastOnly()
	if err := s.eachRoot(&last, r.last.n, p.start); err != nil {
		return err
	}
	s.setAcrossX(&r, p.totals)
	return nil
}

// setAcrossX gives all of a region's points at each n the same value.
func (s *solver) setAcrossX(r *region, values []uint64) {
	for n := range r.ns {
		low, count := r.run(n)
		for i := range count {
			*s.tile.at(point{n, low + i}) = values[n-r.first.n]
		}
	}
}

// start goes in from the outermost sum, each of whose states is reached in one way.
func (p *inwardPass) start(_ point, first exact.Interval) error {
	if p.lastListed(p.region.last.n) == 0 {
		return p.addFixed(1, p.count(first))
	}
	next := new(layer)
	next.add(p.rootHistory(), first)
	if err := p.pace.check(p.solver, next.seal(), 0); err != nil {
		return err
	}
	return p.eachWindow(1, next, p.windowWidth(1, 1, next), func(to tally) error {
		for i := range to.ways {
			to.ways[i] = 1
		}
		return nil
	})
}

// windowWidth returns how many states of a level to take at once. Each window costs a
// visit to the level outside it, and all the work of the levels inside it.
func (p *inwardPass) windowWidth(level int64, outside int, next *layer) int {
	// A level is taken whole if that leaves room for the next. Otherwise it leaves room
	// for many more, since each of those may have to wait for its other windows too.
	const wholeShare, windowShare = 2, 16
	room := maxPlaces - p.held
	width := room / windowShare
	if level == p.lastListed(p.region.last.n) {
		width = outside
	} else if next.size <= room/wholeShare {
		width = next.size
	}
	return min(max(width, windowPlaces), next.size)
}

// eachWindow goes on from each window of a level, once fill has counted its ways.
func (p *inwardPass) eachWindow(level int64, next *layer, width int, fill func(to tally) error) error {
	p.held += width
	defer func() { p.held -= width }()
	if p.held > maxHeld {
		return errMemory
	}
	var ways []uint64
	for first := 0; first < next.size; first += width {
		before := p.meter.Spent()
		places := placeRange{first, min(first+width, next.size)}
		ways = zeroed(ways, places.size())
		to := tally{window{next, places}, ways}
		if err := fill(to); err != nil {
			return err
		}
		if err := p.addTerms(level, to); err != nil {
			return err
		}
		if err := p.descend(level, to); err != nil {
			return err
		}
		// The windows that are left will take about as long. The engines' limit counts
		// a state as one step, and what they write must not be refused here.
		windowsLeft := float64(next.size-places.end) / float64(width)
		if err := p.meter.Expect(windowsLeft * (p.meter.Spent() - before) / evaluationSteps); err != nil {
			return err
		}
	}
	return nil
}

// descend goes on from some states of a level to the innermost. It overwrites their ways.
func (p *inwardPass) descend(level int64, from tally) error {
	lastN := p.region.last.n
	var spare []uint64
	for ; level < p.lastListed(lastN); level++ {
		next := new(layer)
		p.enterLevel(lastN, level)
		err := p.lister.reach(from.window, next)
		if errors.Is(err, errTooWide) {
			return p.descendHalves(level, from)
		}
		if err != nil || len(next.lines) == 0 {
			return err
		}
		if err := p.pace.check(p.solver, next.seal(), p.lastListed(lastN)-level-1); err != nil {
			return err
		}
		if width := p.windowWidth(level+1, from.size(), next); width < next.size {
			return p.descendWindows(level, from, next, width)
		}
		to := tally{next.whole(), zeroed(spare, next.size)}
		if err := p.spread(level, from, to); err != nil {
			return err
		}
		if err := p.addTerms(level+1, to); err != nil {
			return err
		}
		spare = from.ways
		from = to
	}
	if p.hasFixedTerm {
		return p.countInnermost(from)
	}
	return nil
}

func (p *inwardPass) descendWindows(level int64, from tally, next *layer, width int) error {
	p.held += from.size()
	defer func() { p.held -= from.size() }()
	return p.eachWindow(level+1, next, width, func(to tally) error { return p.spread(level, from, to) })
}

// descendHalves serves states whose successors are too scattered to list together.
func (p *inwardPass) descendHalves(level int64, from tally) error {
	// The layer waits for its second half, and each of its spans takes several words.
	words := from.layer.burden * spanWords
	p.held += words
	defer func() { p.held -= words }()
	if from.size() == 1 || p.held > maxHeld {
		return errMemory
	}
	half := from.size() / 2
	middle := from.first + half
	left := tally{window{from.layer, placeRange{from.first, middle}}, from.ways[:half:half]}
	right := tally{window{from.layer, placeRange{middle, from.end}}, from.ways[half:]}
	if err := p.descend(level, left); err != nil {
		return err
	}
	return p.descend(level, right)
}

func (p *inwardPass) enterLevel(n, level int64) { p.lister.scope = scopeAt(n, p.region.last.x, level) }

// spread adds each state's ways to those of the states that follow it. It marks where
// each range starts and ends, and then takes running totals.
func (p *inwardPass) spread(level int64, from, to tally) error {
	m := p.m
	p.enterLevel(p.region.last.n, level)
	err := p.lister.eachRange(from.window, to.layer, func(place int, ranges []placeRange) {
		ways := from.ways[place-from.first:]
		for i, r := range ranges {
			first, end := max(r.first-to.first, 0), r.end-to.first
			if first >= min(end, len(to.ways)) {
				continue
			}
			to.ways[first] = m.Add(to.ways[first], ways[i])
			if end < len(to.ways) {
				to.ways[end] = m.Sub(to.ways[end], ways[i])
			}
		}
	})
	if err != nil {
		return err
	}
	var total uint64
	for i, change := range to.ways {
		total = m.Add(total, change)
		to.ways[i] = total
	}
	return p.meter.Spend(len(to.ways) + levelSteps)
}

// addTerms adds what some states of level n come to, if the region has that n.
func (p *inwardPass) addTerms(n int64, at tally) error {
	if _, count := p.region.run(n); count == 0 {
		return nil
	}
	m := p.m
	if p.hasFixedTerm {
		var ways uint64
		for _, more := range at.ways {
			ways = m.Add(ways, more)
		}
		return p.addFixed(n, ways)
	}
	total := &p.totals[n-p.region.first.n]
	p.enterLevel(n, n)
	return p.lister.eachTerm(at.window, func(place int, terms []uint64) {
		*total = m.Add(*total, m.Dot(terms, at.ways[place-at.first:]))
	})
}

// countInnermost adds a fixed term for each state that follows those of the last
// level but one.
func (p *inwardPass) countInnermost(from tally) error {
	lastN := p.region.last.n
	var ways uint64
	p.enterLevel(lastN, lastN-1)
	isReached, err := p.lister.eachCount(from.window, func(place int, counts []uint64) {
		ways = p.m.Add(ways, p.m.Dot(counts, from.ways[place-from.first:]))
	})
	if err != nil || !isReached {
		return err
	}
	return p.addFixed(lastN, ways)
}

// addFixed adds a fixed term to the value at n, so many times.
func (p *inwardPass) addFixed(n int64, times uint64) error {
	term, err := p.fixedTerm(point{n, p.region.last.x})
	total := &p.totals[n-p.region.first.n]
	*total = p.m.Add(*total, p.m.Mul(term, times))
	return err
}
