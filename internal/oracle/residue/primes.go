package residue

import (
	"math"
	"math/big"
	"slices"
)

// A PrimePower is the greatest power of a prime that divides a modulus.
type PrimePower struct {
	Prime    uint64
	Exponent int64
	Power    uint64 // Prime^Exponent

	// Multiplying by an odd prime's inverse modulo 2^64 divides its multiples
	// exactly, and takes every other word above the greatest such quotient.
	wordInverse, greatestQuotient uint64
}

// Primes returns the modulus's prime powers, by ascending prime. The caller must
// not change them.
func (m *Modulus) Primes() []PrimePower { return m.primes }

// DividesFactorial reports whether the prime power is sure to divide n!, and so
// any product of n consecutive integers.
func (p *PrimePower) DividesFactorial(n uint64) bool { return n >= p.Prime*uint64(p.Exponent) }

// DividesFactorial reports whether the modulus is sure to divide n!.
func (m *Modulus) DividesFactorial(n uint64) bool {
	for i := range m.primes {
		if !m.primes[i].DividesFactorial(n) {
			return false
		}
	}
	return true
}

func primePowers(n uint64) []PrimePower {
	primes := factorise(n)
	slices.Sort(primes)
	var powers []PrimePower
	for i, prime := range primes {
		if i == 0 || prime != primes[i-1] {
			powers = append(powers, PrimePower{
				Prime: prime, Power: 1, wordInverse: wordInverse(prime), greatestQuotient: math.MaxUint64 / prime,
			})
		}
		last := &powers[len(powers)-1]
		last.Exponent++
		last.Power *= prime
	}
	return powers
}

// wordInverse inverts an odd number modulo 2^64. The number is its own inverse
// modulo 8, and each of Newton's steps doubles the bits that are right.
func wordInverse(odd uint64) uint64 {
	inverse := odd
	for rightBits := 3; rightBits < 64; rightBits *= 2 {
		inverse *= 2 - odd*inverse
	}
	return inverse
}

// isPrime makes no mistake below 2^64, as math/big documents.
func isPrime(n uint64) bool { return new(big.Int).SetUint64(n).ProbablyPrime(0) }

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// factorise lists the prime factors of n ≥ 1, with repeats and in any order.
func factorise(n uint64) []uint64 {
	// Pollard's method is unreliable for tiny factors, so those are tried first.
	const trialLimit = 1000
	if n == 1 {
		return nil
	}
	if isPrime(n) {
		return []uint64{n}
	}
	for small := uint64(2); small < trialLimit; small++ {
		if n%small == 0 {
			return append(factorise(n/small), small)
		}
	}
	factor := properFactor(n)
	return append(factorise(factor), factorise(n/factor)...)
}

// properFactor splits a composite by Pollard's rho method. The map x²+c falls into
// a cycle modulo a prime factor long before it does modulo n.
func properFactor(n uint64) uint64 {
	m := newUnfactored(n)
	for c := uint64(1); ; c++ {
		next := func(x uint64) uint64 { return m.Add(m.Mul(x, x), c) }
		var slow, fast uint64
		factor := uint64(1)
		for factor == 1 {
			slow = next(slow)
			fast = next(next(fast))
			factor = gcd(m.Sub(slow, fast), n)
		}
		if factor < n {
			return factor
		}
	}
}
