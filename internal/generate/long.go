package main

// longRoutines emits the arithmetic on one number laid along the vector.
func (e *emitter) longRoutines() {
	e.mulAdd("addLong", false, true)
	e.mulAdd("mulLong", true, false)
	e.mulAdd("mulAddLong", true, true)
	e.mulAddLoose()
	e.divide()
}

// fromBelow moves each element of v up one place into to, taking the first from
// the top of below, which then becomes v.
func (e *emitter) fromBelow(v, below, to op) {
	if e.wide() {
		e.VALIGND(imm(15), below, v, to)
	} else {
		e.VPERM2I128(imm(0x21), v, below, to)
		e.VPALIGNR(imm(12), to, v, to)
	}
	e.move(v, below)
}

// A multiplier splits each limb's product with a factor, by Shoup's method.
type multiplier struct {
	*emitter
	bases, factor, scaled, highsBelow, pickHighs vectorRegister
}

func (e *emitter) newMultiplier(bases vectorRegister) multiplier {
	m := multiplier{e, bases, e.splat(e.argument("factor")), e.splat(e.argument("scaled")), e.zero(), nil}
	e.VPSHUFD(imm(0), m.factor, m.factor)
	if e.wide() {
		m.pickHighs = e.indices("highs", func(i int) int { return i | 1 + i%2*16 })
	}
	return m
}

// high finds v·factor/base, or one less, since scaled is factor·2^32/base.
func (m multiplier) high(v, high, scratch op) {
	m.VPSRLQ(imm(32), v, scratch)
	m.VPMULUDQ(m.scaled, v, high)
	m.VPMULUDQ(m.scaled, scratch, scratch)
	if m.wide() {
		m.VPERMT2D(scratch, m.pickHighs, high)
	} else {
		m.VPSRLQ(imm(32), high, high)
		m.VPBLENDD(imm(0xaa), scratch, high, high)
	}
}

// finish multiplies v, and moves high times the base from each limb to the next.
func (m multiplier) finish(v, high, scratch op) {
	m.VPMULLD(m.factor, v, v)
	m.VPMULLD(m.bases, high, scratch)
	m.VPSUBD(scratch, v, v)
	m.fromBelow(high, m.highsBelow, scratch)
	m.VPADDD(scratch, v, v)
}

// mulAddLoose emits dst += a·factor with only rough carries.
func (e *emitter) mulAddLoose() {
	e.begin("mulAddLoose", "func(dst, a *uint32, count int, factor, scaled uint64)")
	dst, a, count := e.argument("dst"), e.argument("a"), e.argument("count")
	m := e.newMultiplier(e.constant32(base))
	v, addend, high, scratch := e.vector(), e.vector(), e.vector(), e.vector()
	e.repeat(count, e.bytes/4, func() {
		e.move(at(a, 0), v)
		e.move(at(dst, 0), addend)
		m.high(v, high, scratch)
		e.VPSRLD(imm(27), addend, scratch)
		e.VPADDD(scratch, high, high)
		m.finish(v, high, scratch)
		e.VPADDD(addend, v, v)
		e.move(v, at(dst, 0))
		e.advance(a, e.bytes)
		e.advance(dst, e.bytes)
	})
	e.end()
}

// mulAdd emits dst = a·factor + b, or either half of that. A carry moves up
// only one limb, so no limb waits for another. The greatest limb is returned:
// in the rare case that it reaches the base, the caller finishes the carrying.
func (e *emitter) mulAdd(name string, multiply, add bool) {
	e.begin(name, "func(dst, a, b *uint32, count int, factor, scaled uint64) uint32")
	dst, a, b, count := e.argument("dst"), e.argument("a"), e.argument("b"), e.argument("count")
	rounds := 1
	if multiply && add {
		rounds = 2
	}
	greatest, v, x, y := e.zero(), e.vector(), e.vector(), e.vector()
	bases, lift, borrowsBelow := e.constant32(base), e.constant32(rounds), e.constant32(-rounds)
	var m multiplier
	if multiply {
		m = e.newMultiplier(bases)
	}
	index := e.GP64()
	e.XORQ(index, index)
	e.repeat(count, e.bytes/4, func() {
		e.move(at(a, 0).Idx(index, 1), v)
		if multiply {
			m.high(v, x, y)
			m.finish(v, x, y)
		}
		if add {
			e.VPADDD(at(b, 0).Idx(index, 1), v, v)
		}
		for _, borrow := range []op{x, y}[:rounds] {
			e.VPSUBD(bases, v, borrow)
			e.VPMINUD(borrow, v, v)
			e.VPSRAD(imm(31), borrow, borrow)
		}
		if rounds == 2 {
			e.VPADDD(y, x, x)
		}
		e.fromBelow(x, borrowsBelow, y)
		e.VPADDD(lift, v, v)
		e.VPADDD(y, v, v)
		e.VPMAXUD(v, greatest, greatest)
		e.move(v, at(dst, 0).Idx(index, 1))
		e.advance(index, e.bytes)
	})
	e.returnMax(greatest, x)
}

// divide emits long division by a small divisor, eight limbs at a time from the
// top, in doubles that stay exact. The remainder that enters a limb is the one
// eight limbs up times base^8, plus the limbs between times their powers of the
// base, all modulo the divisor.
func (e *emitter) divide() {
	e.begin("divLong", "func(dst, src *uint32, count int, constants *float64)")
	dst, src, count, constants := e.argument("dst"), e.argument("src"), e.argument("count"), e.argument("constants")
	load := func(field int) vectorRegister {
		v := e.vector()
		e.VBROADCASTSD(at(constants, 8*field), v)
		return v
	}
	var powers [9]vectorRegister
	for i := 1; i < len(powers); i++ {
		powers[i] = load(i)
	}
	divisor, inverse, bases := load(9), load(10), load(11)
	sum, x := e.vector(), e.vector()
	// Adding a half keeps the product clear of an integer when it is rounded.
	floorQuotient := func(dividend, to op) {
		e.VBROADCASTSD(at(constants, 8*12), to)
		e.VFMADD231PD(inverse, dividend, to)
		if e.wide() {
			e.VRNDSCALEPD(imm(9), to, to)
		} else {
			e.VROUNDPD(imm(9), to, to)
		}
	}
	var remainders []vectorRegister
	for range 64 / e.bytes {
		remainders = append(remainders, e.zero())
	}
	e.repeat(count, 8, func() {
		for i, remainder := range remainders {
			offset := 4 * (i*e.bytes/8 - 8)
			e.VCVTDQ2PD(at(src, offset+4).Idx(count, 4), sum)
			for above := 1; above < 8; above++ {
				e.VCVTDQ2PD(at(src, offset+4+4*above).Idx(count, 4), x)
				e.VFMADD231PD(powers[above], x, sum)
			}
			e.VFMADD213PD(sum, powers[8], remainder)
			floorQuotient(remainder, x)
			e.VFNMADD231PD(divisor, x, remainder)

			e.VCVTDQ2PD(at(src, offset).Idx(count, 4), sum)
			e.VFMADD231PD(bases, remainder, sum)
			floorQuotient(sum, x)
			if e.wide() {
				e.VCVTTPD2DQ(x, x.AsY())
			} else {
				e.VCVTTPD2DQY(x, x.AsX())
			}
			e.VMOVDQU(e.half(x), at(dst, offset).Idx(count, 4))
		}
	})
	e.end()
}
