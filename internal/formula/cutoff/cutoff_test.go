package cutoff

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// constants is a source for bodies whose only fixed parts are x and numbers.
type constants struct{ *exact.Evaluator }

func (c constants) Lead(node *syntax.Node) (Lead, error) {
	if node.Op == syntax.X {
		return Lead{Order: 1, Coefficient: big.NewRat(1, 1)}, nil
	}
	value, err := c.Eval(node)
	return Lead{Coefficient: value.Rat()}, err
}

// SelfLead describes 1 + x + ...
func (constants) SelfLead() (Lead, error) { return Lead{Coefficient: big.NewRat(1, 1), Gap: 1}, nil }

func parse(t *testing.T, text string) (*syntax.Node, constants) {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f.Series, constants{exact.NewEvaluator(f, exact.NewBudget(context.Background(), 1<<20))}
}

func TestCounts(t *testing.T) {
	const order, none = 30, -1
	// Each count is the least that is right, for an index that starts at 1.
	for body, least := range map[string]int64{
		"Sum_{k>=1} x^k":                                  29,
		"Sum_{k>=1} x^(k^2)/(1-x^k)":                      5,
		"Sum_{k>=1} x^((k-50)^2)":                         55,
		"Sum_{k>=1} x^floor(k/3)":                         89,
		"Sum_{k>=1} x^(2^k-k^2)":                          6,
		"Sum_{k>=1} x^(k!)":                               4,
		"Sum_{k>=1} x^(2*k)/(k*x^k+x^(3*k))":              29,
		"Sum_{k>=1} (exp(k*x)-1)^k":                       29,
		"Sum_{k>=1} (cos(k*x)-1)^k":                       14,
		"Sum_{k>=1} log(1+2^k*x)^k":                       29,
		"Sum_{k>=1} Product_{j=1..k} (1-exp(j*x))":        29,
		"Sum_{k>=1} x^k/Sum_{j=0..k} x^j":                 29,
		"Sum_{k>=1} (Product_{j>=k} (1+x^j) - 1)":         29,
		"Sum_{k>=1} binomial(9,k)":                        9,
		"Product_{k>=1} (1-k*x^k)^(-1/k)":                 29,
		"Product_{k>=1} (1+x^k)^(k*x)":                    28,
		"A(x) = Product_{k>=1} A(x^k)":                    29,
		"Sum_{k>=1} x^(k mod 40)":                         none,
		"Sum_{k>=1} x^(k*(1+(-1)^k))":                     none,
		"Sum_{k>=1} x^(k*(10^6-k))":                       none,
		"Sum_{k>=1} x^min(k,29)":                          none,
		"Sum_{k>=1} x^k/(1-1/(1+x^k))":                    none,
		"Sum_{k>=1} x^k/(1+(-1)^k+x^k)":                   none,
		"Sum_{k>=1} Sum_{j=0..k} x^(k-j)":                 none,
		"Sum_{k>=1} Product_{j=k..40} (j*x)^k":            none,
		"Sum_{k>=1} (k*x)^(k/(k+1))":                      none,
		"Product_{k>=1} (2+x^k)":                          none,
		"Product_{k>=1} (-1+x^k)^k":                       none,
		"Product_{k>=1} (1+x^k)^(x^(-k))":                 none,
		"A(x) = Sum_{k>=1} A(x^k)":                        none,
		"Sum_{k>=1} x^k/(1-Product_{j=k..2*k} (1-x^j))^2": none,
	} {
		node, source := parse(t, "G.f.: "+body)
		count, found, err := Find(node, 1, order, source)
		if err != nil || found != (least != none) || found && (count < least || count > 4*least) {
			t.Errorf("%s: got %d, %v, %v; the least is %d", body, count, found, err, least)
		}
	}
}

func drawNumber(t *rapid.T, depth int) string {
	patterns := []string{"k", "k", "#"}
	if depth > 0 {
		patterns = []string{
			"@+@", "@-@", "@*@", "@*@", "@/#", "@/(k+#)", "@^2", "-@", "(-1)^k*@", "2^floor(k/#)-@", "floor(@)",
			"ceiling(@/#)", "abs(@)", "min(@,@)", "max(@,@)", "(@ mod #)", "binomial(@,#)", "binomial(k+#,k)",
			"binomial(2*k,k+#)", "Fibonacci(k-#)-@", "Catalan(k)-@", "floor(k/#)!-@", "gcd(k,#)", "lcm(k,#)-@",
			"partitions(floor(k/#))", "derangements(floor(k/#))", "(k+1)^floor(k/50)",
		}
	}
	var text strings.Builder
	for _, letter := range rapid.SampledFrom(patterns).Draw(t, "pattern") {
		switch letter {
		case '@':
			text.WriteString("(" + drawNumber(t, depth-1) + ")")
		case '#':
			fmt.Fprint(&text, rapid.IntRange(1, 40).Draw(t, "number"))
		default:
			text.WriteRune(letter)
		}
	}
	return text.String()
}

func TestNoLaterExponentIsLower(t *testing.T) {
	const tested, farthest = 200, 5000
	proved := 0
	rapid.Check(t, func(r *rapid.T) {
		for range 8 {
			text := "G.f.: Sum_{k>=0} x^(" + drawNumber(r, rapid.IntRange(1, 3).Draw(r, "depth")) + ")"
			order := rapid.Int64Range(1, 100).Draw(r, "order")
			node, source := parse(t, text)
			count, found, _ := Find(node, 0, order, source)
			if !found || count > farthest {
				continue
			}
			proved++
			for k := count; k < count+tested; k++ {
				source.Slots[node.Slot] = k
				exponent, err := source.Eval(node.Args[2].Args[1])
				if err == nil && source.Cmp(exponent, exact.Int(order)) < 0 {
					r.Fatalf("%s: cut at %d for order %d, but k=%d gives %v", text, count, order, k, exponent)
				}
			}
		}
	})
	if proved < 100 {
		t.Errorf("only %d cutoffs were proved", proved)
	}
}
