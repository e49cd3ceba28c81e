package program

import (
	"github.com/summa/summa/internal/formula/exact"
)

// A Program gives the first coefficients of one node. Goroutines may share it.
type Program struct {
	root  *Node
	right *Node // of the equation root = right, or nil
	count int

	// For each node, by id: how many coefficients are needed, and how many nodes read them.
	lengths []int
	readers []int32
	// dense counts the multiplications in the convolutions of two long series.
	dense float64
	// computed counts the coefficients of all the nodes.
	computed float64
}

// Program returns the program for so many coefficients of a node. If the node is
// the unknown of an equation, right is the equation's other side, and otherwise nil.
func (b *Builder) Program(root, right *Node, count int) *Program {
	p := &Program{root: root, right: right, count: count}
	p.lengths = make([]int, b.count)
	p.readers = make([]int32, b.count)
	// Operands are older than their readers, so one pass from the newest node
	// meets each node after all that read it.
	reached := make([]*Node, b.count)
	reach := func(n *Node, length int) {
		reached[n.id] = n
		p.lengths[n.id] = max(p.lengths[n.id], length)
		p.readers[n.id]++
	}
	reach(root, count)
	if right != nil {
		reach(right, count)
	}
	for id := b.count - 1; id >= 0; id-- {
		n, length := reached[id], p.lengths[id]
		if length == 0 {
			continue
		}
		p.dense += n.denseSteps(length)
		p.computed += float64(length)
		if n.a != nil {
			reach(n.a, length)
		}
		if n.b != nil {
			reach(n.b, length)
		}
		for _, t := range n.terms {
			if needed := t.needs(length); needed > 0 {
				reach(t.Node, needed)
			}
		}
	}
	return p
}

// maxLength is more coefficients than any memory holds, and fits an int everywhere.
const maxLength = 1<<31 - 1

// needs returns how many coefficients of the term's node give so many of the term.
func (t *Term) needs(length int) int {
	if int64(length) <= t.Shift {
		return 0
	}
	last := int64(length) - 1 - t.Shift
	if t.Stride > 1 {
		last /= t.Stride
	}
	return int(min(last+1, maxLength))
}

// denseSteps counts a node's multiplications by operands that are not short.
func (n *Node) denseSteps(length int) float64 {
	const shortTerms = 32
	steps := 0.0
	count := func(operand *Node) {
		switch {
		case operand == nil || operand.isPolynomial() && len(operand.poly) <= shortTerms:
		case operand.isPolynomial():
			steps += float64(length) * float64(min(length, len(operand.poly))) / 2
		default:
			steps += float64(length) * float64(length) / 2
		}
	}
	switch n.kind {
	case product, sine, cosine:
		count(n.a)
	case quotient:
		count(n.b)
	case flow:
		count(n.a)
		count(n.b)
	case combination:
		count(n.a)
	}
	return steps / float64(max(1, n.step))
}

// DenseSteps counts the multiplications in products of two long series. It is 0 for
// a program whose work is linear in the number of coefficients.
func (p *Program) DenseSteps() float64 { return p.dense }

// IsShort reports whether the program computes only a few coefficients for each row.
func (p *Program) IsShort() bool {
	const perRow = 64
	return p.computed <= perRow*float64(p.count)
}

// Exact computes the coefficients over the rationals. It leaves their memory held.
func (p *Program) Exact(budget *exact.Budget) []exact.Value {
	m := newMachine[exact.Value](rationals{budget}, budget, p)
	coefficients := m.run()
	m.releaseAllBut(p.root)
	return coefficients
}

// Residues computes the coefficients modulo a number from 2 to 2^63-1, each times
// n! if isExponential is set. It reports false if some division has no inverse.
func (p *Program) Residues(budget *exact.Budget, modulus uint64, isExponential bool) (rows []uint64, ok bool) {
	ring := newResidues(modulus, budget)
	m := newMachine[uint64](ring, budget, p)
	defer func() {
		m.releaseAllBut(nil)
		if cause := recover(); cause != nil && cause != (noInverse{}) {
			panic(cause)
		}
	}()
	rows = m.run()
	if isExponential {
		factorial := uint64(1)
		for n := 1; n < len(rows); n++ {
			factorial = ring.timesIndex(factorial, n)
			rows[n] = ring.mul(rows[n], factorial)
		}
	}
	return rows, true
}

// A Probe computes exact coefficients of any node, while a program is being built.
type Probe struct{ machine *machine[exact.Value] }

// NewProbe returns a probe for the nodes of one builder.
func NewProbe(budget *exact.Budget) *Probe {
	return &Probe{newMachine[exact.Value](rationals{budget}, budget, nil)}
}

// Coefficient returns coefficient i of a node. It reports false if that needs more
// than the first coefficients that the unknown was given.
func (p *Probe) Coefficient(n *Node, i int) (c exact.Value, ok bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (pastFirstTerms{}) {
			panic(cause)
		}
	}()
	return p.machine.extend(n, i+1)[i], true
}
