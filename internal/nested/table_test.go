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

	"github.com/summa/summa/internal/progress"
)

func open(spec Spec, axes string, config engine.Config) (engine.Table, error) {
	spec.First = cmp.Or(spec.First, "0..x")
	spec.Lower = cmp.Or(spec.Lower, "0")
	spec.Term = cmp.Or(spec.Term, "1")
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
	out, first := batch.Batch{Kind: batch.Text}, table.Grid().Rows()-count
	if err := cmp.Or(table.Filler().Fill(ctx, &out, first, count), out.Finish()); err != nil {
		return "", 0, err
	}
	var values []string
	for k := range out.Len() {
		values = append(values, out.Value(new(big.Int), k).String())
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
		{Spec{Upper: "i + i/j"}, "n=12 x=0..500", schemeArrays, 0, power(501, 12)},
		{Spec{Upper: "i + i/j"}, "n=12 x=0..1e15", schemePolynomial, 0, power(1e15+1, 12)},
		{Spec{Upper: "i + i/j", Term: "-1"}, "n=3 x=999999", schemePolynomial, 1000003, 27}, // -(-3)^3,
		{Spec{Upper: "0", Term: "i%2"}, "n=1 x=3e8", schemePolynomial, 0, 150_000_000},
		{Spec{Upper: "0", Term: "i < 7 ? 1 : -1"}, "n=1 x=1e7", schemeArrays, 0, 7 - (10_000_001 - 7)},
		{Spec{Upper: "i"}, "n=0..60 x=n", schemeArrays, 0, choose(120, 60)},
		{Spec{Upper: "min(i, x)"}, "n=0..30 x=n..2*n", schemeArrays, 0, choose(90, 30)},
		{Spec{Upper: "x"}, "n=1..40 x=n-1..n+1", schemeProduct, 0, power(42, 40)},
		{Spec{Upper: "x"}, "n=0..30 x=0..n", schemeProduct, 0, power(31, 30)},
		{Spec{Upper: "j"}, "n=5000", schemeProduct, 0, new(big.Int).MulRange(1, 5000)},
		{Spec{Upper: "n-j"}, "n=1..500", schemeProduct, 0, new(big.Int).MulRange(1, 500)},
		{Spec{Upper: "2"}, "n=1e18 x=2", schemeProduct, 1000, 1}, // 3^100 is 1 modulo 1000,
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
		config := engine.Config{Mod: c.mod, MaxMemory: 1 << 25}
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
	for upper, axes := range map[string]string{
		"n-1-j-i": "n=1..2000", "i + i/j": "n=12 x=0..1e6", "j*i": "n=0..50 x=1", "i+1": "n=0..99 x=0..99",
	} {
		table, err := open(Spec{Upper: upper}, axes, engine.Config{})
		if err != nil || !strings.HasSuffix(table.Method().Detail, "state i; one pass") {
			t.Errorf("%s: %v, %+v", upper, err, table.Method())
		}
	}
}

func TestNaiveTalliesItsAdditions(t *testing.T) {
	config := engine.Config{Scheme: schemeNaive}
	got, additions, err := lastRows(t.Context(), Spec{Upper: "i + i/j"}, "n=4 x=0..2", config, 3)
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
		{Spec{Upper: "i + 6/(3-j)"}, "n=0..5", "", false, "x=0: --upper 'i + 6/(3-j)' divides by zero at j=3"},
		{Spec{Upper: "2*i + i%2 + 1"}, "n=24 x=1", "", true, "needs more than --max-memory 32 MiB"},
		{Spec{Upper: "i + i/j", Term: "i == 0"}, "n=12 x=0..1e5", "", false, "needs more than --max-memory 32 MiB"},
		{Spec{Upper: "i + i/j", Term: "i == 0"}, "n=12 x=0..1e5", schemeArrays, true, "--scheme arrays does not fit"},
		{Spec{Upper: "i+1"}, "n=1e9", "", true, "reaching n=1000000000 takes"},
		{Spec{Upper: "j", Term: "-1"}, "n=1e7", "", true, "limit is 10 million"},
		{Spec{Upper: "prev + i + 1 - i%2"}, "n=100 x=1", "", true, "limit is 10^11"},
		{Spec{Upper: "prev + i + 1 - i%2"}, "n=30 x=1", "", true, "needs more than --max-memory 32 MiB"},
		{Spec{Upper: "2*i + min(i,1) + 1"}, "n=0..26", "", true, "needs more than --max-memory 32 MiB"},
		{Spec{Upper: "prev + i + 1 - i%2"}, "n=0..19 x=1", schemeSparse, true, "--scheme sparse does not fit"},
		{Spec{First: "2^70..2^70", Lower: "i", Upper: "i+i%2"}, "n=0..3", schemeArrays, true, "index is too large"},
		{Spec{First: "0..3-x", Upper: "1-i"}, "n=2 x=0..3", schemePolynomial, true, "--scheme polynomial does not fit"},
		{Spec{Upper: "9^9^9^9"}, "n=2", "", false, "10 million digits"},
		{Spec{Upper: "0", Term: "prod%7"}, "n=1 x=1e18", "", true, "limit is 10^11"},
	} {
		_, _, err := lastRows(t.Context(), c.spec, c.axes, engine.Config{Scheme: c.scheme, MaxMemory: 1 << 25}, 1)
		if err == nil || errors.Is(err, refusal.Err) != c.refused || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %+v: got %v, want %q, refused: %t", c.axes, c.spec, err, c.want, c.refused)
		}
	}
}

func TestTheReachThatAMemoryErrorNamesFits(t *testing.T) {
	config, reach := engine.Config{MaxMemory: 1 << 20}, regexp.MustCompile(`n can go up to (\d\d?)\b`)
	for _, spec := range []Spec{
		{Upper: "2*i + i%2 + 1"}, {Upper: "2*i + j%2 + i%3", Term: "i/2"},
		{Upper: "prev + i + 1 - i%2"}, {Lower: "i/2", Upper: "2*i+1"},
	} {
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

// Each of these would take minutes. The context is cancelled at the third report of progress.
func TestEveryEngineReportsProgressAndStops(t *testing.T) {
	for _, c := range []struct{ scheme, upper, axes string }{
		{schemeNaive, "j < 30", "n=20000"},
		{schemeProduct, "j%3", "n=1e10"},
		{schemePolynomial, "2*i+1", "n=20000"},
		{schemePolynomial, "i+j", "n=0..3000"},
		{schemeArrays, "i+1", "n=1e5"},
		{schemeArrays, "i+j%2", "n=0..1e5"},
		{schemeSparse, "i+1", "n=1e5"},
		{schemeAuto, "min(i,x/2)", "n=2 x=1e10"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		ctx = progress.WithListener(ctx, func(string, float64) {
			if reports++; reports == 3 {
				cancel()
			}
		})
		_, _, err := lastRows(ctx, Spec{Upper: c.upper}, c.axes, engine.Config{Scheme: c.scheme, Mod: 1e9 + 7}, 1)
		if !errors.Is(err, context.Canceled) || reports > 4 {
			t.Errorf("%+v: got %v after %d reports", c, err, reports)
		}
		cancel()
	}
}

func TestDigitsAreNearTheTruth(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		axes string
		last *big.Int
	}{
		{Spec{Upper: "i"}, "n=0..2e6 x=1", big.NewInt(2e6 + 1)},
		{Spec{Upper: "i"}, "n=0..2e6 x=30", choose(2e6+30, 30)},
		{Spec{Upper: "i+1"}, "n=0..3000", new(big.Int).Div(choose(6000, 3000), big.NewInt(3001))},
		{Spec{Upper: "j", Term: "-1"}, "n=0..20000", new(big.Int).MulRange(1, 20000)},
		{Spec{Upper: "i + i/j"}, "n=12 x=0..1e6", power(1e6+1, 12)},
		{Spec{Upper: "min(i,x)"}, "n=0..40 x=0..1e5", choose(1e5+40, 40)},
		{Spec{Upper: "j < 1000 ? 0 : 9"}, "n=0..1e5", power(10, 99000)},
	} {
		table, err := open(c.spec, c.axes, engine.Config{})
		if err != nil || table.Prepare(t.Context()) != nil {
			t.Fatal(err)
		}
		got, want := table.Digits(table.Grid().Rows()-1, 1), int64(len(c.last.String()))
		if got < want-want/10 || got > want+want/2 {
			t.Errorf("%s %+v: estimated %d digits, and there are %d", c.axes, c.spec, got, want)
		}
	}
}

func TestASlowSumComputesNothingBeforeItsFirstRow(t *testing.T) {
	opened, err := open(Spec{Upper: "min(i,x/2)"}, "n=2 x=0..1e5", engine.Config{})
	if err != nil || opened.Prepare(t.Context()) != nil {
		t.Fatal(err)
	}
	_, found, err := opened.FirstAbove(t.Context(), 0, 1e5+1, big.NewInt(math.MaxInt64))
	if held := opened.(*table).head.length(); found || err != nil || held != 0 {
		t.Errorf("computed %d rows; found %t, %v", held, found, err)
	}
}

func TestFirstAboveLooksPastTheHead(t *testing.T) {
	table, err := open(Spec{Upper: "x", Term: "-1"}, "n=3 x=0..1e9", engine.Config{MaxMemory: 1 << 20})
	if err != nil || table.Prepare(t.Context()) != nil {
		t.Fatal(err)
	}
	for limit, want := range map[int64]int64{26: 2, math.MaxInt64: 1<<21 - 1} {
		row, found, err := table.FirstAbove(t.Context(), 0, 1e9+1, big.NewInt(limit))
		if row != want || !found || err != nil {
			t.Errorf("above %d: got row %d, %t, %v; want %d", limit, row, found, err, want)
		}
	}
	if row, found, err := table.FirstAbove(t.Context(), 0, 1e9+1, power(10, 38)); found || err != nil {
		t.Errorf("above 10^38: got row %d, %v", row, err)
	}
}
