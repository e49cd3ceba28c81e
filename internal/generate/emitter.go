package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the layout that package vector defines.
const (
	base      = 100_000_000 // of a limb
	limbBytes = 4
	wordBytes = 8
	// lanesBytes is the size of a vector.Limb, which holds one limb of each of 16 lanes.
	lanesBytes = 1 << lanesShift
	lanesShift = 6
)

// An instructionSet is a width of vector, with the instructions that come with it.
type instructionSet struct {
	name        string // ends the name of each routine
	vectorBytes int
	registers   int // how many vector registers there are
}

var (
	avx2   = instructionSet{name: "AVX2", vectorBytes: 32, registers: 16}
	avx512 = instructionSet{name: "AVX512", vectorBytes: 64, registers: 32}
)

// An emitter writes routines for one instruction set.
type emitter struct {
	*build.Context
	instructionSet
	declared    map[string]bool // the constants that are already in memory
	usedVectors int             // by the routine at hand
}

type (
	op             = operand.Op
	vectorRegister = reg.VecPhysical
)

func (e *emitter) isAVX512() bool { return e.instructionSet == avx512 }

// limbsPerVector and wordsPerVector count a vector's elements of 32 and of 64 bits.
func (e *emitter) limbsPerVector() int { return e.vectorBytes / limbBytes }
func (e *emitter) wordsPerVector() int { return e.vectorBytes / wordBytes }

// begin starts a routine. Its summary is a sentence without a subject, in one or more
// lines, and heads both the assembly and the Go declaration.
func (e *emitter) begin(name, signature string, summary ...string) {
	name += e.name
	lines := append([]string{name + " " + summary[0]}, summary[1:]...)
	e.Function(name)
	e.Doc(lines...)
	e.Attributes(attr.NOSPLIT)
	e.Pragma("noescape")
	e.SignatureExpr(signature)
	e.Comment(lines...)
	e.usedVectors = 0
}

// end returns from a routine. VZEROUPPER spares the SSE code that follows a penalty.
func (e *emitter) end() {
	e.VZEROUPPER()
	e.RET()
}

// endWithGreatest returns the greatest 32-bit element of v, which it overwrites.
func (e *emitter) endWithGreatest(v, scratch vectorRegister) {
	// These are orders of four elements for VPSHUFD, two bits each, the last first.
	const (
		swapPairs      = 0b01_00_11_10
		swapNeighbours = 0b10_11_00_01
	)
	e.Commentf("Return the greatest element of %s, by folding it in half until one is left.", v.Asm())
	if e.isAVX512() {
		e.VEXTRACTI64X4(imm(1), v, scratch.AsY())
		e.VPMAXUD(scratch.AsY(), v.AsY(), v.AsY())
	}
	e.VEXTRACTI128(imm(1), v.AsY(), scratch.AsX())
	e.VPMAXUD(scratch.AsX(), v.AsX(), v.AsX())
	for _, order := range []int{swapPairs, swapNeighbours} {
		e.VPSHUFD(imm(order), v.AsX(), scratch.AsX())
		e.VPMAXUD(scratch.AsX(), v.AsX(), v.AsX())
	}
	result := e.GP32()
	e.VMOVD(v.AsX(), result)
	e.Store(result, e.ReturnIndex(0))
	e.end()
}

// repeat emits a loop under a label. It runs body and takes step from count, for as
// long as count stays above 0. The body runs at least once.
func (e *emitter) repeat(label string, count op, step int, body func()) {
	e.Label(label)
	body()
	e.SUBQ(operand.I32(step), count)
	e.JG(operand.LabelRef(label))
}

// unless emits a jump over body, to a label after it. The jump reads the flags as
// they stand.
func (e *emitter) unless(jump func(op), label string, body func()) {
	jump(operand.LabelRef(label))
	body()
	e.Label(label)
}

// at addresses the memory some bytes past a pointer.
func at(pointer reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: pointer, Disp: offset}
}

// imm is an immediate operand of one byte.
func imm(v int) op {
	if v < 0 || v > 0xff {
		panic(fmt.Sprintf("%d does not fit a byte", v))
	}
	return operand.U8(v)
}

// advance moves a pointer by some bytes, which may be negative.
func (e *emitter) advance(pointer op, bytes int) { e.ADDQ(operand.I32(bytes), pointer) }

// move copies a whole vector, to or from memory of any alignment.
func (e *emitter) move(from, to op) {
	if e.isAVX512() {
		e.VMOVDQU64(from, to)
	} else {
		e.VMOVDQU(from, to)
	}
}

// clear sets a vector to 0, by an instruction that both sets spell alike.
func (e *emitter) clear(v op) { e.VPSUBD(v, v, v) }

// and is the bitwise and of two vectors.
func (e *emitter) and(a, b, to op) {
	if e.isAVX512() {
		e.VPANDD(a, b, to)
	} else {
		e.VPAND(a, b, to)
	}
}
