package seriescheck

import (
	"errors"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/cutoff"
	"github.com/summa/summa/internal/formula/syntax"
)

// A scope is what all the walkers of one expansion share.
type scope struct {
	*numbers
	formula *syntax.Formula
	shapes  map[*syntax.Node]shape
	// exactSelf is what is exactly known of the unknown of an equation.
	exactSelf series[*big.Rat]
	// clock ticks whenever an index or the unknown changes, and changed holds its
	// reading for each slot. The unknown has the last one.
	clock   int64
	changed []int64
	// rough holds the exact walkers of low precision, by their span.
	rough map[int64]*walker[*big.Rat]
}

// A shape is what a node depends on.
type shape struct {
	slots    []int
	isSeries bool
}

func newScope(f *syntax.Formula, m *meter) *scope {
	return &scope{
		numbers: newNumbers(m, f.Slots),
		formula: f,
		shapes:  map[*syntax.Node]shape{},
		clock:   1,
		changed: make([]int64, f.Slots+1),
		rough:   map[int64]*walker[*big.Rat]{},
	}
}

func (s *scope) selfSlot() int { return len(s.changed) - 1 }

func (s *scope) touch(slot int) {
	s.clock++
	s.changed[slot] = s.clock
}

func (s *scope) setExactSelf(self series[*big.Rat]) {
	s.exactSelf = self
	s.touch(s.selfSlot())
}

func (s *scope) shape(node *syntax.Node) shape {
	result, ok := s.shapes[node]
	if ok {
		return result
	}
	result.isSeries = node.Op == syntax.X || node.Op == syntax.Self || node.Op == syntax.Infinity ||
		node.Op == syntax.Call && node.Function.TakesSeries()
	for _, arg := range node.Args {
		result.isSeries = result.isSeries || s.shape(arg).isSeries
		result.slots = append(result.slots, s.shape(arg).slots...)
	}
	switch node.Op {
	case syntax.Variable:
		result.slots = []int{node.Slot}
	case syntax.Self:
		result.slots = append(result.slots, s.selfSlot())
	case syntax.Sum, syntax.Product:
		result.slots = slices.DeleteFunc(result.slots, func(slot int) bool { return slot == node.Slot })
	}
	slices.Sort(result.slots)
	result.slots = slices.Compact(result.slots)
	s.shapes[node] = result
	return result
}

// isFresh reports whether something made at a reading of the clock still holds for a
// node. It overlooks one slot, or none if that is negative.
func (s *scope) isFresh(node *syntax.Node, madeAt int64, overlooked int) bool {
	return madeAt > 0 && !slices.ContainsFunc(s.shape(node).slots, func(slot int) bool {
		return slot != overlooked && s.changed[slot] > madeAt
	})
}

// exactly returns a node in exact arithmetic, far enough to show its first term if
// that can be done within a span.
func (s *scope) exactly(node *syntax.Node, mostSpan int64) (result series[*big.Rat]) {
	for span := int64(4); ; span *= 4 {
		if s.rough[span] == nil {
			s.rough[span] = newWalker[*big.Rat](s, s.rationals, span)
		}
		w := s.rough[span]
		w.self = s.exactSelf
		err := s.attempt(func() { result = w.walk(node) })
		switch {
		case err == nil && (len(result.terms) > 0 || result.known == whole || span >= mostSpan):
			return result
		case err != nil && (!errors.Is(err, errImprecise) || span >= mostSpan):
			panic(fault{err})
		}
	}
}

// The spans within which a first term is sought where it helps, and where it is needed.
const (
	helpfulSpan = 64
	neededSpan  = 256
)

// Lead describes a node to the search for a cutoff.
func (s *scope) Lead(node *syntax.Node) (lead cutoff.Lead, err error) {
	err = try(func() { lead = leadOf(s.exactly(node, helpfulSpan)) })
	return lead, err
}

// SelfLead describes the unknown to the search for a cutoff.
func (s *scope) SelfLead() (cutoff.Lead, error) { return leadOf(s.exactSelf), nil }

func leadOf(s series[*big.Rat]) cutoff.Lead {
	switch {
	case len(s.terms) == 0 && s.known == whole:
		return cutoff.Lead{Coefficient: new(big.Rat)}
	case len(s.terms) == 0:
		return cutoff.Lead{Order: s.known - 1, Coefficient: new(big.Rat), Gap: 1}
	case len(s.terms) == 1 && s.known == whole:
		return cutoff.Lead{Order: s.order(), Coefficient: s.terms[0].coefficient}
	}
	return cutoff.Lead{Order: s.order(), Coefficient: s.terms[0].coefficient, Gap: 1}
}

// A walker evaluates the tree as truncated series, in one field and at one span.
type walker[T any] struct {
	ring[T]
	scope *scope
	self  series[T]
	// nudge is added to the unknown where it stands at one argument, to find a derivative.
	nudge  series[T]
	nudged *syntax.Node

	values   map[*syntax.Node]*remembered[series[T]]
	powers   map[*syntax.Node]*remembered[[]series[T]] // of an argument of the unknown
	partials map[signedNode]*partial[T]
}

type remembered[V any] struct {
	value  V
	madeAt int64
}

func newWalker[T any](s *scope, f field[T], span int64) *walker[T] {
	return &walker[T]{
		ring:     ring[T]{field: f, meter: s.meter, span: span},
		scope:    s,
		values:   map[*syntax.Node]*remembered[series[T]]{},
		powers:   map[*syntax.Node]*remembered[[]series[T]]{},
		partials: map[signedNode]*partial[T]{},
	}
}

// walk returns the series of a node.
func (w *walker[T]) walk(node *syntax.Node) series[T] {
	known := w.values[node]
	if known == nil {
		known = new(remembered[series[T]])
		w.values[node] = known
	}
	if !w.scope.isFresh(node, known.madeAt, -1) {
		known.value = w.compute(node)
		known.madeAt = w.scope.clock
	}
	return known.value
}

func (w *walker[T]) compute(node *syntax.Node) series[T] {
	const nodeSteps = 100
	w.spend(nodeSteps)
	if !w.scope.shape(node).isSeries {
		return w.monomial(w.of(w.scope.value(node)), 0)
	}
	switch node.Op {
	case syntax.X:
		return w.monomial(w.ofInt(1), 1)
	case syntax.Add:
		return w.sum(w.walk(node.Args[0]), w.walk(node.Args[1]))
	case syntax.Subtract:
		return w.difference(w.walk(node.Args[0]), w.walk(node.Args[1]))
	case syntax.Negate:
		return w.scale(w.walk(node.Args[0]), w.ofInt(-1), 0)
	case syntax.Multiply, syntax.Divide:
		return w.join(w.walk(node.Args[0]), node.Args[1], node.Op == syntax.Divide)
	case syntax.Power:
		return w.power(node)
	case syntax.Sum:
		return w.sumOver(node)
	case syntax.Product:
		return w.productOver(node, false)
	case syntax.Self:
		if argument := node.Args[0]; argument == w.nudged || w.nudged == plainX && w.isX(argument) {
			return w.sum(w.compose(argument), w.nudge)
		}
		return w.compose(node.Args[0])
	}
	if node.Op != syntax.Call || !node.Function.TakesSeries() {
		fail("%s is not a power series", w.scope.formula.Source(node.Span))
	}
	return w.apply(node.Function, w.walk(node.Args[0]))
}

// join multiplies or divides a series by a node. It takes a product apart, since each
// of its factors may be short.
func (w *walker[T]) join(s series[T], node *syntax.Node, divides bool) series[T] {
	const mostRepeats = 8
	if w.scope.shape(node).isSeries {
		switch node.Op {
		case syntax.Multiply:
			return w.join(w.join(s, node.Args[0], divides), node.Args[1], divides)
		case syntax.Divide:
			if !divides {
				return w.join(w.join(s, node.Args[0], false), node.Args[1], true)
			}
		case syntax.Product:
			return w.times(s, w.productOver(node, divides))
		case syntax.Power:
			count := node.Args[1].Value
			if node.Args[0].Op != syntax.X && node.Args[1].Op == syntax.Number && count.IsInt64() &&
				count.Int64() <= mostRepeats && len(w.walk(node.Args[0]).terms) <= mostRepeats {
				for range count.Int64() {
					s = w.join(s, node.Args[0], divides)
				}
				return s
			}
		}
	}
	if divides {
		return w.divide(s, w.withLead(node))
	}
	return w.times(s, w.walk(node))
}

// withLead returns the series of a node, after making sure that its first term is the true one.
func (w *walker[T]) withLead(node *syntax.Node) series[T] {
	s := w.walk(node)
	if w.mayMislead() {
		truth := w.scope.exactly(node, neededSpan)
		if len(truth.terms) == 0 || truth.order() < s.order() {
			panic(fault{errNoInverse})
		}
	}
	needLead(s)
	return s
}

// exponent returns the exponent of a power, if it is a number.
func (w *walker[T]) exponent(power *syntax.Node) (*big.Rat, bool) {
	node := power.Args[1]
	if !w.scope.shape(node).isSeries {
		return w.scope.value(node), true
	}
	// It may be a number all the same, as in (1+x)^(x^0). The least span shows that.
	s := w.scope.exactly(node, 1)
	switch {
	case s.known != whole || len(s.terms) > 1 || len(s.terms) == 1 && s.order() != 0:
		return nil, false
	case len(s.terms) == 0:
		return new(big.Rat), true
	}
	return s.terms[0].coefficient, true
}

func (w *walker[T]) power(node *syntax.Node) series[T] {
	// Up to this many bits of exponent, squaring beats a recurrence.
	const squaredBits = 4
	base := w.walk(node.Args[0])
	exponent, isNumber := w.exponent(node)
	if !isNumber {
		return w.exp(w.times(w.walk(node.Args[1]), w.apply(syntax.Log, base)))
	}
	count := new(big.Int).Abs(exponent.Num())
	isSquared := exponent.IsInt() && (count.BitLen() <= squaredBits || len(base.terms) <= 1 || w.mayMislead())
	switch {
	case isSquared && exponent.Sign() >= 0:
		return w.naturalPower(base, count)
	case isSquared:
		return w.divide(w.constant(1), w.naturalPower(w.withLead(node.Args[0]), count))
	case len(base.terms) == 0 && base.known == whole && exponent.Sign() > 0 && !w.mayMislead():
		return base
	}
	base = w.withLead(node.Args[0])
	order := new(big.Rat).Mul(exponent, new(big.Rat).SetInt64(base.order()))
	if !order.IsInt() {
		fail("it has a fractional power of x")
	}
	if order.Num().CmpAbs(big.NewInt(far)) >= 0 {
		return series[T]{known: plus(0, int64(order.Sign())*(far+1))}
	}
	return w.scale(w.normalPower(base, exponent), w.leadPower(node.Args[0], base, exponent), order.Num().Int64())
}

// leadPower raises the first coefficient of a node's series to a power.
func (w *walker[T]) leadPower(node *syntax.Node, s series[T], exponent *big.Rat) T {
	lead := s.terms[0].coefficient
	isOne := !w.mayMislead() && w.isOne(lead)
	if !exponent.IsInt() && !isOne {
		// A residue does not tell which of its roots is meant.
		exact, ok := any(lead).(*big.Rat)
		if !ok {
			truth := w.scope.exactly(node, neededSpan)
			needLead(truth)
			exact = truth.terms[0].coefficient
		}
		return w.of(w.scope.raise(exact, exponent))
	}
	if exponent.Sign() < 0 {
		lead = w.inverse(lead)
	}
	return w.coefficientPower(lead, new(big.Int).Abs(exponent.Num()))
}

// compose returns the unknown at an argument.
func (w *walker[T]) compose(argument *syntax.Node) series[T] {
	if w.isX(argument) {
		return w.self
	}
	g := w.walk(argument)
	if g.order() <= 0 {
		needLead(g)
		fail("an argument of the series is not 0 at x = 0")
	}
	if len(w.self.terms) == 0 && w.self.known == whole {
		return w.self
	}
	known := min(g.known, plus(w.span, 1))
	if w.self.known < known {
		known = min(known, w.self.known*min(g.order(), known))
	}
	sum := w.newTotal(known)
	for _, t := range w.self.terms {
		if t.exponent > 0 && min(g.order(), known)*t.exponent >= known {
			break
		}
		sum.include(w.scale(w.argumentPower(argument, t.exponent), t.coefficient, 0))
	}
	return sum.series()
}

// argumentPower returns a power of an argument of the unknown.
func (w *walker[T]) argumentPower(argument *syntax.Node, exponent int64) series[T] {
	powers := w.powers[argument]
	if powers == nil || !w.scope.isFresh(argument, powers.madeAt, -1) {
		powers = &remembered[[]series[T]]{[]series[T]{w.constant(1)}, w.scope.clock}
		w.powers[argument] = powers
	}
	for int64(len(powers.value)) <= exponent {
		next := w.times(powers.value[len(powers.value)-1], w.walk(argument)).cut(plus(w.span, 1))
		if float64(len(powers.value))*float64(len(next.terms)) > 4*maxTerms {
			fail("that needs more than 2 GiB of memory")
		}
		powers.value = append(powers.value, series[T]{slices.Clone(next.terms), next.known})
	}
	return powers.value[exponent]
}

// isX reports whether a node is just x, as x^k is for k = 1.
func (w *walker[T]) isX(node *syntax.Node) bool {
	s := w.walk(node)
	return s.known == whole && len(s.terms) == 1 && s.order() == 1 && w.isOne(s.terms[0].coefficient)
}
