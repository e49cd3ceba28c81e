package exact

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// Adding 0 to a body hides its factors, so that the sum is taken term by term.
func TestBlocksAgreeWithSingleTerms(t *testing.T) {
	forms := []string{"j", "n-j", "n+j", "j+1", "n-2*j", "3*j+2", "j-40", "2*(n-j)+1", "j/2", "n"}
	factors := []string{
		"binomial(n,%s)", "binomial(%s,j)^2", "binomial(n+j,%s)", "(%s)!", "(%s)", "(%s)^3", "n^(%s)", "(-3)^(%s)",
		"(-1)^(%s)", "(n-70)^(%s)", "(2/3)^(%s)", "(%s)^j", "Fibonacci(%s)", "(1/(%s))", "(2^62)^(%s)",
	}
	r := rand.New(rand.NewPCG(4, 12))
	const trials = 600
	defined := 0
	for range trials {
		body := "7^200"
		for range 1 + r.IntN(3) {
			body += []string{"*", "*", "/"}[r.IntN(3)] + fmt.Sprintf(factors[r.IntN(len(factors))], forms[r.IntN(len(forms))])
		}
		blocks := function(t, NewBudget(t.Context(), 0), "Sum_{j=0..n} "+body)
		singly := function(t, NewBudget(t.Context(), 0), "Sum_{j=0..n} ("+body+" + 0)")
		for _, n := range []int64{30, 70} {
			got, gotErr := blocks(n, 0)
			want, wantErr := singly(n, 0)
			if (gotErr == nil) != (wantErr == nil) || got.Rat().Cmp(want.Rat()) != 0 {
				t.Fatalf("the sum of %s to %d is %v, %v; want %v, %v", body, n, got, gotErr, want, wantErr)
			}
			if gotErr == nil {
				defined++
			}
		}
	}
	if defined < trials/2 {
		t.Errorf("only %d sums have a value", defined)
	}
}
