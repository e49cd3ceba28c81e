// Package column is addition on arrays of long natural numbers, or of residues,
// without the cost of a big.Int for each.
package column

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Column is many numbers of one width in one block of memory, least
// significant limb first. Sums and differences wrap at that width, or at the
// modulus, so a column may pass through negative values on its way to natural
// ones. Callers choose a width that the final values cannot pass.
type Column struct {
	Limbs []uint64
	Width int
	Mod   uint64 // with one, the width is 1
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
	c.Limbs, c.Width = Resize(c.Limbs, int(count)*width), width
}

// Resize returns a slice of the given length, with room for a level that grows
// a little, so that most levels allocate nothing.
func Resize[T any](s []T, length int) []T {
	const mostSpare = 1 << 17
	if length <= cap(s) {
		return s[:length]
	}
	return make([]T, length, length+min(length/2, mostSpare))
}

// Bytes returns the memory that the column holds.
func (c *Column) Bytes() int64 { return 8 * int64(cap(c.Limbs)) }

// Cell returns the limbs of number k.
func (c *Column) Cell(k int64) []uint64 { return c.Limbs[int(k)*c.Width:][:c.Width] }

// BitLen returns the length of the longest number.
func (c *Column) BitLen() int {
	for limb := c.Width - 1; limb >= 0; limb-- {
		var all uint64
		for k := limb; k < len(c.Limbs); k += c.Width {
			all |= c.Limbs[k]
		}
		if all != 0 {
			return 64*limb + bits.Len64(all)
		}
	}
	return 0
}

// Add sets z to a+b. z and a have the column's width, and b may be narrower.
func (c *Column) Add(z, a, b []uint64) {
	if c.Mod != 0 {
		total := a[0] + b[0]
		z[0] = min(total, total-c.Mod)
		return
	}
	var carry uint64
	k := 0
	// Unrolled, so that the carry stays in the CPU's flag between limbs.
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
	for k, limb := range b {
		z[k], borrow = bits.Sub64(a[k], limb, borrow)
	}
	for k := len(b); k < len(z); k++ {
		z[k], borrow = bits.Sub64(a[k], 0, borrow)
	}
}

// Accumulate replaces the first count numbers by their running sums.
func (c *Column) Accumulate(count int64) {
	limbs := c.Limbs[:int(count)*c.Width]
	switch {
	case c.Width == 1 && c.Mod == 0:
		var total uint64
		for k, limb := range limbs {
			total += limb
			limbs[k] = total
		}
	case c.Width == 1:
		var total uint64
		for k, limb := range limbs {
			total = min(total+limb, total+limb-c.Mod)
			limbs[k] = total
		}
	case c.Width == 2:
		var low, high, carry uint64
		for ; len(limbs) >= 2; limbs = limbs[2:] {
			low, carry = bits.Add64(low, limbs[0], 0)
			high, _ = bits.Add64(high, limbs[1], carry)
			limbs[0], limbs[1] = low, high
		}
	default:
		for w := c.Width; len(limbs) > w; limbs = limbs[w:] {
			c.Add(limbs[w:2*w], limbs[w:2*w], limbs[:w])
		}
	}
}

// Widen gives the column's natural numbers a greater width.
func (c *Column) Widen(width int) {
	count := len(c.Limbs) / c.Width
	wider := make([]uint64, count*width)
	for k := range count {
		copy(wider[k*width:], c.Cell(int64(k)))
	}
	c.Limbs, c.Width = wider, width
}

// AddProduct adds cell·factor to total, which is wide enough for the result.
func AddProduct(total, cell []uint64, factor uint64) {
	var carry uint64
	for k, limb := range cell {
		high, low := bits.Mul64(limb, factor)
		low, c := bits.Add64(low, carry, 0)
		high += c
		total[k], c = bits.Add64(total[k], low, 0)
		carry = high + c
	}
	for k := len(cell); carry != 0; k++ {
		total[k], carry = bits.Add64(total[k], carry, 0)
	}
}

const wordsPerLimb = 64 / bits.UintSize

// ToBig sets z to the number in limbs, and returns z.
func ToBig(z *big.Int, limbs []uint64) *big.Int {
	words := slices.Grow(z.Bits()[:0], wordsPerLimb*len(limbs))[:wordsPerLimb*len(limbs)]
	for k := range words {
		words[k] = big.Word(limbs[k/wordsPerLimb] >> (k % wordsPerLimb * bits.UintSize))
	}
	return z.SetBits(words)
}

// FromBig sets limbs to a natural number that fits them.
func FromBig(limbs []uint64, v *big.Int) {
	clear(limbs)
	for k, word := range v.Bits() {
		limbs[k/wordsPerLimb] |= uint64(word) << (k % wordsPerLimb * bits.UintSize)
	}
}
