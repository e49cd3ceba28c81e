package vector

import (
	"math/bits"
	"runtime"
)

// hasDoubleWordDivision is set where bits.Div64 is one instruction.
const hasDoubleWordDivision = runtime.GOARCH == "amd64"

// MaxVectorDivisor is the largest divisor for which the assembly's doubles stay exact.
// The generator's divide.go gives the method and the proof.
const MaxVectorDivisor = 1 << 21

// divideStep is how many limbs the assembly divides at a time, and reads past the quotient.
const divideStep = 8

// A Divider holds Div's scratch space: constants in the layout that the assembly reads.
type Divider struct {
	powers                              [divideStep + 1]float64 // of Base, modulo the divisor
	divisor, inverse, base, halfInverse float64
}

func (d *Divider) prepare(divisor uint64) {
	// Each power is made from two of half its exponent, so that few wait for each other.
	var powers [divideStep + 1]uint64
	powers[1] = uint64(Base % uint32(divisor))
	for i := 2; i <= divideStep; i++ {
		powers[i] = powers[i/2] * powers[i-i/2] % divisor
	}
	for i := 1; i <= divideStep; i++ {
		d.powers[i] = float64(uint32(powers[i]))
	}
	d.divisor = float64(uint32(divisor))
	d.inverse = 1 / d.divisor
	d.base = Base
	d.halfInverse = d.inverse / 2
}

// Div sets dst to src/divisor, rounded down, for any divisor but 0. dst is a positive
// multiple of Lanes long. src is another slice, longer by at least eight zero limbs.
func (c CPU) Div(scratch *Divider, dst, src []uint32, divisor uint64) {
	if len(dst)%Lanes != 0 || len(src) < len(dst)+divideStep {
		panic("vector: Div got the wrong lengths")
	}
	routine := sets[c].divLong
	// For the shortest numbers, preparing the constants costs more than it saves.
	if routine == nil || divisor > MaxVectorDivisor || len(dst) == Lanes {
		div(dst, src, divisor)
		return
	}
	scratch.prepare(divisor)
	routine(&dst[0], &src[0], len(dst), &scratch.powers[0])
}

// div is long division by joined limbs. A remainder is below the divisor, so each
// dividend is below divisor·10^16: it fits a double word, and its quotient a joined limb.
func div(dst, src []uint32, divisor uint64) {
	i := len(dst) - 2
	for i >= 0 && src[i]|src[i+1] == 0 {
		dst[i], dst[i+1] = 0, 0
		i -= 2
	}
	var quotient, remainder uint64
	if hasDoubleWordDivision {
		for ; i >= 0; i -= 2 {
			high, low := addProduct(0, join(src[i], src[i+1]), remainder, joinedBase)
			quotient, remainder = bits.Div64(high, low, divisor)
			dst[i], dst[i+1] = split(quotient)
		}
		return
	}
	divByReciprocal(dst[:i+2], src, newWordDivisor(divisor))
}

// divByReciprocal is div's loop where the processor cannot divide a double word. The
// remainder stays shifted, as the divisor is.
func divByReciprocal(dst, src []uint32, d wordDivisor) {
	var quotient, remainder uint64
	for i := len(dst) - 2; i >= 0; i -= 2 {
		high, low := bits.Mul64(join(src[i], src[i+1]), 1<<d.shift)
		high, low = addProduct(high, low, remainder, joinedBase)
		quotient, remainder = divideShifted(high, low, d.normalised, d.reciprocal)
		dst[i], dst[i+1] = split(quotient)
	}
}
