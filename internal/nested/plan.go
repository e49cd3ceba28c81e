package nested

import (
	"cmp"
	"context"
	"slices"

	"github.com/summa/summa/internal/nested/alongx"
	"github.com/summa/summa/internal/nested/arrays"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/naive"
	"github.com/summa/summa/internal/nested/polynomial"
	"github.com/summa/summa/internal/nested/product"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/nested/sparse"
)

const (
	schemeAuto       = "auto"
	schemeProduct    = "product"
	schemePolynomial = "polynomial"
	schemeArrays     = "arrays"
	schemeSparse     = "sparse"
	schemeNaive      = "naive"
)

// Schemes are the names that may be forced, besides "auto".
var Schemes = []string{schemeProduct, schemePolynomial, schemeArrays, schemeSparse, schemeNaive}

// A candidate is a package of engines.
type candidate struct {
	scheme string
	// engines returns those of the package that apply to a job.
	engines    func(ctx context.Context, job solve.Job) []solve.Engine
	onlyForced bool
}

// candidates has a line for each package of engines. Of two that cost the same, the earlier wins.
var candidates = []candidate{
	{scheme: schemePolynomial, engines: alongx.Engines},
	{scheme: schemeProduct, engines: product.Engines},
	{scheme: schemePolynomial, engines: polynomial.Engines},
	{scheme: schemeArrays, engines: arrays.Engines},
	{scheme: schemeSparse, engines: sparse.Engines},
	{scheme: schemeNaive, engines: naive.Engines, onlyForced: true},
}

// requirements say what a scheme needs, for those that do not always apply.
var requirements = map[string]string{
	schemeProduct: "a term, and ranges' lengths, that do not depend on the indices",
	schemePolynomial: "bounds and a term that are polynomials of modest degree in i, in sum, " +
		"or in i with one of prev and sum, with proof that no upper bound falls more than 1 below " +
		"its lower bound",
	schemeArrays: "expressions that mention only one of i and sum, and neither prev nor prod",
}

// plan returns the engines of a scheme that apply to a job, cheapest first.
func plan(ctx context.Context, job solve.Job, scheme string) []solve.Engine {
	if job.Meter == nil {
		job.Meter = new(meter.Meter)
	}
	job.StatesPerX = job.CountStatesPerX()
	var engines []solve.Engine
	for _, c := range candidates {
		if c.scheme != scheme && (scheme != schemeAuto || c.onlyForced) {
			continue
		}
		for _, e := range c.engines(ctx, job) {
			e.Scheme = c.scheme
			e.Cost *= job.Passes(&e)
			engines = append(engines, e)
		}
	}
	slices.SortStableFunc(engines, func(a, b solve.Engine) int { return cmp.Compare(a.Cost, b.Cost) })
	return engines
}

func planAuto(ctx context.Context, job solve.Job) []solve.Engine { return plan(ctx, job, schemeAuto) }
