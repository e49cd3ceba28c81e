package oracle

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A SumSpec is the expressions of a nested sum. Those left empty take their defaults.
type SumSpec struct{ First, Lower, Upper, Term string }

// The names of a sum's expressions. Those from slotI on are its state.
const (
	slotN = iota
	slotX
	slotJ
	slotI
	slotPrev
	slotSum
	slotProd
	slotCount
)

var (
	sumNames   = []string{"n", "x", "j", "i", "prev", "sum", "prod"}
	stateSlots = []int{slotI, slotPrev, slotSum, slotProd}

	errNegativeTerm = errors.New("the term is negative")
)

// Sum returns the oracle of a nested sum over the ranges of n and x.
func Sum(spec SumSpec, ranges []grid.Range, mod uint64) (*Oracle, error) {
	points, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	o := New(points, mod)
	table, err := newSumTable(o.Modulus, spec, ranges[0], ranges[1])
	o.Serial, o.Cursor = true, func() Cursor { return table.cursor(o.Modulus) }
	return o, err
}

// A nest is a compiled sum, with what its expressions depend on.
type nest struct {
	m                       *Modulus
	firstLow, firstHigh     function
	lower, upper, term      function
	lowerTree, upperTree    *expr.Node
	termTree                *expr.Node
	uses                    [slotCount]bool // by the inner bounds or the term
	isTermFixed             bool            // it does not depend on the state
	boundsUseN, usesOnlyGap bool            // n and j occur only as n-j

	passes float64 // how many the tile at hand takes
}

func newNest(m *Modulus, spec SumSpec) (*nest, error) {
	if spec.Upper == "" {
		return nil, refusal.Errorf("a sum needs --upper, such as --upper 'i+1'")
	}
	low, high, err := expr.ParseRange("--first", cmp.Or(spec.First, "0..x"), sumNames[:slotJ])
	if err != nil {
		return nil, err
	}
	var trees []*expr.Node
	for _, flag := range [][2]string{{"--lower", cmp.Or(spec.Lower, "0")}, {"--upper", spec.Upper}, {"--term", cmp.Or(spec.Term, "1")}} {
		parsed, err := expr.Parse(flag[0], flag[1], sumNames)
		if err != nil {
			return nil, err
		}
		trees = append(trees, parsed.Root)
	}
	s := &nest{m: m, firstLow: compile(low.Root), firstHigh: compile(high.Root), usesOnlyGap: true}
	trees[0], trees[1] = simplify(trees[0], trees[1], trees[2])
	s.lowerTree, s.upperTree, s.termTree = trees[0], trees[1], trees[2]
	s.lower, s.upper, s.term = compile(s.lowerTree), compile(s.upperTree), compile(s.termTree)
	for _, tree := range trees {
		for slot := range s.uses {
			s.uses[slot] = s.uses[slot] || tree.Uses(slot)
		}
		s.usesOnlyGap = s.usesOnlyGap && isSteady(tree, slotN, slotJ)
	}
	s.isTermFixed = !s.termTree.Uses(stateSlots...)
	s.boundsUseN = slices.ContainsFunc([]*expr.Node{low.Root, high.Root, s.lowerTree, s.upperTree}, func(tree *expr.Node) bool { return tree.Uses(slotN) })
	return s, nil
}

// simplify drops the state from bounds such as i..i+5 around a fixed term, where
// only their distance matters and the state does not change it.
func simplify(lower, upper, term *expr.Node) (_, _ *expr.Node) {
	distance := &expr.Node{Op: expr.Sub, Args: []*expr.Node{upper, lower}}
	if term.Uses(stateSlots...) || slices.ContainsFunc(stateSlots, func(slot int) bool { return !isSteady(distance, slot) }) {
		return lower, upper
	}
	zero := &expr.Node{Op: expr.Number, Value: new(big.Int)}
	var withoutState func(*expr.Node) *expr.Node
	withoutState = func(node *expr.Node) *expr.Node {
		if node.Op == expr.Name && node.Uses(stateSlots...) {
			return zero
		}
		copied := *node
		copied.Args = nil
		for _, arg := range node.Args {
			copied.Args = append(copied.Args, withoutState(arg))
		}
		return &copied
	}
	return zero, withoutState(distance)
}

// isSteady says whether a tree plainly keeps its value when some names all grow by 1.
func isSteady(node *expr.Node, slots ...int) bool {
	slope, known := drift(node, slots)
	return known && slope.sign() == 0
}

// drift returns how much it grows instead, where that is plainly a constant.
func drift(node *expr.Node, slots []int) (slope integer, known bool) {
	if node.Op == expr.Name {
		return truth(node.Uses(slots...)), true
	}
	var slopes [3]integer
	for i, arg := range node.Args {
		if slopes[i], known = drift(arg, slots); !known {
			return slope, false
		}
	}
	switch {
	case node.Op == expr.Add:
		return slopes[0].plus(slopes[1]), true
	case node.Op == expr.Sub:
		return slopes[0].minus(slopes[1]), true
	case node.Op == expr.Neg:
		return slope.minus(slopes[0]), true
	case node.Op == expr.Mul && node.Args[0].Op == expr.Number:
		return slopes[1].times(fromBig(node.Args[0].Value)), true
	case node.Op == expr.Mul && node.Args[1].Op == expr.Number:
		return slopes[0].times(fromBig(node.Args[1].Value)), true
	}
	return slope, slopes == [3]integer{}
}

// checkWork gives up on a tile as soon as so many more levels of one size would
// pass the limit on steps, so that an absurd n does not run for days.
func (s *nest) checkWork(levels int64, size int) error {
	const levelCost = 100
	return checkSteps(s.passes * float64(levels) * float64(size+levelCost))
}

// atRoot returns the scope of the outermost sum, which is also the term's at n = 0.
func atRoot(n, x int64) scope {
	return scope{values: [slotCount]integer{slotN: word(n), slotX: word(x), slotI: word(x), slotProd: word(1)}}
}

// bounds returns the range of the next index in a scope.
func (s *nest) bounds(at *scope) (low, high integer) {
	if at.values[slotJ].small == 0 {
		return s.firstLow(at), s.firstHigh(at)
	}
	return s.lower(at), s.upper(at)
}

func (s *nest) termAt(at *scope) uint64 {
	term := s.term(at)
	if term.sign() < 0 {
		at.fail(errNegativeTerm)
	}
	return s.m.reduceInteger(term)
}

// length returns the number of integers in a range that is not empty.
func (s *nest) length(low, high integer) uint64 {
	return s.m.Add(s.m.reduceInteger(high.minus(low)), 1)
}
