package decimal

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/vector"
)

// DivExact sets n to a/divisor rounded down, and reports whether that is exact. n is not a.
func (n *Number) DivExact(cpu vector.CPU, scratch *vector.Divider, a *Number, divisor uint64) bool {
	n.Div(cpu, scratch, a, divisor)
	// The remainder is below 2^64, so it is 0 if it is 0 modulo 2^64.
	return a.lowWord() == n.lowWord()*divisor
}

// lowWord returns n modulo 2^64. Only eight limbs count, since 2^64 divides Base^8.
func (n *Number) lowWord() (word uint64) {
	for _, limb := range slices.Backward(n.limbs[:min(len(n.limbs), 8)]) {
		word = word*vector.Base + uint64(limb)
	}
	return word
}

// DivExactWide is DivExact for the magnitude of a divisor that is wider than a word.
//
// It is long division, in which the remainder stays in binary and the quotient comes
// out in decimal, two limbs at a time. Each pair is estimated from the leading words,
// as in Knuth's algorithm D, and is at most two too large.
func (n *Number) DivExactWide(a *Number, divisor *big.Int) bool {
	// Shifting both sides until the divisor's top bit is set is what bounds the estimate.
	shift := uint(-divisor.BitLen() & 63)
	d := wordsOf(new(big.Int).Lsh(divisor, shift))
	top := len(d)
	remainder := make([]uint64, top+1)
	length := len(a.limbs) + len(a.limbs)%2
	dividend, quotient := a.padded(length), n.resize(length)
	for i := length - 2; i >= 0; i -= 2 {
		pair := uint64(dividend[i+1])*vector.Base + uint64(dividend[i])
		remainder[top] = mulAddWords(remainder[:top], pairBase, pair<<shift, pair>>1>>(63-shift))
		estimate, _ := bits.Div64(remainder[top], remainder[top-1], d[top-1])
		remainder[top] -= subMulWords(remainder, d, estimate)
		for remainder[top] != 0 { // It has gone below 0.
			estimate--
			remainder[top] += addWords(remainder, d)
		}
		quotient[i], quotient[i+1] = uint32(estimate%vector.Base), uint32(estimate/vector.Base)
	}
	n.trim()
	return !slices.ContainsFunc(remainder, func(word uint64) bool { return word != 0 })
}

// wordsOf returns a magnitude in 64-bit words, least significant first, on any processor.
func wordsOf(v *big.Int) []uint64 {
	words := make([]uint64, (v.BitLen()+63)/64)
	bigEndian := v.FillBytes(make([]byte, 8*len(words)))
	for i := range words {
		words[len(words)-1-i] = binary.BigEndian.Uint64(bigEndian[8*i:])
	}
	return words
}

// mulAddWords sets z to z·factor + high·2^64 + low, and returns the word that does not
// fit. z has at least two words.
func mulAddWords(z []uint64, factor, low, high uint64) uint64 {
	carry := low
	for i, word := range z {
		upper, lower := bits.Mul64(word, factor)
		sum, overflow := bits.Add64(lower, carry, 0)
		z[i] = sum
		carry = upper + overflow + high // The factor and high are both far below 2^63.
		high = 0
	}
	return carry
}

// subMulWords takes x·factor from as many words of z, and returns what is still owed.
func subMulWords(z, x []uint64, factor uint64) (owed uint64) {
	for i, word := range x {
		upper, lower := bits.Mul64(word, factor)
		lower, carry := bits.Add64(lower, owed, 0)
		difference, borrow := bits.Sub64(z[i], lower, 0)
		z[i] = difference
		owed = upper + carry + borrow
	}
	return owed
}

// addWords adds x to as many words of z, and returns the carry.
func addWords(z, x []uint64) (carry uint64) {
	for i, word := range x {
		z[i], carry = bits.Add64(z[i], word, carry)
	}
	return carry
}
