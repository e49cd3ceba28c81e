package main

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

// digits emits the routine that writes eight ASCII digits for each limb, last limb first.
//
// Each limb gets 64 bits of a vector, and is split three times: into two numbers of four
// digits, four of two digits, and eight of one. Each split puts the quotient below the
// remainder, because the lower bytes come first in memory. Every limb is below the base,
// and count is a positive multiple of 8.
func (e *emitter) digits() {
	// VPMULHUW keeps the upper half of a 16-bit product, which is a shift by 16.
	const (
		shift10000 = 45
		shift100   = 16 + 3
		shift10    = 16
	)
	e.begin("digits", "func(text *byte, limbs *uint32, count int)",
		"writes eight ASCII digits for each of count limbs, last limb first.",
		"count is a positive multiple of 8.")
	text := e.argument("text")
	limbs := e.argument("limbs")
	count := e.argument("count")
	perStep := e.wordsPerVector()
	reverse := e.indices("reverse", func(i int) int { return perStep - 1 - i/2 })
	over10000 := e.constant(64, reciprocal(10000, shift10000, base))
	times10000 := e.constant(64, 10000)
	over100 := e.constant(16, reciprocal(100, shift100, 10000))
	times100 := e.constant(16, 100)
	over10 := e.constant(16, reciprocal(10, shift10, 100))
	times2559 := e.constant(16, 10*256-1)
	asciiZeros := e.constant(16, '0'<<8|'0')
	v := e.vector("the limbs, as they turn into text")
	quotient := e.vector("quotients")
	product := e.vector("quotients times their divisor")
	lastLimbs := at(limbs, -limbBytes*perStep).Idx(count, limbBytes)
	e.repeat("next_limbs", count, perStep, func() {
		e.Comment("Load the last limbs that are left, and give each 64 bits, in reverse order.")
		e.VMOVDQU(lastLimbs, e.half(v))
		e.VPERMD(v, reverse, v)

		e.Comment("Split each into v/10000, and v%10000 in the 32 bits above.")
		e.VPMULUDQ(over10000, v, quotient)
		e.VPSRLQ(imm(shift10000), quotient, quotient)
		e.VPMULUDQ(times10000, quotient, product)
		e.VPSUBD(product, v, v)
		e.VPSLLQ(imm(32), v, v)
		e.VPADDD(quotient, v, v)

		e.Comment("Split each of those into v/100, and v%100 in the 16 bits above.")
		e.VPMULHUW(over100, v, quotient)
		e.VPSRLW(imm(shift100-16), quotient, quotient)
		e.VPMULLW(times100, quotient, product)
		e.VPSUBW(product, v, v)
		e.VPSLLD(imm(16), v, v)
		e.VPADDW(quotient, v, v)

		e.Comment("Split each of those into two characters: tens + 256*ones is 256*v - 2559*tens.")
		e.VPMULHUW(over10, v, quotient)
		e.VPMULLW(times2559, quotient, quotient)
		e.VPSLLW(imm(8), v, v)
		e.VPADDW(asciiZeros, v, v)
		e.VPSUBW(quotient, v, v)
		e.move(v, at(text, 0))
		e.advance(text, e.vectorBytes)
	})
	e.end()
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
