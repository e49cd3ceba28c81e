// Package lanes is the engine for a formula that is a polynomial in n, or one for each
// residue of n. It lists the values by forward differences, on the kernels that powers use.
package lanes

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/polynomial"
	"github.com/summa/summa/internal/formula/derive"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/vector"
)

// Scheme is the engine's name for users.
const Scheme = "difference"

const (
	// leastRows is the size of table below which the evaluator is as quick as seeding the lanes.
	leastRows = 500
	// leastRecurringRows is the same for a recurrence or a series, which takes longer to
	// prove a polynomial, and has a good engine anyway.
	leastRecurringRows = 100_000
)

type solution struct {
	*problem.Problem
	derive.Polynomials
	degree int
	// wordsUpTo is the greatest m at which every piece is sure to fit an int64.
	wordsUpTo int64
}

// Fit returns nil unless the formula is proved to be such a polynomial.
func Fit(p *problem.Problem) problem.Solution {
	least := int64(leastRows)
	if p.Formula.IsSeries() || hasTerms(p.Formula) {
		least = leastRecurringRows
	}
	if p.Formula.Kind == syntax.Triangle || p.Grid.Rows() < least && !p.IsForced {
		return nil
	}
	found, ok := derive.Polynomial(p)
	if !ok || !p.IsWithinReach(found.From) {
		return nil
	}
	s := &solution{Problem: p, Polynomials: found, wordsUpTo: math.MaxInt64}
	for _, piece := range found.Pieces {
		s.degree = max(s.degree, len(piece.Numerator)-1)
		if p.Config.Mod == 0 {
			s.wordsUpTo = min(s.wordsUpTo, lastInWords(piece))
		}
	}
	// Several pieces are woven together as words.
	if len(found.Pieces) > 1 && s.last() > s.wordsUpTo {
		return nil
	}
	return s
}

func hasTerms(f *syntax.Formula) bool {
	return slices.ContainsFunc(f.Rules, func(rule *syntax.Rule) bool { return rule.Value.Has(syntax.Term) })
}

// lastInWords returns the greatest m up to which a piece is sure to fit an int64, or -1.
func lastInWords(piece derive.Piece) int64 {
	return piece.Numerator.LastWithin(new(big.Int).Mul(piece.Denominator, big.NewInt(math.MaxInt64)))
}

// last returns the greatest m that the table needs.
func (s *solution) last() int64 { return (s.High[0] - s.From) / int64(len(s.Pieces)) }

// Within implements problem.Bounder.
func (s *solution) Within(low, high int64, limit *big.Int) bool {
	if low < s.From {
		return false
	}
	m := (high - s.From) / int64(len(s.Pieces))
	return !slices.ContainsFunc(s.Pieces, func(piece derive.Piece) bool {
		return piece.Numerator.Magnitudes().At(m).Cmp(new(big.Int).Mul(piece.Denominator, limit)) > 0
	})
}

func (s *solution) Method() engine.Method {
	detail := fmt.Sprintf("a polynomial of degree %d, by forward differences", s.degree)
	if len(s.Pieces) > 1 {
		detail = fmt.Sprintf("a polynomial of degree %d for each n mod %d, by forward differences", s.degree,
			len(s.Pieces))
	}
	bits := s.Pieces[0].Numerator.At(s.last()).BitLen()
	memory := polynomial.Memory(uint64(s.degree), float64(bits)*math.Ln2/math.Ln10) * float64(len(s.Pieces))
	return engine.Method{Scheme: Scheme, Detail: detail, Memory: int64(memory)}
}

func (s *solution) Filler() engine.Filler {
	f := &filler{solution: s, steppers: make([]polynomial.Stepper, len(s.Pieces))}
	for i, piece := range s.Pieces {
		at := func(_ context.Context, z *big.Int, m int64, _ *big.Int) error {
			z.Quo(piece.Numerator.At(m), piece.Denominator)
			return nil
		}
		f.steppers[i].CPU, f.steppers[i].Mod = s.Config.CPU, s.Config.Mod
		schedule := vector.Schedule{Degree: max(0, len(piece.Numerator)-1)}
		f.steppers[i].Reset(polynomial.Function{Schedule: schedule, At: at}, s.last())
	}
	return f
}

type filler struct {
	*solution
	steppers []polynomial.Stepper // one for each piece
	plain    engine.Filler

	// With several pieces, woven holds the values at wovenFrom places past From, and on.
	woven     []uint64
	wovenFrom int64
	strand    batch.Batch
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	out.Ascending, out.Descending = false, false
	n := f.Low[0] + first
	if n < f.From {
		if f.plain == nil {
			f.plain = f.Plain()
		}
		early := problem.RowsBefore(f.From, n, count)
		if err := f.plain.Fill(ctx, out, first, early); err != nil || early == count {
			return err
		}
		n += early
		count -= early
	}
	place := n - f.From
	if len(f.Pieces) > 1 {
		return f.weave(ctx, out, place, count)
	}
	isAlone := out.Len() == 0
	stepper := &f.steppers[0]
	err := stepper.Append(ctx, out, place, count, place+count-1 <= f.wordsUpTo)
	if isAlone && f.Config.Mod == 0 {
		out.Ascending, out.Descending = stepper.Order()
	}
	return err
}

// weave appends the values of several pieces in turn.
func (f *filler) weave(ctx context.Context, out *batch.Batch, place, count int64) error {
	for count > 0 {
		if place < f.wovenFrom || place-f.wovenFrom >= int64(len(f.woven)) {
			if err := f.weaveBlock(ctx, place/int64(len(f.Pieces))); err != nil {
				return err
			}
		}
		ready := f.woven[place-f.wovenFrom:]
		copied := int64(copy(out.GrowWords(int(min(count, int64(len(ready))))), ready))
		place += copied
		count -= copied
	}
	return nil
}

// blockRows is how many values of each piece are woven at a time. It is whole vectors,
// so that a stepper goes on from one block to the next without seeding again.
const blockRows = 32 * vector.Lanes

func (f *filler) weaveBlock(ctx context.Context, m int64) error {
	period := len(f.Pieces)
	rows := int(min(blockRows-1, f.last()-m) + 1)
	f.woven = slices.Grow(f.woven[:0], rows*period)[:rows*period]
	f.wovenFrom = m * int64(period)
	f.strand.Kind, f.strand.CPU = batch.Int64, f.Config.CPU
	for residue := range f.steppers {
		f.strand.Reset()
		if err := f.steppers[residue].Append(ctx, &f.strand, m, int64(rows), true); err != nil {
			f.woven = f.woven[:0]
			return err
		}
		for i, word := range f.strand.Words {
			f.woven[i*period+residue] = word
		}
	}
	return nil
}
