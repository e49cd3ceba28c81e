// Package vector holds the kernels: the inner loops that make and print digits.
//
// A wide number is kept in limbs of base 10^8, so that printing it needs no change of
// base. Vectors are used on such numbers in two ways:
//
//   - Across lanes (lanes.go, multiply.go, registers.go): 16 numbers of similar length
//     advance together, one in each lane, and a carry passes from one vector to the next.
//   - Along the vector (long.go, divide.go): one long number has consecutive limbs in
//     consecutive lanes, and the kernel avoids making each limb wait for the one below.
//
// words.go steps polynomials whose values fit a word or a double word, and digits.go
// turns limbs into text. transform.go has the steps by which long numbers are multiplied.
//
// Each kernel is a method of CPU. It checks its bounds, and then runs either assembly,
// which internal/generate writes and explains, or its twin in pure Go. The two give the
// same result. The twins hold two limbs in a word where they can: see pairs.go.
package vector

//go:generate go -C ../generate run . -dir ../vector

// A CPU is the set of a processor's features that the kernels may use.
type CPU uint8

// Portable is the empty set, with which every kernel runs its twin in Go.
const Portable CPU = 0

// The features, one bit each. Where two have a routine for one kernel, the later wins.
//
// To add one, give it a bit and a name here, and an entry in the list of features for
// its architecture, such as routines_amd64.go. It may supply as few routines as it likes.
const (
	AVX2 CPU = 1 << iota
	AVX512
)

// featureNames are in the order of the bits.
var featureNames = [...]string{"avx2", "avx512"}

// Has reports whether the set holds all of some features.
func (c CPU) Has(features CPU) bool { return c&features == features }

// String returns the name by which --cpu chooses the set: that of its last feature.
func (c CPU) String() string {
	name := "portable"
	for bit, feature := range featureNames {
		if c.Has(1 << bit) {
			name = feature
		}
	}
	return name
}

// Available lists the sets that this processor and build can run. The first is Portable,
// and each of the others adds one feature, so the best is last.
func Available() []CPU {
	cpus := []CPU{Portable}
	for _, f := range features {
		if f.isSupported() {
			cpus = append(cpus, cpus[len(cpus)-1]|f.bit)
		}
	}
	return cpus
}

const (
	// Base is the base of a limb. The sum of two limbs fits 31 bits, and the sum of
	// 1,800 of their products fits 64.
	Base = 100_000_000
	// Lanes is how many numbers advance together, on every CPU.
	Lanes = 16

	limbDigits = 8
	limbBytes  = 4
	wordBytes  = 8
)

// A Limb holds the same limb of each lane's number. A number across lanes is a
// slice of them, least significant first.
type Limb [Lanes]uint32
