package check

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// An arithmetic is that of exact numbers, or of residues.
type arithmetic[T any] interface {
	ofWord(v int64) T
	ofNumber(x number) T
	neg(x T) T
	add(x, y T) T
	mul(x, y T) T
	// pow takes an integer n ≥ 0.
	pow(x T, n number) T
	// divides reports whether div may be called.
	divides() bool
	div(x, y T) T
	// isLost reports whether a fraction has made a residue meaningless.
	isLost(x T) bool
	// settle returns the form in which a value is best remembered.
	settle(x T) T
	bytes(x T) int64
}

// variables are shared by a cursor's two walkers.
type variables struct {
	slots   []int64
	current term // whose rule is being evaluated
}

// A walker evaluates a formula in one arithmetic.
type walker[T any] struct {
	arithmetic[T]
	*meter
	*variables
	formula   *syntax.Formula
	exact     *walker[number]
	rationals rationals
	compiled  map[*syntax.Node]func() T
	// factorials serve every binomial of the formula.
	factorials func(n int64) T
	// unitBinomial gives some binomials, for an arithmetic that cannot divide.
	unitBinomial func(n, k int64) (T, bool)
	// shortcut, unless nil, may return a quicker way to add up a sum between two bounds.
	shortcut func(sum *syntax.Node) func(low, high int64) (total T, ok bool)
	descent[T]
}

func newWalker[T any](f *syntax.Formula, a arithmetic[T], m *meter, v *variables) *walker[T] {
	w := &walker[T]{arithmetic: a, meter: m, variables: v, formula: f, rationals: rationals{m}}
	w.compiled = map[*syntax.Node]func() T{}
	w.startDescent()
	return w
}

func (w *walker[T]) isExact() bool { return any(w) == any(w.exact) }

// of returns the function that evaluates a node.
func (w *walker[T]) of(node *syntax.Node) func() T {
	if value, ok := w.compiled[node]; ok {
		return value
	}
	value := w.compile(node)
	if inArithmetic := value; !w.divides() && len(node.Args) > 0 && !node.Has(syntax.Term) {
		// Fractions may yet make an integer, as in (1/2)*n*(n+1).
		exactly := w.exactly(node)
		value = func() T {
			if result := inArithmetic(); !w.isLost(result) {
				return result
			}
			return exactly()
		}
	}
	w.compiled[node] = value
	return value
}

// exactly evaluates a node in the exact walker, and converts its value.
func (w *walker[T]) exactly(node *syntax.Node) func() T {
	value := w.exact.of(node)
	return func() T { return w.ofNumber(value()) }
}

func (w *walker[T]) compile(node *syntax.Node) func() T {
	switch node.Op {
	case syntax.Number:
		value := w.ofNumber(whole(node.Value))
		return func() T { return value }
	case syntax.Variable:
		return func() T { return w.ofWord(w.slots[node.Slot]) }
	case syntax.Negate:
		x := w.of(node.Args[0])
		return func() T { return w.neg(x()) }
	case syntax.Add:
		x, y := w.of(node.Args[0]), w.of(node.Args[1])
		return func() T { return w.add(x(), y()) }
	case syntax.Subtract:
		x, y := w.of(node.Args[0]), w.of(node.Args[1])
		return func() T { return w.add(x(), w.neg(y())) }
	case syntax.Multiply:
		x, y := w.of(node.Args[0]), w.of(node.Args[1])
		return func() T { return w.mul(x(), y()) }
	case syntax.Divide:
		if !w.divides() {
			return w.exactly(node)
		}
		x, y := w.of(node.Args[0]), w.of(node.Args[1])
		return func() T { return w.div(x(), y()) }
	case syntax.Power:
		return w.power(node)
	case syntax.Mod:
		return w.remainder(node)
	case syntax.Term:
		return w.reference(node)
	case syntax.Sum, syntax.Product:
		return w.loop(node)
	case syntax.Call:
		return w.call(node)
	}
	return func() (none T) {
		fail("%s is not a number", w.formula.Source(node.Span))
		return none
	}
}

func (w *walker[T]) power(node *syntax.Node) func() T {
	const nearby = 64
	base, exponent := w.of(node.Args[0]), w.exact.of(node.Args[1])
	exactBase := w.exact.of(node.Args[0])
	// A wide power of a constant is reached from the one before.
	isStepped := w.isExact() && !node.Args[0].Has(syntax.Variable)
	lastExponent, last := int64(0), w.ofWord(1)
	return func() T {
		n := w.rationals.settle(exponent())
		switch {
		case n.den != nil || n.sign() < 0 && !w.divides():
			return w.ofNumber(w.rationals.anyPow(exactBase(), n))
		case n.sign() < 0:
			return w.div(w.ofWord(1), w.pow(base(), w.rationals.neg(n)))
		case !isStepped || n.num != nil:
			return w.pow(base(), n)
		}
		x := base()
		if n.word >= lastExponent && n.word-lastExponent < nearby {
			last = w.mul(last, w.pow(x, number{word: n.word - lastExponent}))
		} else {
			last = w.pow(x, n)
		}
		lastExponent = n.word
		return last
	}
}

// anyPow returns x^n for any rational n in lowest terms.
func (r rationals) anyPow(x, n number) number {
	if n.den != nil {
		x, n = r.root(x, n.den), whole(n.num)
	}
	if n.sign() < 0 {
		return r.div(number{word: 1}, r.pow(x, r.neg(n)))
	}
	return r.pow(x, n)
}

// remainder evaluates x mod m. A power may be far too long to make.
func (w *walker[T]) remainder(node *syntax.Node) func() T {
	r, dividend, modulus := w.rationals, node.Args[0], w.exact.of(node.Args[1])
	if dividend.Op != syntax.Power {
		x := w.exact.of(dividend)
		return func() T { return w.ofNumber(r.mod(x(), modulus())) }
	}
	base, exponent := w.exact.of(dividend.Args[0]), w.exact.of(dividend.Args[1])
	return func() T {
		x, n, m := base(), r.settle(exponent()), modulus()
		if x.den != nil || n.den != nil || m.den != nil || n.sign() < 0 || m.sign() <= 0 {
			return w.ofNumber(r.mod(r.anyPow(x, n), m))
		}
		w.expect(float64(n.top().BitLen()) * float64(m.length()) * float64(m.length()))
		return w.ofNumber(whole(new(big.Int).Exp(r.mod(x, m).top(), n.top(), m.top())))
	}
}

// loop evaluates a sum or a product. It goes on from its last result if nothing has
// changed since, but that the upper bound has risen.
func (w *walker[T]) loop(node *syntax.Node) func() T {
	lower, upper, body := w.exact.of(node.Args[0]), w.exact.of(node.Args[1]), w.of(node.Args[2])
	combine, empty := w.add, w.ofWord(0)
	if node.Op == syntax.Product {
		combine, empty = func(x, y T) T { return w.settle(w.mul(x, y)) }, w.ofWord(1)
	}
	var read []int
	for slot := range w.slots {
		if slot != node.Slot && node.Args[2].Uses(slot) {
			read = append(read, slot)
		}
	}
	var quickly func(low, high int64) (T, bool)
	// A sum that only ever goes on from its last result uses each term once.
	isRunning := len(read) == 0 && !node.Args[0].Has(syntax.Variable)
	if w.shortcut != nil && node.Op == syntax.Sum && !isRunning {
		quickly = w.shortcut(node)
	}
	lastSlots := make([]int64, len(w.slots))
	lastLow, lastHigh, last := int64(0), int64(-1), empty
	return func() T {
		low, high := lower().index(), w.rationals.floorOf(upper(), number{word: 1}).index()
		done, total := low-1, empty
		hasChanged := func(slot int) bool { return w.slots[slot] != lastSlots[slot] }
		if low == lastLow && high >= lastHigh && !slices.ContainsFunc(read, hasChanged) {
			done, total = lastHigh, last
		}
		w.expect(float64(high) - float64(done))
		outer := w.slots[node.Slot]
		if quickly != nil && done < high {
			if rest, ok := quickly(done+1, high); ok {
				done, total = high, w.add(total, rest)
			}
		}
		for ; done < high; done++ {
			w.spend(1)
			w.slots[node.Slot] = done + 1
			total = combine(total, body())
		}
		w.slots[node.Slot] = outer
		lastLow, lastHigh, last = low, done, total
		copy(lastSlots, w.slots)
		return total
	}
}

// holds evaluates a condition.
func (w *walker[T]) holds(node *syntax.Node) bool {
	switch node.Op {
	case syntax.And:
		return w.holds(node.Args[0]) && w.holds(node.Args[1])
	case syntax.Or:
		return w.holds(node.Args[0]) || w.holds(node.Args[1])
	}
	return meets(node.Op, w.rationals.compare(w.exact.of(node.Args[0])(), w.exact.of(node.Args[1])()))
}

// meets reports whether a comparison holds, given the sign of its left side less its right.
func meets(comparison syntax.Op, order int) bool {
	switch comparison {
	case syntax.Less:
		return order < 0
	case syntax.AtMost:
		return order <= 0
	case syntax.Equal:
		return order == 0
	}
	return order != 0
}
