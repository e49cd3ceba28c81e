package vector

import (
	"math/bits"
	"unsafe"
)

// The twins in Go work on pairs: two limbs side by side in the halves of a word. Adding
// pairs, or multiplying one by a number, does the same to both limbs. Halves may spill
// into each other along the way, so long as each half of the final result fits 32 bits.

// bothHalves times a number of 32 bits is the pair of that number and itself.
const bothHalves = 1<<32 + 1

// A pair is two limbs as they lie in memory.
type pair [2]uint32

// pairsOf views an even number of limbs as pairs. A loop over those needs no bounds checks.
func pairsOf(limbs []uint32) []pair {
	return unsafe.Slice((*pair)(unsafe.Pointer(unsafe.SliceData(limbs))), len(limbs)/2)
}

// pairs views a Limb as the pairs of its lanes.
func (l *Limb) pairs() *[Lanes / 2]pair { return (*[Lanes / 2]pair)(unsafe.Pointer(l)) }

// load returns the pair as a word, with its first limb in the low half. That is one instruction.
func (p *pair) load() uint64 { return uint64(p[0]) | uint64(p[1])<<32 }

// store is the inverse of load.
func (p *pair) store(word uint64) { p[0], p[1] = uint32(word), uint32(word>>32) }

// addPairs returns x + y + carry, for pairs of consecutive limbs below Base.
//
// With 2^32-Base added to each half, a decimal carry is a binary one, which the
// processor passes on by itself. A half that did not carry still holds that bias, as its
// top bit shows, and has it taken away again.
func addPairs(x, y, carry uint64) (sum, carryOut uint64) {
	const bias = 1<<32 - Base
	sum, carryOut = bits.Add64(x, y+bias*bothHalves, carry)
	return sum - (sum>>31&bothHalves)*bias, carryOut
}

// Multiplying and dividing need the value of two consecutive limbs as one number, which
// is a joined limb: a digit in base 10^16.
const joinedBase = Base * Base

// join returns the joined limb of two consecutive limbs.
func join(low, high uint32) uint64 { return uint64(high)*Base + uint64(low) }

// split is the inverse of join.
func split(joined uint64) (low, high uint32) {
	quotient := joined / Base
	return uint32(joined - quotient*Base), uint32(quotient)
}

// A wordDivisor divides double words by one word without a division instruction, which
// arm64 lacks at that size. It is Möller and Granlund's algorithm 4, from "Improved
// division by invariant integers".
type wordDivisor struct {
	shift      uint   // what it takes to set the divisor's top bit
	normalised uint64 // the divisor, so shifted
	reciprocal uint64 // (2^128-1)/normalised - 2^64
}

func newWordDivisor(divisor uint64) wordDivisor {
	d := wordDivisor{shift: uint(bits.LeadingZeros64(divisor))}
	d.normalised = divisor << d.shift
	d.reciprocal, _ = bits.Div64(^d.normalised, 1<<64-1, d.normalised)
	return d
}

// divideShifted divides high·2^64 + low by the normalised divisor, which exceeds high.
// So the caller shifts the dividend as the divisor was, and the remainder comes out shifted.
func divideShifted(high, low, normalised, reciprocal uint64) (quotient, remainder uint64) {
	quotient, fraction := bits.Mul64(reciprocal, high)
	fraction, carry := bits.Add64(fraction, low, 0)
	quotient += high + carry + 1
	remainder = low - quotient*normalised
	// The estimate is often one too large, and very seldom one too small.
	if remainder > fraction {
		quotient--
		remainder += normalised
	}
	if remainder >= normalised {
		return quotient + 1, remainder - normalised
	}
	return quotient, remainder
}
