// Package decimal is arithmetic on natural numbers in limbs of 10^8, so that
// printing one needs no change of base.
package decimal

import "github.com/summa/summa/kernels/internal/vector"

// A Number is one natural number, laid along the vector. Its zero value is 0.
type Number struct {
	limbs []uint32 // least significant first, with no leading zero
	spare []uint32 // room for results that cannot be made in place
}

// Limbs returns the limbs, least significant first, until n next changes.
func (n *Number) Limbs() []uint32 { return n.limbs }

// IsZero reports whether n is 0.
func (n *Number) IsZero() bool { return len(n.limbs) == 0 }

// Set sets n to a copy of from.
func (n *Number) Set(from *Number) { n.limbs = append(n.limbs[:0], from.limbs...) }

// SetWord sets n to v.
func (n *Number) SetWord(v uint64) {
	for n.limbs = n.limbs[:0]; v != 0; v /= vector.Base {
		n.limbs = append(n.limbs, uint32(v%vector.Base))
	}
}

func (n *Number) trim() {
	for len(n.limbs) > 0 && n.limbs[len(n.limbs)-1] == 0 {
		n.limbs = n.limbs[:len(n.limbs)-1]
	}
}
