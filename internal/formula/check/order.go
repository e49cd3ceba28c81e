package check

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// This file proves, from the tree alone, that a sequence obeys some recurrence with
// constant coefficients from some index on, and bounds its order. It does not say which.

const (
	// highestOrder is the greatest bound that is worth solving for.
	highestOrder = 1 << 10
	// latestStart is how far past its first values a sequence may settle, since the
	// terms up to there are computed exactly.
	latestStart = 1 << 14
	// largestIndex keeps the arithmetic on indices within a word.
	largestIndex = 1 << 60
)

// A growth describes a function that, on each residue of its variables modulo a period, is
// a sum of terms p·r^n. Each p is a polynomial of at most some degree, and the r are 1
// and at most so many other roots, the same for every residue.
type growth struct {
	period, degree, roots int64
	// denominator clears the coefficients of p, or is 0 if none is known.
	denominator int64
}

var constantGrowth = growth{period: 1, denominator: 1}

// order is that of the product of (x^period - r^period)^(degree+1) over the r.
func (g growth) order() int64 { return g.period * (g.degree + 1) * (g.roots + 1) }

// bounded gives up where the order is too high, which also keeps every field small.
func (g growth) bounded() growth {
	if max(g.period, g.degree, g.roots) > highestOrder || g.order() > highestOrder {
		fail("the order is too high")
	}
	if g.denominator > highestOrder {
		g.denominator = 0
	}
	return g
}

func lcm(a, b int64) int64 { return a / max(1, gcd(a, b)) * b }

func (g growth) plus(h growth) growth {
	period, denominator := lcm(g.period, h.period), lcm(g.denominator, h.denominator)
	return growth{period, max(g.degree, h.degree), g.roots + h.roots, denominator}.bounded()
}

func (g growth) times(h growth) growth {
	roots := (g.roots+1)*(h.roots+1) - 1
	return growth{lcm(g.period, h.period), g.degree + h.degree, roots, g.denominator * h.denominator}.bounded()
}

// power has as its roots the products of so many of g's, in any order.
func (g growth) power(exponent int64) growth {
	total := constantGrowth
	for i := range exponent {
		products := (total.roots + 1) * (g.roots + 1 + i) / (i + 1)
		total = growth{g.period, total.degree + g.degree, products - 1, total.denominator * g.denominator}.bounded()
	}
	return total
}

// periodModulo returns a period of a polynomial's values modulo m.
func (g growth) periodModulo(m int64) int64 {
	require(g.roots == 0 && g.denominator != 0)
	return lcm(g.period, m*g.denominator)
}

// require gives up on a proof.
func require(isSure bool) {
	if !isSure {
		fail("no recurrence is sure")
	}
}

// A span is the range of a sum's index.
type span struct {
	slot         int
	lower, upper form
}

// A prover examines the rule that gives all late terms.
type prover struct {
	slots int
	// shift is the index of the rule's term, less its n.
	shift int64
	// from is an n from which everything that has been examined holds.
	from int64
	// reach is how far back the rule looks.
	reach int64
	// spans are those of the sums around the node in hand, the outermost first.
	spans []span
}

// provedOrder returns a bound on the order of a recurrence that holds among the terms from
// an index on. The bound is 0 if none is sure.
func provedOrder(f *syntax.Formula) (order, first int64) {
	if f.Kind != syntax.Sequence {
		return 0, 0
	}
	_ = try(func() { order, first = prove(f) }) // A failure leaves the order 0.
	return order, first
}

func prove(f *syntax.Formula) (order, first int64) {
	var given []int64
	for _, rule := range f.Rules {
		plus := rule.Indices[0].Plus
		require(-largestIndex < plus && plus < largestIndex)
		if rule.IsFirstValue() {
			given = append(given, plus)
		}
	}
	if len(given) == 0 {
		given = []int64{0}
	}
	first = slices.Max(given) + 1
	for _, rule := range f.Rules {
		if rule.IsFirstValue() {
			continue
		}
		require(rule.Indices[0].N == 1)
		p := prover{slots: max(f.Slots, syntax.SlotK+1), shift: rule.Indices[0].Plus}
		p.from = first - p.shift
		fits := rule.Condition == nil || p.eventually(rule.Condition)
		if fits {
			// The rule is a recurrence on its terms, plus a function that obeys another.
			order = p.growthOf(rule.Value).order()
			order += p.reach
		}
		first = p.from + p.shift
		if fits {
			break
		}
	}
	require(first-slices.Min(given) <= latestStart && order <= highestOrder)
	return order, first
}

func (p *prover) formOf(node *syntax.Node) form {
	f := formOf(node, p.slots)
	require(f != nil)
	return f
}

func (p *prover) natural(node *syntax.Node) int64 {
	value, ok := smallConstant(node, p.slots, highestOrder)
	require(ok && value >= 0)
	return value
}

// finalSign returns the sign that a form in n alone has for good, and moves on to there.
func (p *prover) finalSign(f form) int {
	slope := f[syntax.SlotN]
	if slope.Sign() == 0 {
		return f.constant().Sign()
	}
	zero := new(big.Rat).Quo(f.constant(), new(big.Rat).Neg(slope))
	before, ok := smallInteger(new(big.Rat).SetInt(new(big.Int).Div(zero.Num(), zero.Denom())), largestIndex)
	require(ok)
	p.from = max(p.from, before+1)
	return slope.Sign()
}

// eventually reports whether a condition holds for all late n. Otherwise it holds for none.
func (p *prover) eventually(condition *syntax.Node) bool {
	x, y := condition.Args[0], condition.Args[1]
	switch condition.Op {
	case syntax.And:
		return p.eventually(x) && p.eventually(y)
	case syntax.Or:
		return p.eventually(x) || p.eventually(y)
	}
	return meets(condition.Op, p.finalSign(p.formOf(x).minus(p.formOf(y))))
}

// least returns a form in n alone that is at most f, within the sums in hand.
func (p *prover) least(f form) form {
	for _, s := range slices.Backward(p.spans) {
		coefficient, bound := f[s.slot], s.lower
		if coefficient.Sign() < 0 {
			bound = s.upper
		}
		f = f.plus(coefficient, bound)
		f[s.slot] = new(big.Rat)
	}
	return f
}

// growthOf describes a node, but for the terms in it. It makes sure that those are only
// added, with coefficients that do not depend on n.
func (p *prover) growthOf(node *syntax.Node) growth {
	switch node.Op {
	case syntax.Number:
		return constantGrowth
	case syntax.Variable:
		return growth{period: 1, degree: 1, denominator: 1}
	case syntax.Term:
		p.examineTerm(node)
		return growth{period: 1}
	case syntax.Negate:
		return p.growthOf(node.Args[0])
	case syntax.Add, syntax.Subtract:
		return p.growthOf(node.Args[0]).plus(p.growthOf(node.Args[1]))
	case syntax.Multiply:
		x, y := node.Args[0], node.Args[1]
		require((!x.Has(syntax.Term) || isCoefficient(y)) && (!y.Has(syntax.Term) || isCoefficient(x)))
		return p.growthOf(x).times(p.growthOf(y))
	case syntax.Divide:
		require(isNumber(node.Args[1]))
		divisor, ok := smallConstant(node.Args[1], p.slots, highestOrder)
		if !ok {
			divisor = 0
		}
		return p.growthOf(node.Args[0]).times(growth{period: 1, denominator: max(divisor, -divisor)})
	case syntax.Sum:
		return p.growthOfSum(node)
	}
	if isNumber(node) {
		return growth{period: 1}
	}
	require(!node.Has(syntax.Term))
	switch node.Op {
	case syntax.Mod:
		x, m := p.growthOf(node.Args[0]), p.natural(node.Args[1])
		require(m > 0)
		return growth{period: x.periodModulo(m), denominator: x.denominator}.bounded()
	case syntax.Power:
		return p.growthOfPower(node.Args[0], node.Args[1])
	}
	require(node.Op == syntax.Call)
	return p.growthOfCall(node)
}

func isNumber(node *syntax.Node) bool { return !node.Has(syntax.Variable) && !node.Has(syntax.Term) }

func isCoefficient(node *syntax.Node) bool { return !node.Uses(syntax.SlotN) && !node.Has(syntax.Term) }

// examineTerm makes sure that a term lies a bounded way back, or at a fixed index.
func (p *prover) examineTerm(node *syntax.Node) {
	index := p.formOf(node.Args[0])
	if index.isConstant() {
		return
	}
	own := constantForm(p.slots, big.NewRat(p.shift, 1))
	own[syntax.SlotN] = big.NewRat(1, 1)
	require(index[syntax.SlotN].Cmp(own[syntax.SlotN]) == 0)
	nearest, furthest := p.least(own.minus(index)), p.least(index.minus(own))
	ahead, ok := smallInteger(furthest.constant(), highestOrder)
	require(ok && nearest.isConstant() && furthest.isConstant() && nearest.constant().Sign() > 0)
	p.reach = max(p.reach, -ahead)
}

func (p *prover) growthOfPower(base, exponent *syntax.Node) growth {
	if !isNumber(base) {
		return p.growthOf(base).power(p.natural(exponent))
	}
	value := p.formOf(base).constant()
	if value.Cmp(big.NewRat(-1, 1)) == 0 {
		return growth{period: p.growthOf(exponent).periodModulo(2), denominator: 1}.bounded()
	}
	require(value.Sign() != 0)
	return p.growthAlong(exponent, 1)
}

// growthAlong describes a sum of so many geometric sequences, read at an index that is
// linear on each residue. The slopes may differ, and each then has its own roots.
func (p *prover) growthAlong(index *syntax.Node, roots int64) growth {
	g := p.growthOf(index)
	require(g.degree <= 1 && (len(p.spans) == 0 || g.period == 1))
	period := g.periodModulo(1)
	return growth{period: period, roots: roots * g.period}.bounded()
}

func (p *prover) growthOfCall(node *syntax.Node) growth {
	switch node.Function {
	case syntax.Fibonacci, syntax.Lucas, syntax.Pell:
		return p.growthAlong(node.Args[0], 2)
	case syntax.Floor, syntax.Ceiling:
		g := p.growthOf(node.Args[0])
		g.period = g.periodModulo(1)
		return g.bounded()
	}
	require(node.Function == syntax.Binomial)
	factors := p.natural(node.Args[1])
	g := p.growthOf(node.Args[0]).power(factors)
	for i := range factors {
		g = g.times(growth{period: 1, denominator: i + 1})
	}
	return g
}

// growthOfSum rests on the body's having an indefinite sum of one degree more, which is
// read at the two bounds. That holds only while the range is not shorter than empty.
func (p *prover) growthOfSum(node *syntax.Node) growth {
	end := node.Args[1]
	if end.Op == syntax.Call && end.Function == syntax.Floor {
		end = end.Args[0]
	}
	lower, upper := p.formOf(node.Args[0]), p.formOf(end)
	require(!node.Has(syntax.Term) || lower.isConstant() && upper.isConstant())
	length := upper.minus(lower).minus(constantForm(p.slots, big.NewRat(-1, 1)))
	require(p.finalSign(p.least(length)) >= 0)
	bounds := p.growthOf(node.Args[0]).plus(p.growthOf(end))

	p.spans = append(p.spans, span{node.Slot, lower, upper})
	body := p.growthOf(node.Args[2])
	p.spans = p.spans[:len(p.spans)-1]
	return growth{period: body.period * bounds.periodModulo(1), degree: body.degree + 1, roots: 2 * body.roots}.bounded()
}
