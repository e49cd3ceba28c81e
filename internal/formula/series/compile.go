package series

import (
	"fmt"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/formula/syntax"
)

// A compiler turns a formula's tree into a value, and so into a program. Like the
// Budget that it works within, it fails by a panic with an *exact.Error.
type compiler struct {
	formula       *syntax.Formula
	isExponential bool
	modulus       uint64
	// precision is the order at which infinite sums and products are cut off.
	precision int64
	// self is the unknown of a functional equation, or one of its iterates.
	self value
	// selfAtX, unless it is zero, is the same as a polynomial, for symbolic use.
	selfAtX value

	budget  *exact.Budget
	numbers *exact.Evaluator
	builder *program.Builder
	probe   *program.Probe
	at      syntax.Span // the operation under way, for errors

	notes map[*syntax.Node]*note
	// clock ticks each time that an index is set, and setAt holds its reading for each slot.
	clock int64
	setAt []int64
	// repeats holds, for each slot, a count of values that its index is sure to take.
	repeats []float64
	sums    int // how many sums are under way

	// These give the same node for the same work, so that it is done once.
	rescaled   map[rescaling]*program.Node
	compressed map[compression]*program.Node
	powers     map[factor]*program.Node
}

// A note is what the compiler knows of one node of the tree.
type note struct {
	free     []int // the slots that it reads and does not bind
	isNumber bool  // it is for the evaluator of numbers

	last   value // its latest value, if madeAt is not 0
	madeAt int64
	prefix *prefixes // of a product
}

func newCompiler(f *syntax.Formula, modulus uint64, budget *exact.Budget, precision int64) *compiler {
	numbers := exact.NewEvaluator(f, budget)
	return &compiler{
		formula:       f,
		isExponential: f.Kind == syntax.Exponential,
		modulus:       modulus,
		precision:     precision,
		budget:        budget,
		numbers:       numbers,
		builder:       program.NewBuilder(budget),
		probe:         program.NewProbe(budget),
		notes:         map[*syntax.Node]*note{},
		clock:         1,
		setAt:         make([]int64, len(numbers.Slots)),
		repeats:       make([]float64, len(numbers.Slots)),
		rescaled:      map[rescaling]*program.Node{},
		compressed:    map[compression]*program.Node{},
		powers:        map[factor]*program.Node{},
	}
}

func (c *compiler) mark(node *syntax.Node) {
	c.at = node.Span
	c.budget.Mark(node.Span)
}

func (c *compiler) fail(format string, args ...any) { c.failWith(fmt.Errorf(format, args...)) }

func (c *compiler) failWith(err error) {
	panic(&exact.Error{Cause: exact.Undefined, Span: c.at, Err: err})
}

func (c *compiler) note(node *syntax.Node) *note {
	if n := c.notes[node]; n != nil {
		return n
	}
	n := &note{isNumber: true}
	switch node.Op {
	case syntax.Variable:
		n.free = []int{node.Slot}
	case syntax.X, syntax.Self, syntax.Infinity:
		n.isNumber = false
	case syntax.Call:
		n.isNumber = !node.Function.TakesSeries()
	}
	isLoop := node.Op == syntax.Sum || node.Op == syntax.Product
	for _, arg := range node.Args {
		below := c.note(arg)
		n.isNumber = n.isNumber && below.isNumber
		for _, slot := range below.free {
			if !slices.Contains(n.free, slot) && (!isLoop || slot != node.Slot) {
				n.free = append(n.free, slot)
			}
		}
	}
	c.notes[node] = n
	return n
}

// isUnchanged reports whether no slot but one has been set since a reading of the clock.
func (c *compiler) isUnchanged(slots []int, except int, since int64) bool {
	return !slices.ContainsFunc(slots, func(slot int) bool { return slot != except && c.setAt[slot] > since })
}

// noSlot is the slot of no variable.
const noSlot = -1

// compile returns the value of a node. One that has not changed is not made again.
func (c *compiler) compile(node *syntax.Node) value {
	n := c.note(node)
	if n.madeAt == 0 || !c.isUnchanged(n.free, noSlot, n.madeAt) {
		if n.isNumber {
			n.last = c.monomial(c.evaluate(node), 0)
		} else {
			n.last = c.compileSeries(node)
		}
		n.madeAt = c.clock
	}
	return n.last
}

// evaluate returns the value of a node that must be a number.
func (c *compiler) evaluate(node *syntax.Node) exact.Value {
	return c.budget.Reduce(c.numbers.Compile(node)())
}

func (c *compiler) compileSeries(node *syntax.Node) value {
	// nodeSteps is about the time that one node takes here, in steps of a Budget.
	const nodeSteps = 200
	c.budget.Spend(nodeSteps)
	switch {
	case node.Op == syntax.X:
		return c.monomial(one, 1)
	case node.Op == syntax.Sum || node.Op == syntax.Product:
		return c.compileLoop(node)
	case node.Op == syntax.Mod, node.Op == syntax.Call && !node.Function.TakesSeries():
		c.mark(node)
		c.fail("this takes only numbers, and not a series or an infinite sum")
	}
	var args [2]value
	for i, arg := range node.Args {
		args[i] = c.compile(arg)
	}
	c.mark(node)
	switch node.Op {
	case syntax.Add:
		return c.add(args[0], args[1])
	case syntax.Subtract:
		return c.add(args[0], args[1].negate())
	case syntax.Negate:
		return args[0].negate()
	case syntax.Multiply:
		return c.mul(args[0], args[1])
	case syntax.Divide:
		return c.div(args[0], args[1])
	case syntax.Power:
		return c.raise(args[0], args[1])
	case syntax.Call:
		return c.call(node.Function, args[0])
	case syntax.Self:
		return c.compose(args[0])
	}
	c.fail("this has no meaning in a generating function")
	return value{}
}
