package decimal

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/remyoudompheng/bigfft"

	"github.com/summa/summa/internal/vector"
)

// Up to shortWords, dividing again and again is the quickest conversion. Past
// longBits, math/big's divisions lose to multiplying in decimal.
const (
	shortWords = 24
	longBits   = 1 << 19
)

// SetBig sets n to v ≥ 0.
func (n *Number) SetBig(cpu vector.CPU, v *big.Int) {
	switch {
	case bits.UintSize == 64 && len(v.Bits()) <= shortWords:
		n.setShort(v.Bits())
	case v.BitLen() <= 2*longBits:
		n.setDigits(v.Append(nil, 10))
	default:
		powers := make([]Number, bits.Len(uint((v.BitLen()-1)/longBits)))
		powers[0].SetBig(cpu, new(big.Int).Lsh(big.NewInt(1), longBits))
		for i := 1; i < len(powers); i++ {
			powers[i].Mul(cpu, &powers[i-1], &powers[i-1])
		}
		n.setLong(cpu, v, powers)
	}
}

func (n *Number) setShort(v []big.Word) {
	var room [shortWords]big.Word
	words := room[:copy(room[:], v)]
	limbs := n.resize(5*len(words)/2 + 2)
	clear(limbs)
	for ; len(words) > 0; limbs = limbs[2:] {
		var pair, quotient uint64
		for i, word := range slices.Backward(words) {
			quotient, pair = bits.Div64(pair, uint64(word), pairBase)
			words[i] = big.Word(quotient)
		}
		limbs[0], limbs[1] = uint32(pair%vector.Base), uint32(pair/vector.Base)
		if words[len(words)-1] == 0 {
			words = words[:len(words)-1]
		}
	}
	n.trim()
}

func (n *Number) setDigits(text []byte) {
	for i := range n.resize((len(text) + 7) / 8) {
		end, limb := len(text)-8*i, uint32(0)
		for _, digit := range text[max(0, end-8):end] {
			limb = 10*limb + uint32(digit-'0')
		}
		n.limbs[i] = limb
	}
	n.trim()
}

// setLong converts v's two halves, and joins them in decimal. powers[i] is
// 2^(longBits·2^i), and v is below the square of the last.
func (n *Number) setLong(cpu vector.CPU, v *big.Int, powers []Number) {
	if len(powers) == 0 || v.BitLen() <= longBits {
		n.SetBig(cpu, v)
		return
	}
	last := len(powers) - 1
	shift := uint(longBits) << last
	var half Number
	high := new(big.Int).Rsh(v, shift)
	half.setLong(cpu, high, powers[:last])
	n.Mul(cpu, &half, &powers[last])
	half.setLong(cpu, high.Sub(v, high.Lsh(high, shift)), powers[:last])
	n.Add(cpu, n, &half)
}

// ParseBig sets z to a string of decimal digits, and returns z.
func ParseBig(z *big.Int, digits []byte) *big.Int {
	return z.Set(bigfft.FromDecimalString(string(digits)))
}

// SplitWords replaces limbs by those of words below 2^63, last word first, and
// as many for each as the largest needs. It reports whether the words ascend.
func SplitWords(limbs []uint32, words []uint64) (_ []uint32, ascending bool) {
	const base = vector.Base
	var all, previous, descents uint64
	for _, word := range words {
		all, descents, previous = all|word, descents|(word-previous), word
	}
	if ascending = descents>>63 == 0; ascending {
		all = previous
	}
	width := 3
	if all < base {
		width = 1
	} else if all < base*base {
		width = 2
	}
	at := width * len(words)
	limbs = slices.Grow(limbs[:0], at)[:at]
	switch width {
	case 1:
		for i, word := range words {
			limbs[at-1-i] = uint32(word)
		}
	case 2:
		for _, word := range words {
			at -= 2
			out, high := limbs[at:at+2:at+2], word/base
			out[0], out[1] = uint32(word-high*base), uint32(high)
		}
	default:
		for _, word := range words {
			at -= 3
			out, middle, high := limbs[at:at+3:at+3], word/base, word/(base*base)
			out[0], out[1], out[2] = uint32(word-middle*base), uint32(middle-high*base), uint32(high)
		}
	}
	return limbs, ascending
}
