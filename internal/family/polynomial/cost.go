package polynomial

import "github.com/summa/summa/internal/vector"

// Work is estimated in steps of roughly a nanosecond.
const (
	// bigCallSteps is what an operation on a short big.Int costs.
	bigCallSteps = 10
	// digitsPerWord is about log10(2^64).
	digitsPerWord = 19.3
	digitsPerLimb = 8
)

// Memory estimates the bytes of a Stepper, for registers of these many digits.
func Memory(degree uint64, digits float64) float64 {
	const (
		// A digit takes half a byte in each of 16 lanes, and as much in each of two seeds.
		bytesPerDigit = (vector.Lanes + 2) / 2
		// The shortest register, its seeds and the record of its addition.
		bytesPerRegister = 256
	)
	return (float64(degree) + 1) * (bytesPerDigit*digits + bytesPerRegister)
}

// Reach returns how far past its last row a run of some rows is sampled.
func Reach(degree uint64, rows int64) float64 {
	return lanesFor(rows) * (float64(degree) + 1)
}

func lanesFor(rows int64) float64 {
	if rows <= shortRun {
		return 1
	}
	return vector.Lanes
}

// SeedSteps estimates the work before the first of some rows, where a register has these
// many digits and one sample of the function costs sampleSteps.
func SeedSteps(s vector.Schedule, rows int64, digits, sampleSteps float64) float64 {
	registers, words := float64(s.Degree)+1, digits/digitsPerWord
	each := sampleSteps + registers/2*(bigCallSteps+words/2)
	if s.Moessner {
		// Each register takes a product with a binomial of up to Degree bits.
		each = (bigCallSteps + registers/64) * (bigCallSteps + words) / 4
	}
	return lanesFor(rows) * registers * each
}

// StepSteps estimates the work of stepping through some rows.
func StepSteps(s vector.Schedule, rows int64, digits float64) float64 {
	additions := float64(s.Degree)
	if s.Moessner {
		additions *= (additions + 1) / 2
	}
	// Registers average half the greatest length, and a step adds a limb in all lanes.
	return float64(rows) * additions * (1 + digits/digitsPerLimb/2) / lanesFor(rows)
}
