package simulate

import (
	"cmp"
	"fmt"
	"math"
	"unsafe"
)

// Operands are in Go's order, which is the reverse of Intel's manual: the destination is last.

const (
	wordBytes = 8
	// blockBytes is the part of a vector within which a shuffle stays.
	blockBytes = 16
)

// A register is a vector of 512 bits.
type register [64]byte

type step func(m *machine)

func (r *register) quarters() *[32]uint16 { return (*[32]uint16)(unsafe.Pointer(r)) }
func (r *register) singles() *[16]float32 { return (*[16]float32)(unsafe.Pointer(r)) }
func (r *register) halves() *[16]uint32   { return (*[16]uint32)(unsafe.Pointer(r)) }
func (r *register) words() *[8]uint64     { return (*[8]uint64)(unsafe.Pointer(r)) }
func (r *register) floats() *[8]float64   { return (*[8]float64)(unsafe.Pointer(r)) }

func (o operand) word(m *machine) *uint64 { return (*uint64)(o.at(m)) }

// load reads so many bytes, and leaves the rest of the vector 0.
func (o operand) load(m *machine, to *register, bytes int) {
	*to = register{}
	copy(to[:], unsafe.Slice((*byte)(o.at(m)), bytes))
}

// store writes so many bytes. In a register it clears the rest, as the hardware does.
func (o operand) store(m *machine, from *register, bytes int) {
	if o.vectorBytes != 0 {
		*(*register)(o.at(m)) = register{}
	}
	copy(unsafe.Slice((*byte)(o.at(m)), bytes), from[:])
}

var jumps = map[string]func(left, right uint64) bool{
	"JA":  func(a, b uint64) bool { return a > b },
	"JAE": func(a, b uint64) bool { return a >= b },
	"JB":  func(a, b uint64) bool { return a < b },
	"JBE": func(a, b uint64) bool { return a <= b },
	"JE":  func(a, b uint64) bool { return a == b },
	"JG":  func(a, b uint64) bool { return int64(a) > int64(b) },
	"JMP": func(_, _ uint64) bool { return true },
	"JNE": func(a, b uint64) bool { return a != b },
}

// arithmetic holds the general instructions whose flags describe their result.
var arithmetic = map[string]func(to, from uint64) uint64{
	"ADDQ": func(a, b uint64) uint64 { return a + b },
	"SHLQ": func(a, b uint64) uint64 { return a << b },
	"XORQ": func(a, b uint64) uint64 { return a ^ b },
}

func instruction(mnemonic string, operands []operand) step {
	from, to := operands[0], operands[len(operands)-1]
	if operation, ok := arithmetic[mnemonic]; ok {
		return func(m *machine) {
			*to.word(m) = operation(*to.word(m), *from.word(m))
			m.left, m.right = *to.word(m), 0
		}
	}
	switch mnemonic {
	case "MOVQ":
		return func(m *machine) { *to.word(m) = *from.word(m) }
	case "MOVL", "VMOVD":
		return func(m *machine) { *to.word(m) = uint64(*(*uint32)(from.at(m))) }
	case "LEAQ":
		return func(m *machine) { *to.word(m) = from.address(m) }
	case "CMPQ":
		return func(m *machine) { m.left, m.right = *from.word(m), *to.word(m) }
	case "SUBQ":
		return func(m *machine) {
			m.left, m.right = *to.word(m), *from.word(m)
			*to.word(m) = m.left - m.right
		}
	case "DECQ":
		return func(m *machine) {
			m.left, m.right = *to.word(m), 1
			*to.word(m)--
		}
	case "TESTQ":
		return func(m *machine) { m.left, m.right = *from.word(m)&*to.word(m), 0 }
	case "IMUL3Q":
		return func(m *machine) { *to.word(m) = *from.word(m) * *operands[1].word(m) }
	case "CMOVQLT":
		return func(m *machine) {
			if int64(m.left) < int64(m.right) {
				*to.word(m) = *from.word(m)
			}
		}
	case "KXORW":
		return func(m *machine) { *to.word(m) = *from.word(m) ^ *operands[1].word(m) }
	case "VPCMPGTD":
		return compare(operands[1], from, to)
	}
	return vectorInstruction(mnemonic, operands)
}

// compare sets a mask to where a is greater than b.
func compare(a, b, mask operand) step {
	return func(m *machine) {
		var bits uint64
		for i, x := range (*register)(a.at(m)).halves() {
			if int32(x) > int32((*register)(b.at(m)).halves()[i]) {
				bits |= 1 << i
			}
		}
		*mask.word(m) = bits
	}
}

// A work holds an instruction's values: its sources a and b in Intel's order, its
// destination before and after, and its immediate.
type work struct {
	a, b, old, result register
	immediate         int
}

// An operation is a vector instruction.
type operation struct {
	run          func(w *work)
	hasImmediate bool
	// These are 0 where they are the width of the instruction's widest register.
	sourceBytes, resultBytes int
}

func vectorInstruction(mnemonic string, operands []operand) step {
	op, ok := operations[mnemonic]
	if !ok {
		panic(fmt.Sprintf("the instruction %s is not simulated", mnemonic))
	}
	to, sources := operands[len(operands)-1], operands[:len(operands)-1]
	immediate, width := 0, 0
	if op.hasImmediate {
		immediate, sources = int(*sources[0].word(nil)), sources[1:]
	}
	for _, o := range operands {
		width = max(width, o.vectorBytes)
	}
	sourceBytes, resultBytes := cmp.Or(op.sourceBytes, width), cmp.Or(op.resultBytes, width)
	// A third source is a mask, by which elements of 32 bits keep their old values.
	isMasked := len(sources) == 3
	return func(m *machine) {
		w := &m.work
		w.immediate = immediate
		sources[min(1, len(sources)-1)].load(m, &w.a, sourceBytes)
		sources[0].load(m, &w.b, sourceBytes)
		if to.vectorBytes != 0 {
			to.load(m, &w.old, width)
		}
		op.run(w)
		for i := 0; isMasked && i < len(w.old.halves()); i++ {
			if *sources[2].word(m)>>i&1 == 0 {
				w.result.halves()[i] = w.old.halves()[i]
			}
		}
		to.store(m, &w.result, resultBytes)
	}
}

// These make each element of a result from its number. Quarters and halves are those of a word.

func eachQuarter(element func(w *work, i int) uint16) operation {
	return operation{run: func(w *work) {
		for i := range w.result.quarters() {
			w.result.quarters()[i] = element(w, i)
		}
	}}
}

func eachHalf(element func(w *work, i int) uint32) operation {
	return operation{run: func(w *work) {
		for i := range w.result.halves() {
			w.result.halves()[i] = element(w, i)
		}
	}}
}

func eachWord(element func(w *work, i int) uint64) operation {
	return operation{run: func(w *work) {
		for i := range w.result.words() {
			w.result.words()[i] = element(w, i)
		}
	}}
}

func eachFloat(element func(a, b, old float64) float64) operation {
	return eachWord(func(w *work, i int) uint64 {
		return math.Float64bits(element(w.a.floats()[i], w.b.floats()[i], w.old.floats()[i]))
	})
}

func onQuarters(f func(a, b uint16) uint16) operation {
	return eachQuarter(func(w *work, i int) uint16 { return f(w.a.quarters()[i], w.b.quarters()[i]) })
}

func onHalves(f func(a, b uint32) uint32) operation {
	return eachHalf(func(w *work, i int) uint32 { return f(w.a.halves()[i], w.b.halves()[i]) })
}

func onWords(f func(a, b uint64) uint64) operation {
	return eachWord(func(w *work, i int) uint64 { return f(w.a.words()[i], w.b.words()[i]) })
}

func (op operation) withImmediate() operation {
	op.hasImmediate = true
	return op
}

func (op operation) sized(sourceBytes, resultBytes int) operation {
	op.sourceBytes, op.resultBytes = sourceBytes, resultBytes
	return op
}

var move = operation{run: func(w *work) { w.result = w.a }}

func extract(bytes int) operation {
	run := func(w *work) { copy(w.result[:], w.a[bytes*w.immediate:]) }
	return operation{run: run, hasImmediate: true, resultBytes: bytes}
}

// unpack interleaves the elements of a and b from the lower or the upper half of each block.
func unpack(elementBytes, half int) operation {
	return operation{run: func(w *work) {
		for i := range w.result {
			block, element := i/blockBytes*blockBytes, i%blockBytes/elementBytes
			source := [2]*register{&w.a, &w.b}[element%2]
			w.result[i] = source[block+half*blockBytes/2+element/2*elementBytes+i%elementBytes]
		}
	}}
}

func shuffleBytes(w *work) {
	for i, index := range w.b {
		w.result[i] = 0
		if int8(index) >= 0 {
			w.result[i] = w.a[i/blockBytes*blockBytes+int(index)%blockBytes]
		}
	}
}

// ofTwo returns element i of 32, counting through low and then high.
func ofTwo(low, high *register, i int) uint32 { return [2]*register{low, high}[i/16%2].halves()[i%16] }

func roundDown(w *work, i int) uint64 {
	const quietlyDown = 0b1001
	if w.immediate != quietlyDown {
		panic("only rounding down is simulated")
	}
	return math.Float64bits(math.Floor(w.a.floats()[i]))
}

var operations = map[string]operation{
	"VMOVDQU":       move,
	"VMOVDQU64":     move,
	"VMOVQ":         move.sized(wordBytes, wordBytes),
	"VPBROADCASTD":  eachHalf(func(w *work, _ int) uint32 { return w.a.halves()[0] }).sized(wordBytes/2, 0),
	"VPBROADCASTQ":  eachWord(func(w *work, _ int) uint64 { return w.a.words()[0] }).sized(wordBytes, 0),
	"VBROADCASTSD":  eachWord(func(w *work, _ int) uint64 { return w.a.words()[0] }).sized(wordBytes, 0),
	"VEXTRACTI128":  extract(blockBytes),
	"VEXTRACTI32X4": extract(blockBytes),
	"VEXTRACTI64X4": extract(2 * blockBytes),

	"VPADDW":   onQuarters(func(a, b uint16) uint16 { return a + b }),
	"VPSUBW":   onQuarters(func(a, b uint16) uint16 { return a - b }),
	"VPMULLW":  onQuarters(func(a, b uint16) uint16 { return a * b }),
	"VPMULHUW": onQuarters(func(a, b uint16) uint16 { return uint16(uint32(a) * uint32(b) >> 16) }),
	"VPADDD":   onHalves(func(a, b uint32) uint32 { return a + b }),
	"VPSUBD":   onHalves(func(a, b uint32) uint32 { return a - b }),
	"VPANDD":   onHalves(func(a, b uint32) uint32 { return a & b }),
	"VPMULLD":  onHalves(func(a, b uint32) uint32 { return a * b }),
	"VPMINUD":  onHalves(func(a, b uint32) uint32 { return min(a, b) }),
	"VPMAXUD":  onHalves(func(a, b uint32) uint32 { return max(a, b) }),
	"VPADDQ":   onWords(func(a, b uint64) uint64 { return a + b }),
	"VPSUBQ":   onWords(func(a, b uint64) uint64 { return a - b }),
	"VPMINUQ":  onWords(func(a, b uint64) uint64 { return min(a, b) }),
	"VPMULUDQ": onWords(func(a, b uint64) uint64 { return uint64(uint32(a)) * uint64(uint32(b)) }),

	"VPSRLW": eachQuarter(func(w *work, i int) uint16 { return w.a.quarters()[i] >> w.immediate }).withImmediate(),
	"VPSLLW": eachQuarter(func(w *work, i int) uint16 { return w.a.quarters()[i] << w.immediate }).withImmediate(),
	"VPSLLD": eachHalf(func(w *work, i int) uint32 { return w.a.halves()[i] << w.immediate }).withImmediate(),
	"VPSRLD": eachHalf(func(w *work, i int) uint32 { return w.a.halves()[i] >> w.immediate }).withImmediate(),
	"VPSRAD": eachHalf(func(w *work, i int) uint32 { return uint32(int32(w.a.halves()[i]) >> w.immediate) }).withImmediate(),
	"VPSRLQ": eachWord(func(w *work, i int) uint64 { return w.a.words()[i] >> w.immediate }).withImmediate(),
	"VPSLLQ": eachWord(func(w *work, i int) uint64 { return w.a.words()[i] << w.immediate }).withImmediate(),

	"VMOVSHDUP":   eachHalf(func(w *work, i int) uint32 { return w.a.halves()[i|1] }),
	"VPERMD":      eachHalf(func(w *work, i int) uint32 { return w.b.halves()[w.a.halves()[i]%16] }),
	"VPERMT2D":    eachHalf(func(w *work, i int) uint32 { return ofTwo(&w.old, &w.b, int(w.a.halves()[i])) }),
	"VALIGND":     eachHalf(func(w *work, i int) uint32 { return ofTwo(&w.b, &w.a, i+w.immediate) }).withImmediate(),
	"VPSHUFD":     eachHalf(func(w *work, i int) uint32 { return w.a.halves()[i&^3+w.immediate>>(i%4*2)&3] }).withImmediate(),
	"VPSHUFB":     {run: shuffleBytes},
	"VPUNPCKLWD":  unpack(wordBytes/4, 0),
	"VPUNPCKHWD":  unpack(wordBytes/4, 1),
	"VPUNPCKLDQ":  unpack(wordBytes/2, 0),
	"VPUNPCKHDQ":  unpack(wordBytes/2, 1),
	"VPUNPCKLQDQ": unpack(wordBytes, 0),
	"VPUNPCKHQDQ": unpack(wordBytes, 1),

	"VMULPS":     eachHalf(func(w *work, i int) uint32 { return math.Float32bits(w.a.singles()[i] * w.b.singles()[i]) }),
	"VCVTDQ2PS":  eachHalf(func(w *work, i int) uint32 { return math.Float32bits(float32(int32(w.a.halves()[i]))) }),
	"VCVTTPS2DQ": eachHalf(func(w *work, i int) uint32 { return uint32(int32(w.a.singles()[i])) }),

	"VADDPD":       eachFloat(func(a, b, _ float64) float64 { return a + b }),
	"VSUBPD":       eachFloat(func(a, b, _ float64) float64 { return a - b }),
	"VMULPD":       eachFloat(func(a, b, _ float64) float64 { return a * b }),
	"VDIVPD":       eachFloat(func(a, b, _ float64) float64 { return a / b }),
	"VFMADD213PD":  eachFloat(func(a, b, old float64) float64 { return math.FMA(a, old, b) }),
	"VFMADD231PD":  eachFloat(func(a, b, old float64) float64 { return math.FMA(a, b, old) }),
	"VFNMADD231PD": eachFloat(func(a, b, old float64) float64 { return math.FMA(-a, b, old) }),
	"VRNDSCALEPD":  eachWord(roundDown).withImmediate(),
	"VCVTDQ2PD": eachWord(func(w *work, i int) uint64 {
		return math.Float64bits(float64(int32(w.a.halves()[i])))
	}).sized(2*blockBytes, 0),
	"VCVTTPD2DQ": eachHalf(func(w *work, i int) uint32 { return uint32(int32(w.a.floats()[i%8])) }).sized(0, 2*blockBytes),
}
