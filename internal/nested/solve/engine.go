// Package solve is what the engines of sums have in common, and the Solver that drives them.
//
// An engine computes in passes. One pass goes through the levels of the sum once, and may
// serve many rows on the way:
//
//   - An inward pass starts at the outermost sum, and counts the ways to reach each state.
//     Each level is the innermost of some n, so one pass serves every n if the bounds do
//     not mention n.
//   - An outward pass starts at the term, and finds what the sums inside each state come
//     to. It meets the outermost range last, so one pass serves every x if only that range
//     mentions x. If n and j matter only as n-j, each level is the outermost of some n.
//
// An engine may find, part of the way through, that it does not suit a sum or does not fit
// in memory. The Solver then moves on to the next engine.
package solve

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
)

// An Engine is one way to compute one sum.
type Engine struct {
	Scheme string // set by the planner
	Way    string // for people
	// AllN and AllX say whether one pass serves every n, and every x.
	AllN, AllX bool
	// Cost ranks the engines. It is roughly the cells of an array that one pass is worth, until
	// the planner multiplies it by the number of passes.
	Cost float64
	// Parallel is set where a pass is so quick to start that each worker may have its own.
	// Bytes then estimates the memory of a pass.
	Parallel bool
	Bytes    float64
	// Additive is set where a pass keeps a tally of all its additions.
	Additive bool

	// Start begins a pass for a job that the engine can serve in one.
	Start func(ctx context.Context, job Job) (Pass, error)

	// The rest let a table be judged before it is computed. Any of them may be nil.

	// Fits reports that every pass is sure to suit, and to stay within the job's memory.
	Fits func(job Job) bool
	// Overflows is set by an engine that lists states. It reports that a range which the
	// job's one row runs through is sure to take more than the job's memory.
	Overflows func(ctx context.Context, job Job, w *model.Witness) bool
	// Reach returns an n below the job's that is sure to fit in memory, or 0.
	Reach func(ctx context.Context, job Job) int64
}

// Inward returns the engine with what an inward pass can serve.
func (e Engine) Inward(s *model.Sum) Engine {
	e.Way += ", inward"
	e.AllN = !s.First.Uses(model.SlotN) && !s.Inner.Uses(model.SlotN)
	e.AllX = !s.First.Uses(model.SlotX) && !s.Uses(model.SlotX)
	return e
}

// Outward returns the engine with what an outward pass can serve.
func (e Engine) Outward(s *model.Sum) Engine {
	e.Way += ", outward"
	e.AllN = model.ByDepth(s.Inner.Low, s.Inner.High, s.Term)
	e.AllX = !s.Uses(model.SlotX)
	return e
}

// A Row is a point of the table with n ≥ 1, and its outermost range, which is not empty.
type Row struct {
	N, X  int64
	First expr.Interval
}

// A Pass is one journey of an engine through the levels. It is asked for rows of its job,
// and their n never decreases.
type Pass interface {
	// Value sets z to a row's value, or under a modulus to a number congruent to it.
	Value(ctx context.Context, z *big.Int, row Row) error
	// Bytes returns the memory that the pass holds.
	Bytes() int64
}

// An Appender is a Pass that can sometimes put values straight into a batch, without
// making a big.Int of each and converting it to decimal.
type Appender interface {
	// Append is offered count rows along x, from the given one on. It appends the first
	// few or all, and returns how many. After a 0, Value is asked for the row.
	Append(ctx context.Context, out *batch.Batch, row Row, count int64) (int64, error)
}

// A Tallier is the Pass of an Additive engine.
type Tallier interface {
	// Additions returns how many the last value took.
	Additions() int64
}

// ErrUnsuited is an engine's way to hand a sum to the next engine.
var ErrUnsuited = errors.New("the scheme does not suit this sum")

// Unsuited returns ErrUnsuited with a reason.
func Unsuited(reason string) error { return fmt.Errorf("%w: %s", ErrUnsuited, reason) }

// Doubt turns a fault in an expression into ErrUnsuited, and leaves other errors as they
// are. It is for engines that visit states that the sum may not reach: a fault there is
// none of the sum's, and an engine that visits only real states will tell.
func Doubt(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil || errors.Is(err, meter.ErrSpent) || DoesNotFit(err) {
		return err
	}
	return Unsuited(err.Error())
}

// DoesNotFit reports whether an error is the engine's and not the sum's, so that another
// engine might do better.
func DoesNotFit(err error) bool {
	return errors.Is(err, ErrUnsuited) || errors.Is(err, model.ErrWideIndex) || errors.As(err, new(TooBig))
}

// TooBig says that a sum needs more memory than it may have.
type TooBig struct {
	Reach int64 // the largest n that is known to fit, or 0
}

func (e TooBig) Error() string {
	if e.Reach <= 0 {
		return "lower n or x, or allow more memory"
	}
	return fmt.Sprintf("n can go up to %d for sure, and further with a lower x or more memory", e.Reach)
}

// At returns the error as the user sees it.
func (e TooBig) At(n, x, maxMemory int64) error {
	return fmt.Errorf("the sum at n=%d, x=%d needs more than --max-memory %s; %w",
		n, x, humanize.IBytes(uint64(maxMemory)), e)
}

// ErrTooLong says that a value has too many digits.
var ErrTooLong = errors.New("passes the limit of 10 million digits; lower n, or add --mod")

// BigOverhead is the bytes of a big.Int's header, and of the spare words that it allocates.
const BigOverhead = 80
