package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/progress"
)

// A Cause says what kind of failure an Error is.
type Cause int

// The causes of failure. Those from TooLong on are limits, and not faults of the formula.
const (
	// Undefined is an operation outside its domain.
	Undefined Cause = iota
	// DivisionByZero is set apart, because a first value may be the way out.
	DivisionByZero
	// TooLong is a value past the limit on digits.
	TooLong
	// TooSlow is work past the limit on steps.
	TooSlow
	// OutOfMemory is more than the Budget may hold.
	OutOfMemory
	// Stopped is the end of the context, or of the Ration.
	Stopped
)

// An Error is a failed operation. Its message does not show the formula, so that
// the caller can name the row and then mark the Span.
type Error struct {
	Cause Cause
	Span  syntax.Span
	Err   error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Catch, when deferred, turns the panic of a failed operation into an error.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *Error:
		*err = cause
	default:
		panic(cause)
	}
}

const (
	bitsPerDigit = math.Ln10 / math.Ln2
	// MaxBits is the length of 10^engine.MaxDigits. No value may be longer.
	MaxBits = 33_219_281
	// workingCopies is how many times its result's size a long multiplication holds.
	workingCopies = 8
	// reportSteps is the work between two reports of progress, about a millisecond.
	reportSteps = 1 << 17
)

// A Budget does arithmetic within the limits on digits, steps and memory. A step
// is one term of a sum, or one operation on a word of a wide value. A Budget
// serves one goroutine.
type Budget struct {
	ctx        context.Context
	steps      int64
	nextReport int64
	ration     int64 // the steps that are left before ErrRation, counted from the last Restart
	maxMemory  int64
	held       int64
	at         syntax.Span // the operation under way, for errors

	left, right, rest, scaled big.Int // scratch

	activity    string
	done, total float64
}

// NewBudget returns a budget that may hold so many bytes, or any number if that is 0.
func NewBudget(ctx context.Context, maxMemory int64) *Budget {
	if maxMemory <= 0 {
		maxMemory = math.MaxInt64
	}
	return &Budget{ctx: ctx, maxMemory: maxMemory, nextReport: reportSteps, ration: math.MaxInt64}
}

// SetContext changes the context that stops the work and hears of its progress.
func (b *Budget) SetContext(ctx context.Context) { b.ctx = ctx }

// ErrRation is the error of work that passed a Budget's Ration.
var ErrRation = errors.New("the trial took too many steps")

// Ration stops all work after about so many more steps, for a trial that is only
// worth making if it is quick.
func (b *Budget) Ration(steps int64) { b.ration = b.steps + steps }

// Restart begins a new count of steps. The limit is on the work for one row.
func (b *Budget) Restart() {
	b.nextReport -= b.steps
	b.ration -= b.steps
	b.steps = 0
	b.activity = ""
}

// Doing says what the next reports of progress are to show.
func (b *Budget) Doing(activity string, done, total float64) {
	b.activity = activity
	b.done, b.total = done, total
}

// Spend counts work that is about to be done.
func (b *Budget) Spend(steps int64) {
	b.steps += steps
	if b.steps >= b.nextReport {
		b.report()
	}
}

func (b *Budget) report() {
	b.nextReport = b.steps + reportSteps
	b.Foresee(0)
	err := b.ctx.Err()
	switch {
	case b.steps > b.ration:
		err = ErrRation
	case b.activity != "":
		err = progress.Report(b.ctx, b.activity, b.done, b.total)
	case b.steps > 1000*reportSteps: // One row has taken about a second.
		err = progress.Report(b.ctx, "evaluating the formula", 0, 0)
	}
	if err != nil {
		panic(&Error{Cause: Stopped, Span: b.at, Err: err})
	}
}

// Foresee fails at once if work that is sure to come would pass the limit.
func (b *Budget) Foresee(steps float64) {
	if float64(b.steps)+steps > engine.MaxSteps {
		b.fail(TooSlow, "this takes more than 10^11 steps, which is the limit; ask for a lower row")
	}
}

// Hold counts memory that is kept, or with a negative count, given back.
func (b *Budget) Hold(bytes int64) {
	if bytes > 0 {
		b.ForeseeMemory(float64(bytes))
	}
	b.held += bytes
}

// Spare returns the bytes that may still be held.
func (b *Budget) Spare() int64 { return b.maxMemory - b.held }

// ForeseeMemory fails at once if so many more bytes cannot be held.
func (b *Budget) ForeseeMemory(bytes float64) {
	if bytes > float64(b.Spare()) {
		b.fail(OutOfMemory, "this needs more memory than --max-memory allows; raise it, or ask for a lower row")
	}
}

// foreseeBits fails at once if a value of at least so many bits may not be made.
func (b *Budget) foreseeBits(bits float64) {
	if bits > MaxBits {
		b.fail(TooLong, "a value here has more than 10 million digits, which is the limit; ask for a lower row")
	}
	const negligibleBits = 1 << 16
	if bits > negligibleBits {
		b.ForeseeMemory(bits / 8 * workingCopies)
	}
}

// CheckDigits returns an error if an integer is past the limit on digits. The operations
// count only bits, and so let through a few values that have one digit too many.
func (b *Budget) CheckDigits(v Value) (err error) {
	defer Catch(&err)
	if v.den == isWide && v.Num().BitLen() == MaxBits && b.Cmp(v.Abs(), b.Pow(Int(10), Int(engine.MaxDigits))) >= 0 {
		b.foreseeBits(math.Inf(1))
	}
	return nil
}

// Mark says which part of the formula the next failure is to point at.
func (b *Budget) Mark(at syntax.Span) { b.at = at }

func (b *Budget) fail(cause Cause, format string, args ...any) {
	panic(&Error{Cause: cause, Span: b.at, Err: fmt.Errorf(format, args...)})
}
