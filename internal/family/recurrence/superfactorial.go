package recurrence

import (
	"context"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/modular"
)

// SuperfactorialResidues fills rows of 1!·2!···n! modulo Mod, where row 0 is
// n = Offset.
type SuperfactorialResidues struct {
	Mod    modular.Modulus
	Offset int64

	n, factorial, value uint64
}

// Fill implements engine.Filler.
func (s *SuperfactorialResidues) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	target := uint64(s.Offset + first)
	if s.n == 0 || s.n > target {
		s.n, s.factorial, s.value = 0, 1, 1
	}
	if target >= uint64(s.Mod) {
		s.value = 0
	}
	for end := target + uint64(count); target < end; target++ {
		for s.n < target && s.value != 0 {
			s.n++
			s.factorial = s.Mod.Mul(s.factorial, s.n)
			if s.value = s.Mod.Mul(s.value, s.factorial); s.n%(1<<16) == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		s.n = target
		out.AppendWord(s.value)
	}
	return nil
}
