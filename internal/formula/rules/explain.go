package rules

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
)

// A failure is why a term has no value. It is put into words only if a row needs it.
type failure struct {
	kind  failureKind
	term  index // the term at fault
	span  syntax.Span
	cause *exact.Error // of an operation
}

type failureKind int

const (
	operation failureKind = iota
	noRule
	cycle
	endlessDescent
	endlessAscent
	// explosion is a row that needs more terms than its allowance.
	explosion
	// tooDeep only unwinds the Go stack, and the term is then computed first.
	tooDeep
)

func (f *failure) is(cause exact.Cause) bool { return f.kind == operation && f.cause.Cause == cause }

// isFatal reports whether the failure ends all work, whether or not the term is needed.
func (f *failure) isFatal() bool {
	return f.kind == explosion || f.is(exact.Stopped) || f.is(exact.TooSlow) || f.is(exact.OutOfMemory)
}

func (c *Cursor) rowName(t index) string {
	if c.formula.Kind == syntax.Triangle {
		return fmt.Sprintf("row n=%d k=%d", t.i, t.j)
	}
	return fmt.Sprintf("row n=%d", t.i)
}

// A rowError is the failure of a row. Finding the way out takes work, so that is left
// until the error is read.
type rowError struct {
	failed  *failure
	explain func() error
}

func (c *Cursor) errorOf(row index, failed *failure) error {
	if failed.is(exact.Stopped) {
		return failed.cause.Err
	}
	return &rowError{failed, sync.OnceValue(func() error { return c.explain(row, failed) })}
}

func (e *rowError) Error() string { return e.explain().Error() }

func (e *rowError) Unwrap() error {
	if e.failed.cause == nil {
		return nil
	}
	return e.failed.cause
}

// explain says why a row has no value, and what would give it one.
func (c *Cursor) explain(row index, failed *failure) error {
	f, shape := c.formula, &c.shape
	term := f.TermName(failed.term.i, failed.term.j)
	subject := c.rowName(row)
	if failed.term != row {
		subject += " needs " + term
	}
	lacksValue := failed.kind != operation || failed.is(exact.DivisionByZero)
	switch {
	case failed.kind == explosion:
		return f.Errorf(failed.span, "%s needs millions of other terms, as far off as %s, since terms stand inside "+
			"indices; ask for a lower row", c.rowName(row), term)
	case failed.isFatal():
		return f.Errorf(failed.span, "%s: %w", c.rowName(row), failed.cause)
	case !lacksValue:
		return f.Errorf(failed.span, "%s: %w", subject, failed.cause)
	case f.Kind == syntax.Sequence && shape.HasTerms && shape.HasFirstValue && row.i < shape.Lowest:
		return f.Errorf(failed.span, "%s has no value, since it is below the first value, %s; start the range at n=%d",
			c.rowName(row), f.TermName(shape.Lowest, 0), shape.Lowest)
	case failed.kind == endlessAscent:
		return f.Errorf(failed.span, "%s needs ever later terms, and meets no first value; "+
			"give each term from earlier ones, and add a first value", c.rowName(row))
	}
	remedy := c.remedy(row, failed)
	switch {
	case failed.kind == endlessDescent:
		return f.Errorf(failed.span, "%s needs ever earlier terms, and meets no first value; %s", c.rowName(row), remedy)
	case failed.kind == noRule:
		return f.Errorf(failed.span, "%s: no rule gives %s; %s", c.rowName(row), term, remedy)
	case failed.kind == cycle:
		return f.Errorf(failed.span, "%s: %s depends on itself; %s", c.rowName(row), term, remedy)
	case c.isUnfixed(failed):
		return f.Errorf(failed.span, "%s: the equation does not fix %s, whose coefficient is zero; %s",
			c.rowName(row), term, remedy)
	}
	return f.Errorf(failed.span, "%s: %w; add %s = ..., or choose a range that avoids it", subject, failed.cause, term)
}

// isUnfixed reports whether a failure is a zero coefficient of a solved equation's term.
func (c *Cursor) isUnfixed(failed *failure) bool {
	return failed.is(exact.DivisionByZero) && slices.ContainsFunc(c.formula.Rules, func(rule *syntax.Rule) bool {
		return rule.IsSolved && rule.Value.Span == failed.span
	})
}

// remedy names the first values to add.
func (c *Cursor) remedy(row index, failed *failure) string {
	const mostNamed = 12
	missing := c.missingFirstValues(row, failed)
	var names []string
	for _, i := range missing {
		names = append(names, c.formula.TermName(i, 0)+" = ...")
	}
	switch {
	case len(names) > mostNamed:
		return fmt.Sprintf("add the %d first values from %s to %s", len(names), names[0], names[len(names)-1])
	case len(names) > 0:
		return "add " + strings.Join(names, ", ")
	case failed.kind == endlessDescent:
		return "add first values"
	}
	return "add " + c.formula.TermName(failed.term.i, failed.term.j) + " = ..."
}

// missingFirstValues returns the indices whose values would complete a sequence, or
// nil if no few would. It computes the first terms, and takes each that fails for
// want of a value to be 1.
func (c *Cursor) missingFirstValues(row index, failed *failure) (missing []int64) {
	// The search goes a margin past the rules' reach. A formula is taken to be complete
	// if nothing is missing in the last half of that margin.
	const margin, trialSteps, trialBytes = 24, 1 << 21, 16 << 20
	if c.formula.Kind != syntax.Sequence || !c.shape.HasTerms {
		return nil
	}
	budget := exact.NewBudget(context.Background(), trialBytes)
	budget.Ration(trialSteps)
	m := newMachine(c.formula, &c.shape, budget, 0)
	start := c.likelyStart(row, failed)
	count := c.shape.Reach + margin
	for step := range count {
		t := index{i: start + step}
		_, lack := m.solve(t)
		if lack != nil && (lack.kind != operation || c.isUnfixed(lack)) {
			if step >= count-margin/2 {
				return nil
			}
			missing = append(missing, t.i)
		} else if lack != nil && lack.isFatal() {
			break
		}
		if lack != nil && m.assume(t) != nil {
			break
		}
	}
	if failed.kind != endlessDescent && failed.term.i >= start && !slices.Contains(missing, failed.term.i) {
		return nil
	}
	return missing
}

func (m *machine) assume(t index) (err error) {
	defer exact.Catch(&err)
	m.memo.put(t, exact.Int(1))
	return nil
}

// likelyStart returns the index at which a sequence's first values should begin.
func (c *Cursor) likelyStart(row index, failed *failure) int64 {
	switch {
	case c.shape.HasFirstValue:
		return c.shape.Lowest
	case failed.kind == endlessDescent && row.i > 1:
		return 0
	case failed.kind == endlessDescent || failed.term == row:
		return row.i
	}
	return max(min(0, failed.term.i), failed.term.i-max(1, c.shape.Reach)+1)
}

// explainFraction is the error of a row whose value is not an integer.
func (c *Cursor) explainFraction(row index, value exact.Value) error {
	span, advice := c.values.lastRule(), "to round it down, write floor(...) around the expression"
	rule := c.values.fittingRule(row)
	if rule != nil {
		span = rule.Value.Span
	}
	if rule != nil && rule.IsSolved {
		advice = "check the equation and its first values"
	}
	return c.formula.Errorf(span, "%s is %v, which is not an integer; %s", c.rowName(row), value, advice)
}

// fittingRule returns the rule for a term, or nil if finding it fails.
func (m *machine) fittingRule(t index) *compiledRule {
	var failed *failure
	defer m.catch(&failed)
	m.current, m.depth = t, 0
	return m.ruleFor(t)
}
