// Package seriescheck gives the residues of a generating function's rows, for verify.
//
// It works in another way than package series, so that one mistake cannot be made in
// both. It walks the tree as it was typed, with a truncated Laurent series for each
// node, modulo the oracle's random prime or the table's own M. Long series are
// multiplied by transforms, a long product is a sum of Euler's or the exponential of a
// sum, and an equation is solved by Newton's method until it is seen to hold. A rational
// function runs as a recurrence, in a window, and reaches a far-off row by halving.
//
// What a residue cannot tell, such as which root of a constant is meant, comes from the
// same walk over the rationals at a low precision. Where a division has no inverse
// modulo M, whole rows are rebuilt from many random primes, or else computed exactly.
//
// Only the proof that an infinite sum may be cut off is shared with the evaluator, and
// the terms just past each cutoff are tested.
package seriescheck

import (
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/refusal"
)

// A Check knows the residues of one generating function. Goroutines may share it,
// and its cursors share what it has computed.
type Check struct {
	formula *syntax.Formula
	last    int64
	modulus *oracle.Modulus

	lock       sync.Mutex
	meter      meter
	isStarted  bool
	recurrence *recurrence      // of a rational function
	firstTerms series[*big.Rat] // of an equation
	count      int64            // the rows that row can give
	row        func(n int64) uint64
}

// New prepares to check an Ordinary or Exponential formula, for rows up to last.
// It is quick, and each of its errors is a refusal.
func New(f *syntax.Formula, last int64, modulus *oracle.Modulus) (*Check, error) {
	if last >= far && f.Kind == syntax.Exponential {
		return nil, refusal.Errorf("cannot check n=%d: an e.g.f. has no shortcut to such a row", last)
	}
	return &Check{formula: f, last: max(0, last), modulus: modulus}, nil
}

// Cursor returns a new cursor, which has computed nothing yet.
func (c *Check) Cursor() *Cursor { return &Cursor{check: c} }

// A Cursor gives residues to one goroutine at a time.
type Cursor struct {
	check *Check
	meter meter
	run   *run
}

// Residue returns the residue of row n, which is 0 for a negative n. Rows may be
// asked for in any order, and are fastest in ascending order. An error is a refusal,
// unless it is that of the context.
func (c *Cursor) Residue(ctx context.Context, n int64) (residue uint64, err error) {
	if n < 0 {
		return 0, nil
	}
	err = try(func() { residue = c.residue(ctx, n) })
	switch {
	case err == nil:
		return residue, nil
	case ctx.Err() != nil:
		err = ctx.Err()
	default:
		err = refusal.Errorf("cannot check n=%d: %w; 'summa gen' on that row says more", n, err)
	}
	c.run = nil
	return 0, err
}

func (c *Cursor) residue(ctx context.Context, n int64) uint64 {
	if n > c.check.last {
		fail("it is past the rows that were announced")
	}
	if c.run == nil || n-c.run.origin < c.run.next-1 {
		r, residue := c.check.find(ctx, n)
		if r == nil {
			return residue
		}
		c.run = r.start(c.check.formula.Kind == syntax.Exponential)
	}
	c.meter.ctx = ctx
	c.meter.steps = 0
	return c.run.row(&c.meter, n)
}

// find returns the formula's recurrence if it has one, and otherwise a row's residue.
func (c *Check) find(ctx context.Context, n int64) (*recurrence, uint64) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.meter.ctx = ctx
	c.meter.steps = 0
	if !c.isStarted {
		if c.formula.Series.Has(syntax.Self) {
			c.firstTerms = c.newScope().firstTerms()
		} else {
			// Whatever stops this, the general way either passes it or reports it.
			_ = c.meter.attempt(func() { c.recurrence = c.newScope().recurrence(c.modulus, c.rows()) })
		}
		c.isStarted = true
	}
	if c.recurrence != nil {
		return c.recurrence, 0
	}
	if n >= c.count {
		// The counts fall from the last, so that little is done twice.
		const ratio, leastCount = 8, 64
		count := c.rows()
		for count/ratio > max(n, leastCount) {
			count /= ratio
		}
		c.row = c.expand(count)
		c.count = count
	}
	return nil, c.row(n)
}

// rows returns the count of rows, as nearly as a word holds it.
func (c *Check) rows() int64 { return min(c.last, whole-1) + 1 }

func (c *Check) newScope() *scope { return newScope(c.formula, &c.meter) }

// expand returns the residues of the rows below count.
func (c *Check) expand(count int64) func(n int64) uint64 {
	if count > maxTerms {
		fail("that needs more than 2 GiB of memory")
	}
	modulo := func(m *oracle.Modulus) []uint64 { return rows[uint64](c, &words{meter: &c.meter, m: m}, count) }
	var residues []uint64
	err := c.meter.attempt(func() { residues = modulo(c.modulus) })
	switch {
	case err == nil:
		return func(n int64) uint64 { return residues[n] }
	case c.modulus.IsRandom() && !errors.Is(err, errNoInverse):
		panic(fault{err})
	}
	l := newLift(count, modulo)
	var exact []*big.Rat
	return func(n int64) uint64 {
		if exact == nil {
			if row := l.row(&c.meter, n); row != nil {
				return c.modulus.OfBig(row)
			}
			exact = rows[*big.Rat](c, rationals{&c.meter}, count)
		}
		if exact[n] == nil {
			return 0
		}
		if !exact[n].IsInt() {
			fail("its value is not an integer")
		}
		return c.modulus.OfBig(exact[n].Num())
	}
}

// rows computes the rows below count in a field.
func rows[T any](c *Check, f field[T], count int64) []T {
	e := &expander[T]{scope: c.newScope(), field: f}
	var s series[T]
	if c.formula.Series.Has(syntax.Self) {
		s = e.solve(c.firstTerms, count)
	} else {
		s = e.right(s, count)
	}
	values := make([]T, count)
	copy(values, gather(s, 0, grid{step: 1, count: int(count)}))
	if c.formula.Kind == syntax.Exponential {
		factorial := f.ofInt(1)
		for n := int64(1); n < count; n++ {
			factorial = f.mul(factorial, f.ofInt(n))
			values[n] = f.mul(values[n], factorial)
		}
	}
	return values
}
