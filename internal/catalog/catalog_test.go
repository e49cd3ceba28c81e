package catalog

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// valuesOf computes a name or a formula over axes parted by spaces.
func valuesOf(t *testing.T, text, axes string) (values []string) {
	t.Helper()
	opened, err := Open(definition.Spec{Family: text}, nil)
	if err != nil {
		t.Fatal(err)
	}
	table, err := definition.Table(opened, strings.Fields(axes), engine.Config{Scheme: "auto", Workers: 1, MaxMemory: 1 << 30})
	if err == nil {
		err = table.Prepare(t.Context())
	}
	filled := batch.Batch{Kind: batch.Text}
	if err == nil {
		err = table.Filler().Fill(t.Context(), &filled, 0, table.Grid().Rows())
	}
	if err != nil || filled.Finish() != nil {
		t.Fatalf("%s %s: %v", text, axes, err)
	}
	for i := range filled.Len() {
		values = append(values, filled.Value(new(big.Int), i).String())
	}
	return values
}

func TestNamesAreDistinctAndIdsInOrder(t *testing.T) {
	all := names()
	ids := all[slices.IndexFunc(all, oeisID.MatchString):]
	if !slices.IsSorted(ids) || len(slices.Compact(slices.Sorted(slices.Values(all)))) != len(all) {
		t.Error("catalog.txt has a name twice, or out of order")
	}
}

// Many lines give a recurrence, because that is quick. Here each meets the sum,
// product or series that defines it.
func TestLinesMatchASecondFormula(t *testing.T) {
	for name, second := range map[string]string{
		"lucas":        "Fibonacci(n-1) + Fibonacci(n+1)",
		"pell":         "Sum_{k=0..n/2} C(n,2k+1)*2^k",
		"motzkin":      "Sum_{k=0..n/2} C(n,2k)*Catalan(k)",
		"derangements": "n!*Sum_{k=0..n} (-1)^k/k!",
		"bell":         "a(n+1) = Sum_{k=0..n} C(n,k)*a(k), a(0) = 1",
		"partitions":   "G.f.: Sum_{k>=0} x^(k^2)/Product_{j=1..k} (1-x^j)^2",
		"A000085":      "E.g.f.: exp(x + x^2/2)",
		"A000168":      "2*3^n*Catalan(n)/(n+2)",
		"A000172":      "Sum_{k=0..n} C(n,k)^3",
		"A000179":      "a(0) = 1, a(n) = Sum_{k=0..n} (-1)^k*2n*C(2n-k,k)*(n-k)!/(2n-k)",
		"A000254":      "n!*Sum_{k=1..n} 1/k",
		"A000255":      "E.g.f.: exp(-x)/(1-x)^2",
		"A000257":      "a(0) = 1, a(n) = 3*2^(n-1)*Catalan(n)/(n+2)",
		"A000262":      "E.g.f.: exp(x/(1-x))",
		"A000364":      "a(0) = 1, a(n) = Sum_{k=1..n} (-1)^(k+1)*C(2n,2k)*a(n-k)",
		"A000898":      "E.g.f.: exp(2x + x^2)",
		"A000957":      "G.f.: (1-sqrt(1-4x))/(3-sqrt(1-4x))",
		"A001003":      "G.f.: (1+x-sqrt(1-6x+x^2))/(4x)",
		"A001181":      "a(0) = 1, a(n) = Sum_{k=1..n} C(n+1,k-1)*C(n+1,k)*C(n+1,k+1)/((n+1)*C(n+1,2))",
		"A001339":      "Sum_{k=0..n} C(n,k)*(k+1)!",
		"A001464":      "E.g.f.: exp(-x - x^2/2)",
		"A001515":      "Sum_{k=0..n} (n+k)!/((n-k)!*k!*2^k)",
		"A001850":      "Sum_{k=0..n} C(n,k)*C(n+k,k)",
		"A002212":      "a(0) = 1, a(n) = Sum_{k=1..n} C(n-1,k-1)*Catalan(k)",
		"A002426":      "G.f.: 1/sqrt(1-2x-3x^2)",
		"A002720":      "Sum_{k=0..n} k!*C(n,k)^2",
		"A002893":      "Sum_{k=0..n} C(n,k)^2*C(2k,k)",
		"A002895":      "Sum_{k=0..n} C(n,k)^2*C(2k,k)*C(2n-2k,n-k)",
		"A003422":      "Sum_{k=0..n-1} k!",
		"A005043":      "Sum_{k=0..n} (-1)^(n-k)*C(n,k)*Catalan(k)",
		"A005165":      "Sum_{k=1..n} (-1)^(n-k)*k!",
		"A005258":      "Sum_{k=0..n} C(n,k)^2*C(n+k,k)",
		"A005259":      "Sum_{k=0..n} C(n,k)^2*C(n+k,k)^2",
		"A005773":      "G.f.: (1 + sqrt((1+x)/(1-3x)))/2",
		"A006318":      "G.f. A(x) satisfies A(x) = 1 + x*A(x) + x*A(x)^2",
		"A007489":      "Sum_{k=1..n} k!",
		"A122045":      "E.g.f.: sech(x)",
	} {
		if got, want := valuesOf(t, name, "0..60"), valuesOf(t, second, "0..60"); !slices.Equal(got, want) {
			t.Errorf("%s is not %s", name, second)
		}
	}
}

func TestTrianglesAreReadByRows(t *testing.T) {
	const from0, from1 = "n=0..19 k=0..n", "n=1..20 k=1..n" // 210 values each
	for _, c := range []struct{ id, indices, second, axes string }{
		{"A007318", "0..209", "n!/(k!*(n-k)!)", from0},
		{"A007318", "8..9", "C(n,k)", "n=3 k=2..3"},
		{"A008275", "1..210", "Stirling1(n,k)", from1},
		{"A008277", "1..210", "Sum_{j=0..k} (-1)^j*C(k,j)*(k-j)^n/k!", from1},
		{"A008279", "0..209", "n!/(n-k)!", from0},
		{"A008288", "0..209", "Sum_{j=0..k} C(k,j)*C(n-k,j)*2^j", from0},
		{"A008292", "1..210", "Sum_{j=0..k} (-1)^j*C(n+1,j)*(k-j)^n", from1},
		{"A008297", "1..210", "(-1)^n*C(n-1,k-1)*n!/k!", from1},
		{"A027907", "4..224", "Sum_{j=0..k} C(n,j)*C(j,k-j)", "n=2..14 k=0..2*n"},
		{"A028246", "1..210", "(k-1)!*Stirling2(n,k)", from1},
		{"A173018", "0..209", "Sum_{j=0..k} (-1)^j*C(n+1,j)*(k+1-j)^n", from0},
	} {
		if got, want := valuesOf(t, c.id, c.indices), valuesOf(t, c.second, c.axes); !slices.Equal(got, want) {
			t.Errorf("%s %s is not %s", c.id, c.indices, c.second)
		}
	}
}

func TestEveryIndexOfATriangleHasItsPoint(t *testing.T) {
	for _, rows := range []byRows{{growth: 1}, {offset: 1, firstRow: 1, growth: 1}, {growth: 2}} {
		for _, row := range []int64{1, 2, 3, 94_906_267, 1 << 31, 3_037_000_499} {
			start := rows.index(grid.Point{row + rows.firstRow, rows.firstRow})
			end := rows.point(start - 1)
			if rows.point(start) != (grid.Point{row + rows.firstRow, rows.firstRow}) || end[1] != end[0]*rows.growth {
				t.Errorf("%+v: row %d starts at %v, after %v", rows, row, rows.point(start), end)
			}
		}
		if p := rows.point(math.MaxInt64); rows.index(p) != math.MaxInt64 || p[1] > p[0]*rows.growth {
			t.Errorf("%+v: the last index is at %v", rows, p)
		}
	}
}
