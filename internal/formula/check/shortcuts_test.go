package check

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/summa/summa/internal/grid"
)

// expand replaces each @word@ by one of its choices in a grammar. At depth 0 it keeps to
// the first half of them, which must lead to an end.
func expand(r *rand.Rand, grammar map[string][]string, text string, depth int) string {
	words := strings.Split(text, "@")
	for i := 1; i < len(words); i += 2 {
		choices := grammar[words[i]]
		if depth == 0 {
			choices = choices[:(len(choices)+1)/2]
		}
		words[i] = expand(r, grammar, choices[r.IntN(len(choices))], max(0, depth-1))
	}
	return strings.Join(words, "")
}

var someModuli = []uint64{0, 0, 0, 12, 1e9 + 7}

// compareWithWalk returns a cursor that has agreed with the plain walk, in values and in failures.
func compareWithWalk(t *testing.T, text string, mod uint64, rows func(*cursor) []int64) *cursor {
	t.Helper()
	quick := cursorOf(t, text, mod)
	plain := newCursor(quick.formula, quick.modular.modulus)
	plain.order, plain.residues.shortcut = 0, nil
	for _, n := range rows(quick) {
		got, want := make([]uint64, 1), make([]uint64, 1)
		gotErr := quick.fill(t.Context(), got, []grid.Point{{n}})
		wantErr := plain.fill(t.Context(), want, []grid.Point{{n}})
		if got[0] != want[0] || (gotErr == nil) != (wantErr == nil) {
			t.Fatalf("%s mod %d at %d is %d, %v; want %d, %v", text, mod, n, got[0], gotErr, want[0], wantErr)
		}
	}
	return quick
}

func TestTabulatedSumsAgreeWithTheWalk(t *testing.T) {
	grammar := map[string][]string{
		"sum": {
			"Sum_{k=0..n} @body@", "Sum_{k=-3..n/2} @body@", "Sum_{k=n..2*n+3} @body@",
			"Sum_{j=n-1..n} Sum_{k=0..j} binomial(j,k)*(n*j+1)*@body@",
		},
		"body": {"@factor@", "@factor@*@factor@", "@factor@*@body@", "(@body@)/@factor@"},
		"factor": {
			"binomial(n,k)", "binomial(@form@,@form@)", "binomial(n+k,@form@)^2", "(@form@)", "(-1)^(@form@)",
			"2^(@form@)", "Fibonacci(@form@)", "(@form@)!", "(-binomial(@form@,k))", "floor((@form@)/3)",
			"(1/binomial(n,@form@))", "binomial(1/2,@form@)", "(Sum_{i=0..k} binomial(k,i)^2)",
		},
		"form": {"k", "n-k", "n+k", "k+1", "n", "2*k", "n-2*k", "2*n+3*k+1", "k-n+20", "2*n-2*k", "3"},
	}
	r := rand.New(rand.NewPCG(12, 1))
	tabulated := 0
	const trials = 600
	for range trials {
		text := expand(r, grammar, "@sum@", 3)
		c := compareWithWalk(t, text, someModuli[r.IntN(len(someModuli))], func(*cursor) []int64 {
			return []int64{0, 24, 25, 26, 13, 41, -2, 27}
		})
		if tabulate(c.residues, c.modular.modulus, c.formula.Rules[0].Value) != nil {
			tabulated++
		}
	}
	if tabulated < trials/2 {
		t.Errorf("only %d sums were tabulated", tabulated)
	}
}

func TestJumpsAgreeWithTheWalk(t *testing.T) {
	grammar := map[string][]string{
		"rules": {
			"@f@", "a(n) = @terms@ + @f@, a(0) = 1, a(1) = -2, a(2) = 5", "Sum_{k=@low@..@high@} @body@",
			"a(n) = 7 for n < 30, a(n) = @terms@ + @f@ otherwise", "a(n+1) = a(n) + @f@, a(0) = 0, a(40) = 1",
		},
		"terms": {
			"a(n-1)", "2*a(n-1) - a(n-3)", "Sum_{j=1..3} j*a(n-j)", "a(n-2) + a(1)", "n*a(n-1)", "(-1)^n*a(n-2)",
		},
		"f": {
			"n^2", "3", "2^n", "(-1)^(n*(n+1)/2)", "Fibonacci(n-9)", "floor(n^2/3)", "(n mod 4)", "binomial(n-50,3)",
			"(@f@ + @f@)", "@f@*@f@", "(@f@)^2", "3^floor(n/2)", "abs(n-90)", "2^(n*(n mod 2))", "0^n", "n*(n+1)/2",
		},
		"low":  {"0", "70", "n", "-n"},
		"high": {"n", "n/2", "2*n-100", "90-n", "5"},
		"body": {"k^2", "(n-k)*k", "(-1)^k*k", "Lucas(n-k)*k", "floor(k/2)", "(k mod 3)*n", "Sum_{j=k..k+2} j*n"},
	}
	r := rand.New(rand.NewPCG(12, 2))
	jumped := 0
	const trials = 400
	for range trials {
		text := expand(r, grammar, "@rules@", 2)
		c := compareWithWalk(t, text, someModuli[r.IntN(len(someModuli))], func(c *cursor) []int64 {
			const highestTested = 24
			if c.order > highestTested {
				return nil
			}
			n := jumpsFrom(c.order, c.first)
			return []int64{n + 1, n + 2, n + 40, n, n + 300}
		})
		if c.jumper != nil {
			jumped++
		}
	}
	if jumped < trials/3 {
		t.Errorf("only %d sequences jumped", jumped)
	}
}

func TestFarRowsAreQuick(t *testing.T) {
	for text, same := range map[string]string{
		"a(n) = 2*a(n-1) + a(n-2), a(0) = 0, a(1) = 1": "Pell(n)",
		"a(n) = 2*a(n-1) + 2^n, a(0) = 0":              "n*2^n",
		"Sum_{k=1..n} k^2":                             "n*(n+1)*(2*n+1)/6",
		"Sum_{k=1..n} Sum_{j=1..k} j":                  "binomial(n+2,3)",
		"Sum_{k=0..n/2} (n-2*k)":                       "floor((n+1)^2/4)",
	} {
		quick, plain := cursorOf(t, text, 1000), cursorOf(t, same, 1000)
		plain.order = 0
		points := []grid.Point{{1e18 + 7}, {1e15}, {math.MaxInt64 - 2}}
		got, want := make([]uint64, len(points)), make([]uint64, len(points))
		gotErr, wantErr := quick.fill(t.Context(), got, points), plain.fill(t.Context(), want, points)
		if gotErr != nil || wantErr != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s is %v, %v; want %v, %v", text, got, gotErr, want, wantErr)
		}
	}
}

func TestLazyDotCarries(t *testing.T) {
	const largest = math.MaxInt64 - 1
	residues := make([]uint64, 23)
	for i := range residues {
		residues[i] = largest
	}
	for count := range len(residues) + 1 {
		for _, y := range []strand{{residues, 0, 1}, {residues, len(residues) - 1, -1}} {
			got, want := new(big.Int), big.NewInt(largest)
			for _, word := range lazyDot(strand{residues, 0, 1}, y, count) {
				got.Lsh(got, 64).Add(got, new(big.Int).SetUint64(word))
			}
			if want.Mul(want, want).Mul(want, big.NewInt(int64(count))); got.Cmp(want) != 0 {
				t.Errorf("%d products add up to %v; want %v", count, got, want)
			}
		}
	}
}
