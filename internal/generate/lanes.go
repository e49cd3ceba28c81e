package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// laneRoutines emits the arithmetic on 16 numbers at once, one in each lane.
func (e *emitter) laneRoutines() {
	e.addChains("addLanes", 1, false)
	e.addChains("addUpward", 4, true)
	e.addChains("addDownward", 4, false)
	e.subLanes()
	e.multiplyLanes(false)
	e.multiplyLanes(true)
}

// addChains runs count additions, a group at a time, and returns 0 unless one
// carried out of its last limb. Those of a group are equally long. Upward, each
// adds the sum before it; downward, each adds to what the one before it added.
// A group loads each limb once, and its carries do not wait for each other.
func (e *emitter) addChains(name string, group int, upward bool) {
	const additionBytes = 24 // dst, src and limbs
	e.begin(name, "func(additions **uint32, count int) uint32")
	additions, count := e.argument("additions"), e.argument("count")
	bases, top, ones, carried := e.constant32(base), e.constant32(base-1), e.constant32(-1), e.zero()
	sum, addend, scratch := e.vector(), e.vector(), e.vector()
	halves := limbBytes / e.bytes
	var carries []op // set in a lane that carries
	for i := range group * halves {
		if e.wide() {
			carries = append(carries, []op{reg.K1, reg.K2, reg.K3, reg.K4}[i])
		} else {
			carries = append(carries, e.vector())
		}
	}
	add := func(addend, sum, carry op) {
		e.VPADDD(addend, sum, sum)
		if e.wide() {
			e.VPSUBD(ones, sum, carry, sum)
			e.VPCMPGTD(top, sum, carry)
			e.VPSUBD(bases, sum, carry, sum)
		} else {
			e.VPSUBD(carry, sum, sum)
			e.VPCMPGTD(top, sum, carry)
			e.and(carry, bases, scratch)
			e.VPSUBD(scratch, sum, sum)
		}
	}
	e.repeat(count, group, func() {
		var targets []reg.Register
		for i := range group {
			targets = append(targets, e.copyOf(at(additions, i*additionBytes)))
		}
		// The one number that is read and not written.
		source := at(additions, 8)
		if !upward {
			source = at(additions, (group-1)*additionBytes+8)
		}
		outer, limbs, index := e.copyOf(source), e.copyOf(at(additions, 16)), e.GP64()
		for _, carry := range carries {
			if e.wide() {
				e.KXORW(reg.K0, reg.K0, carry)
			} else {
				e.clear(carry)
			}
		}
		e.XORQ(index, index)
		e.repeat(limbs, 1, func() {
			for half := range halves {
				limb := func(number reg.Register) op { return at(number, half*e.bytes).Idx(index, 1) }
				if upward {
					e.move(limb(outer), addend)
				} else {
					e.move(limb(targets[0]), sum)
				}
				for i, target := range targets {
					if upward {
						e.move(limb(target), sum)
					} else {
						e.move(limb(append(targets, outer)[i+1]), addend)
					}
					add(addend, sum, carries[i*halves+half])
					e.move(sum, limb(target))
					sum, addend = addend, sum
				}
			}
			e.advance(index, limbBytes)
		})
		for _, carry := range carries {
			if e.wide() {
				e.VPSUBD(ones, carried, carry, carried)
			} else {
				e.VPSUBD(carry, carried, carried)
			}
		}
		e.advance(additions, group*additionBytes)
	})
	e.returnMax(carried, scratch)
}

func (e *emitter) subLanes() {
	e.begin("subLanes", "func(dst, src *uint32, count int)")
	dst, src, count := e.argument("dst"), e.argument("src"), e.argument("count")
	bases, difference, wrap := e.constant32(base), e.vector(), e.vector()
	borrows := []vectorRegister{e.zero(), e.zero()}[:limbBytes/e.bytes]
	e.repeat(count, 1, func() {
		for i, borrow := range borrows {
			e.VPADDD(at(dst, i*e.bytes), borrow, difference)
			e.VPSUBD(at(src, i*e.bytes), difference, difference)
			e.VPSRAD(imm(31), difference, borrow)
			e.and(borrow, bases, wrap)
			e.VPADDD(wrap, difference, difference)
			e.move(difference, at(dst, i*e.bytes))
		}
		e.advance(dst, limbBytes)
		e.advance(src, limbBytes)
	})
	e.end()
}

// multiplyLanes sums each column of limb products in 64 bits, even and odd
// lanes apart, and then carries. It handles one vector's worth of lanes. A
// square takes each product off the diagonal once, and doubles.
func (e *emitter) multiplyLanes(square bool) {
	e.begin(map[bool]string{false: "mulLanes", true: "squareLanes"}[square], "func(dst, a, b *uint32, aCount, bCount int)")
	dst, aLow, bHigh := e.argument("dst"), e.argument("a"), e.argument("b")
	columns, bLast := e.argument("aCount"), e.argument("bCount")
	aLast := e.copyOf(columns)
	e.LEAQ(at(columns, -1).Idx(bLast, 1), columns)
	bFirst := e.copyOf(bHigh)
	e.lastLimb(aLast, aLow)
	e.lastLimb(bLast, bFirst)
	times, rough, exact := e.constant64(base), e.constant64(1<<58/base), e.constant64(1<<58/base+1)
	sums, carries := []vectorRegister{e.vector(), e.vector()}, []vectorRegister{e.zero(), e.zero()}
	x, y, product := e.vector(), e.vector(), e.vector()
	accumulate := func(a, b reg.Register) {
		e.move(at(a, 0), x)
		e.move(at(b, 0), y)
		e.VPMULUDQ(x, y, product)
		e.VPADDQ(product, sums[0], sums[0])
		e.VPSRLQ(imm(32), x, x)
		e.VPSRLQ(imm(32), y, y)
		e.VPMULUDQ(x, y, product)
		e.VPADDQ(product, sums[1], sums[1])
	}
	store := func(limbs []vectorRegister) {
		e.VPSLLQ(imm(32), limbs[1], limbs[1])
		e.VPADDQ(limbs[1], limbs[0], limbs[0])
		e.move(limbs[0], at(dst, 0))
	}
	e.repeat(columns, 1, func() {
		e.clear(sums[0])
		e.clear(sums[1])
		a, b := e.copyOf(aLow), e.copyOf(bHigh)
		top, done := e.newLabel(), e.newLabel()
		if square {
			e.CMPQ(a, b)
			e.JAE(done)
		}
		e.Label(string(top))
		accumulate(a, b)
		e.advance(a, limbBytes)
		e.advance(b, -limbBytes)
		if square {
			e.CMPQ(a, b)
			e.JB(top)
			e.Label(string(done))
			e.VPADDQ(sums[0], sums[0], sums[0])
			e.VPADDQ(sums[1], sums[1], sums[1])
			e.unless(e.JNE, func() { accumulate(a, a) })
		} else {
			e.CMPQ(a, aLast)
			e.JA(done)
			e.CMPQ(b, bFirst)
			e.JAE(top)
			e.Label(string(done))
		}
		for i, sum := range sums {
			// There is no 64-bit high multiply, so first take out roughly
			// sum/(64·base). That leaves under 2^38 with the carry, and its
			// quotient is exact in 32-bit multiplies.
			e.VPSRLQ(imm(32), sum, x)
			e.VPMULUDQ(rough, x, x)
			e.VPSRLQ(imm(32), x, x)
			e.VPMULUDQ(times, x, y)
			e.VPSLLQ(imm(6), y, y)
			e.VPSUBQ(y, sum, sum)
			e.VPSLLQ(imm(6), x, x)
			e.VPADDQ(carries[i], sum, sum)
			e.VPSRLQ(imm(8), sum, y)
			e.VPMULUDQ(exact, y, y)
			e.VPSRLQ(imm(50), y, y)
			e.VPADDQ(x, y, carries[i])
			e.VPMULUDQ(times, y, y)
			e.VPSUBQ(y, sum, sum)
		}
		store(sums)
		e.advance(dst, limbBytes)
		// The next column starts one limb further up b, or else up a.
		e.advance(bHigh, limbBytes)
		e.CMPQ(bHigh, bLast)
		e.unless(e.JBE, func() {
			e.MOVQ(bLast, bHigh)
			e.advance(aLow, limbBytes)
		})
	})
	store(carries)
	e.end()
}

// lastLimb turns a count of limbs into the address of the last.
func (e *emitter) lastLimb(count, first reg.Register) {
	e.SHLQ(imm(6), count)
	e.LEAQ(at(first, -limbBytes).Idx(count, 1), count)
}
