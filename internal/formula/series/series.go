// Package series expands a generating function into the rows of its table.
//
// A compiler walks the formula's tree once, and settles everything that needs exact
// knowledge: leading terms, poles, roots of constants, and where infinite sums and
// products may be cut off. It tracks the order up to which each part is right, and
// starts again with later cutoffs if that falls short. What is left is arithmetic,
// which is done in the quickest of these ways that is sure to be right:
//
//   - A rational function is a cascade of short filters, which keeps only a window
//     of terms. So is a quotient of Euler's products, which are sparse.
//   - Anything else is a program, which package program runs: over the rationals if
//     it is short or linear, modulo M if its rows are proved to be integers, and
//     otherwise modulo as many random primes as each row turns out to need.
//
// A program gives a fixed number of rows. A cursor plans for more as they are asked
// for, so a table that ends early does not pay for rows that it never reaches.
package series

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/refusal"
)

// An Expansion is a generating function, ready to give rows. Goroutines may share it.
type Expansion struct {
	formula *syntax.Formula
	last    int64
	config  engine.Config
	method  string
}

// planningTime is how long New looks for a fault. A slower formula shows it in its first row.
const planningTime = 2 * time.Second

// New plans the expansion of an Ordinary or Exponential formula, for rows up to
// last. It uses the Mod and the MaxMemory of the configuration. It is quick, and
// each of its errors is a refusal.
func New(f *syntax.Formula, last int64, config engine.Config) (*Expansion, error) {
	e := &Expansion{formula: f, last: max(0, min(last, farOrder)), config: config, method: "a power series"}
	ctx, cancel := context.WithTimeout(context.Background(), planningTime)
	defer cancel()
	c := e.Cursor()
	c.planner.ctx = ctx
	err := c.planFor(0)
	for c.mayRetry(0, err) {
		err = c.planFor(0)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
	case err != nil:
		return nil, refusal.Errorf("%w", c.explain(err, ""))
	default:
		e.method = c.plan.describe()
		if err := c.tryLastRow(); err != nil {
			return nil, refusal.Errorf("%w", c.explain(err, fmt.Sprintf("at n=%d, ", e.last)))
		}
	}
	return e, nil
}

// tryLastRow plans the last row of a vast table, and fails if that is sure to pass the
// limit on memory or on steps. Otherwise the rows before it would take long to show that.
func (c *Cursor) tryLastRow() error {
	const vastRows = 1 << 18
	if c.last < max(vastRows, c.plan.count) {
		return nil
	}
	attempt := func() (err error) {
		defer exact.Catch(&err)
		if err = c.planFor(c.last); err == nil && c.plan.program != nil {
			c.plan.budget.Foresee(c.plan.program.DenseSteps())
		}
		return err
	}
	var cause *exact.Error
	if errors.As(attempt(), &cause) && (cause.Cause == exact.TooSlow || cause.Cause == exact.OutOfMemory) {
		return cause
	}
	return nil
}

// Method says in words how the rows are computed.
func (e *Expansion) Method() string { return e.method }

func (p *plan) describe() string {
	switch {
	case p.count == allKnown:
		return "a rational function, by a linear recurrence on a window of terms"
	case p.isEquation:
		return "a functional equation, solved one coefficient at a time"
	}
	return "a power series, by recurrences on its coefficients"
}

// Cursor returns a new cursor, which has computed nothing yet.
func (e *Expansion) Cursor() *Cursor {
	return &Cursor{
		planner:       planner{formula: e.formula, config: e.config},
		isExponential: e.formula.Kind == syntax.Exponential,
		last:          e.last,
	}
}

// A Cursor gives rows to one goroutine at a time.
type Cursor struct {
	planner       planner
	isExponential bool
	last          int64

	plan    *plan
	source  source
	primes  int   // how many the latest rows took
	planned int64 // the count of rows that was last asked of the planner
	faulty  int64 // such a count that failed, or 0
	value   big.Int
}

// Row returns row n, or its residue if there is a modulus. It is 0 for a negative
// n. Rows may be asked for in any order, and are fastest in ascending order. The
// caller must not change the value, which is valid until the next call.
func (c *Cursor) Row(ctx context.Context, n int64) (*big.Int, error) {
	if n < 0 {
		return c.value.SetInt64(0), nil
	}
	row, err := c.row(ctx, n)
	if err != nil {
		return nil, c.explain(err, fmt.Sprintf("at n=%d, ", n))
	}
	if !row.IsInt() {
		return nil, c.notWhole(n, row)
	}
	if word, ok := row.Int64(); ok {
		return c.value.SetInt64(word), nil
	}
	return row.Num(), nil
}

func (c *Cursor) row(ctx context.Context, n int64) (row exact.Value, err error) {
	c.planner.ctx = ctx
	for {
		if row, err = c.tryRow(ctx, n); !c.mayRetry(n, err) {
			return row, err
		}
	}
}

// mayRetry reports whether a failure may be that of a later row than n, such as a
// term that divides by zero or is too long. If so, the next plan stops short of it.
func (c *Cursor) mayRetry(n int64, err error) bool {
	if err == nil {
		return false
	}
	c.plan, c.source = nil, nil
	var cause *exact.Error
	isOfRow := errors.As(err, &cause) && cause.Cause <= exact.TooLong && !errors.Is(err, errEndless)
	if !isOfRow || c.planner.lacksFirstTerms() || c.planned <= n+1 {
		return false
	}
	c.faulty = c.planned
	return true
}

func (c *Cursor) tryRow(ctx context.Context, n int64) (row exact.Value, err error) {
	defer exact.Catch(&err)
	if c.source == nil || n >= c.plan.count || !c.source.holds(n) {
		c.source = nil
		if err := c.planFor(n); err != nil {
			return row, err
		}
		c.source = c.open(c.plan, n)
	}
	budget := c.plan.budget
	budget.SetContext(ctx)
	budget.Restart()
	row = c.source.row(n)
	if m := c.planner.config.Mod; m != 0 && row.IsInt() {
		row = budget.Mod(row, exact.Int(int64(m)))
	}
	return row, nil
}

// planFor makes a new plan that reaches row n.
func (c *Cursor) planFor(n int64) (err error) {
	defer exact.Catch(&err)
	c.last = max(c.last, min(n, farOrder))
	if c.plan == nil || c.plan.count == allKnown || n < plainRows {
		// A short plan shows whether the series is rational, and so needs no longer one.
		if err := c.planWithin(min(n, plainRows-1), min(c.last+1, plainRows)); err != nil || n < c.plan.count {
			return err
		}
	}
	// The counts fall by a constant ratio from the last, so that little is done twice.
	// The work of a program rises faster than that of a cascade, so its ratio is lower.
	ratio := int64(2)
	if c.plan.cascade != nil {
		ratio = 8
	}
	count := c.last + 1
	for count/ratio > n {
		count /= ratio
	}
	const leastRowBytes, mostRows = 16, 1 << 30
	c.plan = nil
	budget := exact.NewBudget(c.planner.ctx, c.planner.config.MaxMemory)
	budget.ForeseeMemory(float64(count) * leastRowBytes)
	if count > mostRows {
		budget.Foresee(math.Inf(1))
	}
	return c.planWithin(n, count)
}

// planWithin plans the rows below count, or fewer that reach row n if so many have failed.
func (c *Cursor) planWithin(n, count int64) (err error) {
	if c.faulty > n && count >= c.faulty {
		count = max(n+1, (n+c.faulty)/2)
	}
	c.planned = count
	c.plan, err = c.planner.plan(count)
	return err
}

// explain returns a failure with the formula, and a mark under the place.
func (c *Cursor) explain(err error, where string) error {
	var cause *exact.Error
	if !errors.As(err, &cause) {
		return err
	}
	if cause.Cause == exact.Stopped {
		return cause.Err
	}
	f, at := c.planner.formula, cause.Span
	if at == (syntax.Span{}) {
		at = f.Series.Span
	}
	return f.Errorf(at, "%s%w", where, cause.Err)
}

// notWhole returns the error for a row that is a fraction.
func (c *Cursor) notWhole(n int64, row exact.Value) error {
	f := c.planner.formula
	shown := row.String()
	if _, isResidue := c.source.(*residueStream); isResidue {
		shown = "a fraction"
	}
	if c.isExponential {
		return f.Errorf(f.Series.Span, "at n=%d, n! times the coefficient is %s, and a row must be an integer; "+
			"scale the series, or x, to clear the fraction", n, shown)
	}
	return f.Errorf(f.Series.Span, "at n=%d, the coefficient is %s, and a row must be an integer; "+
		"if this is an exponential generating function, start it with E.g.f.", n, shown)
}
