package main

// digits splits each limb into halves, quarters and digits by multiplying with
// reciprocals. count is a positive multiple of 8.
func (e *emitter) digits() {
	e.begin("digits", "func(text *byte, limbs *uint32, count int)")
	text, limbs, count := e.argument("text"), e.argument("limbs"), e.argument("count")
	each := e.bytes / 8
	reverse := e.indices("reverse", func(i int) int { return each - 1 - i/2 })
	over10000, times10000 := e.constant64(1<<45/10000+1), e.constant64(10000)
	over100, times100 := e.constant16(1<<19/100+1), e.constant16(100)
	over10, times2559, zeros := e.constant16(1<<16/10+1), e.constant16(10*256-1), e.constant16(0x3030)
	v, high, product := e.vector(), e.vector(), e.vector()
	top := at(limbs, -4*each).Idx(count, 4)
	e.repeat(count, each, func() {
		e.VMOVDQU(top, e.half(v))
		e.VPERMD(v, reverse, v)
		e.VPMULUDQ(over10000, v, high)
		e.VPSRLQ(imm(45), high, high)
		e.VPMULUDQ(times10000, high, product)
		e.VPSUBD(product, v, v)
		e.VPSLLQ(imm(32), v, v)
		e.VPADDD(high, v, v)

		e.VPMULHUW(over100, v, high)
		e.VPSRLW(imm(3), high, high)
		e.VPMULLW(times100, high, product)
		e.VPSUBW(product, v, v)
		e.VPSLLD(imm(16), v, v)
		e.VPADDW(high, v, v)

		// tens + 256·ones is 256·v - 2559·tens.
		e.VPMULHUW(over10, v, high)
		e.VPMULLW(times2559, high, high)
		e.VPSLLW(imm(8), v, v)
		e.VPADDW(zeros, v, v)
		e.VPSUBW(high, v, v)
		e.move(v, at(text, 0))
		e.advance(text, e.bytes)
	})
	e.end()
}

// transpose turns four limbs at a time, and stores 16 bytes for each lane.
func (e *emitter) transpose() {
	e.begin("transpose", "func(flat *uint32, number *uint32, count, strideBytes int)")
	flat, number := e.argument("flat"), e.argument("number")
	count, stride := e.argument("count"), e.argument("strideBytes")
	a, b, c, d := e.vector(), e.vector(), e.vector(), e.vector()
	abLow, abHigh, cdLow, cdHigh := e.vector(), e.vector(), e.vector(), e.vector()
	e.repeat(count, 4, func() {
		out := e.copyOf(flat)
		for offset := limbBytes - e.bytes; offset >= 0; offset -= e.bytes {
			for i, v := range []op{a, b, c, d} {
				e.move(at(number, i*limbBytes+offset), v)
			}
			e.VPUNPCKLDQ(b, a, abLow)
			e.VPUNPCKHDQ(b, a, abHigh)
			e.VPUNPCKLDQ(d, c, cdLow)
			e.VPUNPCKHDQ(d, c, cdHigh)
			e.VPUNPCKLQDQ(cdLow, abLow, a)
			e.VPUNPCKHQDQ(cdLow, abLow, b)
			e.VPUNPCKLQDQ(cdHigh, abHigh, c)
			e.VPUNPCKHQDQ(cdHigh, abHigh, d)
			for block := e.bytes/16 - 1; block >= 0; block-- {
				for _, v := range []vectorRegister{d, c, b, a} {
					switch {
					case block == 0:
						e.VMOVDQU(v.AsX(), at(out, 0))
					case e.wide():
						e.VEXTRACTI32X4(imm(block), v, at(out, 0))
					default:
						e.VEXTRACTI128(imm(block), v, at(out, 0))
					}
					e.ADDQ(stride, out)
				}
			}
		}
		e.advance(number, 4*limbBytes)
		e.advance(flat, 16)
	})
	e.end()
}
