// Package modular is arithmetic modulo any M from 2 to 2^63-1.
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
		if power = m.Mul(power, power); n>>bit&1 != 0 {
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
	var primes []uint64
	rest := uint64(m)
	for p := uint64(2); p < 1000; p++ {
		for ; rest%p == 0; rest /= p {
			primes = append(primes, p)
		}
	}
	for pending := []uint64{rest}; len(pending) > 0; pending = pending[1:] {
		// ProbablyPrime is exact below 2^64.
		if n := pending[0]; new(big.Int).SetUint64(n).ProbablyPrime(0) {
			primes = append(primes, n)
		} else if n > 1 {
			factor := Modulus(n).factor()
			pending = append(pending, factor, n/factor)
		}
	}
	slices.Sort(primes)
	return slices.Compact(primes)
}

// factor finds a proper factor of a composite, by Pollard's rho.
func (m Modulus) factor() uint64 {
	for shift := uint64(1); ; shift++ {
		next := func(x uint64) uint64 { return m.Add(m.Mul(x, x), shift) }
		for slow, fast := next(2), next(next(2)); slow != fast; slow, fast = next(slow), next(next(fast)) {
			if common := GCD(max(slow, fast)-min(slow, fast), uint64(m)); common > 1 {
				return common
			}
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
