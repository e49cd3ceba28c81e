package expr

import (
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/engine"
)

// MaxBits is the most bits in a number of engine.MaxDigits digits. No product
// or power may be longer, so a runaway expression fails before it runs.
const MaxBits = engine.MaxDigits*33_219_281/10_000_000 + 1

// TooLong reports whether v ≥ 0 has more than engine.MaxDigits digits.
func TooLong(v *big.Int) bool {
	if length := v.BitLen(); length < MaxBits-1 || length > MaxBits {
		return length > MaxBits
	}
	limit, err := Word(10).Pow(Word(engine.MaxDigits))
	return err != nil || v.Cmp(limit.Big()) >= 0
}

// Digits bounds the decimal length of a number that is at most 2^log2.
func Digits(log2 float64) float64 { return float64(log2*0.30103) + 1 }

// Log2Above bounds the logarithm from above, and is 0 for a ≤ 1. It is a
// multiple of 1/8, so estimates built on it are the same on every machine.
func (a Int) Log2Above() float64 {
	top, dropped := a.leading()
	if dropped > 0 {
		top++
	}
	return float64(dropped) + float64(bits.Len64(eighthPower(top)-1))/8
}

// Log2Below is like Log2Above, from below.
func (a Int) Log2Below() float64 {
	top, dropped := a.leading()
	return float64(dropped) + float64(bits.Len64(eighthPower(top))-1)/8
}

// leading returns the first seven bits of max(a, 1), and how many follow them.
func (a Int) leading() (top uint64, dropped int) {
	a = a.Max(Word(1))
	dropped = max(0, a.BitLen()-7)
	return new(big.Int).Rsh(a.Big(), uint(dropped)).Uint64(), dropped
}

func eighthPower(v uint64) uint64 {
	for range 3 {
		v *= v
	}
	return v
}
