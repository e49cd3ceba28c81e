package vector

import "math/bits"

// Padded rounds a count of limbs up to the whole vectors that MulAdd needs.
func Padded(limbs int) int { return (limbs + Lanes - 1) &^ (Lanes - 1) }

// MulAdd sets dst to a·factor + b, for one number laid along the vector. factor
// is below Base, and b may be nil. The slices are equally long, a positive
// multiple of Lanes, with room for the result. dst may be a or b.
func (c CPU) MulAdd(dst, a []uint32, factor uint32, b []uint32) {
	if len(dst)%Lanes != 0 || len(a) != len(dst) || b != nil && len(b) != len(dst) || factor >= Base {
		panic("vector: MulAdd got the wrong lengths or factor")
	}
	if c == Portable {
		mulAdd(dst, a, uint64(factor), b)
		return
	}
	routine := sets[c].mulAddLong
	if b == nil {
		routine, b = sets[c].mulLong, a
	} else if factor == 1 {
		routine = sets[c].addLong
	}
	if routine(&dst[0], &a[0], &b[0], len(dst), uint64(factor), uint64(factor)<<32/Base) >= Base {
		Carry(dst)
	}
}

func mulAdd(dst, a []uint32, factor uint64, b []uint32) {
	a = a[:len(dst)]
	if factor == 1 && b != nil {
		b = b[:len(dst)]
		borrow := int32(-1)
		for i := range dst {
			sum := int32(a[i]+b[i]) + 1 - Base + borrow
			borrow = sum >> 31
			dst[i] = uint32(sum + Base&borrow)
		}
		return
	}
	// The division stays off the chain of carries, which is one comparison.
	var high, borrow int64 = 0, -1
	for i := range dst {
		product := uint64(a[i]) * factor
		if b != nil {
			product += uint64(b[i])
		}
		sum := int64(product%Base) + high + 1 - Base + borrow
		high, borrow = int64(product/Base), sum>>63
		dst[i] = uint32(sum + Base&borrow)
	}
}

// MaxLooseFactor is the largest factor for which loose limbs stay below LooseLimit.
const (
	MaxLooseFactor = Base / 2
	LooseLimit     = 10 * Base
)

// MulAddLoose adds a·factor to dst, in half the time of MulAdd, since it carries
// only roughly: limbs may be anywhere below LooseLimit, before and after. The
// slices are as for MulAdd, and the last limb of each is 0.
//
// A limb below L·Base is left with at most Base·(1 + L/42) of the product,
// Base·(1 + 0.26·L) of itself and Base·L/2 from below, which is less for L = 10.
func (c CPU) MulAddLoose(dst, a []uint32, factor uint32) {
	if len(dst)%Lanes != 0 || len(a) != len(dst) || factor > MaxLooseFactor {
		panic("vector: MulAddLoose got the wrong lengths or factor")
	}
	scaled := uint64(factor) << 32 / Base
	if c != Portable {
		sets[c].mulAddLoose(&dst[0], &a[0], len(dst), uint64(factor), scaled)
		return
	}
	var below uint32
	for i, addend := range dst {
		high := uint32(uint64(a[i])*scaled>>32) + addend>>27
		dst[i], below = a[i]*factor+addend-high*Base+below, high
	}
}

// Carry brings loose limbs below Base. The last limb is 0, to take the carry.
func Carry(limbs []uint32) { mulAdd(limbs, limbs, 1, nil) }

// MaxVectorDivisor is the largest divisor for which Div's doubles stay exact.
const MaxVectorDivisor = 1 << 21

// A Divider holds Div's scratch space.
type Divider struct {
	// Base^0..Base^8 modulo the divisor, the divisor, its inverse, Base, and
	// half the inverse.
	constants [13]float64
}

// Div sets dst to src/divisor, rounded down. dst is a positive multiple of
// Lanes long. src is another slice, longer by at least eight zero limbs.
func (c CPU) Div(scratch *Divider, dst, src []uint32, divisor uint64) {
	if len(dst)%Lanes != 0 || len(src) < len(dst)+8 {
		panic("vector: Div got the wrong lengths")
	}
	if c == Portable || divisor > MaxVectorDivisor || len(dst) == Lanes {
		div(dst, src, divisor)
		return
	}
	k, d := &scratch.constants, uint32(divisor)
	var powers [9]uint64
	powers[1] = uint64(Base % d)
	for i := 1; i < len(powers); i++ {
		if i > 1 {
			powers[i] = powers[i/2] * powers[i-i/2] % divisor
		}
		k[i] = float64(powers[i])
	}
	k[9], k[10], k[11], k[12] = float64(d), 1/float64(d), Base, 0.5/float64(d)
	sets[c].divLong(&dst[0], &src[0], len(dst), &k[0])
}

// div takes two limbs at a time, and none of the zeros at the top.
func div(dst, src []uint32, divisor uint64) {
	i := len(dst) - 2
	for ; i >= 0 && src[i]|src[i+1] == 0; i -= 2 {
		dst[i], dst[i+1] = 0, 0
	}
	var remainder, quotient uint64
	for ; i >= 0; i -= 2 {
		high, low := bits.Mul64(remainder, Base*Base)
		low, carry := bits.Add64(low, uint64(src[i+1])*Base+uint64(src[i]), 0)
		quotient, remainder = bits.Div64(high+carry, low, divisor)
		dst[i], dst[i+1] = uint32(quotient%Base), uint32(quotient/Base)
	}
}
