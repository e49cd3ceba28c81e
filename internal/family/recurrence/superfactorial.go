package recurrence

import (
	"context"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/progress"
)

// SuperfactorialResidues lists 1!·2!···n! modulo Mod. It keeps n! beside the value, so
// each n takes two multiplications. Once the value is 0 it stays 0, as it does from n = Mod.
type SuperfactorialResidues struct {
	Mod modular.Modulus

	n, factorial, value uint64
}

// Append appends count values from that of n on.
func (s *SuperfactorialResidues) Append(ctx context.Context, out *batch.Batch, n, count int64) error {
	first := uint64(n)
	if s.n == 0 || s.n > first {
		*s = SuperfactorialResidues{Mod: s.Mod, factorial: 1, value: 1}
	}
	if first >= uint64(s.Mod) {
		s.value = 0
	}
	for target := first; target < first+uint64(count); target++ {
		if err := s.advance(ctx, target); err != nil {
			return err
		}
		out.AppendWord(s.value)
	}
	return nil
}

func (s *SuperfactorialResidues) advance(ctx context.Context, target uint64) error {
	const stepsPerReport = 1 << 17
	for s.n < target && s.value != 0 {
		s.n++
		s.factorial = s.Mod.Mul(s.factorial, s.n)
		s.value = s.Mod.Mul(s.value, s.factorial)
		if s.n%stepsPerReport == 0 {
			if err := progress.Report(ctx, "seeking a far-off row", float64(s.n), float64(target)); err != nil {
				return err
			}
		}
	}
	s.n = target
	return nil
}
