package linear

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/relation"
	"github.com/summa/summa/internal/vector"
)

func TestDivisorsAreCutAtTheirFactors(t *testing.T) {
	for _, c := range []struct {
		divisor relation.Polynomial
		n       int64
		want    []uint64
	}{
		{relation.Of(0, 0, 1), 1000, []uint64{1000000}},
		{relation.Of(0, 0, 1), 5000, []uint64{5000, 5000}},
		{relation.Of(0, 0, 1), -5000, []uint64{5000, 5000}},
		{relation.Of(0, 0, 0, 1), 5000, []uint64{5000, 5000, 5000}},
		{relation.Of(0, 0, 0, 0, 1), 1000, []uint64{1000000, 1000000}},
		{relation.Of(0, 0, 0, 0, 1), 5000, []uint64{625000000000000}},
		{relation.Of(0, 2, 4), 5000, []uint64{5000, 20002}},
		{relation.Of(1, 0, 1), 5000, []uint64{25000001}},
		{relation.Of(0, 0, 1), 3000000, []uint64{9000000000000}},
	} {
		if got := newCutter(c.divisor).cut(c.divisor.At(c.n).Uint64(), c.n); !slices.Equal(got, c.want) {
			t.Errorf("%v at %d: got %v, want %v", c.divisor, c.n, got, c.want)
		}
	}
}

func TestDividingByPiecesNoticesEveryRemainder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		divisor := relation.Of(rapid.SampledFrom([]int64{1, -1, 6}).Draw(t, "constant"))
		for range rapid.IntRange(1, 4).Draw(t, "degree") {
			divisor = divisor.Mul(relation.Of(rapid.Int64Range(-9, 9).Draw(t, "offset"), rapid.Int64Range(1, 3).Draw(t, "slope")))
		}
		n := 1000 + rapid.Int64Range(0, 9000).Draw(t, "n")
		// A remainder of n passes a division by the piece n, and is left for a later one.
		remainder := rapid.SampledFrom([]int64{0, 0, 1, n}).Draw(t, "remainder")
		total := new(big.Int).Exp(big.NewInt(-7), big.NewInt(rapid.Int64Range(2000, 3000).Draw(t, "exponent")), nil)
		total.Mul(total, divisor.At(n))
		total.Add(total, big.NewInt(remainder))
		quotient, left := new(big.Int).QuoRem(total, divisor.At(n), new(big.Int))

		for _, cpu := range vector.Available() {
			state := newLimbState(relation.Relation{Times: []relation.Polynomial{divisor, relation.Of(1)}}, cpu)
			state.set([]*big.Int{total})
			got, isExact := state.step(n)
			var want decimal.Integer
			want.SetBig(cpu, quotient)
			isRight := got.IsNegative == want.IsNegative && slices.Equal(got.Magnitude.Limbs(), want.Magnitude.Limbs())
			if isExact != (left.Sign() == 0) || isExact && !isRight {
				t.Fatalf("%v at %d on %v: exact is %v, and right is %v", divisor, n, cpu, isExact, isRight)
			}
		}
	})
}
