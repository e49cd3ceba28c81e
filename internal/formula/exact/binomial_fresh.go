package exact

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/modular"
)

// freshBinomial returns binomial(n,k) for 1 ≤ k ≤ n/2, with no long division: each
// prime of k! is cancelled from the k factors of the numerator.
func (b *Budget) freshBinomial(n, k int64) Value {
	// The binomial is at least (n/k)^k·(n/(n-k))^(n-k)/(n+1).
	share := float64(k) / float64(n)
	entropy := -float64(k)*math.Log2(share) - float64(n-k)*math.Log1p(-share)/math.Ln2
	b.foreseeBits(entropy - math.Log2(float64(n)+1))
	b.ForeseeMemory(9 * float64(k))
	factors := make([]int64, k)
	for i := range factors {
		factors[i] = n - int64(i)
	}
	isComposite := make([]bool, k+1)
	for p := int64(2); p <= k; p++ {
		if isComposite[p] {
			continue
		}
		b.Spend(k / p)
		byPrime := dividerFor(p)
		for multiple := p * p; multiple <= k; multiple += p {
			isComposite[multiple] = true
		}
		// k! has one factor p for each multiple of each power of p, and the
		// numerator has at least as many such multiples.
		for power := p; power <= k; power *= p {
			first := n % power
			for i := range k / power {
				factor := &factors[first+i*power]
				*factor = byPrime.quotient(*factor)
			}
		}
	}
	return b.productOf(factors)
}

// A divider divides multiples of one prime, by a shift or by its inverse modulo 2^64.
type divider struct {
	shift   uint
	inverse int64
}

func dividerFor(prime int64) divider {
	if prime == 2 {
		return divider{shift: 1, inverse: 1}
	}
	return divider{inverse: int64(modular.Modulus(prime).WordInverse())}
}

func (d divider) quotient(multiple int64) int64 { return multiple >> d.shift * d.inverse }

// productOf multiplies positive words. Runs of them are multiplied in place, since a number
// for each word would cost more to allocate than to compute.
func (b *Budget) productOf(factors []int64) Value {
	const runWords = 32
	var product multiplier
	run := make([]big.Word, 0, runWords)
	for len(factors) > 0 {
		run = append(run[:0], 1)
		for len(factors) > 0 && len(run) < runWords {
			var word uint
			if word, factors = leadingProduct(factors); word == 0 {
				product.timesWord(b, factors[0]) // It passes a 32-bit processor's word.
				factors = factors[1:]
				continue
			}
			run = timesWord(run, word)
		}
		b.Spend(runWords)
		product.times(b, FromBig(new(big.Int).SetBits(slices.Clone(run))))
	}
	return product.result(b)
}

// leadingProduct multiplies the first factors, for as long as they fit a word, and returns
// the rest. The product is 0 if not even the first fits.
func leadingProduct(factors []int64) (product uint, rest []int64) {
	for i, factor := range factors {
		high, low := bits.Mul(max(1, product), uint(factor))
		if high != 0 || uint64(factor) > math.MaxUint {
			return product, factors[i:]
		}
		product = low
	}
	return product, nil
}

func timesWord(words []big.Word, factor uint) []big.Word {
	var carry uint
	for i, word := range words {
		high, low := bits.Mul(uint(word), factor)
		low, overflow := bits.Add(low, carry, 0)
		words[i], carry = big.Word(low), high+overflow
	}
	if carry != 0 {
		words = append(words, big.Word(carry))
	}
	return words
}
