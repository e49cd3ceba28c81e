package plan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/split"
)

func family(text string) definition.Spec {
	words := strings.Fields(text)
	return definition.Spec{Family: words[0], Axes: words[1:]}
}

func prepared(t *testing.T, spec definition.Spec, options Options) (*Plan, error) {
	p, err := New(t.Context(), spec, nil, "", options)
	if err != nil {
		return nil, err
	}
	return p, p.Prepare(t.Context(), split.Current)
}

// A listed table has given values, and claims a given number of digits for each.
type listed struct {
	engine.Table // for its grid
	values       []*big.Int
	digits       int64
}

func (l listed) Filler() engine.Filler   { return l }
func (l listed) Digits(_, _ int64) int64 { return l.digits }

func (l listed) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	return engine.ScanAbove(ctx, l, first, count, limit)
}

func (l listed) Fill(_ context.Context, out *batch.Batch, first, count int64) error {
	for _, value := range l.values[first:][:count] {
		out.AppendBig(value)
	}
	return nil
}

// planOf returns a plan whose table is replaced, and whose digits count as rough.
func planOf(t *testing.T, table listed, rows int64, options Options) *Plan {
	p, err := New(t.Context(), family(fmt.Sprintf("power n=0 x=1..%d", rows)), nil, "", options)
	if err != nil {
		t.Fatal(err)
	}
	table.Table = p.Table
	p.Table = table
	p.isMeasured = false
	return p
}

func TestTheNarrowestTypeIsChosenForEitherSign(t *testing.T) {
	least, one := big.NewInt(math.MinInt64), big.NewInt(1)
	twoTo63, below := new(big.Int).Neg(least), new(big.Int).Sub(least, one)
	nines := new(big.Int).Neg(largestOfDigits(38))
	for _, c := range []struct {
		values []*big.Int
		want   string
		misfit int // the x that --type int64 names
	}{
		{[]*big.Int{one, least}, "int64", 0},
		{[]*big.Int{least, least, one, least, least, least, one, big.NewInt(math.MaxInt64)}, "int64", 0},
		{[]*big.Int{twoTo63}, "decimal", 1},
		{[]*big.Int{least, one, one, least, one, twoTo63, below}, "decimal", 6},
		{[]*big.Int{least, one, below, twoTo63}, "decimal", 3},
		{[]*big.Int{one, nines}, "decimal", 2},
		{[]*big.Int{least, new(big.Int).Sub(nines, one)}, "string", 2},
	} {
		table, rows := listed{values: c.values, digits: 40}, int64(len(c.values))
		p := planOf(t, table, rows, Options{Format: "parquet"})
		if err := p.Prepare(t.Context(), split.Current); err != nil || p.Schema.Type != c.want {
			t.Errorf("%v: got %s, %v", c.values, p.Schema.Type, err)
		}
		err := planOf(t, table, rows, Options{Format: "parquet", Type: "int64"}).Prepare(t.Context(), split.Current)
		isNamed := strings.Contains(fmt.Sprint(err), fmt.Sprintf("x=%d;", c.misfit))
		if (err != nil) != (c.misfit > 0) || err != nil && !isNamed {
			t.Errorf("%v as int64: got %v", c.values, err)
		}
	}
}

func TestARoughEstimateRefusesNothing(t *testing.T) {
	p := planOf(t, listed{digits: 1e7}, 1e9, Options{Format: "parquet", Type: "string", MaxMemory: 1 << 20})
	if err := p.Prepare(t.Context(), split.Current); err != nil {
		t.Fatal(err)
	}
	if least := p.Size(0, 1e9).Least; least > 1e10 {
		t.Errorf("it is said to need %v bytes", least)
	}
	if p.CheckHeld(1<<18, 0) != nil || p.CheckHeld(1<<20, 0) == nil {
		t.Error("the limit is not enforced while running")
	}
}

func TestSureLimitsAreRefused(t *testing.T) {
	for text, options := range map[string]Options{
		"power n=5 x=1..1e14":      {Format: "parquet"},
		"power n=5 x=1..1e15":      {Format: "parquet", Parts: 2, Part: 2},
		"power n=400000 x=10..100": {Format: "parquet", MaxMemory: 1 << 20},
	} {
		if _, err := prepared(t, family(text), options); !errors.Is(err, refusal.Err) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestShortMemoryMeansFewerWorkers(t *testing.T) {
	for limit, want := range map[int64]int{1 << 30: 64, 32 << 20: 3, 1 << 20: 1} {
		p, err := prepared(t, family("power n=2 x=1..1e9"), Options{Workers: 64, MaxMemory: limit})
		if err != nil || p.Config.Workers != want {
			t.Errorf("%d bytes: got %d workers, %v", limit, p.Config.Workers, err)
		}
	}
}

func TestTasksCoverEveryColumnOfEveryGroupInOrder(t *testing.T) {
	for _, text := range []string{
		"power n=2 x=1..2e7", "factorial n=0..20000", "binomial n=0 k=1..n", "power n=9e6 x=2..10",
	} {
		p, err := prepared(t, family(text), Options{Format: "parquet"})
		if err != nil {
			t.Fatal(err)
		}
		next := map[int]int64{} // the next row of each column
		var position int64
		tasks := p.Tasks(p.Profile(1), true)
		for task, ok := tasks.Next(); ok; task, ok = tasks.Next() {
			if task.StartsGroup != (task.Axis == 0 && next[0] == next[Values]) {
				t.Fatalf("%s: %+v comes after the rows %v", text, task, next)
			}
			for task.Count > 0 {
				page := task.TakePage()
				if page.First != next[page.Axis] || page.Position != position || page.Count <= 0 {
					t.Fatalf("%s: %+v is out of order", text, page)
				}
				next[page.Axis] += page.Count
				position += page.Count
			}
		}
		if rows := p.Table.Grid().Rows(); next[Values] != rows || position != rows*int64(len(p.Schema.Axes)+1) {
			t.Errorf("%s: the tasks cover %v", text, next)
		}
	}
}

func TestMaxDigitsEndsTheRange(t *testing.T) {
	catalan := definition.Spec{Sum: &definition.Sum{Upper: "i+1"}, Axes: []string{"n=0..1e6"}}
	cubes := definition.Spec{Process: &definition.Process{Blocks: "3"}, Axes: []string{"m=1..1e12"}}
	for _, c := range []struct {
		spec   definition.Spec
		digits int64
		want   string
	}{
		{family("fibonacci n=0..1e9"), 20, "n=0..97"},
		{family("fibonacci n=0..1e9"), 1000, "n=0..4786"},
		{family("fibonacci n=5..30"), 20, "n=5..30"},
		{family("A000045 n=6..1e9"), 1, "n=6..6"},
		{family("power n=2 x=1..9e18"), 30, "n=2 x=1..999999999999999"},
		{family("power n=0..1e18 x=n"), 10, "n=0..9 x=n"},
		{family("binomial n=100 k=0..n"), 4, "n=100 k=0..2"},
		{catalan, 3, "n=0..7 x=0"},
		{cubes, 6, "m=1..99"},
	} {
		p, err := prepared(t, c.spec, Options{MaxDigits: c.digits})
		if err != nil {
			t.Errorf("%v: %v", c.spec, err)
		} else if got := strings.Join(p.Record(1).Definition.Axes, " "); got != c.want {
			t.Errorf("%v: got %s, want %s", c.spec, got, c.want)
		}
	}
}

func TestMaxDigitsThatCannotApplyIsRefused(t *testing.T) {
	residues := family("fibonacci n=0..9")
	residues.Mod = 7
	for want, spec := range map[string]definition.Spec{
		"--mod":       residues,
		"at n=100":    family("fibonacci n=100..200"),
		"exactly one": family("binomial n=0..9 k=0..n"),
		"'..'":        family("fibonacci n=5"),
		"has more":    {Process: &definition.Process{Blocks: "3", Struck: true}, Axes: []string{"m=1..9"}},
	} {
		_, err := prepared(t, spec, Options{MaxDigits: 3})
		if !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", spec, err, want)
		}
	}
}

// A shortSighted definition refuses any range that passes 100.
type shortSighted struct{ definition.Definition }

var errPast100 = errors.New("past 100")

func (d shortSighted) Table(ranges []grid.Range, config engine.Config) (engine.Table, error) {
	if ranges[0].Last > 100 {
		return nil, errPast100
	}
	return d.Definition.Table(ranges, config)
}

func TestAFailurePastTheFirstLongValueIsNoFailure(t *testing.T) {
	fibonacci, err := catalog.Open(family("fibonacci"), nil)
	if err != nil {
		t.Fatal(err)
	}
	search := lengthSearch{
		definition: shortSighted{fibonacci}, config: engine.Config{Scheme: "auto", MaxMemory: 1 << 30},
		ranges: []grid.Range{{Name: "n"}}, limit: largestOfDigits(20),
	}
	if rows, err := search.shortRows(t.Context(), 1000); rows != 98 || err != nil {
		t.Errorf("got %d rows, %v", rows, err)
	}
	search.limit = largestOfDigits(21)
	if _, err := search.shortRows(t.Context(), 1000); !errors.Is(err, errPast100) {
		t.Errorf("got %v", err)
	}
}
