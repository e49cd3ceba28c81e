package main

import (
	"bytes"
	"fmt"
)

// portableKernels returns Go source with each specialised kernel unrolled over
// local variables, which the compiler keeps in registers.
func portableKernels() []byte {
	var source bytes.Buffer
	line := func(format string, args ...any) { fmt.Fprintf(&source, format+"\n", args...) }
	line("%spackage vector\n\nimport (\n\"encoding/binary\"\n\"math/bits\"\n)", header)
	words := func(k kernel) {
		line("\nfunc %s%s {", k.name(), wordSignature[len("func"):])
		for i := k.degree; i >= 0; i-- {
			line("s%d := state[%[1]d]", i)
		}
		line("for i := range out {")
		for _, i := range k.targets() {
			if k.arithmetic == "Residues" {
				line("s%d = addMod(s%[1]d, s%d, mod)", i, i-1)
			} else {
				line("s%d += s%d", i, i-1)
			}
		}
		line("out[i] = s%d\n}", k.degree)
		for i := 1; i <= k.degree; i++ {
			line("state[%d] = s%[1]d", i)
		}
		line("}")
	}
	eachKernel(&source, "Words", "", words)
	eachKernel(&source, "Residues", "", words)
	eachKernel(&source, "Wide", "", func(k kernel) {
		line("\nfunc %s(state []uint64, out []byte) {\nvar carry uint64", k.name())
		for i := k.degree; i >= 0; i-- {
			line("high%d, low%[1]d := state[%d], state[%d]", i, 2*i+1, 2*i)
		}
		line("for ; len(out) >= 16; out = out[16:] {")
		for _, i := range k.targets() {
			line("low%d, carry = bits.Add64(low%[1]d, low%[2]d, 0)\nhigh%[1]d, _ = bits.Add64(high%[1]d, high%[2]d, carry)", i, i-1)
		}
		line("binary.BigEndian.PutUint64(out, high%d)\nbinary.BigEndian.PutUint64(out[8:], low%[1]d)\n}", k.degree)
		for i := 1; i <= k.degree; i++ {
			line("state[%d], state[%d] = high%d, low%[3]d", 2*i+1, 2*i, i)
		}
		line("}")
	})
	return source.Bytes()
}
