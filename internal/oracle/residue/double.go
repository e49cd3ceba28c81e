package residue

import "math/bits"

// A Double is a natural number of two words, which holds any a·b + c of axes.
type Double struct{ High, Low uint64 }

// Word returns a word as a Double.
func Word(value uint64) Double { return Double{Low: value} }

// Times returns the product of two words.
func Times(a, b uint64) Double {
	high, low := bits.Mul64(a, b)
	return Double{high, low}
}

// Plus returns d + word.
func (d Double) Plus(word uint64) Double {
	low, carry := bits.Add64(d.Low, word, 0)
	return Double{d.High + carry, low}
}

// Gap returns |d - other|, and whether d is the lesser.
func (d Double) Gap(other Double) (gap Double, isLess bool) {
	isLess = d.High < other.High || d.High == other.High && d.Low < other.Low
	if isLess {
		d, other = other, d
	}
	low, borrow := bits.Sub64(d.Low, other.Low, 0)
	return Double{d.High - other.High - borrow, low}, isLess
}

// DivMod divides by a word that is not 0.
func (d Double) DivMod(divisor uint64) (quotient Double, remainder uint64) {
	if d.High == 0 {
		return Word(d.Low / divisor), d.Low % divisor
	}
	quotient.High = d.High / divisor
	quotient.Low, remainder = bits.Div64(d.High%divisor, d.Low, divisor)
	return quotient, remainder
}
