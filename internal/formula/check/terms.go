package check

import (
	"errors"
	"math"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// A descent is a walker's state for computing terms.
type descent[T any] struct {
	memory   memory[T]
	values   []func() T // of each rule
	firsts   []int64    // the first index of each first value, ascending
	hasTerms bool
	// Where a term stands in an index, one row may add to the memory only up to mostPuts.
	isNested bool
	mostPuts float64
	// furthestBase is 0 until hasEscaped needs it.
	furthestBase float64

	nesting, maxNesting int  // of terms on the Go stack
	deepest             term // the term that was too deep for it

	// reach is the furthest back that a term has been seen to look, or farReach if it looked
	// ahead. drift is the furthest to the right.
	reach, drift int64
	// front is the last row that was computed, if hasFront. While a triangle isSweeping,
	// its rows are complete enough for every term up to horizon.
	front                term
	hasFront, isSweeping bool
	horizon              term
	horizonDrift         int64 // the drift that was known when the horizon was set
	tidyAt               int64 // the bytes at which to try forgetting
}

const (
	// farReach is the least reach for which nothing is forgotten.
	farReach = 1 << 17
	// mostDrift is the most for which a triangle is swept.
	mostDrift = 8
	// tidyBytes is how much is remembered before any of it is forgotten.
	tidyBytes = 1 << 20
	// longDescent is the depth, in terms, at which a descent is questioned.
	longDescent = 1 << 13
)

// tooDeep unwinds the Go stack, so that the walker's deepest term is computed first.
var tooDeep = &fault{error: errors.New("too deep"), isFinal: true}

func (w *walker[T]) startDescent() {
	// A formula is no taller than it is long, so this keeps the Go stack to a few MB.
	const stackBytesOfText = 1 << 15
	w.maxNesting = max(2, min(128, stackBytesOfText/max(1, len(w.formula.Text))))
	w.tidyAt = tidyBytes
	w.memory = memory[T]{meter: w.meter, sizeOf: w.bytes, isTriangle: w.formula.Kind == syntax.Triangle}
	w.memory.forgetAll()
	w.values = make([]func() T, len(w.formula.Rules))
	for _, rule := range w.formula.Rules {
		if rule.IsFirstValue() {
			w.firsts = append(w.firsts, rule.Indices[0].Plus)
		}
		w.hasTerms = w.hasTerms || rule.Value.Has(syntax.Term)
		w.isNested = w.isNested || rule.Value.Contains(func(node *syntax.Node) bool {
			return node.Op == syntax.Term && (node.Args[0].Has(syntax.Term) || node.Args[len(node.Args)-1].Has(syntax.Term))
		})
	}
	slices.Sort(w.firsts)
}

// reference evaluates a use of a term.
func (w *walker[T]) reference(node *syntax.Node) func() T {
	first, second := w.exact.of(node.Args[0]), func() number { return number{} }
	if len(node.Args) == 2 {
		second = w.exact.of(node.Args[1])
	}
	isFixed := !node.Has(syntax.Variable)
	return func() T {
		t := term{first().index(), second().index()}
		if w.memory.isTriangle && min(t.i, t.j) < 0 {
			return w.ofWord(0)
		}
		if !isFixed {
			w.reach = max(w.reach, int64(min(uint64(w.current.i-t.i), farReach)))
			w.drift = max(w.drift, t.j-w.current.j)
		}
		// The exact walker may be asked for a term by the other, and has its own descent then.
		if w.nesting == 0 {
			return w.row(t)
		}
		return w.term(t)
	}
}

func (w *walker[T]) term(t term) T {
	e := w.memory.get(t)
	switch {
	case e.fault != nil:
		panic(e.fault)
	case e.isKnown:
		return e.value
	case w.nesting == w.maxNesting:
		w.deepest = t
		panic(tooDeep)
	case w.isNested && float64(w.memory.puts) > w.mostPuts:
		panic(&fault{errors.New("its nested terms need millions of others"), true})
	}
	value := w.settle(w.apply(t))
	w.memory.put(t, entry[T]{value: value, isKnown: true})
	return value
}

// apply evaluates the first rule that fits a term.
func (w *walker[T]) apply(t term) T {
	w.spend(1)
	caller, n, k := w.current, w.slots[syntax.SlotN], w.slots[syntax.SlotK]
	w.current = t
	w.nesting++
	for i, rule := range w.formula.Rules {
		var fits bool
		w.slots[syntax.SlotN], w.slots[syntax.SlotK], fits = rule.Match(t.i, t.j)
		if !fits || rule.Condition != nil && !w.holds(rule.Condition) {
			continue
		}
		if w.values[i] == nil {
			w.values[i] = w.of(rule.Value)
		}
		value := w.values[i]()
		w.nesting--
		w.current, w.slots[syntax.SlotN], w.slots[syntax.SlotK] = caller, n, k
		return value
	}
	fail("no rule gives %s", w.formula.TermName(t.i, t.j))
	return w.ofWord(0)
}

// attempt computes a term from the top of the Go stack. If that fails, it puts back the
// variables of whoever asked.
func (w *walker[T]) attempt(t term) (value T, failed *fault) {
	caller := w.current
	var few [8]int64
	slots := append(few[:0], w.slots...)
	failed = try(func() {
		if w.hasTerms {
			value = w.term(t)
		} else {
			value = w.apply(t)
		}
	})
	if failed != nil {
		w.nesting, w.current = 0, caller
		copy(w.slots, slots)
	}
	return value, failed
}

// errLong stops a descent that a sweep from below would do in less memory.
var errLong = &fault{error: errors.New("too long"), isFinal: true}

// descend computes a term from the top down, with a stack of its own. If mayStop, it
// gives up with errLong where a sweep would be better.
func (w *walker[T]) descend(t term, mayStop bool) (T, *fault) {
	value, failed := w.attempt(t)
	if failed != tooDeep {
		return value, failed
	}
	stack, isOnStack := []term{t}, map[term]bool{t: true}
	for {
		depth := len(stack) * w.maxNesting
		switch {
		case failed == nil && len(stack) == 1:
			return value, nil
		case failed == nil:
			delete(isOnStack, stack[len(stack)-1])
			stack = stack[:len(stack)-1]
		case failed != tooDeep:
			return value, failed
		case isOnStack[w.deepest]:
			return value, &fault{error: errors.New("a term depends on itself")}
		case mayStop && (depth > longDescent || w.memory.held > w.tidyAt) && w.canSweepTo(t):
			return value, errLong
		case depth > maxBytes/stripBytes, depth > longDescent && w.hasEscaped(t):
			return value, &fault{error: errors.New("its descent meets no first value")}
		default:
			stack = append(stack, w.deepest)
			isOnStack[w.deepest] = true
		}
		value, failed = w.attempt(stack[len(stack)-1])
	}
}

// hasEscaped reports whether a descent from a term has gone far outside both that term and
// every number in the rules' indices and conditions.
func (w *walker[T]) hasEscaped(from term) bool {
	const far = 16
	size := func(t term) float64 { return max(math.Abs(float64(t.i)), math.Abs(float64(t.j))) }
	if w.furthestBase == 0 {
		w.furthestBase = w.findFurthestBase()
	}
	return size(w.deepest) > far*max(size(from), w.furthestBase)
}

func (w *walker[T]) findFurthestBase() float64 {
	furthest := 1.0
	for _, rule := range w.formula.Rules {
		for _, pattern := range rule.Indices {
			furthest = max(furthest, math.Abs(float64(pattern.Plus)))
		}
		if rule.Condition == nil {
			continue
		}
		rule.Condition.Contains(func(node *syntax.Node) bool {
			if node.Op < syntax.Less && !node.Has(syntax.Variable) && !node.Has(syntax.Term) {
				// A constant that fails does so again wherever the condition is reached.
				_ = try(func() {
					constant, _ := w.exact.of(node)().top().Float64()
					furthest = max(furthest, math.Abs(constant)*float64(max(1, rule.Indices[0].N)))
				})
			}
			return false
		})
	}
	return furthest
}
