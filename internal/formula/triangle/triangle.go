// Package triangle computes each row of a triangle from the rows just before it.
//
// It takes a list of rules, each of which is linear in earlier terms:
//
//	T(n,k) = (c1·T(n-i1, j1) + c2·T(n-i2, j2) + ... + c0) / d
//
// Each i is a small constant, and each column j is a polynomial in n and k, usually k
// less a constant. The coefficients c and d are any expressions that have no term. First
// values and boundaries such as T(n,0) = 2^n are the case of c0 alone. In this package a
// row is the terms of one n, and a cell is the place of one term.
//
// A ring holds the last few rows. A new row is cut into segments, within which the same
// rule wins (segments.go), and each segment is one loop over its cells. Those are words
// until they overflow and decimal limbs from then on (integers.go), or else residues
// (residues.go). The zeros to the right of most triangles are proved, and never stored.
//
// A cell is unknown if no rule gives it, if it is a fraction or an error, or if it uses an
// unknown cell, even with a coefficient of 0. That does no harm until the table asks for
// one. The plain evaluator then takes over, and either finds the value or words the error.
package triangle

import (
	"slices"
	"strings"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/rules"
	"github.com/summa/summa/internal/formula/syntax"
)

// Scheme is the engine's name.
const Scheme = "rows"

const (
	// maxReach is the furthest that a rule may look, in rows or in columns to its right.
	maxReach = 64
	// maxIndex keeps every row and column so far from overflow that none needs a check.
	maxIndex = 1 << 40
	// maxSkippedCells is the most cells that may come before the table's first, which is
	// some seconds of work. The evaluator may reach a further one from the top down.
	maxSkippedCells = 1e9
	// maxIdleColumns is the most columns that may be computed without being needed.
	maxIdleColumns = 1 << 12
)

// A plan is the engine, fitted to a table.
type plan struct {
	*problem.Problem
	rules []rule
	// A term lies at most reach rows up. For each row up, it lies at most left columns
	// before the cell that uses it, and right columns after.
	reach, left, right int64
	// isStriped is set if the rule that wins may change at any column, as by k's parity.
	isStriped bool
	// crossings are the polynomials in k, of degree 1, at whose roots a condition may change.
	crossings  []crossing
	onResidues bool
}

// Fit returns the engine for a triangle whose rules are all linear, or else nil.
func Fit(p *problem.Problem) problem.Solution {
	if p.Formula.Kind != syntax.Triangle || min(p.Low[0], p.Low[1]) < 0 || max(p.High[0], p.High[1]) > maxIndex {
		return nil
	}
	t := &plan{Problem: p}
	for _, typed := range p.Formula.Rules {
		if !t.addRule(typed) {
			return nil
		}
	}
	if !slices.ContainsFunc(t.rules, func(r rule) bool { return len(r.terms) > 0 }) {
		return nil
	}
	t.onResidues = p.Config.Mod != 0 && rules.ShapeOf(p.Formula).RunsOnResidues
	if t.onResidues && slices.ContainsFunc(t.rules, func(r rule) bool { return r.divisor != nil }) {
		return nil // Only coefficients are divided, and the evaluator keeps such terms as residues.
	}
	first := p.Grid.Point(0)
	skipped := float64(first[0]) * float64(t.width(first[0], first[0]))
	idle := p.Low[1] - t.left*p.High[0]
	if skipped > maxSkippedCells || idle > maxIdleColumns {
		return nil
	}
	return t
}

// width returns how many columns row n needs, for the table's rows up to a horizon.
func (t *plan) width(n, horizon int64) int64 {
	last := t.High[1]
	if to := t.Grid.Ranges()[1].To; to.IsSet() {
		last = max(0, to.Of(t.Low[0]), to.Of(horizon))
	}
	return last + t.right*(horizon-n) + 1
}

// horizonFor returns the row up to which to provide, once row n is asked for. A table
// that is cut short by --max-digits then never pays for its full width.
func (t *plan) horizonFor(n int64) int64 {
	const least, growth = 1 << 14, 4
	near := min(t.High[0], max(least, growth*n))
	if t.width(0, near) == t.width(0, t.High[0]) {
		return t.High[0]
	}
	return near
}

func (t *plan) Method() engine.Method {
	// The last rule that has a term is the most general.
	var recurrence string
	for _, r := range t.rules {
		if len(r.terms) > 0 {
			recurrence = strings.Join(strings.Fields(t.Formula.Text[r.Span.Start:r.Span.End]), " ")
		}
	}
	arithmetic := "in exact arithmetic"
	if t.onResidues {
		arithmetic = "on residues"
	}
	return engine.Method{Scheme: Scheme, Detail: recurrence + ", row by row, " + arithmetic, Sequential: true}
}

func (t *plan) Filler() engine.Filler {
	if t.onResidues {
		return newFiller[residue](t, newResidues(t.Config.Mod))
	}
	return newFiller[integer](t, newIntegers(t.Config))
}
