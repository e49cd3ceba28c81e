//go:build !purego

package vector

import "github.com/klauspost/cpuid/v2"

// features lists those of amd64, in the order of their bits.
var features = []feature{
	{bit: AVX2, isSupported: hasAVX2, install: installAVX2},
	{bit: AVX512, isSupported: hasAVX512, install: installAVX512},
}

// hasAVX2 also asks for fused multiply-add, which the division needs.
func hasAVX2() bool { return cpuid.CPU.Supports(cpuid.AVX2, cpuid.FMA3) }

func hasAVX512() bool {
	return hasAVX2() && cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL)
}

func installAVX2(r *routines) {
	const vectorBytes = 32
	r.digits = digitsAVX2
	r.transpose = transposeAVX2
	r.addLog10 = addLog10AVX2
	r.squeeze = squeezeAVX2
	r.packDigits = packDigitsAVX2
	r.subtract = subtractInLanes
	r.narrow = narrowAVX2
	r.weigh = weighInLanes
	r.addLanes = addLanesAVX2
	r.addUpward = addUpwardAVX2
	r.addDownward = addDownwardAVX2
	r.subLanes = subLanesAVX2
	r.mulLanes = mulLanesAVX2
	r.squareLanes = squareLanesAVX2
	r.squareTiles = squareTilesAVX2
	r.productLanes = vectorBytes / limbBytes
	r.addLong = addLongAVX2
	r.mulLong = mulLongAVX2
	r.mulAddLong = mulAddLongAVX2
	r.mulAddLoose = mulAddLooseAVX2
	r.sumAndScale = sumAndScaleAVX2
	r.divLong = divLongAVX2
	r.splitBlocks = splitBlocksAVX2
	r.joinBlocks = joinBlocksAVX2
	r.mulLeaves = mulLeavesAVX2
	r.mixRadices = mixRadicesAVX2
	r.sweep = sweepAVX2
	r.wordKernels = kernelsForWordsAVX2
	r.residueKernels = kernelsForResiduesAVX2
	r.wideKernels = kernelsForWideAVX2
	r.wordLanes = vectorBytes / wordBytes
}

func installAVX512(r *routines) {
	const vectorBytes = 64
	r.longDigits = digitsAVX512
	r.transpose = transposeAVX512
	r.addLog10 = addLog10AVX512
	r.addLanes = addLanesAVX512
	r.addUpward = addUpwardAVX512
	r.addDownward = addDownwardAVX512
	r.subLanes = subLanesAVX512
	r.mulLanes = mulLanesAVX512
	r.squareLanes = squareLanesAVX512
	r.squareTiles = squareTilesAVX512
	r.productLanes = vectorBytes / limbBytes
	r.addLong = addLongAVX512
	r.mulLong = mulLongAVX512
	r.mulAddLong = mulAddLongAVX512
	r.mulAddLoose = mulAddLooseAVX512
	r.divLong = divLongAVX512
	r.splitBlocks = splitBlocksAVX512
	r.joinBlocks = joinBlocksAVX512
	r.mulLeaves = mulLeavesAVX512
	r.mixRadices = mixRadicesAVX512
	r.sweep = sweepAVX512
	r.wordKernels = kernelsForWordsAVX512
	r.residueKernels = kernelsForResiduesAVX512
	r.wideKernels = kernelsForWideAVX512
	r.wordLanes = vectorBytes / wordBytes
}
