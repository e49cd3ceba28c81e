package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
)

// reciprocal returns the m for which v·m>>shift is v/divisor, rounded down.
//
// m is 2^shift/divisor rounded up, so m·divisor passes 2^shift by some excess. The
// quotient is exact while v·excess < 2^shift, which is checked for every v below limit.
func reciprocal(divisor int64, shift int, limit int64) int64 {
	m := 1<<shift/divisor + 1
	if excess := m*divisor - 1<<shift; limit*excess >= 1<<shift {
		panic("the shift is too short for an exact quotient")
	}
	return m
}

// digits emits the routine that writes eight ASCII digits for each limb of some numbers.
//
// A step takes a vector of limbs. Each is split three times: into two numbers of four digits,
// four of two digits, and eight of one. The first split is a division of v/16 by 625 in single
// precision. Its factor is rounded up, by under 2^-23 of itself. So a quotient below 10^4
// is never too small, and is too large by less than 1/625, even after its own rounding.
func (e *emitter) digits() {
	// VPMULHUW keeps the upper half of a 16-bit product, which is a shift by 16.
	const (
		twosOf10000 = 4
		shift100    = 16 + 3
		shift10     = 16
		limbDigits  = 8
	)
	perStep := e.limbsPerVector()
	e.begin("digits", "func(last *byte, limbs *uint32, width, count, strideBytes int)",
		fmt.Sprintf("writes eight ASCII digits for each limb of count > 0 numbers of width >= %d limbs.", perStep),
		"The first one's last digit goes at last, and each other's strideBytes further back.")
	last := e.argument("last")
	limbs := e.argument("limbs")
	width := e.argument("width")
	count := e.argument("count")
	stride := e.argument("strideBytes")
	// The last interleaving takes the lower two of every four elements first, and then the others.
	order := e.indices("digitOrder", func(i int) int {
		block, half, inPair := i/4, i%4/2, i%2
		placeInText := half*perStep/2 + 2*block + inPair
		return perStep - 1 - placeInText
	})
	over625 := e.constant(32, int64(math.Float32bits(roundedUp(1.0/625))))
	joinHalves := e.constant(32, 1-10000<<16)
	over100 := e.constant(16, reciprocal(100, shift100, 10000))
	times100 := e.constant(16, 100)
	over10 := e.constant(16, reciprocal(10, shift10, 100))
	times2559 := e.constant(16, 10*256-1)
	asciiZeros := e.constant(16, '0'<<8|'0')
	v := e.vector("the limbs, as they turn into text")
	quotient := e.vector("quotients")
	product := e.vector("products")
	high := e.vector("the upper four digits of the next step's limbs")
	next := e.vector("the next step's limbs")
	zero, left, place := e.GP64(), e.copyOf(width), e.GP64()
	e.XORQ(zero, zero)

	// A step is a long chain of slow instructions. Starting the next one early hides half.
	start := func() {
		e.Commentf("Take the %d highest limbs that are left, or else the lowest.", perStep)
		e.SUBQ(imm(perStep), left)
		e.CMOVQLT(zero, left)
		e.VPERMD(at(limbs, 0).Idx(left, limbBytes), order, next)
		e.Comment("Split each into q = v/10000, and v%10000 in the 16 bits above: 2^16*v + q*(1 - 2^16*10000).")
		e.VPSRLD(imm(twosOf10000), next, high)
		e.VCVTDQ2PS(high, high)
		e.VMULPS(over625, high, high)
		e.VCVTTPS2DQ(high, high)
		e.VPMULLD(joinHalves, high, high)
		e.VPSLLD(imm(16), next, next)
	}
	takeOver := func() {
		e.Comment("Take over the step that was started, and find where its text ends.")
		e.VPADDD(high, next, v)
		e.IMUL3Q(operand.I32(-limbDigits), left, place)
		e.ADDQ(last, place)
	}
	finish := func() {
		e.Comment("Split each number of four digits into v/100 and v%100.")
		e.VPMULHUW(over100, v, quotient)
		e.VPSRLW(imm(shift100-16), quotient, quotient)
		e.VPMULLW(times100, quotient, product)
		e.VPSUBW(product, v, v)
		for _, pair := range []vectorRegister{quotient, v} {
			e.Comment("Split two digits into characters: tens + 256*ones is 256*v - 2559*tens.")
			e.VPMULHUW(over10, pair, product)
			e.VPMULLW(times2559, product, product)
			e.VPSLLW(imm(8), pair, pair)
			e.VPADDW(asciiZeros, pair, pair)
			e.VPSUBW(product, pair, pair)
		}
		e.Comment("Interleave the two, and store the text.")
		e.VPUNPCKLWD(v, quotient, product)
		e.VPUNPCKHWD(v, quotient, v)
		e.move(product, at(place, 1-2*e.vectorBytes))
		e.move(v, at(place, 1-e.vectorBytes))
	}

	start()
	e.Label("next_step")
	takeOver()
	e.TESTQ(left, left)
	e.unless(e.JNE, "start_step", func() {
		e.Comment("That step ends its number.")
		e.DECQ(count)
		e.JE(operand.LabelRef("last_step"))
		e.LEAQ(at(limbs, 0).Idx(width, limbBytes), limbs)
		e.SUBQ(stride, last)
		e.MOVQ(width, left)
	})
	start()
	finish()
	e.JMP(operand.LabelRef("next_step"))
	e.Label("last_step")
	finish()
	e.end()
}

// roundedUp returns the least float32 that is not below x.
func roundedUp(x float64) float32 {
	nearest := float32(x)
	if float64(nearest) < x {
		return math.Nextafter32(nearest, math.MaxFloat32)
	}
	return nearest
}

// transpose emits the routine that gathers each lane's limbs, last lane first.
//
// It takes four limbs of every lane at a time. The unpack instructions work within
// 128-bit blocks, and two rounds of them transpose each 4 by 4 block. A block then holds
// four limbs of one lane, and is stored in that lane's number.
func (e *emitter) transpose() {
	const (
		perStep    = 4
		blockBytes = perStep * limbBytes
	)
	e.begin("transpose", "func(flat *uint32, number *uint32, count, strideBytes int)",
		"copies count limbs of each lane of number to flat, last lane first, and strideBytes apart.",
		"count is a positive multiple of 4.")
	flat := e.argument("flat")
	number := e.argument("number")
	count := e.argument("count")
	stride := e.argument("strideBytes")
	a, b, c, d := e.scratch(), e.scratch(), e.scratch(), e.scratch()
	abLow, abHigh, cdLow, cdHigh := e.scratch(), e.scratch(), e.scratch(), e.scratch()
	e.repeat("next_four_limbs", count, perStep, func() {
		out := e.copyOf(flat)
		for offset := lanesBytes - e.vectorBytes; offset >= 0; offset -= e.vectorBytes {
			firstLane := offset / limbBytes
			e.Commentf("Load four limbs of lanes %d to %d.", firstLane, firstLane+e.limbsPerVector()-1)
			for i, v := range []op{a, b, c, d} {
				e.move(at(number, i*lanesBytes+offset), v)
			}

			e.Comment("Transpose each 4 by 4 block: interleave single limbs, and then pairs.")
			e.VPUNPCKLDQ(b, a, abLow)
			e.VPUNPCKHDQ(b, a, abHigh)
			e.VPUNPCKLDQ(d, c, cdLow)
			e.VPUNPCKHDQ(d, c, cdHigh)
			e.VPUNPCKLQDQ(cdLow, abLow, a)
			e.VPUNPCKHQDQ(cdLow, abLow, b)
			e.VPUNPCKLQDQ(cdHigh, abHigh, c)
			e.VPUNPCKHQDQ(cdHigh, abHigh, d)

			e.Comment("Store each lane's four limbs, from the last lane down.")
			for block := e.vectorBytes/blockBytes - 1; block >= 0; block-- {
				for _, v := range []vectorRegister{d, c, b, a} {
					e.storeBlock(v, block, at(out, 0))
					e.ADDQ(stride, out)
				}
			}
		}
		e.advance(number, perStep*lanesBytes)
		e.advance(flat, blockBytes)
	})
	e.end()
}

// storeBlock stores one of a vector's 128-bit blocks.
func (e *emitter) storeBlock(v vectorRegister, block int, to op) {
	switch {
	case block == 0:
		e.VMOVDQU(v.AsX(), to)
	case e.isAVX512():
		e.VEXTRACTI32X4(imm(block), v, to)
	default:
		e.VEXTRACTI128(imm(block), v, to)
	}
}
