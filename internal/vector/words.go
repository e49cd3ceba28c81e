package vector

import (
	"encoding/binary"
	"math/bits"
)

// A Schedule advances a polynomial's registers 0..Degree by one step, using
// only additions of a register to the one above it. Register Degree is the value.
//
// Forward differences add once to each register, from the top down. Moessner's
// process takes running sums from the bottom up, Degree times, and strikes
// the last register after each pass.
type Schedule struct {
	Degree   int
	Moessner bool
}

// A specialised kernel comes with the additions that it makes in one step.
type (
	wordKernel struct {
		run       func(state, out []uint64, mod uint64)
		additions int64
	}
	wideKernel struct {
		run       func(state []uint64, out []byte)
		additions int64
	}
)

// WordLanes returns how many words StepWords advances together.
func (c CPU) WordLanes() int { return sets[c].vectorBytes / 8 }

// StepWords fills out with the value after each step, and returns the additions
// made in one lane for one step. Both slices hold WordLanes words for a register
// or a step. Sums are modulo mod ≤ 2^63, or modulo 2^64 where mod is 0.
func (c CPU) StepWords(s Schedule, state, out []uint64, mod uint64) (additions int64) {
	lanes, kernels := c.WordLanes(), sets[c].residueKernels
	if mod == 0 {
		kernels = sets[c].wordKernels
	}
	if len(out) == 0 || len(out)%lanes != 0 || len(state) != (s.Degree+1)*lanes {
		panic("vector: StepWords needs whole vectors")
	}
	if kernel, ok := kernels[s]; ok {
		kernel.run(state, out, mod)
		return kernel.additions
	}
	for ; len(out) > 0; out = out[lanes:] {
		additions = s.passes(func(first, count, direction int) {
			if c != Portable {
				sets[c].sweep(&state[first*lanes], count, 8*lanes*direction, mod)
				return
			}
			for i := first; i != first+count*direction; i += direction {
				state[i] = addMod(state[i], state[i-1], mod)
			}
		})
		copy(out, state[s.Degree*lanes:])
	}
	return additions
}

// WideLanes returns how many 128-bit values StepWide advances together.
func (c CPU) WideLanes(s Schedule) int {
	if _, ok := sets[c].wideKernels[s]; ok {
		return c.WordLanes()
	}
	return 1
}

// StepWide is StepWords for values below 2^127, in WideLanes lanes. A register is
// its lanes' low words and then their high ones, and out takes 16 big-endian bytes
// for each value.
func (c CPU) StepWide(s Schedule, state []uint64, out []byte) (additions int64) {
	lanes := c.WideLanes(s)
	if len(out) == 0 || len(out)%(16*lanes) != 0 || len(state) != 2*(s.Degree+1)*lanes {
		panic("vector: StepWide needs whole vectors")
	}
	if kernel, ok := sets[c].wideKernels[s]; ok && c == Portable {
		kernel.run(state, out)
		return kernel.additions
	} else if ok {
		recut(state, lanes, func(low, high uint64) (uint64, uint64) { return low &^ (1 << 63), high<<1 | low>>63 })
		kernel.run(state, out)
		recut(state, lanes, func(low, high uint64) (uint64, uint64) { return low | high<<63, high >> 1 })
		return kernel.additions
	}
	for ; len(out) > 0; out = out[16:] {
		additions = s.passes(func(first, count, direction int) {
			for i := first; i != first+count*direction; i += direction {
				var carry uint64
				state[2*i], carry = bits.Add64(state[2*i], state[2*i-2], 0)
				state[2*i+1] += state[2*i-1] + carry
			}
		})
		binary.BigEndian.PutUint64(out, state[2*s.Degree+1])
		binary.BigEndian.PutUint64(out[8:], state[2*s.Degree])
	}
	return additions
}

// recut moves where each value is cut in two: the assembly cuts at bit 63.
func recut(state []uint64, lanes int, cut func(low, high uint64) (uint64, uint64)) {
	for ; len(state) > 0; state = state[2*lanes:] {
		for lane := range lanes {
			state[lane], state[lanes+lane] = cut(state[lane], state[lanes+lane])
		}
	}
}

// passes runs one step as passes over count registers from first, going up or
// down, and tallies their additions.
func (s Schedule) passes(pass func(first, count, direction int)) (additions int64) {
	for top := s.Degree; top > 0; top-- {
		additions += int64(top)
		if !s.Moessner {
			pass(top, top, -1)
			break
		}
		pass(1, top, 1)
	}
	return additions
}

func addMod(a, b, mod uint64) uint64 {
	sum := a + b
	if sum >= mod {
		sum -= mod
	}
	return sum
}
