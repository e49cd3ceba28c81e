package nested

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/expr"
)

// A span is an interval in words, both ends included.
type span struct{ low, high int64 }

func (s span) size() int64 { return max(0, s.high-s.low+1) }

func (s span) interval() expr.Interval { return expr.Between(s.low, s.high) }

// A job is the rows that one pass has to serve.
type job struct {
	*sum
	n, x   span // n ≥ 1
	memory int64
	tally  *tally
	// mayYield is unset where a scheme is forced, and no other can take over.
	mayYield bool
}

// A pass is one run of an engine.
type pass interface {
	// value sets z to the sum, or with a modulus to a number congruent to it.
	// first is the outermost range, which is not empty. n never decreases.
	value(ctx context.Context, z *big.Int, n, x int64, first expr.Interval) error
	// bytes is the memory that the pass holds.
	bytes() int64
}

// An evaluator is one way to compute a sum.
type evaluator struct {
	scheme, way string
	inward      bool    // from the outermost sum in
	allN, allX  bool    // whether one pass serves every n, and every x
	cost        float64 // roughly, additions for the whole table
	start       func(ctx context.Context, j job) (pass, error)
}

// errUnsuited is an evaluator's way to hand a sum to the next. Engines that visit
// more states than the sum reaches do so on any fault, which may not be real.
var errUnsuited = errors.New("the evaluator does not suit this sum")

func unsuited(reason string) error { return fmt.Errorf("%w: %s", errUnsuited, reason) }

// doubt turns a fault into errUnsuited, and leaves other errors as they are.
func doubt(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil || errors.Is(err, errUnsuited) || errors.As(err, new(tooBig)) {
		return err
	}
	return unsuited(err.Error())
}

// tooBig says that a sum needs more memory than it may have.
type tooBig struct{ reach int64 } // the largest n known to fit

func (e tooBig) Error() string { return fmt.Sprintf("n can go up to %d", e.reach) }

func (e tooBig) explain(n, x, memory int64) error {
	lowerX := ""
	if x > 1 {
		lowerX = "a lower x or "
	}
	return fmt.Errorf("the sum at n=%d, x=%d needs more than --max-memory %s; %w, or further with %smore memory",
		n, x, humanize.IBytes(uint64(headroom*memory)), e, lowerX)
}

var errTooLong = errors.New("passes the limit of 10 million digits; lower n, or add --mod")

// A solver computes any rows of a table, and is quickest in their order. Rows
// of one n come together, so it keeps a pass for each x that has its own.
type solver struct {
	job     // the whole table
	engines []evaluator
	passes  map[int64]*keptPass
	held    int64 // bytes in passes
	reach   int64 // the largest n known to fit
	outside point
}

type keptPass struct {
	pass
	n     span // what it can still serve
	bytes int64
}

func newSolver(table job, engines []evaluator) *solver {
	table.tally = new(tally)
	return &solver{job: table, engines: engines, passes: map[int64]*keptPass{}}
}

// value sets z to the value at a point of the table.
func (s *solver) value(ctx context.Context, z *big.Int, n, x int64) error {
	err := s.unreduced(ctx, z, n, x)
	switch {
	case err == nil && s.mod != 0:
		if !z.IsUint64() || z.Uint64() >= s.mod {
			z.SetUint64(expr.FromBig(z).Residue(s.mod))
		}
		return nil
	case err == nil && !expr.TooLong(z):
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil || errors.Is(err, errTooLong):
		return fmt.Errorf("the value at n=%d, x=%d %w", n, x, errTooLong)
	case errors.As(err, new(tooBig)):
		if s.reach >= n { // the pass was for later rows as well
			n = s.n.high
		}
		return tooBig{min(s.reach, n-1)}.explain(n, x, s.memory)
	}
	return fmt.Errorf("row n=%d, x=%d: %w", n, x, err)
}

func (s *solver) unreduced(ctx context.Context, z *big.Int, n, x int64) error {
	s.outside = outside(n, x)
	if n == 0 {
		s.outside[slotI] = expr.Word(x)
		term, err := s.termAt(&s.outside)
		term.Into(z)
		return err
	}
	first, err := s.first.at(&s.outside)
	if err != nil || first.Empty() {
		z.SetUint64(0)
		return err
	}
	for {
		err := s.run(ctx, z, n, x, first)
		if err == nil || ctx.Err() != nil || !s.recover(err, n) {
			return err
		}
	}
}

// run asks the leading evaluator, by a pass that it has kept or by a new one.
func (s *solver) run(ctx context.Context, z *big.Int, n, x int64, first expr.Interval) error {
	const maxPasses = 1 << 16
	e, key := &s.engines[0], x
	if e.allX {
		key = 0
	}
	kept := s.passes[key]
	if kept == nil || n < kept.n.low || n > kept.n.high {
		s.forget(key)
		j := s.narrow(e, n, x)
		j.memory -= s.held
		started, err := e.start(ctx, j)
		if err != nil {
			return err
		}
		kept = &keptPass{pass: started, n: j.n}
		if e.allX || j.n.high > n && len(s.passes) < maxPasses {
			s.passes[key] = kept
		}
	}
	err := kept.value(ctx, z, n, x, first)
	if kept.n.low != n || kept.bytes == 0 {
		s.account(key, kept, n)
	}
	if err != nil {
		s.forget(key)
	}
	return err
}

// account records a pass's size, and lets it go if others need the room.
func (s *solver) account(key int64, kept *keptPass, n int64) {
	if s.passes[key] != kept {
		return
	}
	const overhead = 512
	size := kept.pass.bytes() + overhead
	s.held, kept.bytes, kept.n.low = s.held+size-kept.bytes, size, n
	if len(s.passes) > 1 && s.held > s.memory/4 {
		s.forget(key)
	}
}

func (s *solver) forget(key int64) {
	if kept := s.passes[key]; kept != nil {
		s.held -= kept.bytes
		delete(s.passes, key)
	}
}

// narrow returns the part of a table that an evaluator serves from a row on.
func (j job) narrow(e *evaluator, n, x int64) job {
	if j.n.low = n; !e.allN {
		j.n.high = n
	}
	if !e.allX {
		j.x = span{x, x}
	}
	return j
}

// recover reports whether anything is left to try after an evaluator's error.
func (s *solver) recover(err error, n int64) bool {
	crowded, rest := len(s.passes) > 0, s.engines[1:]
	clear(s.passes)
	s.held = 0
	if big := (tooBig{}); errors.As(err, &big) {
		if s.reach = max(s.reach, big.reach); n > s.n.low {
			s.reach = max(s.reach, n-1)
		}
		if crowded {
			return true
		}
		// Where the states have no gaps, no other way to list them is smaller.
		if s.engines[0].scheme == schemeArrays && s.gapless() {
			rest = slices.DeleteFunc(slices.Clone(rest), func(e evaluator) bool { return e.scheme != schemePolynomial })
		}
	} else if !errors.Is(err, errUnsuited) {
		return false
	}
	if len(rest) > 0 {
		s.engines = rest
	}
	return len(rest) > 0
}

// gapless reports whether all the ranges of a level share an end.
func (j job) gapless() bool {
	shared := func(b bounds, slots ...int) bool { return !b.low.Root.Uses(slots...) || !b.high.Root.Uses(slots...) }
	return shared(j.inner, j.state...) && (shared(j.first, slotN, slotX) || j.n.size() == 1 && j.x.low == j.x.high)
}
