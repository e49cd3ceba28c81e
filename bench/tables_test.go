package bench

import (
	"fmt"
	"strings"
	"testing"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/table"
)

var familyRanges = map[string]string{
	"power":          "n=20 x=1..1e5",
	"long":           "a=3 d=2 n=10 x=0..1e5",
	"factorial":      "n=0..2500",
	"multifactorial": "k=3 n=0..2500",
	"rising":         "x=1..100 n=0..300",
	"falling":        "x=0..400 n=0..x",
	"superfactorial": "n=0..300",
	"binomial":       "n=0..500 k=0..n",
	"multiset":       "n=0..1e5 k=10",
	"catalan":        "n=0..6000",
	"fuss-catalan":   "p=5 n=0..3000",
	"fibonacci":      "n=0..1e4",
	"zigzag":         "n=0..1000",
	"polygonal":      "s=5 n=0..5e5",
	"lucas":          "n=0..1e4",
	"pell":           "n=0..6000",
	"motzkin":        "n=0..4000",
	"derangements":   "n=0..2500",
	"bell":           "n=0..500",
	"partitions":     "n=0..1e4",
	"stirling1":      "n=0..200 k=0..n",
	"stirling2":      "n=0..200 k=0..n",
	"eulerian":       "n=0..200 k=0..n",
}

// BenchmarkFamily writes each named family as a b-file, whole and modulo a prime.
func BenchmarkFamily(b *testing.B) {
	for _, family := range catalog.Families() {
		if family.OEIS {
			continue
		}
		for _, mod := range []int64{0, 1e9 + 7} {
			b.Run(fmt.Sprintf("family=%s/mod=%d", family.Name, mod), func(b *testing.B) {
				def := table.Definition{Family: family.Name, Axes: strings.Fields(familyRanges[family.Name]), Mod: mod}
				write(b, def, table.Options{Format: "bfile"})
			})
		}
	}
}

// BenchmarkSigns writes tables over positive ranges, and over their mirror images.
func BenchmarkSigns(b *testing.B) {
	for _, c := range []struct{ table, format, last string }{
		{"power n=21 x", "bfile", "2e5"}, {"power n=9 x", "bfile", "5e5"}, {"power n=3 x", "bfile", "1e6"},
		{"power n=3 x", "parquet", "2e6"}, {"power n=5 x", "parquet", "2e6"}, {"power n=4 x", "parquet", "2e6"},
		{"binomial k=9 n", "bfile", "5e5"}, {"fibonacci n", "bfile", "1e4"},
	} {
		for _, span := range []string{"1.." + c.last, "-" + c.last + "..-1"} {
			name := fmt.Sprintf("family=%s=%s/format=%s", strings.ReplaceAll(c.table, " ", "/"), span, c.format)
			b.Run(name, func(b *testing.B) { write(b, gen(c.table+"="+span), table.Options{Format: c.format}) })
		}
	}
}

// BenchmarkFormat writes a table of each value type in each format.
func BenchmarkFormat(b *testing.B) {
	for _, axes := range []string{"n=2 x=1..2e6", "n=5 x=1..5e5", "n=100 x=1..2e4"} {
		for _, opts := range []table.Options{
			{Format: "csv"},
			{Format: "parquet", Compression: "none"},
			{Format: "parquet", Compression: "snappy"},
			{Format: "parquet", Compression: "zstd"},
		} {
			name := strings.TrimSuffix(opts.Format+"-"+opts.Compression, "-")
			b.Run(strings.ReplaceAll(axes, " ", "/")+"/format="+name, func(b *testing.B) {
				write(b, gen("power "+axes), opts)
			})
		}
	}
}

func TestEveryFamilyHasABenchmark(t *testing.T) {
	for _, family := range catalog.Families() {
		if !family.OEIS && familyRanges[family.Name] == "" {
			t.Errorf("give %s its ranges in familyRanges", family.Name)
		}
	}
}
