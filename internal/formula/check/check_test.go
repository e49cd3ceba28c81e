package check

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/refusal"
)

func cursorOf(t *testing.T, text string, mod uint64) *cursor {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return newCursor(f, oracle.New(nil, mod).Modulus)
}

func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		text string
		n, k int64
		mod  uint64
		want int64
	}{
		{"Bell(n) + zigzag(n) + Motzkin(n)", 10, 0, 0, 115975 + 50521 + 2188},
		{"partitions(n)", 100, 0, 0, 190569292},
		{"Stirling1(n,k)", 9, 4, 0, -67284},
		{"16*binomial(1/2,n)", 3, 0, 0, 1},
		{"binomial(2n,n)/(n+1)", 7, 0, 12, 429},
		{"binomial(n,k) + Catalan(k)", 30, 15, 31 * 37, 155117520 + 9694845},
		{"binomial(n,k) + Catalan(k)", 31, 16, 31 * 37, 300540195 + 35357670},
		{"binomial(n-1,k)", 1_000_003, 400_001, 1_000_003, -1}, // binomial(p-1,k) ≡ (-1)^k.
		{"2^n", 1e18, 0, 7, 2},
		{"2^n mod 7", 1e18, 0, 0, 2},
		{"Fibonacci(n)", 15e17 + 10, 0, 1000, 55}, // The period is 1,500.
		{"derangements(n)", 14e17 + 5, 0, 7, 44},
		{"n!", 1e18, 0, 1e9, 0},
		{"a(0) = 0, a(2n) = a(n), a(2n+1) = a(n) + 1", 1e18, 0, 0, 24},
		{"a(n) = a(n-1) + n, a(0) = 0", 300_000, 0, 0, 45000150000},
		{"a(n) = a(n-2) + 1, a(0) = 0", 100_000, 0, 0, 50_000},
		{"a(n) = a(n+1) - 1, a(0) = 0", -30_000, 0, 0, -30_000},
		{"a(n) = a(n-1)^2 + (1/2)*n*(n+1) - n*(n+1)/2, a(0) = 2", 20_000, 0, 7, 2},
		{"a(n) = floor((2*a(n-1) + 3)/2), a(0) = 0", 100_000, 0, 0, 100_000},
		{"T(n,k) = T(n-1,k) + T(n-1,k-1), T(0,0) = 1", 30_000, 2, 0, 449985000},
		{"T(n,k) = T(n-1,k) + T(n-1,k-1), T(0,0) = 1", 600, 598, 0, 179700},
	} {
		cursor, got := cursorOf(t, c.text, c.mod), make([]uint64, 1)
		cursor.order = 0 // These test the walk.
		err := cursor.fill(t.Context(), got, []grid.Point{{c.n, c.k}})
		if want := cursor.modular.modulus.OfBig(big.NewInt(c.want)); err != nil || got[0] != want {
			t.Errorf("%s at %d, %d is %d, %v; want %d", c.text, c.n, c.k, got[0], err, want)
		}
		if cursor.kept > 8*tidyBytes {
			t.Errorf("%s keeps %d bytes", c.text, cursor.kept)
		}
	}
}

func TestTriangleIsSwept(t *testing.T) {
	const last = 520
	byRows := cursorOf(t, "T(n,k) = k*T(n-1,k) + T(n-1,k-1), T(0,0) = 1", 1e9+7)
	named := cursorOf(t, "Stirling2(n,k)", 1e9+7)
	for n := range int64(last) {
		var points []grid.Point
		for k := range n + 1 {
			points = append(points, grid.Point{n, k})
		}
		got, want := make([]uint64, n+1), make([]uint64, n+1)
		err := errors.Join(byRows.fill(t.Context(), got, points), named.fill(t.Context(), want, points))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("row %d differs, with error %v", n, err)
		}
	}
	if byRows.kept > 3*tidyBytes {
		t.Errorf("%d bytes are kept", byRows.kept)
	}
}

func TestCannotCheckIsARefusal(t *testing.T) {
	for text, want := range map[string]string{
		"n/2":                  "not an integer",
		"1/(n-1)":              "divides by zero",
		"a(n) = a(n)":          "depends on itself",
		"a(n) = a(n+1) - 1":    "no first value",
		"a(n) = n*a(n-1)":      "no first value",
		"a(2n) = 1":            "no rule gives a(1)",
		"Sum_{j=n..10^18} j":   "steps",
		"floor(2^2^2^2^(n+4))": "digits",
		"2^(n/2)":              "not rational",
	} {
		err := cursorOf(t, text, 7).fill(t.Context(), make([]uint64, 1), []grid.Point{{1}})
		if !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s fails with %v; want a refusal with %q", text, err, want)
		}
	}
}

// The binomials of a fraction step from one to the next, and the written-out product does not.
func TestFractionalBinomialsAgreeWithTheirProducts(t *testing.T) {
	for _, c := range []struct{ top, bottom string }{
		{"n/2+j-1", "j"}, {"1/3-2*j", "n-j"}, {"(n+j)/6", "3*j"}, {"-7/2+(j mod 3)", "(5*j mod 11)"},
	} {
		const sum = "36^(3*n+10)*Sum_{j=0..n} (j+2)*"
		stepped := cursorOf(t, sum+"binomial("+c.top+", "+c.bottom+")", 0)
		product := cursorOf(t, sum+"Product_{i=1.."+c.bottom+"} (("+c.top+"+1-i)/i)", 0)
		product = newCursor(product.formula, stepped.modular.modulus)
		for n := range int64(30) {
			got, want := make([]uint64, 1), make([]uint64, 1)
			points := []grid.Point{{n}}
			err := errors.Join(stepped.fill(t.Context(), got, points), product.fill(t.Context(), want, points))
			if err != nil || got[0] != want[0] {
				t.Fatalf("%v at %d: got %d, %v; want %d", c, n, got[0], err, want[0])
			}
		}
	}
}
