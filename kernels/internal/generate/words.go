package main

import "bytes"

const wordSignature = "func(state, out []uint64, mod uint64)"

// wordRoutines emits the kernels whose lanes each hold one word.
func (e *emitter) wordRoutines(table *bytes.Buffer) {
	eachKernel(table, "Words", e.name, e.wordKernel)
	eachKernel(table, "Residues", e.name, e.wordKernel)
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

// wordKernel keeps the state in registers. Where AVX2 has too few, the last
// ones stay in memory: Moessner's process adds to those least often.
func (e *emitter) wordKernel(k kernel) {
	e.begin(k.name(), wordSignature)
	state := e.Load(e.Param("state").Base(), e.GP64())
	out, count := e.Load(e.Param("out").Base(), e.GP64()), e.Load(e.Param("out").Len(), e.GP64())
	var mod, scratch, spilled vectorRegister
	if k.arithmetic == "Residues" {
		mod, scratch, spilled = e.splat(e.argument("mod")), e.vector(), e.vector()
	}
	held := min(k.degree+1, e.registers-e.used)
	registers := make([]op, k.degree+1)
	for i := range registers {
		if registers[i] = at(state, i*e.bytes); i < held {
			registers[i] = e.vector()
			e.move(at(state, i*e.bytes), registers[i])
		}
	}
	e.repeat(count, e.bytes/8, func() {
		for _, i := range k.targets() {
			sum := registers[i]
			if i >= held {
				sum = spilled
				e.move(registers[i], sum)
			}
			e.VPADDQ(registers[i-1], sum, sum)
			if mod != nil {
				e.reduce(sum, mod, scratch)
			}
			if i >= held {
				e.move(sum, registers[i])
			}
			if i == k.degree {
				e.move(sum, at(out, 0))
			}
		}
		e.advance(out, e.bytes)
	})
	for i := 1; i < held; i++ {
		e.move(registers[i], at(state, i*e.bytes))
	}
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
