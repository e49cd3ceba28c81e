package nested

import (
	"context"
	"math"
	"slices"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/expr"
)

const (
	blockSize = 512           // states evaluated together
	maxCells  = math.MaxInt32 // in one array
)

var errWideIndex = unsuited("an index is too large for an array")

// A scanner evaluates a sum's expressions over spans of its one variable.
type scanner struct {
	*sum
	at               point
	low, high, terms *expr.Runner
	lows, highs      []int64
}

func newScanner(j job) *scanner {
	return &scanner{
		sum: j.sum, at: outside(j.n.high, j.x.low),
		low: j.next.low.Runner(j.variable), high: j.next.high.Runner(j.variable), terms: j.term.Runner(j.variable),
	}
}

func (s *sum) widthFor(bits int) int { return column.WidthFor(bits, s.mod) }

// toSpan returns an interval as a span, if an array could be indexed by it.
func toSpan(r expr.Interval) (span, error) {
	if r.Empty() {
		return span{0, -1}, nil
	}
	if !expr.Between(-expr.RunLimit, expr.RunLimit).Holds(r) {
		return span{}, errWideIndex
	}
	low, _ := r.Low.Int64()
	high, _ := r.High.Int64()
	return span{low, high}, nil
}

// ranges visits, a block at a time, the range of next states that each state
// of level j leads to. offset counts from the start of the span. A state whose
// cover is 0 is not reached, and gets an empty range; nil covers them all.
func (s *scanner) ranges(ctx context.Context, j int64, over span, cover []int32, visit func(offset int64, lows, highs []int64)) error {
	s.at[slotJ] = expr.Word(j)
	for offset := int64(0); offset < over.size(); offset += blockSize {
		if err := ctx.Err(); err != nil {
			return err
		}
		first, count := over.low+offset, int(min(blockSize, over.size()-offset))
		lows, highs := s.low.Run(s.at[:], first, count), s.high.Run(s.at[:], first, count)
		quick := lows != nil && highs != nil
		if !quick {
			s.lows, s.highs = column.Resize(s.lows, count), column.Resize(s.highs, count)
			lows, highs = s.lows, s.highs
		}
		for k := 0; k < count && (!quick || cover != nil); k++ {
			if cover != nil && cover[offset+int64(k)] == 0 {
				lows[k], highs[k] = 0, -1
			} else if !quick {
				next, err := s.rangeAt(first + int64(k))
				if err != nil {
					return err
				}
				lows[k], highs[k] = next.low, next.high
			}
		}
		visit(offset, lows, highs)
	}
	return nil
}

func (s *scanner) rangeAt(state int64) (span, error) {
	s.at[s.variable] = expr.Word(state)
	next, err := s.next.at(&s.at)
	if err != nil {
		return span{}, err
	}
	return toSpan(next)
}

// survey returns the least span that holds the next level, and the total
// length of the ranges that lead there.
func (s *scanner) survey(ctx context.Context, j int64, over span, cover []int32) (hull span, total float64, err error) {
	hull = span{math.MaxInt64, math.MinInt64}
	err = s.ranges(ctx, j, over, cover, func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			if high := highs[k]; low <= high {
				hull, total = span{min(hull.low, low), max(hull.high, high)}, total+float64(high-low+1)
			}
		}
	})
	if total == 0 {
		hull = span{0, -1}
	}
	return hull, total, err
}

// eachTerm visits the term at each covered state of level n.
func (s *scanner) eachTerm(ctx context.Context, n int64, over span, cover []int32, visit func(offset int64, term expr.Int)) error {
	at := *innermost(n, 0)
	at[slotX] = s.at[slotX]
	for offset := int64(0); offset < over.size(); offset += blockSize {
		if err := ctx.Err(); err != nil {
			return err
		}
		count := min(blockSize, over.size()-offset)
		terms := s.terms.Run(at[:], over.low+offset, int(count))
		quick := terms != nil && slices.Min(terms) >= 0
		for k := offset; k < offset+count; k++ {
			switch {
			case cover != nil && cover[k] == 0:
			case quick:
				visit(k, expr.Word(terms[k-offset]))
			default:
				at[s.variable] = expr.Word(over.low + k)
				term, err := s.termAt(&at)
				if err != nil {
					return err
				}
				visit(k, term)
			}
		}
	}
	return nil
}
