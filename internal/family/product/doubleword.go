package product

import (
	"math"
	"math/big"
	"math/bits"
)

// A DoubleWord is a natural number below 2^128, which is enough for any a·b + c
// over the axes.
type DoubleWord struct{ High, Low uint64 }

// Word returns v as a DoubleWord.
func Word(v uint64) DoubleWord { return DoubleWord{0, v} }

// Linear returns a·b + c.
func Linear(a, b, c uint64) DoubleWord {
	high, low := bits.Mul64(a, b)
	return DoubleWord{high, low}.Plus(c)
}

// Magnitude returns |v|.
func Magnitude(v int64) uint64 {
	if v < 0 {
		return -uint64(v)
	}
	return uint64(v)
}

// SignedLinear returns the magnitude and the sign of a·b + c.
func SignedLinear(a, b, c int64) (magnitude DoubleWord, negative bool) {
	ab := Linear(Magnitude(a), Magnitude(b), 0)
	abIsNegative := a^b < 0
	switch {
	case abIsNegative == (c < 0):
		return ab.Plus(Magnitude(c)), c < 0
	case ab.Less(Word(Magnitude(c))):
		return Word(Magnitude(c) - ab.Low), c < 0
	}
	return ab.Minus(Magnitude(c)), abIsNegative
}

// Plus returns w + v.
func (w DoubleWord) Plus(v uint64) DoubleWord {
	low, carry := bits.Add64(w.Low, v, 0)
	return DoubleWord{w.High + carry, low}
}

// Minus returns w - v, for v ≤ w.
func (w DoubleWord) Minus(v uint64) DoubleWord {
	low, borrow := bits.Sub64(w.Low, v, 0)
	return DoubleWord{w.High - borrow, low}
}

// Less reports whether w < v.
func (w DoubleWord) Less(v DoubleWord) bool {
	return w.High < v.High || w.High == v.High && w.Low < v.Low
}

// IsZero reports whether w is 0.
func (w DoubleWord) IsZero() bool { return w.High|w.Low == 0 }

// Big returns w as a new big.Int.
func (w DoubleWord) Big() *big.Int {
	z := new(big.Int).SetUint64(w.Low)
	if w.High != 0 {
		high := new(big.Int).SetUint64(w.High)
		z.Add(z, high.Lsh(high, 64))
	}
	return z
}

func (w DoubleWord) float() float64 { return float64(w.High)*(math.MaxUint64+1) + float64(w.Low) }

func (w DoubleWord) remainder(divisor uint64) uint64 { return bits.Rem64(w.High, w.Low, divisor) }

func (w DoubleWord) quotient(divisor uint64) DoubleWord {
	low, _ := bits.Div64(w.High%divisor, w.Low, divisor)
	return DoubleWord{w.High / divisor, low}
}
