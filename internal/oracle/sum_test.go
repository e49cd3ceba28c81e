package oracle

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
)

func allRows(t rapid.TB, o *Oracle) ([]grid.Point, []uint64) {
	t.Helper()
	points := slices.Collect(o.Grid.Points(0, o.Grid.Rows()))
	return points, residues(t, o, points)
}

// loops runs a sum literally, and gives up once its budget is spent.
func loops(s *nest, at scope, budget *int) (total uint64) {
	if *budget--; at.values[slotJ] == at.values[slotN] {
		return s.termAt(&at)
	}
	low, high := s.bounds(&at)
	for i := low; i.compare(high) <= 0 && *budget > 0; i = i.plus(word(1)) {
		inner := at
		v := &inner.values
		if v[slotJ].small > 0 {
			v[slotPrev] = v[slotI]
		}
		v[slotJ], v[slotI], v[slotSum], v[slotProd] = v[slotJ].plus(word(1)), i, v[slotSum].plus(i), v[slotProd].times(i)
		total = s.m.Add(total, loops(s, inner, budget))
	}
	return total
}

func compileText(t rapid.TB, source string) function {
	t.Helper()
	parsed, err := expr.Parse("--term", source, sumNames)
	if err != nil {
		t.Fatal(err)
	}
	return compile(parsed.Root)
}

func TestSumsAgreeWithLoops(t *testing.T) {
	firsts := []string{"0..x", "1..x", "-2..1", "x..n", "3..9", "2^70..2^70+1"}
	lowers := []string{"0", "0", "0", "1", "i", "i-1", "-i", "j-2", "sum", "2*i", "prev"}
	uppers := []string{"i", "i+1", "2*i+1", "1-i", "i+i/j", "x", "j", "2-j", "n-j", "n-1-j-i", "x+sum", "3-sum", "prod", "prev+i", "j*i", "i%3", "j==2 ? -3 : i+2", "sum-i+1", "i*i", "i^2-i+1", "j==1 ? 1 : prev+i", "2*prev+1"}
	terms := []string{"1", "1", "i*i", "abs(i)", "n+x", "sum^2", "i%3", "abs(prod)+j", "abs(prev)", "(prev-i)^2"}
	compared, drawn := 0, 0
	if err := flag.Set("rapid.checks", "800"); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = flag.Set("rapid.checks", "100") })
	rapid.Check(t, func(t *rapid.T) {
		drawn++
		pick := func(from []string) string { return rapid.SampledFrom(from).Draw(t, "expression") }
		spec := SumSpec{pick(firsts), pick(lowers), pick(uppers), pick(terms)}
		n, x := grid.Range{Name: "n", Last: rapid.Int64Range(0, 4).Draw(t, "n")}, grid.Range{Name: "x", Last: rapid.Int64Range(0, 4).Draw(t, "x")}
		n.First, x.First = rapid.Int64Range(0, n.Last).Draw(t, "first n"), rapid.Int64Range(0, x.Last).Draw(t, "first x")
		if rapid.IntRange(0, 3).Draw(t, "shape") == 3 {
			x.To = grid.At("n")
		}
		o, err := Sum(spec, []grid.Range{n, x}, rapid.SampledFrom(testModuli).Draw(t, "mod"))
		if err != nil {
			t.Fatal(err)
		}
		s, _ := newNest(o.Modulus, spec)
		// The loops take the bounds as they were typed, not as newNest simplified them.
		literal := *s
		literal.lower, literal.upper = compileText(t, spec.Lower), compileText(t, spec.Upper)
		var want []uint64
		budget := 20000
		for p := range o.Grid.Points(0, o.Grid.Rows()) {
			want = append(want, loops(&literal, atRoot(p[0], p[1]), &budget))
		}
		if budget <= 0 {
			return
		}
		if _, got := allRows(t, o); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		compared++
		checkPolynomials(t, s, region{firstN: n.Last, lastN: n.Last, firstX: x.Last, lastX: x.Last})
	})
	if 2*compared < drawn {
		t.Errorf("only %d of %d sums were small enough to compare", compared, drawn)
	}
}

// checkPolynomials runs them wherever they are valid, even if they are not quicker.
func checkPolynomials(t *rapid.T, s *nest, r region) {
	budget := 20000
	want := loops(s, atRoot(r.lastN, r.lastX), &budget)
	if plan, ok := s.planPolynomials(context.Background(), r, 0); ok && budget > 0 {
		one := &tile{r, make([]uint64, 1)}
		if err := plan.run(context.Background(), one, r); err != nil || one.values[0] != want {
			t.Fatalf("polynomials give %d, %v; want %d", one.values[0], err, want)
		}
	}
}

func TestSumsTooWideToList(t *testing.T) {
	for _, mod := range testModuli {
		at := func(spec SumSpec, n, x int64) uint64 {
			o, err := Sum(spec, []grid.Range{{Name: "n", First: n, Last: n}, {Name: "x", First: x, Last: x}}, max(mod, 3))
			if err != nil {
				t.Fatal(err)
			}
			_, values := allRows(t, o)
			return values[0]
		}
		// Irwin's form counts the same trees.
		if a, b := at(SumSpec{Upper: "2*i+1"}, 70, 1), at(SumSpec{"1..2", "1", "2*i", "2*i"}, 69, 0); a != b {
			t.Errorf("mod %d: binary trees are %d by one sum and %d by another", mod, a, b)
		}
		if a, b := at(SumSpec{Upper: "x+sum"}, 70, 3), at(SumSpec{First: "x..2*x", Lower: "i", Upper: "2*i"}, 70, 3); a != b {
			t.Errorf("mod %d: x+sum gives %d, and its recurrence %d", mod, a, b)
		}
		got, want := at(SumSpec{First: "0..x*10^20", Upper: "i"}, 5, 1), bigMod(overFactorial(bigProduct(word(1e10).times(word(1e10)).plus(word(1)).big(), 1, 5), 5), divisor(max(mod, 3)))
		if got != want {
			t.Errorf("mod %d: C(10^20+5, 5) is %d, want %d", mod, got, want)
		}
	}
}

func TestAbsurdSumsAreErrors(t *testing.T) {
	for upper, n := range map[string]int64{"i": 1e18, "j": 1e18, "i+1": 1e8, "2*i+1": 1e5, "abs(i)+10^9": 5} {
		o, err := Sum(SumSpec{Upper: upper}, []grid.Range{{Name: "n", First: n, Last: n}, {Name: "x", First: 1, Last: 1}}, 0)
		if err != nil || o.Cursor()(t.Context(), make([]uint64, 1), []grid.Point{{n, 1}}) == nil {
			t.Errorf("%s at n=%d: want an error from the cursor, got %v before it", upper, n, err)
		}
	}
}

func TestEvaluation(t *testing.T) {
	for source, want := range map[string]string{
		"-7/2": "-4", "-7%2": "1", "7%-2": "-1", "7/-2": "-4", "(-2^63)/-1": "9223372036854775808", "-2^2": "-4", "0^0": "1",
		"(-1)^(10^30+1)": "-1", "2^63-1+1": "9223372036854775808", "-2^63-1": "-9223372036854775809", "2^32*2^32": "18446744073709551616",
		"isqrt(2^52-1)": "67108863", "isqrt(2^62-1)": "2147483647", "0 && 1/0": "0", "2 || 1/0": "1", "!3 + max(1, 5) + min(2, abs(-9))": "7",
		"(1<2) + (2<=2) + (2>2) + (1>=2) + (1!=1)": "2",
		"1/0": errDivision.Error(), "2^-1": errExponent.Error(), "isqrt(-1)": errRoot.Error(), "9^9^9^9": errHuge.Error(),
	} {
		var at scope
		got := fmt.Sprint(compileText(t, source)(&at).big())
		if at.err != nil {
			got = at.err.Error()
		}
		if got != want {
			t.Errorf("%s = %s, want %s", source, got, want)
		}
	}
}
