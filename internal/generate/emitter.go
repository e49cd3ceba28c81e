package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	base      = 100_000_000
	limbBytes = 64 // one limb of each of 16 lanes
)

type instructionSet struct {
	name      string
	bytes     int // of one vector
	registers int
}

// An emitter writes each routine once for either instruction set. Its methods
// here hide where the two differ.
type emitter struct {
	*build.Context
	instructionSet
	used, labels int
	declared     map[string]bool // constants in memory
}

type (
	op             = operand.Op
	vectorRegister = reg.VecPhysical
)

func (e *emitter) wide() bool { return e.bytes == 64 }

func (e *emitter) begin(name, signature string) {
	e.Function(name + e.name)
	e.Attributes(attr.NOSPLIT)
	e.Pragma("noescape")
	e.SignatureExpr(signature)
	e.used, e.labels = 0, 0
}

func (e *emitter) end() {
	e.VZEROUPPER()
	e.RET()
}

// vector hands out registers itself, because avo's allocator would give AVX2
// code a register that only AVX-512 has.
func (e *emitter) vector() vectorRegister {
	if e.used == e.registers {
		panic("out of vector registers")
	}
	e.used++
	size := reg.S256
	if e.wide() {
		size = reg.S512
	}
	return reg.Vector.Lookup(reg.Index(e.used-1), size).(vectorRegister)
}

// half names the lower half of a vector.
func (e *emitter) half(v vectorRegister) op {
	if e.wide() {
		return v.AsY()
	}
	return v.AsX()
}

func (e *emitter) argument(name string) reg.Register { return e.Load(e.Param(name), e.GP64()) }

func (e *emitter) copyOf(r op) reg.GPVirtual {
	c := e.GP64()
	e.MOVQ(r, c)
	return c
}

func at(pointer reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: pointer, Disp: offset}
}

func imm(v int) op { return operand.U8(v) }

func (e *emitter) advance(pointer op, bytes int) { e.ADDQ(operand.I32(bytes), pointer) }

// splat returns a vector with a register's value in every 64 bits.
func (e *emitter) splat(r op) vectorRegister {
	v := e.vector()
	e.VMOVQ(r, v.AsX())
	e.VPBROADCASTQ(v.AsX(), v)
	return v
}

func (e *emitter) constant64(value uint64) vectorRegister {
	r := e.GP64()
	e.MOVQ(operand.U64(value), r)
	return e.splat(r)
}

func (e *emitter) constant32(value int) vectorRegister {
	return e.constant64(uint64(uint32(value)) * (1<<32 + 1))
}

func (e *emitter) constant16(value int) vectorRegister { return e.constant32(value * (1<<16 + 1)) }

// indices returns a vector whose 32-bit element i is index(i).
func (e *emitter) indices(name string, index func(i int) int) vectorRegister {
	data := operand.NewDataAddr(operand.NewStaticSymbol(name+e.name), 0)
	if !e.declared[name] {
		e.declared[name] = true
		e.StaticGlobal(name + e.name)
		e.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := range e.bytes / 4 {
			e.AddDatum(4*i, operand.U32(index(i)))
		}
	}
	v := e.vector()
	e.move(data, v)
	return v
}

func (e *emitter) move(from, to op) {
	if e.wide() {
		e.VMOVDQU64(from, to)
	} else {
		e.VMOVDQU(from, to)
	}
}

func (e *emitter) clear(v op) { e.VPSUBD(v, v, v) }

func (e *emitter) zero() vectorRegister {
	v := e.vector()
	e.clear(v)
	return v
}

func (e *emitter) and(a, b, to op) {
	if e.wide() {
		e.VPANDD(a, b, to)
	} else {
		e.VPAND(a, b, to)
	}
}

// returnMax returns the greatest 32-bit element of v, and ends the routine.
func (e *emitter) returnMax(v, scratch vectorRegister) {
	if e.wide() {
		e.VEXTRACTI64X4(imm(1), v, scratch.AsY())
		e.VPMAXUD(scratch.AsY(), v.AsY(), v.AsY())
	}
	e.VEXTRACTI128(imm(1), v.AsY(), scratch.AsX())
	e.VPMAXUD(scratch.AsX(), v.AsX(), v.AsX())
	for _, swap := range []int{0x4e, 0xb1} {
		e.VPSHUFD(imm(swap), v.AsX(), scratch.AsX())
		e.VPMAXUD(scratch.AsX(), v.AsX(), v.AsX())
	}
	result := e.GP32()
	e.VMOVD(v.AsX(), result)
	e.Store(result, e.ReturnIndex(0))
	e.end()
}

func (e *emitter) newLabel() operand.LabelRef {
	e.labels++
	return operand.LabelRef(fmt.Sprintf("l%d", e.labels))
}

// repeat runs body until count, which starts above 0, has dropped to 0 or less.
func (e *emitter) repeat(count op, step int, body func()) {
	top := e.newLabel()
	e.Label(string(top))
	body()
	e.SUBQ(operand.I32(step), count)
	e.JG(top)
}

// unless skips body when jump, which reads the flags as they stand, is taken.
func (e *emitter) unless(jump func(op), body func()) {
	past := e.newLabel()
	jump(past)
	body()
	e.Label(string(past))
}
