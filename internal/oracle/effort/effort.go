// Package effort counts the steps that a check takes. One count serves three
// ends: it shows progress, it stops a check that has been cancelled, and it
// refuses a check that would never finish.
//
// A step is about one addition or multiplication of residues.
package effort

import (
	"context"
	"errors"
	"math"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// Limit is the most steps that reaching one row may take. It is above the limit
// on writing, because the oracle's way to a row may be a few times longer than an
// engine's, and whatever was written must be checked.
const Limit = 4 * engine.MaxSteps

// reportEvery steps take somewhat less than a millisecond.
const reportEvery = 1 << 17

// ErrBudget is the error of work that would pass the budget of its Meter.
var ErrBudget = errors.New("the work would pass its budget")

// A Meter counts the steps of one goroutine.
type Meter struct {
	ctx      context.Context
	activity string
	budget   float64

	spent      float64
	nextReport float64
	// Progress is shown from start to goal, which are values of spent.
	start, goal float64
}

// Start returns a Meter that reports progress under the name of an activity.
func Start(ctx context.Context, activity string) *Meter {
	return &Meter{ctx: ctx, activity: activity, budget: math.Inf(1), nextReport: reportEvery}
}

// SetBudget bounds all the steps of work that is only worth doing if it is cheap.
func (m *Meter) SetBudget(steps float64) { m.budget = steps }

// Spent returns the steps so far.
func (m *Meter) Spent() float64 { return m.spent }

// Expect announces that reaching a row takes so many more steps. It returns a
// refusal if they are too many.
func (m *Meter) Expect(steps float64) error {
	if steps > Limit {
		return refusal.Errorf("checking it would take %s steps, and the limit is %s",
			refusal.Figure(steps), refusal.Figure(Limit))
	}
	if m.spent+steps > m.budget {
		return ErrBudget
	}
	if m.spent >= m.goal {
		m.start = m.spent
	}
	m.goal = max(m.goal, m.spent+steps)
	return nil
}

// Spend counts some steps. The work must stop if it returns an error.
func (m *Meter) Spend(steps int) error {
	m.spent += float64(steps)
	if m.spent < m.nextReport {
		return nil
	}
	return m.report()
}

func (m *Meter) report() error {
	if m.spent > m.budget {
		return ErrBudget
	}
	total := m.goal - m.start
	if m.spent > m.goal {
		total = 0 // Nobody announced this work, so its end is not known.
	}
	if err := progress.Report(m.ctx, m.activity, m.spent-m.start, total); err != nil {
		return err
	}
	m.nextReport = m.spent + reportEvery
	return nil
}
