package newton_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/nested/newton"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestCursorsAndSummersAgreeWithTheFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mod := rapid.SampledFrom([]uint64{0, 12, math.MaxInt64}).Draw(t, "mod")
		powers := rapid.SliceOfN(rapid.Int64Range(-99, 99), 1, 9).Draw(t, "coefficients of powers")
		p := newton.New(len(powers), mod, new(meter.Meter))
		formula := func(at int64) *big.Int {
			value := new(big.Int)
			for _, c := range powers {
				value.Add(value.Mul(value, big.NewInt(at)), big.NewInt(c))
			}
			p.Reduce(value)
			return value
		}
		for k := range p.C {
			p.C[k].Set(formula(int64(k)))
		}
		if err := p.Interpolate(t.Context()); err != nil {
			t.Fatal(err)
		}

		cursor, summer, at := newton.Cursor{Polynomial: p.Clone()}, newton.NewSummer(p), int64(0)
		step := rapid.OneOf(rapid.Int64Range(-1, 2), rapid.Int64Range(-1, 2), rapid.Int64Range(-1000, 1000))
		for _, step := range rapid.SliceOfN(step, 1, 60).Draw(t, "steps") {
			at += step
			if got, err := cursor.At(t.Context(), expr.Word(at)); err != nil || got.Cmp(formula(at)) != 0 {
				t.Fatalf("at %d: got %v, %v; want %v", at, got, err, formula(at))
			}
			var got big.Int
			want := new(big.Int).Add(formula(at), formula(at+1))
			p.Reduce(want)
			if err := summer.Over(t.Context(), &got, expr.Between(at, at+1)); err != nil || got.Cmp(want) != 0 {
				t.Fatalf("from %d: got %v, %v; want %v", at, &got, err, want)
			}
		}
	})
}
