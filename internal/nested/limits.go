package nested

import (
	"context"
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/refusal"
)

// refuseHopeless refuses a table that is sure to pass a limit, as far as that
// can be seen before ctx ends.
func refuseHopeless(ctx context.Context, t job, engines []evaluator) error {
	n, x, best := t.n.high, t.x.high, engines[0]
	if least := t.outline(span{n, n}, span{x, x}).leastBits; t.mod == 0 && least > expr.MaxBits {
		return refusal.Errorf("the value at n=%d, x=%d has at least %s digits, and the limit is 10 million; lower n, or add --mod", n, x, refusal.Figure(expr.Digits(least)-2))
	}
	if n > engine.MaxSteps && (best.scheme != schemeProduct || t.inner.uses(slotJ)) {
		return refusal.Errorf("n=%d takes a step for each sum, and the limit is 10^11 steps; lower n", n)
	}
	listing := best.scheme == schemeArrays || best.scheme == schemeSparse
	if !listing || !t.gapless() || slices.ContainsFunc(engines, func(e evaluator) bool { return e.scheme == schemePolynomial }) {
		return nil
	}
	if steps := t.stepsToFirstRow(); steps > engine.MaxSteps {
		return refusal.Errorf("reaching n=%d takes about %s steps, and the limit is 10^11; lower n", t.n.low, refusal.Figure(steps))
	}
	var big tooBig
	hopeless := false
	if best.scheme == schemeArrays && n <= maxSpans {
		last := t.narrow(&evaluator{allX: best.allX}, n, x)
		_, err := newScanner(last).spans(ctx, last, best.inward)
		hopeless = errors.As(err, &big)
	}
	// Where polynomials are valid but too large, the intervals in their proof are
	// close to the truth, and show whether the states could be listed instead.
	if reach := t.polynomialReach(ctx); reach > 0 && reach < n {
		const unlistable = 1e30
		states := t.outline(span{reach, reach}, span{x, x}).states
		big.reach, hopeless = max(big.reach, reach), hopeless || states > unlistable && !math.IsInf(states, 1)
	}
	if hopeless {
		return refusal.Errorf("%w", big.explain(n, x, t.memory))
	}
	return nil
}

// stepsToFirstRow extends the count of states to a far-off n, where each level has
// a steady number more than the last. Otherwise it is 0.
func (j job) stepsToFirstRow() float64 {
	states := func(n int64) float64 { return j.outline(span{n, n}, span{j.x.low, j.x.low}).states }
	if j.n.low <= mostProbed {
		return 0
	}
	near, far := states(mostProbed/2), states(mostProbed)
	if !(3.9 < far/near && far/near < 4.1) {
		return 0
	}
	return far * math.Pow(float64(j.n.low)/mostProbed, 2)
}

// polynomialBytes estimates the memory of a polynomial evaluator at n,
// or is 0 where intervals cannot tell.
func (j job) polynomialBytes(d degrees, n int64) float64 {
	bits := 64.0
	if j.mod == 0 {
		probed := min(n, mostProbed)
		bits = j.outline(span{probed, probed}, span{j.x.high, j.x.high}).mostBits * float64(n) / float64(probed)
	}
	if math.IsInf(bits, 1) {
		return 0
	}
	coefficients := float64(d.at(n-1) + 2)
	if j.planar() {
		coefficients *= coefficients
	}
	return polynomialCopies * coefficients * (bigOverhead + bits/8)
}

// polynomialReach returns an n that the polynomial engines can reach, or 0.
func (j job) polynomialReach(ctx context.Context) int64 {
	d, ok := j.findDegrees()
	if !ok || !j.mayYield {
		return 0
	}
	reach := int64(sort.Search(mostProbed, func(below int) bool {
		return d.at(int64(below)) > d.maxDegree() || j.polynomialBytes(d, int64(below)+1) > float64(j.memory)
	}))
	if j.n = (span{reach, reach}); reach == 0 || len(polynomialEngines(ctx, j)) == 0 {
		return 0
	}
	return reach
}
