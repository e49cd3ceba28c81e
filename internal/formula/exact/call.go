package exact

import (
	"math"

	"github.com/summa/summa/internal/formula/syntax"
)

func (e *Evaluator) compileCall(node *syntax.Node) Expression {
	switch node.Function {
	case syntax.Floor, syntax.Ceiling:
		return e.compileRounding(node)
	case syntax.Abs:
		operand := e.Compile(node.Args[0])
		return func() Value { return operand().Abs() }
	case syntax.Min, syntax.Max, syntax.GCD, syntax.LCM:
		return e.compileFold(node)
	case syntax.Binomial:
		var stepper binomialStepper
		return e.binary(node, func(n, k Value) Value { return stepper.at(e.Budget, n, k) })
	case syntax.Stirling1, syntax.Stirling2:
		return e.compileStirling(node)
	}
	if node.Function.TakesSeries() {
		return e.failing(node, node.Function.String()+" of a number is not rational, and a formula has no real numbers")
	}
	return e.compileSequence(node)
}

// compileRounding uses ceiling(x) = -floor(-x).
func (e *Evaluator) compileRounding(node *syntax.Node) Expression {
	round := e.floorDiv
	if node.Function == syntax.Ceiling {
		round = func(x, y Value) Value { return e.floorDiv(x.Neg(), y).Neg() }
	}
	if node.Args[0].Op == syntax.Divide {
		return e.binary(node.Args[0], round)
	}
	operand := e.Compile(node.Args[0])
	return func() Value { return round(operand(), one) }
}

func (e *Evaluator) compileFold(node *syntax.Node) Expression {
	operands := make([]Expression, len(node.Args))
	for i, arg := range node.Args {
		operands[i] = e.Compile(arg)
	}
	return func() Value {
		result := operands[0]()
		for _, operand := range operands[1:] {
			next := operand()
			e.at = node.Span
			result = e.fold(node.Function, result, next)
		}
		return result
	}
}

func (b *Budget) fold(function syntax.Function, x, y Value) Value {
	if function == syntax.Min || function == syntax.Max {
		if (b.Cmp(x, y) < 0) == (function == syntax.Min) {
			return x
		}
		return y
	}
	b.needInteger(x, "an argument of gcd or lcm")
	b.needInteger(y, "an argument of gcd or lcm")
	common := b.integerGCD(x, y)
	if function == syntax.GCD || common.IsZero() {
		return common
	}
	return b.Mul(b.Div(x, common), y).Abs()
}

func (e *Evaluator) compileStirling(node *syntax.Node) Expression {
	role := "an argument of " + node.Function.String()
	row, column := e.compileWord(node.Args[0], role), e.compileWord(node.Args[1], role)
	table := stirlingTable{isFirstKind: node.Function == syntax.Stirling1}
	return func() Value {
		n, k := row(), column()
		e.at = node.Span
		if n < 0 {
			e.fail(Undefined, "%v(%d, %d) has a negative first argument; "+
				"give this row as a first value, or start after it", node.Function, n, k)
		}
		return table.at(e.Budget, n, k)
	}
}

func (e *Evaluator) compileSequence(node *syntax.Node) Expression {
	index := e.compileIndex(node)
	compute := newSequence(node.Function)
	if e.early[node.Function] == nil {
		e.early[node.Function] = new(column)
	}
	early := e.early[node.Function]
	natural := func(n int64) Value {
		value, ok := early.at(n)
		if !ok {
			value = compute(e.Budget, n)
			early.offer(e.Budget, n, value)
		}
		return value
	}
	return func() Value {
		n, isNegated := index()
		if isNegated {
			return natural(n).Neg()
		}
		return natural(n)
	}
}

// compileIndex compiles the argument of a named sequence. The result is the natural
// number at which the sequence has the same value, or the negative of it.
func (e *Evaluator) compileIndex(node *syntax.Node) func() (n int64, isNegated bool) {
	argument := e.Compile(node.Args[0])
	role := "the argument of " + node.Function.String()
	return func() (int64, bool) {
		value := argument()
		e.at = node.Span
		e.needInteger(value, role)
		n := value.num
		switch function := node.Function; {
		case value.den == isWide && value.Sign() > 0:
			e.foreseeBits(math.Inf(1))
		case n >= 0 && value.den == 0:
			return n, false
		case n == -1 && function == syntax.DoubleFactorial:
			return 0, false
		case n < 0 && (function == syntax.Fibonacci || function == syntax.Pell):
			return -n, n&1 == 0
		case n < 0 && function == syntax.Lucas:
			return -n, n&1 == 1
		}
		e.fail(Undefined, "%v is not defined at %v; give this row as a first value, or start after it",
			node.Function, value)
		return 0, false
	}
}
