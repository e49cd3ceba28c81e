// Package vector holds the inner loops. Each is a method of CPU that checks its
// bounds, and then runs generated assembly or its pure Go twin.
package vector

//go:generate go -C ../generate run . -dir ../vector

// CPU names a set of routines.
type CPU int

// The sets, each needing more of the processor than the one before.
const (
	Portable CPU = iota
	AVX2
	AVX512
)

func (c CPU) String() string { return [...]string{"portable", "avx2", "avx512"}[c] }

// Available lists the sets that this processor and build can run, best last.
func Available() []CPU { return []CPU{Portable, AVX2, AVX512}[:best()+1] }

const (
	// Base is the base of a decimal limb. The sum of two limbs fits 31 bits,
	// and 1,800 of their products fit 64.
	Base = 100_000_000
	// Lanes is how many numbers advance together, on every CPU.
	Lanes = 16
)

// A Limb holds the same limb of each lane's number. A number across lanes is a
// slice of them, least significant first.
type Limb [Lanes]uint32
