package residue

import (
	"math/bits"

	"github.com/summa/summa/internal/oracle/effort"
)

// A Side is the numerator or the denominator of a Fraction.
type Side int

// The sides of a fraction.
const (
	Above Side = iota
	Below
)

// Opposite returns the other side.
func (s Side) Opposite() Side { return 1 - s }

// A Fraction is a quotient of products of positive integers, whose value is whole.
// The modulus's primes have no inverse, so they are taken out of every factor and
// counted. What is left on either side is a unit.
type Fraction struct {
	m *Modulus
	// Units holds the product of each side, without the modulus's primes.
	Units [2]uint64
	// Exponents says how often each of the modulus's Primes divides the value.
	Exponents []int64
}

// NewFraction returns the fraction 1.
func NewFraction(m *Modulus) *Fraction {
	return &Fraction{m: m, Units: [2]uint64{1, 1}, Exponents: make([]int64, len(m.primes))}
}

// Reset sets the fraction to 1.
func (f *Fraction) Reset() {
	f.Units = [2]uint64{1, 1}
	clear(f.Exponents)
}

// Put multiplies one side by a positive word.
func (f *Fraction) Put(side Side, factor uint64) {
	sign := int64(1 - 2*side)
	for i := range f.m.primes {
		p := &f.m.primes[i]
		if p.Prime == 2 {
			twos := bits.TrailingZeros64(factor)
			factor >>= twos
			f.Exponents[i] += sign * int64(twos)
			continue
		}
		for factor*p.wordInverse <= p.greatestQuotient {
			factor *= p.wordInverse
			f.Exponents[i] += sign
		}
	}
	f.Units[side] = f.m.Mul(f.Units[side], factor)
}

// PutDouble multiplies one side by a positive double word.
func (f *Fraction) PutDouble(side Side, factor Double) {
	if factor.High == 0 {
		f.Put(side, factor.Low)
		return
	}
	for i := range f.m.primes {
		for {
			quotient, remainder := factor.DivMod(f.m.primes[i].Prime)
			if remainder != 0 {
				break
			}
			factor = quotient
			f.Exponents[i] += int64(1 - 2*side)
		}
	}
	f.Units[side] = f.m.Mul(f.Units[side], f.m.ReduceDouble(factor))
}

// putSteps is the cost of one Put, beside a term of a Progression.
const putSteps = 4

// StepsPerFactor estimates the cost of each factor in a long call of PutRange.
func (f *Fraction) StepsPerFactor() float64 {
	if f.hasLongGaps() {
		return 1
	}
	return putSteps
}

// hasLongGaps reports whether the multiples of the modulus's primes are so far
// apart that the factors between them are best multiplied as a Progression.
func (f *Fraction) hasLongGaps() bool { return f.m.primes[0].Prime > fewTerms }

// PutRange multiplies one side by the count integers that follow start.
func (f *Fraction) PutRange(meter *effort.Meter, side Side, start Double, count uint64) error {
	for count > 0 {
		taken := uint64(0)
		if count > fewTerms && f.hasLongGaps() {
			taken = min(count, f.unitsAfter(start))
		}
		if taken > 0 {
			product, err := f.m.Progression(meter, f.m.ReduceDouble(start.Plus(1)), 1, taken)
			if err != nil {
				return err
			}
			f.Units[side] = f.m.Mul(f.Units[side], product)
		} else {
			taken = 1
			f.PutDouble(side, start.Plus(1))
			if err := meter.Spend(putSteps); err != nil {
				return err
			}
		}
		start = start.Plus(taken)
		count -= taken
	}
	return nil
}

// unitsAfter counts the integers between start and the next multiple of a prime.
func (f *Fraction) unitsAfter(start Double) uint64 {
	count := f.m.value
	for i := range f.m.primes {
		prime := f.m.primes[i].Prime
		_, remainder := start.DivMod(prime)
		count = min(count, prime-1-remainder)
	}
	return count
}

// Parts returns the value as a residue, and a unit that it is to be divided by.
// The division is left to the caller, who may do many at once with DivideAll.
func (f *Fraction) Parts() (residue, unit uint64) {
	residue = f.Units[Above]
	for i, exponent := range f.Exponents {
		if exponent > 0 {
			p := &f.m.primes[i]
			residue = f.m.Mul(residue, f.m.Pow(p.Prime, uint64(exponent)))
		}
	}
	return residue, f.Units[Below]
}
