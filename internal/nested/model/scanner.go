package model

import (
	"context"
	"errors"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
)

// BlockSize is how many states a Scanner evaluates together. A block's numbers stay in
// the first-level cache.
const BlockSize = 512

// ErrWideIndex says that a state is too far from 0 for a Scanner.
var ErrWideIndex = errors.New("an index is too large for an array")

// ToSpan returns an interval as a span, if a Scanner can take it.
func ToSpan(r expr.Interval) (Span, error) {
	if r.Empty() {
		return NoSpan, nil
	}
	if !expr.Between(-expr.RunLimit, expr.RunLimit).Holds(r) {
		return NoSpan, ErrWideIndex
	}
	low, _ := r.Low.Int64()
	high, _ := r.High.Int64()
	return Span{low, high}, nil
}

// A Scanner evaluates the expressions of a sum with one variable over spans of states.
// It takes a block at a time in machine words. Where that fails, it takes the block's
// states one by one, so that only a state that is asked for can give a fault.
type Scanner struct {
	// CellWork is the caller's own work for each state, which the scanner charges to the meter.
	CellWork int64

	sum              *Sum
	meter            *meter.Meter
	at               Point
	low, high, terms *expr.Runner
	lows, highs      []int64
}

// NewScanner returns a scanner for the bounds at one n and x.
func NewScanner(s *Sum, n, x int64, m *meter.Meter) *Scanner {
	return &Scanner{
		sum:   s,
		meter: m,
		at:    Outside(n, x),
		low:   s.Next.Low.Runner(s.Variable),
		high:  s.Next.High.Runner(s.Variable),
		terms: s.Term.Runner(s.Variable),
	}
}

// Box returns the box of some states of a level.
func (s *Scanner) Box(level int64, states Span) *Box {
	var in Box
	for slot, value := range s.at {
		in[slot] = expr.Interval{Low: value, High: value}
	}
	in[SlotJ] = expr.Between(level, level)
	in[s.sum.Variable] = states.Interval()
	return &in
}

// startBlock returns the length of the block at an offset, and charges it to the meter.
func (s *Scanner) startBlock(ctx context.Context, states Span, offset int64) (int, error) {
	const blockSpeedup = 8 // over evaluating one state at a time
	count := min(BlockSize, states.Size()-offset)
	s.meter.WithinLevel(float64(offset), float64(states.Size()))
	return int(count), s.meter.Spend(ctx, s.sum.EvalWork+count*(s.CellWork+s.sum.EvalWork/blockSpeedup))
}

// A RangeVisitor is told that the state at offset+k of a span leads to the states from
// lows[k] to highs[k] of the next level.
type RangeVisitor func(offset int64, lows, highs []int64)

// Ranges visits the range that each state of a level leads to. A state whose entry in
// reached is 0 is skipped, and gets an empty range. A nil reached skips none.
func (s *Scanner) Ranges(ctx context.Context, level int64, states Span, reached []int32, visit RangeVisitor) error {
	s.at[SlotJ] = expr.Word(level)
	for offset := int64(0); offset < states.Size(); offset += BlockSize {
		count, err := s.startBlock(ctx, states, offset)
		if err != nil {
			return err
		}
		var blockReached []int32
		if reached != nil {
			blockReached = reached[offset:][:count]
		}
		lows := s.low.Run(s.at[:], states.Low+offset, count)
		highs := s.high.Run(s.at[:], states.Low+offset, count)
		if lows == nil || highs == nil {
			s.lows, s.highs = column.Resize(s.lows, count), column.Resize(s.highs, count)
			lows, highs = s.lows, s.highs
			if err := s.rangesOneByOne(ctx, states.Low+offset, count, blockReached); err != nil {
				return err
			}
		}
		for k, ways := range blockReached {
			if ways == 0 {
				lows[k], highs[k] = NoSpan.Low, NoSpan.High
			}
		}
		visit(offset, lows, highs)
	}
	return nil
}

func (s *Scanner) rangesOneByOne(ctx context.Context, first int64, count int, reached []int32) error {
	for k := range count {
		if reached != nil && reached[k] == 0 {
			continue
		}
		s.at[s.sum.Variable] = expr.Word(first + int64(k))
		next, err := s.sum.Next.At(&s.at)
		if err != nil {
			return err
		}
		span, err := ToSpan(next)
		if err != nil {
			return err
		}
		s.lows[k], s.highs[k] = span.Low, span.High
		if err := s.meter.Spend(ctx, s.sum.EvalWork); err != nil {
			return err
		}
	}
	return nil
}

// A TermVisitor is told the term of the state at an offset in a span.
type TermVisitor func(offset int64, term expr.Int)

// Terms visits the term at each state of level n. It skips states as Ranges does.
func (s *Scanner) Terms(ctx context.Context, n int64, states Span, reached []int32, visit TermVisitor) error {
	at := Innermost(n, 0)
	at[SlotX] = s.at[SlotX]
	for offset := int64(0); offset < states.Size(); offset += BlockSize {
		count, err := s.startBlock(ctx, states, offset)
		if err != nil {
			return err
		}
		terms := s.terms.Run(at[:], states.Low+offset, count)
		for k := offset; k < offset+int64(count); k++ {
			if reached != nil && reached[k] == 0 {
				continue
			}
			if terms != nil {
				visit(k, expr.Word(terms[k-offset]))
				continue
			}
			at[s.sum.Variable] = expr.Word(states.Low + k)
			term, err := s.sum.TermAt(at)
			if err != nil {
				return err
			}
			if err := s.meter.Spend(ctx, s.sum.EvalWork+meter.Multiplying(term.BitLen())); err != nil {
				return err
			}
			visit(k, term)
		}
	}
	return nil
}
