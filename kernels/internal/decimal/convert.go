package decimal

import (
	"math/big"
	"slices"

	"github.com/summa/summa/kernels/internal/vector"
)

// SetBig sets n to v ≥ 0.
func (n *Number) SetBig(_ vector.CPU, v *big.Int) {
	text := v.Append(nil, 10)
	n.limbs = n.limbs[:0]
	for end := len(text); end > 0; end -= 8 {
		limb := uint32(0)
		for _, digit := range text[max(0, end-8):end] {
			limb = 10*limb + uint32(digit-'0')
		}
		n.limbs = append(n.limbs, limb)
	}
	n.trim()
}

// ParseBig sets z to a string of decimal digits, and returns z.
func ParseBig(z *big.Int, digits []byte) *big.Int {
	z.SetString(string(digits), 10)
	return z
}

// SplitWords replaces limbs by those of the words, last word first, and as
// many for each as the largest needs.
func SplitWords(limbs []uint32, words []uint64) []uint32 {
	const base = vector.Base
	var all uint64
	for _, word := range words {
		all |= word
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
	return limbs
}
