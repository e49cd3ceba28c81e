package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// laneRoutines emits the arithmetic on 16 numbers at once, one in each lane.
func (e *emitter) laneRoutines() {
	e.runAdditions()
	for _, subtract := range []bool{false, true} {
		e.begin(map[bool]string{false: "addLanes", true: "subLanes"}[subtract], "func(dst, src *uint32, count int)")
		e.newLaneAdder().add(e.argument("dst"), e.argument("src"), e.argument("count"), subtract)
		e.end()
	}
	e.multiplyLanes(false)
	e.multiplyLanes(true)
}

type laneAdder struct {
	*emitter
	base, bias, ones, sum, wrap vectorRegister
	borrows                     []vectorRegister // -1 in a lane that does not carry
}

func (e *emitter) newLaneAdder() laneAdder {
	a := laneAdder{e, e.constant32(base), e.constant32(1 - base), e.constant32(-1), e.vector(), e.vector(), nil}
	for range limbBytes / e.bytes {
		a.borrows = append(a.borrows, e.vector())
	}
	return a
}

// add keeps the chain of carries to two instructions a limb: it forms the sum
// less the base, whose sign is the next borrow.
func (a laneAdder) add(dst, src, count reg.Register, subtract bool) {
	for _, borrow := range a.borrows {
		if subtract {
			a.clear(borrow)
		} else {
			a.move(a.ones, borrow)
		}
	}
	a.repeat(count, 1, func() {
		for i, borrow := range a.borrows {
			to, from := at(dst, i*a.bytes), at(src, i*a.bytes)
			if subtract {
				a.move(to, a.sum)
				a.VPSUBD(from, a.sum, a.sum)
			} else {
				a.VPADDD(from, a.bias, a.sum)
				a.VPADDD(to, a.sum, a.sum)
			}
			a.VPADDD(borrow, a.sum, a.sum)
			a.VPSRAD(imm(31), a.sum, borrow)
			a.and(borrow, a.base, a.wrap)
			a.VPADDD(a.wrap, a.sum, a.sum)
			a.move(a.sum, to)
		}
		a.advance(dst, limbBytes)
		a.advance(src, limbBytes)
	})
}

// runAdditions returns 1 if any addition carried out of its last limb.
func (e *emitter) runAdditions() {
	e.begin("runAdditions", "func(state *uint32, additions *int, count int) uint32")
	state, additions, count := e.argument("state"), e.argument("additions"), e.argument("count")
	carried := e.zero()
	adder := e.newLaneAdder()
	e.repeat(count, 1, func() {
		dst, src := e.copyOf(at(additions, 0)), e.copyOf(at(additions, 8))
		for _, pointer := range []op{dst, src} {
			e.SHLQ(imm(6), pointer)
			e.ADDQ(state, pointer)
		}
		adder.add(dst, src, e.copyOf(at(additions, 16)), false)
		for _, borrow := range adder.borrows {
			e.VPSUBD(adder.ones, borrow, borrow)
			e.VPMAXUD(borrow, carried, carried)
		}
		e.advance(additions, 24)
	})
	e.returnMax(carried, adder.sum)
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
