package nested

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
)

// TestMain seeds the random sums. Flags given to go test override it.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1951"), flag.Set("rapid.checks", "4000")); err != nil {
		panic(err)
	}
	m.Run()
}

// randomExpression draws from the whole grammar, faults included.
func randomExpression(t *rapid.T, names []string, depth int) string {
	if depth == 0 || rapid.IntRange(0, 4).Draw(t, "leaf") == 0 {
		if rapid.IntRange(0, 2).Draw(t, "number") == 0 {
			return fmt.Sprintf("(%d)", rapid.IntRange(-2, 4).Draw(t, "value"))
		}
		return rapid.SampledFrom(names).Draw(t, "name")
	}
	form := rapid.SampledFrom([]string{
		"(%s+%s)", "(%s-%s)", "(%s*%s)", "(%s/%s)", "(%s%%%s)", "min(%s,%s)", "max(%s,%s)", "abs(%s-%s)", "(%s<%s)", "(%s==%s)",
		"(%s&&%s)", "(!%s+%s)", "(%s ? %s : 2)", "(j%%2 ? %s : %s)", "(isqrt(%s)-%s)", "(%s^2-%s)", "(2^min(%s,3)+%s)",
	}).Draw(t, "form")
	return fmt.Sprintf(form, randomExpression(t, names, depth-1), randomExpression(t, names, depth-1))
}

// randomAffine draws the kind of bound that suits the polynomial engines.
func randomAffine(t *rapid.T, state []string, leastSlope, mostSlope int) string {
	text := rapid.SampledFrom([]string{"0", "1", "-1", "2", "j", "x", "n-j", "j%2", "n-j-2"}).Draw(t, "offset")
	for _, name := range state {
		text += fmt.Sprintf("+%d*%s", rapid.IntRange(leastSlope, mostSlope).Draw(t, "slope"), name)
	}
	return text
}

func randomSpec(t *rapid.T) Spec {
	state := rapid.SampledFrom([][]string{{"i"}, {"sum"}, {"i"}, {}, {"prev", "i"}, {"sum", "i"}, {"prod"}, {"i", "sum", "prev", "prod"}}).Draw(t, "state")
	visible := append(state[:len(state):len(state)], rapid.SampledFrom([][]string{{"j"}, {"(n-j)"}, {"x"}, {"n", "x", "j"}}).Draw(t, "axes")...)
	spec := Spec{
		First: rapid.SampledFrom([]string{"0..x", "1..x", "-2..1", "x..x+1", "0..n", "x-n..2", "1..1", "0..2/(x-1)"}).Draw(t, "first"),
		Lower: "0",
		Term:  rapid.SampledFrom([]string{"1", "10^30", "x+n", "0"}).Draw(t, "term"),
	}
	if len(state) > 0 && rapid.Bool().Draw(t, "varying term") {
		form := rapid.SampledFrom([]string{"%s^2", "%s+3", "%[1]s*(%[1]s+1)/2", "%[1]s*%[1]s*10^25+j", "%s/2+2", "%s"}).Draw(t, "term")
		spec.Term = fmt.Sprintf(form, state[0])
	}
	switch rapid.IntRange(0, 5).Draw(t, "kind") {
	case 0:
		spec.Upper = randomAffine(t, state, 0, 2)
	case 1:
		spec.Lower, spec.Upper = randomAffine(t, state, -1, 1), randomAffine(t, state, -1, 2)
	case 2:
		spec.Lower = randomExpression(t, visible, 1)
		spec.Upper = spec.Lower + "+" + randomAffine(t, nil, 0, 0)
	case 3:
		spec.Upper = randomExpression(t, visible, 2)
	case 4:
		spec.Lower, spec.Upper = randomExpression(t, visible, 1), randomExpression(t, visible, 2)
	default:
		spec.Upper, spec.Term = randomExpression(t, visible, 2), randomExpression(t, visible, 2)
	}
	return spec
}

// A rationed context ends after so many looks, which bounds a random sum's work
// without a clock.
type rationed struct {
	context.Context
	looks int
}

func (r *rationed) Err() error {
	if r.looks--; r.looks < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// solve returns the values of a grid, up to the first error.
func solve(ctx context.Context, table job, engines []evaluator, domain *grid.Grid) ([]*big.Int, error) {
	s := newSolver(table, engines)
	var values []*big.Int
	for p := range domain.Points(0, domain.Rows()) {
		value := new(big.Int)
		if err := s.value(ctx, value, p[0], p[1]); err != nil {
			return values, err
		}
		values = append(values, value)
	}
	return values, nil
}

func TestEveryEngineAgreesWithTheLiteralLoops(t *testing.T) {
	served := map[string]int{}
	property := func(t *rapid.T) {
		spec := randomSpec(t)
		mod := rapid.SampledFrom([]uint64{0, 0, 0, 2, 12, math.MaxInt64}).Draw(t, "mod")
		n, x := span{high: rapid.Int64Range(1, 6).Draw(t, "n")}, span{high: rapid.Int64Range(0, 4).Draw(t, "x")}
		if n.high < 3 && rapid.Bool().Draw(t, "many x") {
			x.high += 20
		}
		n.low, x.low = rapid.Int64Range(0, n.high).Draw(t, "first n"), rapid.Int64Range(0, x.high).Draw(t, "first x")
		t.Logf("%+v", spec)
		s, err := parse(spec, mod)
		if err != nil {
			t.Fatal(err)
		}
		domain, _ := grid.New([]grid.Range{{Name: "n", First: n.low, Last: n.high}, {Name: "x", First: x.low, Last: x.high}})
		table := job{sum: s, n: span{max(1, n.low), n.high}, x: x, memory: 1 << 22, mayYield: true}
		ctx := context.Background()
		want, fault := solve(&rationed{ctx, 40}, table, plan(ctx, table, schemeNaive), domain)
		if errors.Is(fault, context.DeadlineExceeded) {
			return
		}
		if mod == 0 {
			checkOutline(t, s, n, x, want, fault == nil)
		}
		engines := plan(ctx, table, schemeAuto)
		for k := range len(engines) + 1 {
			name, alone := schemeAuto, engines
			if k < len(engines) {
				name, alone = engines[k].way, engines[k:k+1]
			}
			got, err := solve(ctx, table, alone, domain)
			for row := range min(len(got), len(want)) {
				if got[row].Cmp(want[row]) != 0 {
					t.Fatalf("%s: row %d is %v, want %v", name, row, got[row], want[row])
				}
			}
			gaveUp := name != schemeAuto && errors.Is(err, errUnsuited) || errors.As(err, new(tooBig))
			if len(got) > len(want) || len(got) < len(want) && !gaveUp {
				t.Fatalf("%s: %d rows and %v, want %d rows and %v", name, len(got), err, len(want), fault)
			}
			if err == nil {
				served[name]++
			}
		}
	}
	rapid.Check(t, property)
	if len(served) != 8 && !t.Failed() {
		t.Errorf("want auto and seven engines to be tried, got %v", served)
	}
}

func checkOutline(t *rapid.T, s *sum, n, x span, values []*big.Int, complete bool) {
	o := s.outline(n, x)
	for row, value := range values {
		if v := expr.FromBig(value); v.Log2Below() > o.mostBits || complete && row == len(values)-1 && v.Log2Above() < o.leastBits {
			t.Fatalf("row %d is %v, outside %+v", row, value, o)
		}
	}
}

// The literal loops cannot reach wide columns, high degrees or far points, so
// there the engines are held to one another.
func TestEnginesAgreeOnLargeSums(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		n, x span
	}{
		{Spec{"0..x", "0", "i+1", "1"}, span{70, 75}, span{0, 3}},
		{Spec{"0..x", "1", "i+j", "i^2"}, span{1, 25}, span{70, 72}},
		{Spec{"0..x", "0", "n-1-j-i", "1"}, span{1, 60}, span{0, 0}},
		{Spec{"-x..x", "i-2", "i+1", "i*i*10^40"}, span{30, 40}, span{5, 5}},
		{Spec{"0..x", "0", "x+sum", "sum+1"}, span{1, 8}, span{1, 3}},
		{Spec{"x/2..x", "0", "2*i+1", "1"}, span{3, 3}, span{900, 960}},
		{Spec{"0..x", "0", "i*(i+1)/2", "i"}, span{1, 3}, span{0, 12}},
		{Spec{"0..x", "0", "j == 1 ? 1 : prev+i", "prev+1"}, span{1, 11}, span{0, 1}},
		{Spec{"0..x", "0", "sum+i", "sum*i"}, span{1, 5}, span{1, 2}},
		{Spec{"0..x", "0", "i + i/j", "1"}, span{20, 20}, span{198, 200}},
		{Spec{"1..x", "0", "x+sum", "x*sum"}, span{1, 2}, span{0, 40}},
		{Spec{"0..2*x", "j", "(j+1)*x+j", "n"}, span{3, 4}, span{3, 80}},
		{Spec{"0..x", "j", "n+x", "3"}, span{90, 92}, span{0, 2}},
	} {
		for _, mod := range []uint64{0, 1 << 62, 1e18 + 6} {
			s, err := parse(c.spec, mod)
			if err != nil {
				t.Fatal(err)
			}
			domain, _ := grid.New([]grid.Range{{Name: "n", First: c.n.low, Last: c.n.high}, {Name: "x", First: c.x.low, Last: c.x.high}})
			table := job{sum: s, n: c.n, x: c.x, memory: 1 << 30}
			engines, want := plan(t.Context(), table, schemeAuto), ""
			for k, e := range engines {
				got, err := solve(t.Context(), table, engines[k:k+1], domain)
				if k == 0 {
					want = fmt.Sprint(got)
				}
				if err != nil || len(engines) < 2 || fmt.Sprint(got) != want {
					t.Errorf("%+v mod %d: %s differs from %s: %v", c.spec, mod, e.way, engines[0].way, err)
				}
			}
		}
	}
}
