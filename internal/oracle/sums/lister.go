package sums

import (
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
)

// A lister evaluates a sum's expressions at the states of a layer. Where the position
// is all of the state, it takes a stretch of them at once.
type lister struct {
	*nest
	meter *effort.Meter
	// The caller sets n, x and j in scope, and the lister sets the state.
	scope exact.Scope

	lows, highs, terms *exact.Runner
	residues           []uint64
	ranges             []placeRange
}

func newLister(s *nest, meter *effort.Meter) lister {
	return lister{
		nest:  s,
		meter: meter,
		lows:  s.next.low.Runner(s.position),
		highs: s.next.high.Runner(s.position),
		terms: s.term.Runner(s.position),
	}
}

// rootHistory is the history of the states of level 1.
func (s *nest) rootHistory() *history {
	if s.usesProd {
		return &history{prod: exact.Of(1)}
	}
	return &noHistory
}

// noHistory is the history of every state, where the position is all of the state.
var noHistory history

// enter sets the scope to a state.
func (l *lister) enter(h *history, position exact.Int) {
	values := &l.scope.Values
	values[slotI] = position.Minus(h.sum)
	values[slotPrev] = h.index
	values[slotSum] = position
	if l.usesProd {
		values[slotProd] = l.scope.Multiply(h.prod, values[slotI])
	}
}

// successors returns the history and the positions of the states that follow one.
func (l *lister) successors(on *line, position exact.Int) (history, exact.Interval) {
	l.enter(&on.history, position)
	var h history
	if l.usesPrev {
		h.index = l.scope.Values[slotI]
	}
	if l.position == slotSum && !l.hasOnlyPosition {
		h.sum = position
	}
	if l.usesProd {
		h.prod = l.scope.Values[slotProd]
	}
	return h, l.next.at(&l.scope)
}

// shortestRun is the fewest states for which a Runner is quicker than taking each.
const shortestRun = 4

// run evaluates an expression over a stretch, or returns nil if it cannot.
func (l *lister) run(runner *exact.Runner, st *stretch) []int64 {
	if !l.hasOnlyPosition || st.size() < shortestRun {
		return nil
	}
	return runner.Run(&l.scope, st.position, st.size())
}

// runBounds returns the ends of the positions that follow each state of a stretch.
func (l *lister) runBounds(st *stretch) (lows, highs []int64, ok bool) {
	if lows = l.run(l.lows, st); lows == nil {
		return nil, nil, false
	}
	highs = l.run(l.highs, st)
	return lows, highs, highs != nil
}

// finish accounts for a stretch, and returns any error in evaluating it.
func (l *lister) finish(st *stretch, wasRun bool) error {
	if l.scope.Err != nil {
		return l.scope.Err
	}
	if wasRun {
		return l.meter.Spend(st.size() * stateSteps)
	}
	return l.meter.Spend(st.size() * evaluationSteps * weight(st.line, st.position))
}

func (st *stretch) positionAt(i int) exact.Int { return st.position.Plus(exact.Of(int64(i))) }

// reach adds to a layer the states that follow those of a window.
func (l *lister) reach(from window, next *layer) error {
	for st := range from.stretches {
		lows, highs, isRun := l.runBounds(&st)
		if isRun {
			addRanges(next, lows, highs)
		} else {
			for i := 0; i < st.size() && l.scope.Err == nil; i++ {
				if h, positions := l.successors(st.line, st.positionAt(i)); !positions.IsEmpty() {
					next.add(&h, positions)
				}
			}
		}
		if err := l.finish(&st, isRun); err != nil {
			return err
		}
		if next.burden > maxBurden {
			return errTooWide
		}
	}
	return nil
}

// addRanges joins neighbouring ranges that overlap or touch, before it adds them.
func addRanges(next *layer, lows, highs []int64) {
	for i := 0; i < len(lows); {
		low, high := lows[i], highs[i]
		i++
		if high < low {
			continue
		}
		for ; i < len(lows) && lows[i] <= highs[i] && lows[i] <= high+1 && highs[i] >= low-1; i++ {
			low = min(low, lows[i])
			high = max(high, highs[i])
		}
		next.add(&noHistory, exact.Interval{Low: exact.Of(low), High: exact.Of(high)})
	}
}

// eachRange passes on, a stretch at a time, the places that follow each state of a
// window in a layer that reach has listed. An empty range is from 0 to 0.
func (l *lister) eachRange(from window, next *layer, do func(place int, ranges []placeRange)) error {
	for st := range from.stretches {
		l.ranges = zeroed(l.ranges, st.size())
		lows, highs, isRun := l.runBounds(&st)
		if isRun {
			placeRanges(l.ranges, next, lows, highs)
		} else {
			for i := range l.ranges {
				if h, positions := l.successors(st.line, st.positionAt(i)); !positions.IsEmpty() {
					l.ranges[i] = next.places(&h, positions)
				}
			}
		}
		if err := l.finish(&st, isRun); err != nil {
			return err
		}
		do(st.first, l.ranges)
	}
	return nil
}

// placeRanges finds the places of a run's ranges. A range that overlaps the one
// before it is in the same span, and so needs no search.
func placeRanges(ranges []placeRange, next *layer, lows, highs []int64) {
	knownLow, knownHigh := int64(0), int64(-1)
	var shift int64 // from a position to its place, within the span of the known range
	for i, low := range lows {
		high := highs[i]
		if high < low {
			continue
		}
		if knownHigh < knownLow || low > knownHigh+1 || high < knownLow-1 {
			shift = int64(next.lines[0].placeOf(exact.Of(low))) - low
		}
		knownLow, knownHigh = low, high
		ranges[i] = placeRange{int(low + shift), int(high + shift + 1)}
	}
}

// eachTerm passes on, a stretch at a time, the term at each state of a window.
func (l *lister) eachTerm(from window, do func(place int, terms []uint64)) error {
	for st := range from.stretches {
		l.residues = zeroed(l.residues, st.size())
		terms := l.run(l.terms, &st)
		for i, term := range terms {
			l.residues[i] = l.m.OfInt64(term)
		}
		for i := len(terms); i < st.size() && l.scope.Err == nil; i++ {
			l.enter(&st.line.history, st.positionAt(i))
			l.residues[i] = l.term.At(&l.scope).Residue(l.m)
		}
		if err := l.finish(&st, terms != nil); err != nil {
			return err
		}
		do(st.first, l.residues)
	}
	return nil
}

// eachCount is eachTerm for the number of states that follow each state. It reports
// whether there are any, which residues would not show.
func (l *lister) eachCount(from window, do func(place int, counts []uint64)) (isReached bool, err error) {
	for st := range from.stretches {
		l.residues = zeroed(l.residues, st.size())
		lows, highs, isRun := l.runBounds(&st)
		for i, high := range highs {
			if lows[i] <= high {
				l.residues[i] = l.m.Reduce(uint64(high - lows[i] + 1))
				isReached = true
			}
		}
		for i := len(highs); i < st.size() && l.scope.Err == nil; i++ {
			_, positions := l.successors(st.line, st.positionAt(i))
			l.residues[i] = l.count(positions)
			isReached = isReached || !positions.IsEmpty()
		}
		if err := l.finish(&st, isRun); err != nil {
			return false, err
		}
		do(st.first, l.residues)
	}
	return isReached, nil
}

// zeroed returns size zeros, in an old slice if that has room. A new slice has a
// little more room, since levels often grow slowly.
func zeroed[T any](old []T, size int) []T {
	if cap(old) < size {
		return make([]T, size, size+size/8)
	}
	clear(old[:size])
	return old[:size]
}
