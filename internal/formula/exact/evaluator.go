package exact

import (
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// An Expression is a compiled node. It reads its variables from the Slots of the
// Evaluator that compiled it.
type Expression func() Value

// Terms is what an Evaluator needs to know of a formula's own terms.
type Terms interface {
	// Term returns a(i) or T(i,j). It leaves the Evaluator's Slots as it found them.
	Term(i, j int64, at syntax.Span) Value
	// ZeroHidesTerms reports whether, in the rule now being evaluated, a product of
	// 0 and some terms is 0 even if those terms have no value.
	ZeroHidesTerms() bool
}

// An Evaluator computes the nodes of one formula that are numbers. It serves one
// goroutine.
type Evaluator struct {
	*Budget
	// Slots holds the variables. The caller sets those that are free in a node.
	Slots []int64
	// Terms may be nil if no node has a Term.
	Terms Terms

	compiled map[*syntax.Node]Expression
	// early holds the first values of each named sequence, or 0 where not yet known.
	early map[syntax.Function]*[]Value
}

// NewEvaluator returns an evaluator for the nodes of a formula.
func NewEvaluator(f *syntax.Formula, budget *Budget) *Evaluator {
	return &Evaluator{
		Budget:   budget,
		Slots:    make([]int64, max(f.Slots, syntax.SlotK+1)),
		compiled: map[*syntax.Node]Expression{},
		early:    map[syntax.Function]*[]Value{},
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
	if !ok {
		expression = e.compile(node)
		e.compiled[node] = expression
	}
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
	first, second, mayHide := orderFactors(node)
	left, right := e.Compile(first), e.Compile(second)
	return func() Value {
		x := left()
		if mayHide && x.IsZero() && e.hides(first) {
			return x
		}
		y := right()
		if product, ok := mulWords(x.num, y.num); ok && x.den|y.den == 0 {
			return Value{num: product}
		}
		e.at = node.Span
		return e.Mul(x, y)
	}
}

// orderFactors returns a product's factors with any that has no terms first, and
// whether the second is one that a coefficient of 0 may hide.
func orderFactors(product *syntax.Node) (first, second *syntax.Node, mayHide bool) {
	first, second = product.Args[0], product.Args[1]
	if first.Has(syntax.Term) && !second.Has(syntax.Term) {
		first, second = second, first
	}
	return first, second, second.Has(syntax.Term) && isPolynomial(second)
}

// hides reports whether a factor that is 0 hides the terms that it multiplies. Only
// a coefficient does, as the k of k*a(k)*a(n-k), and not a term that happens to be 0.
func (e *Evaluator) hides(factor *syntax.Node) bool {
	return e.Terms.ZeroHidesTerms() && (!factor.Has(syntax.Term) || e.hasZeroCoefficient(factor))
}

// hasZeroCoefficient reports whether a factor with no terms is exactly 0. It avoids
// computing powers and factorials, of which only a residue may be within reach.
func (e *Evaluator) hasZeroCoefficient(node *syntax.Node) bool {
	switch {
	case node.Op == syntax.Multiply || node.Op == syntax.Negate:
		return slices.ContainsFunc(node.Args, e.hasZeroCoefficient)
	case node.Has(syntax.Term), node.Op == syntax.Call && node.Function == syntax.Factorial:
		return false
	case node.Op == syntax.Power && !e.hasZeroCoefficient(node.Args[0]):
		return false
	}
	return e.Compile(node)().IsZero()
}

// isPolynomial reports whether a node only adds and multiplies its terms and
// variables, so that it is finite whatever they are.
func isPolynomial(node *syntax.Node) bool {
	switch node.Op {
	case syntax.Number, syntax.Variable, syntax.Term:
		return true
	case syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Negate:
		return isPolynomial(node.Args[0]) && isPolynomial(node.Args[len(node.Args)-1])
	case syntax.Power:
		return isPolynomial(node.Args[0]) && node.Args[1].Op == syntax.Number
	}
	return false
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
		return func() Value { return e.Terms.Term(first(), 0, node.Span) }
	}
	second := e.compileWord(node.Args[1], "an index")
	return func() Value { return e.Terms.Term(first(), second(), node.Span) }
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
