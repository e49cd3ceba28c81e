// Package decimal is arithmetic on natural numbers in limbs of base 10^8.
//
// Printing a binary number takes a change of base, which costs far more than the
// addition or small multiplication that made it. Those work in any base, so engines
// keep wide values in limbs throughout, and each limb prints as eight characters.
//
// A Number lays one long number along the vector, and a Loose is one whose carries
// are put off. A Raiser lays sixteen numbers across the lanes instead. Number.SetBig
// converts from binary, which an engine needs only where it jumps to a far-off row.
package decimal

import (
	"unsafe"

	"github.com/summa/summa/internal/vector"
)

const (
	// limbDigits is the number of digits in a limb.
	limbDigits = 8
	// wordLimbs is enough limbs for the 20 digits of any word.
	wordLimbs = 3
	// pairBase is the base of two limbs together, which fit a word.
	pairBase = vector.Base * vector.Base
)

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

// trim drops leading zero limbs.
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
	for i := range n.resize(wordLimbs) {
		n.limbs[i] = uint32(v % vector.Base)
		v /= vector.Base
	}
	n.trim()
}

// Word returns n, if it has at most two limbs.
func (n *Number) Word() (v uint64, ok bool) {
	switch limbs := n.limbs; len(limbs) {
	case 0:
		return 0, true
	case 1:
		return uint64(limbs[0]), true
	case 2:
		return uint64(limbs[1])*vector.Base + uint64(limbs[0]), true
	}
	return 0, false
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
	const lookAhead = 8 // the zero limbs that the kernel reads past the top
	room := vector.Padded(max(1, len(a.limbs)))
	n.resize(len(a.limbs))
	cpu.Div(scratch, n.padded(room), a.padded(room+lookAhead), divisor)
	n.trim()
}

// Complement negates a number modulo 10^(8·len(limbs)), which turns a magnitude into
// the ten's complement of its negative, and back.
func Complement(limbs []uint32) {
	carry := uint32(1)
	for i, limb := range limbs {
		limbs[i] = vector.Base - 1 - limb + carry
		if limbs[i] == vector.Base {
			limbs[i] = 0
		} else {
			carry = 0
		}
	}
}

// Sub sets n to a - b, for 0 < b ≤ a. n must be neither of them. It adds the ten's
// complement of b, since the vector kernels only add, and then drops the carry.
func (n *Number) Sub(cpu vector.CPU, a, b *Number) {
	// Two limbs are taken from their nines at once. Neither can borrow from the other.
	const nines = (vector.Base - 1) * (1<<32 + 1)
	length := len(a.limbs) + len(a.limbs)%2
	subtrahend, complement := b.padded(length), n.resize(length)
	from := unsafe.Slice((*uint64)(unsafe.Pointer(&subtrahend[0])), length/2)
	to := unsafe.Slice((*uint64)(unsafe.Pointer(&complement[0])), len(from))
	for i, pair := range from {
		to[i] = nines - pair
	}
	// Adding 1 turns the nines' complement into the ten's.
	lowest := 0
	for ; complement[lowest] == vector.Base-1; lowest++ {
		complement[lowest] = 0
	}
	complement[lowest]++
	n.resize(len(a.limbs))
	n.Add(cpu, n, a)
	n.resize(len(a.limbs))
	n.trim()
}
