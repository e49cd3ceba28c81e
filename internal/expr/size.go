package expr

// What Digits, Log2Above and Log2Below give is frozen, for the same reason as Enclose.

import (
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/engine"
)

// MaxBits is the most bits in a number of engine.MaxDigits digits, since log2(10) is just
// under 3.3219281. No product or power may be longer, so a runaway expression fails
// before it runs.
const MaxBits = engine.MaxDigits*33_219_281/10_000_000 + 1

// log10Of2 is rounded up.
const log10Of2 = 0.30103

// TooLong reports whether v has more than engine.MaxDigits digits, besides its sign.
func TooLong(v *big.Int) bool {
	if length := v.BitLen(); length < MaxBits-1 || length > MaxBits {
		return length > MaxBits
	}
	limit, err := Word(10).Pow(Word(engine.MaxDigits))
	return err != nil || v.CmpAbs(limit.Big()) >= 0
}

// Digits bounds the decimal length of a number that is at most 2^log2.
func Digits(log2 float64) float64 {
	// The conversion keeps the product from being fused with the sum, on any machine.
	return float64(log2*log10Of2) + 1
}

// Log2Above bounds the logarithm from above, and is 0 for a ≤ 1. It is an eighth of the
// length in bits of an eighth power. That takes only integers, so estimates built on it
// are the same on every machine.
func (a Int) Log2Above() float64 {
	top, dropped := a.leading()
	if dropped > 0 {
		top++ // for the bits that were dropped
	}
	return float64(dropped) + float64(bits.Len64(eighthPower(top)-1))/8
}

// Log2Below is like Log2Above, from below.
func (a Int) Log2Below() float64 {
	top, dropped := a.leading()
	return float64(dropped) + float64(bits.Len64(eighthPower(top))-1)/8
}

// leading returns the first few bits of max(a, 1), and how many follow them.
func (a Int) leading() (top uint64, dropped int) {
	const keptBits = 7 // the eighth power of 2^7 fits a word, and that of 2^8 does not
	a = a.Max(Word(1))
	dropped = max(0, a.BitLen()-keptBits)
	if a.wide == nil {
		return uint64(a.word) >> dropped, dropped
	}
	return new(big.Int).Rsh(a.wide, uint(dropped)).Uint64(), dropped
}

func eighthPower(v uint64) uint64 {
	square := v * v
	fourth := square * square
	return fourth * fourth
}
