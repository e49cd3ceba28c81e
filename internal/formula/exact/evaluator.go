package exact

import (
	"github.com/summa/summa/internal/formula/syntax"
)

// An Expression is a compiled node. It reads its variables from the Slots of the
// Evaluator that compiled it.
type Expression func() Value

// An Evaluator computes the nodes of one formula that are numbers. It serves one
// goroutine.
type Evaluator struct {
	*Budget
	// Slots holds the variables. The caller sets those that are free in a node.
	Slots []int64
	// Term returns a(i) or T(i,j), which is used at a span. It leaves the Slots as it
	// found them. It may be nil if no node has a term.
	Term func(i, j int64, at syntax.Span) Value

	compiled map[*syntax.Node]Expression
	loops    []*loop
	// early holds the first values of each named sequence.
	early map[syntax.Function]*column
	// factorials serves binomials under a modulus, and is nil until one is compiled.
	factorials *factorialTable
	// isInColumn is set while the parts of a node with a column are compiled, which need none.
	isInColumn bool
}

// NewEvaluator returns an evaluator for the nodes of a formula.
func NewEvaluator(f *syntax.Formula, budget *Budget) *Evaluator {
	return &Evaluator{
		Budget:   budget,
		Slots:    make([]int64, max(f.Slots, syntax.SlotK+1)),
		compiled: map[*syntax.Node]Expression{},
		early:    map[syntax.Function]*column{},
	}
}

// Eval returns the value of a node in lowest terms. Its error is an *Error.
func (e *Evaluator) Eval(node *syntax.Node) (value Value, err error) {
	defer Catch(&err)
	return e.Reduce(e.Compile(node)()), nil
}

// Compile returns the expression of a node, which is made only once.
func (e *Evaluator) Compile(node *syntax.Node) Expression {
	expression, ok := e.compiled[node]
	if ok {
		return expression
	}
	if slot, ok := columnSlot(node); ok && !e.isInColumn {
		expression = e.compileColumn(node, slot)
	} else {
		expression = e.compile(node)
	}
	e.compiled[node] = expression
	return expression
}

func (e *Evaluator) compile(node *syntax.Node) Expression {
	switch node.Op {
	case syntax.Number:
		value := FromBig(node.Value)
		return func() Value { return value }
	case syntax.Variable:
		slot := &e.Slots[node.Slot]
		return func() Value { return Value{num: *slot} }
	case syntax.Negate:
		operand := e.Compile(node.Args[0])
		return func() Value { return operand().Neg() }
	case syntax.Add, syntax.Subtract:
		return e.compileAdd(node)
	case syntax.Multiply:
		return e.compileMultiply(node)
	case syntax.Divide:
		return e.binary(node, e.Div)
	case syntax.Power:
		var stepper powerStepper
		return e.binary(node, func(x, y Value) Value { return stepper.at(e.Budget, x, y) })
	case syntax.Mod:
		return e.compileMod(node)
	case syntax.Call:
		return e.compileCall(node)
	case syntax.Term:
		return e.compileTerm(node)
	case syntax.Sum, syntax.Product:
		return e.compileLoop(node, e.Compile(node.Args[2]), 0)
	}
	return e.failing(node, "a number is needed here")
}

func (e *Evaluator) failing(node *syntax.Node, message string) Expression {
	return func() Value {
		e.at = node.Span
		e.fail(Undefined, "%s", message)
		return Value{}
	}
}

// binary compiles an operation on a node's two arguments.
func (e *Evaluator) binary(node *syntax.Node, operation func(x, y Value) Value) Expression {
	left, right := e.Compile(node.Args[0]), e.Compile(node.Args[1])
	return func() Value {
		x, y := left(), right()
		e.at = node.Span
		return operation(x, y)
	}
}

func (e *Evaluator) compileAdd(node *syntax.Node) Expression {
	left, right := e.Compile(node.Args[0]), e.Compile(node.Args[1])
	sign, operation := int64(1), e.Add
	if node.Op == syntax.Subtract {
		sign, operation = -1, e.Sub
	}
	return func() Value {
		x, y := left(), right()
		if sum, ok := addWords(x.num, sign*y.num); ok && x.den|y.den == 0 {
			return Value{num: sum}
		}
		e.at = node.Span
		return operation(x, y)
	}
}

func (e *Evaluator) compileMultiply(node *syntax.Node) Expression {
	left, right := e.Compile(node.Args[0]), e.Compile(node.Args[1])
	return func() Value {
		x, y := left(), right()
		if product, ok := mulWords(x.num, y.num); ok && x.den|y.den == 0 {
			return Value{num: product}
		}
		e.at = node.Span
		return e.Mul(x, y)
	}
}

// compileMod takes a power modulo m without making the power.
func (e *Evaluator) compileMod(node *syntax.Node) Expression {
	power := node.Args[0]
	if power.Op != syntax.Power {
		return e.binary(node, e.Mod)
	}
	base, exponent, modulus := e.Compile(power.Args[0]), e.Compile(power.Args[1]), e.Compile(node.Args[1])
	return func() Value {
		x, y, m := base(), exponent(), modulus()
		e.at = node.Span
		if x.IsInt() && y.IsInt() && m.IsInt() && y.Sign() >= 0 && m.Sign() > 0 {
			return e.powMod(x, y, m)
		}
		return e.Mod(e.Pow(x, y), m)
	}
}

func (e *Evaluator) compileTerm(node *syntax.Node) Expression {
	first := e.compileWord(node.Args[0], "an index")
	if len(node.Args) == 1 {
		return func() Value { return e.Term(first(), 0, node.Span) }
	}
	second := e.compileWord(node.Args[1], "an index")
	return func() Value { return e.Term(first(), second(), node.Span) }
}

// compileWord compiles a node that must be an integer within a word.
func (e *Evaluator) compileWord(node *syntax.Node, role string) func() int64 {
	expression := e.Compile(node)
	return func() int64 {
		value := expression()
		if value.den != 0 {
			e.at = node.Span
			e.needInteger(value, role)
			e.fail(Undefined, "%s must be below 2^63 in size, and here it is %v; ask for a lower row", role, value)
		}
		return value.num
	}
}

func (b *Budget) needInteger(value Value, role string) {
	if !value.IsInt() {
		b.fail(Undefined, "%s must be an integer, and here it is %v; write floor(...) or ceiling(...) around it",
			role, value)
	}
}

// CompileCondition compiles a node that is true or false.
func (e *Evaluator) CompileCondition(node *syntax.Node) func() bool {
	if node.Op == syntax.And || node.Op == syntax.Or {
		left, right := e.CompileCondition(node.Args[0]), e.CompileCondition(node.Args[1])
		if node.Op == syntax.And {
			return func() bool { return left() && right() }
		}
		return func() bool { return left() || right() }
	}
	left, right := e.Compile(node.Args[0]), e.Compile(node.Args[1])
	ifLess := node.Op != syntax.Equal
	ifEqual := node.Op == syntax.Equal || node.Op == syntax.AtMost
	ifGreater := node.Op == syntax.NotEqual
	holds := [3]bool{ifLess, ifEqual, ifGreater}
	return func() bool { return holds[e.Cmp(left(), right())+1] }
}
