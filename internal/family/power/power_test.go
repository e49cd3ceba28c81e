package power

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/proptest"
	"github.com/summa/summa/internal/vector"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// expect compares a batch with x^n for consecutive x.
func expect(t *rapid.T, out *batch.Batch, mod, n uint64, x int64, count int) {
	if err := out.Finish(); err != nil || out.Len() != count {
		t.Fatalf("%d values for %d rows, %v", out.Len(), count, err)
	}
	for i := range count {
		want := new(big.Int).Exp(big.NewInt(x+int64(i)), new(big.Int).SetUint64(n), nil)
		if mod != 0 {
			want.Mod(want, new(big.Int).SetUint64(mod))
		}
		if got := out.Value(new(big.Int), i); got.Cmp(want) != 0 {
			t.Fatalf("%d^%d: got %v, want %v", x+int64(i), n, got, want)
		}
	}
}

func drawConfig(t *rapid.T) engine.Config {
	return engine.Config{
		CPU: rapid.SampledFrom(vector.Available()).Draw(t, "cpu"),
		Mod: rapid.SampledFrom([]uint64{0, 0, 0, 12, 1<<63 - 1}).Draw(t, "mod"),
	}
}

func TestMultiplier(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := Multiplier{Config: drawConfig(t)}
		n, count := rapid.Uint64Range(0, 300).Draw(t, "n"), rapid.IntRange(1, 50).Draw(t, "count")
		x := rapid.Int64Range(-math.MaxInt64, math.MaxInt64-50).Draw(t, "x")
		out := &batch.Batch{Kind: batch.Text, CPU: m.Config.CPU}
		if log10(n, product.Magnitude(x)+50) < 38 {
			out.Kind = batch.Decimal
		}
		if err := m.Append(t.Context(), out, n, x, count); err != nil {
			t.Fatal(err)
		}
		expect(t, out, m.Config.Mod, n, x, count)
	})
}

func TestMultiplierOnWords(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.OneOf(rapid.Uint64Range(0, 66), rapid.Uint64Range(64, math.MaxInt64)).Draw(t, "n")
		// These are nearly all the bases whose powers fit, up to a thousand.
		reach := int64(min(1000, math.Pow(2, 62/float64(n))))
		out := &batch.Batch{Kind: batch.Int64}
		if err := new(Multiplier).Append(t.Context(), out, n, -reach, int(2*reach+1)); err != nil {
			t.Fatal(err)
		}
		expect(t, out, 0, n, -reach, int(2*reach+1))
	})
}

func TestAdderMakesTheAdditionsThatItEstimates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := Adder{Config: drawConfig(t), Doubling: rapid.Bool().Draw(t, "doubling")}
		n, x := rapid.Uint64Range(0, 40).Draw(t, "n"), rapid.Int64Range(-200, 200).Draw(t, "x")
		out := &batch.Batch{Kind: batch.Text, CPU: a.Config.CPU}
		if err := a.Append(t.Context(), out, n, x); err != nil {
			t.Fatal(err)
		}
		expect(t, out, a.Config.Mod, n, x, 1)
		if want := Additions(n, product.Magnitude(x), a.Doubling); float64(out.Additions) != want {
			t.Fatalf("made %d additions, and estimated %v", out.Additions, want)
		}
	})
}

func TestNestedSums(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := NestedSums{Mod: drawConfig(t).Mod, Stolid: rapid.Bool().Draw(t, "stolid")}
		n, x := rapid.Uint64Range(0, 5).Draw(t, "n"), rapid.Int64Range(-12, 12).Draw(t, "x")
		out := &batch.Batch{Kind: batch.Int64}
		if err := s.Append(t.Context(), out, n, x); err != nil {
			t.Fatal(err)
		}
		expect(t, out, s.Mod, n, x, 1)
	})
}
