package family

import (
	"math/rand/v2"
	"testing"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/vector"
)

func TestShortRunsAreFilledAsColumns(t *testing.T) {
	r := rand.New(rand.NewPCG(16, 17))
	for _, c := range []struct {
		typed string
		mod   uint64
	}{
		{"polygonal s=3..4000 n=-2..7", 0},
		{"binomial n=-1100..900 k=0..4", 0},
		{"binomial n=2000000..2001500 k=0..4", 0},
		{"binomial n=1e12..10^12+1500 k=0..4", 0},
		{"binomial n=0..1500 k=2..4", 12},
		{"multifactorial k=0..1500 n=0..5", 0},
		{"long a=-700..700 d=1..2 n=3 x=-2..0", 0},
		{"power n=0..1100 x=-2..3", 1_000_003},
		{"power n=0..1100 x=2..4", 1 << 40},
	} {
		for _, cpu := range vector.Available() {
			config := engine.Config{Mod: c.mod, CPU: cpu}
			if planned, err := open(c.typed, config); err != nil || planned.(*table).columns == nil {
				t.Fatalf("%s on %v has no columns, %v", c.typed, cpu, err)
			}
			check(t, r, c.typed, config)
		}
	}
}

func TestPascalsRowsAreAdded(t *testing.T) {
	r := rand.New(rand.NewPCG(18, 19))
	for _, typed := range []string{
		"binomial n=0..90 k=0..n", "binomial n=0..40 k=3..60", "binomial n=200..215 k=n/3..n+2",
		"binomial n=0..150 k=0..9", "binomial n=1e12..10^12+20 k=0..12", "binomial n=0..99 k=7", "binomial n=2..99 k=n-2",
	} {
		for _, cpu := range vector.Available() {
			for _, mod := range []uint64{0, 2, 360, 1<<63 - 1} {
				check(t, r, typed, engine.Config{Scheme: "rows", CPU: cpu, Mod: mod})
			}
		}
	}
}

func TestResiduesInStrides(t *testing.T) {
	r := rand.New(rand.NewPCG(20, 21))
	for _, typed := range []string{
		"factorial n=0..2200", "catalan n=0..700", "fuss-catalan p=3 r=2 n=0..400", "fuss-catalan p=2 r=1..400 n=9",
		"multifactorial k=3 n=0..300", "power n=0..300 x=-3", "binomial n=500..501 k=0..600", "binomial n=-300 k=0..400",
		"binomial n=-400..400 k=5", "rising x=-300 n=0..400", "rising x=-400..400 n=3", "falling x=-400..400 n=4",
		"falling x=300 n=0..400", "multiset n=0..400 k=7", "long a=2 d=3 n=0..200 x=-4",
	} {
		for _, mod := range []uint64{2, 401, 401 * 1009, 1e18, 1e9 + 7, 1<<61 - 1, 1<<63 - 25} {
			check(t, r, typed, engine.Config{Scheme: "ratio", Mod: mod})
		}
	}
}
