// Package meter counts the work of a sum's engines. Every loop of an engine charges what
// it is about to do to a Meter, and that one call shows progress, notices cancellation and
// enforces a budget.
//
// A unit of work is about a nanosecond. Work is worked out from the sizes of numbers and
// never from a clock, so a budget runs out at the same place on every machine.
package meter

import (
	"context"
	"errors"
	"math"

	"github.com/summa/summa/internal/progress"
)

// Millisecond is about a millisecond of work.
const Millisecond = 1_000_000

// ErrSpent says that a meter's budget has run out.
var ErrSpent = errors.New("the budget of work is spent")

// A Meter is for one goroutine. Its zero value has no budget to run out of.
type Meter struct {
	// Budget is the most work that may be done, or 0 for no limit.
	Budget int64

	spent, reported int64
	// The pass at hand has finished some of its levels, and a fraction of the next.
	level, levels, fraction float64
}

// Spend charges some work. It fails if the context has ended or the budget is spent.
func (m *Meter) Spend(ctx context.Context, work int64) error {
	m.spent += work
	if m.Budget > 0 && m.spent > m.Budget {
		return ErrSpent
	}
	if m.spent-m.reported < Millisecond {
		return ctx.Err()
	}
	m.reported = m.spent
	return progress.Report(ctx, "summing", m.level+m.fraction, m.levels)
}

// AtLevel says how many of its levels the pass at hand has finished.
func (m *Meter) AtLevel(done, total int64) {
	m.level = float64(done)
	m.levels = float64(total)
	m.fraction = 0
}

// WithinLevel says how much of the next level is finished.
func (m *Meter) WithinLevel(done, total float64) { m.fraction = done / total }

// Adding returns the work of adding two big.Ints of some length.
func Adding(bits int) int64 {
	const perCall = 10
	return perCall + int64(bits/64)
}

// Multiplying returns the work of a product of some length. It grows as the power 1.5 of
// the length, which is close to Karatsuba's method.
func Multiplying(bits int) int64 {
	words := int64(bits / 64)
	return Adding(bits) + 2*words*int64(math.Sqrt(float64(words)))
}
