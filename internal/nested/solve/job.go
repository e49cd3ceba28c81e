package solve

import (
	"context"
	"sort"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/vector"
)

// MostProbed is how many levels are looked at when engines are tried and ranked. Each
// pass still makes its own full checks.
const MostProbed = 2048

// A Job is some rows of a sum, and the means that they may be computed with.
type Job struct {
	*model.Sum
	// N and X hold the rows. N starts at 1 or above, since n = 0 needs no engine.
	N, X model.Span
	// From and To are set where an end of the range of x follows n.
	From, To grid.Bound

	// Memory is the bytes that the passes may hold, and MaxMemory the user's limit on everything.
	Memory, MaxMemory int64
	CPU               vector.CPU
	Meter             *meter.Meter
	// MayYield is unset where a scheme is forced, so that no other scheme can take over.
	MayYield bool
	// StatesPerX is the result of CountStatesPerX, which several engines' costs rest on.
	StatesPerX float64
	// Plan returns the engines for another job, best first, for an engine that builds on others.
	Plan func(ctx context.Context, job Job) []Engine
}

// Over returns the job for every x in a span at every n in a span.
func (j Job) Over(n, x model.Span) Job {
	j.N, j.X = n, x
	j.From, j.To = grid.Bound{}, grid.Bound{}
	return j
}

// XAt returns the values of x that the job has at one n.
func (j Job) XAt(n int64) model.Span {
	x := j.X
	if j.From.IsSet() {
		x.Low = max(x.Low, j.From.Of(n))
	}
	if j.To.IsSet() {
		x.High = min(x.High, j.To.Of(n))
	}
	return x
}

// RunLength returns about how many values of x each n has.
func (j Job) RunLength() float64 {
	length := func(x model.Span) float64 { return max(1, float64(x.High)-float64(x.Low)+1) }
	return (length(j.XAt(j.N.Low)) + length(j.XAt(j.N.High))) / 2
}

// Passes returns about how many passes an engine needs for the job.
func (j Job) Passes(e *Engine) float64 {
	everyN := float64(j.N.High-j.N.Low) + 1
	everyX := float64(j.X.High-j.X.Low) + 1
	rows := everyN * j.RunLength()
	switch {
	case e.AllN && e.AllX:
		return 1
	case e.AllN:
		return min(everyX, rows)
	case e.AllX:
		return everyN
	}
	return rows
}

// Narrow returns the part of the job that one pass of an engine serves, from a row on.
func (j Job) Narrow(e *Engine, n, x int64) Job {
	switch {
	case e.AllN && e.AllX:
		j.N.Low = n
		return j
	case e.AllN:
		return j.Over(model.Between(n, j.lastN(n, x)), model.Only(x))
	case e.AllX:
		return j.Over(model.Only(n), j.XAt(n))
	}
	return j.Over(model.Only(n), model.Only(x))
}

// lastN returns the last n that has a row at x, given one that has. Each end of the range
// of x moves one way, so those n are consecutive.
func (j Job) lastN(n, x int64) int64 {
	if j.XAt(j.N.High).Holds(x) {
		return j.N.High
	}
	const farthest = 1<<31 - 1 // an int on every machine; a pass that ends early is only started again
	return n + int64(sort.Search(int(min(j.N.High-n, farthest)), func(k int) bool {
		return !j.XAt(n + int64(k) + 1).Holds(x)
	}))
}

// Outermost encloses the outermost ranges that an outward pass meets at a level. The pass
// numbers its levels as the job's last n does, so a lower n starts at a deeper level.
func (j Job) Outermost(level int64) (expr.Interval, error) {
	n := j.N.High - level + 1
	if n < j.N.Low {
		return model.Nothing, nil
	}
	x := j.XAt(n).Interval()
	if x.Empty() {
		return model.Nothing, nil
	}
	first, ok := j.First.Enclose(&model.Box{model.SlotN: expr.Between(n, n), model.SlotX: x})
	if !ok {
		return model.Nothing, model.ErrWideIndex
	}
	return first, nil
}

// CountStates bounds the states that a pass for some x lists, over the first MostProbed levels.
func (j Job) CountStates(x model.Span) float64 {
	const countless = 1e200 // leaves room to multiply by a number of passes
	n := model.Only(min(j.N.High, MostProbed))
	return min(countless, j.Outline(n, x, model.Thorough).States) + 1
}

// CountStatesPerX returns the greatest CountStates at the ends and the middle of the job's x.
func (j Job) CountStatesPerX() float64 {
	states := j.CountStates(model.Only(j.X.High))
	if j.X.Many() {
		middle := j.X.Low + (j.X.High-j.X.Low)/2
		states = max(states, j.CountStates(model.Only(j.X.Low)), j.CountStates(model.Only(middle)))
	}
	return states
}
