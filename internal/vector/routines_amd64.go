//go:build !purego

package vector

import "github.com/klauspost/cpuid/v2"

func best() CPU {
	switch {
	case !cpuid.CPU.Supports(cpuid.AVX2, cpuid.FMA3):
		return Portable
	case !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL):
		return AVX2
	}
	return AVX512
}

var sets = [...]routines{
	Portable: portableRoutines,
	AVX2: {
		32, digitsAVX2, transposeAVX2, addLanesAVX2, addUpwardAVX2, addDownwardAVX2, subLanesAVX2, mulLanesAVX2, squareLanesAVX2,
		addLongAVX2, mulLongAVX2, mulAddLongAVX2, mulAddLooseAVX2, divLongAVX2, sweepAVX2,
		kernelsForWordsAVX2, kernelsForResiduesAVX2, kernelsForWideAVX2,
	},
	AVX512: {
		64, digitsAVX512, transposeAVX512, addLanesAVX512, addUpwardAVX512, addDownwardAVX512, subLanesAVX512, mulLanesAVX512, squareLanesAVX512,
		addLongAVX512, mulLongAVX512, mulAddLongAVX512, mulAddLooseAVX512, divLongAVX512, sweepAVX512,
		kernelsForWordsAVX512, kernelsForResiduesAVX512, kernelsForWideAVX512,
	},
}
