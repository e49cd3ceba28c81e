package rules

import (
	"context"
	"math"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
)

// A Shape is what can be told, without evaluating them, of how a formula's terms
// depend on one another. It decides what is kept in memory, and never a value.
type Shape struct {
	// HasTerms is set if some rule uses another term.
	HasTerms bool
	// HasWindow is set if each term needs only those at most Reach rows before it.
	// In a sequence, each term is a row.
	HasWindow bool
	// Reach is the furthest back that a rule looks by a constant offset.
	Reach int64
	// Shrinks is set if each term needs only a few, at a fraction of its own index.
	Shrinks bool
	// RunsOnResidues is set if a term's residue needs only the residues of others.
	RunsOnResidues bool
	// Lowest is the first index of the lowest first value, if HasFirstValue.
	Lowest        int64
	HasFirstValue bool

	// hasCone is set if the columns that a term needs are at most left before its
	// own, and right after it, for each row further up.
	hasCone     bool
	left, right int64
	// isNested is set if a term stands in the index of another.
	isNested bool
	// hasClosedRule is set if a rule for many indices may need no other term.
	hasClosedRule bool
	// No first value or condition singles out an index outside baseLow to baseHigh.
	baseLow, baseHigh float64
	// height is that of the tallest tree.
	height int
}

// maxReach is the most rows in a window.
const maxReach = 1 << 16

// ShapeOf returns the shape of a sequence or a triangle.
func ShapeOf(f *syntax.Formula) Shape {
	s := Shape{HasWindow: true, Shrinks: true, RunsOnResidues: true, hasCone: true}
	for _, rule := range f.Rules {
		s.addBases(f, rule)
		s.height = max(s.height, height(rule.Value))
		s.RunsOnResidues = s.RunsOnResidues && exact.RunsOnResidues(rule.Value)
		if !rule.IsFirstValue() && !alwaysNeedsTerm(rule.Value) {
			s.hasClosedRule = true
		}
		s.addTerms(rule, rule.Value, false)
		if rule.Condition != nil && rule.Condition.Has(syntax.Term) {
			s.RunsOnResidues = false
			s.addTerms(rule, rule.Condition, false)
		}
	}
	s.HasWindow = s.HasWindow && s.HasTerms
	s.Shrinks = s.Shrinks && s.HasTerms
	return s
}

func height(node *syntax.Node) int {
	tallest := 0
	for _, arg := range node.Args {
		tallest = max(tallest, height(arg))
	}
	return tallest + 1
}

// alwaysNeedsTerm reports whether a node has a term of varying index outside any
// sum or product, which may be empty.
func alwaysNeedsTerm(node *syntax.Node) bool {
	switch node.Op {
	case syntax.Term:
		return node.Has(syntax.Variable)
	case syntax.Sum, syntax.Product:
		return false
	}
	return slices.ContainsFunc(node.Args, alwaysNeedsTerm)
}

// addBases notes the indices at which a rule may end a descent.
func (s *Shape) addBases(f *syntax.Formula, rule *syntax.Rule) {
	first := rule.Indices[0]
	if rule.IsFirstValue() && (!s.HasFirstValue || first.Plus < s.Lowest) {
		s.Lowest, s.HasFirstValue = first.Plus, true
	}
	for _, pattern := range rule.Indices {
		spread := 0.0
		if rule.Condition != nil {
			spread = largestConstant(f, rule.Condition) * float64(max(1, pattern.N, pattern.K))
		}
		s.baseLow = min(s.baseLow, float64(pattern.Plus)-spread)
		s.baseHigh = max(s.baseHigh, float64(pattern.Plus)+spread)
	}
}

// largestConstant returns the size of the largest constant in a condition.
func largestConstant(f *syntax.Formula, node *syntax.Node) float64 {
	if node.Op >= syntax.Less || node.Has(syntax.Variable) || node.Has(syntax.Term) {
		largest := 0.0
		for _, arg := range node.Args {
			largest = max(largest, largestConstant(f, arg))
		}
		return largest
	}
	budget := exact.NewBudget(context.Background(), 1<<20)
	budget.Ration(0)
	value, err := exact.NewEvaluator(f, budget).Eval(node)
	if word, ok := value.Int64(); ok && err == nil {
		return math.Abs(float64(word))
	}
	return math.MaxInt64
}

// addTerms notes how each term in a node lies from the one that the rule gives.
func (s *Shape) addTerms(rule *syntax.Rule, node *syntax.Node, isInLoop bool) {
	for _, arg := range node.Args {
		s.addTerms(rule, arg, isInLoop || node.Op == syntax.Sum || node.Op == syntax.Product)
	}
	if node.Op != syntax.Term {
		return
	}
	s.HasTerms = true
	isNested := slices.ContainsFunc(node.Args, hasTerm)
	s.isNested = s.isNested || isNested
	if !node.Has(syntax.Variable) && !isNested {
		return
	}
	first, isLinear := lineOf(node.Args[0])
	if isInLoop || !isLinear || first.k != 0 || math.Abs(first.n) >= float64(rule.Indices[0].N) {
		s.Shrinks = false
	}
	up, isConstant := offset(rule.Indices[0], node.Args[0])
	if !isConstant || up < 0 || up == 0 && len(node.Args) == 1 {
		s.HasWindow = false
		return
	}
	s.Reach = max(s.Reach, up)
	if len(node.Args) == 1 {
		return
	}
	left, isConstant := offset(rule.Indices[1], node.Args[1])
	switch {
	case !isConstant || up == 0 && left <= 0:
		s.hasCone = false
	case up == 0:
		s.left = math.MaxInt32 // A row is needed from its start.
	default:
		s.left = max(s.left, (left+up-1)/up)
		s.right = max(s.right, (-left+up-1)/up)
	}
}

func hasTerm(node *syntax.Node) bool { return node.Has(syntax.Term) }

// offset returns how far an index lies before a pattern, if that is a small constant.
func offset(own syntax.Pattern, index *syntax.Node) (int64, bool) {
	l, ok := lineOf(index)
	back := float64(own.Plus) - l.plus
	ok = ok && !l.isRounded && l.n == float64(own.N) && l.k == float64(own.K)
	return int64(back), ok && math.Abs(back) <= maxReach
}

// A line is an index of the form n·N + k·K + plus, perhaps rounded here and there.
type line struct {
	n, k, plus float64
	isRounded  bool
}

func (l line) isConstant() bool { return l.n == 0 && l.k == 0 }

func (l line) times(factor float64) line {
	return line{l.n * factor, l.k * factor, l.plus * factor, l.isRounded}
}

func lineOf(node *syntax.Node) (line, bool) {
	switch {
	case node.Op == syntax.Number:
		return line{plus: float64(node.Value.Int64())}, node.Value.IsInt64()
	case node.Op == syntax.Variable && node.Slot == syntax.SlotN:
		return line{n: 1}, true
	case node.Op == syntax.Variable:
		return line{k: 1}, node.Slot == syntax.SlotK
	case len(node.Args) == 0:
		return line{}, false
	}
	a, ok := lineOf(node.Args[0])
	switch {
	case node.Op == syntax.Negate:
		return a.times(-1), ok
	case node.Op == syntax.Call:
		a.isRounded = true
		return a, ok && (node.Function == syntax.Floor || node.Function == syntax.Ceiling)
	case !ok || len(node.Args) != 2:
		return line{}, false
	}
	b, ok := lineOf(node.Args[1])
	switch {
	case node.Op == syntax.Subtract:
		b = b.times(-1)
		fallthrough
	case node.Op == syntax.Add:
		return line{a.n + b.n, a.k + b.k, a.plus + b.plus, a.isRounded || b.isRounded}, ok
	case node.Op == syntax.Multiply && a.isConstant():
		return b.times(a.plus), ok
	case node.Op == syntax.Multiply:
		return a.times(b.plus), ok && b.isConstant()
	case node.Op == syntax.Divide:
		return a.times(1 / b.plus), ok && b.isConstant() && b.plus != 0
	case node.Op == syntax.Mod:
		return line{isRounded: true}, ok && b.isConstant()
	}
	return line{}, false
}
