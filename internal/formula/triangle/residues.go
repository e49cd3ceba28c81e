package triangle

import (
	"math"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/modular"
)

// A residue is a cell below the modulus, or else unknownResidue.
type residue uint64

const unknownResidue = math.MaxUint64

// residues is the arithmetic modulo M. It serves only rules that do not divide.
type residues struct{ mod modular.Modulus }

func newResidues(mod uint64) residues { return residues{modular.Modulus(mod)} }

func (residues) one() residue         { return 1 }
func (residues) forget(cell *residue) { *cell = unknownResidue }
func (residues) heldBytes() int64     { return 0 }

func (a residues) compute(s *step[residue], cells []residue, k int64) (done int, steps int64) {
	const stepsPerOperand = 4
	for i := range cells {
		cells[i] = a.cell(s, k+int64(i))
	}
	return len(cells), int64(stepsPerOperand * len(cells) * len(s.operands))
}

func (a residues) cell(s *step[residue], k int64) residue {
	var sum uint64
	for i := range s.operands {
		o := &s.operands[i]
		cell := o.cell(k)
		if cell == nil || *cell == unknownResidue {
			return unknownResidue
		}
		factor := o.at(k)
		if o.expression != nil {
			value, ok := o.value(k)
			if !ok {
				return unknownResidue
			}
			factor, _ = value.Int64()
		}
		product := uint64(*cell)
		switch {
		case factor < 0:
			product = a.mod.Neg(a.mod.Mul(product, uint64(-factor)))
		case factor != 1:
			product = a.mod.Mul(product, uint64(factor))
		}
		// If the sum is below the modulus, the difference wraps around and is the greater.
		sum += product
		sum = min(sum, sum-uint64(a.mod))
	}
	return residue(sum)
}

func (residues) emit(out *batch.Batch, cells []residue) int {
	for i, cell := range cells {
		if cell == unknownResidue {
			return i
		}
		out.AppendWord(uint64(cell))
	}
	return len(cells)
}
