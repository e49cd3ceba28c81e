// Package program computes the coefficients of a power series that has been
// reduced to a few primitive operations.
//
// A program is a graph of nodes, each of which is a power series. Coefficient n of
// a node follows from its own earlier coefficients, and from those of its operands
// up to n. So coefficients can be made one at a time, and a functional equation is
// solved in one pass. No operation ever asks whether a coefficient is zero: such
// questions are settled, exactly, while the program is built. The same program
// therefore runs over the rationals, which is the plain way, and modulo a word,
// which is the quick one.
package program

import (
	"errors"

	"github.com/summa/summa/internal/formula/exact"
)

// A kind is a primitive operation on the operands a and b. The operator θ is x·d/dx,
// which multiplies coefficient n by n.
type kind uint8

const (
	combination kind = iota // a polynomial plus terms; term i is multiplied by a's coefficient i, if there is an a
	product                 // a·b
	quotient                // a/b, where b(0) ≠ 0
	flow                    // the y with y(0) = 1 and b·θy = a·y, where a(0) = 0 and b(0) = 1; b may be absent
	theta                   // θa
	untheta                 // the y with y(0) = 0 and θy = a
	sine                    // sin(u), where θu = a
	cosine                  // cos(u), where θu = a
	twist                   // a(c·x)
	unknown                 // the series of a functional equation
)

// A Node is a power series. Nothing changes it once the program is built.
type Node struct {
	id    int
	kind  kind
	a, b  *Node
	poly  Polynomial // the polynomial of a combination, an unknown's first terms, or a twist's c
	terms []Term
	// step divides the exponent of every term that is not zero. It is 0 for a constant.
	step int64
	// isLive is set where the node depends on the unknown.
	isLive bool
	depth  int32
}

// A Term is Scale·x^Shift·Node(x^Stride). The shift may be negative, if the terms
// of negative order that this makes add up to zero.
type Term struct {
	Scale         exact.Value
	Shift, Stride int64
	Node          *Node
}

// ID numbers the nodes of a program in the order in which they were made.
func (n *Node) ID() int { return n.id }

// Step returns a number that divides the exponent of every term that is not zero.
func (n *Node) Step() int64 { return n.step }

// IsLive reports whether the node depends on the unknown of a functional equation.
func (n *Node) IsLive() bool { return n != nil && n.isLive }

// Polynomial returns the terms of a node that came from Builder.Polynomial.
func (n *Node) Polynomial() Polynomial { return n.poly }

// OnlyTerm returns the term of a combination that is nothing else.
func (n *Node) OnlyTerm() (Term, bool) {
	if n == nil || n.kind != combination || n.a != nil || len(n.poly) != 0 || len(n.terms) != 1 {
		return Term{}, false
	}
	return n.terms[0], true
}

func (n *Node) isPolynomial() bool { return n.kind == combination && len(n.terms) == 0 }

// isSparse reports whether a convolution had better visit only the node's own terms.
func (n *Node) isSparse() bool {
	const fewTerms, sparseRatio = 4, 3
	return n.isPolynomial() && (len(n.poly) <= fewTerms || int64(len(n.poly))*sparseRatio < n.poly.Degree())
}

const (
	// nodeBytes and termBytes are what a node and a term hold, with their state in one run.
	nodeBytes = 320
	termBytes = 64
	// maxDepth keeps the recursion through a program well within a goroutine's stack.
	maxDepth = 200_000
)

var errTooDeep = errors.New("this takes too long a chain of operations; ask for a lower row")

// A Builder makes the nodes of one program. It gives the same node for the same
// operation on the same operands. It fails as its Budget does, by a panic.
type Builder struct {
	budget *exact.Budget
	count  int
	made   map[operation]*Node
	one    *Node
}

type operation struct {
	kind kind
	a, b *Node
}

// NewBuilder returns a builder whose nodes are held against a budget.
func NewBuilder(budget *exact.Budget) *Builder {
	b := &Builder{budget: budget, made: map[operation]*Node{}}
	b.one = b.Polynomial(Polynomial{{Coefficient: exact.Int(1)}})
	return b
}

// One returns the series 1.
func (b *Builder) One() *Node { return b.one }

// add completes a new node from its operands.
func (b *Builder) add(n *Node) *Node {
	n.id = b.count
	b.count++
	n.eachOperand(func(operand *Node) {
		n.isLive = n.isLive || operand.isLive
		n.depth = max(n.depth, operand.depth+1)
	})
	if n.depth > maxDepth {
		panic(&exact.Error{Cause: exact.TooSlow, Err: errTooDeep})
	}
	bytes := nodeBytes + termBytes*int64(len(n.poly)+len(n.terms))
	for _, m := range n.poly {
		bytes += m.Coefficient.Bytes()
	}
	for _, t := range n.terms {
		bytes += t.Scale.Bytes()
	}
	b.budget.Hold(bytes)
	return n
}

func (n *Node) eachOperand(visit func(*Node)) {
	if n.a != nil {
		visit(n.a)
	}
	if n.b != nil {
		visit(n.b)
	}
	for _, t := range n.terms {
		visit(t.Node)
	}
}

func (b *Builder) apply(k kind, first, second *Node) *Node {
	key := operation{k, first, second}
	if b.made[key] == nil {
		step := first.step
		if second != nil {
			step = GCD(step, second.step)
		}
		b.made[key] = b.add(&Node{kind: k, a: first, b: second, step: step})
	}
	return b.made[key]
}

// Polynomial returns a polynomial, which has no negative exponent, as a node.
func (b *Builder) Polynomial(p Polynomial) *Node { return b.Combination(p, nil) }

// Combination returns a polynomial plus some terms.
func (b *Builder) Combination(p Polynomial, terms []Term) *Node {
	step := p.Step()
	for _, t := range terms {
		step = GCD(step, t.Shift)
		if t.Stride == 1 {
			step = GCD(step, t.Node.step)
		} else {
			step = GCD(step, t.Stride)
		}
	}
	return b.add(&Node{kind: combination, poly: p, terms: terms, step: step})
}

// Weighted returns the sum of the terms, with term i multiplied by coefficient i of weights.
func (b *Builder) Weighted(weights *Node, terms []Term) *Node {
	return b.add(&Node{kind: combination, a: weights, terms: terms, step: 1})
}

// Product returns f·g.
func (b *Builder) Product(f, g *Node) *Node {
	switch {
	case f == b.one:
		return g
	case g == b.one:
		return f
	case g.isSparse() && !f.isSparse(), g.isPolynomial() && !f.isPolynomial():
		return b.apply(product, g, f) // The first operand is the one whose zeros are skipped.
	}
	return b.apply(product, f, g)
}

// Quotient returns f/g, where g(0) ≠ 0.
func (b *Builder) Quotient(f, g *Node) *Node {
	if g == b.one {
		return f
	}
	return b.apply(quotient, f, g)
}

// Flow returns the y with y(0) = 1 and θy/y = p/q, where p(0) = 0 and q(0) = 1.
// That is exp(u) for p/q = θu, and f^r for p/q = r·θf/f.
func (b *Builder) Flow(p, q *Node) *Node {
	if q == b.one {
		q = nil
	}
	return b.apply(flow, p, q)
}

// Theta returns x·f'(x).
func (b *Builder) Theta(f *Node) *Node { return b.apply(theta, f, nil) }

// Untheta returns the integral of f(x)/x from 0, where f(0) = 0.
func (b *Builder) Untheta(f *Node) *Node { return b.apply(untheta, f, nil) }

// Sine returns sin(u), given x·u'(x), where u(0) = 0.
func (b *Builder) Sine(thetaU *Node) *Node { return b.apply(sine, thetaU, nil) }

// Cosine returns cos(u), given x·u'(x), where u(0) = 0.
func (b *Builder) Cosine(thetaU *Node) *Node { return b.apply(cosine, thetaU, nil) }

// Twist returns f(c·x).
func (b *Builder) Twist(f *Node, c exact.Value) *Node {
	return b.add(&Node{kind: twist, a: f, poly: Polynomial{{Coefficient: c}}, step: f.step})
}

// Unknown returns the series of a functional equation, given its first coefficients.
func (b *Builder) Unknown(first []exact.Value) *Node {
	p := make(Polynomial, len(first))
	for i, c := range first {
		p[i] = Monomial{Exponent: int64(i), Coefficient: c}
	}
	return b.add(&Node{kind: unknown, poly: p, step: 1, isLive: true})
}

// GCD returns the greatest common divisor, which is not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
