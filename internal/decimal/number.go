// Package decimal is arithmetic on natural numbers in limbs of 10^8, so that
// printing one needs no change of base.
package decimal

import "github.com/summa/summa/internal/vector"

// A Number is one natural number, laid along the vector. Its zero value is 0.
type Number struct {
	// Least significant first, with no leading zero. The spare capacity is
	// kept zero, so that whole vectors can be read from it.
	limbs []uint32
}

// Limbs returns the limbs, least significant first, until n next changes.
func (n *Number) Limbs() []uint32 { return n.limbs }

// IsZero reports whether n is 0.
func (n *Number) IsZero() bool { return len(n.limbs) == 0 }

// padded returns n as count limbs, count ≥ len(n.limbs).
func (n *Number) padded(count int) []uint32 {
	if count > cap(n.limbs) {
		n.limbs = append(make([]uint32, 0, count+count/4), n.limbs...)
	}
	return n.limbs[:count]
}

// resize makes n count limbs long, for the caller to set and then trim.
func (n *Number) resize(count int) []uint32 {
	if count < len(n.limbs) {
		clear(n.limbs[count:])
	}
	n.limbs = n.padded(count)
	return n.limbs
}

func (n *Number) trim() {
	limbs := n.limbs
	for len(limbs) > 0 && limbs[len(limbs)-1] == 0 {
		limbs = limbs[:len(limbs)-1]
	}
	n.limbs = n.limbs[:len(limbs)]
}

// Set sets n to a copy of from.
func (n *Number) Set(from *Number) { copy(n.resize(len(from.limbs)), from.limbs) }

// SetWord sets n to v.
func (n *Number) SetWord(v uint64) {
	for i := range n.resize(3) {
		n.limbs[i], v = uint32(v%vector.Base), v/vector.Base
	}
	n.trim()
}

// MulAdd sets n to a·factor + b, for a factor below 10^8. b may be nil, and n
// may be a or b.
func (n *Number) MulAdd(cpu vector.CPU, a *Number, factor uint32, b *Number) {
	length := len(a.limbs) + 1
	var addend []uint32
	if b != nil {
		length = max(length, len(b.limbs)+1)
		addend = b.padded(vector.Padded(length))
	}
	multiplicand := a.padded(vector.Padded(length))
	n.resize(length)
	cpu.MulAdd(n.padded(len(multiplicand)), multiplicand, factor, addend)
	n.trim()
}

// Add sets n to a + b. n may be either.
func (n *Number) Add(cpu vector.CPU, a, b *Number) { n.MulAdd(cpu, a, 1, b) }

// Div sets n to a/divisor, rounded down. n is not a.
func (n *Number) Div(cpu vector.CPU, scratch *vector.Divider, a *Number, divisor uint64) {
	room := vector.Padded(max(1, len(a.limbs)))
	n.resize(len(a.limbs))
	cpu.Div(scratch, n.padded(room), a.padded(room+8), divisor)
	n.trim()
}
