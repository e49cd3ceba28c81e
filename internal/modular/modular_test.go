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
