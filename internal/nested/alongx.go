package nested

import (
	"context"
	"errors"
	"math/big"

	"github.com/summa/summa/internal/expr"
)

// alongX serves every x in one pass although the bounds or the term mention x.
// Where each level is a polynomial in the state and x together, the value is a
// polynomial in x, which a few values from the other engines fix.
type alongX struct {
	first  int64 // the x at which the polynomial's argument is 0
	values cursor
}

// alongXEngines returns that evaluator, if it applies and the range of x is long
// enough to repay it.
func alongXEngines(ctx context.Context, t job, others []evaluator) []evaluator {
	const rowsPerSample = 4
	d, ok := t.findDegrees(slotX)
	low, okLow := t.first.low.Degree(slotX)
	high, okHigh := t.first.high.Degree(slotX)
	d.bounds = max(d.bounds, low, high, 1)
	if !ok || !okLow || !okHigh || d.at(t.n.high) > mostProbed || rowsPerSample*(d.at(t.n.high)+1) > t.x.high-t.x.low {
		return nil
	}
	valid := func(ctx context.Context, j job) error {
		p := prover{job: j, in: box{slotN: j.n.interval(), slotX: j.x.interval()}}
		if !p.natural(ctx, j.first.length(), d.bounds) {
			return unsuited("the outermost range may have a negative length")
		}
		return prove(ctx, j, d, false)
	}
	e := evaluator{scheme: schemePolynomial, way: "a polynomial in x", allX: true}
	if errors.Is(valid(ctx, t.narrow(&e, t.n.high, t.x.low)), errUnsuited) {
		return nil
	}
	e.start = func(ctx context.Context, j job) (pass, error) {
		if err := valid(ctx, j); err != nil {
			return nil, err
		}
		return sampleAlongX(ctx, j, d.at(j.n.high), others)
	}
	return []evaluator{e}
}

func sampleAlongX(ctx context.Context, j job, degree int64, engines []evaluator) (pass, error) {
	j.x.high = j.x.low + degree
	sampler, values := newSolver(j, engines), j.newNewton(int(degree)+1)
	for k := range values.c {
		if err := sampler.unreduced(ctx, &values.c[k], j.n.high, j.x.low+int64(k)); err != nil {
			return nil, doubt(ctx, err)
		}
		values.reduce(&values.c[k])
	}
	return &alongX{first: j.x.low, values: cursor{p: values}}, values.interpolate(ctx)
}

func (p *alongX) bytes() int64 { return 3 * p.values.p.bytes() }

func (p *alongX) value(ctx context.Context, z *big.Int, _, x int64, _ expr.Interval) error {
	value, err := p.values.at(ctx, expr.Word(x-p.first))
	z.Set(value)
	return err
}
