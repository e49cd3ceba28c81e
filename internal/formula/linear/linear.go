// Package linear is the engine for a sequence that obeys a linear recurrence with
// polynomial coefficients:
//
//	p0(n)·a(n) = p1(n)·a(n-1) + ... + pr(n)·a(n-r) + q(n).
//
// The coefficients are short and the terms are long. So a term costs a few passes of
// the decimal kernels over those before it, and is ready to print as it is. Terms stay
// in words for as long as they fit. Under a modulus they stay residues, unless the
// recurrence divides: only the exact value then shows that the quotient is an integer.
//
// The recurrence comes from package derive. If it is only a guess, each row is checked
// against the formula as typed, modulo a random prime. Wherever a check fails, p0(n) is
// 0, or the division is not exact, the plain evaluator takes over for good.
package linear

import (
	"fmt"
	"slices"
	"time"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/check"
	"github.com/summa/summa/internal/formula/derive"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/relation"
)

// The engine's names for users, with a recurrence that is proved and with one that is guessed.
const (
	ProvedScheme  = "recurrence"
	CheckedScheme = "checked"
)

// leastReach is the last index below which the evaluator finishes before a recurrence
// could be derived. So a table of negative indices alone is left to the evaluator.
const leastReach = 200

type solution struct {
	*problem.Problem
	derive.Recurrence
	// oracle checks each row of a guessed recurrence, and is otherwise nil.
	oracle *oracle.Oracle
	// jumper reaches far-off rows, and is nil where only stepping does.
	jumper *jumper
	// onResidues is set where the terms are kept modulo the table's modulus.
	onResidues bool
}

// FitProved returns nil unless the formula is proved to obey such a recurrence.
func FitProved(p *problem.Problem) problem.Solution {
	if p.Formula.Kind == syntax.Triangle || p.High[0] < leastReach && !p.IsForced {
		return nil
	}
	recurrence, ok := derive.Proved(p)
	if !ok || !p.IsWithinReach(recurrence.From) {
		return nil
	}
	s := &solution{Problem: p, Recurrence: recurrence}
	isMonic := recurrence.Times[0].Equal(relation.Of(1))
	s.onResidues = isMonic && p.Config.Mod != 0
	if isMonic && recurrence.HasConstantCoefficients() {
		s.jumper = newJumper(recurrence, p.Config.Mod)
	}
	return s
}

// guessTime bounds the search for a recurrence.
const guessTime = 3 * time.Second

// FitChecked returns nil unless the formula's first terms obey such a recurrence.
func FitChecked(p *problem.Problem) problem.Solution {
	if p.Formula.Kind == syntax.Triangle || !p.IsForced && !repaysGuessing(p) {
		return nil
	}
	ctx, cancel := problem.Within(guessTime, p.Config)
	defer cancel()
	recurrence, ok := derive.Guessed(ctx, p)
	if !ok || !p.IsWithinReach(recurrence.From) {
		return nil
	}
	checker, err := check.New(p.Formula, p.Grid.Ranges(), 0)
	if err != nil {
		return nil
	}
	return &solution{Problem: p, Recurrence: recurrence, oracle: checker}
}

// Where rows do not depend on one another, a guess is made only if at least one in
// fewRows of those up to the last is wanted. The evaluator skips the rest, and a recurrence cannot.
const fewRows = 200

func repaysGuessing(p *problem.Problem) bool {
	if p.Formula.IsSeries() {
		// An infinite sum or product hardly ever has a recurrence.
		return p.Config.Mod == 0 && !p.Formula.Series.Has(syntax.Infinity)
	}
	has := func(op syntax.Op) bool {
		return slices.ContainsFunc(p.Formula.Rules, func(rule *syntax.Rule) bool { return rule.Value.Has(op) })
	}
	// Under a modulus the evaluator keeps to residues, unless the formula divides.
	return (p.Config.Mod == 0 || has(syntax.Divide)) && (has(syntax.Term) || p.High[0]/fewRows < p.Grid.Rows())
}

func (s *solution) Method() engine.Method {
	method := engine.Method{Scheme: ProvedScheme, Detail: s.describe() + ", proved", Sequential: s.jumper == nil}
	if s.oracle != nil {
		method.Scheme = CheckedScheme
		method.Detail = s.describe() + ", found from the first terms; each row is checked against the formula"
	}
	return method
}

// describe writes the recurrence, or only its size if it is too long for a line or two.
func (s *solution) describe() string {
	const longest = 400
	if text := s.String(); len(text) <= longest {
		return text
	}
	return fmt.Sprintf("a linear recurrence of order %d", s.Order())
}

func (s *solution) Filler() engine.Filler { return newFiller(s) }
