package check

import (
	"math/bits"

	"github.com/summa/summa/internal/oracle"
)

// A strand is evenly spaced residues, from at on.
type strand struct {
	residues []uint64
	at, step int
}

// dotModulo returns the sum of the products of two strands' first entries. It reduces once.
func dotModulo(m *oracle.Modulus, x, y strand, count int) uint64 {
	var total uint64
	for _, word := range lazyDot(x, y, count) {
		const halfWord = 1 << 32
		total = m.Add(m.Mul(m.Mul(total, halfWord), halfWord), m.Reduce(word))
	}
	return total
}

// lazyDot returns the exact sum of the products of two strands' first entries, in three
// words from the highest.
func lazyDot(x, y strand, count int) [3]uint64 {
	var total [3]uint64
	if x.step == -1 && y.step == 1 {
		x, y = y, x
	}
	if x.step == 1 && y.step == -1 {
		done := count &^ 3
		total = opposedDot(x.residues[x.at:x.at+done], y.residues[y.at+1-done:y.at+1])
		x.at, y.at = x.at+done, y.at-done
		count -= done
	}
	top, high, low := total[0], total[1], total[2]
	for i, j := x.at, y.at; count > 0; count-- {
		var carry uint64
		productHigh, productLow := bits.Mul64(x.residues[i], y.residues[j])
		low, carry = bits.Add64(low, productLow, 0)
		high, carry = bits.Add64(high, productHigh, carry)
		top, _ = bits.Add64(top, 0, carry)
		i += x.step
		j += y.step
	}
	return [3]uint64{top, high, low}
}

// opposedDot is lazyDot for the commonest case, a convolution, whose length is a multiple of
// four. Residues are below 2^63, so four products fit a double word.
func opposedDot(rising, falling []uint64) [3]uint64 {
	var top, high, low uint64
	for i := 0; i+4 <= len(rising); i += 4 {
		x := (*[4]uint64)(rising[i : i+4])
		y := (*[4]uint64)(falling[len(falling)-i-4 : len(falling)-i])
		fourHigh, fourLow := bits.Mul64(x[0], y[3])
		fourHigh, fourLow = addProduct(fourHigh, fourLow, x[1], y[2])
		fourHigh, fourLow = addProduct(fourHigh, fourLow, x[2], y[1])
		fourHigh, fourLow = addProduct(fourHigh, fourLow, x[3], y[0])
		var carry uint64
		low, carry = bits.Add64(low, fourLow, 0)
		high, carry = bits.Add64(high, fourHigh, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return [3]uint64{top, high, low}
}

// addProduct adds x·y to a double word.
func addProduct(high, low, x, y uint64) (sumHigh, sumLow uint64) {
	productHigh, productLow := bits.Mul64(x, y)
	sumLow, carry := bits.Add64(low, productLow, 0)
	sumHigh, _ = bits.Add64(high, productHigh, carry)
	return sumHigh, sumLow
}
