package catalog

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// rounds is how many random tables each family and scheme get.
func rounds() int {
	if testing.Short() {
		return 5
	}
	return 25
}

func bigOf(v int64) *big.Int { return big.NewInt(v) }

// factorsOf multiplies first, first+step, and so on.
func factorsOf(first, step *big.Int, count int64) *big.Int {
	z, term := bigOf(1), new(big.Int).Set(first)
	for range count {
		z.Mul(z, term)
		term.Add(term, step)
	}
	return z
}

func plainFactorial(n int64) *big.Int { return new(big.Int).MulRange(1, n) }

func plainBinomial(n *big.Int, k int64) *big.Int {
	if rest := new(big.Int).Sub(n, bigOf(k)); rest.Sign() < 0 {
		return bigOf(0)
	} else if rest.Cmp(bigOf(k)) < 0 {
		k = rest.Int64()
	}
	z := factorsOf(n, bigOf(-1), k)
	return z.Quo(z, plainFactorial(k))
}

func mulPlus(a, b, c int64) *big.Int {
	return new(big.Int).Add(new(big.Int).Mul(bigOf(a), bigOf(b)), bigOf(c))
}

var plainZigzags = func() (numbers []*big.Int) {
	row := []*big.Int{bigOf(1)}
	for range 400 {
		numbers = append(numbers, row[len(row)-1])
		next := []*big.Int{bigOf(0)}
		for i := range row {
			next = append(next, new(big.Int).Add(next[i], row[len(row)-1-i]))
		}
		row = next
	}
	return numbers
}()

// closedForms gives each family from its textbook formula, with the greatest
// value that a test may take on each axis.
var closedForms = map[string]struct {
	value func(p grid.Point) *big.Int
	most  []int64
}{
	"power": {func(p grid.Point) *big.Int { return new(big.Int).Exp(bigOf(p[1]), bigOf(p[0]), nil) }, []int64{60, math.MaxInt64}},
	"long": {func(p grid.Point) *big.Int {
		z := mulPlus(p[3], 1, 1)
		return z.Exp(z, bigOf(p[2]), nil).Mul(z, mulPlus(p[1], p[3], p[0]))
	}, []int64{math.MaxInt64, math.MaxInt64, 30, math.MaxInt64}},
	"factorial":      {func(p grid.Point) *big.Int { return plainFactorial(p[0]) }, []int64{900}},
	"multifactorial": {func(p grid.Point) *big.Int { return factorsOf(bigOf(1), bigOf(p[0]), p[1]) }, []int64{math.MaxInt64, 60}},
	"rising":         {func(p grid.Point) *big.Int { return factorsOf(bigOf(p[0]), bigOf(1), p[1]) }, []int64{math.MaxInt64, 60}},
	"falling":        {func(p grid.Point) *big.Int { return factorsOf(bigOf(p[0]), bigOf(-1), p[1]) }, []int64{math.MaxInt64, 60}},
	"superfactorial": {func(p grid.Point) *big.Int {
		z := bigOf(1)
		for k := range p[0] {
			z.Mul(z, plainFactorial(k+1))
		}
		return z
	}, []int64{60}},
	"binomial": {func(p grid.Point) *big.Int { return plainBinomial(bigOf(p[0]), p[1]) }, []int64{math.MaxInt64, 300}},
	"multiset": {func(p grid.Point) *big.Int {
		z := factorsOf(bigOf(p[0]), bigOf(1), p[1])
		return z.Quo(z, plainFactorial(p[1]))
	}, []int64{math.MaxInt64, 80}},
	"catalan": {func(p grid.Point) *big.Int {
		z := new(big.Int).Binomial(2*p[0], p[0])
		return z.Quo(z, bigOf(p[0]+1))
	}, []int64{900}},
	"fuss-catalan": {func(p grid.Point) *big.Int {
		top := mulPlus(p[0], p[2], p[1])
		z := plainBinomial(top, p[2])
		return z.Mul(z, bigOf(p[1])).Quo(z, top)
	}, []int64{math.MaxInt64, math.MaxInt64, 90}},
	"fibonacci": {func(p grid.Point) *big.Int {
		// The sum along a shallow diagonal of Pascal's triangle.
		z, term := bigOf(0), bigOf(1)
		for n, k := p[0]-1, int64(0); 2*k <= n; k++ {
			z.Add(z, term)
			term.Mul(term, bigOf((n-2*k)*(n-2*k-1))).Quo(term, bigOf(max(1, (n-k)*(k+1))))
		}
		return z
	}, []int64{1500}},
	"zigzag": {func(p grid.Point) *big.Int { return plainZigzags[p[0]] }, []int64{399}},
	"polygonal": {func(p grid.Point) *big.Int {
		z := plainBinomial(bigOf(p[1]), 2)
		return z.Mul(z, bigOf(p[0]-2)).Add(z, bigOf(p[1]))
	}, []int64{math.MaxInt64, math.MaxInt64}},
}

var (
	largestInt64   = bigOf(math.MaxInt64)
	largestDecimal = new(big.Int).Sub(new(big.Int).Exp(bigOf(10), bigOf(38), nil), bigOf(1))
	testModuli     = []uint64{2, 12, 49, 1e6, 1e9 + 7, 1 << 40, 614889782588491410, 1<<63 - 1}
)

// checkAgainstClosedForm fills a table in pieces of any size, with some skipped
// and some repeated, in each kind that holds it.
func checkAgainstClosedForm(t *testing.T, r *rand.Rand, name string, axes []string, config engine.Config) {
	t.Helper()
	what := fmt.Sprintf("%s %s %+v", name, strings.Join(axes, " "), config)
	table, err := Gen(name, axes, config)
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	rows := table.Grid().Rows()
	var want []*big.Int
	for p := range table.Grid().Points(0, rows) {
		value := closedForms[name].value(p)
		if config.Mod != 0 {
			value = new(big.Int).Mod(value, new(big.Int).SetUint64(config.Mod))
		}
		want = append(want, value)
	}
	batches := []batch.Batch{{Kind: batch.Digits}}
	for i, limit := range []*big.Int{largestInt64, largestDecimal} {
		wantRow := int64(0)
		for wantRow < rows && want[wantRow].Cmp(limit) <= 0 {
			wantRow++
		}
		if wantRow == rows {
			batches = append(batches, []batch.Batch{{Kind: batch.Int64}, {Kind: batch.Decimal}}[i])
		}
		if config.Mod != 0 {
			continue
		}
		if row, found, err := table.FirstAbove(t.Context(), 0, rows, limit); err != nil || found != (wantRow < rows) || found && row != wantRow {
			t.Fatalf("%s: first above %v is row %d, got %d, %t, %v", what, limit, wantRow, row, found, err)
		}
	}
	for _, out := range batches {
		filler := table.Filler()
		out.CPU = config.CPU
		for first := int64(0); first < rows; {
			count := min(rows-first, 1+r.Int64N(2*rows), 16<<r.IntN(8))
			out.Reset()
			if err := filler.Fill(t.Context(), &out, first, count); err != nil || out.Finish() != nil || out.Len() != int(count) {
				t.Fatalf("%s: %d values for %d rows, %v", what, out.Len(), count, err)
			}
			digits := table.Digits(first, count)
			for i, value := range want[first : first+count] {
				if got := out.Value(new(big.Int), i); got.Cmp(value) != 0 || int64(len(value.String())) > digits ||
					out.Kind == batch.Digits && out.Ends[i]-out.Starts[i] != uint32(len(value.String())) {
					t.Fatalf("%s, kind %d, at %v: got %v, want %v, within %d digits", what, out.Kind, table.Grid().Point(first+int64(i)), got, value, digits)
				}
			}
			first = max(0, first+count+[]int64{0, 0, 0, 1, 5, -2}[r.IntN(6)])
		}
	}
}

func randomConfig(r *rand.Rand, scheme string) engine.Config {
	config := engine.Config{Scheme: scheme, CPU: vector.Available()[r.IntN(len(vector.Available()))], Workers: 2, MaxMemory: 1 << 30}
	if r.IntN(3) == 0 {
		config.Mod = testModuli[r.IntN(len(testModuli))]
	}
	return config
}

func randomAxes(r *rand.Rand, e entry, scheme string) (axes []string) {
	long := r.IntN(len(e.axes))
	for i, axis := range e.axes {
		most, length := closedForms[e.name].most[i], int64(r.IntN(2)*r.IntN(3))
		// Forced differences cost the square of the degree for each row off their axis.
		if scheme == "difference" && e.name != "power" && (most < 1000 || e.name == "multiset") {
			most = 12
		}
		if i == long {
			length = r.Int64N(min(most-axis.Min, 130))
		}
		first := []int64{0, r.Int64N(8), r.Int64N(70), r.Int64N(most) >> r.IntN(63), r.Int64N(most), most}[r.IntN(6)]
		first = min(max(first, axis.Min), most-length)
		axes = append(axes, fmt.Sprintf("%s=%d..%d", axis.Name, first, first+length))
	}
	return axes
}

func TestFamiliesMatchClosedForms(t *testing.T) {
	for _, e := range catalog()[:len(namedFamilies)] {
		t.Run(e.name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(9, uint64(len(e.name))))
			for _, scheme := range append(e.schemes, "auto") {
				if scheme == "naive" || scheme == "stolid" || scheme == "simple" {
					continue // too slow for these ranges; see TestSlowSchemes
				}
				for range rounds() {
					checkAgainstClosedForm(t, r, e.name, randomAxes(r, e, scheme), randomConfig(r, scheme))
				}
			}
		})
	}
}

// Each of these crosses the end of INT64 or of DECIMAL(38,0), or stops just
// short of it, or is long enough for auto to take differences.
func TestFamiliesAtTheEdges(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 11))
	for _, table := range []string{
		"power n=1 x=9223372036854775000..9223372036854775807", "power n=2 x=3037000000..3037000499", "power n=2 x=3037000000..3037000999",
		"power n=3 x=4641588833000..4641588833612", "power n=3 x=4641588833000..4641588834000", "power n=0..81 x=3", "power n=0..130 x=0..3",
		"power n=7 x=0..6000", "power n=0..3 x=0..999", "power n=0..70 x=0..n", "power n=17 x=99999000..100002000",
		"long a=0 d=0..1 n=0..2 x=0..900", "long a=0..2 d=0..a n=0..d x=0..n", "long a=3 d=2 n=5 x=0..2000",
		"factorial n=0..20", "factorial n=0..33", "factorial n=0..34", "multifactorial k=0..900 n=3", "multifactorial k=2 n=0..40",
		"rising x=0..2000 n=7", "falling x=0..2000 n=7", "falling x=0..40 n=0..x", "falling x=0..25 n=15..30", "superfactorial n=0..15",
		"binomial n=0..66 k=0..n", "binomial n=60..135 k=1..n", "binomial n=0..3000 k=7", "binomial n=0..300 k=2..5", "binomial n=0 k=1..n",
		"binomial n=9223372036854775807 k=9223372036854775800..9223372036854775807", "binomial n=600 k=0..610",
		"multiset n=0..2 k=0..500", "multiset n=0..1000 k=2", "catalan n=0..35", "catalan n=0..70", "catalan n=1500..1510",
		"fuss-catalan p=1..9 r=1..2 n=0..60", "fuss-catalan p=7 n=500..520", "fuss-catalan p=1..900 n=3", "fuss-catalan p=3 r=1..900 n=3",
		"fibonacci n=0..92", "fibonacci n=0..183", "fibonacci n=0..184", "zigzag n=0..23", "zigzag n=0..45",
		"polygonal s=3 n=4294967000..4294967999", "polygonal s=3..900 n=5", "polygonal s=3..5 n=0..700",
	} {
		words := strings.Fields(table)
		for _, cpu := range vector.Available() {
			checkAgainstClosedForm(t, r, words[0], words[1:], engine.Config{Scheme: "auto", CPU: cpu})
		}
		config := randomConfig(r, "auto")
		config.Mod = testModuli[r.IntN(len(testModuli))]
		checkAgainstClosedForm(t, r, words[0], words[1:], config)
	}
}
