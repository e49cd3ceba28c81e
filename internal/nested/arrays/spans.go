package arrays

import (
	"context"
	"math"
	"math/bits"
	"sort"

	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// findSpans returns a span that holds the states of each level that a job lists, from level 1 on.
// It stops at the first level that cannot fit in memory even with one word a cell, and then
// reports false. It has allocated little by then.
func findSpans(ctx context.Context, job solve.Job, scanner *model.Scanner) (spans []model.Span, fit bool, err error) {
	around, aroundCells := model.NoSpan, int64(0)
	for level := int64(1); level <= job.Listed(job.N.High); level++ {
		first, err := job.Outermost(level)
		if err != nil {
			return spans, false, err
		}
		inner, err := hullAfter(ctx, job, scanner, level-1, around)
		if err != nil {
			return spans, false, err
		}
		states, err := model.ToSpan(first.Join(inner.Interval()))
		if err != nil {
			return spans, false, err
		}
		cells := states.Size()
		if level == 1 {
			cells = min(cells, windowCells(job))
		}
		if cells >= maxCells || wordBytes*(cells+aroundCells) > job.Memory || states.Size() > engine.MaxSteps {
			return spans, false, nil
		}
		spans = append(spans, states)
		around, aroundCells = states, cells
	}
	return spans, true, nil
}

// hullAfter returns the least span that holds the level after some states. Most bounds are nearly
// monotone. So once the two end states have been looked at, intervals show that most of the
// states between them add nothing, and only the rest are halved and looked at in turn.
func hullAfter(
	ctx context.Context, job solve.Job, s *model.Scanner, level int64, states model.Span,
) (model.Span, error) {
	hull := model.Nothing
	pending := []model.Span{states}
	if states.Size() > model.BlockSize {
		pending = append(pending, model.Only(states.Low), model.Only(states.High))
	}
	for len(pending) > 0 {
		part := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if part.Size() <= model.BlockSize {
			next, _, err := survey(ctx, s, level, part, nil)
			if err != nil {
				return model.NoSpan, err
			}
			hull = hull.Join(next.Interval())
			continue
		}
		all, known := job.Next.Enclose(s.Box(level, part))
		addsNothing := known && (all.Empty() || !hull.Empty() && hull.Holds(all))
		if !addsNothing {
			middle := part.Low + part.Size()/2
			pending = append(pending, model.Between(part.Low, middle-1), model.Between(middle, part.High))
		}
	}
	return model.ToSpan(hull)
}

// survey returns the least span that holds the level after some states, and the total length
// of the ranges that lead there.
func survey(
	ctx context.Context, s *model.Scanner, level int64, states model.Span, reached []int32,
) (hull model.Span, length float64, err error) {
	hull = model.Between(math.MaxInt64, math.MinInt64)
	err = s.Ranges(ctx, level, states, reached, func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			if high := highs[k]; low <= high {
				hull = model.Between(min(hull.Low, low), max(hull.High, high))
				length += float64(high - low + 1)
			}
		}
	})
	if length == 0 {
		hull = model.NoSpan
	}
	return hull, length, err
}

// reach returns an n below the job's whose arrays surely fit, or 0.
func reach(ctx context.Context, job solve.Job, inward bool) int64 {
	job = job.Over(model.Only(min(job.N.High, solve.MostProbed)), job.X)
	// The spans before a failure are as good as any.
	spans, _, _ := findSpans(ctx, job, model.NewScanner(job.Sum, job.N.High, job.X.Low, job.Meter))
	return min(reachWithin(job, spans, inward), job.N.High-1)
}

// reachWithin returns an n whose arrays surely fit, given the spans of the first levels. A
// count is at most the product of the sizes of the levels that the pass has been through.
func reachWithin(job solve.Job, spans []model.Span, inward bool) int64 {
	// An outward pass starts from terms or lengths, which are allowed this many bits.
	const termBits = 32
	overflowsWith := func(last int) bool {
		countBits, previousBytes := 0, int64(0)
		for k := range last + 1 {
			size, extraBits, extraBytes := spans[k].Size(), 0, int64(reachedBytes)
			if !inward {
				size, extraBits, extraBytes = spans[last-k].Size(), termBits, 0
			}
			countBits += bits.Len64(uint64(size))
			bytes := size * (wordBytes*int64(column.WidthFor(countBits+extraBits, job.Mod)) + extraBytes)
			if bytes+previousBytes > job.Memory {
				return true
			}
			previousBytes = bytes
		}
		return false
	}
	return job.ServedBy(int64(sort.Search(len(spans), overflowsWith)))
}
