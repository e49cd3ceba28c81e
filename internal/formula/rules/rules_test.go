package rules

import (
	"math/bits"
	"strings"
	"testing"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// smallMemory is too little to remember a hundred thousand terms.
const smallMemory = 1 << 20

func cursor(t *testing.T, text string, low, high grid.Point, modulus uint64, memory int64) *Cursor {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return NewCursor(f, low, high, modulus, exact.NewBudget(t.Context(), memory))
}

func TestFarRowsInLittleMemory(t *testing.T) {
	for _, c := range []struct {
		text    string
		n, k    int64
		modulus uint64
		want    string
	}{
		{"a(0) = 0, a(2n) = a(n), a(2n+1) = a(n) + 1", 1e18, 0, 0, "24"},
		{"a(2n) = n, a(2n+1) = a(2n) + 1", 1e18 + 1, 0, 0, "500000000000000001"},
		{"a(n) = a(n-1) + n, a(0) = 0", 200_000, 0, 0, "20000100000"},
		{"a(n) = a(n-2) + 1, a(0) = 0", 100_000, 0, 0, "50000"},
		{"a(n) = a(n-1) + 1, a(1000000000000000) = 0", 1e15 + 9000, 0, 0, "9000"},
		{"a(n) = a(n+1) - 1, a(0) = 0", -3000, 0, 0, "-3000"},
		{"a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1", 20_000, 0, 1e9, "213093125"},
		{"a(n) = a(n-1)^2 + (1/2)*n*(n+1) - n*(n+1)/2, a(0) = 2", 100_000, 0, 7, "2"},
		{"2^n", 1e18, 0, 7, "2"},
		{"n*2^(n-1)", 0, 0, 7, "0"},
		{"n!", 1e18, 0, 1e9, "0"},
		{"T(n,k) = T(n-1,k) + T(n-1,k-1), T(0,0) = 1", 100_000, 2, 0, "4999950000"},
		{"T(n,k) = T(n-1,k) + T(n-1,k-1), T(0,0) = 1", 600, 598, 1e9, "179700"},
		{"T(n,k) = T(n-1,k+1) + T(n-1,k-1), T(0,0) = 1", 14, 0, 0, "429"},
		{"T(0,k) = k+1, T(n,0) = T(n-1,1), T(n,k) = T(n-1,T(n,k-1))", 3, 6, 0, "509"},
	} {
		p := grid.Point{c.n, c.k}
		got, err := cursor(t, c.text, p, p, c.modulus, smallMemory).Row(c.n, c.k)
		if err != nil || got.String() != c.want {
			t.Errorf("%s at %d, %d is %v, %v; want %s", c.text, c.n, c.k, got, err, c.want)
		}
	}
}

func TestAckermannEndsEarly(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes two million terms")
	}
	p := grid.Point{4, 2}
	_, err := cursor(t, "T(0,k) = k+1, T(n,0) = T(n-1,1), T(n,k) = T(n-1,T(n,k-1))", p, p, 0, 0).Row(4, 2)
	if err == nil || !strings.Contains(err.Error(), "millions of other terms") {
		t.Errorf("the error is %v", err)
	}
}

func TestFullMemoIsForgotten(t *testing.T) {
	const last = 100_000
	c := cursor(t, "a(0) = 0, a(2n) = a(n), a(2n+1) = a(n) + 1", grid.Point{}, grid.Point{last}, 0, smallMemory)
	for n := range int64(last) {
		if got, err := c.Row(n, 0); err != nil || got != exact.Int(int64(bits.OnesCount64(uint64(n)))) {
			t.Fatalf("a(%d) is %v, %v", n, got, err)
		}
	}
}

func TestWindowWidensAndRewinds(t *testing.T) {
	c := cursor(t, "T(n,k) = T(n-1,k) + T(n-1,k-1), T(0,k) = k", grid.Point{}, grid.Point{1e9, 1e9}, 0, 2*smallMemory)
	for _, p := range [][2]int64{{3, 10}, {8, 2000}, {2, 2001}, {9, 9}, {0, 5}} {
		n, k := p[0], p[1]
		if got, err := c.Row(n, k); err != nil || got != exact.Int((2*k-n)<<n/2) {
			t.Errorf("T(%d,%d) is %v, %v", n, k, got, err)
		}
	}
}

func TestErrorsShowTheWayOut(t *testing.T) {
	for _, c := range []struct {
		text string
		n, k int64
		want string
	}{
		{"n/2", 1, 0, "row n=1 is 1/2, which is not an integer; to round it down, write floor("},
		{"12/(n-3)", 3, 0, "row n=3: this divides by zero"},
		{"a(n) = a(n-1)/(n-3), a(0) = 0", 9, 0, "row n=9 needs a(3): this divides by zero; add a(3) = ..."},
		{"(n-2)*a(n) = n*a(n-1), a(0) = 1", 5, 0, "does not fix a(2), whose coefficient is zero; add a(2) = ...\n"},
		{"a(n) = a(n-1) + a(n-2), a(0) = 1", 1, 0, "meets no first value; add a(1) = ...\n"},
		{"a(n) = a(n-1) + a(n-3), a(1) = 1", 1e9, 0, "add a(2) = ..., a(3) = ...\n"},
		{"a(n) = a(n-1) + a(n-2)", 7, 0, "add a(0) = ..., a(1) = ...\n"},
		{"a(n) = a(n-1) + a(n-2) for n > 2", 1, 0, "no rule gives a(1); add a(1) = ..., a(2) = ...\n"},
		{"a(n) = a(n-30), a(0) = 1", 5, 0, "add the 29 first values from a(1) = ... to a(29) = ..."},
		{"a(n) = n*a(n-1)", 0, 0, "add a(0) = ...\n"},
		{"a(n) = n*a(n-1) - (n-1)*a(n-2), a(0) = 0", 1, 0, "add a(1) = ...\n"},
		{"a(n) = 2*a(n-1), a(1) = 1", 0, 0, "start the range at n=1"},
		{"a(2n) = a(n), a(2n+1) = n", 0, 0, "a(0) depends on itself; add a(0) = ...\n"},
		{"a(2n) = n", 3, 0, "no rule gives a(3)"},
		{"a(n) = a(n+1) - 1", 0, 0, "needs ever later terms"},
		{"a(n) = a(n-1) + a(floor(n/2)), a(0) = 1", 1e15, 0, "--max-memory"},
		{"a(n) = a(n-1) + 1, a(0) = 1", 1e15, 0, "10^11 steps"},
		{"a(n) = 2^a(n-1), a(0) = 1", 100, 0, "needs a(6): a value here has more than 10 million digits"},
		{"a(n) = a(n/2), a(0) = 1", 1, 0, "an index must be an integer, and here it is 1/2"},
		{"T(n,k) = T(n,k+1)", 2, 1, "needs ever later terms"},
		{"T(n,k) = T(n-1,k) for n > 2", 4, 2, "row n=4 k=2: no rule gives T(2,2); add T(2,2) = ..."},
		{"T(0,k) = k+1, T(n,0) = T(n-1,1), T(n,k) = T(n-1,T(n,k-1))", 4, 3, "--max-memory"},
	} {
		p := grid.Point{c.n, c.k}
		_, err := cursor(t, c.text, p, p, 0, 4*smallMemory).Row(c.n, c.k)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "^") {
			t.Errorf("%s at %d, %d fails with %v; want %q and a mark", c.text, c.n, c.k, err, c.want)
		}
	}
}
