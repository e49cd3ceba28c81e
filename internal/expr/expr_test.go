package expr

import (
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/refusal"
)

var (
	testNames  = []string{"i", "j", "sum"}
	testValues = []Int{Word(7), Word(2), Word(-7)}
)

func evaluate(source string) (Int, error) {
	e, err := Parse("--upper", source, testNames)
	if err != nil {
		return Int{}, err
	}
	return e.Eval(testValues)
}

var valueCases = map[string]string{
	"i + i/j": "10", "sum/j": "-4", "sum%j": "1", "i%-j": "-1", "-7%2": "1",
	"2^3^2": "512", "2**3**2": "512", "-2^2": "-4", "(-2)^3": "-8", "0^0": "1", "(-1)^(10^30+1)": "-1",
	"10-3-2": "5", "100/10/5": "2", "1+2*3": "7", "+i": "7", "!i+1": "1", "!!sum": "1",
	"1 < 2 && 2 <= 2": "1", "i > j || 1/0": "1", "0 && 1/0": "0", "i && sum": "1", "i != 7": "0", "i >= 8": "0",
	"j == 1 ? 1/0 : j == 2 ? 5 : 6": "5", "min(i, j, 5)": "2", "max(sum, j)": "2", "abs(sum)": "7",
	"isqrt(2^52-1)": "67108863", "isqrt(10^40-1)": "99999999999999999999",
	"1e6": "1000000", "2.5e6": "2500000", "1_000": "1000", "010": "10", "1e20 + 1": "100000000000000000001",
	"9223372036854775807 + 1": "9223372036854775808", "(-2^63)/-1": "9223372036854775808", "2^64 - 2^64": "0",
}

func TestValues(t *testing.T) {
	for source, want := range valueCases {
		if got, err := evaluate(source); err != nil || got.Big().String() != want {
			t.Errorf("%s = %v, %v; want %s", source, got, err, want)
		}
	}
}

var mistakeCases = map[string]string{
	"i+":         "one of the names i, j, sum\n  i+\n    ^",
	"2*summ":     "mean sum? the names are i, j, sum, and the functions abs, isqrt, max, min\n  2*summ\n    ^",
	"i*1.5":      "1.5 is not a whole number",
	"1.000":      "not a whole number",
	"1e-3":       "not a whole number",
	"1e99999999": "beyond 10000",
	"2i":         "a product is written with *",
	"i//2":       "already rounds down",
	"i = 1":      "write ==",
	"0 < i < 3":  "do not chain",
	"(i":         `expected ")"`,
	"i)":         `unexpected ")"`,
	"i ? 1":      `expected ":"`,
	"min(i)":     "two or more",
	"abs(i, j)":  "one argument",
	"abs":        "is a function",
	"":           "expected a number",

	strings.Repeat("(", 101) + "1" + strings.Repeat(")", 101): "more than 100 deep",
	strings.Repeat("1+", 2048) + "1":                          "the limit is 4096",
}

func TestMistakes(t *testing.T) {
	for source, want := range mistakeCases {
		_, err := evaluate(source)
		isRefusal := errors.Is(err, refusal.Err) && strings.HasPrefix(err.Error(), "--upper")
		if !isRefusal || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want a refusal with %q", source, err, want)
		}
	}
	if _, err := evaluate(strings.Repeat("(", 100) + "1" + strings.Repeat(")", 100)); err != nil {
		t.Errorf("100 deep is allowed, but: %v", err)
	}
}

func TestFaultsNameTheExpressionAndThePoint(t *testing.T) {
	for source, want := range map[string]string{
		"i/(j-2)":    "--upper 'i/(j-2)' divides by zero at i=7, j=2",
		"i%0":        "--upper 'i%0' divides by zero at i=7",
		"2^sum":      "--upper '2^sum' has a negative exponent at sum=-7",
		"isqrt(sum)": "--upper 'isqrt(sum)' takes the root of a negative number at sum=-7",
		"9^9^9^9":    "--upper '9^9^9^9' passes the limit of 10 million digits",
		"3^21e6":     "--upper '3^21e6' passes the limit of 10 million digits",
	} {
		if _, err := evaluate(source); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestParseRange(t *testing.T) {
	low, high, err := ParseRange("--first", "-1..j ? 1e3 : 0", testNames)
	if err != nil {
		t.Fatal(err)
	}
	from, _ := low.Eval(testValues)
	to, _ := high.Eval(testValues)
	if from != Word(-1) || to != Word(1000) {
		t.Errorf("got %v..%v, want -1..1000", from, to)
	}
	if _, _, err := ParseRange("--first", "5", testNames); err == nil || !strings.Contains(err.Error(), "LO..HI") {
		t.Errorf("one bound: got %v", err)
	}
}

func TestIntAgreesWithBig(t *testing.T) {
	integers := rapid.Custom(func(t *rapid.T) *big.Int {
		edge := rapid.SampledFrom([]int64{0, 1 << 32, math.MaxInt64, math.MinInt64}).Draw(t, "edge")
		return new(big.Int).Add(big.NewInt(edge), big.NewInt(rapid.Int64().Draw(t, "offset")))
	})
	rapid.Check(t, func(t *rapid.T) {
		a, b := integers.Draw(t, "a"), integers.Draw(t, "b")
		check := func(op string, got Int, want *big.Int) {
			if _, fits := got.Int64(); got.Big().Cmp(want) != 0 || fits != want.IsInt64() {
				t.Fatalf("%v %s %v = %v, want %v", a, op, b, got, want)
			}
		}
		check("+", FromBig(a).Add(FromBig(b)), new(big.Int).Add(a, b))
		check("-", FromBig(a).Sub(FromBig(b)), new(big.Int).Sub(a, b))
		check("*", FromBig(a).Mul(FromBig(b)), new(big.Int).Mul(a, b))
		if b.Sign() != 0 {
			ratio := new(big.Rat).SetFrac(a, b)
			quotient, rest := FromBig(a).DivMod(FromBig(b))
			check("/", quotient, new(big.Int).Div(ratio.Num(), ratio.Denom()))
			check("%", quotient.Mul(FromBig(b)).Add(rest), a)
		}
	})
}

// FuzzParse checks that any text is either refused, or means the same inside
// a larger expression.
func FuzzParse(f *testing.F) {
	for _, cases := range []map[string]string{valueCases, mistakeCases} {
		for source := range cases {
			f.Add(source)
		}
	}
	f.Add("\xff\x1b[2J é..1")
	f.Fuzz(func(t *testing.T, source string) {
		if _, _, err := ParseRange("--first", source, testNames); err != nil && !errors.Is(err, refusal.Err) {
			t.Fatalf("not a refusal: %v", err)
		}
		e, err := Parse("--upper", source, testNames)
		if err != nil {
			if !errors.Is(err, refusal.Err) || strings.Count(err.Error(), "\n") > 2 {
				t.Fatalf("not a short refusal: %v", err)
			}
			return
		}
		value, err := e.Eval(testValues)
		if err != nil || len(source) > maxDepth/2 {
			return
		}
		if negated, err := evaluate("-(" + source + ")"); err != nil || negated.Add(value).Sign() != 0 {
			t.Fatalf("%s is %v, but its negation is %v, %v", source, value, negated, err)
		}
	})
}
