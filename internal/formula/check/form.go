package check

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// A form is a linear function of the variables: one coefficient for each slot, and then
// a constant. Nothing changes it.
type form []*big.Rat

func constantForm(slots int, constant *big.Rat) form {
	return append(slices.Repeat(form{new(big.Rat)}, slots), constant)
}

func (f form) constant() *big.Rat { return f[len(f)-1] }

func (f form) isConstant() bool {
	return !slices.ContainsFunc(f[:len(f)-1], func(c *big.Rat) bool { return c.Sign() != 0 })
}

// plus returns f + times·g.
func (f form) plus(times *big.Rat, g form) form {
	total := make(form, len(f))
	for i := range total {
		total[i] = new(big.Rat).Mul(times, g[i])
		total[i].Add(total[i], f[i])
	}
	return total
}

func (f form) minus(g form) form { return f.plus(big.NewRat(-1, 1), g) }

func (f form) times(factor *big.Rat) form {
	return constantForm(len(f)-1, new(big.Rat)).plus(factor, f)
}

// formOf returns nil unless a node is plainly linear.
func formOf(node *syntax.Node, slots int) form {
	switch node.Op {
	case syntax.Number:
		return constantForm(slots, new(big.Rat).SetInt(node.Value))
	case syntax.Variable:
		f := constantForm(slots, new(big.Rat))
		f[node.Slot] = big.NewRat(1, 1)
		return f
	case syntax.Negate, syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Divide:
	default:
		return nil
	}
	x := formOf(node.Args[0], slots)
	if x == nil {
		return nil
	}
	if node.Op == syntax.Negate {
		return x.times(big.NewRat(-1, 1))
	}
	switch y := formOf(node.Args[1], slots); {
	case y == nil:
	case node.Op == syntax.Add:
		return x.plus(big.NewRat(1, 1), y)
	case node.Op == syntax.Subtract:
		return x.minus(y)
	case node.Op == syntax.Multiply && x.isConstant():
		return y.times(x.constant())
	case node.Op == syntax.Multiply && y.isConstant():
		return x.times(y.constant())
	case y.isConstant() && y.constant().Sign() != 0:
		return x.times(new(big.Rat).Inv(y.constant()))
	}
	return nil
}

// smallInteger returns a rational that is an integer of at most some size.
func smallInteger(x *big.Rat, most int64) (value int64, ok bool) {
	return x.Num().Int64(), x.IsInt() && x.Num().CmpAbs(big.NewInt(most)) <= 0
}

// smallConstant returns a node that is plainly an integer of at most some size.
func smallConstant(node *syntax.Node, slots int, most int64) (value int64, ok bool) {
	f := formOf(node, slots)
	if f == nil || !f.isConstant() {
		return 0, false
	}
	return smallInteger(f.constant(), most)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// isFreeIn reports whether a node reads a slot, other than as the index of its own loops.
func isFreeIn(node *syntax.Node, slot int) bool {
	args := node.Args
	if isLoop(node) && node.Slot == slot {
		args = args[:2]
	}
	return node.Op == syntax.Variable && node.Slot == slot ||
		slices.ContainsFunc(args, func(arg *syntax.Node) bool { return isFreeIn(arg, slot) })
}

func isLoop(node *syntax.Node) bool { return node.Op == syntax.Sum || node.Op == syntax.Product }
