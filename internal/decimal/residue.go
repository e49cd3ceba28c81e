package decimal

import (
	"math/bits"

	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

// blockLimbs is how many limbs are added up between divisions.
const blockLimbs = vector.MaxWeighed

// A Reducer finds the residues of integers, by weighing each limb with its power of the base.
type Reducer struct {
	cpu       vector.CPU
	modulus   modular.Modulus
	powers    [blockLimbs]uint64
	blockBase uint64 // the next power
}

// NewReducer returns a reducer for a modulus from 2 to 2^63-1.
func NewReducer(cpu vector.CPU, modulus uint64) *Reducer {
	r := &Reducer{cpu: cpu, modulus: modular.Modulus(modulus), blockBase: 1}
	for i := range r.powers {
		r.powers[i] = r.blockBase
		r.blockBase = r.modulus.Mul(r.blockBase, vector.Base%modulus)
	}
	return r
}

// Of returns z modulo the modulus, from 0 up.
func (r *Reducer) Of(z *Integer) (residue uint64) {
	steps := (len(z.Magnitude.limbs) + vector.WeighStep - 1) / vector.WeighStep
	limbs := z.Magnitude.padded(steps * vector.WeighStep)
	// Horner's rule runs over the blocks, from the top one down.
	for len(limbs) > 0 {
		start := (len(limbs) - 1) / blockLimbs * blockLimbs
		high, low := r.cpu.Weigh(limbs[start:], &r.powers)
		// This product is below 2^126, so the sum fits a double word.
		upper, lower := bits.Mul64(residue, r.blockBase)
		low, carry := bits.Add64(low, lower, 0)
		residue = bits.Rem64(high+upper+carry, low, uint64(r.modulus))
		limbs = limbs[:start]
	}
	if z.IsNegative {
		return r.modulus.Neg(residue)
	}
	return residue
}
