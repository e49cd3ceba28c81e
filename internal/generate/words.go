package main

import (
	"bytes"

	"github.com/mmcloughlin/avo/reg"
)

// wordRoutines emits the kernels whose lanes each hold a word or a double word, and
// writes the Go tables that list them.
func (e *emitter) wordRoutines(tables *bytes.Buffer) {
	eachKernel(tables, words, e.name, e.wordKernel)
	eachKernel(tables, residues, e.name, e.wordKernel)
	eachKernel(tables, wide, e.name, e.wideKernel)
	e.sweep()
}

// reduce subtracts mod from the lanes of a sum of two residues that have reached it.
//
// Since mod ≤ 2^63, the sum fits a word, and sum-mod has its top bit set exactly where
// it has wrapped below 0. AVX2 chooses by that bit, and AVX-512 takes the lesser. A mod
// of 0 changes nothing.
func (e *emitter) reduce(sum, mod, scratch op) {
	e.VPSUBQ(mod, sum, scratch)
	if e.isAVX512() {
		e.VPMINUQ(scratch, sum, sum)
	} else {
		e.VBLENDVPD(scratch, sum, scratch, sum)
	}
}

// beginKernel starts a kernel, and loads its slices.
func (e *emitter) beginKernel(k kernel) (state, out, outLength reg.Register) {
	e.begin(k.name(), k.arithmetic.signature, k.summary())
	state = e.Load(e.Param("state").Base(), e.GP64())
	out = e.Load(e.Param("out").Base(), e.GP64())
	outLength = e.Load(e.Param("out").Len(), e.GP64())
	return state, out, outLength
}

// wordKernel emits a kernel on words or on residues. Each of the polynomial's registers
// is one vector, and out is a positive number of whole vectors.
func (e *emitter) wordKernel(k kernel) {
	state, out, outLength := e.beginKernel(k)
	var mod, scratch, staging vectorRegister
	if k.arithmetic == residues {
		mod = e.spreadArgument("mod")
		scratch = e.vector("a sum less mod, which replaces the sum unless it is below 0")
		staging = e.scratch()
	}
	registers := e.holdState(state, k.degree+1, staging)
	e.repeat("next_step", outLength, e.wordsPerVector(), func() {
		k.eachAddition(e.Comment, func(target int) {
			registers.update(target, func(sum op) {
				e.VPADDQ(registers.places[target-1], sum, sum)
				if k.arithmetic == residues {
					e.reduce(sum, mod, scratch)
				}
				// The top register changes once in a step, and is the step's value.
				if target == k.degree {
					e.move(sum, at(out, 0))
				}
			})
		})
		e.advance(out, e.vectorBytes)
	})
	registers.save()
	e.end()
}

// wideKernel emits a kernel on double words, which wrap at 2^127.
//
// Vectors have no carry flag. So each of the polynomial's registers is two vectors, of
// the low 63 bits and of the 64 above them, and a carry is the top bit of a low sum.
func (e *emitter) wideKernel(k kernel) {
	const lowBits = 63
	state, out, outLength := e.beginKernel(k)
	lowMask := e.constant(64, 1<<lowBits-1)
	x, y, staging := e.scratch(), e.scratch(), e.scratch()
	// In each 128-bit block, byte j comes from byte 15-j.
	bigEndian := e.indices("bigEndian", func(i int) int { return 0x0c0d0e0f - i%4*0x04040404 })
	// Unpacking takes one word from each block, so block b needs lane b, and then lane b of
	// the upper half. Element i is half i%2 of word i/2%2 of block i/4.
	deal := e.indices("deal", func(i int) int { return i%2 + i/4*2 + i/2%2*e.wordsPerVector() })
	registers := e.holdState(state, 2*(k.degree+1), staging)
	lowOf := func(register int) int { return 2 * register }
	highOf := func(register int) int { return 2*register + 1 }
	e.repeat("next_step", outLength, 2*e.vectorBytes, func() {
		k.eachAddition(e.Comment, func(target int) {
			carry := x
			registers.update(lowOf(target), func(low op) {
				e.VPADDQ(registers.places[lowOf(target-1)], low, low)
				e.VPSRLQ(imm(lowBits), low, carry)
				e.and(lowMask, low, low)
			})
			registers.update(highOf(target), func(high op) {
				e.VPADDQ(registers.places[highOf(target-1)], high, high)
				e.VPADDQ(carry, high, high)
			})
		})

		e.Comment("The top register is the value. Move its cut from bit 63 to bit 64.")
		low, high := x, y
		e.move(registers.places[highOf(k.degree)], high)
		e.VPSLLQ(imm(lowBits), high, low)
		e.VPADDQ(registers.places[lowOf(k.degree)], low, low)
		e.VPSRLQ(imm(64-lowBits), high, high)

		e.Comment("Pair each lane's two words, in the order of the lanes, and store them big-endian.")
		e.VPERMD(low, deal, low)
		e.VPERMD(high, deal, high)
		e.VPUNPCKLQDQ(high, low, staging)
		e.VPUNPCKHQDQ(high, low, x)
		for half, values := range []op{staging, x} {
			e.VPSHUFB(bigEndian, values, values)
			e.move(values, at(out, half*e.vectorBytes))
		}
		e.advance(out, 2*e.vectorBytes)
	})
	registers.save()
	e.end()
}

// heldState is a kernel's state while it runs. Where AVX2 has too few registers, the last
// vectors stay in memory, since Moessner's process adds to those least often.
type heldState struct {
	*emitter
	memory  reg.Register
	places  []op // where each vector is
	held    int  // how many of the first are in registers
	staging op   // a register for changing any of the others
}

// holdState loads as many of count vectors as there are free registers.
func (e *emitter) holdState(memory reg.Register, count int, staging op) heldState {
	s := heldState{emitter: e, memory: memory, places: make([]op, count), staging: staging}
	s.held = min(count, e.registers-e.usedVectors)
	e.Commentf("Hold %d of the state's %d vectors in registers.", s.held, count)
	for i := range s.places {
		s.places[i] = s.inMemory(i)
		if i < s.held {
			s.places[i] = e.scratch()
			e.move(s.inMemory(i), s.places[i])
		}
	}
	return s
}

func (s heldState) inMemory(i int) op { return at(s.memory, i*s.vectorBytes) }

// update gives change a register that holds vector i, and keeps what it leaves there.
func (s heldState) update(i int, change func(op)) {
	if i < s.held {
		change(s.places[i])
		return
	}
	s.move(s.places[i], s.staging)
	change(s.staging)
	s.move(s.staging, s.places[i])
}

// save writes the vectors that are in registers back to memory.
func (s heldState) save() {
	s.Comment("Save the state for the next call.")
	for i := range s.held {
		s.move(s.places[i], s.inMemory(i))
	}
}

// sweep emits the inner loop for the degrees that have no kernel of their own.
func (e *emitter) sweep() {
	e.begin("sweep", "func(first *uint64, count, strideBytes int, mod uint64)",
		"adds to each of count > 0 vectors, strideBytes apart, the vector just below it in memory.",
		"Sums are modulo mod, or wrap if mod is 0.")
	register := e.argument("first")
	count := e.argument("count")
	stride := e.argument("strideBytes")
	mod := e.spreadArgument("mod")
	sum, scratch := e.scratch(), e.scratch()
	e.repeat("next_register", count, 1, func() {
		e.Comment("Add the vector below, and take mod from the sums that reach it.")
		e.move(at(register, 0), sum)
		e.VPADDQ(at(register, -e.vectorBytes), sum, sum)
		e.reduce(sum, mod, scratch)
		e.move(sum, at(register, 0))
		e.ADDQ(stride, register)
	})
	e.end()
}
