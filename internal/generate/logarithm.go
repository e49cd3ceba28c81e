package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
)

// addLog10 emits the routine that replaces each mantissa by its logarithm plus a count of
// digits less one. It takes the steps of package vector's function of that name, which
// explains them, and rounds after each just as that does.
func (e *emitter) addLog10() {
	const (
		fractionBits = 52
		ln2High      = 6.93147180369123816490e-01
		ln2Low       = 1.90821492927058770002e-10
	)
	// The series in s^2 has these coefficients, the highest first.
	oddTerms := []float64{
		1.479819860511658591e-01, 1.818357216161805012e-01, 2.857142874366239149e-01, 6.666666666666735130e-01,
	}
	evenTerms := []float64{1.531383769920937332e-01, 2.222219843214978396e-01, 3.999999999940941908e-01}

	e.begin("addLog10", "func(values *float64, digits *int64, count int)",
		"replaces each of count values, which are positive and normal, by its log10 plus digits-1.",
		"count is a positive multiple of 8.")
	values := e.argument("values")
	digits := e.argument("digits")
	count := e.argument("count")
	pastRoot := e.constant(64, int64(math.Float64bits(math.Sqrt2/2))+1)
	twoTo52 := e.constant(64, int64(math.Float64bits(1<<fractionBits)))
	f, k, s := e.vector("f"), e.vector("k"), e.vector("s")
	s2, s4 := e.vector("s^2"), e.vector("s^4")
	sum, term := e.vector("a sum"), e.vector("its next term")
	half := e.vector("f^2/2")
	horner := func(coefficients []float64, to vectorRegister) {
		e.move(e.floats(coefficients[0]), to)
		for _, coefficient := range coefficients[1:] {
			e.VMULPD(s4, to, to)
			e.VADDPD(e.floats(coefficient), to, to)
		}
	}
	e.repeat("next_values", count, e.wordsPerVector(), func() {
		e.Comment("Split each value into 2^k * (1+f). A small integer added to the bits of 2^52 adds to its value.")
		e.move(at(values, 0), f)
		e.VPSUBQ(pastRoot, f, k)
		e.VPSRLQ(imm(fractionBits), k, k)
		e.VPSLLQ(imm(fractionBits), k, term)
		e.VPSUBQ(term, f, f)
		e.VSUBPD(e.floats(1), f, f)
		e.VPADDQ(twoTo52, k, k)
		e.VSUBPD(twoTo52, k, k)

		e.Comment("Sum the series in s = f/(2+f).")
		e.VADDPD(e.floats(2), f, s)
		e.VDIVPD(s, f, s)
		e.VMULPD(s, s, s2)
		e.VMULPD(s2, s2, s4)
		horner(oddTerms, sum)
		horner(evenTerms, term)
		e.VMULPD(s2, sum, sum)
		e.VMULPD(s4, term, term)
		e.VADDPD(term, sum, sum)

		e.Comment("Add the parts of the natural logarithm, the smallest first.")
		e.VMULPD(e.floats(0.5), f, half)
		e.VMULPD(f, half, half)
		e.VADDPD(half, sum, sum)
		e.VMULPD(s, sum, sum)
		e.VMULPD(e.floats(ln2Low), k, term)
		e.VADDPD(term, sum, sum)
		e.VSUBPD(sum, half, sum)
		e.VSUBPD(f, sum, sum)
		e.VMULPD(e.floats(ln2High), k, term)
		e.VSUBPD(sum, term, sum)

		e.Comment("Change the base, and add digits-1.")
		e.VDIVPD(e.floats(math.Ln10), sum, sum)
		e.VPADDQ(at(digits, 0), twoTo52, term)
		e.VSUBPD(e.floats(1<<fractionBits+1), term, term)
		e.VADDPD(term, sum, sum)
		e.move(sum, at(values, 0))
		e.advance(values, e.vectorBytes)
		e.advance(digits, e.vectorBytes)
	})
	e.end()
}

// floats addresses a constant in memory that has one value in each 64 bits of a vector.
func (e *emitter) floats(value float64) op {
	symbol := fmt.Sprintf("floats%016x%s", math.Float64bits(value), e.name)
	if !e.declared[symbol] {
		e.declared[symbol] = true
		e.StaticGlobal(symbol)
		e.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := range e.wordsPerVector() {
			e.AddDatum(wordBytes*i, operand.U64(math.Float64bits(value)))
		}
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(symbol), 0)
}
