// Package expr reads and evaluates the integer expressions that define a
// nested sum or a process. Its integers are exact: they never wrap.
//
// From the loosest binding to the tightest, the operators are
//
//	c ? a : b            right to left
//	||
//	&&
//	== != < <= > >=      1 or 0; they do not chain
//	+ -
//	* / %                floor division
//	- ! +                prefix
//	^ **                 right to left
//
// and the functions are min, max, abs and isqrt.
//
// Parse builds a tree of Nodes, and compiles it to nested closures, which Eval calls for
// one point. The rest of the package answers questions about many points at once, so that
// an engine can be chosen, and can be quick:
//
//   - A Runner evaluates along a run of one name, in words (run.go).
//   - Enclose bounds the values over a box, by interval arithmetic (interval.go).
//   - Degree, Drift and Period read the form of the tree (shape.go).
//
// Each of those may decline to answer, and none gives a wrong answer.
package expr

import (
	"math/big"
	"slices"
)

// An Op is what a Node does.
type Op int

// The operations. And, Or and If evaluate only the arguments that decide them,
// and take any value but 0 as true.
const (
	Number Op = iota // Node.Value
	Name             // Node.Name
	Neg
	Not
	Abs
	Isqrt
	Add
	Sub
	Mul
	Div // rounds down
	Mod // has the sign of the divisor
	Pow // 0^0 is 1
	Min // of two: a longer list is nested
	Max
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	And
	Or
	If // Args[0] ? Args[1] : Args[2]
)

// A Node is one operation of a syntax tree. It is never changed once built.
type Node struct {
	Op    Op
	Args  []*Node
	Value *big.Int // of a Number
	Name  string   // of a Name
	Slot  int      // of a Name: its place among the names given to Parse
}

// Uses reports whether the tree mentions the name in any of the slots.
func (n *Node) Uses(slots ...int) bool {
	if n.Op == Name {
		return slices.Contains(slots, n.Slot)
	}
	return slices.ContainsFunc(n.Args, func(arg *Node) bool { return arg.Uses(slots...) })
}

// An Expr is a parsed expression. It is safe for concurrent use.
type Expr struct {
	Flag   string // such as "--upper", for messages
	Source string
	Root   *Node

	names []string
	eval  compiled
}

// Parse reads an expression over some names. The flag, such as "--upper", is
// where the user typed it. An error matches refusal.Err, and shows the
// source with a caret under the fault.
func Parse(flag, source string, names []string) (*Expr, error) {
	p := newParser(flag, source, names)
	root := p.expression()
	p.expect(endOfSource)
	if p.err != nil {
		return nil, p.err
	}
	return p.finish(root), nil
}

// ParseRange reads two expressions written as LO..HI.
func ParseRange(flag, source string, names []string) (low, high *Expr, err error) {
	p := newParser(flag, source, names)
	lowRoot := p.expression()
	p.expect("..")
	highRoot := p.expression()
	p.expect(endOfSource)
	if p.err != nil {
		return nil, nil, p.err
	}
	return p.finish(lowRoot), p.finish(highRoot), nil
}

// WithRoot returns an expression that evaluates another tree over the same
// names, such as a part of this one, and is named like this one in errors.
func (e *Expr) WithRoot(root *Node) *Expr {
	return &Expr{Flag: e.Flag, Source: e.Source, Root: root, names: e.names, eval: compile(root)}
}
