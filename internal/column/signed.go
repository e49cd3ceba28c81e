package column

import (
	"math/big"
	"math/bits"
)

// This file reads a column's cells as two's complement numbers. Add, Sub and
// Accumulate wrap, so they serve both readings while their operands have one
// width. Only what extends a number to a greater width needs to know its sign.

// SignedWidthFor returns the width that holds a number of either sign whose
// absolute value has at most so many bits.
func SignedWidthFor(bits int, mod uint64) int { return WidthFor(bits+1, mod) }

// IsNegative reports whether a two's complement cell is below 0.
func IsNegative(cell []uint64) bool { return signWord(cell) != 0 }

// signWord returns the word that extends a cell: all ones if it is negative, and else 0.
func signWord(cell []uint64) uint64 { return uint64(int64(cell[len(cell)-1]) >> 63) }

// SignedBitLen returns the least b for which every number lies from -2^b to 2^b-1.
func (c *Column) SignedBitLen() int {
	for place := c.Width - 1; place >= 0; place-- {
		var differing uint64 // the bits at this place that are not copies of their number's sign
		for rest := c.Words; len(rest) > 0; rest = rest[c.Width:] {
			differing |= rest[place] ^ signWord(rest[:c.Width])
		}
		if differing != 0 {
			return 64*place + bits.Len64(differing)
		}
	}
	return 0
}

// WidenSigned gives the column's two's complement numbers a greater width.
func (c *Column) WidenSigned(width int) {
	count := len(c.Words) / c.Width
	wider := make([]uint64, count*width)
	for k := range count {
		Extend(wider[k*width:][:width], c.Cell(int64(k)))
	}
	c.Words = wider
	c.Width = width
}

// Extend sets z to a two's complement cell that is no wider than z.
func Extend(z, cell []uint64) {
	sign := signWord(cell)
	for k := copy(z, cell); k < len(z); k++ {
		z[k] = sign
	}
}

// SetInt sets a cell to v, in two's complement.
func SetInt(cell []uint64, v int64) {
	cell[0] = uint64(v)
	for k := 1; k < len(cell); k++ {
		cell[k] = uint64(v >> 63)
	}
}

// Negate replaces a two's complement cell by its negative.
func Negate(cell []uint64) {
	var borrow uint64
	for k, word := range cell {
		cell[k], borrow = bits.Sub64(0, word, borrow)
	}
}

// ToSignedBig sets z to a two's complement cell, and returns z.
func ToSignedBig(z *big.Int, cell []uint64) *big.Int {
	if !IsNegative(cell) {
		return ToBig(z, cell)
	}
	// The absolute value is the complement of every bit, plus 1.
	magnitude := bigWords(z, cell)
	carry := uint(1)
	for k, word := range magnitude {
		var sum uint
		sum, carry = bits.Add(^uint(word), 0, carry)
		magnitude[k] = big.Word(sum)
	}
	return z.Neg(z.SetBits(magnitude))
}

// FromSignedBig sets a cell to a number of either sign that fits it.
func FromSignedBig(cell []uint64, v *big.Int) {
	FromBig(cell, v)
	if v.Sign() < 0 {
		Negate(cell)
	}
}
