package main

import (
	"bytes"
	"fmt"
)

// An arithmetic is a kind of number that a polynomial's registers may hold.
type arithmetic struct {
	name      string // part of the name of each kernel, and of their table
	numbers   string // what comments call it
	signature string
	goType    string // of an entry in the table
	maxDegree int    // the highest that gets a kernel of its own
}

const wordSignature = "func(state, out []uint64, mod uint64)"

// Past degree 8 a table outgrows a word within 128 rows, and AVX2 has registers for few
// of its double words. Residues never outgrow a word, so they get twice the degrees.
var (
	words    = arithmetic{"Words", "words that wrap", wordSignature, "wordKernel", 8}
	residues = arithmetic{"Residues", "residues modulo mod", wordSignature, "wordKernel", 16}
	wide     = arithmetic{"Wide", "double words", "func(state []uint64, out []byte)", "wideKernel", 8}
)

// A kernel is one vector.Schedule, unrolled in one arithmetic. It steps registers 0 to
// degree again and again, and writes the top one after each step.
type kernel struct {
	arithmetic arithmetic
	moessner   bool // or else forward differences
	degree     int
}

func (k kernel) name() string {
	schedule := "difference"
	if k.moessner {
		schedule = "moessner"
	}
	return fmt.Sprintf("%s%d%s", schedule, k.degree, k.arithmetic.name)
}

// summary completes a sentence that starts with the kernel's name.
func (k kernel) summary() string {
	schedule := "forward differences"
	if k.moessner {
		schedule = "Moessner's process"
	}
	return fmt.Sprintf("fills out by steps of %s of degree %d, on %s.", schedule, k.degree, k.arithmetic.numbers)
}

// A sweep lists, in order, some registers that each gain the one below them.
type sweep struct {
	comment string
	targets []int
}

// sweeps returns the additions of one step.
func (k kernel) sweeps() []sweep {
	if !k.moessner {
		down := sweep{comment: fmt.Sprintf("From register %d down, each gains the one below.", k.degree)}
		for i := k.degree; i > 0; i-- {
			down.targets = append(down.targets, i)
		}
		return []sweep{down}
	}
	var passes []sweep
	for top := k.degree; top > 0; top-- {
		up := sweep{comment: fmt.Sprintf("Pass %d: running sums up to register %d.", len(passes)+1, top)}
		for i := 1; i <= top; i++ {
			up.targets = append(up.targets, i)
		}
		passes = append(passes, up)
	}
	return passes
}

// eachAddition calls comment before each sweep of a step, and add for each addition.
func (k kernel) eachAddition(comment func(lines ...string), add func(target int)) {
	for _, s := range k.sweeps() {
		comment(s.comment)
		for _, target := range s.targets {
			add(target)
		}
	}
}

// additions counts those in one step.
func (k kernel) additions() (count int) {
	for _, s := range k.sweeps() {
		count += len(s.targets)
	}
	return count
}

// eachKernel emits the kernels of one arithmetic, and then writes the Go map that lists
// them with their counts of additions. The suffix names the instruction set, if any.
func eachKernel(source *bytes.Buffer, a arithmetic, suffix string, emit func(kernel)) {
	var entries bytes.Buffer
	for _, moessner := range []bool{false, true} {
		for degree := 1; degree <= a.maxDegree; degree++ {
			k := kernel{arithmetic: a, moessner: moessner, degree: degree}
			emit(k)
			fmt.Fprintf(&entries, "{%d, %t}: {%s%s, %d},\n", degree, moessner, k.name(), suffix, k.additions())
		}
	}
	fmt.Fprintf(source, "\nvar kernelsFor%s%s = map[Schedule]%s{\n%s}\n", a.name, suffix, a.goType, &entries)
}
