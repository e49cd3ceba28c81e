package core

import (
	"math"
	"math/bits"
	"slices"
)

// Counts saturate here, so that a grid too large to number is noticed.
const countless = math.MaxUint64

func (g *Grid) isParent(axis int) bool {
	return slices.Contains(g.parent[:len(g.ranges)], axis)
}

// countBelow counts the points that agree with p up to and including axis.
func (g *Grid) countBelow(p Point, axis int) uint64 {
	if axis == len(g.ranges)-1 {
		return 1
	}
	return g.countUpTo(p, axis+1, g.last(&p, axis+1))
}

// countUpTo counts the points that agree with p before axis, and are at most
// last on it. Where later ranges end at this axis, the count under each of its
// values is a polynomial in that value, which Newton's formula sums.
func (g *Grid) countUpTo(p Point, axis int, last int64) uint64 {
	first := g.ranges[axis].First
	if last < first {
		return 0
	}
	length := uint64(last-first) + 1
	if !g.isParent(axis) {
		return saturatingMul(length, g.countBelow(p, axis))
	}
	var room [MaxAxes]uint64
	differences := room[:min(length, uint64(len(g.ranges)-axis))]
	for i := range differences {
		p[axis] = first + int64(i)
		if differences[i] = g.countBelow(p, axis); differences[i] == countless {
			return countless
		}
	}
	total, choose := uint64(0), uint64(1)
	for order := range uint64(len(differences)) {
		if high, low := bits.Mul64(choose, length-order); choose == countless || high > order {
			choose = countless
		} else {
			choose, _ = bits.Div64(high, low, order+1)
		}
		var carry uint64
		if total, carry = bits.Add64(total, saturatingMul(choose, differences[0]), 0); carry != 0 {
			return countless
		}
		for i := range len(differences) - 1 {
			differences[i] = differences[i+1] - differences[i]
		}
	}
	return total
}

func saturatingMul(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return low
	}
	return countless
}
