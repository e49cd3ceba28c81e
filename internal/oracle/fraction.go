package oracle

import "math/bits"

// A fraction is a product of integers and their inverses whose value is whole.
// The modulus's primes have no inverse, so they are counted apart.
type fraction struct {
	m        *Modulus
	over     [2]uint64 // the numerator and denominator, without those primes
	exponent []int64   // of each prime
}

// The sides of a fraction.
const (
	above = 0
	below = 1
)

func newFraction(m *Modulus) *fraction {
	return &fraction{m: m, over: [2]uint64{1, 1}, exponent: make([]int64, len(m.primes))}
}

func (f *fraction) reset() {
	f.over = [2]uint64{1, 1}
	clear(f.exponent)
}

// put multiplies one side by a positive factor of 128 bits.
func (f *fraction) put(side int, high, low uint64) {
	count := int64(1 - 2*side)
	for i, p := range f.m.primes {
		for ; high != 0 && bits.Rem64(high, low, p.prime) == 0; f.exponent[i] += count {
			low, _ = bits.Div64(high%p.prime, low, p.prime)
			high /= p.prime
		}
		for ; high == 0 && low >= p.prime && low%p.prime == 0; f.exponent[i] += count {
			low /= p.prime
		}
	}
	if high != 0 {
		low = f.m.reduceWide(high, low)
	}
	f.over[side] = f.m.Mul(f.over[side], low)
}

// parts returns the value as a residue, and a unit that it is to be divided by.
func (f *fraction) parts() (residue, unit uint64) {
	residue = f.over[above]
	for i, exponent := range f.exponent {
		if exponent > 0 {
			residue = f.m.Mul(residue, f.m.Pow(f.m.primes[i].prime, uint64(exponent)))
		}
	}
	return residue, f.over[below]
}
