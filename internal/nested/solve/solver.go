package solve

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"

	"github.com/summa/summa/internal/engine"
)

const (
	// maxPasses is the most passes that a solver keeps, however small they are.
	maxPasses = 1 << 16
	// passOverhead is the bytes of a pass that its own count leaves out.
	passOverhead = 2048
	// rowWork is the work of a row that an engine has at hand.
	rowWork = 100
)

// A Solver computes any rows of a job, and is quickest in their order. All the rows of one
// n come together, so where each x needs a pass of its own, it keeps those passes for the
// next n. It is for one goroutine.
type Solver struct {
	job     Job
	engines []Engine // the first is in use, and the rest are to fall back on

	passes    map[int64]*keptPass // by x, or under 0 if one pass serves every x
	held      int64               // bytes in passes
	reach     int64               // the largest n that is known to fit in memory
	additions int64
	outside   model.Point
	scratch   big.Int
}

type keptPass struct {
	Pass
	n     model.Span // what it can still serve
	bytes int64
}

// NewSolver returns a solver that tries some engines in order. If the job has no meter,
// the solver gets one of its own.
func NewSolver(job Job, engines []Engine) *Solver {
	if job.Meter == nil {
		job.Meter = new(meter.Meter)
	}
	return &Solver{job: job, engines: engines, passes: map[int64]*keptPass{}}
}

// Additions returns the tally of all the values so far, if the engine is Additive.
func (s *Solver) Additions() int64 { return s.additions }

// Bytes returns the memory that the solver holds.
func (s *Solver) Bytes() int64 { return s.held }

// Value sets z to the value at a point of the job, or at n = 0.
func (s *Solver) Value(ctx context.Context, z *big.Int, n, x int64) error {
	_, err := s.solve(ctx, request{Row: Row{N: n, X: x}, value: z})
	return s.explain(ctx, err, n, x)
}

// Sample is Value for an engine that builds on this solver. It leaves errors unexplained,
// for that engine's own solver to handle.
func (s *Solver) Sample(ctx context.Context, z *big.Int, n, x int64) error {
	_, err := s.solve(ctx, request{Row: Row{N: n, X: x}, value: z})
	return err
}

// Append appends the values at one n, for count values of x.
func (s *Solver) Append(ctx context.Context, out *batch.Batch, n, x, count int64) error {
	for count > 0 {
		appended, err := s.solve(ctx, request{Row: Row{N: n, X: x}, value: &s.scratch, out: out, count: count})
		if err != nil {
			return s.explain(ctx, err, n, x)
		}
		if appended == 0 {
			out.AppendBig(&s.scratch)
			appended = 1
		}
		x += appended
		count -= appended
	}
	return nil
}

// A request asks for a row's value. If it has a batch, an Appender may answer it by
// appending up to count rows instead.
type request struct {
	Row
	value *big.Int
	out   *batch.Batch
	count int64
}

// solve answers a request, and returns how many rows were appended.
func (s *Solver) solve(ctx context.Context, r request) (appended int64, err error) {
	if err := s.job.Meter.Spend(ctx, rowWork); err != nil {
		return 0, err
	}
	s.outside[model.SlotN] = expr.Word(r.N)
	s.outside[model.SlotX] = expr.Word(r.X)
	if r.N == 0 {
		return 0, s.termAlone(r.value, r.X)
	}
	r.First, err = s.job.First.At(&s.outside)
	if err != nil || r.First.Empty() {
		r.value.SetUint64(0)
		return 0, err
	}
	for {
		appended, err = s.ask(ctx, &r)
		if err == nil && appended == 0 {
			return 0, s.finish(r.value)
		}
		if err == nil || ctx.Err() != nil || !s.fallBack(err, r.N) {
			return appended, err
		}
	}
}

// termAlone sets z to the value at n = 0, where i stands for x.
func (s *Solver) termAlone(z *big.Int, x int64) error {
	at := model.Outside(0, x)
	at[model.SlotI] = expr.Word(x)
	term, err := s.job.TermAt(&at)
	if err != nil {
		return err
	}
	return s.finish(term.Into(z))
}

// finish reduces a value by the modulus, or checks its length.
func (s *Solver) finish(z *big.Int) error {
	switch mod := s.job.Mod; {
	case mod != 0 && (!z.IsUint64() || z.Uint64() >= mod):
		z.SetUint64(expr.FromBig(z).Residue(mod))
	case z.BitLen() >= expr.MaxBits-1 && expr.TooLong(new(big.Int).Abs(z)):
		return ErrTooLong
	}
	return nil
}

// explain adds the row to an error.
func (s *Solver) explain(ctx context.Context, err error, n, x int64) error {
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ErrTooLong):
		return fmt.Errorf("the value at n=%d, x=%d %w", n, x, ErrTooLong)
	case errors.As(err, new(TooBig)):
		if s.reach >= n { // this row fits, but its pass was for later rows as well
			n = s.job.N.High
			x = s.job.XAt(n).High
		}
		return TooBig{min(s.reach, n-1)}.At(n, x, s.job.MaxMemory)
	}
	return fmt.Errorf("row n=%d, x=%d: %w", n, x, err)
}

// ask puts a request to the engine in use, by a pass that was kept or by a new one.
func (s *Solver) ask(ctx context.Context, r *request) (appended int64, err error) {
	e, key := &s.engines[0], r.X
	if e.AllX {
		key = 0
	}
	kept := s.passes[key]
	if kept == nil || !kept.n.Holds(r.N) {
		s.forget(key)
		if kept, err = s.start(ctx, e, key, r.Row); err != nil {
			return 0, err
		}
	}

	if appender, ok := kept.Pass.(Appender); ok && r.out != nil {
		appended, err = appender.Append(ctx, r.out, r.Row, r.count)
	}
	if appended == 0 && err == nil {
		err = kept.Value(ctx, r.value, r.Row)
	}
	if e.Additive {
		s.additions += kept.Pass.(Tallier).Additions()
	}

	switch {
	case err != nil, !e.AllX && r.N == kept.n.High:
		s.forget(key)
	case kept.n.Low != r.N || kept.bytes == 0:
		kept.n.Low = r.N
		s.account(key, kept)
	}
	return appended, err
}

// start begins a pass at a row, and keeps it if later rows can use it.
func (s *Solver) start(ctx context.Context, e *Engine, key int64, row Row) (*keptPass, error) {
	job := s.job.Narrow(e, row.N, row.X)
	job.Memory -= s.held
	pass, err := e.Start(ctx, job)
	if err != nil {
		return nil, err
	}
	kept := &keptPass{Pass: pass, n: job.N}
	if e.AllX || job.N.Many() && len(s.passes) < maxPasses {
		s.passes[key] = kept
	}
	return kept, nil
}

// account records the size of a pass. Passes that wait for the next n may fill a quarter
// of the memory between them, and past that they are let go.
func (s *Solver) account(key int64, kept *keptPass) {
	if s.passes[key] != kept {
		return
	}
	size := kept.Bytes() + passOverhead
	s.held += size - kept.bytes
	kept.bytes = size
	if len(s.passes) > 1 && s.held > s.job.Memory/4 {
		s.forget(key)
	}
}

func (s *Solver) forget(key int64) {
	if kept := s.passes[key]; kept != nil {
		s.held -= kept.bytes
		delete(s.passes, key)
	}
}

// fallBack gets ready to try a row again after an engine's error. It reports false if
// nothing is left to try.
func (s *Solver) fallBack(err error, n int64) bool {
	if !DoesNotFit(err) {
		return false
	}
	wasCrowded := len(s.passes) > 0
	clear(s.passes)
	s.held = 0
	rest := s.engines[1:]
	if tooBig, ok := errors.AsType[TooBig](err); ok {
		s.reach = max(s.reach, tooBig.Reach)
		if n > s.job.N.Low {
			s.reach = max(s.reach, n-1)
		}
		if wasCrowded {
			return true // the same engine may fit now that it has all the memory
		}
		rest = slices.DeleteFunc(slices.Clone(rest), s.isEndless)
	}
	if len(rest) == 0 {
		return false
	}
	s.engines = rest
	return true
}

// isEndless reports whether an engine would save memory only by making so many more passes than the
// one in use that it might never finish. Asking the user for more memory is then the better answer.
func (s *Solver) isEndless(e Engine) bool {
	const manyTimes = 100
	return e.Cost > engine.MaxSteps && s.job.Passes(&e) > manyTimes*s.job.Passes(&s.engines[0])
}
