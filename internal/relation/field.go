package relation

import (
	"iter"
	"math/big"
	"math/bits"
)

// A field is the integers modulo a prime below 2^62.
type field uint64

// largestPrime is the largest below 2^62. Most searches need no other.
const largestPrime = 1<<62 - 57

// fields yields the primes below 2^62, largest first.
func fields() iter.Seq[field] {
	return func(yield func(field) bool) {
		if !yield(largestPrime) {
			return
		}
		for candidate := int64(largestPrime - 2); ; candidate -= 2 {
			// Below 2^64, the test with no random rounds is exact.
			if big.NewInt(candidate).ProbablyPrime(0) && !yield(field(candidate)) {
				return
			}
		}
	}
}

func (f field) big() *big.Int { return big.NewInt(int64(f)) }

func (f field) of(value *big.Int) uint64 { return new(big.Int).Mod(value, f.big()).Uint64() }

// mulAdd returns a·b + c.
func (f field) mulAdd(a, b, c uint64) uint64 {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	_, rest := bits.Div64(high+carry, low, uint64(f))
	return rest
}

// addMultiple adds factor times each of some residues to those of sums. It finds each
// quotient by Shoup's method, from one that is worked out beforehand, and never divides.
func (f field) addMultiple(sums, residues []uint64, factor uint64) {
	prime := uint64(f)
	scaled, _ := bits.Div64(factor, 0, prime)
	sums = sums[:len(residues)]
	for i, residue := range residues {
		quotient, _ := bits.Mul64(residue, scaled)
		sum := sums[i] + residue*factor - quotient*prime // It is below three times the prime.
		sum = min(sum, sum-prime)                        // A difference below 0 wraps, and so is not the least.
		sums[i] = min(sum, sum-prime)
	}
}

func (f field) inverse(a uint64) uint64 {
	value := new(big.Int).SetUint64(a)
	return value.ModInverse(value, f.big()).Uint64()
}

// firstDependence takes columns of equal length until one is a combination of those
// before it. It returns weights, the last of them 1, by which those columns add up
// to 0. It returns nil if there is none among the first count.
//
// This is Gaussian elimination by columns. Below each column hang the weights that
// made it, so they are ready when it vanishes.
func (f field) firstDependence(count int, column func(index int) []uint64) []uint64 {
	var reduced [][]uint64 // each is -1 at its pivot, and 0 at the pivots before it
	var pivots []int
	for index := range count {
		next := column(index)
		height := len(next)
		next = append(next, make([]uint64, index+1)...)
		next[height+index] = 1
		for i, earlier := range reduced {
			if factor := next[pivots[i]]; factor != 0 {
				f.addMultiple(next, earlier, factor)
			}
		}
		pivot := 0
		for pivot < height && next[pivot] == 0 {
			pivot++
		}
		if pivot == height {
			return next[height:]
		}
		scale := uint64(f) - f.inverse(next[pivot])
		for row, entry := range next {
			next[row] = f.mulAdd(entry, scale, 0)
		}
		reduced, pivots = append(reduced, next), append(pivots, pivot)
	}
	return nil
}

// A lift gathers the residues of some fractions modulo more and more primes.
type lift struct {
	modulus  *big.Int
	residues []*big.Int
}

// add takes in the residues modulo one more prime, by the Chinese remainder theorem.
func (l *lift) add(f field, residues []uint64) {
	if l.modulus == nil {
		l.modulus = big.NewInt(1)
		for range residues {
			l.residues = append(l.residues, new(big.Int))
		}
	}
	inverse := f.inverse(f.of(l.modulus))
	for i, known := range l.residues {
		shortfall := residues[i] + uint64(f) - f.of(known)
		step := new(big.Int).SetUint64(f.mulAdd(shortfall, inverse, 0))
		known.Add(known, step.Mul(step, l.modulus))
	}
	l.modulus.Mul(l.modulus, f.big())
}

// integers returns the smallest fractions that have the residues, times their least
// common denominator. It returns nil while the primes are too few to show them.
func (l *lift) integers() []*big.Int {
	// Fractions this much smaller than the modulus's root are rarely an accident.
	const marginBits = 8
	bound := new(big.Int).Sqrt(l.modulus)
	bound.Rsh(bound, marginBits)
	denominator := big.NewInt(1)
	var numerators []*big.Int
	for _, residue := range l.residues {
		scaled := new(big.Int).Mul(residue, denominator)
		numerator, further := smallFraction(scaled.Mod(scaled, l.modulus), l.modulus, bound)
		denominator.Mul(denominator, further)
		if denominator.Cmp(bound) > 0 {
			return nil
		}
		for _, earlier := range numerators {
			earlier.Mul(earlier, further)
		}
		numerators = append(numerators, numerator)
	}
	return numerators
}

// smallFraction returns the fraction with a residue whose numerator is at most a
// bound. Euclid's algorithm on the modulus and the residue passes through it.
func smallFraction(residue, modulus, bound *big.Int) (numerator, denominator *big.Int) {
	previous, previousFactor := new(big.Int).Set(modulus), new(big.Int)
	numerator, denominator = residue, big.NewInt(1)
	for numerator.Cmp(bound) > 0 {
		quotient, rest := new(big.Int).QuoRem(previous, numerator, new(big.Int))
		factor := quotient.Sub(previousFactor, quotient.Mul(quotient, denominator))
		previous, previousFactor = numerator, denominator
		numerator, denominator = rest, factor
	}
	if denominator.Sign() < 0 {
		return numerator.Neg(numerator), denominator.Neg(denominator)
	}
	return numerator, denominator
}
