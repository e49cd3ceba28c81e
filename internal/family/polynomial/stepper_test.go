package polynomial

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/proptest"
	"github.com/summa/summa/internal/vector"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// fromRoots returns scale·∏(x - root) + constant.
func fromRoots(scale *big.Int, roots []int64, constant int64) func(x int64) *big.Int {
	return func(x int64) *big.Int {
		z := new(big.Int).Set(scale)
		for _, root := range roots {
			z.Mul(z, new(big.Int).Sub(big.NewInt(x), big.NewInt(root)))
		}
		return z.Add(z, big.NewInt(constant))
	}
}

func function(degree int, value func(x int64) *big.Int) Function {
	at := func(_ context.Context, z *big.Int, x int64, _ *big.Int) error {
		z.Set(value(x))
		return nil
	}
	return Function{Schedule: vector.Schedule{Degree: degree}, At: at}
}

func TestAnyPolynomialOfAnySigns(t *testing.T) {
	greatestDecimal := new(big.Int).Exp(big.NewInt(10), big.NewInt(38), nil)
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		rows := 1 + r.Int64N(30<<r.IntN(10))
		first := []int64{-r.Int64N(rows), r.Int64N(2e9) - 1e9, -math.MaxInt64, math.MaxInt64 - rows + 1}[r.IntN(4)]
		roots := make([]int64, r.IntN(9))
		for i := range roots {
			roots[i] = []int64{first + r.Int64N(rows), first + r.Int64N(rows), r.Int64N(2e5) - 1e5}[r.IntN(3)]
		}
		scale := new(big.Int).Lsh(big.NewInt(r.Int64N(9)-4), uint(r.IntN(2)*r.IntN(120)))
		value := fromRoots(scale, roots, r.Int64N(3)-1)
		cpus := vector.Available()
		s := Stepper{CPU: cpus[r.IntN(len(cpus))], Mod: []uint64{0, 0, 0, 1e9 + 7}[r.IntN(4)]}

		want, kind := make([]*big.Int, rows), batch.Kind(r.IntN(3))
		for i := range want {
			want[i] = value(first + int64(i))
			if s.Mod != 0 {
				want[i].Mod(want[i], new(big.Int).SetUint64(s.Mod))
			}
			if want[i].CmpAbs(greatestDecimal) >= 0 {
				kind = batch.Text
			} else if !want[i].IsInt64() {
				kind = max(kind, batch.Decimal)
			}
		}

		s.Reset(function(len(roots)+r.IntN(2), value), first+(rows-1))
		out := &batch.Batch{Kind: kind, CPU: s.CPU}
		for done := int64(0); done < rows; {
			count := min(rows-done, 16<<r.IntN(10)+r.Int64N(2))
			out.Reset()
			if err := errors.Join(s.Append(t.Context(), out, first+done, count, false), out.Finish()); err != nil {
				t.Fatal(err)
			}
			ascending, descending := s.Order()
			values := want[done : done+count]
			for i, v := range values {
				got := out.Value(new(big.Int), i)
				if got.Cmp(v) != 0 || kind == batch.Text && int(out.Ends[i]-out.Starts[i]) != len(v.String()) {
					t.Fatalf("at %d in kind %d: got %v, want %v", first+done+int64(i), kind, got, v)
				}
				if i > 0 && (ascending && v.Cmp(values[i-1]) < 0 || descending && v.Cmp(values[i-1]) > 0) {
					t.Fatalf("the value at %d is not in the promised order", first+done+int64(i))
				}
			}
			done += count
		}
	})
}

// A DECIMAL can use all 127 bits of magnitude, on both sides of 0 in one vector.
func TestSignsChangeAtTheEndsOfDecimal(t *testing.T) {
	value := fromRoots(new(big.Int).Exp(big.NewInt(10), big.NewInt(36), nil), []int64{1000}, 0)
	for _, cpu := range vector.Available() {
		for _, span := range [][2]int64{{901, 1099}, {901, 980}} {
			s, out := Stepper{CPU: cpu}, &batch.Batch{Kind: batch.Decimal, CPU: cpu}
			s.Reset(function(1, value), span[1])
			err := s.Append(t.Context(), out, span[0], span[1]-span[0]+1, false)
			if err = errors.Join(err, out.Finish()); err != nil {
				t.Fatal(err)
			}
			for x := span[0]; x <= span[1]; x++ {
				if got := out.Value(new(big.Int), int(x-span[0])); got.Cmp(value(x)) != 0 {
					t.Fatalf("%v at %d: got %v", cpu, x, got)
				}
			}
		}
	}
}

// Far from every root, a stretch must be steady, or negative values would run at the slow speed.
func TestStretchesFarFromRootsAreSteady(t *testing.T) {
	value := fromRoots(big.NewInt(1), []int64{0, 5, 9, -20, 77}, 0)
	var s Stepper
	s.Reset(function(5, value), 1e6)
	if err := s.Append(t.Context(), &batch.Batch{Kind: batch.Text}, -1e6, 160, false); err != nil {
		t.Fatal(err)
	}
	if got := s.stretch; !got.steady || !got.negative || got.falling || got.last-got.first < 1e5 {
		t.Errorf("got %+v", got)
	}
}
