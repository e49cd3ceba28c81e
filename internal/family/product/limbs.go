package product

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

const (
	// binaryDigits is the length up to which a value is quickest made in binary and converted.
	binaryDigits = 4000
	// sieveReach is how many numbers it is worth sieving for each term that this saves.
	sieveReach = 8
)

// Magnitude sets z to the absolute value. A long one is multiplied in limbs throughout, so that
// it needs no conversion. Magnitude reports its progress, and stops when the context ends.
func (f *Form) Magnitude(ctx context.Context, cpu vector.CPU, z *decimal.Number) error {
	if f.Log10() <= binaryDigits {
		value, err := f.Exact(ctx)
		if err != nil {
			return err
		}
		return z.Convert(ctx, cpu, value)
	}
	m := limbMultiplier{Multiplier{ctx: ctx}, cpu}
	value := m.mul(m.progressionInLimbs(f.Terms[0]), m.progressionInLimbs(f.Terms[1]))
	value = m.mul(value, m.binomialInLimbs(f.window()))
	if f.Divisor > 1 {
		z.Div(cpu, new(vector.Divider), value, f.Divisor)
	} else {
		*z = *value
	}
	return m.err
}

// A limbMultiplier is a Multiplier whose results are in limbs.
type limbMultiplier struct {
	Multiplier
	cpu vector.CPU
}

func one() *decimal.Number {
	z := new(decimal.Number)
	z.SetWord(1)
	return z
}

// mul returns a·b, which may be a or b itself.
func (m *limbMultiplier) mul(a, b *decimal.Number) *decimal.Number {
	const slowLimbs = 20_000 // A product of this length takes about half a millisecond.
	if len(b.Limbs()) > len(a.Limbs()) {
		a, b = b, a
	}
	if word, ok := b.Word(); ok && word == 1 {
		return a
	}
	if len(a.Limbs()) > slowLimbs && !m.proceed() {
		return one()
	}
	z := new(decimal.Number)
	z.Mul(m.cpu, a, b)
	return z
}

func (m *limbMultiplier) convert(v *big.Int) *decimal.Number {
	z := new(decimal.Number)
	if m.err == nil {
		m.err = z.Convert(m.ctx, m.cpu, v)
	}
	return z
}

func (m *limbMultiplier) progressionInLimbs(p Progression) *decimal.Number {
	switch {
	case p.Count == 0:
		return one()
	case p.Step == 0:
		return m.powerInLimbs(m.convert(p.First.Big()), p.Count)
	case p.isDense():
		return m.primePowers(p, 0)
	}
	return m.convert(m.progression(p))
}

func (m *limbMultiplier) binomialInLimbs(window Progression) *decimal.Number {
	switch {
	case window.Count == 0:
		return one()
	case window.isDense():
		return m.primePowers(window, window.Count)
	}
	return m.convert(m.binomial(window))
}

// isDense reports whether the terms are consecutive, and many enough to repay a sieve up to the last.
func (p Progression) isDense() bool {
	return p.Step == 1 && p.fitsWords() && p.First.Low/sieveReach < p.Count
}

// powerInLimbs squares and multiplies, for n ≥ 1.
func (m *limbMultiplier) powerInLimbs(base *decimal.Number, n uint64) *decimal.Number {
	z := base
	m.total = float64(n)
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		m.done = float64(n >> (bit + 1))
		z = m.mul(z, z)
		if n>>bit&1 != 0 {
			z = m.mul(z, base)
		}
	}
	return z
}

// primePowers returns the product of consecutive terms over k!, from its factorisation.
//
// Legendre's formula gives each prime's exponent. All the primes are then raised at once: for each
// bit from the highest, the result is squared, and multiplied by the primes whose exponents have it.
func (m *limbMultiplier) primePowers(p Progression, k uint64) *decimal.Number {
	before := p.First.Low - 1
	last := before + p.Count
	var byBit [64][]uint64 // the primes, packed into words
	m.eachPrime(last, func(prime uint64) {
		exponent := legendre(last, prime) - legendre(before, prime) - legendre(k, prime)
		for ; exponent != 0; exponent &= exponent - 1 {
			words := &byBit[bits.TrailingZeros64(exponent)]
			*words = appendFactor(*words, prime)
		}
	})
	z := one()
	for bit := len(byBit) - 1; bit >= 0; bit-- {
		m.done, m.total = 0, float64(len(byBit[bit]))
		z = m.mul(m.mul(z, z), m.treeInLimbs(byBit[bit]))
	}
	return z
}

// legendre returns the exponent of a prime in n!.
func legendre(n, prime uint64) (exponent uint64) {
	for n >= prime {
		n /= prime
		exponent += n
	}
	return exponent
}

// appendFactor multiplies the last word by a factor, or starts a new word if that would overflow.
func appendFactor(words []uint64, factor uint64) []uint64 {
	if last := len(words) - 1; last >= 0 {
		if high, low := bits.Mul64(words[last], factor); high == 0 {
			words[last] = low
			return words
		}
	}
	return append(words, factor)
}

// eachPrime visits the primes up to last in order, by a sieve with one bit for each odd number.
func (m *limbMultiplier) eachPrime(last uint64, visit func(prime uint64)) {
	const numbersPerReport = 1 << 20
	if last >= 2 {
		visit(2)
	}
	isComposite := make([]uint64, last/128+1)
	m.total = float64(last)
	for n := uint64(3); n <= last; n += 2 {
		if n%numbersPerReport == 1 || n < last/numbersPerReport {
			m.done = float64(n)
			if !m.proceed() {
				return
			}
		}
		if isComposite[n/128]>>(n/2%64)&1 != 0 {
			continue
		}
		visit(n)
		if n > last/n {
			continue
		}
		for half := n * n / 2; half <= last/2; half += n {
			isComposite[half/64] |= 1 << (half % 64)
		}
	}
}

// treeInLimbs multiplies words as a balanced tree, whose leaves are made in binary.
func (m *limbMultiplier) treeInLimbs(words []uint64) *decimal.Number {
	const wordsPerLeaf = 24
	if m.err != nil {
		return one()
	}
	if half := len(words) / 2; len(words) > wordsPerLeaf {
		return m.mul(m.treeInLimbs(words[:half]), m.treeInLimbs(words[half:]))
	}
	leaf := big.NewInt(1)
	var factor big.Int
	for _, word := range words {
		leaf.Mul(leaf, factor.SetUint64(word))
	}
	m.done += float64(len(words))
	return m.convert(leaf)
}
