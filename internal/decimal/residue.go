package decimal

import (
	"math/bits"

	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

// blockPairs is how many pairs of limbs are added up between divisions. A pair is below
// 2^54 and a power below 2^63, so 2^11 of their products would still fit a double word.
const blockPairs = 256

// A Reducer finds the residues of integers, at one multiplication for each two limbs.
type Reducer struct {
	modulus modular.Modulus
	powers  [blockPairs + 1]uint64 // of pairBase
}

// NewReducer returns a reducer for a modulus from 2 to 2^63-1.
func NewReducer(modulus uint64) *Reducer {
	r := &Reducer{modulus: modular.Modulus(modulus)}
	r.powers[0] = 1
	for i := range blockPairs {
		r.powers[i+1] = r.modulus.Mul(r.powers[i], pairBase)
	}
	return r
}

// Of returns z modulo the modulus, from 0 up.
func (r *Reducer) Of(z *Integer) (residue uint64) {
	pairs := (len(z.Magnitude.limbs) + 1) / 2
	limbs := z.Magnitude.padded(2 * pairs)
	// Horner's rule runs over the blocks, from the top one down.
	for start := (pairs - 1) / blockPairs * blockPairs; start >= 0; start -= blockPairs {
		high, low := bits.Mul64(residue, r.powers[blockPairs])
		for i, power := range r.powers[:min(blockPairs, pairs-start)] {
			pair := limbs[2*(start+i):][:2]
			upper, lower := bits.Mul64(uint64(pair[1])*vector.Base+uint64(pair[0]), power)
			var carry uint64
			low, carry = bits.Add64(low, lower, 0)
			high += upper + carry
		}
		residue = bits.Rem64(high, low, uint64(r.modulus))
	}
	if z.IsNegative {
		return r.modulus.Neg(residue)
	}
	return residue
}
