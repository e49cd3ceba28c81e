package decimal

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/vector"
)

func TestTallySumsGrowingTerms(t *testing.T) {
	for _, cpu := range vector.Available() {
		r := rand.New(rand.NewPCG(1, 2))
		terms, values := make([]Term, 70), make([]*big.Int, 70)
		var got, want Number
		for i := range terms {
			values[i] = new(big.Int).Exp(big.NewInt(10), big.NewInt(r.Int64N(200)), nil)
			values[i].Sub(values[i], big.NewInt(1))
			got.SetBig(cpu, values[i])
			terms[i].Set(&got)
		}
		var tally Tally
		for round := range 30 {
			sum := new(big.Int)
			for i, value := range values {
				factor := vector.MaxLooseFactor - r.Uint32N(vector.MaxLooseFactor)*uint32(round%2)
				if r.IntN(10) == 0 {
					tally.Scale(cpu, &terms[i], factor)
				} else {
					sum.Add(sum, value)
					tally.AddAndScale(cpu, &terms[i], factor)
				}
				value.Mul(value, big.NewInt(int64(factor)))
			}
			tally.MoveTo(cpu, &got)
			want.SetBig(cpu, sum)
			if !slices.Equal(got.Limbs(), want.Limbs()) {
				t.Fatalf("%v, round %d: got %v, want %v", cpu, round, got.Limbs(), want.Limbs())
			}
		}
	}
}
