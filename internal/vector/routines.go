package vector

// routines is the assembly that a set of features provides. Where a routine is nil, the
// kernel runs its twin in Go. The generator says what each needs of its arguments.
type routines struct {
	// These need DigitsStep limbs, and twice as many.
	digits, longDigits digitsRoutine

	transpose func(flat, number *uint32, count, strideBytes int)
	addLog10  func(values *float64, digits *int64, count int)

	squeeze    func(to, from, mask *byte, toStep, fromStep, most int) int
	packDigits func(out, last *byte, most int, waiting, used uint64) (steps int, left uint64)

	subtract func(dst, a, b []int64, least, greatest int64) (int64, int64)
	narrow   func(out *byte, words *int64, count int, least int64, order *byte, pairBytes int)
	weigh    func(limbs []uint32, powers *[MaxWeighed]uint64) (high, low uint64)

	// The three that add come together.
	addLanes, addUpward, addDownward func(additions **uint32, count int) uint32
	subLanes                         func(dst, src *uint32, count int)

	// The three that multiply come together, and each call covers productLanes lanes.
	mulLanes, squareLanes func(dst, a, b *uint32, aCount, bCount int)
	squareTiles           func(dst, a, scratch *uint32, count int)
	productLanes          int

	// The first three of these come together.
	addLong, mulLong, mulAddLong func(dst, a, b *uint32, count int, factor, scaled uint64) uint32
	mulAddLoose                  func(dst, a *uint32, count int, factor, scaled uint64)
	sumAndScale                  func(sum, term *uint32, count int, factor, scaled uint64)
	divLong                      func(dst, src *uint32, count int, constants *float64)

	splitBlocks, joinBlocks func(data *uint32, half, blocks int, roots *uint32, p uint64)
	mulLeaves               func(dst, a, b, layout *uint32, count int, roots, scale *uint32, p, inverse uint64)
	mixRadices              func(x, y, z *uint32, count int, primes, inverses *uint32)

	// These come together, and all work on wordLanes lanes.
	sweep                       func(first *uint64, count, strideBytes int, mod uint64)
	wordKernels, residueKernels map[Schedule]wordKernel
	wideKernels                 map[Schedule]wideKernel
	wordLanes                   int
}

type digitsRoutine = func(last *byte, limbs *uint32, width, count, strideBytes int)

// A feature is something that a processor may have, and the routines that need it.
type feature struct {
	bit         CPU
	isSupported func() bool
	install     func(*routines)
}

// sets holds the routines of every set of features, indexed by CPU.
var sets = combineFeatures()

func combineFeatures() (all [1 << len(featureNames)]routines) {
	for set := range all {
		all[set] = routines{
			wordKernels:    kernelsForWords,
			residueKernels: kernelsForResidues,
			wideKernels:    kernelsForWide,
			wordLanes:      1,
		}
		for _, f := range features {
			if CPU(set).Has(f.bit) {
				f.install(&all[set])
			}
		}
	}
	return all
}
