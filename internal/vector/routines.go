package vector

// routines is the assembly of one instruction set. The generator says what
// each needs of its arguments.
type routines struct {
	vectorBytes                      int
	digits                           func(text *byte, limbs *uint32, count int)
	transpose                        func(flat, number *uint32, count, strideBytes int)
	addLanes, addUpward, addDownward func(additions **uint32, count int) uint32
	subLanes                         func(dst, src *uint32, count int)
	mulLanes, squareLanes            func(dst, a, b *uint32, aCount, bCount int)
	addLong, mulLong, mulAddLong     func(dst, a, b *uint32, count int, factor, scaled uint64) uint32
	mulAddLoose                      func(dst, a *uint32, count int, factor, scaled uint64)
	divLong                          func(dst, src *uint32, count int, constants *float64)
	sweep                            func(first *uint64, count, strideBytes int, mod uint64)
	wordKernels, residueKernels      map[Schedule]wordKernel
	wideKernels                      map[Schedule]wideKernel
}

var portableRoutines = routines{vectorBytes: 8, wordKernels: kernelsForWords, residueKernels: kernelsForResidues, wideKernels: kernelsForWide}
