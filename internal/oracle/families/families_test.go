package families

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/newton"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/refusal"
)

// testModuli has 0 for a random prime, then primes, prime powers and composites.
var testModuli = []uint64{0, 2, 7, 12, 1000, 1 << 40, 1_000_000_007, 3037000493 * 3037000453, math.MaxInt64}

func residues(t rapid.TB, o subject, points []grid.Point) []uint64 {
	t.Helper()
	out := make([]uint64, len(points))
	if err := o.cursor(context.Background(), out, points); err != nil {
		t.Fatal(err)
	}
	return out
}

func bigMod(v *big.Int, m *residue.Modulus) uint64 {
	return new(big.Int).Mod(v, new(big.Int).SetUint64(m.Value())).Uint64()
}

// bigProduct multiplies count terms of an arithmetic progression.
func bigProduct(first *big.Int, step, count int64) *big.Int {
	product, factor := big.NewInt(1), new(big.Int).Set(first)
	for range count {
		product.Mul(product, factor)
		factor.Add(factor, big.NewInt(step))
	}
	return product
}

func overFactorial(v *big.Int, n int64) *big.Int { return v.Quo(v, new(big.Int).MulRange(1, n)) }

// closedForms gives each family's least point, the axes that may be huge or negative,
// and its value.
var closedForms = map[string]struct {
	least  grid.Point
	huge   []int
	signed []int
	value  func(p grid.Point) *big.Int
}{
	"power": {signed: []int{1}, huge: []int{1}, value: func(p grid.Point) *big.Int {
		return bigProduct(big.NewInt(p[1]), 0, p[0])
	}},
	"long": {signed: []int{0, 1, 3}, huge: []int{0, 1, 3}, value: func(p grid.Point) *big.Int {
		x, v := big.NewInt(p[3]), big.NewInt(p[1])
		v.Add(v.Mul(v, x), big.NewInt(p[0]))
		return v.Mul(v, bigProduct(x.Add(x, big.NewInt(1)), 0, p[2]))
	}},
	"multifactorial": {huge: []int{0}, value: func(p grid.Point) *big.Int {
		return bigProduct(big.NewInt(1), p[0], p[1])
	}},
	"rising": {signed: []int{0}, huge: []int{0}, value: func(p grid.Point) *big.Int {
		return bigProduct(big.NewInt(p[0]), 1, p[1])
	}},
	"falling": {signed: []int{0}, huge: []int{0}, value: func(p grid.Point) *big.Int {
		return bigProduct(big.NewInt(p[0]), -1, p[1])
	}},
	"binomial": {signed: []int{0}, huge: []int{0}, value: func(p grid.Point) *big.Int {
		return overFactorial(bigProduct(big.NewInt(p[0]), -1, p[1]), p[1])
	}},
	"multiset": {huge: []int{0}, value: func(p grid.Point) *big.Int {
		return overFactorial(bigProduct(big.NewInt(p[0]), 1, p[1]), p[1])
	}},
	"fuss-catalan": {least: grid.Point{1, 1}, huge: []int{0, 1}, value: func(p grid.Point) *big.Int {
		top := big.NewInt(p[0])
		top.Add(top.Mul(top, big.NewInt(p[2])), big.NewInt(p[1]))
		v := overFactorial(bigProduct(top, -1, p[2]), p[2])
		return v.Quo(v.Mul(v, big.NewInt(p[1])), top)
	}},
	"polygonal": {signed: []int{1}, least: grid.Point{3}, huge: []int{0, 1}, value: func(p grid.Point) *big.Int {
		v := overFactorial(bigProduct(big.NewInt(p[1]), -1, 2), 2)
		return v.Add(v.Mul(v, big.NewInt(p[0]-2)), big.NewInt(p[1]))
	}},
	"superfactorial": {value: func(p grid.Point) *big.Int {
		v := big.NewInt(1)
		for k := range p[0] + 1 {
			v.Mul(v, new(big.Int).MulRange(1, k))
		}
		return v
	}},
	"fibonacci": {signed: []int{0}, value: func(p grid.Point) *big.Int {
		a, b := big.NewInt(0), big.NewInt(1)
		for range p[0] {
			a, b = b, a.Add(a, b)
		}
		for range -p[0] {
			a, b = b.Sub(b, a), a
		}
		return a
	}},
}

// A subject is one cursor of a family.
type subject struct {
	m      *residue.Modulus
	cursor Cursor
}

func open(t rapid.TB, name string, mod uint64) subject {
	t.Helper()
	m := residue.Random()
	if mod != 0 {
		m = residue.New(mod)
	}
	cursor, _, err := Cursors(name, m, []grid.Range{{Name: "n", Last: math.MaxInt64}})
	if err != nil {
		t.Fatal(err)
	}
	return subject{m, cursor()}
}

func TestFamiliesAgreeWithClosedForms(t *testing.T) {
	for name, form := range closedForms {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			o := open(t, name, rapid.SampledFrom(testModuli).Draw(t, "mod"))
			var points []grid.Point
			for range 3 { // runs that start anywhere, so that a cursor both steps and seeks
				p := form.least
				for axis := range p {
					p[axis] += rapid.Int64Range(0, 40).Draw(t, "start")
					if slices.Contains(form.huge, axis) && rapid.Bool().Draw(t, "huge") {
						p[axis] = math.MaxInt64 - 6 - p[axis]
					}
					if slices.Contains(form.signed, axis) && rapid.Bool().Draw(t, "negative") {
						p[axis] = -p[axis] - 6
						p[axis] += rapid.Int64Range(0, 6).Draw(t, "toward 0")
					}
				}
				for axis, i := rapid.IntRange(0, 3).Draw(t, "axis"), 0; i < 5; i++ {
					points = append(points, p)
					p[axis]++
				}
			}
			for i, got := range residues(t, o, points) {
				if want := bigMod(form.value(points[i]), o.m); got != want {
					t.Fatalf("at %v: got %d, want %d", points[i], got, want)
				}
			}
		}))
	}
}

func TestLongRunsAlongTheFirstAxis(t *testing.T) {
	for _, name := range []string{"multifactorial", "fuss-catalan"} {
		var points []grid.Point
		for first := range int64(100) {
			points = append(points, grid.Point{first + 1, 9, 7})
		}
		o := open(t, name, 360)
		for i, got := range residues(t, o, points) {
			if want := bigMod(closedForms[name].value(points[i]), o.m); got != want {
				t.Fatalf("%s at %v: got %d, want %d", name, points[i], got, want)
			}
		}
	}
}

func TestLongQuotientsModuloSmallPrimePowers(t *testing.T) {
	for _, mod := range []uint64{2, 7, 8, 360, 1000} {
		o := open(t, "binomial", mod)
		for _, p := range []grid.Point{{8191, 4000}, {7202, 2401}, {6249, 3124}, {6560, 3280}} {
			want := bigMod(new(big.Int).Binomial(p[0], p[1]), o.m)
			if got := residues(t, o, []grid.Point{p})[0]; got != want {
				t.Errorf("C%v mod %d: got %d, want %d", p[:2], mod, got, want)
			}
		}
	}
}

func TestFarPoints(t *testing.T) {
	for _, c := range []struct {
		name string
		mod  uint64
		at   grid.Point
		want uint64
	}{
		{"fibonacci", 7, grid.Point{1e18 + 3}, 2}, // the period is 16
		{"factorial", 1 << 40, grid.Point{1e18}, 0},
		{"multifactorial", 14, grid.Point{2, 1e18}, 7}, // odd, and a multiple of 7
		{"catalan", 2, grid.Point{1<<60 - 1}, 1},       // odd only at 2^k-1
		{"catalan", 2, grid.Point{1 << 60}, 0},
		{"binomial", 100003 * 100003, grid.Point{1e18, 1e12}, 3744312326},
		{"binomial", 1<<61 - 1, grid.Point{1<<61 - 3, 1e18}, 1e18 + 1}, // C(-2,k) = (-1)^k·(k+1)
		{"binomial", 1<<61 - 1, grid.Point{1<<62 + 5, 1e18}, 0},        // adding k and n-k carries
		{"factorial", 1<<61 - 1, grid.Point{1<<61 - 3}, 1},             // Wilson's theorem
		{"factorial", 1e9 + 7, grid.Point{1e9 + 6}, 1e9 + 6},
		{"falling", 1<<61 - 1, grid.Point{-2, 1<<61 - 4}, 1},   // (p-2)!
		{"multifactorial", 1 << 62, grid.Point{2, 1 << 62}, 1}, // every unit twice
		{"superfactorial", 1 << 62, grid.Point{1e18}, 0},
	} {
		if got := residues(t, open(t, c.name, c.mod), []grid.Point{c.at})[0]; got != c.want {
			t.Errorf("%s at %v mod %d: got %d, want %d", c.name, c.at, c.mod, got, c.want)
		}
	}
}

func TestAbsurdPointsAreRefused(t *testing.T) {
	for _, name := range []string{"factorial", "superfactorial", "catalan", "zigzag", "A125714", "A125860", "A137273"} {
		for _, mod := range []uint64{0, 1<<61 - 1} {
			err := open(t, name, mod).cursor(t.Context(), make([]uint64, 1), []grid.Point{{1e18}})
			if !errors.Is(err, refusal.Err) {
				t.Errorf("%s at 1e18 mod %d: %v", name, mod, err)
			}
		}
	}
}

func TestEulersSumAgreesWithEntringersTriangle(t *testing.T) {
	for _, m := range []*residue.Modulus{residue.Random(), residue.New(3 * 3 * 35)} {
		row := []uint64{1}
		for n := range uint64(60) {
			got, err := zigzagBySum(m, effort.Start(t.Context(), ""), newton.NewBasis(m), n)
			if err != nil || got != row[n] {
				t.Fatalf("n=%d mod %d: got %d, %v; want %d", n, m.Value(), got, err, row[n])
			}
			row = nextEntringerRow(m, row)
		}
	}
	got := residues(t, open(t, "zigzag", 0), []grid.Point{{6}, {0}, {7}})
	if want := []uint64{61, 1, 272}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
