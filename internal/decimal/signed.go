package decimal

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/vector"
)

// An Integer is a Number with a sign. Its zero value is 0, which is never negative.
type Integer struct {
	Magnitude  Number
	IsNegative bool
}

// SetInt64 sets z to v.
func (z *Integer) SetInt64(v int64) {
	z.IsNegative = v < 0
	if v < 0 {
		v = -v // The least int64 stays itself, which is its magnitude as a word.
	}
	z.Magnitude.SetWord(uint64(v))
}

// SetBig sets z to v.
func (z *Integer) SetBig(cpu vector.CPU, v *big.Int) {
	if v.IsInt64() {
		z.SetInt64(v.Int64())
		return
	}
	z.IsNegative = v.Sign() < 0
	z.Magnitude.SetBig(cpu, v)
}

// A Combination adds up products of long integers and short ones, of any signs.
//
// The vector kernels work on magnitudes. So the positive products go into one total
// and the negative ones into another, and there is only one subtraction, at the end.
// Its zero value is an empty combination.
type Combination struct{ positive, negative Number }

// Add adds a·factor. It takes one pass over a for each limb of the factor.
func (c *Combination) Add(cpu vector.CPU, a, factor *Integer) {
	total := &c.positive
	if a.IsNegative != factor.IsNegative {
		total = &c.negative
	}
	for shift, limb := range factor.Magnitude.limbs {
		if limb != 0 && !a.Magnitude.IsZero() {
			total.addShifted(cpu, &a.Magnitude, limb, shift)
		}
	}
}

// Take sets z to the total, and empties the combination. z may be an integer that was added.
func (c *Combination) Take(cpu vector.CPU, z *Integer) {
	larger, smaller := &c.positive, &c.negative
	z.IsNegative = larger.compare(smaller) < 0
	if z.IsNegative {
		larger, smaller = smaller, larger
	}
	if smaller.IsZero() {
		z.Magnitude, *larger = *larger, z.Magnitude
	} else {
		z.Magnitude.Sub(cpu, larger, smaller)
	}
	c.positive.resize(0)
	c.negative.resize(0)
}

// addShifted adds a·factor·Base^shift to n, for a factor from 1 to Base-1.
func (n *Number) addShifted(cpu vector.CPU, a *Number, factor uint32, shift int) {
	switch {
	case shift == 0 && n.IsZero() && factor == 1:
		n.Set(a)
	case shift == 0 && n.IsZero():
		n.MulAdd(cpu, a, factor, nil)
	default:
		length := max(len(n.limbs), len(a.limbs)+shift) + 1
		span := vector.Padded(length - shift)
		upper := n.padded(shift + span)[shift:]
		cpu.MulAdd(upper, a.padded(span), factor, upper)
		n.limbs = n.limbs[:length]
		n.trim()
	}
}

// compare returns the sign of n - other.
func (n *Number) compare(other *Number) int {
	if len(n.limbs) != len(other.limbs) {
		return cmp.Compare(len(n.limbs), len(other.limbs))
	}
	for i, limb := range slices.Backward(n.limbs) {
		if limb != other.limbs[i] {
			return cmp.Compare(limb, other.limbs[i])
		}
	}
	return 0
}
