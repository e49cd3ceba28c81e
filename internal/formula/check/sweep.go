package check

import (
	"errors"
	"math"

	"github.com/summa/summa/internal/engine"
)

// row returns a term, and keeps the memory small. A term that lies far above those
// that are remembered is reached by a sweep from below, which forgets as it goes.
func (w *walker[T]) row(t term) T {
	if w.isNested {
		// This is twice what gen allows.
		const always, perPoint = 1 << 22, 128
		rows := math.Abs(float64(t.i)) + 1
		if len(w.firsts) > 0 {
			rows += math.Abs(float64(w.firsts[0]))
		}
		w.mostPuts = float64(w.memory.puts) + always + perPoint*rows*(math.Abs(float64(t.j))+1)
	}
	if w.isSweeping && w.canSweepTo(t) {
		w.sweepTo(t)
	}
	heldBefore := w.memory.held
	value, failed := w.descend(t, !w.isSweeping)
	switch {
	case failed == errLong:
		w.sweepTo(t)
		value, failed = w.descend(t, false)
	case failed != nil && errors.Is(failed.error, errMemory) && heldBefore > maxBytes/2:
		w.memory.forgetAll()
		w.hasFront = false
		value, failed = w.descend(t, false)
	}
	if failed != nil {
		panic(failed)
	}
	switch {
	case !w.memory.isTriangle:
		w.front, w.hasFront = t, true
		w.tidy(t.i)
	case !w.isSweeping && w.memory.held > w.tidyAt && w.canSweepTo(t):
		w.sweepTo(t)
	}
	return value
}

// tidy forgets, now and then, the rows that are too far before row i to be needed.
func (w *walker[T]) tidy(i int64) {
	if w.memory.held > w.tidyAt && w.reach < farReach {
		w.memory.forgetBefore(min(i, i-2*w.reach))
		w.tidyAt = 2*w.memory.held + tidyBytes
	}
}

// sweepStart returns the row from which a sweep would reach a term.
func (w *walker[T]) sweepStart(t term) int64 {
	if w.memory.isTriangle {
		if w.isSweeping && w.front.i-w.reach <= t.i && t.i <= w.horizon.i && t.j <= w.horizon.j {
			return w.front.i
		}
		return 0
	}
	start := int64(0)
	for n, first := range w.firsts {
		if n == 0 || first <= t.i {
			start = first
		}
	}
	if w.hasFront && w.front.i <= t.i {
		return max(start, w.front.i)
	}
	return start
}

// canSweepTo reports whether the rules look only a little way, and a sweep could reach a term.
func (w *walker[T]) canSweepTo(t term) bool {
	const widest = 1 << 22
	if w.reach >= farReach || w.drift > mostDrift || t.j < 0 || t.j > widest {
		return false
	}
	if w.memory.isTriangle {
		return t.i >= 0 && float64(t.i-w.sweepStart(t))*float64(t.j+1) < engine.MaxSteps
	}
	return t.i >= w.sweepStart(t)
}

// sweepTo computes the rows before a term's. The faults of single terms are remembered,
// since the term may not need them.
func (w *walker[T]) sweepTo(t term) {
	const leastWidth, hopeless = 8, 2 * farReach
	start := w.sweepStart(t)
	if w.memory.isTriangle && (start == 0 && w.front.i > 0 || t.j > w.horizon.j || t.i > w.horizon.i) {
		w.memory.forgetAll()
		w.isSweeping, w.front = true, term{}
		w.horizon = term{max(w.horizon.i, 2*t.i), max(w.horizon.j, 2*t.j, leastWidth)}
		w.horizonDrift = w.drift
		if w.drift == 0 {
			w.horizon.i = math.MaxInt64
		}
	}
	w.expect(float64(t.i) - float64(start))
	faults := 0
	for i := start; i < t.i; i++ {
		lastColumn := int64(0)
		if w.memory.isTriangle {
			lastColumn = w.horizon.j + w.horizonDrift*(w.horizon.i-i)
		}
		for j := range lastColumn + 1 {
			_, failed := w.descend(term{i, j}, false)
			if failed == nil {
				faults = 0
				continue
			}
			faults++
			if failed.isFinal || !w.memory.isTriangle && faults > hopeless {
				panic(failed)
			}
			w.memory.put(term{i, j}, entry[T]{isKnown: true, fault: failed})
		}
		w.front.i = i + 1
		w.tidy(i)
	}
}
