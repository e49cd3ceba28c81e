package decimal

import (
	"github.com/summa/summa/internal/ntt"
	"github.com/summa/summa/internal/vector"
)

// schoolbookLimbs returns the shorter factor's length up to which one pass for each
// of its limbs beats transforms.
func schoolbookLimbs(cpu vector.CPU) int {
	if cpu == vector.Portable {
		return 24
	}
	return 40
}

// Mul sets n to a·b. n must be neither of them.
func (n *Number) Mul(cpu vector.CPU, a, b *Number) {
	if len(b.limbs) > len(a.limbs) {
		a, b = b, a
	}
	n.resize(0)
	if len(b.limbs) > schoolbookLimbs(cpu) {
		ntt.Mul(cpu, n.resize(len(a.limbs)+len(b.limbs)), a.limbs, b.limbs)
		n.trim()
		return
	}
	long := a.padded(vector.Padded(len(a.limbs) + 1))
	product := n.resize(len(long) + len(b.limbs))
	for i, factor := range b.limbs {
		row := product[i:][:len(long)]
		cpu.MulAdd(row, long, factor, row)
	}
	n.trim()
}

// DropLimbs divides n by Base^count, and rounds down.
func (n *Number) DropLimbs(count int) {
	n.resize(copy(n.limbs, n.limbs[min(count, len(n.limbs)):]))
}

// SetLimbs sets n to a copy of some limbs, least significant first.
func (n *Number) SetLimbs(limbs []uint32) {
	copy(n.resize(len(limbs)), limbs)
	n.trim()
}
