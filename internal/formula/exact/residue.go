package exact

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// noResidue stands for a value that residues cannot give, because a fraction took
// part in it. It is a fraction itself, so IsInt tells it from every residue.
var noResidue = Value{num: 1, den: 2}

// RunsOnResidues reports whether a node needs only the residues of its terms. They
// may be added, multiplied and raised to powers, and put to no other use.
func RunsOnResidues(node *syntax.Node) bool {
	hasTerm := func(arg *syntax.Node) bool { return arg.Has(syntax.Term) }
	switch node.Op {
	case syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Negate:
		return !slices.ContainsFunc(node.Args, func(arg *syntax.Node) bool { return !RunsOnResidues(arg) })
	case syntax.Power:
		return RunsOnResidues(node.Args[0]) && !hasTerm(node.Args[1])
	case syntax.Sum, syntax.Product:
		return RunsOnResidues(node.Args[2]) && !slices.ContainsFunc(node.Args[:2], hasTerm)
	}
	return !slices.ContainsFunc(node.Args, hasTerm)
}

// CompileResidue compiles a node that RunsOnResidues, for terms that are residues
// modulo m. The expression gives the residue of the node's exact value. It gives a
// fraction instead if the exact value is needed to find that residue, or is itself
// a fraction.
func (e *Evaluator) CompileResidue(node *syntax.Node, m int64) Expression {
	exactly := func() Value {
		value := e.Compile(node)()
		if !value.IsInt() {
			return noResidue
		}
		return e.Mod(value, Value{num: m})
	}
	onResidues := e.compileOnResidues(node, m)
	switch {
	case onResidues == nil:
		return exactly
	case node.Has(syntax.Term) || !node.Contains(mayBeFraction):
		return onResidues
	}
	return func() Value {
		if value := onResidues(); value.den == 0 {
			return value
		}
		return exactly()
	}
}

func mayBeFraction(node *syntax.Node) bool {
	return node.Op == syntax.Divide || node.Op == syntax.Power && node.Args[1].Op != syntax.Number
}

// compileOnResidues returns nil for an operation that needs exact arguments.
func (e *Evaluator) compileOnResidues(node *syntax.Node, m int64) Expression {
	switch node.Op {
	case syntax.Number:
		value := FromBig(new(big.Int).Mod(node.Value, big.NewInt(m)))
		return func() Value { return value }
	case syntax.Variable:
		slot := &e.Slots[node.Slot]
		return func() Value {
			if n := *slot; n >= 0 && n < m {
				return Value{num: n}
			}
			return Value{num: *slot}.Residue(m)
		}
	case syntax.Term:
		return e.Compile(node)
	case syntax.Negate:
		return e.addOnResidues(func() Value { return Value{} }, e.CompileResidue(node.Args[0], m), true, m)
	case syntax.Add, syntax.Subtract:
		left, right := e.CompileResidue(node.Args[0], m), e.CompileResidue(node.Args[1], m)
		return e.addOnResidues(left, right, node.Op == syntax.Subtract, m)
	case syntax.Multiply:
		return e.multiplyOnResidues(node, m)
	case syntax.Power:
		return e.powerOnResidues(node, m)
	case syntax.Sum, syntax.Product:
		return e.compileLoop(node, e.CompileResidue(node.Args[2], m), m)
	case syntax.Call:
		return e.callOnResidues(node, m)
	}
	return nil
}

func (e *Evaluator) addOnResidues(left, right Expression, subtracts bool, m int64) Expression {
	return func() Value {
		x, y := left(), right()
		switch {
		case x.den|y.den != 0:
			return noResidue
		case subtracts:
			return Value{num: addResidues(x.num, m-y.num, m)}
		}
		return Value{num: addResidues(x.num, y.num, m)}
	}
}

func (e *Evaluator) multiplyOnResidues(node *syntax.Node, m int64) Expression {
	left, right := e.CompileResidue(node.Args[0], m), e.CompileResidue(node.Args[1], m)
	return func() Value {
		x, y := left(), right()
		if x.den|y.den != 0 {
			return noResidue
		}
		return Value{num: mulResidues(x.num, y.num, m)}
	}
}

func (e *Evaluator) powerOnResidues(node *syntax.Node, m int64) Expression {
	base, exponent := e.CompileResidue(node.Args[0], m), e.Compile(node.Args[1])
	var lastBase, lastExponent, last int64 = 0, 0, 1
	return func() Value {
		x, y := base(), exponent()
		switch {
		case x.den != 0 || !y.IsInt() || y.Sign() < 0:
			return noResidue
		case y.den == isWide:
			e.at = node.Span
			return e.powMod(x, y, Value{num: m})
		case x.num == lastBase && y.num >= lastExponent:
			last = mulResidues(last, powResidue(x.num, y.num-lastExponent, m), m)
		default:
			last = powResidue(x.num, y.num, m)
		}
		lastBase, lastExponent = x.num, y.num
		return Value{num: last}
	}
}

// callOnResidues compiles the named sequences that need no exact value.
func (e *Evaluator) callOnResidues(node *syntax.Node, m int64) Expression {
	var natural func(n int64) int64
	switch node.Function {
	case syntax.Binomial:
		return e.binomialOnResidues(node, m)
	case syntax.Catalan:
		return e.catalanOnResidues(node, m)
	case syntax.Factorial, syntax.DoubleFactorial, syntax.Derangements:
		natural = (&productWalk{Budget: e.Budget, function: node.Function, m: m}).at
	case syntax.Fibonacci, syntax.Lucas, syntax.Pell:
		natural = lucasResidues(node.Function, m)
	default:
		return nil
	}
	index := e.compileIndex(node)
	return func() Value {
		n, isNegated := index()
		if isNegated {
			return Value{num: addResidues(0, m-natural(n), m)}
		}
		return Value{num: natural(n)}
	}
}

// lucasResidues returns Fibonacci's, Lucas's or Pell's sequence, by the formulas of
// a lucasStepper.
func lucasResidues(function syntax.Function, m int64) func(n int64) int64 {
	p := int64(1)
	if function == syntax.Pell {
		p = 2
	}
	var at, here, next int64 = 0, 0, 1
	step := func() { here, next = next, addResidues(mulResidues(next, p, m), here, m) }
	companion := func() int64 { return addResidues(addResidues(next, next, m), m-mulResidues(here, p, m), m) }
	return func(n int64) int64 {
		const nearby = 16
		if n < at || n-at > nearby {
			here, next = 0, 1
			for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
				odd := addResidues(mulResidues(here, here, m), mulResidues(next, next, m), m)
				here, next = mulResidues(here, companion(), m), odd
				if n>>bit&1 == 1 {
					step()
				}
			}
			at = n
		}
		for ; at < n; at++ {
			step()
		}
		if function == syntax.Lucas {
			return companion()
		}
		return here
	}
}

// A productWalk gives the residues of n!, of n!! or of the derangements, one factor
// at a time.
type productWalk struct {
	*Budget
	function syntax.Function
	m        int64
	early    []int64 // the first residues, for sums that come back to them
	n        int64
	last     [2]int64 // the residues at n and n-1, in the place of their parity
}

func (w *productWalk) at(n int64) int64 {
	const earlyResidues = 1 << 17
	if w.function == syntax.Derangements && n/2 > w.m {
		n = n % (2 * w.m) // D(n) ≡ (-1)^n where m divides n, so the period divides 2m.
	}
	switch {
	case n < int64(len(w.early)):
		return w.early[n]
	case w.function == syntax.Factorial && n >= w.m:
		return 0
	case w.early == nil:
		w.early = []int64{1}
		w.last = [2]int64{1, 1}
	case n < w.n:
		w.n = earlyResidues - 1
		w.last = [2]int64{w.early[w.n-1], w.early[w.n]}
	}
	w.Foresee(float64(n - w.n))
	for w.n < n {
		w.Spend(1)
		w.n++
		side := w.n & 1
		value := w.last[1-side]
		if w.function == syntax.DoubleFactorial {
			value = w.last[side]
		}
		value = mulResidues(value, w.n, w.m)
		if w.function == syntax.Derangements {
			value = addResidues(value, [2]int64{1, w.m - 1}[side], w.m)
		}
		w.last[side] = value
		if w.n < earlyResidues {
			w.early = append(w.early, value)
		}
	}
	return w.last[n&1]
}

// Residue returns an integer modulo m, from 0 to m-1.
func (v Value) Residue(m int64) Value {
	if v.den != isWide {
		rest := v.num % m
		return Value{num: rest + m&(rest>>63)}
	}
	var rest uint64
	for _, word := range slices.Backward(v.wide.num.Bits()) {
		if bits.UintSize == 64 {
			_, rest = bits.Div64(rest, uint64(word), uint64(m))
		} else {
			_, rest = bits.Div64(rest>>32, rest<<32|uint64(word), uint64(m))
		}
	}
	if v.Sign() < 0 && rest != 0 {
		return Value{num: m - int64(rest)}
	}
	return Value{num: int64(rest)}
}
