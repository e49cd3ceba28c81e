// Package ntt multiplies long numbers in limbs, by number-theoretic transforms.
//
// A number is a polynomial in t, whose coefficients are its limbs. The product of two has
// coefficients of known size, so their residues modulo a few primes give them exactly, and
// carrying turns them into limbs. Nothing is rounded, and nothing is converted to binary.
//
// Modulo each prime, the product is found modulo t^size - 1, for a size that leaves it whole.
// Since t^2m - r² is (t^m - r)(t^m + r), a block of coefficients x + t^m·y splits into the
// halves x + r·y and x - r·y. Splitting again and again is the transform, and its result is the
// spectrum. Spectra are multiplied piece by piece, and the blocks are then joined again.
//
// Block k of any level splits by root k, into blocks 2k and 2k+1 of the next. Root 0 is 1, and
// roots 2k and 2k+1 are square roots of root k and of its negative. So one table serves every size.
//
// With vectors there are three primes of 30 bits (lanes.go). Without them, two limbs make a
// coefficient and there are two primes of 62 bits (words.go), as far as those suffice.
package ntt

import (
	"math/bits"
	"sync"

	"github.com/summa/summa/internal/vector"
)

const (
	minSize = 2 * vector.LeafLength
	// MaxSize is the longest transform, for which the primes have just enough roots.
	MaxSize = vector.LeafLength << laneRootBits
)

// A Spectrum is the transform of a number. Its zero value is ready for Set.
type Spectrum struct {
	cpu          vector.CPU
	size, length int // of the transform and of the number, in limbs

	// Only one of these is in use.
	lanes laneSpectrum
	words wordSpectrum
}

// Size returns the least size of transform that holds a product of so many limbs.
func Size(limbs int) int { return max(minSize, 1<<bits.Len(uint(limbs-1))) }

func (s *Spectrum) usesWords() bool { return s.cpu == vector.Portable && s.size <= maxWordSize }

// Set transforms some limbs. The size is one that Size returns, up to MaxSize, and holds them.
func (s *Spectrum) Set(cpu vector.CPU, limbs []uint32, size int) {
	if size > MaxSize || size != Size(size) || len(limbs) > size {
		panic("ntt: the size does not fit the number")
	}
	s.cpu, s.size, s.length = cpu, size, len(limbs)
	if s.usesWords() {
		s.words.set(limbs, size)
	} else {
		s.lanes.set(cpu, limbs, size)
	}
}

// AddProduct adds to dst the product of the numbers of s and other, less its lowest skip limbs,
// and spoils s. The spectra may be the same one, and have one size that holds the product.
// dst must hold the sum. skip is even. If it is not 0, what is added may fall short by less
// than Base³, since the carries out of the skipped limbs are lost.
func (s *Spectrum) AddProduct(dst []uint32, other *Spectrum, skip int) {
	length := s.length + other.length
	if s.cpu != other.cpu || s.size != other.size || length > s.size || skip%2 != 0 || skip > length {
		panic("ntt: the spectra do not fit each other")
	}
	var carry uint64
	if s.usesWords() {
		s.words.multiply(&other.words)
		carry = s.words.addTo(dst[:length-skip], skip)
	} else {
		s.lanes.multiply(s.cpu, &other.lanes)
		carry = s.lanes.addTo(s.cpu, dst[:length-skip], skip)
	}
	for i := length - skip; carry != 0; i++ {
		carry += uint64(dst[i])
		dst[i] = uint32(carry % vector.Base)
		carry /= vector.Base
	}
}

// workspaces spares each multiplication the cost of fresh memory.
var workspaces = sync.Pool{New: func() any { return new([2]Spectrum) }}

// Mul adds long·short to dst, which must hold the sum and overlap neither. Both have
// limbs, and short has no more than long.
func Mul(cpu vector.CPU, dst, long, short []uint32) {
	for ; len(short) > MaxSize/2; short = short[MaxSize/2:] {
		Mul(cpu, dst, long, short[:MaxSize/2])
		dst = dst[MaxSize/2:]
	}
	spectra := workspaces.Get().(*[2]Spectrum)
	defer workspaces.Put(spectra)
	fixed, piece := &spectra[0], &spectra[1]
	if len(long) == len(short) && &long[0] == &short[0] {
		piece.Set(cpu, long, Size(2*len(long)))
		piece.AddProduct(dst, piece, 0)
		return
	}
	size := bestSize(len(long), len(short))
	fixed.Set(cpu, short, size)
	step := size - len(short)
	for start := 0; start < len(long); start += step {
		piece.Set(cpu, long[start:min(start+step, len(long))], size)
		piece.AddProduct(dst[start:], fixed, 0)
	}
}

// bestSize returns the size at which it is quickest to multiply a short number by each piece of
// a long one. The short one is transformed once, and each piece costs about three transforms.
func bestSize(long, short int) (best int) {
	const transformsPerPiece = 3
	const fixedLevels = 4 // The work outside the levels of a transform costs about as much as these.
	var leastCost float64
	for size := Size(short + 1); size <= min(MaxSize, Size(long+short)); size *= 2 {
		pieces := (long-1)/(size-short) + 1
		cost := float64(size) * float64(bits.Len(uint(size))+fixedLevels) * float64(1+transformsPerPiece*pieces)
		if best == 0 || cost < leastCost {
			best, leastCost = size, cost
		}
	}
	return best
}
