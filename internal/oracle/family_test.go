package oracle

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/grid"
)

// testModuli has 0 for a random prime, then primes, prime powers and composites.
var testModuli = []uint64{0, 2, 7, 12, 1000, 1 << 40, 1_000_000_007, 3037000493 * 3037000453, math.MaxInt64}

func residues(t rapid.TB, o *Oracle, points []grid.Point) []uint64 {
	t.Helper()
	out := make([]uint64, len(points))
	if err := o.Cursor()(context.Background(), out, points); err != nil {
		t.Fatal(err)
	}
	return out
}

func bigMod(v *big.Int, m *Modulus) uint64 {
	return new(big.Int).Mod(v, new(big.Int).SetUint64(m.m)).Uint64()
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

// closedForms gives each family's least point, the axes that may be huge, and its value.
var closedForms = map[string]struct {
	least grid.Point
	huge  []int
	value func(p grid.Point) *big.Int
}{
	"power": {huge: []int{1}, value: func(p grid.Point) *big.Int { return bigProduct(big.NewInt(p[1]), 0, p[0]) }},
	"long": {huge: []int{0, 1, 3}, value: func(p grid.Point) *big.Int {
		x, v := big.NewInt(p[3]), big.NewInt(p[1])
		v.Add(v.Mul(v, x), big.NewInt(p[0]))
		return v.Mul(v, bigProduct(x.Add(x, big.NewInt(1)), 0, p[2]))
	}},
	"multifactorial": {huge: []int{0}, value: func(p grid.Point) *big.Int { return bigProduct(big.NewInt(1), p[0], p[1]) }},
	"rising":         {huge: []int{0}, value: func(p grid.Point) *big.Int { return bigProduct(big.NewInt(p[0]), 1, p[1]) }},
	"falling":        {huge: []int{0}, value: func(p grid.Point) *big.Int { return bigProduct(big.NewInt(p[0]), -1, p[1]) }},
	"binomial": {huge: []int{0}, value: func(p grid.Point) *big.Int {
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
	"polygonal": {least: grid.Point{3}, huge: []int{0, 1}, value: func(p grid.Point) *big.Int {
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
	"fibonacci": {value: func(p grid.Point) *big.Int {
		a, b := big.NewInt(0), big.NewInt(1)
		for range p[0] {
			a, b = b, a.Add(a, b)
		}
		return a
	}},
}

func familyOracle(t rapid.TB, name string, mod uint64) *Oracle {
	t.Helper()
	o, err := Family(name, []grid.Range{{Name: "n"}}, mod)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func TestFamiliesAgreeWithClosedForms(t *testing.T) {
	for name, form := range closedForms {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			o := familyOracle(t, name, rapid.SampledFrom(testModuli).Draw(t, "mod"))
			var points []grid.Point
			for range 3 { // runs that start anywhere, so that a cursor both steps and seeks
				p := form.least
				for axis := range p {
					p[axis] += rapid.Int64Range(0, 40).Draw(t, "start")
					if slices.Contains(form.huge, axis) && rapid.Bool().Draw(t, "huge") {
						p[axis] = math.MaxInt64 - 5 - p[axis]
					}
				}
				for axis, i := rapid.IntRange(0, 3).Draw(t, "axis"), 0; i < 5; i++ {
					p[axis]++
					points = append(points, p)
				}
			}
			for i, got := range residues(t, o, points) {
				if want := bigMod(form.value(points[i]), o.Modulus); got != want {
					t.Fatalf("at %v: got %d, want %d", points[i], got, want)
				}
			}
		}))
	}
}

func TestLongQuotientsModuloSmallPrimePowers(t *testing.T) {
	for _, mod := range []uint64{2, 7, 8, 360, 1000} {
		o := familyOracle(t, "binomial", mod)
		for _, p := range []grid.Point{{8191, 4000}, {7202, 2401}, {6249, 3124}, {6560, 3280}} {
			if got, want := residues(t, o, []grid.Point{p})[0], bigMod(new(big.Int).Binomial(p[0], p[1]), o.Modulus); got != want {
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
		{"A007318", 1000, grid.Point{4e9*(4e9+1)/2 + 1}, 0}, // C(4e9, 1)
	} {
		if got := residues(t, familyOracle(t, c.name, c.mod), []grid.Point{c.at})[0]; got != c.want {
			t.Errorf("%s at %v mod %d: got %d, want %d", c.name, c.at, c.mod, got, c.want)
		}
	}
}

func TestAbsurdPointsAreErrors(t *testing.T) {
	for _, name := range []string{"factorial", "superfactorial", "catalan", "zigzag", "A125714"} {
		for _, mod := range []uint64{0, 1<<61 - 1} {
			if familyOracle(t, name, mod).Cursor()(t.Context(), make([]uint64, 1), []grid.Point{{1e18}}) == nil {
				t.Errorf("%s at 1e18 mod %d: no error", name, mod)
			}
		}
	}
}

func TestResiduesOfValues(t *testing.T) {
	m := randomModulus()
	for _, length := range []int{1, 8, 19, 20, 32, 39, 16 * foldWords, 16*foldWords + 17, 20000} {
		for _, pattern := range []string{"9", "1234567"} {
			digits := strings.Repeat(pattern, length)[:length]
			value, _ := new(big.Int).SetString(digits, 10)
			if got, want := m.OfDigits([]byte(digits)), bigMod(value, m); got != want {
				t.Errorf("%d digits of %s: got %d, want %d", length, pattern, got, want)
			}
		}
	}
	if got, want := m.OfWide(5, 9), m.OfDigits([]byte("92233720368547758089")); got != want {
		t.Errorf("5·2^64+9: got %d, want %d", got, want)
	}
	if seven := newModulus(7); seven.OfWord(10) == 3 || seven.OfDigits([]byte("700000000000000000003")) == 3 {
		t.Error("a value that is not reduced passes for its residue")
	}
}
