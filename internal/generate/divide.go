package main

import "fmt"

// divideStep is how many limbs the division takes at a time.
const divideStep = 8

// The places of the doubles in a vector.Divider. Place i, from 1 to divideStep, holds
// base^i modulo the divisor.
const (
	divisorPlace = divideStep + 1 + iota
	inversePlace
	basePlace
	halfInversePlace
)

// divide emits long division by a divisor d ≤ 2^21, from the top, in doubles.
//
// Limb i of the quotient is (r[i]·base + src[i])/d, rounded down, where r[i] is the
// number above limb i, modulo d. By hand, each r comes from the one before. Here it comes
// from the one eight limbs up, so that eight limbs are divided side by side:
//
//	r[i] = (r[i+8]·base^8 + src[i+8]·base^7 + ... + src[i+2]·base + src[i+1]) mod d
//
// With the powers reduced modulo d, that sum is below d² + 8·base·d < 2^51, so doubles
// hold it exactly. For any such x, (x + 1/2)/d lies at least 1/(2d) from an integer.
// Multiplying by the rounded inverse errs by at most 2^-52 of the result, which is less
// than that, so rounding down gives the exact quotient.
func (e *emitter) divide() {
	const (
		doubleBytes      = 8
		roundDownQuietly = 0b1001 // bit 0 rounds down, and bit 3 raises no exception
	)
	e.begin("divLong", "func(dst, src *uint32, count int, constants *float64)",
		"sets count limbs of dst to src/divisor, rounded down, for a divisor up to 2^21.",
		"src has eight zero limbs after those, and constants is a Divider's.")
	dst := e.argument("dst")
	src := e.argument("src")
	count := e.argument("count")
	constants := e.argument("constants")
	load := func(place int, holds string) vectorRegister {
		v := e.vector(holds)
		e.VBROADCASTSD(at(constants, doubleBytes*place), v)
		return v
	}
	var powers [divideStep + 1]vectorRegister
	for i := 1; i <= divideStep; i++ {
		powers[i] = load(i, fmt.Sprintf("10^%d modulo the divisor", 8*i))
	}
	divisor := load(divisorPlace, "the divisor")
	inverse := load(inversePlace, "1/divisor")
	bases := load(basePlace, "10^8")
	sum, x := e.scratch(), e.scratch()
	floorQuotient := func(dividend, to op) {
		e.VBROADCASTSD(at(constants, doubleBytes*halfInversePlace), to)
		e.VFMADD231PD(inverse, dividend, to)
		if e.isAVX512() {
			e.VRNDSCALEPD(imm(roundDownQuietly), to, to)
		} else {
			e.VROUNDPD(imm(roundDownQuietly), to, to)
		}
	}
	remainders := make([]vectorRegister, divideStep/e.wordsPerVector())
	for i := range remainders {
		remainders[i] = e.zero("the remainders that enter some of the eight limbs")
	}
	e.repeat("next_eight_limbs", count, divideStep, func() {
		for part, remainder := range remainders {
			// The step's limbs are the last eight of the count that are left.
			first := part*e.wordsPerVector() - divideStep
			limbsAbove := func(places int) op { return at(src, limbBytes*(first+places)).Idx(count, limbBytes) }

			e.Comment("Sum the eight limbs above each limb, and the last remainder, times their powers.")
			e.VCVTDQ2PD(limbsAbove(1), sum)
			for i := 1; i < divideStep; i++ {
				e.VCVTDQ2PD(limbsAbove(1+i), x)
				e.VFMADD231PD(powers[i], x, sum)
			}
			e.VFMADD213PD(sum, powers[divideStep], remainder)

			e.Comment("Reduce that modulo the divisor. A quotient is (x + 1/2)/divisor, rounded down.")
			floorQuotient(remainder, x)
			e.VFNMADD231PD(divisor, x, remainder)

			e.Comment("Divide remainder*10^8 + limb, and store the quotient.")
			e.VCVTDQ2PD(limbsAbove(0), sum)
			e.VFMADD231PD(bases, remainder, sum)
			floorQuotient(sum, x)
			if e.isAVX512() {
				e.VCVTTPD2DQ(x, x.AsY())
			} else {
				e.VCVTTPD2DQY(x, x.AsX())
			}
			e.VMOVDQU(e.half(x), at(dst, limbBytes*first).Idx(count, limbBytes))
		}
	})
	e.end()
}
