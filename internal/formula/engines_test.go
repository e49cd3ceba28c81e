package formula

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/vector"
)

// A stretch is some rows to ask a filler for.
type stretch struct{ first, count int64 }

// fillStretches returns the values of each stretch, up to the first row that fails.
func fillStretches(t *testing.T, table engine.Table, cpu vector.CPU, stretches []stretch) (values []string) {
	filler := table.Filler()
	for _, s := range stretches {
		out := batch.Batch{Kind: batch.Text, CPU: cpu}
		err := filler.Fill(t.Context(), &out, s.first, s.count)
		if err := out.Finish(); err != nil {
			t.Fatal(err)
		}
		for i := range out.Len() {
			values = append(values, string(out.Text[out.Starts[i]:out.Ends[i]]))
		}
		if err != nil {
			return append(values, "failed")
		}
	}
	return values
}

// matchesEvaluator draws a table of a formula, and reports whether the scheme fits it.
func matchesEvaluator(t *testing.T, r *rapid.T, text, scheme string, lowest int64) bool {
	low := lowest + rapid.SampledFrom([]int64{0, 0, 3, 150, 900}).Draw(r, "low")
	rows := rapid.Int64Range(1, 300).Draw(r, "rows")
	config := engine.Config{
		Mod:    rapid.SampledFrom([]uint64{0, 0, 0, 12, 1_000_000_007, 1<<63 - 1}).Draw(r, "mod"),
		CPU:    rapid.SampledFrom(vector.Available()).Draw(r, "cpu"),
		Scheme: scheme, Workers: 1, MaxMemory: 1 << 30,
	}
	cut := rapid.Int64Range(0, rows-1).Draw(r, "cut")
	stretches := []stretch{{cut, rows - cut}, {0, cut}, {rows - 1, 1}}
	axes := fmt.Sprintf("n=%d..%d", low, low+rows-1)
	fast, err := prepared(t, text, axes, config)
	if err != nil {
		return false
	}
	config.Scheme = evaluateScheme
	plain, err := prepared(t, text, axes, config)
	if err != nil {
		r.Fatalf("only the evaluator refuses %s: %v", text, err)
	}
	got, want := fillStretches(t, fast, config.CPU, stretches), fillStretches(t, plain, config.CPU, stretches)
	if !slices.Equal(got, want) {
		r.Fatalf("%s %s, by %s: got %.200s, want %.200s", text, axes, fast.Method().Detail, fmt.Sprint(got), fmt.Sprint(want))
	}
	return true
}

// fromParts fills each # of a pattern with a small number, and each @ with one of the parts.
func fromParts(r *rapid.T, patterns, parts []string) string {
	text := rapid.SampledFrom(patterns).Draw(r, "pattern")
	for strings.Contains(text, "@") {
		text = strings.Replace(text, "@", "("+rapid.SampledFrom(parts).Draw(r, "part")+")", 1)
	}
	for strings.Contains(text, "#") {
		text = strings.Replace(text, "#", fmt.Sprint(rapid.IntRange(1, 5).Draw(r, "number")), 1)
	}
	return text
}

func testEngine(t *testing.T, scheme string, lowest int64, patterns, parts []string) {
	fitted, tried := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		tried++
		if matchesEvaluator(t, r, fromParts(r, patterns, parts), scheme, lowest) {
			fitted++
		}
	})
	if 2*fitted < tried {
		t.Errorf("the scheme fitted only %d of %d formulas", fitted, tried)
	}
}

var polynomialParts = []string{"#", "-#", "n", "n-#", "#*n^2-#*n-#", "#-n^#", "10^#*10^9*n+1", "0"}

func TestDifferenceMatchesTheEvaluator(t *testing.T) {
	parts := append([]string{
		"floor(n^#/#)", "ceiling((#-n)/#)", "(-1)^n", "(-1)^(n(n+1)/2)", "(n^2+#) mod #", "binomial(n-#,#)", "n(n+1)/2",
	}, polynomialParts...)
	testEngine(t, "difference", -200, []string{"@", "@*@ - @", "@^# + @", "a(n) = @, a(-#) = 7", "a(n+#) = @*@"}, parts)
	testEngine(t, "difference", 0, []string{
		"Sum_{k=1..n} k^#*@", "Sum_{k=0..n/#} (k-#)^#", "Sum_{k=#..n} k", "a(n) = a(n-1) + @, a(0) = #",
		"G.f.: (#-x^#)/((1-x)^#*(1+x)*(1-x^#))", "a(n) = -a(n-2) + @, a(0) = #, a(1) = 0",
	}, polynomialParts)
}

func TestRecurrenceMatchesTheEvaluator(t *testing.T) {
	testEngine(t, "recurrence", 0, []string{
		"a(n) = @*a(n-1) + @*a(n-2) + @, a(0) = #, a(1) = -#",
		"a(n) = #*a(n-1) - #*a(n-3) + @, a(0) = a(1) = a(2) = #",
		"a(n+1) = #*a(n) + @*(-#)^n for n >= 0, a(0) = #",
		"(n+1)^#*a(n) = (4*n-2)*(n+1)^4*a(n-1), a(0) = #",
		"(n+10^10)^#*a(n) = (n+10^10)^5*(a(n-1)*@ - a(n-2)), a(0) = a(1) = 1",
		"(n-10*#)*a(n) = (n-10*#)*@*a(n-1), a(0) = 1",
		"a(n) = a(n-1)/2 + a(n-2), a(0) = a(1) = 2^(50*#)",
		"G.f.: (#-x^#)/(1-#*x+#*x^2)^#", "G.f.: (x^2-x^#*x^2)/(x-#*x^2)", "G.f.: 2^(40*#)/(2-x)",
		"@*#^n + @*(-#)^(n+#)", "Fibonacci(#*n-#)^2 - Lucas(n)*@", "#^floor(n/2) + (n mod #)",
	}, polynomialParts)
}

func TestRecurrencesStartBelowZero(t *testing.T) {
	patterns := []string{"Fibonacci(#*n)*@", "a(n) = a(n-1) + @, a(-200) = #", "(-1)^floor(n/2)*@"}
	testEngine(t, "recurrence", -200, patterns, polynomialParts)
}

func TestAPolynomialRecurrenceIsBoundedWithoutAScan(t *testing.T) {
	table := mustPrepare(t, "a(n) = a(n-1) + 2*n - 1, a(0) = 0", "n=0..1e15")
	row, found, err := table.FirstAbove(t.Context(), 0, table.Grid().Rows(), big.NewInt(1e18))
	if row != 1e9+1 || !found || err != nil {
		t.Errorf("got row %d, %v, %v", row, found, err)
	}
}

func TestTheGreatestIndex(t *testing.T) {
	config := engine.Config{Mod: 10, Scheme: "recurrence"}
	table, err := prepared(t, "a(n) = 2*a(n-1), a(0) = 1", "n=2^63-2..2^63-1", config)
	if err != nil {
		t.Fatal(err)
	}
	// The last digits of the powers of 2 repeat after four, and 2^63-2 is 2 modulo 4.
	if got := fmt.Sprint(valuesOf(t, table, 0, 2), valuesOf(t, table, 1, 1)); got != "[4 8] [8]" {
		t.Errorf("got %s", got)
	}
}

func TestCheckedMatchesTheEvaluator(t *testing.T) {
	if testing.Short() {
		t.Skip("the evaluator is slow on these")
	}
	testEngine(t, "checked", 0, []string{
		"binomial(#*n+#,n)*@", "(n+#)!*(-1)^n*@", "a(n) = n*a(n-1) + (-#)^n, a(0) = 1", "Catalan(n) - 2^n",
		"G.f.: 1/sqrt(1-4*#*x+4*#*x^2)", "E.g.f.: exp(#*x)/(1-x)^#", "Sum_{k=0..min(n,40)} C(n,k)*@",
		"n! + floor(n/(40*#))",
	}, polynomialParts[:6])
}

// Each formula follows a pattern for longer than any guess looks, and then leaves it.
func TestAPatternThatEndsIsNotFollowed(t *testing.T) {
	const last = 700
	power := func(base int64) *big.Int { return new(big.Int).Exp(big.NewInt(base), big.NewInt(last), nil) }
	for text, want := range map[string]*big.Int{
		"2^n + floor(n/700)":                      new(big.Int).Add(power(2), big.NewInt(1)),
		"Sum_{k=0..min(n,699)} binomial(n,k)":     new(big.Int).Sub(power(2), big.NewInt(1)),
		"3^n + binomial(n,700)":                   new(big.Int).Add(power(3), big.NewInt(1)),
		"G.f.: 1/(1-3*x) + x^700*sqrt(1-4*x)":     new(big.Int).Add(power(3), big.NewInt(1)),
		"a(n) = 2*a(n-1), a(0) = 1, a(699) = 4":   big.NewInt(8),
		"a(n) = 5^n if n < 650, otherwise a(n)=n": big.NewInt(last),
	} {
		for _, scheme := range []string{"auto", "checked"} {
			table, err := prepared(t, text, fmt.Sprintf("n=0..%d", last), engine.Config{Scheme: scheme, MaxMemory: 1 << 30})
			if err != nil {
				t.Fatal(err)
			}
			if got := valuesOf(t, table, 0, last+1)[last]; got != want.String() {
				t.Errorf("%s by %s: got %.30s", text, scheme, got)
			}
		}
	}
}

func TestFarRowsAreReachedByDoubling(t *testing.T) {
	const modulus = 1_000_000_007
	far := big.NewInt(1e18)
	power := new(big.Int).Exp(big.NewInt(3), far, big.NewInt(modulus))
	// 3^n + n, written three ways.
	want := power.Add(power, far).Mod(power, big.NewInt(modulus)).String()
	for _, text := range []string{
		"a(n) = 3*a(n-1) - 2*n + 3, a(0) = 1", "G.f.: 1/(1-3*x) + x/(1-x)^2", "a(n) = a(n-1) + 2*3^(n-1) + 1, a(0) = 1",
	} {
		table, err := prepared(t, text, "n=1e18", engine.Config{Mod: modulus, Scheme: "auto", MaxMemory: 1 << 30})
		if err != nil {
			t.Fatal(err)
		}
		if got := valuesOf(t, table, 0, 1)[0]; got != want || table.Method().Sequential {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
