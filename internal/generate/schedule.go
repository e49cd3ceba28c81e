package main

import (
	"bytes"
	"fmt"
)

// A kernel is one schedule of additions on degree+1 registers, in one kind of
// arithmetic.
type kernel struct {
	arithmetic string // Words, Residues or Wide
	moessner   bool
	degree     int
}

func (k kernel) name() string {
	return fmt.Sprintf("%s%d%s", map[bool]string{false: "difference", true: "moessner"}[k.moessner], k.degree, k.arithmetic)
}

// targets lists, in order, the registers that gain the one below them in a step.
func (k kernel) targets() (targets []int) {
	for top := k.degree; top > 0; top-- {
		if !k.moessner {
			targets = append(targets, top)
			continue
		}
		for i := 1; i <= top; i++ {
			targets = append(targets, i)
		}
	}
	return targets
}

// eachKernel emits the kernels of one arithmetic, and writes their table. The
// table holds the number of additions that each was emitted with.
func eachKernel(table *bytes.Buffer, arithmetic, suffix string, emit func(kernel)) {
	element, maxDegree := "wordKernel", maxWordDegree
	switch arithmetic {
	case "Residues":
		maxDegree = maxResidueDegree
	case "Wide":
		element = "wideKernel"
	}
	text := fmt.Sprintf("\nvar kernelsFor%s%s = map[Schedule]%s{\n", arithmetic, suffix, element)
	for _, moessner := range []bool{false, true} {
		for degree := 1; degree <= maxDegree; degree++ {
			k := kernel{arithmetic, moessner, degree}
			emit(k)
			text += fmt.Sprintf("{%d, %t}: {%s%s, %d},\n", degree, moessner, k.name(), suffix, len(k.targets()))
		}
	}
	table.WriteString(text + "}\n")
}
