// Command generate writes package vector's assembly, and those of its Go kernels
// that are unrolled for one degree. Run it with "go generate ./..." from the root.
// It is a module of its own, so that summa's users do not depend on avo.
//
// Each routine is described once, as a method of emitter, and is emitted twice:
// for AVX2 and for AVX-512. The method's doc gives the routine's formula, its
// domain, and the reason that it cannot overflow. Calls such as e.VPADDD(a, b, to)
// emit one instruction, with the destination last, as in Go's assembler. Calls of
// e.Comment, and the names given to vectors and loops, become the comments and
// labels of the assembly.
//
//	emitter.go, registers.go   loops, labels, constants, and where the two sets differ
//	digits.go                  from limbs to text
//	logarithm.go               logarithms, for the column log10
//	pack.go                    the inner loops of compression
//	integers.go                differences, narrowing and weighted sums
//	lanes.go, multiply.go      16 numbers at once, one in each lane
//	square.go                  their squares, four columns at a time
//	long.go, divide.go         one long number, laid along the vector
//	transform.go               the steps of a number-theoretic transform
//	schedule.go, words.go      a polynomial's steps, on words and double words
//	portable.go                the same steps in Go
package main

import (
	"bytes"
	"flag"
	"fmt"
	"go/format"
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	dir := flag.String("dir", ".", "the folder to write to")
	flag.Parse()
	files, err := generate()
	if err != nil {
		log.Fatal(err)
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(*dir, name), content, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// generate returns the content of each generated file, by its name.
func generate() (map[string][]byte, error) {
	var kernelTables bytes.Buffer
	routines, err := compileRoutines(&kernelTables)
	if err != nil {
		return nil, err
	}
	config := printer.Config{Name: "internal/generate", Pkg: "vector"}
	assembly, err := printer.NewGoAsm(config).Print(routines)
	if err != nil {
		return nil, err
	}
	declarations, err := printer.NewStubs(config).Print(routines)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{"generated_amd64.s": assembly}
	goSources := map[string][]byte{
		"generated_amd64.go": append(declarations, kernelTables.Bytes()...),
		"generated.go":       portableKernels(),
	}
	for name, source := range goSources {
		files[name], err = format.Source(source)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return files, nil
}

// compileRoutines emits every routine for each instruction set, and allocates their
// registers. It writes the Go tables that list the unrolled kernels.
func compileRoutines(kernelTables *bytes.Buffer) (*ir.File, error) {
	context := build.NewContext()
	context.ConstraintExpr("!purego")
	for _, set := range []instructionSet{avx2, avx512} {
		e := &emitter{Context: context, instructionSet: set, declared: map[string]bool{}}
		e.digits()
		e.transpose()
		e.addLog10()
		e.packRoutines()
		e.integerRoutines()
		e.laneRoutines()
		e.longRoutines()
		e.transformRoutines()
		e.wordRoutines(kernelTables)
	}
	file, err := context.Result()
	if err != nil {
		return nil, err
	}
	for _, function := range file.Functions() {
		function.Nodes = joinComments(function.Nodes)
	}
	return file, pass.Compile.Execute(file)
}

// joinComments makes one comment of those that follow each other, since the printer
// puts a blank line before each.
func joinComments(nodes []ir.Node) (joined []ir.Node) {
	var previous *ir.Comment
	for _, node := range nodes {
		comment, isComment := node.(*ir.Comment)
		if isComment && previous != nil {
			previous.Lines = append(previous.Lines, comment.Lines...)
			continue
		}
		joined = append(joined, node)
		previous = comment
	}
	return joined
}
