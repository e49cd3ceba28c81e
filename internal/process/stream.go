package process

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"runtime"
	"slices"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
)

// A stream is the entries that a process starts from: an expression in t, or
// an input.
type stream struct {
	start *expr.Expr
	input engine.Input

	entries engine.Stream // of the input
	stride  int64
	peaks   []int // the most bits in an input, up to the end of each stride
	// lastBits is the length of the last entry, where intervals cannot bound start.
	lastBits int
}

// prepare reads as much as it takes to know how long the entries are.
func (s *stream) prepare(ctx context.Context, count int64) (err error) {
	if s.input == nil {
		if _, ok := s.start.Enclose([]expr.Interval{expr.Between(1, count)}); !ok {
			var last expr.Int
			last, err = s.start.Eval([]expr.Int{expr.Word(count)})
			s.lastBits = last.BitLen()
		}
		return err
	}
	if s.entries, err = s.input(ctx, count); err != nil {
		return err
	}
	const marks = 1024
	s.stride, s.peaks = count/marks+1, []int{0}
	var read int64
	for entry, err := range s.entries {
		if err != nil {
			return err
		}
		last := len(s.peaks) - 1
		s.peaks[last] = max(s.peaks[last], entry.BitLen())
		if read++; read%s.stride == 0 {
			s.peaks = append(s.peaks, s.peaks[last])
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// log2 estimates the logarithm of the greatest of the first count entries, and
// reports whether that is sure to be an upper bound.
func (s *stream) log2(count expr.Int) (float64, bool) {
	if s.input == nil {
		if values, ok := s.start.Enclose([]expr.Interval{{Low: expr.Word(1), High: count}}); ok {
			return values.High.Log2Above(), true
		}
		return float64(s.lastBits), false
	}
	if s.peaks == nil {
		return 0, false
	}
	mark := int64(len(s.peaks) - 1)
	if word, ok := count.Int64(); ok {
		mark = min(mark, word/s.stride)
	}
	return float64(s.peaks[mark]), true
}

// A reader yields a stream's entries in turn.
type reader struct {
	start  *expr.Expr
	runner *expr.Runner
	values []expr.Int
	ahead  []int64 // entries already evaluated
	slowly int64   // the last t of a run that has to be evaluated one by one
	pull   func() (*big.Int, error, bool)
	t      int64
}

func (s *stream) open() *reader {
	r := &reader{start: s.start, values: make([]expr.Int, 1)}
	if s.input == nil {
		r.runner = s.start.Runner(0)
		return r
	}
	// A Filler is never closed, so the input is let go when its reader is.
	var stop func()
	r.pull, stop = iter.Pull2(s.entries)
	runtime.AddCleanup(r, func(stop func()) { stop() }, stop)
	return r
}

// next returns an entry, which is valid until the next call.
func (r *reader) next() (expr.Int, error) {
	const runLength = 512
	r.t++
	if r.pull != nil {
		entry, err, ok := r.pull()
		runtime.KeepAlive(r)
		if !ok || err != nil {
			return expr.Int{}, errors.Join(fmt.Errorf("the input has no entry %d", r.t), err)
		}
		return expr.FromBig(entry), nil
	}
	if len(r.ahead) == 0 && r.t > r.slowly {
		if r.ahead = r.runner.Run(r.values, r.t, runLength); r.ahead == nil || slices.Min(r.ahead) < 0 {
			r.ahead, r.slowly = nil, r.t+runLength
		}
	}
	if len(r.ahead) > 0 {
		entry := r.ahead[0]
		r.ahead = r.ahead[1:]
		return expr.Word(entry), nil
	}
	r.values[0] = expr.Word(r.t)
	entry, err := r.start.Eval(r.values)
	if err == nil && entry.Sign() < 0 {
		err = fmt.Errorf("%w; a stream holds natural numbers", r.start.Fault(r.values, "is negative"))
	}
	return entry, err
}
