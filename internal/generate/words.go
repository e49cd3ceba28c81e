package main

import (
	"bytes"

	"github.com/mmcloughlin/avo/reg"
)

const wordSignature = "func(state, out []uint64, mod uint64)"

// wordRoutines emits the kernels whose lanes each hold one word, or two.
func (e *emitter) wordRoutines(table *bytes.Buffer) {
	eachKernel(table, "Words", e.name, e.wordKernel)
	eachKernel(table, "Residues", e.name, e.wordKernel)
	eachKernel(table, "Wide", e.name, e.wideKernel)
	e.sweep()
}

// reduce subtracts mod ≤ 2^63 from the lanes of a sum that have reached it.
func (e *emitter) reduce(sum, mod, scratch op) {
	e.VPSUBQ(mod, sum, scratch)
	if e.wide() {
		e.VPMINUQ(scratch, sum, sum)
	} else {
		e.VBLENDVPD(scratch, sum, scratch, sum)
	}
}

func (e *emitter) wordKernel(k kernel) {
	e.begin(k.name(), wordSignature)
	state := e.Load(e.Param("state").Base(), e.GP64())
	out, count := e.Load(e.Param("out").Base(), e.GP64()), e.Load(e.Param("out").Len(), e.GP64())
	var mod, scratch, spilled vectorRegister
	if k.arithmetic == "Residues" {
		mod, scratch, spilled = e.splat(e.argument("mod")), e.vector(), e.vector()
	}
	registers := e.holdState(state, k.degree+1, spilled)
	e.repeat(count, e.bytes/8, func() {
		for _, i := range k.targets() {
			registers.update(i, func(sum op) {
				e.VPADDQ(registers.places[i-1], sum, sum)
				if mod != nil {
					e.reduce(sum, mod, scratch)
				}
				if i == k.degree {
					e.move(sum, at(out, 0))
				}
			})
		}
		e.advance(out, e.bytes)
	})
	registers.save()
	e.end()
}

// heldState is a kernel's vectors. Where AVX2 has too few registers, the last
// stay in memory: Moessner's process adds to those least often.
type heldState struct {
	*emitter
	memory  reg.Register
	places  []op
	held    int
	spilled op
}

func (e *emitter) holdState(memory reg.Register, count int, spilled op) heldState {
	s := heldState{e, memory, make([]op, count), min(count, e.registers-e.used), spilled}
	for i := range s.places {
		if s.places[i] = at(memory, i*e.bytes); i < s.held {
			s.places[i] = e.vector()
			e.move(at(memory, i*e.bytes), s.places[i])
		}
	}
	return s
}

// update gives change a register that holds vector i.
func (s heldState) update(i int, change func(op)) {
	if i < s.held {
		change(s.places[i])
		return
	}
	s.move(s.places[i], s.spilled)
	change(s.spilled)
	s.move(s.spilled, s.places[i])
}

func (s heldState) save() {
	for i := range s.held {
		s.move(s.places[i], at(s.memory, i*s.bytes))
	}
}

// wideKernel holds each register as a vector of low 63 bits and one of the rest,
// so that a carry is a shift.
func (e *emitter) wideKernel(k kernel) {
	e.begin(k.name(), "func(state []uint64, out []byte)")
	state := e.Load(e.Param("state").Base(), e.GP64())
	out, count := e.Load(e.Param("out").Base(), e.GP64()), e.Load(e.Param("out").Len(), e.GP64())
	lowBits, x, y, spilled := e.constant64(1<<63-1), e.vector(), e.vector(), e.vector()
	bigEndian := e.indices("bigEndian", func(i int) int { return 0x0c0d0e0f - i%4*0x04040404 })
	// Unpacking takes every other lane, so first deal the two halves out in turn.
	deal := e.indices("deal", func(i int) int { return i%2 + i/4*2 + i/2%2*e.bytes/8 })
	registers := e.holdState(state, 2*(k.degree+1), spilled)
	e.repeat(count, 2*e.bytes, func() {
		for _, i := range k.targets() {
			registers.update(2*i, func(low op) {
				e.VPADDQ(registers.places[2*i-2], low, low)
				e.VPSRLQ(imm(63), low, x)
				e.and(lowBits, low, low)
			})
			registers.update(2*i+1, func(high op) {
				e.VPADDQ(registers.places[2*i-1], high, high)
				e.VPADDQ(x, high, high)
			})
		}
		e.move(registers.places[2*k.degree+1], y)
		e.VPSLLQ(imm(63), y, x)
		e.VPADDQ(registers.places[2*k.degree], x, x)
		e.VPSRLQ(imm(1), y, y)
		e.VPERMD(x, deal, x)
		e.VPERMD(y, deal, y)
		e.VPUNPCKLQDQ(y, x, spilled)
		e.VPUNPCKHQDQ(y, x, x)
		for half, values := range []op{spilled, x} {
			e.VPSHUFB(bigEndian, values, values)
			e.move(values, at(out, half*e.bytes))
		}
		e.advance(out, 2*e.bytes)
	})
	registers.save()
	e.end()
}

// sweep is the general kernel's inner loop: count registers, a stride apart,
// each gain the one below.
func (e *emitter) sweep() {
	e.begin("sweep", "func(first *uint64, count, strideBytes int, mod uint64)")
	register, count, stride := e.argument("first"), e.argument("count"), e.argument("strideBytes")
	mod, sum, scratch := e.splat(e.argument("mod")), e.vector(), e.vector()
	e.repeat(count, 1, func() {
		e.move(at(register, 0), sum)
		e.VPADDQ(at(register, -e.bytes), sum, sum)
		e.reduce(sum, mod, scratch)
		e.move(sum, at(register, 0))
		e.ADDQ(stride, register)
	})
	e.end()
}
