package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// argument loads one of the routine's arguments into a general register.
func (e *emitter) argument(name string) reg.Register { return e.Load(e.Param(name), e.GP64()) }

// copyOf returns a new general register with the value of a register, or of memory.
func (e *emitter) copyOf(value op) reg.GPVirtual {
	register := e.GP64()
	e.MOVQ(value, register)
	return register
}

// scratch returns the next free vector register. The emitter hands these out itself,
// because avo's allocator would give AVX2 code a register that only AVX-512 has.
func (e *emitter) scratch() vectorRegister {
	if e.usedVectors == e.registers {
		panic("out of vector registers")
	}
	size := reg.S256
	if e.isAVX512() {
		size = reg.S512
	}
	index := reg.Index(e.usedVectors)
	e.usedVectors++
	return reg.Vector.Lookup(index, size).(vectorRegister)
}

// vector is scratch, with a comment in the assembly that says what the register holds.
func (e *emitter) vector(holds string) vectorRegister {
	v := e.scratch()
	e.Commentf("%s: %s", v.Asm(), holds)
	return v
}

// zero returns a vector that starts at 0.
func (e *emitter) zero(holds string) vectorRegister {
	v := e.vector(holds)
	e.clear(v)
	return v
}

// half names the lower half of a vector.
func (e *emitter) half(v vectorRegister) op {
	if e.isAVX512() {
		return v.AsY()
	}
	return v.AsX()
}

// spread copies a general register to every 64 bits of a vector.
func (e *emitter) spread(from op, to vectorRegister) {
	e.VMOVQ(from, to.AsX())
	e.VPBROADCASTQ(to.AsX(), to)
}

// spreadArgument returns a vector with an argument in every 64 bits.
func (e *emitter) spreadArgument(name string) vectorRegister {
	v := e.vector(name)
	e.spread(e.argument(name), v)
	return v
}

// constant returns a vector whose elements, of so many bits, all have one value.
func (e *emitter) constant(bits int, value int64) vectorRegister {
	v := e.vector(fmt.Sprintf("%d in every %d bits", value, bits))
	element := uint64(value) << (64 - bits) >> (64 - bits)
	var word uint64
	for shift := 0; shift < 64; shift += bits {
		word |= element << shift
	}
	register := e.GP64()
	e.MOVQ(operand.U64(word), register)
	e.spread(register, v)
	return v
}

// indices returns a vector whose 32-bit element i is index(i), for a shuffle. It is
// loaded from a named constant in memory, which all routines share.
func (e *emitter) indices(name string, index func(i int) int) vectorRegister {
	symbol := name + e.name
	if !e.declared[name] {
		e.declared[name] = true
		e.StaticGlobal(symbol)
		e.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := range e.limbsPerVector() {
			e.AddDatum(limbBytes*i, operand.U32(index(i)))
		}
	}
	v := e.vector("the indices of the shuffle " + name)
	e.move(operand.NewDataAddr(operand.NewStaticSymbol(symbol), 0), v)
	return v
}
