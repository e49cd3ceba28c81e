package derive

import (
	"maps"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/relation"
)

// maxOrder is the furthest back that a recurrence may reach.
const maxOrder = maxQuotientDegree

// A linearForm is a rule's value, as multiples of earlier terms and a rest.
type linearForm struct {
	// multiples maps how far back a term is to what it is multiplied by.
	multiples map[int64]quotient
	rest      []product
}

// A product is a node that has no term, times a quotient.
type product struct {
	node   *syntax.Node
	factor quotient
}

// linearFormOf reports false unless a rule is linear in terms a constant distance back,
// with coefficients that are quotients of polynomials in the index.
func linearFormOf(t tail) (linearForm, bool) {
	form := linearForm{multiples: map[int64]quotient{}}
	ok := form.add(t.algebra(), t.value, quotient{one, one})
	return form, ok && len(form.multiples) > 0
}

// algebra reads a rule's n as the index less the rule's shift.
func (t tail) algebra() algebra { return algebra{variable: relation.Of(-t.shift, 1)} }

// add takes in a node times a factor.
func (form *linearForm) add(a algebra, node *syntax.Node, factor quotient) bool {
	if !factor.isSmall() {
		return false
	}
	if !node.Has(syntax.Term) {
		form.rest = append(form.rest, product{node, factor})
		return true
	}
	first, last := node.Args[0], node.Args[len(node.Args)-1]
	switch node.Op {
	case syntax.Term:
		return form.addTerm(a, first, factor)
	case syntax.Negate:
		return form.add(a, first, factor.negated())
	case syntax.Add:
		return form.add(a, first, factor) && form.add(a, last, factor)
	case syntax.Subtract:
		return form.add(a, first, factor) && form.add(a, last, factor.negated())
	case syntax.Multiply:
		if last.Has(syntax.Term) {
			first, last = last, first
		}
		other, ok := a.quotientOf(last)
		return ok && form.add(a, first, factor.times(other))
	case syntax.Divide:
		divisor, ok := a.quotientOf(last)
		if ok {
			divisor, ok = a.reciprocal(divisor)
		}
		return ok && form.add(a, first, factor.times(divisor))
	}
	return false
}

func (form *linearForm) addTerm(a algebra, index *syntax.Node, factor quotient) bool {
	q, ok := a.quotientOf(index)
	if !ok || !q.below.Equal(one) || len(q.above) != 2 || !q.above[1:].Equal(one) || !q.above[0].IsInt64() {
		return false
	}
	back := -q.above[0].Int64()
	if earlier, ok := form.multiples[back]; ok {
		factor = factor.plus(earlier)
	}
	form.multiples[back] = factor
	return 1 <= back && back <= maxOrder && factor.isSmall()
}

func (form linearForm) order() int64 { return slices.Max(slices.Collect(maps.Keys(form.multiples))) }

// relation multiplies the rule through by its denominators. It reports false unless the
// rest is a quotient of polynomials too.
func (form linearForm) relation(t tail) (relation.Relation, bool) {
	// Entry 0 is the rest, since no term is 0 back.
	parts := slices.Repeat([]quotient{{nil, one}}, int(form.order())+1)
	for back, multiple := range form.multiples {
		parts[back] = multiple
	}
	for _, p := range form.rest {
		q, ok := t.algebra().quotientOf(p.node)
		parts[0] = parts[0].plus(q.times(p.factor))
		if !ok || !parts[0].isSmall() {
			return relation.Relation{}, false
		}
	}
	var denominators []relation.Polynomial
	common := quotient{one, one}
	for _, part := range parts {
		if !slices.ContainsFunc(denominators, part.below.Equal) {
			denominators = append(denominators, part.below)
			common.above = common.above.Mul(part.below)
		}
		if !common.isSmall() {
			return relation.Relation{}, false
		}
	}
	r := relation.Relation{From: t.from}
	for _, part := range parts {
		for _, denominator := range denominators {
			if !denominator.Equal(part.below) {
				part.above = part.above.Mul(denominator)
			}
		}
		r.Times = append(r.Times, part.above)
	}
	r.Plus, r.Times[0] = r.Times[0], common.above
	return r.Normalised(), true
}

// rationalSeries reads the recurrence of a quotient of polynomials in x. The series times
// the denominator is the numerator, whose coefficients are 0 past its degree.
func rationalSeries(f *syntax.Formula) (relation.Relation, bool) {
	if f.Kind != syntax.Ordinary {
		return relation.Relation{}, false
	}
	q, ok := algebra{variable: relation.Of(0, 1), isSeries: true}.quotientOf(f.Series)
	if !ok {
		return relation.Relation{}, false
	}
	// A pole at 0 has cancelled, or the series would have been refused.
	pole := slices.IndexFunc(q.below, func(coefficient *big.Int) bool { return coefficient.Sign() != 0 })
	r := relation.Relation{From: int64(max(0, len(q.above)-pole))}
	for _, coefficient := range q.below[pole:] {
		r.Times = append(r.Times, relation.Constant(coefficient).Negated())
	}
	r.Times[0] = r.Times[0].Negated()
	return r.Normalised(), true
}
