package family

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// rounds is how many random tables each family and scheme get.
var rounds = flag.Int("rounds", 12, "random tables for each family and scheme")

var (
	largestInt64   = bigOf(math.MaxInt64)
	largestDecimal = new(big.Int).Sub(new(big.Int).Exp(bigOf(10), bigOf(38), nil), bigOf(1))
	testModuli     = []uint64{2, 12, 49, 1e6, 1e9 + 7, 1 << 40, 614889782588491410, 1<<63 - 1}
)

// open plans a table that is typed as in "power n=2 x=1..9".
func open(typed string, config engine.Config) (engine.Table, error) {
	words := strings.Fields(typed)
	f := textbooks[words[0]].family
	ranges, err := grid.ParseAxes(words[0], f.Axes, words[1:])
	if err != nil {
		return nil, err
	}
	config.Scheme = cmp.Or(config.Scheme, auto)
	return f.Table(ranges, config, nil)
}

// check compares a table with the textbook: its values in each kind that holds them, its
// estimates of size, and its first row above some limits.
func check(t *testing.T, r *rand.Rand, typed string, config engine.Config) {
	t.Helper()
	what := fmt.Sprintf("%s %+v", typed, config)
	table, err := open(typed, config)
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	rows := table.Grid().Rows()
	var want []*big.Int
	for p := range table.Grid().Points(0, rows) {
		value := textbooks[strings.Fields(typed)[0]].value(p)
		if config.Mod != 0 {
			value = new(big.Int).Mod(value, new(big.Int).SetUint64(config.Mod))
		}
		want = append(want, value)
	}

	limits := []*big.Int{largestInt64, largestDecimal, bigOf(0)}
	if rows > 0 {
		some := new(big.Int).Abs(want[r.Int64N(rows)])
		limits = append(limits, some, new(big.Int).Abs(new(big.Int).Sub(some, bigOf(1))))
	}
	for _, limit := range limits {
		wantRow := int64(slices.IndexFunc(want, func(v *big.Int) bool { return v.CmpAbs(limit) > 0 }))
		row, found, err := table.FirstAbove(t.Context(), 0, rows, limit)
		if err != nil || found != (wantRow >= 0) || found && row != wantRow {
			t.Fatalf("%s: first above %v is row %d, got %d, %t, %v", what, limit, wantRow, row, found, err)
		}
	}

	checkFilling(t, r, what, table, &batch.Batch{Kind: batch.Text, CPU: config.CPU}, want)
	if !slices.ContainsFunc(want, func(v *big.Int) bool { return v.CmpAbs(largestDecimal) > 0 }) {
		checkFilling(t, r, what, table, &batch.Batch{Kind: batch.Decimal, CPU: config.CPU}, want)
	}
	if !slices.ContainsFunc(want, func(v *big.Int) bool { return !v.IsInt64() }) {
		checkFilling(t, r, what, table, &batch.Batch{Kind: batch.Int64, CPU: config.CPU}, want)
	}
}

// checkFilling fills a table in pieces of any size, with some rows skipped and some repeated.
func checkFilling(t *testing.T, r *rand.Rand, what string, table engine.Table, out *batch.Batch, want []*big.Int) {
	t.Helper()
	filler, rows := table.Filler(), table.Grid().Rows()
	for first := int64(0); first < rows; {
		count := min(rows-first, 1+r.Int64N(2*rows), 16<<r.IntN(8))
		out.Reset()
		err := errors.Join(filler.Fill(t.Context(), out, first, count), out.Finish())
		if err != nil || out.Len() != int(count) {
			t.Fatalf("%s: %d values for %d rows, %v", what, out.Len(), count, err)
		}
		digits, values := table.Digits(first, count), want[first:first+count]
		for i, value := range values {
			text, got := value.String(), ""
			if out.Kind == batch.Text {
				got = string(out.Text[out.Starts[i]:out.Ends[i]])
			} else {
				got = out.Value(new(big.Int), i).String()
			}
			if got != text || int64(len(strings.TrimPrefix(text, "-"))) > digits {
				t.Fatalf("%s, kind %d, at %v: got %s, want %s, within %d digits",
					what, out.Kind, table.Grid().Point(first+int64(i)), got, text, digits)
			}
			if i > 0 && (out.Ascending && value.Cmp(values[i-1]) < 0 || out.Descending && value.Cmp(values[i-1]) > 0) {
				t.Fatalf("%s: row %d is not in the promised order", what, first+int64(i))
			}
		}
		first = max(0, first+count+[]int64{0, 0, 0, 1, 5, -2}[r.IntN(6)])
	}
}

func randomConfig(r *rand.Rand, scheme string) engine.Config {
	cpus := vector.Available()
	config := engine.Config{Scheme: scheme, CPU: cpus[r.IntN(len(cpus))], Workers: 2, MaxMemory: 1 << 30}
	if r.IntN(3) == 0 {
		config.Mod = testModuli[r.IntN(len(testModuli))]
	}
	return config
}

func randomTable(r *rand.Rand, name, scheme string) string {
	book, typed := textbooks[name], name
	longAxis := r.IntN(len(book.most))
	for i, axis := range book.family.Axes {
		most, length := book.most[i], int64(r.IntN(2)*r.IntN(3))
		// Forced differences cost the square of the degree for each row off their axis.
		if scheme == "difference" && name != "power" && (most < 1000 || name == "multiset") {
			most = 12
		}
		least := max(0, axis.Min)
		if i == longAxis {
			length = r.Int64N(min(most-least, 130))
		}
		first := []int64{0, r.Int64N(8), r.Int64N(70), r.Int64N(most) >> r.IntN(63), r.Int64N(most), most}[r.IntN(6)]
		first = min(max(first, least), most-length)
		if axis.Min < 0 && r.IntN(2) == 0 {
			first = -first - length*r.Int64N(2)
		}
		typed += fmt.Sprintf(" %s=%d..%d", axis.Name, first, first+length)
	}
	return typed
}

func TestFamiliesMatchTheTextbook(t *testing.T) {
	for name, book := range textbooks {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(9, uint64(len(name))))
			for _, scheme := range append(book.family.Schemes(), auto) {
				if scheme == "naive" || scheme == "stolid" || scheme == "simple" {
					continue // These are too slow for such ranges; see TestSlowSchemes.
				}
				if scheme == "rows" {
					continue // It refuses most such ranges; see TestPascalsRowsAreAdded.
				}
				for range *rounds {
					check(t, r, randomTable(r, name, scheme), randomConfig(r, scheme))
				}
			}
		})
	}
}

// checkEverywhere checks tables under auto on every CPU, and with a modulus.
func checkEverywhere(t *testing.T, tables ...string) {
	t.Helper()
	r := rand.New(rand.NewPCG(10, 11))
	for _, typed := range tables {
		for _, cpu := range vector.Available() {
			check(t, r, typed, engine.Config{CPU: cpu})
		}
		config := randomConfig(r, auto)
		config.Mod = testModuli[r.IntN(len(testModuli))]
		check(t, r, typed, config)
	}
}

// Each of these crosses the end of INT64 or of DECIMAL(38,0), or stops just short of it,
// or is long enough for auto to take differences.
func TestNaturalValuesAtTheEdges(t *testing.T) {
	checkEverywhere(t,
		"power n=1 x=9223372036854775000..9223372036854775807", "power n=2 x=3037000000..3037000499",
		"power n=2 x=3037000000..3037000999", "power n=3 x=4641588833000..4641588833612",
		"power n=3 x=4641588833000..4641588834000", "power n=0..81 x=3", "power n=0..130 x=0..3",
		"power n=7 x=0..6000", "power n=0..3 x=0..999", "power n=0..70 x=0..n", "power n=17 x=99999000..100002000",
		"long a=0 d=0..1 n=0..2 x=0..900", "long a=0..2 d=0..a n=0..d x=0..n", "long a=3 d=2 n=5 x=0..2000",
		"factorial n=0..20", "factorial n=0..33", "factorial n=0..34", "multifactorial k=0..900 n=3",
		"multifactorial k=2 n=0..40", "rising x=0..2000 n=7", "falling x=0..2000 n=7", "falling x=0..40 n=0..x",
		"falling x=0..25 n=15..30", "superfactorial n=0..15", "binomial n=0..66 k=0..n", "binomial n=60..135 k=1..n",
		"binomial n=0..3000 k=7", "binomial n=0..300 k=2..5", "binomial n=0 k=1..n",
		"binomial n=9223372036854775807 k=9223372036854775800..9223372036854775807", "binomial n=600 k=0..610",
		"multiset n=0..2 k=0..500", "multiset n=0..1000 k=2", "catalan n=0..35", "catalan n=0..70",
		"catalan n=1500..1510", "fuss-catalan p=1..9 r=1..2 n=0..60", "fuss-catalan p=7 n=500..520",
		"fuss-catalan p=1..900 n=3", "fuss-catalan p=3 r=1..900 n=3", "fibonacci n=0..92", "fibonacci n=0..183",
		"fibonacci n=0..184", "zigzag n=0..23", "zigzag n=0..45", "polygonal s=3 n=4294967000..4294967999",
		"polygonal s=3..900 n=5", "polygonal s=3..5 n=0..700",
	)
}

func TestSignedValuesAtTheEdges(t *testing.T) {
	checkEverywhere(t,
		"power n=0..63 x=-2", "power n=0..64 x=-2", "power n=0..79 x=-3", "power n=0..80 x=-3",
		"power n=0..130 x=-3..3", "power n=1 x=-9223372036854775807..-9223372036854775000",
		"power n=3 x=-2097152..-2096000", "power n=3 x=-4641588833612..-4641588832000",
		"power n=3 x=-4641588834000..-4641588833000", "power n=7 x=-6000..300", "power n=6 x=-5000..-1",
		"power n=21 x=-300..300", "power n=17 x=-100002000..-99999000", "long a=-3 d=2 n=4 x=-3000..3000",
		"long a=1e15 d=-1e12 n=7 x=-500..7000", "long a=-900..900 d=1 n=41 x=-7", "long a=5 d=-900..900 n=3 x=1e9",
		"long a=-2..2 d=-2..2 n=0..3 x=-3..3", "long a=0 d=0 n=5 x=-400..400", "rising x=-1500..900 n=9",
		"rising x=-40..3 n=0..45", "falling x=-1500..900 n=8", "falling x=-30..30 n=0..40",
		"binomial n=-2000..1000 k=9", "binomial n=-30..5 k=0..60", "binomial n=-9223372036854775807 k=0..300",
		"fibonacci n=-92..92", "fibonacci n=-183..-2", "fibonacci n=-1200..3", "polygonal s=3..5 n=-700..700",
		"polygonal s=3..900 n=-5", "polygonal s=3 n=-4294967999..-4294967000",
	)
}

func TestRangesThatFollowAnAxis(t *testing.T) {
	tables := []string{
		"power n=0..70 x=n", "power n=0..25 x=-n..n", "power n=0..40 x=0..40-n", "power n=1..3 x=-300*n..200*n",
		"long a=-9..9 d=-a n=0..3 x=a..d", "long a=-5..5 d=a n=3 x=-a..a+2", "binomial n=0..300 k=n/2",
		"binomial n=3..400 k=n-3..n", "binomial n=0..50 k=n/2..n+2", "binomial n=0..60 k=0..60-n",
		"binomial n=-40..0 k=-n..-2*n", "binomial n=-20..20 k=n+20..n+23", "binomial n=0..30 k=2*n..40",
		"multiset n=0..30 k=n..2*n", "rising x=-60..0 n=-x..1-x", "rising x=0..80 n=x",
		"rising x=-50..9 n=0..(9-x)/2", "falling x=0..70 n=x..x+1", "falling x=0..70 n=-x+70",
		"fuss-catalan p=1..9 r=p n=r..2*r", "multifactorial k=0..30 n=k", "polygonal s=3..9 n=-50*s..30*s",
	}
	checkEverywhere(t, tables...)
	r := rand.New(rand.NewPCG(16, 17))
	for _, typed := range tables {
		for _, scheme := range []string{"moessner", "doubling", "difference", "multiply", "ratio", "direct"} {
			isSlow := scheme == "difference" && strings.Contains(typed, "00 k=")
			if !isSlow && slices.Contains(textbooks[strings.Fields(typed)[0]].family.Schemes(), scheme) {
				check(t, r, typed, randomConfig(r, scheme))
			}
		}
	}
}
