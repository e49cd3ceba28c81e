package decimal

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"

	"github.com/summa/summa/internal/vector"
)

// schoolbookLimbs is the shorter factor's length up to which one pass for each
// of its limbs beats packing both into binary.
const schoolbookLimbs = 200

// Mul sets n to a·b. n must be neither of them.
func (n *Number) Mul(cpu vector.CPU, a, b *Number) {
	if len(b.limbs) > len(a.limbs) {
		a, b = b, a
	}
	n.resize(0)
	if len(b.limbs) > schoolbookLimbs {
		n.unpack(bigfft.Mul(a.pack(), b.pack()), len(a.limbs)+len(b.limbs))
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

// pack puts each pair of limbs in 128 bits of its own. The binary product of two
// such numbers then holds each column's sum apart (Kronecker's substitution),
// for factors of up to 50 million digits: a column then sums at most 2^128/10^32
// products of two pairs.
func (n *Number) pack() *big.Int {
	limbs := n.padded(len(n.limbs) + len(n.limbs)%2)
	slots := make([]byte, 8*len(limbs))
	for i := 0; i < len(limbs); i += 2 {
		binary.BigEndian.PutUint64(slots[len(slots)-8*i-8:], uint64(limbs[i+1])*vector.Base+uint64(limbs[i]))
	}
	return new(big.Int).SetBytes(slots)
}

// unpack sets n to the length limbs of a packed product, carrying from each column to the next.
func (n *Number) unpack(packed *big.Int, length int) {
	limbs := n.resize(length + length%2)
	slots := packed.FillBytes(make([]byte, 8*len(limbs)))
	var carryHigh, carryLow uint64
	for i := 0; i < len(limbs); i += 2 {
		slot := slots[len(slots)-8*i-16:]
		low, carry := bits.Add64(binary.BigEndian.Uint64(slot[8:]), carryLow, 0)
		high := binary.BigEndian.Uint64(slot) + carryHigh + carry
		var pair uint64
		carryHigh = high / pairBase
		carryLow, pair = bits.Div64(high%pairBase, low, pairBase)
		limbs[i], limbs[i+1] = uint32(pair%vector.Base), uint32(pair/vector.Base)
	}
	n.trim()
}
