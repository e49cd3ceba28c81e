package family

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

func TestPlans(t *testing.T) {
	for typed, want := range map[string]string{
		"power n=3 x=1..1e6":        "difference",
		"power n=3 x=-1e6..-1":      "difference",
		"power n=100 x=1..1e4":      "multiply",
		"power n=0..1000 x=2..5":    "ratio",
		"power n=0..1000 x=-n..n":   "multiply",
		"power n=1..100 x=1..1e5":   "difference+multiply",
		"binomial n=0..1e3 k=0..n":  "rows",
		"polygonal s=3..1e6 n=0..9": "difference",
		"polygonal s=3..99 n=0..9":  "direct",
		"binomial n=1e3 k=0..n":     "ratio",
		"fibonacci n=-1000..1000":   "recurrence",
	} {
		table, err := open(typed, engine.Config{})
		if err != nil || table.Method().Scheme != want {
			t.Errorf("%s: want %s, got %+v, %v", typed, want, table, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		scheme, typed string
		mod           uint64
		want          string
	}{
		{auto, "power n=1e7 x=10", 0, "n=10000000 x=10 has about 10,000,001 digits"},
		{auto, "power n=1e7 x=-10..3", 0, "x=-10 has"},
		{auto, "power n=0..1e7 x=0..10000000-n", 0, "digits"},
		{auto, "binomial n=1e8 k=0..n", 0, "digits"},
		{auto, "fibonacci n=-1e9..0", 0, "n=-1000000000 has"},
		{auto, "fuss-catalan p=0 n=1", 0, "p ≥ 1"},
		{auto, "multiset n=-1 k=1", 0, "n ≥ 0"},
		{auto, "power n=0..1e10 x=0..1e10", 0, "2^63-1 rows"},
		{auto, "zigzag n=9223372036854775807", 0, "digits"},
		{auto, "superfactorial n=0..1e4", 0, "digits"},
		{auto, "long n=9223372036854775807 x=1..2", 0, "digits"},
		{"naive", "power n=3 x=1..900", 0, "additions"},
		{"naive", "power n=3 x=-900..1", 0, "additions"},
		{"simple", "power n=2 x=1..1e6", 0, "additions"},
		{"simple", "power n=1e6 x=1000", 0, "additions"},
		{"doubling", "power n=1e10 x=2..1000", 7, "additions"},
		{"stolid", "power n=2^62 x=1", 0, "additions"},
		{"moessner", "power n=2^62 x=1", 0, "additions"},
		{"moessner", "power n=1e4 x=1..1e5", 7, "additions"},
		{"moessner", "power n=1e5 x=0..3", 7, "one row"},
		{"difference", "binomial n=0 k=0..20546", 0, "seed"},
		{"difference", "multiset n=32753 k=32753", 8, "seed"},
		{"difference", "long a=0 n=1e16 x=5", 0, "steps"},
		{"direct", "factorial n=0..1e7", 1e9 + 7, "closed forms"},
		{"moesner", "power n=2 x=1", 0, "did you mean moessner?"},
		{"moessner", "factorial n=1", 0, "use auto, ratio, direct"},
	} {
		_, err := open(c.typed, engine.Config{Scheme: c.scheme, Mod: c.mod})
		if !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want %q", c.scheme, c.typed, err, c.want)
		}
	}
}

// Most of these have a hull whose corner is far past the limit on digits.
func TestTablesThatFitAreAccepted(t *testing.T) {
	for _, c := range []struct {
		scheme, typed string
		mostDigits    int64
	}{
		{auto, "power n=9999999 x=10", 1e7},
		{auto, "power n=0..1800000 x=0..1800000-n", 1e7},
		{auto, "binomial n=3..1e18 k=n-3..n", 54},
		{auto, "falling x=0..1e18 n=x+1", 1},
		{auto, "rising x=-1e18..0 n=-x+1", 1},
		{auto, "multiset n=1..2e7 k=-n+2e7", 6.1e6},
		{"naive", "power n=3 x=1..700", 9},
		{"moessner", "power n=20 x=1..1e12", 241},
		{"difference", "power n=1000 x=1..2000", 3302},
		{"difference", "multiset n=32753 k=28..29", 101},
	} {
		table, err := open(c.typed, engine.Config{Scheme: c.scheme})
		if err != nil {
			t.Errorf("%s: %v", c.typed, err)
		} else if digits := table.Digits(0, table.Grid().Rows()); digits > c.mostDigits+1 {
			t.Errorf("%s: estimated at %d digits, and has at most %d", c.typed, digits, c.mostDigits)
		}
	}
}

// Each of these would take from seconds to hours. The listener stops it at its third report.
func TestLongWorkReportsAndStops(t *testing.T) {
	for _, c := range []struct {
		scheme, typed string
		mod           uint64
	}{
		{auto, "factorial n=1e10", 1<<61 - 1},
		{auto, "factorial n=1e6", 0},
		{auto, "catalan n=1e6", 0},
		{auto, "catalan n=1e9", 2 * (1e15 + 37)},
		{auto, "power n=1e7 x=7", 0},
		{auto, "fibonacci n=-4e7", 0},
		{auto, "zigzag n=1e5", 0},
		{auto, "zigzag n=1e5", 7},
		{auto, "superfactorial n=2500", 0},
		{auto, "superfactorial n=1e10", 1<<61 - 1},
		{"direct", "factorial n=1..1e5", 1<<61 - 1},
		{"naive", "power n=35 x=2", 0},
		{"simple", "power n=5e10 x=2", 7},
		{"doubling", "power n=1e6 x=3", 0},
		{"moessner", "power n=1e4 x=1..50", 7},
		{"difference", "power n=15000 x=1..2", 7},
	} {
		table, err := open(c.typed, engine.Config{Scheme: c.scheme, Mod: c.mod})
		if err != nil {
			t.Errorf("%s: %v", c.typed, err)
			continue
		}
		ctx, stop := context.WithCancel(t.Context())
		reports := 0
		ctx = progress.WithListener(ctx, func(string, float64) {
			reports++
			if reports == 3 {
				stop()
			}
		})
		err = table.Filler().Fill(ctx, &batch.Batch{Kind: batch.Text}, 0, table.Grid().Rows())
		if !errors.Is(err, context.Canceled) || reports != 3 {
			t.Errorf("%s %s: %v, after %d reports", c.scheme, c.typed, err, reports)
		}
		stop()
	}
}
