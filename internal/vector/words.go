package vector

import (
	"encoding/binary"
	"math/bits"
)

// A Schedule advances a polynomial's registers 0..Degree by one step, using only
// additions of a register to the one above it. Register Degree is the value.
//
// With forward differences, register i is the difference of order Degree-i. A step is one
// sweep from the top down, so that each register gains the old value of the one below.
//
// With Moessner's process, register i is C(Degree,i)·x^i. A step is Degree sweeps of
// running sums from the bottom up, each ending one register sooner than the last. That is
// Horner's way to shift a polynomial by 1, and it turns x into x+1.
type Schedule struct {
	Degree   int
	Moessner bool
}

// sweeps runs one step, and returns the number of its additions. Each call of sweep is to
// add the register below to count registers, from first on, in a direction of 1 or -1.
func (s Schedule) sweeps(sweep func(first, count, direction int)) (additions int64) {
	if !s.Moessner && s.Degree > 0 {
		sweep(s.Degree, s.Degree, -1)
		return int64(s.Degree)
	}
	for count := s.Degree; count > 0; count-- {
		sweep(1, count, 1)
		additions += int64(count)
	}
	return additions
}

// target returns the register that addition i of a sweep adds to, counting from 0.
func (s Schedule) target(i int) int {
	if s.Moessner {
		return 1 + i
	}
	return s.Degree - i
}

// A kernel that is unrolled for one schedule comes with the additions in one step of it.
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
func (c CPU) WordLanes() int { return sets[c].wordLanes }

// StepWords fills out with the value after each step, and returns the additions made in
// one lane for one step. Both slices hold WordLanes words for a register or a step.
//
// Sums are modulo mod ≤ 2^63, so that two residues fit a word. Where mod is 0 they wrap at
// 2^64, and so a value that fits a word is right even if other registers do not fit.
func (c CPU) StepWords(s Schedule, state, out []uint64, mod uint64) (additions int64) {
	set := &sets[c]
	lanes := set.wordLanes
	if len(out) == 0 || len(out)%lanes != 0 || len(state) != (s.Degree+1)*lanes {
		panic("vector: StepWords needs whole vectors")
	}
	kernels := set.residueKernels
	if mod == 0 {
		kernels = set.wordKernels
	}
	if kernel, ok := kernels[s]; ok {
		kernel.run(state, out, mod)
		return kernel.additions
	}
	for ; len(out) > 0; out = out[lanes:] {
		additions = s.sweeps(func(first, count, direction int) {
			if set.sweep != nil {
				set.sweep(&state[first*lanes], count, wordBytes*lanes*direction, mod)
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

// addMod adds two residues. A mod of 0 leaves the sum as it wraps.
func addMod(a, b, mod uint64) uint64 {
	sum := a + b
	if sum >= mod {
		sum -= mod
	}
	return sum
}

// WideLanes returns how many double words StepWide advances together.
func (c CPU) WideLanes(s Schedule) int {
	if _, ok := sets[c].wideKernels[s]; ok {
		return c.WordLanes()
	}
	return 1
}

// StepWide is StepWords for values from 0 to 2^127-1, in WideLanes lanes. A register is its
// lanes' low words and then their high ones, and out takes 16 big-endian bytes for each value.
func (c CPU) StepWide(s Schedule, state []uint64, out []byte) (additions int64) {
	const valueBytes = 2 * wordBytes
	lanes := c.WideLanes(s)
	if len(out) == 0 || len(out)%(valueBytes*lanes) != 0 || len(state) != 2*(s.Degree+1)*lanes {
		panic("vector: StepWide needs whole vectors")
	}
	if kernel, ok := sets[c].wideKernels[s]; ok {
		if lanes > 1 {
			// The assembly has no carry flag, and wants the top bit of each low word free.
			recut(state, lanes, cutAt63)
			defer recut(state, lanes, cutAt64)
		}
		kernel.run(state, out)
		return kernel.additions
	}
	for ; len(out) > 0; out = out[valueBytes:] {
		additions = s.sweeps(func(first, count, direction int) {
			for i := first; i != first+count*direction; i += direction {
				var carry uint64
				state[2*i], carry = bits.Add64(state[2*i], state[2*i-2], 0)
				state[2*i+1] += state[2*i-1] + carry
			}
		})
		binary.BigEndian.PutUint64(out, state[2*s.Degree+1])
		binary.BigEndian.PutUint64(out[wordBytes:], state[2*s.Degree])
	}
	return additions
}

// recut moves the bit at which each double word of a state is cut in two.
func recut(state []uint64, lanes int, cut func(low, high uint64) (uint64, uint64)) {
	for ; len(state) > 0; state = state[2*lanes:] {
		for lane := range lanes {
			state[lane], state[lanes+lane] = cut(state[lane], state[lanes+lane])
		}
	}
}

func cutAt63(low, high uint64) (newLow, newHigh uint64) { return low &^ (1 << 63), high<<1 | low>>63 }
func cutAt64(low, high uint64) (newLow, newHigh uint64) { return low | high<<63, high >> 1 }
