package syntax

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/summa/summa/internal/refusal"
)

var signs = map[Op]string{
	Add: "+", Subtract: "-", Multiply: "*", Divide: "/", Power: "^", Mod: "%",
	Less: "<", AtMost: "<=", Equal: "=", NotEqual: "!=", And: "&", Or: "|",
}

// show writes a tree with every bracket, and each variable by its slot.
func show(node *Node) string {
	var args []string
	for _, arg := range node.Args {
		args = append(args, show(arg))
	}
	if sign, ok := signs[node.Op]; ok {
		return "(" + strings.Join(args, sign) + ")"
	}
	letter := string("nkijlm"[min(node.Slot, 5)])
	switch node.Op {
	case Number:
		return node.Value.String()
	case Variable:
		return letter
	case X:
		return "x"
	case Infinity:
		return "oo"
	}
	name := map[Op]string{Negate: "-", Term: "a", Self: "A", Sum: "S" + letter, Product: "P" + letter, Call: node.Function.String()}[node.Op]
	return name + "[" + strings.Join(args, ",") + "]"
}

func showFormula(f *Formula) string {
	if f.IsSeries() {
		return map[Kind]string{Ordinary: "gf ", Exponential: "egf "}[f.Kind] + show(f.Series)
	}
	var rules []string
	for _, r := range f.Rules {
		text := fmt.Sprint(r.Indices) + show(r.Value)
		if r.Condition != nil {
			text += " if " + show(r.Condition)
		}
		rules = append(rules, text)
	}
	return strings.Join(rules, "; ")
}

func mustParse(t *testing.T, text string) *Formula {
	t.Helper()
	f, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"-n^2":                           "-[(n^2)]",
		"2^3^n":                          "(2^(3^n))",
		"2^-n*3":                         "((2^-[n])*3)",
		"2^n(n+1)":                       "((2^n)*(n+1))",
		"2n!":                            "(2*factorial[n])",
		"2^n!":                           "(2^factorial[n])",
		"n!!n!":                          "(double factorial[n]*factorial[n])",
		"1/2*3n":                         "(((1/2)*3)*n)",
		"(n+1)2^n":                       "((n+1)*(2^n))",
		"2*n mod 2^3":                    "((2*n)%(2^3))",
		"2|n-|n-3||":                     "(2*abs[(n-abs[(n-3)])])",
		"3·n**2 − 2×n²":                  "((3*(n^2))-(2*(n^2)))",
		"C(n,2)BINOMIAL(n,3)":            "(binomial[n,2]*binomial[n,3])",
		"Sum_{k=1..n} k^2 + 1":           "(Si[1,n,(i^2)]+1)",
		"Sum_{0<k<=n} k/2":               "Si[1,n,(i/2)]",
		"Sum_{i=1..n, j=1..i} 2ij":       "Si[1,n,Sj[1,i,((2*i)*j)]]",
		"Prod_{k=1..n} k/Sum_{k=1..n} k": "(Pi[1,n,i]/Si[1,n,i])",
	} {
		if got := show(mustParse(t, text).Rules[0].Value); got != want {
			t.Errorf("%s is read as %s, want %s", text, got, want)
		}
	}
}

func TestRulesAndSeries(t *testing.T) {
	for text, want := range map[string]string{
		"a(n) = 1, a(2n) = n, a(3) = a(4) = 7.":      "[{0 0 3}]7; [{0 0 4}]7; [{2 0 0}]n; [{1 0 0}]1",
		"a(0) = 1 = a(1)\na(2*k+3) = k":              "[{0 0 0}]1; [{0 0 1}]1; [{2 0 3}]n",
		"F(1)=...=F(3)=0; thereafter F(n) = nF(n-1)": "[{0 0 1}]0; [{0 0 2}]0; [{0 0 3}]0; [{1 0 0}](n*a[(n-1)])",
		"(n+1)*a(n) - 4*a(n-1) = 0":                  "[{1 0 0}]((4*a[(n-1)])/(n+1))",
		"D-finite with recurrence a(n+2)/n = a(n)":   "[{1 0 2}](a[n]/(1/n))",

		"a(n) = 1, n > 2, a(n) = 2":                         "[{1 0 0}]2 if (2<n); [{1 0 0}]1",
		"a(n) = 1, n > 2; a(n) = 2":                         "[{1 0 0}]1 if (2<n); [{1 0 0}]2",
		"a(n) = 1, n > 2, a(0) = 2":                         "[{0 0 0}]2; [{1 0 0}]1 if (2<n)",
		"a(n) = 1 with a(0) = 2 for n >= 1":                 "[{0 0 0}]2; [{1 0 0}]1 if (1<=n)",
		"a(0) = 2 for n > 0, a(n) = 1":                      "[{0 0 0}]2; [{1 0 0}]1 if (0<n)",
		"a(n) = 0; if n odd then a(n) = 1":                  "[{1 0 0}]1 if ((n%2)=1); [{1 0 0}]0",
		"a(n) = 1 if n is even, 0 otherwise":                "[{1 0 0}]1 if ((n%2)=0); [{1 0 0}]0",
		"a(n) = 1 for n = 0, 1; else a(n) = n":              "[{1 0 0}]1 if ((n=0)|(n=1)); [{1 0 0}]n",
		"a(n) = 1 if n = 0, 2 otherwise":                    "[{1 0 0}]1 if (n=0); [{1 0 0}]2",
		"a(n) = 1 if n == 1 (mod 4)":                        "[{1 0 0}]1 if (((n-1)%4)=0)",
		"a(n) = n if n > 0 and a(n-1) = 0 and a(0) = 5":     "[{0 0 0}]5; [{1 0 0}]n if ((0<n)&(a[(n-1)]=0))",
		"a(n) = n (n >= 2)":                                 "[{1 0 0}]n if (2<=n)",
		"a(n) = n if n > 2 and a(n) = 1 otherwise":          "[{1 0 0}]n if (2<n); [{1 0 0}]1",
		"a(n) = n if n > 2 is odd":                          "[{1 0 0}]n if ((2<n)&((n%2)=1))",
		"a(n) = 0, if n > 2, a(n) = 1, otherwise":           "[{1 0 0}]0 if (2<n); [{1 0 0}]1",
		"a(n) = 0, if n > 2, 1 otherwise, a(0) = 4":         "[{0 0 0}]4; [{1 0 0}]0 if (2<n); [{1 0 0}]1",
		"a(n) = 0, for n < 2, a(n) = n thereafter":          "[{1 0 0}]0 if (n<2); [{1 0 0}]n",
		"a(n) = a(n+1) - a(n-1)":                            "[{1 0 1}]((a[n]--[a[(n-1)]])/1)",
		"T(n,k) = 1; T(n,k) = 5, 0 <= k <= n-2":             "[{1 0 0} {0 1 0}]5 if ((0<=k)&(k<=(n-2))); [{1 0 0} {0 1 0}]1",
		"T(n,k) = 1 if k = 0, else T(n,k) = 5, 0 <= k <= n": "[{1 0 0} {0 1 0}]1 if (k=0); [{1 0 0} {0 1 0}]5",
		"a(10^3) = 1":          "[{0 0 1000}]1",
		"T(n,k) = 1 for k < n": "[{1 0 0} {0 1 0}]1 if (k<n)",
		"n^k":                  "[{1 0 0} {0 1 0}](n^k)",
		"T(n,m) = m, T(n,n-1) = 2, T(0,m) = 3, T(0,0)=4": "[{0 0 0} {0 0 0}]4; [{1 0 0} {1 0 -1}]2; [{0 0 0} {0 1 0}]3; [{1 0 0} {0 1 0}]k",
		"T(n,0) = 1; for 0 < k < n, T(n,k) = 2":          "[{1 0 0} {0 0 0}]1; [{1 0 0} {0 1 0}]2 if ((0<k)&(k<n))",

		"Triangle T(n,k), read by rows: T(n,k) = k, n >= 0, 0 <= k <= n.": "[{1 0 0} {0 1 0}]k",
		"Table defined by T(n,k) = k (1<=k<=n), read by rows.":            "[{1 0 0} {0 1 0}]k",
		"T(n,k) = 0 otherwise; T(n,k) = k for 1 <= k <= n":                "[{1 0 0} {0 1 0}]k if ((1<=k)&(k<=n)); [{1 0 0} {0 1 0}]0",

		"Expansion of Product_{k>0} (1-q^k) in powers of q.":    "gf Pi[1,oo,(1-(x^i))]",
		"expansion of E.G.F e^x sqrt(1-x)":                      "egf (exp[x]*((1-x)^(1/2)))",
		"G.f. A(x) satisfies: A(x) = 1 + xA(x^2)":               "gf (1+(x*A[(x^2)]))",
		"E.g.f.: B(z) = z cot(z) + B(-z)":                       "egf ((x*(1/tan[x]))+A[-[x]])",
		"G.f.: Product_{k>=1} (1+x^k) / Product_{k>=1} (1-x^k)": "gf (Pi[1,oo,(1+(x^i))]/Pi[1,oo,(1-(x^i))])",
	} {
		if got := showFormula(mustParse(t, text)); got != want {
			t.Errorf("%s is read as\n%s, want\n%s", text, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "empty",
		"a(n) = n^2 for prime n":     `"prime"`,
		"a(n) = n^2. See also A0001": `"See"`,
		"a(n) = A000045(n)":          "another entry",
		"a(n) = binomal(n,2)":        "did you mean binomial?",
		"a(n) = F(n)":                "function F",
		"a(n) = C(n)":                "function C",
		"a(n) = 2mn":                 `"mn"`,
		"1/2n":                       "/(2*n), or /2*n",
		"n!/2!(n-2)!":                "after a division",
		"2^2n":                       "^(2*n)",
		"2^nk":                       "^(n*k)",
		"T(n,0) = 1, T(n,k) = T(n-1,k) + T(n,k-1), 0 <= k <= n": "for k > n",
		"Product_{i=1..n} (2i-1) * Product_{j=1..n} (2j)":       "beside it",
		"round(n/2)":                         "floor(x + 1/2)",
		"n^2 (mod 5)":                        "(x) mod m",
		"n2":                                 "operator is missing",
		"n + 1 mod 3":                        "mod beside",
		"-n mod 3":                           "mod beside",
		"n mod 3 - 1":                        "mod beside",
		"n mod 2n":                           "another factor",
		"Sum_{k=0..n} k mod 2":               "each term",
		"a(n) = Sum_{k=0..n} 1 + k":          "(1 + k)",
		"Sum_{k=0..n} 1 + k":                 "(1 + k)",
		"Sum_{d|n} d":                        "divisors",
		"Sum_{k>=0} n/2^k":                   "infinite",
		"sqrt(n)":                            "real numbers",
		"0.5*n":                              "fraction",
		"max(n,1,000)":                       "start with 0",
		"n!!!":                               "n!!",
		"[n/2]":                              "floor",
		"1 + 2 + ... + n":                    "dots",
		"(n+1":                               "never closed",
		"n+1)":                               "never opened",
		"n +":                                "too soon",
		"1/(1-x)":                            "G.f.",
		"y = n^2":                            "a(n) = n^2",
		"2*a(n-1)":                           "not given to any term",
		"a(0) = 1, 2, 3":                     "not given to any term",
		"a(0)=1 a(n)=2*a(n-1)":               "comma is missing",
		"a(n) = k*n with k = 3":              "no parameters",
		"a(2^n) = n":                         "2n+1",
		"a(-n) = a(n)":                       "count up",
		"a(n)^2 = n":                         "not linear",
		"T(k,n) = n-k":                       "swap",
		"G.f.: 1/(1-x) (odd powers)":         "remark",
		"G.f.: x*q":                          "q has no value",
		"G.f.: floor(x)":                     "must be a number",
		"G.f.: 1/(1-x) in powers of x^2":     "every power",
		"G.f. A(x) satisfies A(x)^2 = 1 + x": "alone on its left",
		"a(n) = 1 if n = 1 mod 4":            "congruence",
		"a(n) = n, n even, a(n) = 2n, n odd": "semicolon",
		"a(2n) = 1, a(2n+1) = 2, a(0) = 3, n > 0": "which rule",
		strings.Repeat("(", 200) + "n":            "100 deep",
		strings.Repeat("n^", 200) + "n":           "100 deep",
		strings.Repeat("n+", MaxLength) + "n":     "limit",
	} {
		if _, err := Parse(text); !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %q", text, err, want)
		}
	}
}

func TestTheMarkIsUnderThePlace(t *testing.T) {
	for _, before := range []string{"n − ", strings.Repeat("n·n + ", 50)} {
		_, err := Parse(before + "wrong" + strings.Repeat(" + n", 50))
		lines := strings.Split(err.Error(), "\n")
		shown, carets := []rune(lines[1]), lines[2]
		if under := string(shown[strings.Index(carets, "^"):len(carets)]); under != "wrong" || len(shown) > 100 {
			t.Errorf("the mark is under %q:\n%v", under, err)
		}
	}
}

func TestMatch(t *testing.T) {
	for _, c := range []struct {
		rule       string
		i, j, n, k int64
		fits       bool
	}{
		{"a(2n+1) = 0", 7, 0, 3, 0, true},
		{"a(2n+1) = 0", -3, 0, -2, 0, true},
		{"a(2n+1) = 0", -4, 0, 0, 0, false},
		{"a(n+3) = 0", 2, 0, -1, 0, true},
		{"a(n-3) = 0", math.MaxInt64, 0, 0, 0, false},
		{"T(n+1,n-k) = 0", 6, 2, 5, 3, true},
		{"T(n,n) = 0", 6, 6, 6, 0, true},
		{"T(n,n) = 0", 6, 5, 0, 0, false},
		{"T(n,4n) = 0", 1 << 62, 0, 0, 0, false},
	} {
		n, k, fits := mustParse(t, c.rule).Rules[0].Match(c.i, c.j)
		if fits != c.fits || fits && (n != c.n || k != c.k) {
			t.Errorf("%s at %d, %d: got %d, %d, %v", c.rule, c.i, c.j, n, k, fits)
		}
	}
}

// Any text is either refused, or gives trees whose spans and slots are in range.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"a(0) = a(1) = 1; for n > 1, (n+1)*a(n) = |3 a(n-1)| + Sum_{k=0..n/2} C(n,k)² if n is odd, 0 otherwise.",
		"Triangle read by rows: T(n,k) = k!!*T(n-1,k) mod 7 (n == 1 (mod 2)), T(1,1) = 1, 0 <= k <= n",
		"Expansion of e.g.f. A(x) satisfying A(x) = Product_{0<k<oo} e^(xA(x^k)) in powers of x.",
		"a(1)=...=a(3)=1 and a(n) = n for n = 4, 5 or n = 7..9",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := Parse(text)
		if err != nil {
			if !errors.Is(err, refusal.Err) {
				t.Fatal(err)
			}
			return
		}
		trees := []*Node{formula.Series}
		for _, rule := range formula.Rules {
			trees = append(trees, rule.Value, rule.Condition)
		}
		isOutOfRange := func(node *Node) bool {
			return node.Slot >= formula.Slots || node.Span.Start > node.Span.End || node.Span.End > len(text)
		}
		for _, tree := range trees {
			if tree != nil && tree.Contains(isOutOfRange) {
				t.Fatal(showFormula(formula))
			}
		}
	})
}
