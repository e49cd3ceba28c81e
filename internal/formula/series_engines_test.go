package formula

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/vector"
)

// testSeriesEngine compares an engine with the evaluator on tables of up to so many rows.
func testSeriesEngine(t *testing.T, scheme string, mostRows int64, moduli []uint64, patterns, parts []string) {
	fitted, tried := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		tried++
		text := fromParts(r, patterns, parts)
		rows := mostRows - rapid.Int64Range(0, mostRows-1).Draw(r, "fewer")
		cut := rapid.Int64Range(0, rows-1).Draw(r, "cut")
		low := rapid.Int64Range(0, 20).Draw(r, "low")
		axes := fmt.Sprintf("n=%d..%d", low, low+rows-1)
		config := engine.Config{
			Mod:    rapid.SampledFrom(moduli).Draw(r, "mod"),
			CPU:    rapid.SampledFrom(vector.Available()).Draw(r, "cpu"),
			Scheme: scheme,
		}
		fast, err := prepared(t, text, axes, config)
		if err != nil {
			return
		}
		fitted++
		config.Scheme = evaluateScheme
		plain, err := prepared(t, text, axes, config)
		if err != nil {
			r.Fatalf("only the evaluator refuses %s: %v", text, err)
		}
		stretches := []stretch{{0, cut}, {cut, rows - cut}, {cut / 2, 1}}
		if !slices.Equal(fillStretches(t, fast, config.CPU, stretches), fillStretches(t, plain, config.CPU, stretches)) {
			r.Fatalf("%s %s: the rows differ", text, axes)
		}
	})
	if 2*fitted < tried {
		t.Errorf("the scheme fitted only %d of %d formulas", fitted, tried)
	}
}

func TestSparseMatchesTheEvaluator(t *testing.T) {
	testSeriesEngine(t, "sparse", 1300, []uint64{0}, []string{
		"G.f.: Product_{k>=1} @", "G.f.: -#*x^#*Product_{k>=1} @/@", "G.f.: Product_{k>=1} @^#/(1+#*x-x^9)",
		"G.f.: (#-x)/(1 + #*Sum_{k>=1} (-1)^k*x^(k^2))*Product_{k>=1} @", "G.f.: Product_{k>=#} @",
		"G.f.: (1 + x^(200*#)/2)*Product_{k>=1} @",
	}, []string{"1-x^k", "1+x^k", "1/(1-x^(#*k))", "1/(1+x^(2*k-1))", "(1-x^k)^(-#)"})
}

func TestTransformMatchesTheEvaluator(t *testing.T) {
	parts := []string{"x", "-#*x^#", "exp(x)-1", "1-exp(-x)", "x*exp(#*x)", "sinh(x)", "cosh(x)-1", "x^2/2!", "tanh(x)"}
	testSeriesEngine(t, "transform", 110, []uint64{0, 0, 12, 1<<63 - 1}, []string{
		"E.g.f.: exp(@)", "E.g.f.: @*exp(@ - @)", "E.g.f.: -(#+@)/(1-@)^#", "E.g.f.: exp(@/(1+@))",
		"E.g.f.: sqrt(1-2*@)", "E.g.f.: exp(#*x)*sech(x)^#", "E.g.f.: (1+x^(20*#)/101)*exp(@)", "E.g.f.: 2*x/(2+@)",
	}, parts)
}

// Long tables reach many planes and blocks, and bundles that are full.
func TestLongSparseTables(t *testing.T) {
	const rows = 5000
	for _, text := range []string{
		"G.f.: Product_{k>=1} 1/(1-x^k)",
		"G.f.: Product_{k>=1} (1-x^(2*k))^3/(1+x^k)^5",
		"G.f.: 1/(1 + 225*Sum_{k>=3} x^(k^2))",
		"G.f.: (1 - 225*Sum_{k>=3} x^(7*k))*(1 + 225*Sum_{k>=1} x^k)/(1+2*x)",
	} {
		values := func(config engine.Config) []string {
			table, err := prepared(t, text, fmt.Sprintf("n=0..%d", rows-1), config)
			if err != nil {
				t.Fatal(err)
			}
			return fillStretches(t, table, config.CPU, []stretch{{0, rows}})
		}
		want := values(engine.Config{Scheme: evaluateScheme})
		for _, cpu := range vector.Available() {
			if got := values(engine.Config{Scheme: "sparse", CPU: cpu}); len(got) != rows || !slices.Equal(got, want) {
				t.Errorf("%s on %v: the rows differ", text, cpu)
			}
		}
	}
}
