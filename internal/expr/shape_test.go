package expr

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func randomSource(t *rapid.T, depth int) string {
	if depth == 0 || rapid.IntRange(0, 3).Draw(t, "leaf") == 0 {
		operands := []string{"i", "i", "j", "0", "1", "2", "(-3)", "2147483648", "576460752303423488"}
		return rapid.SampledFrom(operands).Draw(t, "operand")
	}
	form := rapid.SampledFrom([]string{
		"(%s+%s)", "(%s-%s)", "(%s*%s)", "(%s/%s)", "(%s%%%s)", "min(%s,%s)", "max(%s,%s)",
		"(abs(%s)+-%s)", "(isqrt(%s)+!%s)", "(%s^min(%s,3))", "(%s^2+%s)",
		"(%s<%s)", "(%s>=%s)", "(%s==%s)", "(%s!=%s)", "(%s&&%s)", "(%s||%s)", "(%s?%s:i)", "(j?%s:%s)",
	}).Draw(t, "form")
	return fmt.Sprintf(form, randomSource(t, depth-1), randomSource(t, depth-1))
}

// Each shortcut makes a claim about many points, which Eval checks one by one.
func TestShortcutsAgreeWithEval(t *testing.T) {
	const count = 12
	property := func(t *rapid.T) {
		e, err := Parse("--upper", randomSource(t, 3), testNames[:2])
		if err != nil {
			t.Fatal(err)
		}
		first, j := rapid.Int64Range(-14, 6).Draw(t, "first"), rapid.Int64Range(-2, 3).Draw(t, "j")
		run := e.Runner(0).Run([]Int{{}, Word(j)}, first, count)
		hull, enclosed := e.Enclose([]Interval{Between(first, first+count-1), Between(j, j+1)})
		neverFails := e.NeverFails([]Interval{Between(first, first+count-1), Between(j, j)})
		drift, drifts := e.Drift(0, 1)
		period, repeats := e.Period(0, 1<<40)
		var values []Int
		for k := range int64(count) {
			value, err := e.Eval([]Int{Word(first + k), Word(j)})
			if run != nil && (err != nil || value != Word(run[k])) {
				t.Fatalf("%s at i=%d: the run has %d, but Eval %v, %v", e, first+k, run[k], value, err)
			}
			moved, errMoved := e.Eval([]Int{Word(first + k + 1), Word(j + 1)})
			if drifts && ((err == nil) != (errMoved == nil) || err == nil && moved.Sub(value).Cmp(drift) != 0) {
				t.Fatalf("%s at i=%d goes from %v to %v, not by %v", e, first+k, value, moved, drift)
			}
			later, errLater := e.Eval([]Int{Word(first + k + period), Word(j)})
			if repeats && ((err == nil) != (errLater == nil) || later.Cmp(value) != 0) {
				t.Fatalf("%s at i=%d is %v, but %d later is %v", e, first+k, value, period, later)
			}
			if err != nil && neverFails {
				t.Fatalf("%s is said never to fail, but: %v", e, err)
			}
			if err != nil {
				continue
			}
			values = append(values, value)
			if enclosed && !hull.Holds(Interval{value, value}) {
				t.Fatalf("%s at i=%d is %v, outside %v", e, first+k, value, hull)
			}
		}
		degree, polynomial := e.Degree(0)
		if !polynomial || len(values) == 0 {
			return
		}
		if len(values) < count {
			t.Fatalf("%s is called a polynomial, but fails at some points", e)
		}
		for order := 0; order <= degree && len(values) > 0; order++ {
			for k := range values[1:] {
				values[k] = values[k+1].Sub(values[k])
			}
			values = values[:len(values)-1]
		}
		if slices.ContainsFunc(values, func(v Int) bool { return v.Sign() != 0 }) {
			t.Fatalf("%s is not of degree %d", e, degree)
		}
	}
	for range 30 {
		rapid.Check(t, property)
	}
}

func TestDegree(t *testing.T) {
	for source, want := range map[string]int{
		"2^j": 0, "j == 1 ? 1 : 2*i/2": 1, "i*(i+1)/2": 2, "(i*j+1)^3": 3, "i/2": -1, "2^i": -1, "min(i, 3)": -1,
	} {
		e, _ := Parse("--upper", source, testNames)
		if degree, ok := e.Degree(0); ok != (want >= 0) || ok && degree != want {
			t.Errorf("%s: got %d, %t; want %d", source, degree, ok, want)
		}
	}
}

func TestPeriod(t *testing.T) {
	for source, want := range map[string]int64{
		"j": 1, "i%4 + (i^2-j)%6": 12, "i%2 ? 5 : 1": 2, "i": 0, "(i/2)%3": 0, "2^i%7": 0, "i%0": 0, "i%11*(i%10)": 0,
	} {
		e, _ := Parse("--upper", source, testNames)
		if period, ok := e.Period(0, 100); ok != (want > 0) || ok && period != want {
			t.Errorf("%s: got %d, %t; want %d", source, period, ok, want)
		}
	}
}

func TestTooLongIsExact(t *testing.T) {
	limit, err := Word(10).Pow(Word(10_000_000))
	if err != nil || !TooLong(limit.Big()) || !TooLong(limit.Neg().Big()) || TooLong(limit.Sub(Word(1)).Big()) {
		t.Errorf("10^10000000 should be the least number that is too long: %v", err)
	}
}
