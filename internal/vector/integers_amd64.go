//go:build !purego

package vector

import "math/bits"

// These call their assembly directly, since what is passed through a function value
// escapes to the heap. Each then folds the lanes of the result.

func subtractInLanes(dst, a, b []int64, least, greatest int64) (int64, int64) {
	var lows, highs [8]int64
	for i := range lows {
		lows[i], highs[i] = least, greatest
	}
	subtractAVX2(&dst[0], &a[0], &b[0], len(dst), &lows[0], &highs[0])
	for i := range lows {
		least, greatest = min(least, lows[i]), max(greatest, highs[i])
	}
	return least, greatest
}

func weighInLanes(limbs []uint32, powers *[MaxWeighed]uint64) (high, low uint64) {
	var sums [2][WeighStep]uint64
	weighAVX2(&sums[0][0], &limbs[0], &powers[0], len(limbs))
	for lane := range WeighStep {
		var carry uint64
		low, carry = bits.Add64(low, sums[0][lane], 0)
		high += carry
		low, carry = bits.Add64(low, sums[1][lane]<<32, 0)
		high += sums[1][lane]>>32 + carry
	}
	return high, low
}
