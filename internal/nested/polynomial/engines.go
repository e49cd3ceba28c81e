// Package polynomial serves sums whose bounds and term are polynomials in the state. The sum of
// a polynomial over a range is a polynomial in the range's ends, so every level is a polynomial
// too. Its work then depends on the degree, and not on how many states there are.
//
// outward.go carries those polynomials from the term out, and moments.go works from the outermost
// sum in. Both are valid only while no range has a negative length, which proof.go shows.
package polynomial

import (
	"context"
	"errors"
	"math"
	"sort"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

const (
	// coefficientCost is the cost of one operation on a coefficient, in cells of an array.
	coefficientCost = 2
	// A summer holds its coefficients, and two forms of them in each of two cursors.
	summerCopies = 5
)

// Engines returns the engines that apply to a job, as far as its first levels show.
func Engines(ctx context.Context, job solve.Job) []solve.Engine {
	// Intervals make a value's length out to be less than this many times what it is.
	const overestimate = 16
	d, ok := FindDegrees(job.Sum)
	if !ok || d.At(job.N.High-1) > d.most() {
		return nil
	}
	// Shifts keep coefficients far shorter than values, so that estimate says nothing of them.
	onlyShifts := !isPlanar(job.Sum) && isShift(job.Sum, job.Next.Low) && isShift(job.Sum, job.Next.High)
	bytes := estimateBytes(job, d, job.N.High)
	if !onlyShifts && bytes > overestimate*float64(job.Memory) {
		return nil
	}

	// A level takes size^2 operations to interpolate.
	n := min(job.N.High, solve.MostProbed)
	size, levels := float64(d.At(n-1)+2), float64(n)
	if d.Bounds > 1 {
		levels = 2 // the degree multiplies, so the last few levels are nearly all the work
	}
	cost := coefficientCost * levels * size * size
	outward := solve.Engine{Way: "polynomials", Cost: cost, Start: startOutward}.Outward(job.Sum)
	moments := solve.Engine{Way: "moments of polynomials", Cost: 2 * cost, Start: startMoments}.Inward(job.Sum)
	switch {
	case isPlanar(job.Sum):
		outward.Cost *= size
	case onlyShifts:
		const stepsPerShift = 4
		outward.Cost /= max(1, size/stepsPerShift)
	}

	var engines []solve.Engine
	if probe(ctx, job, d, &outward, false) {
		engines = append(engines, outward)
	}
	if !isPlanar(job.Sum) && probe(ctx, job, d, &moments, true) {
		engines = append(engines, moments)
	}
	for k := range engines {
		engines[k].Parallel = !job.N.Many()
		engines[k].Bytes = bytes
	}
	return engines
}

// probe tries the proof for the first levels of an engine's pass at the highest x.
func probe(ctx context.Context, job solve.Job, d Degrees, e *solve.Engine, inward bool) bool {
	n := min(job.N.High, solve.MostProbed)
	job.N = model.Between(min(job.N.Low, n), n)
	if !e.AllN {
		job.N.Low = n
	}
	if !e.AllX {
		job = job.Over(job.N, model.Only(job.X.High))
	}
	return !errors.Is(prove(ctx, job, d, inward), solve.ErrUnsuited)
}

// isShift reports whether a bound is a constant, or the variable plus a constant.
func isShift(s *model.Sum, bound *expr.Expr) bool {
	slope, ok := bound.Drift(s.Variable)
	return ok && (slope.Sign() == 0 || slope == model.One)
}

// estimateBytes estimates the memory of a pass at n, or is 0 where intervals cannot tell.
func estimateBytes(job solve.Job, d Degrees, n int64) float64 {
	bits := 64.0
	if job.Mod == 0 {
		probed := min(n, solve.MostProbed)
		outline := job.Outline(model.Only(probed), model.Only(job.X.High), model.Thorough)
		bits = outline.MostBits * float64(n) / float64(probed)
	}
	if math.IsInf(bits, 1) {
		return 0
	}
	coefficients := float64(d.At(n-1) + 2)
	if isPlanar(job.Sum) {
		coefficients *= coefficients
	}
	return summerCopies * coefficients * (solve.BigOverhead + bits/8)
}

// Reach returns an n that these engines can reach within a job's memory, or 0.
func Reach(ctx context.Context, job solve.Job) int64 {
	d, ok := FindDegrees(job.Sum)
	if !ok {
		return 0
	}
	reach := int64(sort.Search(int(min(job.N.High-1, solve.MostProbed)), func(n int) bool {
		return d.At(int64(n)) > d.most() || estimateBytes(job, d, int64(n)+1) > float64(job.Memory)
	}))
	if reach == 0 || len(Engines(ctx, job.Over(model.Only(reach), job.X))) == 0 {
		return 0
	}
	return reach
}
