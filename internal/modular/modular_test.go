package modular

import (
	"slices"
	"testing"
)

func TestPrimes(t *testing.T) {
	for m, want := range map[Modulus][]uint64{
		2:                         {2},
		1 << 62:                   {2},
		1e18:                      {2, 5},
		1009 * 1009:               {1009},
		1009 * 1009 * 1013:        {1009, 1013},
		1<<61 - 1:                 {1<<61 - 1},
		1<<63 - 1:                 {7, 73, 127, 337, 92737, 649657},
		(1<<31 - 1) * (1<<31 - 1): {1<<31 - 1},
		(1e9 + 7) * (1e9 + 9):     {1e9 + 7, 1e9 + 9},
		614889782588491410:        {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47},
	} {
		if got := m.Primes(); !slices.Equal(got, want) {
			t.Errorf("%d: got %v, want %v", m, got, want)
		}
	}
}

func TestProductMatchesOneTermAtATime(t *testing.T) {
	for _, m := range []Modulus{2, 1 << 62, 1e9 + 7, 1<<61 - 1, 1<<63 - 25} {
		for _, count := range []uint64{0, 1, 255, 256, 259, termsPerReport + 301} {
			for _, step := range []uint64{0, 1, uint64(m) - 1} {
				first := uint64(m) - 1 - uint64(m)/3
				want, term := uint64(1), first
				for range count {
					want = m.Mul(want, term)
					term = m.Add(term, step)
				}
				if got, err := m.Product(t.Context(), first, step, count); got != want || err != nil {
					t.Errorf("mod %d, %d terms by %d: got %d, want %d, %v", m, count, step, got, want, err)
				}
			}
		}
	}
}

func TestFactorialsMatchAWalk(t *testing.T) {
	for _, m := range []Modulus{
		2 * 3 * 5 * 101, 4 * 9 * 25 * 49, 8 * 27 * 125, 16 * 6561, 1 << 62, 1009 * 1009, 13 * 13 * 13 * 13,
	} {
		for _, q := range m.PrimePowers() {
			unit, exponent := uint64(1), uint64(0)
			for n := uint64(1); n < 30_000; n++ {
				factor := n
				for ; factor%q.Prime == 0; factor /= q.Prime {
					exponent++
				}
				unit = q.Modulus.Mul(unit, factor)
				if n > 40 && n%997 != 0 {
					continue
				}
				got, err := q.FactorialUnit(t.Context(), n)
				if got != unit || err != nil || q.FactorialExponent(n) != exponent {
					t.Fatalf("%d! mod %d: got %d, want %d, %v", n, q.Modulus, got, unit, err)
				}
			}
		}
	}
}
