package derive

import (
	"testing"

	"github.com/summa/summa/internal/formula/syntax"
)

func parsed(t *testing.T, text string) (*syntax.Formula, tail) {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	rule, _ := tailOf(f)
	return f, rule
}

func TestCycles(t *testing.T) {
	type bound struct{ period, degree int64 }
	for text, want := range map[string]bound{
		"n*(n+1)/2": {1, 2}, "floor(n^2/4)": {4, 2}, "n*(-1)^n": {2, 1}, "n^2 mod 5": {5, 0}, "binomial(2n,3)": {1, 3},
		"Sum_{k=1..n/2} k^2": {2, 3},
		// None of these is a polynomial all the way from 0 to 1,000.
		"n^2 + floor(n/1000)": {}, "Sum_{k=9..n} k": {}, "Sum_{k=0..500-n} k": {}, "abs(n-900)": {}, "n^3/n": {}, "2^n": {},
	} {
		_, rule := parsed(t, text)
		c, ok := classifier{low: 0, high: 1000}.cycleOf(rule.value)
		if ok != (want != bound{}) || ok && want != (bound{c.period, c.degree}) {
			t.Errorf("%s: got %+v, %v", text, c, ok)
		}
	}
}

func TestOrders(t *testing.T) {
	for text, want := range map[string]int64{"2^n - n": 3, "n*Fibonacci(3n)": 4, "Lucas(n)^3": 4, "n!": 0, "2^(n^2)": 0, "0^n": 0} {
		_, rule := parsed(t, text)
		if order, ok := (classifier{}).orderOf(rule.value); ok != (want > 0) || ok && order != want {
			t.Errorf("%s: got %d, %v", text, order, ok)
		}
	}
}

func TestRecurrencesAreReadFromTheTree(t *testing.T) {
	for text, want := range map[string]string{
		"a(n+1) = (4n+2)*a(n)/(n+2), a(0) = 1":    "(n + 1)*a(n) = (4*n - 2)*a(n-1)",
		"a(n) - a(n-2)/2 = n, a(0) = a(1) = 0":    "2*a(n) = a(n-2) + 2*n",
		"a(n) = a(n-1)*(n-9)/(n-9), a(0) = 1":     "(n - 9)*a(n) = (n - 9)*a(n-1)",
		"G.f.: (x + x^2)/(x*(1-x)^2)":             "a(n) = 2*a(n-1) - a(n-2)",
		"a(n) = a(n-1)/(1/(n-9)), a(0) = 1":       "",
		"a(n) = a(n-1)*a(n-2), a(0) = a(1) = 2":   "",
		"a(n) = a(n+1) + a(n-1), a(0) = a(1) = 2": "a(n) = a(n-1) - a(n-2)",
	} {
		f, rule := parsed(t, text)
		r, ok := rationalSeries(f)
		if !f.IsSeries() {
			var form linearForm
			if form, ok = linearFormOf(rule); ok {
				r, ok = form.relation(rule)
			}
		}
		if ok != (want != "") || ok && r.String() != want {
			t.Errorf("%s: got %v, %v", text, r.Times, ok)
		}
	}
}
