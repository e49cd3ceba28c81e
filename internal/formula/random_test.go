package formula

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/formula/bound"
	"github.com/summa/summa/internal/formula/check"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/rules"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// In these forms, E stands for any expression, S for a small one, and B for the body of a loop.
var forms = []string{
	"(E + E)", "(E + E)", "(E - E)", "(E*E)", "(E*E)", "(-E)", "floor(E/E)", "ceiling(E/3)", "(E/2 + E/2)",
	"((E/7)*7)", "(E^S)", "(E^2)", "((E^2)^(1/2))", "(E mod (1+abs(E)))", "((3^abs(S)) mod 10)", "abs(E)",
	"min(E,E)", "min(0,E)", "max(E,E,E)", "gcd(E,E)", "lcm(E,E)", "(S!)", "(S!!)", "binomial(E,S)", "binomial(9*S,4*S)",
	"(4^abs(S)*binomial(S/2,S))", "Fibonacci(-S)", "Lucas(S)", "Pell(9*S)", "Catalan(S)", "Bell(S)", "Motzkin(S)",
	"derangements(S)", "partitions(S)", "superfactorial(S)", "zigzag(S)", "Stirling1(S,S)", "Stirling2(S,S)",
	"(Sum_{J=S..S} B)", "(Sum_{J=0..S/2} B)", "(Product_{J=1..S} B)",
}

func drawExpression(t *rapid.T, depth int, variables, terms []string) string {
	variable := func() string { return rapid.SampledFrom(variables).Draw(t, "variable") }
	if depth == 0 {
		leaves := append([]string{variable(), variable(), "0", "1", "5", "4611686018427387904"}, terms...)
		return rapid.SampledFrom(append(leaves, terms...)).Draw(t, "leaf")
	}
	index := []string{"i", "j", "h", "m"}[depth]
	var text strings.Builder
	form := forms[rapid.Uint64().Draw(t, "form")*0x9e3779b97f4a7c15>>32%uint64(len(forms))]
	for i, letter := range form {
		isAlone := i+1 == len(form) || form[i+1] < 'a' || form[i+1] > 'z'
		switch {
		case letter == 'E':
			text.WriteString(drawExpression(t, rapid.IntRange(0, depth-1).Draw(t, "depth"), variables, terms))
		case letter == 'S' && isAlone:
			fmt.Fprintf(&text, "(%s%+d)", variable(), rapid.IntRange(-2, 4).Draw(t, "offset"))
		case letter == 'B' && isAlone:
			text.WriteString(drawExpression(t, depth-1, append([]string{index}, variables...), terms))
		case letter == 'J':
			text.WriteString(index)
		default:
			text.WriteRune(letter)
		}
	}
	return text.String()
}

func drawFormula(t *rapid.T) string {
	n, nk := []string{"n"}, []string{"n", "k"}
	e := func(variables []string, terms ...string) string { return drawExpression(t, 3, variables, terms) }
	switch rapid.IntRange(0, 6).Draw(t, "kind") {
	case 0:
		return "a(n) = " + e(n)
	case 1:
		return "T(n,k) = " + e(nk)
	case 2:
		return "a(0) = 1, a(1) = -2, a(n) = a(n-1) + " + e(n, "a(n-1)", "a(n-2)", "a(1)")
	case 3:
		return "a(0) = 3, a(2n) = " + e(n, "a(n)", "a(n-1)") + ", a(2n+1) = " + e(n, "a(n)", "a(2n)")
	case 4:
		return "a(n) = " + e(n) + " for n < 3; a(n) = " + e(n, "a(n-3)", "a(floor(n/2))") + " otherwise"
	case 5:
		return "T(0,0) = 1, T(n,k) = T(n-1,k) + " + e(nk, "T(n-1,k-1)", "T(n-2,k+1)", "T(n,k-1)")
	}
	return "T(n,0) = " + e(n) + ", T(n,n) = 2, T(n,k) = " + e(nk, "T(n-1,n-k)", "T(n,k-1)")
}

// agree compares three independent accounts of a formula's first rows: the evaluator's, the
// check's and the bound's. It returns how many rows had a value.
func agree(ctx context.Context, t rapid.TB, f *syntax.Formula, mod uint64) (compared int) {
	const steps, memory, longBits = 1 << 17, 16 << 20, 1 << 12
	ranges := []grid.Range{{Name: "n", First: -1, Last: 9}}
	if f.Kind == syntax.Triangle {
		ranges = []grid.Range{{Name: "n", Last: 5}, {Name: "k", Last: 4}}
	}
	o, err := check.New(f, ranges, mod)
	if err != nil {
		t.Fatal(err)
	}
	low, high := corners(o.Grid)
	budget := exact.NewBudget(ctx, memory)
	budget.Ration(steps)
	values := rules.NewCursor(f, low, high, 0, budget)
	residues := rules.NewCursor(f, low, high, mod, exact.NewBudget(ctx, memory))
	checked := o.Cursor()
	for p := range o.Grid.Points(0, o.Grid.Rows()) {
		value, err := values.Row(p[0], p[1])
		if errors.Is(err, exact.ErrRation) || value.Num().BitLen() > longBits {
			break
		}
		if failed, ok := errors.AsType[*exact.Error](err); ok && failed.Cause >= exact.TooLong {
			break
		}
		if err != nil {
			if residue, residueErr := residues.Row(p[0], p[1]); residueErr == nil {
				t.Fatalf("%s at %v is %v modulo %d, but its exact value fails: %v", f.Text, p, residue, mod, err)
			}
			continue
		}
		compared++
		want, got := o.OfBig(value.Num()), make([]uint64, 1)
		if err := checked(ctx, got, []grid.Point{p}); err != nil || got[0] != want {
			t.Fatalf("%s at %v is %v, but modulo %d the check gives %d, %v", f.Text, p, value, mod, got[0], err)
		}
		if residue, err := residues.Row(p[0], p[1]); mod != 0 && (err != nil || residue != exact.Int(int64(want))) {
			t.Fatalf("%s at %v is %v, but modulo %d the evaluator gives %v, %v", f.Text, p, value, mod, residue, err)
		}
		justBelow := new(big.Int).Sub(value.Abs().Num(), big.NewInt(1))
		if bound.Within(f, p, p, justBelow) || bound.Within(f, low, high, justBelow) {
			t.Fatalf("%s at %v is %v, but is proved to be smaller", f.Text, p, value)
		}
	}
	return compared
}

func TestRandomFormulas(t *testing.T) {
	compared, formulas := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		for range 5 {
			f, err := syntax.Parse(drawFormula(r))
			if err != nil {
				r.Fatal(err)
			}
			mod := rapid.SampledFrom([]uint64{0, 0, 2, 12, 1e9 + 7, 1<<63 - 1}).Draw(r, "mod")
			compared += agree(t.Context(), r, f, mod)
			formulas++
		}
	})
	if compared < 5*formulas {
		t.Errorf("only %d rows of %d formulas had values", compared, formulas)
	}
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{
		"n*(n+1)*(n+2)/6",
		"a(n) = a(n-1)^2 + 1, a(0) = 1",
		"a(n) = a(n+1) - 1",
		"a(n) = 2^2^2^2^n",
		"a(1) = a(2) = 1; a(n) = a(n-a(n-1)) + a(n-a(n-2))",
		"(n+1)*a(n) - (4*n-2)*a(n-1) = 0, a(0) = 1",
		"a(n) = n!*Sum_{k=0..n} (-1)^k/k!",
		"a(n) = Sum_{k=1..10^18} Bell(k)",
		"a(n) = a(n/2) + 1 if n is even, a(n) = a(3n+1) + 1 otherwise, a(1) = 0",
		"a(n) = a(n-9223372036854775807), a(0) = 1",
		"T(n,k) = k*T(n-1,k) + T(n-1,k-1), T(0,0) = 1",
		"T(0,k) = k+1, T(n,0) = T(n-1,1), T(n,k) = T(n-1,T(n,k-1))",
		"T(n,k) = binomial(n/2,k)*4^k + Stirling1(n,k) - |gcd(n,k) - 3|",
		"a(n) = 1" + strings.Repeat("+a(n-1)", 300) + ", a(0) = 0",
	} {
		f.Add(seed, uint64(0))
		f.Add(seed, uint64(12))
	}
	f.Fuzz(func(t *testing.T, text string, mod uint64) {
		if formula, err := syntax.Parse(text); err == nil && !formula.IsSeries() && mod != 1 && mod < 1<<63 {
			agree(t.Context(), t, formula, mod)
		}
	})
}
