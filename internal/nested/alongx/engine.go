// Package alongx serves a long range of x for a sum that is proved to be a polynomial in x, or to
// be one for each residue of x modulo some period. A few values from the other engines fix those
// polynomials, and additions give every other row.
//
// There are two proofs, and both go by the form of the expressions. No formula is recognised, and
// nothing is guessed from the values. One is in package polynomial, for expressions that are
// polynomials in the state and x together. The other is in periodic.go, for bounds such as i + i/j.
package alongx

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/newton"
	"github.com/summa/summa/internal/nested/polynomial"
	"github.com/summa/summa/internal/nested/solve"
)

const (
	// maxSamples is the most values that may be needed to fix the polynomials.
	maxSamples = 1 << 15

	// Rows for each sample, from which the engine pays. Where x is mentioned inside the sums, each
	// row would otherwise take a pass of its own. Where it is not, one pass serves them all, and
	// the gain lies in cheaper rows.
	rowsPerSample        = 4
	rowsPerSampleOnePass = 64
)

// A form says what kind of function of x the value at one n is: for each residue of x modulo the
// period, a polynomial of at most the degree.
type form struct{ period, degree int64 }

func (f form) samples() int64 { return f.period * (f.degree + 1) }

// prove returns the form of a job of one n, over all its x, or else ErrUnsuited.
func prove(ctx context.Context, job solve.Job) (form, error) {
	if degree, ok := polynomial.DegreeInX(job.Sum, job.N.High); ok {
		err := polynomial.ProveInX(ctx, job)
		if !errors.Is(err, solve.ErrUnsuited) {
			return form{1, degree}, err
		}
	}
	return provePeriodic(ctx, job)
}

// Engines returns the engine, if it applies to the job's last n and would pay.
func Engines(ctx context.Context, job solve.Job) []solve.Engine {
	perSample := float64(rowsPerSampleOnePass)
	if job.Uses(model.SlotX) {
		perSample = rowsPerSample
	}
	// The engines that list states take work in proportion to x. For them, even one far row is
	// better reached from samples near 0.
	_, isPolynomial := polynomial.FindDegrees(job.Sum)
	rowsSaved := job.RunLength()
	if !isPolynomial && !job.IsProduct() {
		rowsSaved = max(rowsSaved, float64(job.X.High))
	}
	if job.N.High > solve.MostProbed || rowsSaved <= 2*perSample {
		return nil
	}

	// Samples are cheapest at x = 0, so the proof is first tried from there.
	for _, origin := range slices.Compact([]int64{0, job.X.Low}) {
		f, err := prove(ctx, job.Over(model.Only(job.N.High), model.Between(origin, job.X.High)))
		if err != nil {
			rowsSaved = job.RunLength()
			continue
		}
		if f.samples() > maxSamples || f.degree > solve.MostProbed || perSample*float64(f.samples()) >= rowsSaved {
			return nil
		}
		return []solve.Engine{newEngine(job, f, origin)}
	}
	return nil
}

func newEngine(job solve.Job, f form, origin int64) solve.Engine {
	// Past this degree, seeding a worker's lanes at a task costs more than filling it.
	const mostParallelDegree = 24
	way := "a polynomial in x"
	if f.period > 1 {
		way = fmt.Sprintf("a polynomial in x for each residue modulo %d", f.period)
	}
	samples := model.Between(origin, origin+f.samples()-1)
	// The samples may need much memory, and each worker would take its own.
	sampleBytes := solve.BigOverhead * job.CountStates(model.Only(samples.High))
	if _, isPolynomial := polynomial.FindDegrees(job.Sum); isPolynomial {
		sampleBytes = 0
	}
	return solve.Engine{
		Way:      way,
		AllN:     true,
		AllX:     true,
		Cost:     -1, // it is offered only where it beats the others
		Parallel: !job.N.Many() && f.degree <= mostParallelDegree && sampleBytes < cheapSampleBytes,
		Bytes:    sampleBytes,
		Start: func(ctx context.Context, job solve.Job) (solve.Pass, error) {
			sampling := job.Over(job.N, samples)
			sampling.MayYield = true
			sampler := solve.NewSolver(sampling, job.Plan(ctx, sampling))
			return &pass{Job: job, samples: samples, sampler: sampler}, nil
		},
	}
}

// cheapSampleBytes is a size of samples that is worth computing once for each worker.
const cheapSampleBytes = 16 << 20

type pass struct {
	solve.Job
	samples model.Span // the values of x that the sampler serves
	sampler *solve.Solver

	n int64 // whose polynomials are at hand
	// classes[r] at t is the value at x = samples.Low + r + t·period.
	classes []newton.Cursor
	lanes   lanes
}

func (p *pass) Bytes() int64 {
	const cursorCopies = 3
	bytes := p.sampler.Bytes()
	for k := range p.classes {
		bytes += cursorCopies * p.classes[k].Bytes()
	}
	return bytes
}

// fit finds the polynomials of one n.
func (p *pass) fit(ctx context.Context, n int64) error {
	if p.n == n {
		return nil
	}
	f, err := prove(ctx, p.Over(model.Only(n), model.Between(p.samples.Low, p.X.High)))
	if err != nil {
		return err
	}
	if f.samples() > p.samples.Size() {
		return solve.Unsuited("the period is too long")
	}
	classes := make([]newton.Cursor, f.period)
	for r := range classes {
		classes[r].Polynomial = newton.New(int(f.degree)+1, p.Mod, p.Meter)
	}
	for k := range f.samples() {
		if err := p.sampler.Sample(ctx, &classes[k%f.period].C[k/f.period], n, p.samples.Low+k); err != nil {
			return solve.Doubt(ctx, err)
		}
	}
	for r := range classes {
		class := &classes[r]
		if err := class.Interpolate(ctx); err != nil {
			return err
		}
		class.C = class.C[:class.Degree()+1]
	}
	p.n = n
	p.classes = classes
	if p.Bytes() > p.Memory {
		return solve.TooBig{}
	}
	return nil
}

func (p *pass) Value(ctx context.Context, z *big.Int, row solve.Row) error {
	if err := p.fit(ctx, row.N); err != nil {
		return err
	}
	offset, period := row.X-p.samples.Low, int64(len(p.classes))
	value, err := p.classes[offset%period].At(ctx, expr.Word(offset/period))
	if err == nil {
		z.Set(value)
	}
	return err
}
