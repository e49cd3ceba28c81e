package series

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/check/seriescheck"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
)

// The patterns of random formulas. Each @ is a random series, each # a small natural
// number, and each $ an exponent that rises with k. Most give integer rows.
var (
	leaves    = []string{"x", "#", "(1-#*x)", "(#+x^#)", "(-x)", "x^#"}
	exponents = []string{"k", "(2*k-1)", "(k^2)", "(k*(k-5)+7)", "ceiling(k/3)", "(2^k)", "(abs(k-9)+1)"}
	ordinary  = []string{
		"(@+@)", "(@-@)", "(@*@)", "(@/(1+x*@))", "@^#", "(1-x*@)^(-#)", "(1+x*@)^(20*#)", "(@*x^#/x)",
		"sqrt(1+4*x*@)", "(1-9*x*@)^(-2/3)", "sqrt(9+108*x*@)", "((1-sqrt(1-4*x*@))/(2*x))", "(@/(-1+x^#*@))",
		"(Sum_{j=0..#} (j+x)^j)", "(Product_{j=1..#} (1-j*x))", "(Product_{k>=1} (1+x^$)^#)",
		"(Product_{k>=1} (1-#*x^$)^(-k))", "(Product_{k>=1} (1-x^(#*k))/(1+x^k))", "(Sum_{k>=1} k*x^$/(1-x^k)^#)",
		"(Sum_{k>=1} (-x)^$/Product_{j=1..k} (1-x^j))", "((Sum_{k>=1} Fibonacci(k)*x^$)/x)",
	}
	exponential = []string{
		"(@+@)", "(@-@)", "(@*@)", "(@/(1+x*@))", "@^#", "exp(x*@)", "log(1+x*@)", "sin(x*@)", "cos(x*@)", "tan(x*@)",
		"sec(x*@)", "sinh(x*@)", "cosh(x*@)", "tanh(x*@)", "sech(x*@)", "arcsin(x*@)", "arctan(x*@)", "arcsinh(x*@)",
		"arctanh(x*@)", "(1+x*@)^@", "(1-2*x*@)^(-1/2)", "exp(x^2/2+x*@)", "((exp(x)-1)/x)",
		"(Sum_{k>=1} (exp(k*x)-1)^$)", "(Product_{k>=1} 1/(1-x^k/k!))",
	}
	selves = []string{"A(x)", "A(x)", "A(-x)", "A(x^2)", "A(2*x)", "A(x/(1-x))", "A(x*A(x))"}
	moduli = []uint64{2, 7, 12, 1000, 1_000_000_007, 1<<63 - 1, 1<<63 - 25}
)

func drawSeries(t *rapid.T, patterns, leaves []string, depth int) string {
	pattern := rapid.SampledFrom(leaves).Draw(t, "leaf")
	if depth > 0 {
		pattern = patterns[rapid.Uint().Draw(t, "pattern")*2654435761>>8%uint(len(patterns))]
	}
	var text strings.Builder
	for _, letter := range pattern {
		switch letter {
		case '@':
			text.WriteString("(" + drawSeries(t, patterns, leaves, rapid.IntRange(0, depth-1).Draw(t, "depth")) + ")")
		case '#':
			fmt.Fprint(&text, rapid.IntRange(1, 6).Draw(t, "number"))
		case '$':
			text.WriteString(rapid.SampledFrom(exponents).Draw(t, "exponent"))
		default:
			text.WriteRune(letter)
		}
	}
	return text.String()
}

func drawFormula(t *rapid.T) string {
	lead, patterns := "G.f.", ordinary
	if rapid.Bool().Draw(t, "isExponential") {
		lead, patterns = "E.g.f.", exponential
	}
	if rapid.IntRange(0, 2).Draw(t, "isEquation") > 0 {
		return lead + ": " + drawSeries(t, patterns, leaves, 3)
	}
	return lead + " A(x) satisfies A(x) = 1 + x*A(x)*" + drawSeries(t, patterns, slices.Concat(selves, leaves), 2)
}

type failer interface {
	Fatalf(format string, args ...any)
}

// compareWithCheck requires the check to give the same residues as some first rows.
func compareWithCheck(ctx context.Context, t failer, f *syntax.Formula, rows []*big.Int, mod uint64) {
	modulus := oracle.New(nil, mod).Modulus
	check, err := seriescheck.New(f, int64(len(rows)-1), modulus)
	if err != nil {
		t.Fatalf("%s: %v", f.Text, err)
	}
	cursor := check.Cursor()
	for n, row := range rows {
		residue, err := cursor.Residue(ctx, int64(n))
		if ctx.Err() != nil {
			return
		}
		if err != nil || residue != modulus.OfBig(row) {
			t.Fatalf("%s modulo %d: row %d is %v, and the check says %d, %v", f.Text, mod, n, row, residue, err)
		}
	}
}

// compareRoutes requires the quick routes and the check to agree with the plain
// evaluator, exactly and under a modulus. It returns how many rows there were.
func compareRoutes(ctx context.Context, t failer, f *syntax.Formula, last int64, mod uint64) int {
	want, wantErr := expandRows(ctx, f, 0, last, engine.Config{}, true)
	for _, mod := range []uint64{0, mod} {
		got, err := expandRows(ctx, f, 0, last, engine.Config{Mod: mod}, false)
		if len(got) != len(want) || (err == nil) != (wantErr == nil) {
			t.Fatalf("%s modulo %d: %d rows and %v, want %d and %v", f.Text, mod, len(got), err, len(want), wantErr)
		}
		for n, row := range want {
			if mod != 0 {
				row = new(big.Int).Mod(row, new(big.Int).SetUint64(mod))
			}
			if got[n].Cmp(row) != 0 {
				t.Fatalf("%s modulo %d: row %d is %v, want %v", f.Text, mod, n, got[n], row)
			}
		}
		compareWithCheck(ctx, t, f, want, mod)
	}
	return len(want)
}

func TestRandomFormulas(t *testing.T) {
	const last = 33
	tried, whole := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		f, mod := parse(t, drawFormula(r)), rapid.SampledFrom(moduli).Draw(r, "modulus")
		tried++
		if compareRoutes(t.Context(), r, f, last, mod) > last {
			whole++
		}
	})
	if whole < tried*3/4 {
		t.Errorf("only %d of %d formulas gave all their rows", whole, tried)
	}
}

func TestKnownFormulasFurther(t *testing.T) {
	for i, known := range knownRows {
		compareRoutes(t.Context(), t, parse(t, known.formula), 36, moduli[i%len(moduli)])
	}
}

// Some routes are taken only by long tables.
func TestLongTables(t *testing.T) {
	for formula, last := range map[string]int64{
		"G.f.: Product_{k>=1} 1/(1-x^k)":                       5000,
		"G.f.: Product_{k>=1} (1-x^k)^3/((1+x^k)*(1-x^(2*k)))": 2000,
		"G.f.: (1-9*x^99)/Product_{k>=1} (1+x^k)^20":           1000,
		"G.f.: Product_{k>=1} 1/(1-x^(5*k-1))^k":               1500,
		"G.f.: Sum_{k>=1} k*x^k/(1+x^k)^2":                     3000,
		"G.f.: 1/Sum_{k>=0} (-x)^(k^2)":                        3000,
		"G.f.: Sum_{k>=0} x^(k^2)/Product_{j=1..k} (1-x^j)":    1000,
		"G.f.: Sum_{k>=1} x^k*Product_{j>=k} (1+x^j)":          100,
		"E.g.f.: exp(x*exp(x))":                                300,
		"G.f. A(x) satisfies A(x) = 1 + x*A(x)^2*A(-x)":        500,
	} {
		f := parse(t, formula)
		for _, mod := range []uint64{0, 1000, 1<<63 - 25} {
			rows, err := expandRows(t.Context(), f, 0, last, engine.Config{Mod: mod}, false)
			if err != nil {
				t.Fatal(err)
			}
			compareWithCheck(t.Context(), t, f, rows, mod)
		}
	}
}

// FuzzSeries requires that no formula panics, and that the check confirms each row.
func FuzzSeries(f *testing.F) {
	for _, known := range knownRows {
		f.Add(known.formula, uint8(0))
	}
	f.Add("G.f.: (1+x)^(1+x)^(1+x)^(1+x)", uint8(7))
	f.Add("E.g.f.: "+strings.Repeat("sin(", 40)+"x"+strings.Repeat(")", 40), uint8(12))
	f.Add("G.f.: (x^(2^59)+x^(2^60))^3/(1-x^(2^59))^9", uint8(0))
	f.Add("G.f. A(x) satisfies A(x) = 2*A(x)^1000 + x", uint8(0))
	f.Fuzz(func(t *testing.T, text string, mod uint8) {
		formula, err := syntax.Parse(text)
		if err != nil || !formula.IsSeries() || mod == 1 {
			return
		}
		// The deadline only passes over slow inputs.
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		rows, err := expandRows(ctx, formula, 0, 20, engine.Config{Mod: uint64(mod), MaxMemory: 1 << 20}, false)
		if !errors.Is(err, context.DeadlineExceeded) {
			compareWithCheck(ctx, t, formula, rows, uint64(mod))
		}
	})
}

// The patterns of formulas that try to cancel, divide and cut off in awkward ways.
var (
	awkwardLeaves = []string{"x", "#", "x^#", "(1/x)", "(#/2-x)", "(1+x)", "(1-x^#)", "(x-x^#)", "0", "(x^40)"}
	awkward       = []string{
		"(@+@)", "(@-@)", "(@*@)", "(@/@)", "@^#", "@^(-#)", "(@^2)^(1/2)", "(@^3)^(#/3)", "(@*x^#)", "(@/x^#)",
		"(exp(x^#*@)-1)", "log(1+x^#*@)", "(cos(x^#*@)-1)", "(tan(x^#*@)/x^#)", "arcsin(x^#*@)", "((1+x^#*@)^@-1)",
		"(Sum_{k>=#} x^$/(k+x))", "(Product_{k>=#} (1+x^$/k)^(1/#)-1)", "(Product_{k>=0} (1+#*x^$))",
		"(Sum_{k>=1} (sqrt(1+k*x)-1)^$/x^#)", "(Sum_{j=-2..#} x^j*j)", "(Product_{j=1..#} (x^j-x^(2*j)))",
	}
)

// Rows that are fractions have residues modulo the check's prime, so they are compared too.
func TestAwkwardFormulas(t *testing.T) {
	const last = 24
	rapid.Check(t, func(r *rapid.T) {
		text := "G.f.: x^6*" + drawSeries(r, awkward, awkwardLeaves, 3)
		if rapid.IntRange(0, 3).Draw(r, "isEquation") == 3 {
			text = "G.f. A(x) satisfies A(x) = x + " + drawSeries(r, awkward, slices.Concat(selves, awkwardLeaves), 2)
		}
		f := parse(t, text)
		e, err := New(f, last, engine.Config{})
		if err != nil {
			return
		}
		prime := oracle.New(nil, 0).Modulus
		check, _ := seriescheck.New(f, last, prime)
		rows, residues := e.Cursor(), check.Cursor()
		for n := range int64(last + 1) {
			row, err := rows.row(t.Context(), n)
			if err != nil {
				return
			}
			residue, err := residues.Residue(t.Context(), n)
			if err != nil || prime.Mul(residue, prime.OfBig(row.Den())) != prime.OfBig(row.Num()) {
				r.Fatalf("%s: row %d is %v, and the check disagrees: %v", text, n, row, err)
			}
		}
	})
}
