package recurrence

import (
	"errors"
	"math/big"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// countedBinomials is (-1)^k·C(n,k) for k ≤ n, and counts its jumps.
func countedBinomials(jumps *int) Sequence {
	return Sequence{
		Form: func(p grid.Point) product.Form {
			*jumps++
			return product.Form{Top: product.Word(uint64(p[0])), Choose: uint64(p[1]), Negative: p[1]%2 == 1}
		},
		Ratio: func(p *grid.Point, axis int, f *Fraction) bool {
			n, k := uint64(p[0]), uint64(p[1])
			if axis == 0 {
				f.Times(product.Word(n+1), n+1-k)
			} else {
				f.Times(product.Word(n-k), k+1)
				f.Negative = true
			}
			return true
		},
	}
}

func TestWalkerJumpsOnceDownABandThatDrifts(t *testing.T) {
	for _, mod := range []uint64{0, 3 << 40} {
		var jumps int
		w := NewExactWalker(countedBinomials(&jumps), vector.Portable, 2)
		if mod != 0 {
			w = NewResidueWalker(countedBinomials(&jumps), product.NewRing(mod), 2)
		}
		out := &batch.Batch{Kind: batch.Text}
		var want []*big.Int
		for n := int64(600); n < 700; n++ {
			run := grid.Run{Start: grid.Point{n, n / 2}, Axis: 1, Count: 3}
			if err := w.Append(t.Context(), out, run, 0); err != nil {
				t.Fatal(err)
			}
			for k := n / 2; k < n/2+3; k++ {
				value := new(big.Int).Binomial(n, k)
				want = append(want, value.Mul(value, big.NewInt(1-k%2*2)))
			}
		}
		w.Finish(out)
		expect(t, out, mod, want)
		if jumps != 1 {
			t.Errorf("mod %d: %d jumps", mod, jumps)
		}
	}
}

func expect(t *testing.T, out *batch.Batch, mod uint64, want []*big.Int) {
	t.Helper()
	if err := out.Finish(); err != nil || out.Len() != len(want) {
		t.Fatalf("%d values for %d rows, %v", out.Len(), len(want), err)
	}
	for i, value := range want {
		if mod != 0 {
			value = new(big.Int).Mod(value, new(big.Int).SetUint64(mod))
		}
		if got := out.Value(new(big.Int), i); got.Cmp(value) != 0 {
			t.Fatalf("mod %d, value %d: got %.40v, want %.40v", mod, i, got.String(), value.String())
		}
	}
}

func TestFibonacciStepsAndJumpsOnBothSidesOfZero(t *testing.T) {
	const reach = 20000
	values := make([]*big.Int, 2*reach) // F(n) is at reach+n.
	values[reach], values[reach+1] = big.NewInt(0), big.NewInt(1)
	for i := reach + 2; i < len(values); i++ {
		values[i] = new(big.Int).Add(values[i-1], values[i-2])
	}
	for i := reach - 1; i >= 0; i-- {
		values[i] = new(big.Int).Sub(values[i+2], values[i+1])
	}
	for _, cpu := range vector.Available() {
		for _, mod := range []uint64{0, 1000} {
			f := Fibonacci{Config: engine.Config{CPU: cpu, Mod: mod}}
			for _, rows := range [][2]int64{
				{-reach, 9}, {-2500, 2000}, {-480, 600}, {-1, 3}, {-2, 1}, {2000, 50}, {-1001, 2}, {19001, 3}, {9002, 3},
			} {
				out := &batch.Batch{Kind: batch.Text, CPU: cpu}
				if err := f.Append(t.Context(), out, rows[0], rows[1]); err != nil {
					t.Fatal(err)
				}
				expect(t, out, mod, values[reach+rows[0]:][:rows[1]])
			}
		}
	}
}

func TestZigzagsClimbedAndJumpedToAgree(t *testing.T) {
	const first, count = 100, 9
	jumped := &batch.Batch{Kind: batch.Text}
	if err := errors.Join(new(FarZigzag).Append(t.Context(), jumped, first, count), jumped.Finish()); err != nil {
		t.Fatal(err)
	}
	var want []*big.Int
	for i := range count {
		want = append(want, jumped.Value(new(big.Int), i))
	}
	for _, mod := range []uint64{0, 1e9 + 7} {
		z, out := Zigzag{Config: engine.Config{Mod: mod}}, &batch.Batch{Kind: batch.Text}
		err := errors.Join(z.Append(t.Context(), out, first, 4), z.Append(t.Context(), out, first+4, count-4))
		if err != nil {
			t.Fatal(err)
		}
		expect(t, out, mod, want)
	}
}

func TestSuperfactorialResiduesGoBackAndVanish(t *testing.T) {
	const mod = 101
	values := []*big.Int{big.NewInt(1)}
	for n := int64(1); n < 110; n++ {
		values = append(values, new(big.Int).Mul(values[n-1], new(big.Int).MulRange(1, n)))
	}
	s := SuperfactorialResidues{Mod: mod}
	for _, first := range []int64{50, 98, 0, 105, 20} {
		out := &batch.Batch{Kind: batch.Int64}
		if err := s.Append(t.Context(), out, first, 5); err != nil {
			t.Fatal(err)
		}
		expect(t, out, mod, values[first:][:5])
	}
}
