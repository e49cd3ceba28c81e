package main

// looseShift gives the least power of 2 above the base. Shifting a limb by it finds
// most of the limb's carry, and never too much.
const looseShift = 27

// longRoutines emits the arithmetic on one number laid along the vector. In each
// routine, count is a positive multiple of 16.
func (e *emitter) longRoutines() {
	e.mulAdd("addLong", "a + b", withAddend)
	e.mulAdd("mulLong", "a*factor", withFactor)
	e.mulAdd("mulAddLong", "a*factor + b", withFactor|withAddend)
	e.mulAddLoose()
	e.divide()
	if !e.isAVX512() {
		e.sumAndScale()
	}
}

// shiftUp moves each 32-bit element of v up one place, into to. The lowest place takes
// the top element of below, which was v in the step before, and now becomes this v.
func (e *emitter) shiftUp(v, below, to op) {
	if e.isAVX512() {
		e.VALIGND(imm(e.limbsPerVector()-1), below, v, to)
	} else {
		// VPALIGNR shifts within 128-bit blocks, so first line up the block under each of v's.
		const upperOfBelowThenLowerOfV = 0x21
		e.VPERM2I128(imm(upperOfBelowThenLowerOfV), v, below, to)
		e.VPALIGNR(imm(3*limbBytes), to, v, to)
	}
	e.move(v, below)
}

// A multiplier emits the product of each limb v with one factor, split as
// v·factor = high·base + low, by Shoup's method.
//
// The caller gives scaled = factor·2^32/base, rounded down, and high is v·scaled>>32.
// That is never above v·factor/base, and is short of it by less than 1 + v/2^32. So low
// lies from 0 to base·(1 + v/2^32), and 32-bit products that wrap still give it exactly.
type multiplier struct {
	*emitter
	bases, factor, scaled vectorRegister
	highsBelow            vectorRegister
	pickHighs             vectorRegister // only under AVX-512
}

func (e *emitter) newMultiplier(bases vectorRegister) multiplier {
	m := multiplier{emitter: e, bases: bases}
	m.factor = e.spreadArgument("factor")
	m.scaled = e.spreadArgument("scaled")
	m.highsBelow = e.zero("the high parts of the vector below")
	e.Comment("Copy factor to every 32 bits.")
	e.VPSHUFD(imm(0), m.factor, m.factor)
	if e.isAVX512() {
		m.pickHighs = e.highIndices()
	}
	return m
}

// highIndices returns a shuffle for AVX-512 whose element i is the upper half of word i/2: of
// the first vector for even i, and for odd i of the second, whose elements are numbered from 16.
func (e *emitter) highIndices() vectorRegister {
	return e.indices("highs", func(i int) int { return i | 1 + i%2*16 })
}

// findHighs sets high to v·scaled>>32, for the even elements and the odd ones apart.
func (m multiplier) findHighs(v, high, scratch op) {
	const oddElements = 0b10101010
	m.Comment("Find each product's high part, limb*scaled>>32, which is about limb*factor/10^8.")
	m.VPSRLQ(imm(32), v, scratch)
	m.VPMULUDQ(m.scaled, v, high)
	m.VPMULUDQ(m.scaled, scratch, scratch)
	if m.isAVX512() {
		m.VPERMT2D(scratch, m.pickHighs, high)
	} else {
		m.VPSRLQ(imm(32), high, high)
		m.VPBLENDD(imm(oddElements), scratch, high, high)
	}
}

// multiply sets each limb of v to v·factor - high·base, plus the high of the limb below.
func (m multiplier) multiply(v, high, scratch op) {
	m.Comment("Multiply, and move each high part to the limb above.")
	m.VPMULLD(m.factor, v, v)
	m.VPMULLD(m.bases, high, scratch)
	m.VPSUBD(scratch, v, v)
	m.shiftUp(high, m.highsBelow, scratch)
	m.VPADDD(scratch, v, v)
}

// mulAddLoose emits dst += a·factor with only rough carries. The doc of vector's
// MulAddLoose shows that limbs stay below 10·base.
func (e *emitter) mulAddLoose() {
	e.begin("mulAddLoose", "func(dst, a *uint32, count int, factor, scaled uint64)",
		"adds a*factor to dst, for count limbs that stay below 10^9.",
		"scaled is factor*2^32/10^8, rounded down.")
	dst := e.argument("dst")
	a := e.argument("a")
	count := e.argument("count")
	m := e.newMultiplier(e.constant(32, base))
	v := e.vector("limbs of a, and then of the result")
	addend := e.vector("limbs of dst")
	high := e.vector("what each limb gives to the one above")
	scratch := e.scratch()
	e.repeat("next_limbs", count, e.limbsPerVector(), func() {
		e.move(at(a, 0), v)
		e.move(at(dst, 0), addend)
		m.findHighs(v, high, scratch)

		e.Comment("Let dst's own limbs carry roughly, by limb>>27, along with those.")
		e.VPSRLD(imm(looseShift), addend, scratch)
		e.VPADDD(scratch, high, high)
		m.multiply(v, high, scratch)

		e.Comment("Add dst, and store.")
		e.VPADDD(addend, v, v)
		e.move(v, at(dst, 0))
		e.advance(a, e.vectorBytes)
		e.advance(dst, e.vectorBytes)
	})
	e.end()
}

// sumAndScale emits sum += term with no carries, and term *= factor with rough ones. The doc
// of vector's SumAndScale bounds the limbs. AVX-512 shares this routine.
func (e *emitter) sumAndScale() {
	e.begin("sumAndScale", "func(sum, term *uint32, count int, factor, scaled uint64)",
		"adds count limbs of term to those of sum, and then multiplies term by factor.",
		"scaled is factor*2^32/10^8, rounded down.")
	sum := e.argument("sum")
	term := e.argument("term")
	count := e.argument("count")
	m := e.newMultiplier(e.constant(32, base))
	v := e.vector("limbs of term")
	high := e.vector("what each limb gives to the one above")
	scratch := e.scratch()
	e.repeat("next_limbs", count, e.limbsPerVector(), func() {
		e.move(at(term, 0), v)
		e.VPADDD(at(sum, 0), v, scratch)
		e.move(scratch, at(sum, 0))
		m.findHighs(v, high, scratch)
		m.multiply(v, high, scratch)
		e.move(v, at(term, 0))
		e.advance(sum, e.vectorBytes)
		e.advance(term, e.vectorBytes)
	})
	e.end()
}

// terms says which parts of a·factor + b a routine computes.
type terms int

const (
	withFactor terms = 1 << iota
	withAddend
)

// mulAdd emits dst = a·factor + b, or that without the factor or without b. The limbs
// and the factor are below the base.
//
// Before carrying, a limb is the sum of two numbers of about the base at most, or of
// three with both terms, and so is far below 2^31. It gives up the base once, or twice
// with both terms, and takes the carries of the limb below. Those carries go no further,
// so no limb waits for another. In rare cases a limb is left at the base or above. The
// routine returns its greatest limb, so that the caller can then finish the carrying.
func (e *emitter) mulAdd(name, formula string, has terms) {
	e.begin(name, "func(dst, a, b *uint32, count int, factor, scaled uint64) uint32",
		"sets count limbs of dst to "+formula+", moving each carry up by one limb only.",
		"It returns the greatest limb, which shows whether carries are left.")
	dst := e.argument("dst")
	a := e.argument("a")
	b := e.argument("b")
	count := e.argument("count")
	rounds := int64(1)
	if has == withFactor|withAddend {
		rounds = 2
	}
	greatest := e.zero("the greatest limbs so far")
	v := e.vector("limbs of a, and then of the result")
	x, y := e.scratch(), e.scratch()
	bases := e.constant(32, base)
	// A round that does not carry is noted as -1, so the carry is rounds plus those notes.
	allRounds := e.constant(32, rounds)
	notesBelow := e.constant(32, -rounds)
	var m multiplier
	if has&withFactor != 0 {
		m = e.newMultiplier(bases)
	}
	offset := e.GP64()
	e.XORQ(offset, offset)
	e.repeat("next_limbs", count, e.limbsPerVector(), func() {
		e.move(at(a, 0).Idx(offset, 1), v)
		if has&withFactor != 0 {
			m.findHighs(v, x, y)
			m.multiply(v, x, y)
		}
		if has&withAddend != 0 {
			e.Comment("Add b.")
			e.VPADDD(at(b, 0).Idx(offset, 1), v, v)
		}
		for _, note := range []op{x, y}[:rounds] {
			e.Comment("Take 10^8 from the limbs that reach it, and note -1 for the others.")
			e.VPSUBD(bases, v, note)
			e.VPMINUD(note, v, v) // a difference below 0 wraps, and so is not the least
			e.VPSRAD(imm(31), note, note)
		}
		if rounds == 2 {
			e.VPADDD(y, x, x)
		}

		e.Commentf("Add the carry from the limb below, which is %d plus its notes.", rounds)
		e.shiftUp(x, notesBelow, y)
		e.VPADDD(allRounds, v, v)
		e.VPADDD(y, v, v)

		e.Comment("Keep the greatest limb, and store.")
		e.VPMAXUD(v, greatest, greatest)
		e.move(v, at(dst, 0).Idx(offset, 1))
		e.advance(offset, e.vectorBytes)
	})
	e.endWithGreatest(greatest, x)
}
