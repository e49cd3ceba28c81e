package product

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

func TestMagnitudeInLimbsMatchesBinary(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, cpu := range vector.Available() {
		for range 4 {
			n := 7000 + r.Uint64N(9000)
			for _, f := range []Form{
				Of(Rising(1, n)), Of(Rising(r.Uint64N(20*n)+1, n)), Of(Power(r.Uint64()>>r.IntN(60), n)),
				Of(Progression{Word(3), 7, n}), Of(Power(10, n)),
				{Top: Word(2 * n), Choose: n, Divisor: n + 1},
				{Top: Word(1 << 40), Choose: n / 8, Negative: true},
				{Terms: [2]Progression{Term(DoubleWord{5, 6}), Rising(1, 1)}, Top: Word(3 * n), Choose: n},
			} {
				var got, want decimal.Number
				value, err := f.Exact(t.Context())
				if err := errors.Join(err, f.Magnitude(t.Context(), cpu, &got)); err != nil {
					t.Fatal(err)
				}
				want.SetBig(vector.Portable, value)
				if !slices.Equal(got.Limbs(), want.Limbs()) {
					t.Fatalf("%v: %+v is wrong", cpu, f)
				}
			}
		}
	}
}

func TestMagnitudeStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, f := range []Form{Of(Rising(1, 1e8)), Of(Power(3, 1e10))} {
		if err := f.Magnitude(ctx, vector.Portable, new(decimal.Number)); !errors.Is(err, context.Canceled) {
			t.Errorf("%+v: got %v", f, err)
		}
	}
}
