// Package sumtest holds engines to the literal loops on random sums. It is for tests only.
package sumtest

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/naive"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/nested/sparse"
)

// A Planner returns engines for a job.
type Planner = func(context.Context, solve.Job) []solve.Engine

// NewJob returns the job of a sum, whose empty expressions have their defaults. Engines that build
// on others get the sparse one.
func NewJob(t rapid.TB, spec model.Spec, mod uint64, n, x model.Span) solve.Job {
	spec.First = cmp.Or(spec.First, "0..x")
	spec.Lower = cmp.Or(spec.Lower, "0")
	spec.Term = cmp.Or(spec.Term, "1")
	sum, err := model.Parse(spec, mod)
	if err != nil {
		t.Fatal(err)
	}
	job := solve.Job{
		Sum: sum, N: n, X: x, Memory: 1 << 24, Meter: new(meter.Meter), MayYield: true, Plan: sparse.Engines,
	}
	job.StatesPerX = job.CountStatesPerX()
	return job
}

// RandomJob draws a small job, whose range of x may follow n.
func RandomJob(t *rapid.T) solve.Job {
	spec := RandomSpec(t)
	t.Logf("%+v", spec)
	mod := rapid.SampledFrom([]uint64{0, 0, 0, 2, 12, math.MaxInt64}).Draw(t, "mod")
	lastN, lastX := rapid.Int64Range(1, 6).Draw(t, "n"), rapid.Int64Range(0, 4).Draw(t, "x")
	if lastN < 3 && rapid.Bool().Draw(t, "many x") {
		lastX += 40
	}
	n := model.Between(rapid.Int64Range(1, lastN).Draw(t, "first n"), lastN)
	x := model.Between(rapid.Int64Range(0, lastX).Draw(t, "first x"), lastX)
	job := NewJob(t, spec, mod, n, x)
	bounds := rapid.SampledFrom([]grid.Bound{
		{}, {}, {}, {}, grid.At("n"),
		{Axis: "n", Times: 1, Over: 2}, {Axis: "n", Times: 1, Plus: -1, Over: 1},
		{Axis: "n", Times: -1, Plus: 5, Over: 1},
	})
	job.From = bounds.Draw(t, "from")
	job.To = bounds.Draw(t, "to")
	return job
}

// Values returns a job's values in row order, up to the first error. It takes them through a batch,
// as a filler does.
func Values(ctx context.Context, job solve.Job, engines []solve.Engine) ([]*big.Int, error) {
	solver, out := solve.NewSolver(job, engines), batch.Batch{Kind: batch.Text}
	var err error
	for n := job.N.Low; n <= job.N.High && err == nil; n++ {
		x := job.XAt(n)
		err = solver.Append(ctx, &out, n, x.Low, x.Size())
	}
	err = errors.Join(err, out.Finish())
	values := make([]*big.Int, out.Len())
	for k := range values {
		values[k] = out.Value(new(big.Int), k)
	}
	return values, err
}

// Literal is Values by the literal loops. It fails with meter.ErrSpent if they take long.
func Literal(job solve.Job) ([]*big.Int, error) {
	job.Meter = &meter.Meter{Budget: meter.Millisecond}
	return Values(context.Background(), job, naive.Engines(context.Background(), job))
}

// Equal reports whether two lists hold the same values.
func Equal(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// AgreeWithLiteralLoops tries each of a planner's engines alone on random jobs. It must give the
// same values as the loops and stop at the same fault, or else say that it does not fit. So many
// different engines must each have served some job.
func AgreeWithLiteralLoops(t *testing.T, plan Planner, ways int) {
	const jobsPerCheck = 25
	served := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		for range jobsPerCheck {
			job := RandomJob(t)
			engines := plan(t.Context(), job)
			if len(engines) == 0 {
				continue
			}
			want, fault := Literal(job)
			if errors.Is(fault, meter.ErrSpent) {
				continue
			}
			for _, e := range engines {
				got, err := Values(t.Context(), job, []solve.Engine{e})
				if solve.DoesNotFit(err) && len(got) <= len(want) && Equal(got, want[:len(got)]) {
					continue
				}
				if !Equal(got, want) {
					t.Fatalf("%s: got %v and %v, want %v and %v", e.Way, got, err, want, fault)
				}
				served[e.Way]++
			}
		}
	})
	if len(served) < ways && !t.Failed() {
		t.Errorf("want %d engines to be tried, got %v", ways, served)
	}
}

// AgreeWith holds each of a planner's engines to a reference engine on one job. That reaches sizes
// which the literal loops cannot. It returns the ways that were tried.
func AgreeWith(t *testing.T, job solve.Job, plan, reference Planner) (ways []string) {
	t.Helper()
	want, err := Values(t.Context(), job, reference(t.Context(), job))
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range plan(t.Context(), job) {
		if got, err := Values(t.Context(), job, []solve.Engine{e}); err != nil || !Equal(got, want) {
			t.Errorf("%s, %s mod %d: %s differs: %v", job.Inner.High, job.Term, job.Mod, e.Way, err)
		}
		ways = append(ways, e.Way)
	}
	return ways
}
