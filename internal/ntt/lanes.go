package ntt

import (
	"unsafe"

	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

// The three primes lie below 2^30, and their product is above 2^89. A coefficient sums at most
// MaxSize/2 = 2^26 products of limbs, and so is below 2^80.
const (
	laneRootBits = 23
	primeP       = 105<<laneRootBits + 1
	primeQ       = 107<<laneRootBits + 1
	primeR       = 119<<laneRootBits + 1

	// cachedResidues is the length of block that is finished level by level, in the first cache.
	cachedResidues = 4096
)

var lanePrimes = [3]uint32{primeP, primeQ, primeR}

// laneTables are the constants of transforms up to some size.
type laneTables struct {
	fields   [len(lanePrimes)]laneField
	inverses [3]vector.Factor // for MixRadices
}

type laneField struct {
	prime           uint32
	roots, inverses []vector.Factor
	leafRoots       []vector.Factor // Leaf k is a polynomial modulo t^LeafLength - leafRoots[k].
}

var laneCache tableCache[laneTables]

func newLaneTables(size int) (t laneTables) {
	for i, prime := range lanePrimes {
		f := &t.fields[i]
		f.prime = prime
		roots, inverses := rootsOf(uint64(prime), size/vector.LeafLength/2)
		for k, root := range roots {
			plus, minus := vector.NewFactor(uint32(root), prime), vector.NewFactor(prime-uint32(root), prime)
			f.roots = append(f.roots, plus)
			f.leafRoots = append(f.leafRoots, plus, minus)
			f.inverses = append(f.inverses, vector.NewFactor(uint32(inverses[k]), prime))
		}
	}
	inverse := func(of uint64, prime uint32) vector.Factor {
		return vector.NewFactor(uint32(modular.Modulus(prime).Inverse(of)), prime)
	}
	t.inverses = [3]vector.Factor{inverse(primeP, primeQ), inverse(primeP, primeR), inverse(primeQ, primeR)}
	return t
}

// A laneSpectrum has one coefficient for each limb, and is split as far as leaves.
type laneSpectrum struct {
	tables   *laneTables
	room     []vector.Limb
	residues [len(lanePrimes)][]uint32
	scratch  vector.LeafScratch
}

func (s *laneSpectrum) set(cpu vector.CPU, limbs []uint32, size int) {
	s.tables = laneCache.get(size, newLaneTables)
	if vectors := len(lanePrimes) * size / vector.Lanes; len(s.room) < vectors {
		s.room = vector.MakeLimbs(vectors)
	}
	all := unsafe.Slice(&s.room[0][0], len(lanePrimes)*size)
	// While the upper half of a block is 0, splitting it only copies the lower half.
	blockSize := Size(len(limbs))
	for i := range s.residues {
		s.residues[i] = all[i*size:][:size]
		for k := range size / blockSize {
			block := s.residues[i][k*blockSize:][:blockSize]
			clear(block[copy(block, limbs):])
			s.tables.fields[i].split(cpu, block, k)
		}
	}
}

// split splits block k of its level into leaves.
func (f *laneField) split(cpu vector.CPU, block []uint32, k int) {
	if half := len(block) / 2; len(block) > cachedResidues {
		cpu.SplitBlocks(block, f.roots[k:][:1], f.prime)
		f.split(cpu, block[:half], 2*k)
		f.split(cpu, block[half:], 2*k+1)
		return
	}
	for count := 1; count < len(block)/vector.LeafLength; count *= 2 {
		cpu.SplitBlocks(block, f.roots[k*count:][:count], f.prime)
	}
}

// multiply replaces the spectrum by the residues of the product's coefficients.
func (s *laneSpectrum) multiply(cpu vector.CPU, other *laneSpectrum) {
	for i, residues := range s.residues {
		f := &s.tables.fields[i]
		// MulLeaves divides by 2^32, and each level of joining doubles. The scale undoes both.
		leaves := uint64(len(residues) / vector.LeafLength)
		scale := vector.NewFactor(uint32(1<<32/leaves%uint64(f.prime)), f.prime)
		s.mulAndJoin(cpu, f, residues, other.residues[i], 0, scale)
	}
}

// mulAndJoin multiplies the leaves of block k by those of other, and joins them.
func (s *laneSpectrum) mulAndJoin(cpu vector.CPU, f *laneField, block, other []uint32, k int, scale vector.Factor) {
	if half := len(block) / 2; len(block) > cachedResidues {
		s.mulAndJoin(cpu, f, block[:half], other[:half], 2*k, scale)
		s.mulAndJoin(cpu, f, block[half:], other[half:], 2*k+1, scale)
		cpu.JoinBlocks(block, f.inverses[k:][:1], f.prime)
		return
	}
	leaves := len(block) / vector.LeafLength
	cpu.MulLeaves(&s.scratch, block, block, other, f.leafRoots[k*leaves:][:leaves], scale, f.prime)
	for count := leaves / 2; count > 0; count /= 2 {
		cpu.JoinBlocks(block, f.inverses[k*count:][:count], f.prime)
	}
}

// addTo adds to dst as many coefficients, from skip on, and returns the carry.
//
// A coefficient is x + P·y + PQ·z. The first two terms fit a word, and PQ has three limbs, whose
// products with z go to this column and the two above it. A column stays below 2^61.
func (s *laneSpectrum) addTo(cpu vector.CPU, dst []uint32, skip int) (carry uint64) {
	const (
		base      = vector.Base
		pq        = primeP * primeQ
		pqLow     = pq % base
		pqMiddle  = pq / base % base
		pqHighest = pq / base / base
	)
	if len(dst) == 0 {
		return 0
	}
	start, end := skip-skip%vector.LeafLength, vector.Padded(skip+len(dst))
	x, y, z := s.residues[0], s.residues[1], s.residues[2]
	cpu.MixRadices(x[start:end], y[start:end], z[start:end], &lanePrimes, &s.tables.inverses)
	x, y, z = x[skip:][:len(dst)], y[skip:][:len(dst)], z[skip:][:len(dst)]
	var next, afterNext uint64 // what the two columns above already hold
	for i, limb := range dst {
		top := uint64(z[i])
		column := uint64(limb+x[i]) + primeP*uint64(y[i]) + pqLow*top + next + carry
		next = afterNext + pqMiddle*top
		afterNext = pqHighest * top
		carry = column / base
		dst[i] = uint32(column - carry*base)
	}
	return carry + next + afterNext*base
}
