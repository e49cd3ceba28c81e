package vector

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func TestAddLog10IsAlikeOnEveryCPU(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	edges := []float64{1, 2, 10, math.Sqrt2, 2 * math.Sqrt2, 4 * math.Sqrt2}
	for _, length := range append(upTo(40), 100_000) {
		values, digits := guarded[float64](t, length), guarded[int64](t, length)
		for i := range values {
			values[i] = 1 + 9*r.Float64()
			if r.IntN(8) == 0 {
				values[i] = math.Float64frombits(math.Float64bits(edges[r.IntN(len(edges))]) + r.Uint64N(3) - 1)
			}
			digits[i] = 1 + r.Int64N(1<<r.IntN(24))
		}
		given := slices.Clone(values)
		twin := slices.Clone(values)
		addLog10(twin, digits)
		for i, got := range twin {
			// On amd64 math.Log rounds every step, and files have always held its result.
			want := float64(digits[i]-1) + float64(math.Log(given[i])/math.Ln10)
			if got != want && (runtime.GOARCH == "amd64" || math.Abs(got-want) > 1e-15*max(1, want)) {
				t.Fatalf("%v with %d digits gives %v, want %v", given[i], digits[i], got, want)
			}
		}
		for _, c := range Available() {
			copy(values, given)
			c.AddLog10(values, digits)
			if !slices.Equal(values, twin) {
				t.Fatalf("%v differs from its twin at length %d", c, length)
			}
		}
	}
}
