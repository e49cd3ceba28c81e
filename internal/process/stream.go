package process

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"runtime"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/progress"
)

// A stream is the entries that a process starts from: either an expression in t, or an
// input. It knows what bounds it can on their sizes and signs.
type stream struct {
	start *expr.Expr
	// lastBits is the length of the last entry, where intervals cannot bound start.
	lastBits int

	input       engine.Input
	entries     engine.Stream // what the input gave
	count       int64         // of those entries
	sectionSize int64
	peaks       []int // the most bits in an entry, up to the end of each section
	signs       signRange
}

// A signRange holds the least and the greatest sign that some entries may have.
type signRange struct{ least, greatest int }

var anySign = signRange{least: -1, greatest: 1}

// isMixed reports whether entries may cancel each other.
func (r signRange) isMixed() bool { return r == anySign }

// isStrict reports whether the entries are all at least 1, or all at most -1.
func (r signRange) isStrict() bool { return r.least*r.greatest == 1 }

// prepare learns how long the first count entries are. For an input, that reads them all.
func (s *stream) prepare(ctx context.Context, count int64) error {
	if s.input != nil {
		return s.surveyInput(ctx, count)
	}
	if _, ok := s.enclose(expr.Word(count)); ok {
		return nil
	}
	last, err := evalAt(s.start, count)
	s.lastBits = last.BitLen()
	return err
}

func (s *stream) surveyInput(ctx context.Context, count int64) (err error) {
	s.entries, err = s.input(ctx, count)
	if err != nil {
		return err
	}
	s.count = count
	s.sectionSize = count/sections + 1
	s.signs = signRange{least: 1, greatest: -1}
	peak := 0
	err = s.eachInputEntry(ctx, func(t int64, entry *big.Int) {
		peak = max(peak, entry.BitLen())
		s.signs.least = min(s.signs.least, entry.Sign())
		s.signs.greatest = max(s.signs.greatest, entry.Sign())
		if t%s.sectionSize == 0 {
			s.peaks = append(s.peaks, peak)
		}
	})
	s.peaks = append(s.peaks, peak)
	return err
}

// eachInputEntry visits the entries of a prepared input, from t = 1.
func (s *stream) eachInputEntry(ctx context.Context, visit func(t int64, entry *big.Int)) error {
	var t, work int64
	for entry, err := range s.entries {
		if err != nil {
			return err
		}
		t++
		visit(t, entry)
		work += inputWork(entry)
		if work >= workPerReport {
			work = 0
			if err := progress.Report(ctx, "reading the input", float64(t), float64(s.count)); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// inputWork is about that of reading an entry's line, and of parsing its digits.
func inputWork(entry *big.Int) int64 { return 16*entryWork + int64(entry.BitLen()) }

// enclose bounds the first count entries of start.
func (s *stream) enclose(count expr.Int) (expr.Interval, bool) {
	return s.start.Enclose([]expr.Interval{{Low: expr.Word(1), High: count}})
}

// log2 estimates the logarithm of the greatest absolute value among the first count
// entries, and reports whether that is sure to be an upper bound.
func (s *stream) log2(count expr.Int) (log2 float64, isSure bool) {
	if s.input == nil {
		entries, ok := s.enclose(count)
		if !ok {
			return float64(s.lastBits), false
		}
		return entries.Magnitudes().High.Log2Above(), true
	}
	if s.peaks == nil {
		return 0, false
	}
	section := int64(len(s.peaks) - 1)
	if word, ok := count.Int64(); ok {
		section = min(section, word/s.sectionSize)
	}
	return float64(s.peaks[section]), true
}

// signsOf bounds the signs of the first count entries.
func (s *stream) signsOf(count expr.Int) signRange {
	if s.input == nil {
		if entries, ok := s.enclose(count); ok {
			return signRange{least: entries.Low.Sign(), greatest: entries.High.Sign()}
		}
	}
	if s.peaks == nil {
		return anySign
	}
	return s.signs
}

// A reader yields a stream's entries in turn, from a counter or from an input.
type reader struct {
	counter *counter
	pull    func() (*big.Int, error, bool)
	pulled  int64
}

func (s *stream) open() *reader {
	if s.input == nil {
		return &reader{counter: newCounter(s.start, 1)}
	}
	pull, stop := iter.Pull2(s.entries)
	r := &reader{pull: pull}
	// A filler is never closed, so the input is let go when its reader is collected.
	runtime.AddCleanup(r, func(stop func()) { stop() }, stop)
	return r
}

// next returns an entry, which is valid until the next call, and the work that it took.
func (r *reader) next() (entry expr.Int, work int64, err error) {
	if r.counter != nil {
		entry, isSlow, err := r.counter.next()
		if isSlow {
			return entry, slowWork, err
		}
		return entry, entryWork, err
	}
	r.pulled++
	value, err, ok := r.pull()
	runtime.KeepAlive(r)
	if !ok || err != nil {
		return expr.Int{}, 0, errors.Join(fmt.Errorf("the input has no entry %d", r.pulled), err)
	}
	return expr.FromBig(value), inputWork(value), nil
}
