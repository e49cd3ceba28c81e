package alongx_test

import (
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/nested/alongx"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/nested/arrays"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/nested/sparse"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// Random bounds and terms are built from the operations that the periodic proof knows, and from some
// that it must turn down.
func TestAgreesWithArrays(t *testing.T) {
	served := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			spec := sumtest.RandomSpec(t)
			if rapid.Bool().Draw(t, "periodic") {
				pick := func(label string, texts ...string) string { return rapid.SampledFrom(texts).Draw(t, label) }
				spec = model.Spec{
					First: pick("first", "0..x", "x/2..x", "-x/3..x/2", "x%2..3*x/2", "5..x", "0..900-x"),
					Lower: pick("lower", "0", "i/2", "i%2", "-i/3", "i-1", "j == 1 ? 0 : i/-2"),
					Upper: pick("upper", "i+i/j", "i/2+1", "i+i%3", "3*i/2", "(i%2==1)*2",
						"min(i,7)", "i*(i%2)", "i+6/(i%2)"),
					Term: pick("term", "1", "i%2 ? i : -i", "i^2/3", "i*i%4", "(i/2)^2-9*i",
						"abs(i%3-1)", "abs(i-9)", "-7"),
				}
			}
			t.Logf("%+v", spec)
			mod := rapid.SampledFrom([]uint64{0, 0, 12, math.MaxInt64}).Draw(t, "mod")
			n := rapid.Int64Range(1, 3).Draw(t, "n")
			job := sumtest.NewJob(t, spec, mod, model.Between(max(1, n-1), n), model.Between(4, 100_000))
			engines := alongx.Engines(t.Context(), job)
			if len(engines) == 0 {
				continue
			}
			// The engine was chosen for many rows. A few hundred of them are enough to check.
			job.X.High = 800
			job.Meter.Budget = 10 * meter.Millisecond
			got, err := sumtest.Values(t.Context(), job, engines)
			if solve.DoesNotFit(err) || errors.Is(err, meter.ErrSpent) {
				continue
			}
			reference := append(arrays.Engines(t.Context(), job), sparse.Engines(t.Context(), job)...)
			want, fault := sumtest.Values(t.Context(), job, reference)
			if solve.DoesNotFit(fault) || errors.Is(fault, meter.ErrSpent) {
				got = got[:min(len(got), len(want))]
			}
			if !sumtest.Equal(got, want) {
				t.Fatalf("%s: got %v and %v, want %v and %v", engines[0].Way, got, err, want, fault)
			}
			served[strings.Contains(engines[0].Way, "residue")]++
		}
	})
	if served[false] == 0 || served[true] == 0 {
		t.Errorf("want polynomials with and without a period, got %v", served)
	}
}

// The second sum falls below 0 before it rises, and the third falls for ever.
func TestLongRunsInEveryKindOfBatch(t *testing.T) {
	const n, lastX = 5, 3000
	for _, term := range []string{"1", "i-900", "-2"} {
		job := sumtest.NewJob(t, model.Spec{Upper: "i + i/j", Term: term}, 0, model.Only(n), model.Between(0, lastX))
		want, err := sumtest.Values(t.Context(), job, arrays.Engines(t.Context(), job))
		if err != nil {
			t.Fatal(err)
		}
		for _, kind := range []batch.Kind{batch.Decimal, batch.Text} {
			solver := solve.NewSolver(job, alongx.Engines(t.Context(), job))
			for _, x := range []int64{0, 500, 1000, 2000, 2500, 1500, 7} {
				out := batch.Batch{Kind: kind}
				if err := errors.Join(solver.Append(t.Context(), &out, n, x, 500), out.Finish()); err != nil {
					t.Fatal(err)
				}
				for k := range 500 {
					if got := out.Value(new(big.Int), k); got.Cmp(want[x+int64(k)]) != 0 {
						t.Fatalf("--term %s: x=%d gives %v, want %v", term, x+int64(k), got, want[x+int64(k)])
					}
				}
			}
		}
	}
}
