package relation

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestTheFirstFieldIsAField(t *testing.T) {
	if !big.NewInt(largestPrime).ProbablyPrime(0) {
		t.Error("largestPrime is not prime")
	}
}

// A relation found from 60 terms must give the next 40 as well.
func TestFindRecoversARelation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.SampledFrom([]int64{3, 1000, 1 << 60}).Draw(t, "size")
		number := rapid.Map(rapid.Int64Range(-size, size), big.NewInt)
		polynomial := rapid.Map(rapid.SliceOfN(number, 0, 3), Trimmed)
		r := Relation{Times: []Polynomial{{big.NewInt(1)}}, Plus: polynomial.Draw(t, "plus")}
		r.Times = append(r.Times, rapid.SliceOfN(polynomial, 1, 4).Draw(t, "times")...)
		first := rapid.Int64Range(-3, 3).Draw(t, "first")
		terms := rapid.SliceOfN(number, r.Order(), r.Order()+2).Draw(t, "first values")
		for len(terms) < 100 {
			next, _ := r.Next(first+int64(len(terms)), terms)
			terms = append(terms, next)
		}
		fit, found, err := Find(t.Context(), terms[:60], first)
		if !found || err != nil {
			t.Fatalf("%v was not found: %v", r, err)
		}
		for i := 60; i < len(terms); i++ {
			if next, ok := fit.Next(first+int64(i), terms[:i]); ok && next.Cmp(terms[i]) != 0 {
				t.Fatalf("%v was taken for %v", r, fit)
			}
		}
	})
}

func TestOneWrongTermSpoilsTheFit(t *testing.T) {
	terms := []*big.Int{big.NewInt(1)}
	for n := int64(1); n < 300; n++ {
		terms = append(terms, new(big.Int).Mul(terms[n-1], big.NewInt(n)))
	}
	if fit, _, _ := Find(t.Context(), terms, 0); fit.String() != "a(n) = n*a(n-1)" || fit.From != 1 {
		t.Errorf("the factorials gave %+v", fit)
	}
	spoilt := append(slices.Clone(terms), big.NewInt(5))
	if fit, found, _ := Find(t.Context(), spoilt, 0); found && fit.Times[0].At(300).Sign() != 0 {
		t.Errorf("%v does not give the last term", fit)
	}
}
