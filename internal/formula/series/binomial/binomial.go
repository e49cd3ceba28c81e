// Package binomial is the engine for an exponential generating function that is built
// from exponential polynomials, which are sums of terms c·x^m·e^(r·x) with whole rates r.
// Those of Bell's and Fubini's numbers are such: exp(exp(x)-1) and 1/(2-exp(x)).
//
// A product of powers of such sums, and of the exponentials of their quotients, is N·y,
// where Q·y' = P·y for three more of them: N, P and Q. So each row of y follows from
// earlier rows of the binomial transforms e^(r·x)·y. Row n of a transform is a sum of n
// products of long numbers. But it is also the tip of a triangle in which each entry
// is its neighbour plus r times the one before, and that takes only n additions. For
// Bell's numbers it is Aitken's array.
//
// All of it is done on limbs. If a row of y is a fraction, the plain evaluator takes over for good.
package binomial

import (
	"context"
	"fmt"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
)

// Scheme is the engine's name for users.
const Scheme = "transform"

const (
	// trialRows is how many rows must be seen to be integers. The evaluator is as quick on a shorter table.
	trialRows = 40
	// mostPasses is about where the evaluator's convolutions become quicker.
	mostPasses = 5
)

type solution struct {
	*problem.Problem
	equation equation
}

// Fit returns nil unless the formula has such a form.
func Fit(p *problem.Problem) problem.Solution {
	if p.Formula.Kind != syntax.Exponential || !p.IsForced && p.High[0] < trialRows {
		return nil
	}
	f, ok := read(p.Formula)
	if !ok {
		return nil
	}
	s := &solution{p, newEquation(f)}
	if !s.equation.lead.IsInt64() || !s.equation.divisor.IsInt64() || !p.IsForced && !s.isQuickest() {
		return nil
	}
	trial := filler{solution: s}
	if row, _ := trial.row(context.Background(), trialRows); row == nil {
		return nil
	}
	return s
}

func (s *solution) isQuickest() bool {
	// With no rates in its equation, the formula has a short recurrence.
	if len(ratesOf(s.equation.left, s.equation.right)) == 0 || s.equation.passes() > mostPasses {
		return false
	}
	if s.Config.Mod == 0 {
		return true
	}
	// The evaluator keeps to residues if it can divide by each index.
	const mostRows = 1 << 16 // This many take far more than the limit on steps.
	for index := int64(2); index <= s.High[0] && s.High[0] < mostRows; index++ {
		if s.Config.Mod%uint64(index) == 0 {
			return true
		}
	}
	return false
}

func (s *solution) Method() engine.Method {
	const detail = "a differential equation, by a triangle of additions for each binomial transform"
	return engine.Method{Scheme: Scheme, Detail: detail, Sequential: true}
}

func (s *solution) Filler() engine.Filler {
	f := &filler{solution: s}
	if s.Config.Mod != 0 {
		f.reducer = decimal.NewReducer(s.Config.CPU, s.Config.Mod)
	}
	return f
}

type filler struct {
	*solution
	machine *machine
	reducer *decimal.Reducer // under a modulus
	plain   engine.Filler    // set once a fraction is met
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	for end := first + count; first < end; first++ {
		if f.plain != nil {
			return f.plain.Fill(ctx, out, first, end-first)
		}
		n := f.Low[0] + first
		row, err := f.row(ctx, n)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			return fmt.Errorf("at n=%d, %w", n, err)
		case row == nil:
			f.plain = f.Plain()
			return f.plain.Fill(ctx, out, first, end-first)
		case f.reducer != nil:
			out.AppendWord(f.reducer.Of(row))
		case row.IsNegative:
			out.AppendNegated(&row.Magnitude)
		default:
			out.AppendNumber(&row.Magnitude)
		}
	}
	return nil
}

// row returns nil if it meets a fraction. The value is valid until the next call.
func (f *filler) row(ctx context.Context, n int64) (_ *decimal.Integer, err error) {
	defer exact.Catch(&err)
	m := f.machine
	f.machine = nil // A step that fails leaves the machine unsound.
	if m == nil || m.next > n+1 {
		m = newMachine(&f.equation, f.Config.CPU, exact.NewBudget(ctx, f.Config.MaxMemory))
	}
	m.budget.SetContext(ctx)
	m.budget.Restart()
	for m.next <= n {
		// The rows to come take this many additions, of numbers that are no shorter.
		additions := float64(n-m.next) * (float64(n) + float64(m.next)) / 2
		m.budget.Foresee(additions * float64(1+len(m.y.Magnitude.Limbs())/limbsPerStep))
		m.budget.Doing("expanding the generating function", float64(m.next), float64(f.High[0]))
		if !m.step() {
			return nil, nil
		}
	}
	f.machine = m
	return m.row(), nil
}
