package vector

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Subtract sets dst to a-b modulo 2^64, and returns the least and the greatest difference.
func (c CPU) Subtract(dst, a, b []int64) (least, greatest int64) {
	const step = 8 // the assembly takes a multiple of this many words
	a, b = a[:len(dst)], b[:len(dst)]
	routine, whole := sets[c].subtract, len(dst)/step*step
	if routine == nil || whole == 0 {
		return subtract(dst, a, b)
	}
	least, greatest = subtract(dst[whole:], a[whole:], b[whole:])
	return routine(dst[:whole], a, b, least, greatest)
}

// subtract is kept apart so that its loop stays in registers.
//
//go:noinline
func subtract(dst, a, b []int64) (least, greatest int64) {
	least, greatest = math.MaxInt64, math.MinInt64
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		difference := a[i] - b[i]
		dst[i] = difference
		least = min(least, difference)
		greatest = max(greatest, difference)
	}
	return least, greatest
}

// NarrowStep is how many words Narrow takes at a time.
const NarrowStep = 4

// lowBytesOfPair holds, for each size, the shuffle that closes up the low bytes of two words.
var lowBytesOfPair = func() (orders [wordBytes + 1]Window) {
	for size := range orders {
		for i := range size {
			orders[size][i], orders[size][size+i] = byte(i), byte(wordBytes+i)
		}
	}
	return orders
}()

// Narrow stores the low size bytes of each word less least, lowest byte first. The words
// are a positive multiple of NarrowStep. It may spoil the WindowBytes that follow.
func (c CPU) Narrow(out []byte, words []int64, least int64, size int) {
	out = out[:size*len(words)+WindowBytes]
	if len(words)%NarrowStep != 0 {
		panic("vector: Narrow got the wrong length")
	}
	if routine := sets[c].narrow; routine != nil {
		routine(&out[0], &words[0], len(words), least, &lowBytesOfPair[size][0], 2*size)
		return
	}
	for ; len(words) >= NarrowStep; words = words[NarrowStep:] {
		binary.LittleEndian.PutUint64(out, uint64(words[0]-least))
		binary.LittleEndian.PutUint64(out[size:], uint64(words[1]-least))
		binary.LittleEndian.PutUint64(out[2*size:], uint64(words[2]-least))
		binary.LittleEndian.PutUint64(out[3*size:], uint64(words[3]-least))
		out = out[NarrowStep*size:]
	}
}

// WeighStep is how many limbs Weigh takes at a time, and MaxWeighed how many in all.
const (
	WeighStep  = 4
	MaxWeighed = 160
)

// Weigh returns a double word that is congruent to a number, modulo any m for which
// powers[i] is Base^i modulo m. The limbs are a positive multiple of WeighStep, and at
// most MaxWeighed. The result is below 2^125.
func (c CPU) Weigh(limbs []uint32, powers *[MaxWeighed]uint64) (high, low uint64) {
	if len(limbs)%WeighStep != 0 || len(limbs) > MaxWeighed {
		panic("vector: Weigh got the wrong length")
	}
	if routine := sets[c].weigh; routine != nil {
		return routine(limbs, powers)
	}
	return weigh(limbs, powers)
}

// weigh joins two limbs for each multiplication.
func weigh(limbs []uint32, powers *[MaxWeighed]uint64) (high, low uint64) {
	weights := powers[:len(limbs)]
	for i := 0; i < len(limbs)-1; i += 2 {
		upper, lower := bits.Mul64(join(limbs[i], limbs[i+1]), weights[i])
		var carry uint64
		low, carry = bits.Add64(low, lower, 0)
		high += upper + carry
	}
	return high, low
}
