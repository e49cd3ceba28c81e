// Package cutoff proves where an infinite sum or product of power series may be
// cut off without changing a coefficient below a given order.
//
// It never looks at a term, since any number of terms may vanish before one that
// does not. Instead it writes the index as k = K + t, and bounds the order of the
// body for every t ≥ 0 at once. Each number in the body is held between two
// polynomials in t, and each series is described by its leading term. A polynomial
// with no negative coefficient is at least its constant term, and that is the only
// way in which anything is proved. Every eventually growing polynomial has this
// form once K is large, so K is doubled until the proof goes through.
package cutoff

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// MaxTerms is the most terms of one sum or product that Find will leave to be computed.
const MaxTerms = 1 << 24

// A Lead says that a series is x^Order·(Coefficient + O(x^Gap)). The coefficient
// may be 0. A Gap of 0 says instead that the series is just its leading term.
type Lead struct {
	Order       int64
	Coefficient *big.Rat
	Gap         int64
}

// A Source gives the exact leads of what does not change with the index.
type Source interface {
	// Lead describes a node whose variables all have values.
	Lead(node *syntax.Node) (Lead, error)
	// SelfLead describes the series of a functional equation.
	SelfLead() (Lead, error)
}

// Find takes a Sum or a Product whose index starts at first. It returns a count
// such that every term after that many is O(x^order), or in a product is
// 1 + O(x^order). It reports false if it can prove no count within MaxTerms.
func Find(node *syntax.Node, first, order int64, source Source) (count int64, found bool, err error) {
	p := &prover{source: source, ranging: map[int]span{}, fixed: map[*syntax.Node]lead{}}
	failed := int64(-1)
	for !p.provesTail(node, first+count, order) {
		if p.err != nil || count >= MaxTerms || p.steps > maxSteps {
			return 0, false, p.err
		}
		failed = count
		count = max(1, 2*count)
	}
	// Any count that is proved will do, so the search stops within 2% of the least.
	for count-failed > 1+count/64 {
		middle := (count + failed) / 2
		if p.provesTail(node, first+middle, order) {
			count = middle
		} else {
			failed = middle
		}
	}
	return count, p.err == nil, p.err
}

// maxSteps limits the nodes that one search visits, since nested sums multiply them.
const maxSteps = 200_000

// A prover bounds the nodes of one sum or product.
type prover struct {
	source  Source
	ranging map[int]span          // the indices that have bounds and no value, by slot
	fixed   map[*syntax.Node]lead // the source's answers
	steps   int
	err     error
}

// provesTail reports whether every term from an index on is negligible.
func (p *prover) provesTail(node *syntax.Node, index, order int64) bool {
	k := exactly(polynomial{big.NewRat(index, 1), big.NewRat(1, 1)})
	k.whole = true
	term := p.withIndex(node, k)
	if node.Op == syntax.Product {
		term = term.add(number(integer(-1)))
	}
	return p.err == nil && term.order.sub(integer(order)).isNonNegative()
}

// withIndex describes the body of a sum or a product whose index lies in a span.
func (p *prover) withIndex(node *syntax.Node, index span) lead {
	outer, wasRanging := p.ranging[node.Slot]
	p.ranging[node.Slot] = index
	body := p.describe(node.Args[2])
	if wasRanging {
		p.ranging[node.Slot] = outer
	} else {
		delete(p.ranging, node.Slot)
	}
	return body
}

func (p *prover) isRanging(node *syntax.Node) bool {
	_, ok := p.ranging[node.Slot]
	return ok && node.Op == syntax.Variable
}

// describe bounds the leading term of a node.
func (p *prover) describe(node *syntax.Node) lead {
	p.steps++
	if known, ok := p.fixed[node]; ok {
		return known
	}
	if p.err != nil || p.steps > maxSteps {
		return lead{}
	}
	if !node.Contains(p.isRanging) {
		p.fixed[node] = p.accept(p.source.Lead(node))
		return p.fixed[node]
	}
	switch node.Op {
	case syntax.Variable:
		return number(p.ranging[node.Slot])
	case syntax.Sum, syntax.Product:
		return p.describeLoop(node)
	}
	args := make([]lead, len(node.Args))
	for i, arg := range node.Args {
		args[i] = p.describe(arg)
	}
	switch node.Op {
	case syntax.Add:
		return args[0].add(args[1])
	case syntax.Subtract:
		return args[0].add(args[1].negate())
	case syntax.Negate:
		return args[0].negate()
	case syntax.Multiply:
		return args[0].mul(args[1])
	case syntax.Divide:
		return args[0].mul(args[1].power(integer(-1)))
	case syntax.Power:
		if node.Args[1].IsSeries() {
			return args[1].mul(args[0].apply(syntax.Log)).apply(syntax.Exp)
		}
		return args[0].power(args[1].value())
	case syntax.Mod:
		return number(remainder(args[1].value()))
	case syntax.Self:
		return p.accept(p.source.SelfLead()).compose(args[0])
	case syntax.Call:
		if node.Function.TakesSeries() {
			return args[0].apply(node.Function)
		}
		values := make([]span, len(args))
		for i, arg := range args {
			values[i] = arg.value()
		}
		return number(call(node.Function, values))
	}
	return lead{}
}

// accept turns an answer of the source into a lead, and remembers its error.
func (p *prover) accept(known Lead, err error) lead {
	if err != nil {
		p.err = err
		return lead{}
	}
	return lead{
		order:       integer(known.Order),
		coefficient: constant(known.Coefficient),
		gap:         polynomial{big.NewRat(known.Gap, 1)},
		isMonomial:  known.Gap == 0,
	}.dropZero()
}

// describeLoop bounds an inner sum or product. Its first term is taken apart
// where there surely is one, since it often decides the leading term.
func (p *prover) describeLoop(node *syntax.Node) lead {
	first := p.describe(node.Args[0]).value()
	first.whole = true
	last := span{}
	if node.Args[1].Op != syntax.Infinity {
		last = floor(p.describe(node.Args[1]).value())
	}
	if node.Args[1].Op != syntax.Infinity && !last.sub(first).isNonNegative() {
		return p.describeTerms(node, first, last)
	}
	head := p.withIndex(node, first)
	rest := p.describeTerms(node, first.add(integer(1)), last)
	if node.Op == syntax.Sum {
		return head.add(rest)
	}
	return head.mul(rest)
}

// describeTerms bounds the sum or the product of the terms from first to last.
func (p *prover) describeTerms(node *syntax.Node, first, last span) lead {
	count := last.sub(first).add(integer(1))
	if !count.isNonNegative() {
		count = span{low: integer(0).low, high: count.high.positivePart(), whole: true}
	}
	term := p.withIndex(node, span{low: first.low, high: last.high, whole: true})
	if node.Op == syntax.Product {
		term.order = term.order.mul(count)
		term.coefficient = term.coefficient.productOf(count)
		return term
	}
	if !term.order.isExact() {
		return atLeast(term.order)
	}
	term.coefficient = term.coefficient.mul(count)
	term.coefficient.nonzero = false // the terms may cancel
	return term
}
