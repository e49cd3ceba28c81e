package seriescheck

import (
	"context"
	"errors"
	"fmt"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/progress"
)

// A fault is the panic by which a walk gives up.
type fault struct{ error }

func fail(format string, args ...any) { panic(fault{fmt.Errorf(format, args...)}) }

var (
	// errImprecise asks for a walk with more precision.
	errImprecise = errors.New("a series that is divided by seems to be 0")
	// errNoInverse says that a division has no meaning modulo M.
	errNoInverse = errors.New("it divides by zero")
	errUnsettled = errors.New("its equation does not settle")
)

// try returns the fault of an action, or nil.
func try(action func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case fault:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	action()
	return nil
}

// A meter counts the work for one row, and reports it.
type meter struct {
	ctx                context.Context
	steps, sinceReport int64
}

func (m *meter) spend(steps int) {
	const reportSteps = 1 << 18
	m.steps += int64(steps)
	m.sinceReport += int64(steps)
	if m.sinceReport < reportSteps {
		return
	}
	m.sinceReport = 0
	m.expect(0)
	if err := progress.Report(m.ctx, "expanding the generating function", 0, 0); err != nil {
		panic(fault{err})
	}
}

// expect gives up at once if work to come would pass the limit.
func (m *meter) expect(steps float64) {
	if float64(m.steps)+steps > engine.MaxSteps {
		fail("that takes more than 10^11 steps")
	}
}

// attempt is try for an action that has an alternative. It passes on the end of the context.
func (m *meter) attempt(action func()) error {
	err := try(action)
	if err != nil && m.ctx.Err() != nil {
		panic(fault{m.ctx.Err()})
	}
	return err
}
