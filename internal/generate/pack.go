package main

import "github.com/mmcloughlin/avo/operand"

// packRoutines emits the kernels that compress a page. They gain nothing from vectors
// wider than those of AVX2, and so have no other form.
func (e *emitter) packRoutines() {
	if !e.isAVX512() {
		e.squeeze()
		e.packDigits()
	}
}

// squeeze emits the routine that copies overlapping windows of 16 bytes closer together,
// for as long as they agree with the first under a mask.
func (e *emitter) squeeze() {
	e.begin("squeeze", "func(to, from, mask *byte, toStep, fromStep, most int) int",
		"copies up to most > 0 windows of 16 bytes, and returns how many.",
		"It stops before one that differs from the first where mask is set.")
	to := e.argument("to")
	from := e.argument("from")
	toStep := e.argument("toStep")
	fromStep := e.argument("fromStep")
	most := e.argument("most")
	left := e.copyOf(most)
	mask := e.vector("the mask").AsX()
	first := e.vector("the first window").AsX()
	window := e.vector("a window").AsX()
	difference := e.vector("its difference from the first").AsX()
	e.VMOVDQU(at(e.argument("mask"), 0), mask)
	e.VMOVDQU(at(from, 0), first)
	e.repeat("next_window", left, 1, func() {
		e.VMOVDQU(at(from, 0), window)
		e.VPXOR(first, window, difference)
		e.VPTEST(mask, difference)
		e.JNE(operand.LabelRef("done"))
		e.VMOVDQU(window, at(to, 0))
		e.ADDQ(fromStep, from)
		e.ADDQ(toStep, to)
	})
	e.Label("done")
	e.SUBQ(left, most)
	e.Store(most, e.ReturnIndex(0))
	e.end()
}

// packDigits emits the routine that packs digits into four bits each, from the end of a
// text. A step takes 32 digits, and makes two words. Each word moves up by the bits that
// wait, and takes in those that the word before it lost.
func (e *emitter) packDigits() {
	const (
		codeOfZero    = 4
		evenWordsBack = 0b00_10_00_10 // for VPERMQ: words 2 and 0
		stepBytes     = 32
	)
	e.begin("packDigits", "func(out, last *byte, most int, waiting, used uint64) (steps int, left uint64)",
		"packs up to most > 0 steps of 32 digits, going back from the step at last.",
		"It stops at a step that holds anything else. The used < 8 bits that are waiting come first.")
	out := e.argument("out")
	step := e.argument("last")
	most := e.argument("most")
	left := e.copyOf(most)
	up := e.spreadArgument("used")
	down := e.constant(64, 64)
	e.VPSUBQ(up, down, down)
	lost := e.spreadArgument("waiting")
	zeros := e.constant(8, '0')
	nines := e.constant(8, 9)
	weights := e.constant(16, 1<<8|16)
	codes := e.constant(8, codeOfZero<<4|codeOfZero)
	// In each 128-bit block, bytes 0 to 7 come from bytes 14, 12 and so on down.
	evenBytesBack := e.indices("evenBytesBack", func(i int) int { return 0x080a0c0e - i%2*0x08080808 })
	v := e.vector("the digits, as they are packed")
	other := e.vector("what is not a digit, and then what each word loses")
	e.repeat("next_digits", left, 1, func() {
		e.move(at(step, 0), v)
		e.VPSUBB(zeros, v, v)
		e.VPSUBUSB(nines, v, other)
		e.VPTEST(other, other)
		e.JNE(operand.LabelRef("done"))

		e.Comment("Join each two digits in a byte, and reverse the bytes.")
		e.VPMADDUBSW(weights, v, v)
		e.VPSHUFB(evenBytesBack, v, v)
		e.VPERMQ(imm(evenWordsBack), v, v)
		e.VPADDB(codes.AsX(), v.AsX(), v.AsX())

		e.Comment("Shift both words up. The upper word of what was lost last time comes first.")
		e.VPSRLVQ(down.AsX(), v.AsX(), other.AsX())
		e.VPSLLVQ(up.AsX(), v.AsX(), v.AsX())
		e.VPALIGNR(imm(wordBytes), lost.AsX(), other.AsX(), lost.AsX())
		e.VPOR(lost.AsX(), v.AsX(), v.AsX())
		e.VMOVDQU(other.AsX(), lost.AsX())
		e.VMOVDQU(v.AsX(), at(out, 0))
		e.advance(step, -stepBytes)
		e.advance(out, stepBytes/2)
	})
	e.Label("done")
	e.SUBQ(left, most)
	e.Store(most, e.Return("steps"))
	waiting := e.GP64()
	e.VPEXTRQ(imm(1), lost.AsX(), waiting)
	e.Store(waiting, e.Return("left"))
	e.end()
}
