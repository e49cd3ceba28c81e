// Package modular is arithmetic modulo any M from 2 to 2^63-1.
//
// That bound lets the sum of two residues fit a word, and the high word of a product
// stay below M, so that one machine division reduces it. M need not be prime. A number
// has an inverse only if it shares no prime with M, so callers that divide ask for
// M's primes and count those apart.
package modular

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Modulus does arithmetic on residues below itself.
type Modulus uint64

// Add returns a + b.
func (m Modulus) Add(a, b uint64) uint64 {
	sum := a + b
	if sum >= uint64(m) {
		sum -= uint64(m)
	}
	return sum
}

// Neg returns -a.
func (m Modulus) Neg(a uint64) uint64 {
	if a == 0 {
		return 0
	}
	return uint64(m) - a
}

// Mul returns a·b. Only a need be reduced.
func (m Modulus) Mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, remainder := bits.Div64(high, low, uint64(m))
	return remainder
}

// Pow returns x^n, with 0^0 = 1.
func (m Modulus) Pow(x, n uint64) uint64 {
	power := uint64(1)
	for bit := bits.Len64(n) - 1; bit >= 0; bit-- {
		power = m.Mul(power, power)
		if n>>bit&1 != 0 {
			power = m.Mul(power, x)
		}
	}
	return power
}

// Inverse returns 1/a, for a coprime to m.
func (m Modulus) Inverse(a uint64) uint64 {
	z := new(big.Int).SetUint64(a)
	return z.ModInverse(z, new(big.Int).SetUint64(uint64(m))).Uint64()
}

// Primes returns the distinct primes that divide m, in order.
func (m Modulus) Primes() []uint64 {
	// Trial division is quicker for small primes, and Pollard's rho can fail on them.
	const trialLimit = 1000
	var primes []uint64
	rest := uint64(m)
	for p := uint64(2); p < trialLimit; p++ {
		for ; rest%p == 0; rest /= p {
			primes = append(primes, p)
		}
	}
	for pending := []uint64{rest}; len(pending) > 0; pending = pending[1:] {
		n := pending[0]
		// ProbablyPrime is exact below 2^64.
		if new(big.Int).SetUint64(n).ProbablyPrime(0) {
			primes = append(primes, n)
		} else if n > 1 {
			factor := Modulus(n).factor()
			pending = append(pending, factor, n/factor)
		}
	}
	slices.Sort(primes)
	return slices.Compact(primes)
}

// factor finds a proper factor of a composite, by Pollard's rho. The walk x → x² + shift
// repeats modulo an unknown factor long before it repeats modulo m. A slow walker and
// one twice as fast then differ by a multiple of that factor.
func (m Modulus) factor() uint64 {
	for shift := uint64(1); ; shift++ {
		next := func(x uint64) uint64 { return m.Add(m.Mul(x, x), shift) }
		slow, fast := next(2), next(next(2))
		for slow != fast {
			common := GCD(max(slow, fast)-min(slow, fast), uint64(m))
			if common > 1 {
				return common
			}
			slow, fast = next(slow), next(next(fast))
		}
	}
}

// GCD returns the greatest common divisor of a and b.
func GCD(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
