package series

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/proptest"
	"github.com/summa/summa/internal/refusal"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func parse(t testing.TB, text string) *syntax.Formula {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// expandRows returns the rows from first to last, as far as the first error.
func expandRows(ctx context.Context, f *syntax.Formula, first, last int64, config engine.Config,
	isPlain bool,
) (rows []*big.Int, err error) {
	e, err := New(f, last, config)
	if err != nil {
		return nil, err
	}
	c := e.Cursor()
	c.planner.isPlain = isPlain
	for n := first; n <= last; n++ {
		row, err := c.Row(ctx, n)
		if err != nil {
			return rows, err
		}
		rows = append(rows, new(big.Int).Set(row))
	}
	return rows, nil
}

// knownRows are formulas whose first rows are classical, or are easy to count by hand.
var knownRows = []struct{ formula, rows string }{
	{"G.f.: x/(1-x-x^2)", "0 1 1 2 3 5 8 13"},
	{"G.f.: (2+x)/(2-2*x)+x/(2-2*x)", "1 2 2 2"},
	{"G.f.: (1-sqrt(1-4*x))/(2*x)", "1 1 2 5 14 42 132"},
	{"G.f.: sqrt(4+16*x)", "2 4 -4 8 -20"},
	{"G.f.: (8+216*x)^(1/3)", "2 18 -162 2430"},
	{"G.f.: sqrt(x^2+4*x^3)", "0 1 2 -2 4"},
	{"G.f.: (1+x)^(x^0*3)", "1 3 3 1 0"},
	{"G.f.: 1/(1-x^(10^100))", "1 0 0 0"},
	{"G.f.: x^(10^18)/x^(10^18-1)", "0 1 0"},
	{"E.g.f.: exp(exp(x)-1)", "1 1 2 5 15 52 203"},
	{"E.g.f.: exp(-x)/(1-x)", "1 0 1 2 9 44 265"},
	{"E.g.f.: 1/(1-x-x^2/2)", "1 1 3 12 66"},
	{"E.g.f.: sec(x)+tan(x)", "1 1 1 2 5 16 61 272"},
	{"E.g.f.: sech(x)+tanh(x)", "1 1 -1 -2 5 16 -61 -272"},
	{"E.g.f.: sin(x)+2*cos(x)+3*sinh(x)+5*cosh(x)", "7 4 3 2 7 4"},
	{"E.g.f.: arcsin(x)+2*arcsinh(x)", "0 3 0 -1 0 27"},
	{"E.g.f.: arctan(x)+2*arctanh(x)", "0 3 0 2 0 72"},
	{"E.g.f.: log(1+x)", "0 1 -1 2 -6 24"},
	{"E.g.f.: 2*x/(exp(x)+1)", "0 1 -1 0 1 0 -3 0 17"},
	{"E.g.f.: 30*x/(exp(x)-1)", "30 -15 5 0 -1"},
	{"E.g.f.: (1+x)^(1+x)", "1 1 2 3 8 10 54"},
	{"G.f.: Product_{k>=1} 1/(1-x^k)", "1 1 2 3 5 7 11 15 22 30"},
	{"G.f.: Product_{k>=1} (1+x^k)", "1 1 1 2 2 3 4 5 6 8"},
	{"G.f.: Product_{k>=1} 1/(1-x^k)^k", "1 1 3 6 13 24 48"},
	{"G.f.: Product_{k>=0} (1+x^(2^k))", "1 1 1 1 1 1"},
	{"G.f.: (Product_{k>=1} 1/(1-x^k) - 1 - x)/x^2", "2 3 5 7 11 15"},
	{"G.f.: Product_{k>=1} Product_{j>=1} 1/(1-x^(j*k))", "1 1 3 5 11 17 34"},
	{"G.f.: Sum_{k>=1} k*x^k/(1-x^k)", "0 1 3 4 7 6 12"},
	{"G.f.: Sum_{k>=1} (1/(1-x^k) - 1)", "0 1 2 2 3 2 4"},
	{"G.f.: Sum_{k>=0} x^k/Product_{j=1..k} (1-j*x)", "1 1 2 5 15 52 203"},
	{"G.f.: Sum_{k>=0} Product_{j=1..k} (1-(1-x)^j)", "1 1 2 5 15 53 217"},
	{"G.f.: Sum_{k>=0} x^k*Sum_{j>=0} binomial(k,j)^2", "1 2 6 20 70"},
	{"G.f.: Sum_{k>=0} x^(k*(k-5)+9)", "0 0 0 2 0 2 0 0 0 2"},
	{"G.f.: Sum_{k>=0} x^floor(k/3)", "3 3 3 3"},
	{"G.f.: Sum_{k>=0} x^((k-1000)^2)", "1 2 0 0 2"},
	{"G.f.: Sum_{k>=0} floor(k/50)*x^floor(k/20)", "0 0 10 20 20"},
	{"G.f.: Sum_{k=0..10^18} x^k", "1 1 1"},
	{"G.f.: Sum_{k=3..2} x^k + Product_{k=3..2} x", "1 0 0"},
	{"G.f. A(x) satisfies A(x) = 1 + x*A(x)^3", "1 1 3 12 55"},
	{"G.f. A(x) satisfies A(x) = x + A(x)^2", "0 1 1 2 5 14"},
	{"G.f. A(x) satisfies A(x) = x^20 + A(x)^2", "0 0 0"},
	{"G.f. A(x) satisfies A(x) = A(x)^2", "1 0 0"},
	{"G.f. A(x) satisfies A(x) = x + A(x)^3/x", "0 1 1 3 12 55"},
	{"G.f. A(x) satisfies A(x) = (1+x+x^2)*A(x^2)", "1 1 2 1 3 2 3 1 4"},
	{"G.f. A(x) satisfies A(x) = 1 + x*A(-x)", "1 1 -1 -1 1 1"},
	{"G.f. A(x) satisfies A(x) = 1 + x*A(x/(1-x))/(1-x)", "1 1 2 5 15 52 203"},
	{"G.f. A(x) satisfies A(x) = 1 + x*A(x*A(x))", "1 1 1 2 5 16 59"},
	{"G.f. A(x) satisfies A(x) = x*exp(Sum_{k>=1} A(x^k)/k)", "0 1 1 2 4 9 20 48"},
	{"G.f. A(x) satisfies A(x) = x + (A(x^2)^2)^(1/2) + A(x)^2", "0 1 2 4 14"},
	{"E.g.f. A(x) satisfies A(x) = x*exp(A(x))", "0 1 2 9 64 625"},
	{"E.g.f. A(x) satisfies A(x) = x + exp(A(x)) - 1 - A(x)", "0 1 1 4 26 236"},
}

func TestKnownRows(t *testing.T) {
	for _, known := range knownRows {
		last := int64(strings.Count(known.rows, " "))
		rows, err := expandRows(t.Context(), parse(t, known.formula), 0, last, engine.Config{}, false)
		if got := strings.Trim(fmt.Sprint(rows), "[]"); err != nil || got != known.rows {
			t.Errorf("%s: got %s, %v; want %s", known.formula, got, err, known.rows)
		}
	}
}

func TestRefusals(t *testing.T) {
	for formula, want := range map[string]string{
		"G.f.: 1/x":                        "multiply it by x^1,",
		"G.f.: 1/(exp(x)-1)^2":             "multiply it by x^2,",
		"G.f.: sqrt(x)":                    "x^(1/2)",
		"G.f.: sqrt(2+x)":                  "not rational",
		"E.g.f.: exp(1+x)":                 "exp(1)",
		"E.g.f.: sin(1/x)":                 "pole",
		"E.g.f.: log(2+x)":                 "log(2)",
		"E.g.f.: log(x)":                   "0 at x = 0",
		"E.g.f.: 2^x":                      "log(2)",
		"G.f.: 1/(x-x)":                    "divides by zero",
		"G.f.: 1/(sin(x)^2+cos(x)^2-1)":    "0 as far as",
		"G.f.: 1/x^(10^30)":                "0 as far as",
		"G.f.: 9^9^9^9*x":                  "10 million digits",
		"G.f.: (2+x)^(10^18)":              "10 million digits",
		"G.f.: Sum_{k>=0} x^(k mod 5)":     "not certain",
		"G.f.: Sum_{k>=0} x^max(0,1000-k)": "not certain",
		"G.f.: Sum_{k>=1} x/2^k":           "not certain",
		"G.f.: Product_{k>=1} (1+x)":       "not certain",
		"G.f.: Sum_{k=0..10^18} x*k":       "too many",

		"G.f.: Sum_{i=1..1000} Sum_{j=1..1000} Sum_{k=1..1000} (i+j+k+x)": "too many",
		"G.f. A(x) satisfies A(x) = A(x) + x":                             "does not settle",
		"G.f. A(x) satisfies A(x) = (1+x)/A(x)":                           "does not settle",
		"G.f. A(x) satisfies A(x) = x^100 + A(x)^2":                       "does not settle",
		"G.f. A(x) satisfies A(x) = 1 + x*A(1+x)":                         "must be 0 at x = 0",
	} {
		_, err := New(parse(t, formula), 100, engine.Config{})
		if !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "^") {
			t.Errorf("%s: got %v, want a marked refusal with %q", formula, err, want)
		}
	}
}

func TestFaultyRows(t *testing.T) {
	const billion = 1_000_000_000
	for _, test := range []struct {
		formula     string
		first, last int64
		mod         uint64
		want        string
	}{
		{"G.f.: exp(x)", 0, 9, 0, "at n=2, the coefficient is 1/2, and a row must be an integer; if this is an exp"},
		{"G.f.: exp(x)", 0, 99, 1_000_000_007, "at n=2, "},
		{"E.g.f.: x/(exp(x)-1)", 40, 50, 0, "at n=40, n! times the coefficient is -261082718496449122051/13530"},
		{"G.f.: 1/(1-x) + x^40/2", 0, 50, 7, "at n=40, "},
		{"G.f.: 1/sqrt(1-4*x) + x^40*exp(x)", 0, 50, 101, "at n=42, "},
		{"G.f.: Sum_{k>=0} 30!*x^k/(k-30)", 0, 99, 0, "at n=30, this divides by zero"},
		{"G.f.: Sum_{k>=0} 2^(2^k)*x^k", 0, 99, 0, "at n=25, a value here has more than 10 million digits"},
		{"G.f.: 1/(1-2*x)", billion, billion, 0, "10^11 steps"},
		{"G.f.: 1/(1-x)", billion * billion, billion * billion, 7, "10^11 steps"},
		{"E.g.f.: exp(exp(x)-1)", 1_000_000, 1_000_000, 0, "10^11 steps"},
		{"G.f.: 1/sqrt(1-4*x)", billion, billion, 0, "--max-memory"},
		{"G.f.: 1/sqrt(1-4*x)", 100_000, 100_000, 0, "--max-memory"},
		{"G.f.: Product_{k>=1} 1/(1-x^k)", 1_000_000, 1_000_000, 0, "--max-memory"},
	} {
		config := engine.Config{Mod: test.mod, MaxMemory: 64 << 20}
		_, err := expandRows(t.Context(), parse(t, test.formula), test.first, test.last, config, false)
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.formula, err, test.want)
		}
	}
}

func TestFractionOutsideTheRange(t *testing.T) {
	f := parse(t, "G.f.: 1/2 + x^20/3 + (1/sqrt(1-4*x))*exp(x)*exp(-x)")
	rows, err := expandRows(t.Context(), f, 21, 40, engine.Config{}, false)
	if err != nil || rows[19].Cmp(new(big.Int).Binomial(80, 40)) != 0 {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestRowsInAnyOrder(t *testing.T) {
	for _, formula := range []string{"G.f.: 1/(1-x-x^2)", "E.g.f.: exp(exp(x)-1)", "G.f.: Product_{k>=1} (1+x^k)"} {
		f := parse(t, formula)
		want, err := expandRows(t.Context(), f, 0, 200, engine.Config{}, false)
		if err != nil {
			t.Fatal(err)
		}
		e, _ := New(f, 150, engine.Config{})
		c := e.Cursor()
		for _, n := range []int64{140, 140, 3, 100, 99, 200, 0, 17} {
			if row, err := c.Row(t.Context(), n); err != nil || row.Cmp(want[n]) != 0 {
				t.Errorf("%s: row %d is %v, %v", formula, n, row, err)
			}
		}
	}
}

func TestRationalFunctionKeepsAWindow(t *testing.T) {
	const n = 200_000
	f := parse(t, "G.f.: x*(1+x)/(1-x)^3")
	rows, err := expandRows(t.Context(), f, n, n, engine.Config{MaxMemory: 16 << 10}, false)
	if err != nil || rows[0].Int64() != n*n {
		t.Errorf("got %v, %v", rows, err)
	}
}

// A search for the first long value must not pay for the rows that it never reaches.
func TestFirstRowsOfALongRange(t *testing.T) {
	e, err := New(parse(t, "E.g.f.: exp(exp(x)-1)"), 60_000, engine.Config{MaxMemory: 1 << 20})
	if err != nil {
		t.Fatal(err)
	}
	if row, err := e.Cursor().Row(t.Context(), 20); err != nil || row.Int64() != 51724158235372 {
		t.Errorf("got %v, %v", row, err)
	}
}

func TestVastRangesAreRefused(t *testing.T) {
	for formula, last := range map[string]int64{
		"E.g.f.: exp(exp(x)-1)":          1e6,
		"G.f.: Product_{k>=1} 1/(1-x^k)": 1e9,
		"G.f.: 1/sqrt(1-4*x)":            1e18,
	} {
		if _, err := New(parse(t, formula), last, engine.Config{MaxMemory: 1 << 30}); !errors.Is(err, refusal.Err) {
			t.Errorf("%s: got %v", formula, err)
		}
	}
}

func TestStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, formula := range []string{"G.f.: 1/(1-2*x)", "E.g.f.: exp(exp(x)-1)", "G.f.: Sum_{k>=1} x^k/(1-x^k)"} {
		_, err := expandRows(ctx, parse(t, formula), 9000, 9000, engine.Config{}, false)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", formula, err)
		}
	}
}
