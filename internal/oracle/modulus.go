package oracle

import (
	"crypto/rand"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// A Modulus is what a table is checked modulo: the table's own M, or else a
// random prime. Its residues are below 2^63.
type Modulus struct {
	m uint64
	// exact is set for a random prime, which checks a table of whole values.
	exact  bool
	primes []primePower

	// For division by an invariant, after Möller and Granlund.
	shift               uint
	shifted, reciprocal uint64

	weights [foldWords + 1]uint64 // 10^(16i)
}

type primePower struct {
	prime    uint64
	exponent int64
}

// randomModulus picks one of the 10^17 primes of 63 bits. A wrong value of ten
// million digits agrees with the right one modulo fewer than 10^6 of them.
func randomModulus() *Modulus {
	for {
		var random [8]byte
		_, _ = rand.Read(random[:]) // it never fails
		if candidate := binary.LittleEndian.Uint64(random[:])>>1 | 1<<62 | 1; isPrime(candidate) {
			m := newModulus(candidate)
			m.exact = true
			return m
		}
	}
}

func newModulus(value uint64) *Modulus {
	m := divisor(value)
	factors := factorise(value)
	slices.Sort(factors)
	for i, prime := range factors {
		if i == 0 || prime != factors[i-1] {
			m.primes = append(m.primes, primePower{prime: prime})
		}
		m.primes[len(m.primes)-1].exponent++
	}
	m.weights[0] = 1
	for i := range foldWords {
		m.weights[i+1] = m.Mul(m.weights[i], m.reduce(1e16))
	}
	return m
}

// divisor returns a Modulus that can only add and multiply.
func divisor(value uint64) *Modulus {
	m := &Modulus{m: value, shift: uint(bits.LeadingZeros64(value))}
	m.shifted = value << m.shift
	m.reciprocal, _ = bits.Div64(^m.shifted, math.MaxUint64, m.shifted)
	return m
}

// Add returns the sum of two residues.
func (m *Modulus) Add(a, b uint64) uint64 { return min(a+b, a+b-m.m) }

// Sub returns the difference of two residues.
func (m *Modulus) Sub(a, b uint64) uint64 { return min(a-b, a-b+m.m) }

// Mul multiplies a residue by any word.
func (m *Modulus) Mul(residue, word uint64) uint64 {
	high, low := bits.Mul64(residue<<(m.shift&63), word)
	quotient, fraction := bits.Mul64(high, m.reciprocal)
	fraction, carry := bits.Add64(fraction, low, 0)
	rest := low - (quotient+high+carry+1)*m.shifted
	if rest > fraction {
		rest += m.shifted
	}
	return min(rest, rest-m.shifted) >> (m.shift & 63)
}

func (m *Modulus) reduce(word uint64) uint64 {
	if word < m.m {
		return word
	}
	return m.Mul(1, word)
}

func (m *Modulus) reduceWide(high, low uint64) uint64 {
	return m.Add(m.Mul(m.Mul(m.reduce(high), 1<<32), 1<<32), m.reduce(low))
}

func (m *Modulus) reduceInteger(v integer) uint64 {
	switch {
	case v.large != nil:
		return new(big.Int).Mod(v.large, new(big.Int).SetUint64(m.m)).Uint64()
	case v.small < 0:
		return m.Sub(0, m.reduce(-uint64(v.small)))
	}
	return m.reduce(uint64(v.small))
}

// Pow raises any word to a power. The zeroth power of 0 is 1.
func (m *Modulus) Pow(base, exponent uint64) uint64 {
	if exponent == 0 {
		return 1
	}
	result := m.reduce(base)
	for bit := bits.Len64(exponent) - 2; bit >= 0; bit-- {
		if result = m.Mul(result, result); exponent>>bit&1 != 0 {
			result = m.Mul(result, base)
		}
	}
	return result
}

// inverse inverts a residue that is coprime to the modulus, by Euclid's algorithm.
func (m *Modulus) inverse(unit uint64) uint64 {
	a, b := int64(m.m), int64(unit)
	var x, y int64 = 0, 1
	for b > 1 {
		a, b, x, y = b, a%b, y, x-a/b*y
	}
	return m.reduceInteger(word(y))
}

// divideAll divides each value by its unit, with one inversion for them all.
func (m *Modulus) divideAll(values, units []uint64) {
	product := uint64(1)
	for i, unit := range units {
		if product != 1 {
			values[i] = m.Mul(values[i], product)
		}
		if unit != 1 {
			product = m.Mul(product, unit)
		}
	}
	inverse := m.inverse(product)
	for i, unit := range slices.Backward(units) {
		if inverse != 1 {
			values[i] = m.Mul(values[i], inverse)
		}
		if unit != 1 {
			inverse = m.Mul(inverse, unit)
		}
	}
}

// dividesFactorial says whether the modulus is sure to divide n!, and so any
// product of n consecutive integers.
func (m *Modulus) dividesFactorial(n uint64) bool {
	for _, p := range m.primes {
		if n < p.prime*uint64(p.exponent) {
			return false
		}
	}
	return true
}

// isPrime is exact below 2^64.
func isPrime(n uint64) bool { return new(big.Int).SetUint64(n).ProbablyPrime(0) }

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// factorise lists the prime factors of n ≥ 1, the large ones by Pollard's rho.
func factorise(n uint64) []uint64 {
	if n == 1 {
		return nil
	}
	if isPrime(n) {
		return []uint64{n}
	}
	for small := uint64(2); small < 1000; small++ {
		if n%small == 0 {
			return append(factorise(n/small), small)
		}
	}
	m := divisor(n)
	for c := uint64(1); ; c++ {
		next := func(x uint64) uint64 { return m.Add(m.Mul(x, x), c) }
		factor := uint64(1)
		for slow, fast := next(2), next(next(2)); factor == 1; slow, fast = next(slow), next(next(fast)) {
			factor = gcd(m.Sub(slow, fast), n)
		}
		if factor < n {
			return append(factorise(factor), factorise(n/factor)...)
		}
	}
}

// Value returns the modulus itself, which is at least 2 and below 2^63.
func (m *Modulus) Value() uint64 { return m.m }

// IsRandom reports whether the modulus is the random prime that checks a table
// of whole values, and not the M of a table of residues.
func (m *Modulus) IsRandom() bool { return m.exact }

// Neg returns the residue of the negated value. It leaves alone a result of
// OfWord, OfWide or OfDigits that is no residue.
func (m *Modulus) Neg(residue uint64) uint64 {
	if residue >= m.m {
		return residue
	}
	return m.Sub(0, residue)
}

// Inverse returns the residue whose product with this one is 1, if there is one.
func (m *Modulus) Inverse(residue uint64) (inverse uint64, ok bool) {
	if gcd(residue, m.m) != 1 {
		return 0, false
	}
	return m.inverse(residue), true
}

// OfInt64 returns the residue of an integer of either sign.
func (m *Modulus) OfInt64(value int64) uint64 { return m.reduceInteger(word(value)) }

// OfBig returns the residue of an integer of either sign.
func (m *Modulus) OfBig(value *big.Int) uint64 { return m.reduceInteger(fromBig(value)) }
