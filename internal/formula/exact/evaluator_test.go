package exact

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/formula/syntax"
)

// function returns an expression as a function of n and k.
func function(t *testing.T, budget *Budget, text string) func(n, k int64) (Value, error) {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	e := NewEvaluator(f, budget)
	return func(n, k int64) (Value, error) {
		e.Slots[syntax.SlotN], e.Slots[syntax.SlotK] = n, k
		return e.Eval(f.Rules[0].Value)
	}
}

func TestKnownValues(t *testing.T) {
	for text, want := range map[string]string{
		"0^0": "1", "(4/9)^(-3/2)": "27/8", "(-1)^(10^30+1)": "-1", "2^(10^30) mod 7": "2", "(-7) mod 3": "2",
		"(-1)!!": "1", "9!!": "945", "10!!": "3840", "ceiling(-7/2)": "-3", "floor(7/(-2))": "-4",
		"binomial(1/2,3)": "1/16", "binomial(1/2,0)": "1", "binomial(-3,3)": "-10", "binomial(3,-1)": "0",
		"binomial(3,5)": "0", "binomial(2^70,2^70-1)": "1180591620717411303424",
		"gcd(0,-4,6)": "2", "lcm(-4,6)": "12", "lcm(0,0)": "0", "min(1/2,1/3,1)": "1/3", "max(-1,-2)": "-1",
		"Fibonacci(-8)": "-21", "Lucas(-5)": "-11", "Pell(-4)": "-12", "Fibonacci(100)": "354224848179261915075",
		"Catalan(10)": "16796", "Bell(10)": "115975", "Motzkin(10)": "2188", "derangements(10)": "1334961",
		"partitions(100)": "190569292", "superfactorial(5)": "34560", "zigzag(10)": "50521",
		"Stirling1(9,4)": "-67284", "Stirling2(10,4)": "34105", "Stirling2(0,0)": "1", "Stirling1(4,0)": "0",
		"Sum_{j=1..7/2} 1/j": "11/6", "Sum_{j=3..1} j": "0", "Product_{j=3..1} j": "1", "Product_{j=-2..40} j": "0",
	} {
		got, err := function(t, NewBudget(t.Context(), 0), text)(0, 0)
		if err != nil || got.String() != want {
			t.Errorf("%s is %v, %v; want %s", text, got, err, want)
		}
	}
}

// A node that steps from its last result must give what a fresh one does.
func TestOrderChangesNoValue(t *testing.T) {
	for _, text := range []string{
		"binomial(n,k)", "binomial(-n,k)", "(n+5000)!/(k+5000)!", "(n+5000)!!", "(-3)^n", "k^n", "Sum_{j=0..k} j^n", "Lucas(5000+n)",
		"Pell(-5000-n)", "Catalan(n)", "Stirling1(n,k)", "Stirling2(n,n-k)", "Sum_{j=k..n} j^9", "Sum_{j=1..n} k/j",
		"Product_{j=1..n} (j+k)/(2*j)", "Sum_{i=0..n} Sum_{j=0..i} (j+k)", "Sum_{j=0..n} (n - j^j)*k^k",
	} {
		stepped := function(t, NewBudget(t.Context(), 0), text)
		fresh := func(n, k int64) (Value, error) { return function(t, NewBudget(t.Context(), 0), text)(n, k) }
		n, k := int64(90), int64(40)
		rapid.Check(t, func(t *rapid.T) {
			n = min(max(0, n+rapid.Int64Range(-40, 40).Draw(t, "move of n")), 130)
			k = min(max(0, k+rapid.Int64Range(-9, 9).Draw(t, "move of k")), 70)
			got, err := stepped(n, k)
			want, _ := fresh(n, k)
			if err != nil || got.Rat().Cmp(want.Rat()) != 0 {
				t.Fatalf("%s at %d, %d is %v, %v; want %v", text, n, k, got, err, want)
			}
		})
	}
}

func TestBinomialAgreesWithMathBig(t *testing.T) {
	b := NewBudget(t.Context(), 0)
	rapid.Check(t, func(t *rapid.T) {
		k := rapid.Int64Range(0, 300).Draw(t, "k")
		n := k + rapid.Int64Range(0, 1<<62).Draw(t, "n-k")
		if got := new(binomialStepper).natural(b, n, k); got.Num().Cmp(new(big.Int).Binomial(n, k)) != 0 {
			t.Fatalf("binomial(%d,%d) is not %v", n, k, got)
		}
	})
}

func TestFailures(t *testing.T) {
	for text, want := range map[string]Cause{
		"1/n": DivisionByZero, "n^(-1)": DivisionByZero, "3 mod n": DivisionByZero,
		"(-1)!": Undefined, "(1/2)!": Undefined, "(-3)!!": Undefined, "binomial(-1,-1)": Undefined,
		"binomial(3,1/2)": Undefined, "2^(1/2)": Undefined, "(-8)^(1/3)": Undefined, "gcd(1/2,2)": Undefined,
		"Sum_{j=1/2..3} j": Undefined, "Catalan(-1)": Undefined, "Stirling2(-1,0)": Undefined,
		"2^2^2^2^5": TooLong, "3^(10^9)": TooLong, "(10^9)!": TooLong, "(10^30)!": TooLong, "(10^18)!!": TooLong,
		"binomial(10^9,10^8)": TooLong, "binomial(1/2,10^12)": TooLong, "Fibonacci(10^18)": TooLong,
		"Catalan(2^62)": TooLong, "superfactorial(10^6)": TooLong, "Motzkin(10^9)": TooLong,
		"Sum_{j=1..10^18} j": TooSlow, "Bell(10^6)": TooSlow, "partitions(10^12)": TooSlow, "zigzag(10^18)": TooSlow,
		"Stirling2(10^6,1000)": TooSlow, "Sum_{h=1..10^9} Sum_{i=1..10^6} h": TooSlow,
		"Sum_{h=1..10^5} Sum_{i=1..10^5} Sum_{j=1..10^5} h*i*j": TooSlow,
		"3^(10^7)": OutOfMemory, "Bell(5000)": OutOfMemory,
	} {
		_, err := function(t, NewBudget(t.Context(), 4<<20), text)(0, 0)
		if failed, ok := errors.AsType[*Error](err); !ok || failed.Cause != want {
			t.Errorf("%s fails with %v; want cause %d", text, err, want)
		}
	}
}

func TestLongWorkStops(t *testing.T) {
	const text = "Sum_{j=1..10^10} j"
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := function(t, NewBudget(ctx, 0), text)(0, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ends, the error is %v", err)
	}
	rationed := NewBudget(t.Context(), 0)
	rationed.Ration(1000)
	if _, err := function(t, rationed, text)(0, 0); !errors.Is(err, ErrRation) {
		t.Errorf("past the ration, the error is %v", err)
	}
}

func TestBinomialResiduesAreThoseOfTheExactValues(t *testing.T) {
	for _, text := range []string{"binomial(n,k)", "binomial(n-9,k-2) - Catalan(n)", "2^(2*k)*binomial(n/2,k)"} {
		f, err := syntax.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range []int64{2, 41, 43 * 47, 64, 1e9 + 7, 1<<63 - 1, 1<<63 - 25} {
			e := NewEvaluator(f, NewBudget(t.Context(), 0))
			exactly, residue := e.Compile(f.Rules[0].Value), e.CompileResidue(f.Rules[0].Value, m)
			for n := int64(9); n < 70; n++ {
				for k := range n + 3 {
					e.Slots[syntax.SlotN], e.Slots[syntax.SlotK] = n, k
					if got, want := residue(), e.Mod(exactly(), Int(m)); got.String() != want.String() {
						t.Fatalf("%s at n=%d k=%d modulo %d: got %v, want %v", text, n, k, m, got, want)
					}
				}
			}
		}
	}
}
