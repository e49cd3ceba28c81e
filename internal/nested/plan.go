package nested

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/summa/summa/internal/expr"
)

const (
	schemeAuto       = "auto"
	schemeProduct    = "product"
	schemePolynomial = "polynomial"
	schemeArrays     = "arrays"
	schemeSparse     = "sparse"
	schemeNaive      = "naive"
)

// Schemes are the names that Config.Scheme may have.
var Schemes = []string{schemeAuto, schemeProduct, schemePolynomial, schemeArrays, schemeSparse, schemeNaive}

// requirements say what a scheme needs, for those that do not always apply.
var requirements = map[string]string{
	schemeProduct:    "a term, and ranges' lengths, that do not depend on the indices",
	schemePolynomial: "bounds and a term that are polynomials of modest degree in i, in sum, or in i with one of prev and sum, with proof that no upper bound falls more than 1 below its lower bound and that no term is negative",
	schemeArrays:     "expressions that mention only one of i and sum, and neither prev nor prod",
}

// The cost of one state or coefficient, in units of an outward array's cell.
// Engines differ by powers of n, so rough figures are enough to rank them.
const (
	inwardCost      = 3
	sparseCost      = 30
	coefficientCost = 2
)

// mostProbed is the levels by which engines are tried and ranked. Each pass
// still makes its own full proof.
const mostProbed = 2048

// plan returns the engines of a scheme that apply to a table, best first.
func plan(ctx context.Context, table job, scheme string) []evaluator {
	if scheme == schemeNaive {
		return []evaluator{{scheme: schemeNaive, way: "the literal loops", start: startNaive}}
	}
	engines := slices.Concat(productEngines(table), polynomialEngines(ctx, table), listingEngines(table))
	engines = slices.DeleteFunc(engines, func(e evaluator) bool { return scheme != schemeAuto && e.scheme != scheme })
	for k := range engines {
		e := &engines[k]
		if !e.allN {
			e.cost *= float64(table.n.high-table.n.low) + 1
		}
		if !e.allX {
			e.cost *= float64(table.x.high-table.x.low) + 1
		}
	}
	slices.SortStableFunc(engines, func(a, b evaluator) int { return cmp.Compare(a.cost, b.cost) })
	if len(engines) > 0 && !engines[0].allX && (scheme == schemeAuto || scheme == schemePolynomial) {
		return append(alongXEngines(ctx, table, engines), engines...)
	}
	return engines
}

func productEngines(t job) []evaluator {
	if !t.isProduct() {
		return nil
	}
	const way = "a product of lengths"
	inward := evaluator{scheme: schemeProduct, way: way, allN: !t.inner.uses(slotN), allX: !t.inner.uses(slotX), start: startProduct(false)}
	if inward.allN || !byDepth(t.inner.low, t.inner.high) {
		return []evaluator{inward}
	}
	return []evaluator{{scheme: schemeProduct, way: way, allN: true, allX: inward.allX, start: startProduct(true)}, inward}
}

// direct completes an evaluator with what one pass in its direction can serve.
func (s *sum) direct(e evaluator, inward bool) evaluator {
	if e.inward = inward; inward {
		e.way, e.allN, e.allX = e.way+", inward", !s.first.uses(slotN) && !s.inner.uses(slotN), !s.first.uses(slotX) && !s.uses(slotX)
	} else {
		e.way, e.allN, e.allX = e.way+", outward", byDepth(s.inner.low, s.inner.high, s.term), !s.uses(slotX)
	}
	return e
}

func listingEngines(t job) []evaluator {
	const countless = 1e200 // leaves room to compare numbers of passes
	n, middle := min(t.n.high, mostProbed), t.x.low+(t.x.high-t.x.low)/2
	states := func(x span) float64 { return min(countless, t.outline(span{n, n}, x).states) + 1 }
	oneX := states(span{t.x.high, t.x.high})
	if t.x.low < t.x.high {
		oneX = max(oneX, states(span{t.x.low, t.x.low}), states(span{middle, middle}))
	}
	var engines []evaluator
	if t.oneVariable() && t.n.high <= maxSpans {
		e := t.direct(evaluator{scheme: schemeArrays, way: "arrays of running totals", cost: oneX, start: startOutward}, false)
		if e.allX && t.x.low < t.x.high {
			e.cost = states(t.x)
		}
		engines = append(engines, e)
	}
	if t.oneVariable() {
		engines = append(engines, t.direct(evaluator{scheme: schemeArrays, way: "arrays of counts", cost: inwardCost * oneX, start: startInward}, true))
	}
	return append(engines, t.direct(evaluator{scheme: schemeSparse, way: "a sparse map of counts", cost: sparseCost * oneX, start: startSparse}, true))
}

func polynomialEngines(ctx context.Context, t job) []evaluator {
	const overestimate = 16 // more than intervals add to the length of a value
	d, ok := t.findDegrees()
	if !ok || d.at(t.n.high-1) > d.maxDegree() || t.polynomialBytes(d, t.n.high) > overestimate*float64(t.memory) {
		return nil
	}
	n := min(t.n.high, mostProbed)
	size, levels := float64(d.at(n-1)+2), float64(n)
	if d.bounds > 1 {
		levels = 2 // the last few are nearly all the work
	}
	dense := coefficientCost * levels * size * size
	outward := t.direct(evaluator{scheme: schemePolynomial, way: "polynomials", cost: dense, start: startPolynomial}, false)
	engines := []evaluator{outward, t.direct(evaluator{scheme: schemePolynomial, way: "moments of polynomials", cost: 2 * dense, start: startMoments}, true)}
	switch {
	case t.planar():
		engines = engines[:1]
		engines[0].cost *= size
	case t.shifts(t.next.low) && t.shifts(t.next.high):
		engines[0].cost /= max(1, size/4)
	}
	var proved []evaluator
	for _, e := range engines {
		probe := t
		probe.n = span{min(t.n.low, n), n}
		if !e.allN {
			probe.n.low = probe.n.high
		}
		if err := prove(ctx, probe.narrow(&e, probe.n.low, t.x.high), d, e.inward); !errors.Is(err, errUnsuited) {
			proved = append(proved, e)
		}
	}
	return proved
}

// shifts reports whether a bound is a constant, or the state plus a constant.
func (s *sum) shifts(bound *expr.Expr) bool {
	slope, ok := bound.Drift(s.variable)
	return ok && (slope.Sign() == 0 || slope == one)
}
