package guess

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func termsOf(text string) (terms []*big.Int) {
	for _, digits := range strings.Split(text, ",") {
		term, _ := new(big.Int).SetString(digits, 10)
		terms = append(terms, term)
	}
	return terms
}

func TestGuesses(t *testing.T) {
	for _, c := range []struct {
		terms    string
		offset   int64
		want     string
		agreeing int
	}{
		{"1,4,9,16,25,36", 1, "a(n) = n^2", 3},
		{"-4,-1,0,0,0,1,4,10,20,35,56", -4, "a(n) = (n^3 + 3*n^2 + 2*n)/6", 7},
		{"0,0,0,0,0,0,0,0,0,0,0", 0, "a(n) = 0", 10},
		{"1,1,2,3,5,8,13,21,34", 1, "G.f.: x/(1 - x - x^2)", 5},
		{"7,1,-2,4,-8,16,-32,64", 0, "G.f.: (7 + 15*x)/(1 + 2*x)", 5},
		{"1,2,4,8,16,32", -2, "a(n) = 2*a(n-1), a(-2) = 1", 4},
		{"1,1,2,5,14,42,132,429,1430,4862", 0, "(n + 1)*a(n) = (4*n - 2)*a(n-1), a(0) = 1", 6},
		{"1,2,5,16,65,326,1957,13700,109601,986410", 0, "a(n) = n*a(n-1) + 1, a(0) = 1", 5},
		{"1,1,2,4,9,21,51,127,323,835,2188,5798", 0, "(n + 2)*a(n) = (2*n + 1)*a(n-1) + (3*n - 3)*a(n-2), a(0) = 1, a(1) = 1", 5},
	} {
		if got, err := Formula(t.Context(), termsOf(c.terms), c.offset); err != nil || got != (Guess{c.want, c.agreeing}) {
			t.Errorf("%s: got %+v, %v", c.terms, got, err)
		}
	}
}

func TestPrimesGiveNoFormula(t *testing.T) {
	var primes []*big.Int
	for n := int64(2); len(primes) < 70; n++ {
		if big.NewInt(n).ProbablyPrime(0) {
			primes = append(primes, big.NewInt(n))
		}
	}
	for start := range 4 {
		for end := start; end <= len(primes); end++ {
			if got, err := Formula(t.Context(), primes[start:end], 1); !errors.Is(err, ErrNoEvidence) {
				t.Errorf("%v: got %+v, %v", primes[start:end], got, err)
			}
		}
	}
}

func TestRandomNumbersGiveNoFormula(t *testing.T) {
	r := rand.New(rand.NewPCG(19, 51))
	for _, limit := range []int64{2, 3, 10, 1 << 40} {
		for range 150 {
			terms := make([]*big.Int, 16+r.IntN(25))
			for i := range terms {
				terms[i] = big.NewInt(r.Int64N(limit))
			}
			if got, err := Formula(t.Context(), terms, 0); !errors.Is(err, ErrNoEvidence) {
				t.Errorf("%v: got %+v, %v", terms, got, err)
			}
		}
	}
}
