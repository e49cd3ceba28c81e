package derive

import (
	"context"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/relation"
)

// A Recurrence is a relation, and the terms just before its From.
type Recurrence struct {
	relation.Relation
	First []*big.Int
}

// started completes a relation with its first terms.
func started(p *problem.Problem, r relation.Relation) (Recurrence, bool) {
	if r.From < -farthest {
		return Recurrence{}, false
	}
	first := p.Sample(r.From-int64(r.Order()), r.Order())
	return Recurrence{r, first}, len(first) == r.Order()
}

// Proved returns a recurrence that a sequence is sure to obey. Where the recurrence does
// not fix a term, or makes it a fraction, only the evaluator can say what the formula means.
func Proved(p *problem.Problem) (Recurrence, bool) {
	if r, ok := rationalSeries(p.Formula); ok {
		return started(p, r)
	}
	t, ok := tailOf(p.Formula)
	if !ok {
		return Recurrence{}, false
	}
	start := sampleStart(p, t.from)
	cl := classifierOf(p, t, start)
	if !t.value.Has(syntax.Term) {
		order, ok := cl.orderOf(t.value)
		return boundedBy(p, start, order, ok)
	}
	form, ok := linearFormOf(t)
	if !ok {
		return Recurrence{}, false
	}
	if r, ok := form.relation(t); ok {
		return started(p, r)
	}
	// Applying the rest's own recurrence to the rule would remove the rest, so the orders add.
	order := form.order()
	for _, multiple := range form.multiples {
		ok = ok && len(multiple.above) <= 1 && len(multiple.below) == 1
	}
	for _, part := range form.rest {
		more, isBounded := cl.orderOf(part.node)
		ok = ok && isBounded && len(part.factor.below) == 1
		order += more * int64(len(part.factor.above))
	}
	return boundedBy(p, t.from, order, ok && t.from >= -farthest)
}

func classifierOf(p *problem.Problem, t tail, start int64) classifier {
	// The samples may reach this far past a small table.
	const samples = maxPeriod * (maxDegree + 1)
	return classifier{low: max(start, -farthest) - t.shift, high: max(min(p.High[0], 1<<62), start+samples) - t.shift}
}

// boundedBy finds the recurrence of a sequence that, from an index on, is known to obey
// one with constant coefficients and at most some order.
func boundedBy(p *problem.Problem, start, order int64, isKnown bool) (Recurrence, bool) {
	if !isKnown || order > maxProvedOrder {
		return Recurrence{}, false
	}
	count := relation.TermsToProve(int(order))
	terms := p.Sample(start, count)
	if len(terms) < count {
		return Recurrence{}, false
	}
	r, ok := relation.Least(terms, start, int(order))
	if !ok {
		return Recurrence{}, false
	}
	return Recurrence{r, terms[r.From-start-int64(r.Order()) : r.From-start]}, true
}

// attempts say how many terms a guess is made from, and for tables that reach how far.
// Later attempts find longer recurrences, and take longer to fail.
var attempts = []struct {
	terms int
	reach int64
}{{32, 200}, {64, 500}, {128, 900}, {224, 4000}}

// wideBits is how long the last sampled term must be for a guess to be worth making.
// With short terms, checking a row costs as much as computing it.
const wideBits = 24

// hasVaryingPower reports whether a rule is a closed form with a power like n^n, in which both
// sides vary. Those have no recurrence, and a search would cost more than their rows.
func hasVaryingPower(rule *syntax.Rule) bool {
	if rule.Value.Has(syntax.Sum) || rule.Value.Has(syntax.Product) {
		return false
	}
	return rule.Value.Contains(func(node *syntax.Node) bool {
		return node.Op == syntax.Power && node.Args[0].Uses(syntax.SlotN) && node.Args[1].Uses(syntax.SlotN)
	})
}

// Guessed returns a recurrence that a sequence's first terms obey. Nothing says that the rest do.
func Guessed(ctx context.Context, p *problem.Problem) (Recurrence, bool) {
	if slices.ContainsFunc(p.Formula.Rules, hasVaryingPower) && !p.IsForced {
		return Recurrence{}, false
	}
	start := sampleStart(p, 0)
	for _, rule := range p.Formula.Rules {
		if rule.IsFirstValue() && len(rule.Indices) == 1 {
			start = max(start, min(rule.Indices[0].Plus, nearStart))
		}
	}
	for _, attempt := range attempts {
		if p.High[0]-start < attempt.reach && !p.IsForced {
			break
		}
		terms := p.Sample(start, attempt.terms)
		if len(terms) < attempt.terms {
			break
		}
		if max(terms[len(terms)-1].BitLen(), terms[len(terms)-2].BitLen()) < wideBits && !p.IsForced {
			continue
		}
		if r, ok := relation.Quick(ctx, terms, start); ok {
			// Starting after the samples passes any early index at which it fixes no term.
			r.From = start + int64(len(terms))
			return Recurrence{r, terms[len(terms)-r.Order():]}, true
		}
	}
	return Recurrence{}, false
}
