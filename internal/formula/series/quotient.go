package series

import (
	"context"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/formula/syntax"
)

// A Quotient is Scale·x^Shift times a product of factors.
type Quotient struct {
	Scale   exact.Value
	Shift   int64
	Factors []Factor
}

// A Factor is a polynomial whose constant term is 1, to a whole power of either sign.
type Factor struct {
	Base  program.Polynomial
	Power exact.Value
}

// AsQuotient returns a quotient that has the formula's coefficients below x^count. It reports
// false if the formula has no such form, or has a fault, which a Cursor would then explain.
func AsQuotient(ctx context.Context, f *syntax.Formula, count int64, config engine.Config) (q Quotient, ok bool) {
	if f.Series.Has(syntax.Self) {
		return q, false
	}
	var err error
	defer exact.Catch(&err)
	p := planner{ctx: ctx, formula: f, config: config}
	c, v := p.compile(count, func(*compiler) value { return value{} })
	if !v.isRational() || v.isZero() {
		return q, false
	}
	q = Quotient{Scale: v.scale, Shift: v.shift}
	for _, f := range c.merge(v.factors) {
		q.Factors = append(q.Factors, Factor{f.base.Polynomial(), f.power})
	}
	return q, true
}
