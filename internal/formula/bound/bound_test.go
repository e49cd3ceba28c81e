package bound

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

func TestWithinAWord(t *testing.T) {
	for _, c := range []struct {
		text string
		last int64
		want bool
	}{
		{"n*(n+1)*(n+2)/6", 3_800_000, true},
		{"n*(n+1)*(n+2)/6", 3_810_778, false},
		{"min(0, Fibonacci(-n))", 100, false},
		{"2^n", 62, true},
		{"2^n", 63, false},
		{"(-1)^(n-5)*floor(n/3)", 1e18, true},
		{"binomial(n,2)", 4e9, true},
		{"Sum_{j=1..n} gcd(j,n)", 1e9, true},
		{"a(n) = n for n < 5, a(n) = 2^n otherwise", 4, true},
		{"a(n) = n for n < 5, a(n) = 2^n otherwise", 70, false},
		{"a(n) = (a(n-1)^2 + 1) mod 1000, a(0) = 1", 1e18, true},
		{"a(n) = a(n-1), a(0) = 1", 5, false},
		{"a(n) = 0, a(7) = 2^63", 7, false},
	} {
		f, err := syntax.Parse(c.text)
		if err != nil {
			t.Fatal(err)
		}
		if got := Within(f, grid.Point{}, grid.Point{c.last}, big.NewInt(math.MaxInt64)); got != c.want {
			t.Errorf("%s up to %d: got %v", c.text, c.last, got)
		}
	}
}

func TestRoundingIsOutwards(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Int64().Draw(t, "a"), rapid.Int64Min(1).Draw(t, "b")
		x, y := between(a, a), between(b, b)
		exactX, exactY := big.NewRat(a, 1), big.NewRat(b, 1)
		expect := func(got interval, want *big.Rat) {
			if new(big.Rat).SetFloat64(got.low).Cmp(want) > 0 || new(big.Rat).SetFloat64(got.high).Cmp(want) < 0 {
				t.Fatalf("%v does not hold %v", got, want)
			}
		}
		expect(x.add(y), new(big.Rat).Add(exactX, exactY))
		expect(x.mul(y), new(big.Rat).Mul(exactX, exactY))
		expect(x.div(y), new(big.Rat).Quo(exactX, exactY))
		expect(x.div(y).mul(y).sub(x), new(big.Rat))
	})
}
