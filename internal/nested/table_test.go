package nested

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

func open(spec Spec, axes string, config engine.Config) (engine.Table, error) {
	spec = Spec{cmp.Or(spec.First, "0..x"), cmp.Or(spec.Lower, "0"), spec.Upper, cmp.Or(spec.Term, "1")}
	ranges, err := grid.ParseAxes("sum", Axes, strings.Fields(axes))
	if err != nil {
		return nil, err
	}
	return New(spec, ranges, config)
}

// lastRows returns up to count of a table's last values, and their additions.
func lastRows(ctx context.Context, spec Spec, axes string, config engine.Config, count int64) (string, int64, error) {
	table, err := open(spec, axes, config)
	if err != nil {
		return "", 0, err
	}
	if err := table.Prepare(ctx); err != nil {
		return "", 0, err
	}
	count = min(count, table.Grid().Rows())
	out, first := batch.Batch{Kind: batch.Digits}, table.Grid().Rows()-count
	if err := cmp.Or(table.Filler().Fill(ctx, &out, first, count), out.Finish()); err != nil {
		return "", 0, err
	}
	var values []string
	for k := range out.Len() {
		values = append(values, out.Value(new(big.Int), k).String())
		if digits := table.Digits(first+int64(k), 1); digits < int64(len(values[k])) {
			return "", 0, fmt.Errorf("%s is longer than the estimate of %d digits", values[k], digits)
		}
	}
	return strings.Join(values, " "), out.Additions, nil
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

func choose(n, k int64) *big.Int { return new(big.Int).Binomial(n, k) }

func TestClosedForms(t *testing.T) {
	for _, c := range []struct {
		spec         Spec
		axes, scheme string
		mod          uint64
		last         any
	}{
		{Spec{Upper: "i + i/j"}, "n=12 x=0..5000", schemeArrays, 0, power(5001, 12)},
		{Spec{Upper: "x"}, "n=0..30 x=0..n", schemeProduct, 0, power(31, 30)},
		{Spec{Upper: "j"}, "n=5000", schemeProduct, 0, new(big.Int).MulRange(1, 5000)},
		{Spec{Upper: "n-j"}, "n=1..500", schemeProduct, 0, new(big.Int).MulRange(1, 500)},
		{Spec{Upper: "2"}, "n=1e18 x=2", schemeProduct, 1000, new(big.Int).Exp(big.NewInt(3), big.NewInt(1e18), big.NewInt(1000))},
		{Spec{Upper: "j < 9e4 ? 10^200 : -1"}, "n=1e5", schemeProduct, 0, 0},
		{Spec{Lower: "i-1", Upper: "i+1"}, "n=1000", schemeProduct, 0, power(3, 999)},
		{Spec{Upper: "i+1"}, "n=0..400", schemeArrays, 0, new(big.Int).Div(choose(800, 400), big.NewInt(401))},
		{Spec{Upper: "i"}, "n=40 x=1e18", schemePolynomial, 0, choose(1e18+40, 40)},
		{Spec{Upper: "i"}, "n=3 x=0..1e15", schemePolynomial, 0, choose(1e15+3, 3)},
		{Spec{Upper: "x"}, "n=5 x=0..1e12", schemePolynomial, 0, power(1e12+1, 5)},
		{Spec{Upper: "1-i"}, "n=0..89", schemeArrays, 0, "2880067194370816120"},
		{Spec{Upper: "prod"}, "n=0..300 x=1", schemeSparse, 0, 301},
		{Spec{First: "2..2", Lower: "i*i", Upper: "i*i + (i%2 < 2)"}, "n=9", schemeArrays, 0, 256},
		{Spec{Upper: "j == 1 ? 1 : prev+i"}, "n=0..17", schemePolynomial, 0, "7483309752358051"},
		{Spec{Upper: "2*i+1"}, "n=0..17 x=1", schemePolynomial, 0, "5642056933026209681424588087899226"},
		// Faults at points that the sum does not reach are none.
		{Spec{First: "0..1", Lower: "4*i", Upper: "4*i", Term: "4/(i-2)^2"}, "n=2", schemeArrays, 0, 2},
		{Spec{First: "1..0", Upper: "1/0", Term: "-1"}, "n=3", schemeProduct, 0, 0},
	} {
		config := engine.Config{Mod: c.mod, MaxMemory: 1 << 30}
		got, _, err := lastRows(t.Context(), c.spec, c.axes, config, 1)
		if err != nil || got != fmt.Sprint(c.last) {
			t.Errorf("%s %+v: got %.40s, %v; want %.40s", c.axes, c.spec, got, err, fmt.Sprint(c.last))
			continue
		}
		if table, _ := open(c.spec, c.axes, config); table.Method().Scheme != c.scheme {
			t.Errorf("%s %+v: chose %+v, want %s", c.axes, c.spec, table.Method(), c.scheme)
		}
	}
}

func TestOnePassServesARange(t *testing.T) {
	for upper, axes := range map[string]string{"n-1-j-i": "n=1..2000", "i + i/j": "n=12 x=0..1e6", "j*i": "n=0..50 x=1", "i+1": "n=0..99 x=0..99"} {
		table, err := open(Spec{Upper: upper}, axes, engine.Config{})
		if err != nil || !strings.HasSuffix(table.Method().Detail, "state i; one pass") {
			t.Errorf("%s: %v, %+v", upper, err, table.Method())
		}
	}
}

func TestNaiveTalliesItsAdditions(t *testing.T) {
	got, additions, err := lastRows(t.Context(), Spec{Upper: "i + i/j"}, "n=4 x=0..2", engine.Config{Scheme: schemeNaive}, 3)
	if want := int64(0 + 15 + 80); err != nil || got != "1 16 81" || additions != want {
		t.Errorf("got %s in %d additions, %v; want %d", got, additions, err, want)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		spec         Spec
		axes, scheme string
		refused      bool
		want         string
	}{
		{Spec{}, "n=3", "", true, "needs --upper"},
		{Spec{First: "0..j", Upper: "i"}, "n=3", "", true, `--first: unknown name "j"`},
		{Spec{Upper: "i"}, "n=3", "array", true, "did you mean arrays"},
		{Spec{Upper: "i"}, "n=3", schemeProduct, true, "--scheme product needs"},
		{Spec{Upper: "prod"}, "n=3", schemeArrays, true, "--scheme arrays needs"},
		{Spec{Upper: "1-i"}, "n=3 x=5", schemePolynomial, true, "--scheme polynomial needs"},
		{Spec{Upper: "i+1"}, "n=5000", schemeNaive, true, "limit is 10^11"},
		{Spec{Upper: "x"}, "n=3 x=0..1000", schemeNaive, true, "limit is 10^11"},
		{Spec{Upper: "j"}, "n=1e7", "", true, "limit is 10 million"},
		{Spec{Upper: "i"}, "n=1e12", "", true, "10^11 steps"},
		{Spec{Upper: "2*i + i%2 + 1"}, "n=0..100", "", true, "--max-memory"},
		{Spec{Upper: "prev+i+1"}, "n=1e5", "", true, "--max-memory"},
		{Spec{Upper: "i + 6/(3-j)"}, "n=0..5", "", false, "row n=4, x=0: --upper 'i + 6/(3-j)' divides by zero at j=3, i=0"},
		{Spec{Upper: "i+1", Term: "2-i"}, "n=0..5", "", false, "row n=4, x=0: --term '2-i' is negative at i=3"},
		{Spec{Upper: "9^9^9^9"}, "n=2", "", false, "10 million digits"},
		{Spec{Upper: "0", Term: "prod%7"}, "n=1 x=1e18", "", false, "limit is 10^11"},
	} {
		_, _, err := lastRows(t.Context(), c.spec, c.axes, engine.Config{Scheme: c.scheme, MaxMemory: 1 << 25}, 1)
		if err == nil || errors.Is(err, refusal.Err) != c.refused || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %+v: got %v, want %q, refused: %t", c.axes, c.spec, err, c.want, c.refused)
		}
	}
}

func TestTheReachThatAMemoryErrorNamesFits(t *testing.T) {
	config, reach := engine.Config{MaxMemory: 1 << 20}, regexp.MustCompile(`n can go up to (\d\d?)\b`)
	for _, spec := range []Spec{{Upper: "2*i + i%2 + 1"}, {Upper: "2*i + j%2 + i%3", Term: "i/2"}, {Upper: "prev + i + 1 - i%2"}, {Lower: "i/2", Upper: "2*i+1"}} {
		_, _, err := lastRows(t.Context(), spec, "n=0..100 x=1", config, 1)
		found := reach.FindStringSubmatch(fmt.Sprint(err))
		if found == nil || found[1] == "0" {
			t.Fatalf("%+v: got %v", spec, err)
		}
		if _, _, err := lastRows(t.Context(), spec, "x=1 n=0.."+found[1], config, 1); err != nil {
			t.Errorf("%+v: n was said to go to %s, but %v", spec, found[1], err)
		}
	}
}

func TestEveryEngineStopsWhenAsked(t *testing.T) {
	for scheme, upper := range map[string]string{schemeNaive: "j < 30", schemeProduct: "j", schemePolynomial: "2*i+1", schemeArrays: "i+1", schemeSparse: "i+1"} {
		_, _, err := lastRows(&rationed{t.Context(), 50}, Spec{Upper: upper}, "n=20000", engine.Config{Scheme: scheme}, 1)
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", scheme, err)
		}
	}
}

func TestFirstAboveLooksPastTheHead(t *testing.T) {
	table, err := open(Spec{Upper: "x"}, "n=3 x=0..1e9", engine.Config{})
	if err != nil || table.Prepare(t.Context()) != nil {
		t.Fatal(err)
	}
	for limit, want := range map[int64]int64{26: 2, math.MaxInt64: 1<<21 - 1} {
		if row, found, err := table.FirstAbove(t.Context(), 0, 1e9+1, big.NewInt(limit)); row != want || !found || err != nil {
			t.Errorf("above %d: got row %d, %t, %v; want %d", limit, row, found, err, want)
		}
	}
	if row, found, err := table.FirstAbove(t.Context(), 0, 1e9+1, power(10, 38)); found || err != nil {
		t.Errorf("above 10^38: got row %d, %v", row, err)
	}
}
