// Package syntax reads a formula, written as the OEIS writes it, into a tree.
//
// Its one rule is that a formula is read as its author meant it, or refused. No
// unknown word is skipped, and no form that people read in two ways is accepted.
//
// Reading has four steps. The lexer cuts the text into tokens, and undoes pasted
// typography. The parser builds expressions, and from them either a list of rules
// or a power series. Binding then gives each variable a slot, and solves each
// equation for its latest term. Last, the rules are put in order of precedence.
//
// The package computes nothing. The evaluators and the check behind verify each
// walk the tree in their own way.
package syntax

import "math/big"

// A Kind says how a formula gives its values.
type Kind int

// The kinds of formula.
const (
	// Sequence is a list of rules for a(n).
	Sequence Kind = iota
	// Triangle is a list of rules for T(n,k).
	Triangle
	// Ordinary is a power series, whose coefficient of x^n is row n.
	Ordinary
	// Exponential is a power series, whose coefficient of x^n times n! is row n.
	Exponential
)

// A Formula is a parsed formula. Nothing changes it, so goroutines may share it.
type Formula struct {
	Text string // as it was typed
	Kind Kind
	// Name is the letter of the sequence, the triangle or the series: a, T or A.
	Name string
	// Slots is how many variables an evaluation must hold. A rule's own n and k
	// are in SlotN and SlotK, and the index of each sum or product has a later one.
	Slots int

	// Rules are those of a Sequence or a Triangle. The first that fits a point wins.
	Rules []*Rule

	// Series is the expression of an Ordinary or an Exponential formula. If it
	// contains Self, the series is the A for which A = Series.
	Series *Node
}

// IsSeries reports whether the formula is a generating function.
func (f *Formula) IsSeries() bool { return f.Kind == Ordinary || f.Kind == Exponential }

// The slots of a rule's own variables.
const (
	SlotN = iota
	SlotK
	firstIndexSlot
)

// An Op says what a Node computes from its Args.
type Op int

// The operations. All arithmetic is exact, over the rationals.
const (
	Number   Op = iota // Value, which is a natural number
	Variable           // the variable in Slot
	Add
	Subtract
	Multiply
	Divide
	Negate
	Power // with 0^0 = 1; a rational exponent must give a rational
	Mod   // from 0 to m-1
	Call  // Function of the Args; n!, n!! and |x| are calls too
	// Term is the formula's own a(i) or T(i,j). A T is 0 where an index is negative.
	Term
	// Sum and Product have three Args: the lower bound, the upper bound and the
	// body. The index is in Slot. The upper bound is rounded down, and an empty
	// range gives 0 or 1.
	Sum
	Product
	Infinity // an upper bound, in a series only

	X    // the variable of a series, whichever letter it was typed as
	Self // the series itself, at its one argument: A(x), or A(x^2)

	// The rest are true or false, and occur only in a rule's Condition.
	Less
	AtMost
	Equal
	NotEqual
	And
	Or
)

// A Node is an expression. One that is used twice may be shared.
type Node struct {
	Op       Op
	Args     []*Node
	Value    *big.Int // of a Number
	Slot     int      // of a Variable, or of the index of a Sum or a Product
	Name     string   // of the same, as it was typed
	Function Function // of a Call
	Span     Span     // where it stands in the text
}

// Contains reports whether the node or any below it passes a test.
func (n *Node) Contains(test func(*Node) bool) bool {
	if test(n) {
		return true
	}
	for _, arg := range n.Args {
		if arg.Contains(test) {
			return true
		}
	}
	return false
}

// Has reports whether an operation occurs in the node.
func (n *Node) Has(op Op) bool {
	return n.Contains(func(node *Node) bool { return node.Op == op })
}

// Uses reports whether the variable in a slot occurs in the node.
func (n *Node) Uses(slot int) bool {
	return n.Contains(func(node *Node) bool { return node.Op == Variable && node.Slot == slot })
}

// IsSeries reports whether the node is a power series, and not just a number.
func (n *Node) IsSeries() bool {
	return n.Contains(func(node *Node) bool { return node.Op == X || node.Op == Self })
}
