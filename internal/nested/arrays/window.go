package arrays

import (
	"context"
	"math"

	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// A window spares an outward pass the array of level 1. Where every row's outermost range starts
// at the same state, a row needs only one running total: the one at the end of its range. So the
// pass holds the totals of a stretch of states, in its spare array, and slides that along as x
// rises. A sum over 10^9 states then takes almost no memory, and its first rows come at once.
type window struct {
	width  int        // of a cell, or 0 before the first row
	states model.Span // whose totals are held
}

// windowCells returns the most states of level 1 that a job holds at a time.
func windowCells(job solve.Job) int64 {
	const (
		cachedCells = 1 << 14 // stay in the processor's cache
		memoryShare = 16
	)
	if job.N.Many() || job.X.Many() && job.First.Low.Root.Uses(model.SlotX) {
		return math.MaxInt64
	}
	if rise, ok := job.First.High.Drift(model.SlotX); !job.X.Many() || ok && rise.Sign() >= 0 {
		return cachedCells
	}
	// The window may have to move back, which means starting again, so it had better be large.
	return max(1, job.Memory/memoryShare/wordBytes)
}

// throughWindow returns the sum over an outermost range.
func (p *outward) throughWindow(ctx context.Context, first model.Span) ([]uint64, error) {
	w := p.window
	isNew := w.width == 0
	if isNew {
		var err error
		if w.width, err = p.nextWidth(ctx); err != nil {
			return nil, err
		}
	}
	if isNew || first.High < w.states.Low {
		w.states = model.Between(first.Low, first.Low-1)
	}
	for w.states.High < first.High {
		carried := make([]uint64, w.width) // the total of the states before the window
		if w.states.Size() > 0 {
			copy(carried, p.spare.Cell(w.states.Size()))
		}
		free := p.Memory/wordBytes - int64(len(p.totals.Words))
		cells := max(1, min(windowCells(p.Job), free/int64(w.width)))
		w.states = model.Between(w.states.High+1, min(w.states.High+cells, p.spans[0].High))
		if err := p.allocate(w.states.Size(), w.width); err != nil {
			return nil, err
		}
		copy(p.spare.Cell(0), carried)
		p.Meter.AtLevel((w.states.Low-first.Low)/cells, p.spans[0].Size()/cells+1)
		if err := p.accumulate(ctx, w.states); err != nil {
			return nil, err
		}
	}
	return p.spare.Cell(first.High + 1 - w.states.Low), nil
}
