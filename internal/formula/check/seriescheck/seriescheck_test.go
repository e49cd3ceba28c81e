package seriescheck

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/refusal"
)

// The tests of package series compare this package with it on random formulas.

func parse(t *testing.T, text string) *syntax.Formula {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func residue(ctx context.Context, f *syntax.Formula, n int64, modulus *oracle.Modulus) (uint64, error) {
	check, err := New(f, n, modulus)
	if err != nil {
		return 0, err
	}
	return check.Cursor().Residue(ctx, n)
}

func TestKnownRows(t *testing.T) {
	for _, known := range []struct {
		formula string
		n, row  int64
	}{
		{"G.f.: x/(1-x-x^2)", 90, 2880067194370816120},
		{"G.f.: (1/(1-x)^2 + 1/(1-x^2))/2", 100_001, 50_001},
		{"G.f.: 1/(1000+1000*x)*1000", 7, -1},
		{"G.f.: (1000*x+x^2)/(1000+x)", 1, 1},
		{"G.f.: sqrt(999^2*(1+4*x))", 2, -2 * 999},
		{"G.f.: (1-sqrt(1-4*x))/(2*x)", 30, 3814986502092304},
		{"G.f.: Product_{k>=1} 1/(1-x^k)", 400, 6727090051741041926},
		{"G.f.: Sum_{k>=1} k*x^k/(1-x^k)", 5040, 19344},
		{"E.g.f.: exp(exp(x)-1)", 25, 4638590332229999353},
		{"E.g.f.: exp(1000*x^2/2)", 2, 1000},
		{"E.g.f.: tanh(x)", 7, -272},
		{"E.g.f.: 1/(1-x)", 20, 2432902008176640000},
		{"G.f. A(x) satisfies A(x) = x + A(x)^2", 31, 3814986502092304},
		{"G.f. A(x) satisfies A(x) = 1 + x*A(x/(1-x))/(1-x)", 25, 4638590332229999353},
	} {
		for _, mod := range []uint64{0, 2, 1000, 1<<63 - 1} {
			modulus := oracle.New(nil, mod).Modulus
			got, err := residue(t.Context(), parse(t, known.formula), known.n, modulus)
			if err != nil || got != modulus.OfInt64(known.row) {
				t.Errorf("%s modulo %d: got %d, %v; want %d", known.formula, mod, got, err, known.row)
			}
		}
	}
}

func TestWhatCannotBeChecked(t *testing.T) {
	for _, formula := range []string{
		"G.f.: 1/x", "G.f.: 1/(x-x)", "G.f.: sqrt(x)", "G.f.: sqrt(2+x)", "G.f.: exp(1+x)", "G.f.: log(2+x)",
		"G.f.: exp(x)", "G.f.: 1/(2-2*x)", "G.f.: 9^9^9^9*x", "G.f.: Sum_{k>=0} x^(k mod 5)",
		"G.f. A(x) satisfies A(x) = A(x) + x",
	} {
		_, err := residue(t.Context(), parse(t, formula), 20, oracle.New(nil, 10).Modulus)
		if !errors.Is(err, refusal.Err) {
			t.Errorf("%s: got %v", formula, err)
		}
	}
}

func TestStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, formula := range []string{"E.g.f.: 1/(1-2*x)", "E.g.f.: exp(exp(x)-1)"} {
		_, err := residue(ctx, parse(t, formula), 1e6, oracle.New(nil, 0).Modulus)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", formula, err)
		}
	}
}

func TestLongProductsAndQuotients(t *testing.T) {
	const count = 5 * transformTerms
	random := rand.New(rand.NewPCG(1, 2))
	for _, mod := range []uint64{2, 1_000_000_007, 1<<63 - 1} {
		m := &meter{ctx: t.Context()}
		r := ring[uint64]{field: &words{meter: m, m: oracle.New(nil, mod).Modulus}, meter: m}
		a, b := slices.Repeat([]uint64{mod - 1}, count), make([]uint64, count)
		for i := range b {
			b[i] = mod - 1 - random.Uint64N(2)
		}
		product := r.product(a, b, count)
		for n := range product {
			if want := r.dot(a[:n+1], b[:n+1]); product[n] != want {
				t.Fatalf("modulo %d, coefficient %d is %d, want %d", mod, n, product[n], want)
			}
		}
		if !slices.Equal(r.quotient(product, a, count), b) {
			t.Errorf("modulo %d, the quotient is wrong", mod)
		}
	}
}

func TestNumbersAgreeWithTheEvaluator(t *testing.T) {
	for _, text := range []string{
		"n!", "n!!", "Fibonacci(n)", "Lucas(n)", "Pell(n)", "Catalan(n)", "Bell(n)", "Motzkin(n)", "derangements(n)",
		"partitions(n)", "superfactorial(n)", "zigzag(n)", "Stirling1(n,k)", "Stirling2(n,k)", "binomial(n,k)",
		"binomial(n/3,k)", "floor(n/k)", "ceiling(n/k)", "abs(n)", "min(n,k,3)", "max(n,k)", "gcd(n,k,12)", "lcm(n,k)",
		"(n/2) mod k", "n^k", "(n/9)^(k/2)", "Sum_{j=k..n/2} j^2", "Product_{j=k..n} (j/2)",
	} {
		f := parse(t, "T(n,k) = "+text)
		evaluator := exact.NewEvaluator(f, exact.NewBudget(t.Context(), 0))
		e := newNumbers(&meter{ctx: t.Context()}, f.Slots)
		for n := int64(-5); n <= 16; n++ {
			for k := int64(-3); k <= 18; k++ {
				copy(evaluator.Slots, []int64{n, k})
				copy(e.slots, []int64{n, k})
				want, wantErr := evaluator.Eval(f.Rules[0].Value)
				err := try(func() {
					if got := e.value(f.Rules[0].Value); wantErr == nil && got.Cmp(want.Rat()) != 0 {
						t.Errorf("%s at %d, %d: got %v, want %v", text, n, k, got, want)
					}
				})
				if (err == nil) != (wantErr == nil) {
					t.Errorf("%s at %d, %d: got %v, want %v", text, n, k, err, wantErr)
				}
			}
		}
	}
}

func TestJumpsAgreeWithSteps(t *testing.T) {
	const last = 60_000
	random := rand.New(rand.NewPCG(3, 4))
	for _, text := range []string{
		"x/(1-x-x^2)", "1+x^59999", "(3-x^70+x^5000+x^59998)/((1-2*x)^3*(1+1000*x^4))", "x^2/(x-x^8)",
		"(1/(1-x)^2 + 1/(1-x^2))/2", "0/(1-x)",
	} {
		for _, mod := range []uint64{0, 2, 1000, 1<<63 - 1} {
			check, _ := New(parse(t, "G.f.: "+text), last, oracle.New(nil, mod).Modulus)
			stepper, jumper := check.Cursor(), check.Cursor()
			want := make([]uint64, last+1)
			for n := range want {
				want[n], _ = stepper.Residue(t.Context(), int64(n))
			}
			for _, start := range []int64{last - 20, 30_000 + random.Int64N(100), last - 40 - random.Int64N(100), 4990} {
				for n := start; n <= start+20; n++ {
					if got, err := jumper.Residue(t.Context(), n); err != nil || got != want[n] {
						t.Fatalf("%s modulo %d at %d: got %d, %v; want %d", text, mod, n, got, err, want[n])
					}
				}
				if start > last/3 && jumper.run.origin != start {
					t.Errorf("%s: stepped to %d", text, start)
				}
			}
		}
	}
}

func TestTheFurthestRows(t *testing.T) {
	for _, mod := range []uint64{0, 1000} {
		modulus := oracle.New(nil, mod).Modulus
		for _, n := range []int64{1e18, math.MaxInt64} {
			want := modulus.Add(modulus.Pow(3, uint64(n)), modulus.OfInt64(n))
			got, err := residue(t.Context(), parse(t, "G.f.: 1/(1-3*x) + x/(1-x)^2"), n, modulus)
			if err != nil || got != want {
				t.Errorf("modulo %d at %d: got %d, %v; want %d", mod, n, got, err, want)
			}
			if _, err := residue(t.Context(), parse(t, "G.f.: sqrt(1-4*x)"), n, modulus); !errors.Is(err, refusal.Err) {
				t.Errorf("modulo %d at %d: a root gave %v", mod, n, err)
			}
		}
	}
}

// A factor that is typed the other way round is not seen to be a binomial, and goes by its logarithm.
func TestProductsOfBinomials(t *testing.T) {
	const last = 400
	for _, pattern := range []string{
		"1/(%[1]s-x^k%[2]s)", "(%[1]s+x^(3*k+4)%[2]s)^2", "(%[1]s-x^(2*k-1)%[2]s)^3/(%[1]s+x^(5*k-2)%[2]s)",
		"(%[1]s-x^k%[2]s)^(-k)", "(%[1]s+x^k%[2]s)^(k mod 3)*(1-2*x^k)", "(%[1]s-x^floor(k^2/20+1)%[2]s)",
	} {
		quick := parse(t, "G.f.: Product_{k>=1} "+fmt.Sprintf(pattern, "1", ""))
		plain := parse(t, "G.f.: Product_{k>=1} "+fmt.Sprintf(pattern, "0", "+1"))
		for _, mod := range []uint64{0, 1000, 1<<63 - 25} {
			modulus := oracle.New(nil, mod).Modulus
			got, err := residue(t.Context(), quick, last, modulus)
			want, wantErr := residue(t.Context(), plain, last, modulus)
			if err != nil || wantErr != nil || got != want {
				t.Errorf("%s modulo %d: got %d, %v; want %d, %v", quick.Text, mod, got, err, want, wantErr)
			}
		}
	}
}
