package exact

import (
	"math"

	"github.com/summa/summa/internal/formula/syntax"
)

// This file finds the factors of a sum's body that change by a short ratio from one term
// to the next: factorials, binomials, powers of a fixed base, and linear functions.

const (
	// largestArgument keeps the products of arguments and steps within a word.
	largestArgument = 1 << 40
	// longestStep bounds how far an argument moves in one term, times its factor's power.
	longestStep = 64
)

// A kind says what function of its argument a piece is.
type kind int

const (
	linearPiece kind = iota
	factorialPiece
	// powerPiece is a base to the power of the argument.
	powerPiece
)

// A piece is a function of an argument that moves by a step for each term, raised to a power.
type piece struct {
	kind           kind
	argument, base *syntax.Node
	step, power    int64
}

// A split divides a body into the product of its regular factors and the rest.
type split struct {
	index int // the slot of the sum's index
	// Either product is nil if it has no factor.
	regular, rest *syntax.Node
	// pieces multiply to the part of regular that depends on the index.
	pieces []piece
}

// add sorts the factors of a node, which multiplies the body or divides it.
func (s *split) add(node *syntax.Node, op syntax.Op) {
	power := int64(1)
	if op == syntax.Divide {
		power = -1
	}
	// A product such as k!·k^k is kept from row to row, which is cheaper than taking it apart.
	if _, hasColumn := columnSlot(node); hasColumn && !s.isRegular(node) {
		s.rest = extended(s.rest, op, node)
		return
	}
	// A divisor that is a quotient stays whole, since it fails where its own divisor is 0.
	if node.Op == syntax.Multiply || node.Op == syntax.Divide && op == syntax.Multiply {
		s.add(node.Args[0], op)
		if node.Op == syntax.Divide {
			op = syntax.Divide
		}
		s.add(node.Args[1], op)
		return
	}
	if pieces, ok := s.piecesOf(node, power); ok {
		s.pieces = append(s.pieces, pieces...)
		s.regular = extended(s.regular, op, node)
	} else {
		s.rest = extended(s.rest, op, node)
	}
}

// isRegular reports whether every factor of a node is regular.
func (s *split) isRegular(node *syntax.Node) bool {
	if node.Op == syntax.Multiply || node.Op == syntax.Divide {
		return s.isRegular(node.Args[0]) && s.isRegular(node.Args[1])
	}
	_, ok := s.piecesOf(node, 1)
	return ok
}

// extended multiplies or divides a product by one more factor.
func extended(product *syntax.Node, op syntax.Op, factor *syntax.Node) *syntax.Node {
	if product == nil && op == syntax.Multiply {
		return factor
	}
	if product == nil {
		product = &syntax.Node{Op: syntax.Number, Value: bigOne, Span: factor.Span}
	}
	return &syntax.Node{Op: op, Args: []*syntax.Node{product, factor}, Span: factor.Span}
}

// piecesOf reports false unless a node is regular.
func (s *split) piecesOf(node *syntax.Node, power int64) (pieces []piece, ok bool) {
	if node.Has(syntax.Term) {
		return nil, false
	}
	if !node.Uses(s.index) {
		return nil, true
	}
	switch {
	case node.Op == syntax.Power && !node.Args[0].Uses(s.index):
		pieces = []piece{{kind: powerPiece, argument: node.Args[1], base: node.Args[0], power: power}}
	case node.Op == syntax.Power:
		exponent, ok := smallNumber(node.Args[1])
		if !ok || exponent == 0 {
			return nil, false
		}
		return s.piecesOf(node.Args[0], min(max(-longestStep-1, power*exponent), longestStep+1))
	case node.Op == syntax.Call && node.Function == syntax.Factorial:
		pieces = []piece{{kind: factorialPiece, argument: node.Args[0], power: power}}
	case node.Op == syntax.Call && node.Function == syntax.Binomial:
		difference := &syntax.Node{Op: syntax.Subtract, Args: node.Args, Span: node.Span}
		pieces = []piece{
			{kind: factorialPiece, argument: node.Args[0], power: power},
			{kind: factorialPiece, argument: node.Args[1], power: -power},
			{kind: factorialPiece, argument: difference, power: -power},
		}
	default:
		pieces = []piece{{kind: linearPiece, argument: node, power: power}}
	}
	for i := range pieces {
		p := &pieces[i]
		p.step, ok = stepOf(p.argument, s.index)
		if !ok || max(p.step, -p.step, 1)*max(power, -power) > longestStep {
			return nil, false
		}
	}
	return pieces, true
}

func smallNumber(node *syntax.Node) (value int64, ok bool) {
	if node.Op != syntax.Number || !node.Value.IsInt64() || node.Value.Int64() > longestStep {
		return 0, false
	}
	return node.Value.Int64(), true
}

// stepOf returns how much a node grows when a variable grows by 1, if that is a small constant.
func stepOf(node *syntax.Node, slot int) (step int64, ok bool) {
	if !node.Uses(slot) {
		return 0, true
	}
	switch node.Op {
	case syntax.Variable:
		return 1, true
	case syntax.Negate:
		step, ok = stepOf(node.Args[0], slot)
		return -step, ok
	case syntax.Add, syntax.Subtract:
		left, leftOK := stepOf(node.Args[0], slot)
		right, rightOK := stepOf(node.Args[1], slot)
		if node.Op == syntax.Subtract {
			right = -right
		}
		return left + right, leftOK && rightOK
	case syntax.Multiply:
		for i, arg := range node.Args {
			if times, isSmall := smallNumber(arg); isSmall {
				step, ok = stepOf(node.Args[1-i], slot)
				return times * step, ok && max(step, -step) <= longestStep
			}
		}
	}
	return 0, false
}

// A stride is a piece at one term.
type stride struct {
	*piece
	at, baseValue int64
}

// room returns for how many more terms the ratio holds, or -1 if the piece is
// already outside its domain, or is 0.
func (s *stride) room() int64 {
	margin, step := s.at, s.step
	switch {
	case s.kind == powerPiece && s.baseValue == 0:
		return -1
	case s.kind == powerPiece:
		return math.MaxInt64
	case s.kind == linearPiece && s.at < 0:
		margin, step = -s.at-1, -step
	case s.kind == linearPiece:
		margin--
	}
	switch {
	case margin < 0:
		return -1
	case step < 0:
		return margin / -step
	}
	return math.MaxInt64
}

// advance moves to the next term, and multiplies up/down by the ratio to the last.
func (s *stride) advance(up, down *shortProduct) {
	from, to := s.at, s.at+s.step
	s.at = to
	if s.power < 0 {
		up, down = down, up
	}
	if s.step < 0 {
		up, down = down, up
		from, to = to, from
	}
	for range max(s.power, -s.power) {
		switch s.kind {
		case linearPiece:
			up.times(to)
			down.times(from)
		case factorialPiece:
			for factor := from + 1; factor <= to; factor++ {
				up.times(factor)
			}
		case powerPiece:
			for range to - from {
				up.times(s.baseValue)
			}
		}
	}
}
