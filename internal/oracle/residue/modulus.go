// Package residue is the oracle's arithmetic modulo a number below 2^63.
//
// A table of whole values is checked modulo a random prime: the oracle works out
// each value's residue, and compares it with the residue of the text in the file.
// A table that was written with --mod M is checked modulo M itself. M may be
// composite, so nothing here assumes that a residue has an inverse. Where a
// formula divides, a Fraction counts the primes of M apart.
package residue

import (
	"crypto/rand"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// A Modulus does arithmetic on residues, which are the words below it. Any
// goroutine may use it.
type Modulus struct {
	value    uint64
	isRandom bool
	primes   []PrimePower

	// Mul divides by multiplying, after Möller and Granlund, "Improved division by
	// invariant integers". Their divisor must have its top bit set.
	shift      uint
	shifted    uint64 // value << shift
	reciprocal uint64 // (2^128-1)/shifted - 2^64

	groupWeights [foldGroups + 1]uint64 // the powers of 10^groupDigits
}

// Random returns one of the 10^17 primes of 63 bits. A wrong value of ten million
// digits agrees with the right one modulo fewer than 10^6 of them.
func Random() *Modulus {
	for {
		var random [8]byte
		_, _ = rand.Read(random[:]) // It never fails.
		candidate := binary.LittleEndian.Uint64(random[:])>>1 | 1<<62 | 1
		if isPrime(candidate) {
			m := New(candidate)
			m.isRandom = true
			return m
		}
	}
}

// New returns the modulus of a table of residues, which is from 2 to 2^63-1.
func New(value uint64) *Modulus {
	m := newUnfactored(value)
	m.primes = primePowers(value)
	m.groupWeights[0] = 1
	for i := range foldGroups {
		m.groupWeights[i+1] = m.Mul(m.groupWeights[i], groupBase)
	}
	return m
}

// newUnfactored returns a Modulus that can only add, subtract and multiply.
func newUnfactored(value uint64) *Modulus {
	m := &Modulus{value: value, shift: uint(bits.LeadingZeros64(value))}
	m.shifted = value << m.shift
	m.reciprocal, _ = bits.Div64(^m.shifted, math.MaxUint64, m.shifted)
	return m
}

// Value returns the modulus itself.
func (m *Modulus) Value() uint64 { return m.value }

// IsRandom reports whether the modulus is the random prime that checks a table
// of whole values, and not the M of a table of residues.
func (m *Modulus) IsRandom() bool { return m.isRandom }

// Add returns the sum of two residues.
func (m *Modulus) Add(a, b uint64) uint64 {
	// Where a+b is already a residue, subtracting the modulus wraps to a greater word.
	return min(a+b, a+b-m.value)
}

// Sub returns the difference of two residues.
func (m *Modulus) Sub(a, b uint64) uint64 { return min(a-b, a-b+m.value) }

// Neg returns the residue of the negated value. It leaves alone a result of
// OfWord, OfWide or OfDigits that is no residue.
func (m *Modulus) Neg(residue uint64) uint64 {
	if residue >= m.value {
		return residue
	}
	return m.Sub(0, residue)
}

// Alternate returns residue·(-1)^n.
func (m *Modulus) Alternate(residue, n uint64) uint64 {
	if n%2 == 0 {
		return residue
	}
	return m.Sub(0, residue)
}

// Mul multiplies a residue by any word.
func (m *Modulus) Mul(residue, word uint64) uint64 {
	shift := m.shift & 63 // The mask spares a test for longer shifts.
	high, low := bits.Mul64(residue<<shift, word)
	// This estimate of the quotient is off by at most 1 either way.
	quotient, fraction := bits.Mul64(high, m.reciprocal)
	fraction, carry := bits.Add64(fraction, low, 0)
	rest := low - (quotient+high+carry+1)*m.shifted
	if rest > fraction {
		rest += m.shifted
	}
	return min(rest, rest-m.shifted) >> shift
}

// Pow raises any word to a power. The zeroth power of 0 is 1.
func (m *Modulus) Pow(base, exponent uint64) uint64 {
	if exponent == 0 {
		return 1
	}
	result := m.Reduce(base)
	for bit := bits.Len64(exponent) - 2; bit >= 0; bit-- {
		result = m.Mul(result, result)
		if exponent>>bit&1 != 0 {
			result = m.Mul(result, base)
		}
	}
	return result
}

// Dot returns the sum of a[i]·b[i] over the residues of a.
func (m *Modulus) Dot(a, b []uint64) uint64 {
	var total uint64
	for i, residue := range a {
		total = m.Add(total, m.Mul(residue, b[i]))
	}
	return total
}

// Reduce returns the residue of any word.
func (m *Modulus) Reduce(word uint64) uint64 {
	if word < m.value {
		return word
	}
	return m.Mul(1, word)
}

// ReduceDouble returns the residue of a double word.
func (m *Modulus) ReduceDouble(d Double) uint64 {
	const halfWord = 1 << 32
	return m.Add(m.Mul(m.Mul(m.Reduce(d.High), halfWord), halfWord), m.Reduce(d.Low))
}

// OfInt64 returns the residue of an integer of either sign.
func (m *Modulus) OfInt64(value int64) uint64 {
	if value < 0 {
		return m.Sub(0, m.Reduce(-uint64(value)))
	}
	return m.Reduce(uint64(value))
}

// OfBig returns the residue of an integer of either sign.
func (m *Modulus) OfBig(value *big.Int) uint64 {
	var residue uint64
	for _, word := range slices.Backward(value.Bits()) {
		if bits.UintSize == 64 {
			_, residue = bits.Div64(residue, uint64(word), m.value)
		} else {
			residue = m.Add(m.Mul(residue, 1<<32), m.Reduce(uint64(word)))
		}
	}
	if value.Sign() < 0 {
		return m.Sub(0, residue)
	}
	return residue
}

// Inverse returns the residue whose product with this one is 1, if there is one.
// A residue that has an inverse is called a unit.
func (m *Modulus) Inverse(residue uint64) (inverse uint64, ok bool) {
	// Euclid's algorithm keeps a = x·residue and b = y·residue, modulo m.
	a, b := int64(m.value), int64(residue)
	x, y := int64(0), int64(1)
	for b > 1 {
		quotient := a / b
		a, b = b, a-quotient*b
		x, y = y, x-quotient*y
	}
	if b == 0 {
		return 0, false
	}
	return m.OfInt64(y), true
}

// Divide divides a residue by a unit.
func (m *Modulus) Divide(residue, unit uint64) uint64 {
	inverse, _ := m.Inverse(unit)
	return m.Mul(residue, inverse)
}

// DivideAll divides each residue by its unit. It inverts only the product of the
// units, and takes them out of that inverse one at a time.
func (m *Modulus) DivideAll(residues, units []uint64) {
	product := uint64(1)
	for i, unit := range units {
		if product != 1 {
			residues[i] = m.Mul(residues[i], product)
		}
		if unit != 1 {
			product = m.Mul(product, unit)
		}
	}
	inverse, _ := m.Inverse(product)
	for i, unit := range slices.Backward(units) {
		if inverse != 1 {
			residues[i] = m.Mul(residues[i], inverse)
		}
		if unit != 1 {
			inverse = m.Mul(inverse, unit)
		}
	}
}
