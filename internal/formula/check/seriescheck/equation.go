package seriescheck

import (
	"errors"
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// An expander gives a formula's series to any precision, in one field.
type expander[T any] struct {
	scope  *scope
	field  field[T]
	walker *walker[T] // the latest, which remembers what does not depend on the unknown
	extra  int64      // how much precision the formula has been seen to lose
	nudge  series[T]  // for the walker
	nudged *syntax.Node
}

// right returns the terms below x^count of the formula's expression, given its unknown.
func (e *expander[T]) right(self series[T], count int64) (s series[T]) {
	const leastRise, mostRise = 8, 4096
	for {
		if e.walker == nil || e.walker.span != count+e.extra {
			e.walker = newWalker(e.scope, e.field, count+e.extra)
		}
		e.walker.self = self
		e.walker.nudge, e.walker.nudged = e.nudge, e.nudged
		e.scope.touch(e.scope.selfSlot())
		err := e.scope.attempt(func() { s = e.walker.walk(e.scope.formula.Series) })
		missing := max(leastRise, e.extra)
		switch {
		case err == nil && len(s.terms) > 0 && s.order() < 0:
			fail("it has a pole at x = 0")
		case err == nil && s.known >= count:
			return series[T]{s.cut(count).terms, whole}
		case err == nil:
			missing = max(count-s.known, e.extra)
		case !errors.Is(err, errImprecise):
			panic(fault{err})
		}
		if e.extra += missing; e.extra > 2*count+mostRise {
			panic(fault{errImprecise})
		}
	}
}

// The counts of terms that are found by plain iteration. The second is for an
// equation that is not seen to contract at the first.
const (
	fewFirstTerms  = 12
	manyFirstTerms = 64
)

// firstTerms iterates the formula's equation exactly, from 1 or else from 0.
func (s *scope) firstTerms() series[*big.Rat] {
	var first series[*big.Rat]
	for _, start := range []int64{1, 0} {
		err := s.attempt(func() {
			first = s.iterate(start, fewFirstTerms)
			if !s.contracts(first) {
				first = s.iterate(start, manyFirstTerms)
			}
		})
		if err == nil {
			return first
		}
	}
	panic(fault{errUnsettled})
}

func (s *scope) exactRight(self series[*big.Rat], count int64) series[*big.Rat] {
	s.setExactSelf(self)
	return (&expander[*big.Rat]{scope: s, field: s.rationals}).right(self, count)
}

func (s *scope) exactRing() ring[*big.Rat] { return ring[*big.Rat]{s.rationals, s.meter, far} }

func (s *scope) iterate(start, count int64) series[*big.Rat] {
	const mostStalls, longestWanderer = 8, 2048
	r := s.exactRing()
	a := r.constant(start)
	for fixed, stalls := int64(-1), 0; stalls < mostStalls; stalls++ {
		next := s.exactRight(a, count)
		change := r.difference(next, a)
		switch {
		case len(change.terms) == 0:
			return a.cut(count)
		case change.order() == 0 && size(change.terms[0].coefficient) > longestWanderer:
			panic(fault{errUnsettled})
		case change.order() > fixed:
			fixed, stalls = change.order(), 0
		}
		a = next
	}
	panic(fault{errUnsettled})
}

// contracts reports whether each of the next two coefficients has no effect on itself.
func (s *scope) contracts(first series[*big.Rat]) bool {
	r := s.exactRing()
	a := series[*big.Rat]{first.terms, whole}
	plain := s.exactRight(a, first.known+2)
	for exponent := first.known; exponent < first.known+2; exponent++ {
		nudged := s.exactRight(r.sum(a, r.monomial(r.ofInt(1), exponent)), first.known+2)
		if r.difference(nudged, plain).order() <= exponent {
			return false
		}
	}
	return true
}
