// Package vector holds the released type that names a set of kernels. Like package
// core beside it, it stays at this path because Go knows a type by its package.
package vector

import "github.com/summa/summa/internal/vector"

// CPU names a set of kernels: 0 is portable, 1 is AVX2 and 2 is AVX-512.
type CPU int

func (c CPU) String() string { return [...]string{"portable", "avx2", "avx512"}[c] }

// Available lists the sets that this processor and build can run, best last.
func Available() (all []CPU) {
	const released = 3
	for cpu := range CPU(released) {
		if Current(cpu).String() == cpu.String() {
			all = append(all, cpu)
		}
	}
	return all
}

// Current returns the engines' name for a set, or the portable one if it cannot run here.
func Current(cpu CPU) (current vector.CPU) {
	for _, candidate := range vector.Available() {
		if candidate.String() == cpu.String() {
			current = candidate
		}
	}
	return current
}
