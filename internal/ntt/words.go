package ntt

import (
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

// The two primes lie just below 2^62, so that a residue may grow to four times its prime. Their
// product is above 2^123.99. A coefficient sums at most 2^17 products of pairs of limbs, each below
// 10^32, and so is below 2^123.4.
const (
	wordRootBits = 20
	firstPrime   = (1<<42-96)<<wordRootBits + 1
	secondPrime  = (1<<42-21)<<wordRootBits + 1
	maxWordSize  = 1 << 19

	pairBase = vector.Base * vector.Base
)

// A wordFactor is a residue that is ready to multiply others, by Shoup's method.
type wordFactor struct{ value, quotient uint64 }

func newWordFactor(value, p uint64) wordFactor {
	quotient, _ := bits.Div64(value, 0, p)
	return wordFactor{value, quotient}
}

// times returns a residue of v·value below 2p, for any v.
func (f wordFactor) times(v, p uint64) uint64 {
	multiple, _ := bits.Mul64(v, f.quotient)
	return v*f.value - multiple*p
}

// reduce takes limit from v if v reaches it, for v below 2·limit and limit below 2^63.
func reduce(v, limit uint64) uint64 {
	v -= limit
	return v + limit&uint64(int64(v)>>63)
}

type wordField struct {
	prime           uint64
	inverse         uint64 // of the prime, modulo 2^64
	roots, inverses []wordFactor
}

var (
	wordCache tableCache[[2]wordField]
	// firstInverse is 1/firstPrime modulo secondPrime.
	firstInverse = modular.Modulus(secondPrime).Inverse(firstPrime)
)

func newWordFields(size int) (fields [2]wordField) {
	for i, prime := range [...]uint64{firstPrime, secondPrime} {
		f := &fields[i]
		f.prime = prime
		f.inverse = modular.Modulus(prime).WordInverse()
		roots, inverses := rootsOf(prime, size/4)
		for k, root := range roots {
			f.roots = append(f.roots, newWordFactor(root, prime))
			f.inverses = append(f.inverses, newWordFactor(inverses[k], prime))
		}
	}
	return fields
}

// A wordSpectrum has one coefficient for each pair of limbs, and is split as far as single residues.
type wordSpectrum struct {
	fields   *[2]wordField
	residues [2][]uint64
}

func (s *wordSpectrum) set(limbs []uint32, size int) {
	s.fields = wordCache.get(size, newWordFields)
	for i := range s.residues {
		s.residues[i] = slices.Grow(s.residues[i][:0], size/2)[:size/2]
	}
	// While the upper half of a block is 0, splitting it only copies the lower half.
	blockSize := Size(len(limbs)) / 2
	pairs := s.residues[0][:blockSize]
	clear(pairs[len(limbs)/2:])
	for i := range len(limbs) / 2 {
		pairs[i] = uint64(limbs[2*i]) + uint64(limbs[2*i+1])*vector.Base
	}
	if len(limbs)%2 == 1 {
		pairs[len(limbs)/2] = uint64(limbs[len(limbs)-1])
	}
	// The pairs lie in the block that is split last.
	for i, residues := range slices.Backward(s.residues[:]) {
		for k := len(residues)/blockSize - 1; k >= 0; k-- {
			block := residues[k*blockSize:][:blockSize]
			copy(block, pairs)
			s.fields[i].split(block, k)
		}
	}
}

// shortBlock is the length of block whose three levels are written out, since loops would be slow.
const shortBlock = 8

// splitPair is the butterfly x ± root·y, on residues below 4p.
func splitPair(x, y uint64, root wordFactor, p uint64) (sum, difference uint64) {
	x, y = reduce(x, 2*p), root.times(y, p)
	return x + y, x - y + 2*p
}

// joinPair is the butterfly x + y and root·(x - y), on residues below 2p.
func joinPair(x, y uint64, root wordFactor, p uint64) (sum, difference uint64) {
	return reduce(x+y, 2*p), root.times(x-y+2*p, p)
}

// split splits block k of its level all the way.
func (f *wordField) split(block []uint64, k int) {
	p := f.prime
	if len(block) > shortBlock {
		lower, upper := block[:len(block)/2], block[len(block)/2:]
		splitHalves(lower, upper, f.roots[k], p)
		f.split(lower, 2*k)
		f.split(upper, 2*k+1)
		return
	}
	v := (*[shortBlock]uint64)(block)
	whole, halves, quarters := f.roots[k], f.roots[2*k:][:2], f.roots[4*k:][:4]
	v[0], v[4] = splitPair(v[0], v[4], whole, p)
	v[1], v[5] = splitPair(v[1], v[5], whole, p)
	v[2], v[6] = splitPair(v[2], v[6], whole, p)
	v[3], v[7] = splitPair(v[3], v[7], whole, p)
	v[0], v[2] = splitPair(v[0], v[2], halves[0], p)
	v[1], v[3] = splitPair(v[1], v[3], halves[0], p)
	v[4], v[6] = splitPair(v[4], v[6], halves[1], p)
	v[5], v[7] = splitPair(v[5], v[7], halves[1], p)
	v[0], v[1] = splitPair(v[0], v[1], quarters[0], p)
	v[2], v[3] = splitPair(v[2], v[3], quarters[1], p)
	v[4], v[5] = splitPair(v[4], v[5], quarters[2], p)
	v[6], v[7] = splitPair(v[6], v[7], quarters[3], p)
}

// splitHalves is kept out of line so that its loop has the registers to itself.
//
//go:noinline
func splitHalves(lower, upper []uint64, root wordFactor, p uint64) {
	upper = upper[:len(lower)]
	for i := range lower {
		lower[i], upper[i] = splitPair(lower[i], upper[i], root, p)
	}
}

//go:noinline
func joinHalves(lower, upper []uint64, root wordFactor, p uint64) {
	upper = upper[:len(lower)]
	for i := range lower {
		lower[i], upper[i] = joinPair(lower[i], upper[i], root, p)
	}
}

// join undoes split, but for a factor of the block's length.
func (f *wordField) join(block []uint64, k int) {
	p := f.prime
	if len(block) > shortBlock {
		lower, upper := block[:len(block)/2], block[len(block)/2:]
		f.join(lower, 2*k)
		f.join(upper, 2*k+1)
		joinHalves(lower, upper, f.inverses[k], p)
		return
	}
	v := (*[shortBlock]uint64)(block)
	whole, halves, quarters := f.inverses[k], f.inverses[2*k:][:2], f.inverses[4*k:][:4]
	v[0], v[1] = joinPair(v[0], v[1], quarters[0], p)
	v[2], v[3] = joinPair(v[2], v[3], quarters[1], p)
	v[4], v[5] = joinPair(v[4], v[5], quarters[2], p)
	v[6], v[7] = joinPair(v[6], v[7], quarters[3], p)
	v[0], v[2] = joinPair(v[0], v[2], halves[0], p)
	v[1], v[3] = joinPair(v[1], v[3], halves[0], p)
	v[4], v[6] = joinPair(v[4], v[6], halves[1], p)
	v[5], v[7] = joinPair(v[5], v[7], halves[1], p)
	v[0], v[4] = joinPair(v[0], v[4], whole, p)
	v[1], v[5] = joinPair(v[1], v[5], whole, p)
	v[2], v[6] = joinPair(v[2], v[6], whole, p)
	v[3], v[7] = joinPair(v[3], v[7], whole, p)
}

// multiply replaces the spectrum by the residues of the product's coefficients, times their
// count and over 2^64. Montgomery's reduction subtracts the multiple of p that has the same low word.
func (s *wordSpectrum) multiply(other *wordSpectrum) {
	for i, residues := range s.residues {
		f := &s.fields[i]
		p, inverse := f.prime, f.inverse
		factors := other.residues[i][:len(residues)]
		for j, residue := range residues {
			high, low := bits.Mul64(reduce(residue, 2*p), reduce(factors[j], 2*p))
			multiple, _ := bits.Mul64(low*inverse, p)
			residues[j] = high - multiple + p
		}
		f.join(residues, 0)
	}
}

// addTo adds to dst the coefficients from limb skip on, and returns the carry.
//
// A coefficient is x + firstPrime·y, with x and y below the primes. Write firstPrime·y as
// high·pairBase + low, by Shoup's method, which leaves low below 2·pairBase. Then x + low stays in
// this column, and high goes to those above. To fit a word, the multiple of pairBase in the prime
// is kept apart. Every column stays below 3·2^62.
func (s *wordSpectrum) addTo(dst []uint32, skip int) (carry uint64) {
	const wholePairs, rest = firstPrime / pairBase, firstPrime % pairBase
	restQuotient := newWordFactor(rest, pairBase).quotient
	// The scale undoes the factors that multiply leaves.
	scale := 1 << 63 / uint64(len(s.residues[0])/2)
	unscaleX := newWordFactor(scale%firstPrime, firstPrime)
	unscaleY := newWordFactor(modular.Modulus(secondPrime).Mul(scale, firstInverse), secondPrime)
	overFirst := newWordFactor(firstInverse, secondPrime)
	xs, ys := s.residues[0][skip/2:], s.residues[1][skip/2:]
	var next, afterNext uint64 // what the two columns above already hold
	for i := 0; i < len(dst); i += 2 {
		x := reduce(unscaleX.times(xs[i/2], firstPrime), firstPrime)
		y := unscaleY.times(ys[i/2], secondPrime) - overFirst.times(x, secondPrime) + 2*secondPrime
		y = reduce(reduce(y, 2*secondPrime), secondPrime)
		high, _ := bits.Mul64(y, restQuotient)
		column := x + (y*rest - high*pairBase) + next + uint64(dst[i]) + carry
		yHigh := y / pairBase
		next = afterNext + high + wholePairs*(y-yHigh*pairBase)
		afterNext = wholePairs * yHigh
		if i+1 == len(dst) {
			dst[i] = uint32(column % vector.Base)
			return column/vector.Base + next*vector.Base
		}
		column += uint64(dst[i+1]) * vector.Base
		carry = column / pairBase
		pair := column - carry*pairBase
		dst[i], dst[i+1] = uint32(pair%vector.Base), uint32(pair/vector.Base)
	}
	return carry + next + afterNext*pairBase
}
