// Package column is addition on arrays of long integers, or of residues, without
// the cost of a big.Int for each.
//
// All the numbers of a column have one width, in 64-bit words, and arithmetic wraps
// at that width. So the same additions serve natural numbers and two's complement
// ones. The functions in this file read a cell as a natural number, and those in
// signed.go as two's complement. A residue is below 2^63, so it reads alike in both.
package column

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Column is many numbers of one width in one block of memory. Each lies in a
// cell, least significant word first. Sums and differences wrap at that width, or
// at the modulus, so only the final values need to fit. Callers choose the width.
type Column struct {
	Words []uint64 // the words of all the cells
	Width int      // words in a cell
	Mod   uint64   // 0 for exact numbers; with a modulus, the width is 1
}

// WidthFor returns the width that holds a number of some bits.
func WidthFor(bits int, mod uint64) int {
	if mod != 0 {
		return 1
	}
	return max(1, (bits+63)/64)
}

// Reset makes the column count cells of undefined value.
func (c *Column) Reset(count int64, width int) {
	c.Words = Resize(c.Words, int(count)*width)
	c.Width = width
}

// Resize returns a slice of the given length and of undefined content. A new one
// has spare room, so that a slice that keeps growing a little is seldom replaced.
func Resize[T any](s []T, length int) []T {
	const mostSpare = 1 << 17
	if length <= cap(s) {
		return s[:length]
	}
	return make([]T, length, length+min(length/2, mostSpare))
}

// Bytes returns the memory that the column holds.
func (c *Column) Bytes() int64 { return 8 * int64(cap(c.Words)) }

// Cell returns the words of number k.
func (c *Column) Cell(k int64) []uint64 { return c.Words[int(k)*c.Width:][:c.Width] }

// BitLen returns the length of the longest number.
func (c *Column) BitLen() int {
	for place := c.Width - 1; place >= 0; place-- {
		var all uint64
		for k := place; k < len(c.Words); k += c.Width {
			all |= c.Words[k]
		}
		if all != 0 {
			return 64*place + bits.Len64(all)
		}
	}
	return 0
}

// Add sets z to a+b. z and a have the column's width, and b may be narrower
// if it is a natural number.
func (c *Column) Add(z, a, b []uint64) {
	if c.Mod != 0 {
		total := a[0] + b[0]
		z[0] = min(total, total-c.Mod) // below the modulus, the difference wraps to a huge number
		return
	}
	var carry uint64
	k := 0
	// Unrolled, so that the carry stays in the CPU's flag between words.
	for ; k+4 <= len(b); k += 4 {
		z, a, b := (*[4]uint64)(z[k:]), (*[4]uint64)(a[k:]), (*[4]uint64)(b[k:])
		z[0], carry = bits.Add64(a[0], b[0], carry)
		z[1], carry = bits.Add64(a[1], b[1], carry)
		z[2], carry = bits.Add64(a[2], b[2], carry)
		z[3], carry = bits.Add64(a[3], b[3], carry)
	}
	for ; k < len(b); k++ {
		z[k], carry = bits.Add64(a[k], b[k], carry)
	}
	for ; k < len(z); k++ {
		z[k], carry = bits.Add64(a[k], 0, carry)
	}
}

// Sub sets z to a-b, with widths as for Add.
func (c *Column) Sub(z, a, b []uint64) {
	if c.Mod != 0 {
		gap := a[0] - b[0]
		z[0] = min(gap, gap+c.Mod)
		return
	}
	var borrow uint64
	for k, word := range b {
		z[k], borrow = bits.Sub64(a[k], word, borrow)
	}
	for k := len(b); k < len(z); k++ {
		z[k], borrow = bits.Sub64(a[k], 0, borrow)
	}
}

// Accumulate replaces the first count numbers by their running sums.
func (c *Column) Accumulate(count int64) {
	words := c.Words[:int(count)*c.Width]
	switch {
	case c.Width == 1 && c.Mod == 0:
		var total uint64
		for k, word := range words {
			total += word
			words[k] = total
		}
	case c.Width == 1:
		var total uint64
		for k, word := range words {
			total = min(total+word, total+word-c.Mod)
			words[k] = total
		}
	case c.Width == 2:
		var low, high, carry uint64
		for ; len(words) >= 2; words = words[2:] {
			low, carry = bits.Add64(low, words[0], 0)
			high, _ = bits.Add64(high, words[1], carry)
			words[0], words[1] = low, high
		}
	default:
		for w := c.Width; len(words) > w; words = words[w:] {
			c.Add(words[w:2*w], words[w:2*w], words[:w])
		}
	}
}

// Widen gives the column's natural numbers a greater width.
func (c *Column) Widen(width int) {
	count := len(c.Words) / c.Width
	wider := make([]uint64, count*width)
	for k := range count {
		copy(wider[k*width:], c.Cell(int64(k)))
	}
	c.Words = wider
	c.Width = width
}

// AddProduct adds cell·factor to total, which is wide enough for the result.
func AddProduct(total, cell []uint64, factor uint64) {
	var carry uint64
	for k, word := range cell {
		high, low := bits.Mul64(word, factor)
		low, c := bits.Add64(low, carry, 0)
		high += c
		total[k], c = bits.Add64(total[k], low, 0)
		carry = high + c
	}
	for k := len(cell); carry != 0; k++ {
		total[k], carry = bits.Add64(total[k], carry, 0)
	}
}

// bigWordsPerWord is 2 on a 32-bit machine, and otherwise 1.
const bigWordsPerWord = 64 / bits.UintSize

// ToBig sets z to the natural number in a cell, and returns z.
func ToBig(z *big.Int, cell []uint64) *big.Int { return z.SetBits(bigWords(z, cell)) }

// bigWords copies a cell into z's memory, in the size of word that math/big uses.
func bigWords(z *big.Int, cell []uint64) []big.Word {
	words := slices.Grow(z.Bits()[:0], bigWordsPerWord*len(cell))[:bigWordsPerWord*len(cell)]
	for k := range words {
		words[k] = big.Word(cell[k/bigWordsPerWord] >> (k % bigWordsPerWord * bits.UintSize))
	}
	return words
}

// FromBig sets a cell to the absolute value of v, which must fit it.
func FromBig(cell []uint64, v *big.Int) {
	clear(cell)
	for k, word := range v.Bits() {
		cell[k/bigWordsPerWord] |= uint64(word) << (k % bigWordsPerWord * bits.UintSize)
	}
}
