package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// chainLength is how many additions addUpward and addDownward take together. Their
// carries fill the vector registers that AVX2 has to spare.
const chainLength = 4

// The layout of a vector.addition, in bytes.
const (
	additionDst   = 0
	additionSrc   = 8
	additionLimbs = 16
	additionBytes = 24
)

// laneRoutines emits the arithmetic on 16 numbers at once, one in each lane.
func (e *emitter) laneRoutines() {
	e.addChains("addLanes", 1, false,
		"runs count additions dst += src in turn, across lanes.")
	e.addChains("addUpward", chainLength, true,
		"runs count additions across lanes, four at a time, where each src is the dst before it.")
	e.addChains("addDownward", chainLength, false,
		"runs count additions across lanes, four at a time, where each dst is the src before it.")
	e.subLanes()
	e.mulLanes()
	e.squareLanes()
	e.squareTiles()
}

// vectorsPerLimb is how many vectors it takes to hold one limb of all 16 lanes.
func (e *emitter) vectorsPerLimb() int { return lanesBytes / e.vectorBytes }

// A laneAdder emits the addition of one limb in each lane, with a carry in and out.
//
// Two limbs and a carry are below 2·base < 2^31, so a signed comparison finds the sums
// that must carry. A carry is a bit of a mask register under AVX-512, and an element
// that is -1 under AVX2. Either way, adding it is subtracting -1.
type laneAdder struct {
	*emitter
	bases, greatestLimb, minusOnes, spare vectorRegister
}

// newCarries returns registers for the carries of some vectors.
func (a laneAdder) newCarries(count int) []op {
	if a.isAVX512() {
		return []op{reg.K1, reg.K2, reg.K3, reg.K4}[:count]
	}
	carries := make([]op, count)
	for i := range carries {
		carries[i] = a.vector("carries, as -1 or 0")
	}
	return carries
}

func (a laneAdder) clearCarry(carry op) {
	if a.isAVX512() {
		a.KXORW(reg.K0, reg.K0, carry)
	} else {
		a.clear(carry)
	}
}

// addCarry adds 1 to the elements of v that have a carry.
func (a laneAdder) addCarry(carry, v op) {
	if a.isAVX512() {
		a.VPSUBD(a.minusOnes, v, carry, v)
	} else {
		a.VPSUBD(carry, v, v)
	}
}

// add sets sum to addend + sum + carry, less the base where it then sets carry.
func (a laneAdder) add(addend, sum, carry op) {
	a.VPADDD(addend, sum, sum)
	a.addCarry(carry, sum)
	a.VPCMPGTD(a.greatestLimb, sum, carry)
	if a.isAVX512() {
		a.VPSUBD(a.bases, sum, carry, sum)
	} else {
		a.and(carry, a.bases, a.spare)
		a.VPSUBD(a.spare, sum, sum)
	}
}

// addChains emits a routine that runs a list of additions, a chain of them at a time.
//
// The additions of a chain are equally long, and share their numbers:
//
//	upward     r1 += r0, r2 += r1, ...   each adds the sum just made: Moessner's process
//	downward   r4 += r3, r3 += r2, ...   each adds a number not yet changed: differences
//
// So a chain loads each limb once, and its carries do not wait for each other. count is
// a positive multiple of the chain's length.
func (e *emitter) addChains(name string, length int, upward bool, summary string) {
	e.begin(name, "func(additions **uint32, count int) uint32",
		summary, "It returns 0 unless a sum carried out of its last limb.")
	additions := e.argument("additions")
	count := e.argument("count")
	adder := laneAdder{emitter: e}
	adder.bases = e.constant(32, base)
	adder.greatestLimb = e.constant(32, base-1)
	adder.minusOnes = e.constant(32, -1)
	overflows := e.zero("how many sums have carried out of their last limb")
	sum := e.vector("a sum or an addend, by turns")
	addend := e.vector("the other of those")
	adder.spare = e.scratch()
	carries := adder.newCarries(length * e.vectorsPerLimb())
	e.repeat("next_chain", count, length, func() {
		e.Comment("Load each dst, the one src that is not also a dst, and their length.")
		var numbers []reg.Register
		for i := range length {
			numbers = append(numbers, e.copyOf(at(additions, i*additionBytes+additionDst)))
		}
		readsSource := length - 1
		if upward {
			readsSource = 0
		}
		source := e.copyOf(at(additions, readsSource*additionBytes+additionSrc))
		numbers = append(numbers, source)
		limbs := e.copyOf(at(additions, additionLimbs))

		e.Comment("Start at the lowest limb, with no carries.")
		offset := e.GP64()
		for _, carry := range carries {
			adder.clearCarry(carry)
		}
		e.XORQ(offset, offset)
		e.repeat("next_limb", limbs, 1, func() {
			for part := range e.vectorsPerLimb() {
				limbOf := func(number reg.Register) op { return at(number, part*e.vectorBytes).Idx(offset, 1) }
				firstLane := part * e.limbsPerVector()
				e.Commentf("Lanes %d to %d.", firstLane, firstLane+e.limbsPerVector()-1)
				if upward {
					e.move(limbOf(source), addend)
				} else {
					e.move(limbOf(numbers[0]), sum)
				}
				for i := range length {
					e.Commentf("Addition %d: add with the carry, and take the base from sums that reach it.", i+1)
					if upward {
						e.move(limbOf(numbers[i]), sum)
					} else {
						e.move(limbOf(numbers[i+1]), addend)
					}
					adder.add(addend, sum, carries[i*e.vectorsPerLimb()+part])
					e.move(sum, limbOf(numbers[i]))
					// The limb that the next addition shares is already in a register.
					sum, addend = addend, sum
				}
			}
			e.advance(offset, lanesBytes)
		})

		e.Comment("Count the carries that are left over.")
		for _, carry := range carries {
			adder.addCarry(carry, overflows)
		}
		e.advance(additions, length*additionBytes)
	})
	e.endWithGreatest(overflows, adder.spare)
}

// subLanes emits dst -= src. A difference of limbs, with its borrow, lies from -base to
// base-1. Its sign, spread over the element, is the next borrow: -1 or 0.
func (e *emitter) subLanes() {
	e.begin("subLanes", "func(dst, src *uint32, count int)",
		"subtracts src from dst across lanes. Both have count > 0 limbs, and no lane of dst is the smaller.")
	dst := e.argument("dst")
	src := e.argument("src")
	count := e.argument("count")
	bases := e.constant(32, base)
	difference := e.vector("differences")
	borrowed := e.vector("the base, where a lane borrows")
	borrows := []vectorRegister{
		e.zero("the first vector's borrows, as -1 or 0"),
		e.zero("the second vector's borrows, if a limb takes two"),
	}
	e.repeat("next_limb", count, 1, func() {
		for part, borrow := range borrows[:e.vectorsPerLimb()] {
			e.Comment("Subtract with the borrow, and add the base to differences below 0.")
			e.VPADDD(at(dst, part*e.vectorBytes), borrow, difference)
			e.VPSUBD(at(src, part*e.vectorBytes), difference, difference)
			e.VPSRAD(imm(31), difference, borrow)
			e.and(borrow, bases, borrowed)
			e.VPADDD(borrowed, difference, difference)
			e.move(difference, at(dst, part*e.vectorBytes))
		}
		e.advance(dst, lanesBytes)
		e.advance(src, lanesBytes)
	})
	e.end()
}
