package pool

import (
	"context"
	"fmt"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/plan"
)

// A worker is one goroutine's state and buffers.
type worker struct {
	plan    *plan.Plan
	filler  engine.Filler
	encoder format.Encoder
	task    plan.Task // what is left of its own
	values  *batch.Batch
	chunk   *format.Chunk
}

func newWorker(p *plan.Plan, filler engine.Filler) *worker {
	return &worker{
		plan:    p,
		filler:  filler,
		encoder: p.Format.NewEncoder(p.Schema),
		values:  &batch.Batch{Kind: p.Schema.Kind(), CPU: p.Config.CPU},
		chunk:   new(format.Chunk),
	}
}

// compute fills the batch with the values of a page, if it has any.
func (w *worker) compute(ctx context.Context, page plan.Task) error {
	if err := ctx.Err(); err != nil || page.Count == 0 || page.Axis != plan.Values {
		return err
	}
	w.values.Reset()
	if framer, ok := w.encoder.(format.Framer); ok && w.values.Kind == batch.Text {
		w.values.Margins = framer.Margins(page.First, w.plan.Table.Grid().Point(page.First))
	}
	return w.filler.Fill(ctx, w.values, page.First, page.Count)
}

// finish completes the batch of a page that was computed.
func (w *worker) finish(page plan.Task) error {
	if err := w.values.Finish(); err != nil {
		return err
	}
	if int64(w.values.Len()) != page.Count {
		return fmt.Errorf("an engine gave %d values for %d rows; this is a bug in summa", w.values.Len(), page.Count)
	}
	return w.plan.CheckHeld(int64(len(w.values.Text)), 0)
}

// encode replaces what the chunk holds by a page that was computed.
func (w *worker) encode(page plan.Task) error {
	w.chunk.Reset()
	w.chunk.StartsGroup = page.StartsGroup
	runs := w.plan.Table.Grid().Runs(page.First, page.Count)
	if page.Axis != plan.Values {
		return w.encoder.(format.AxisEncoder).EncodeAxis(w.chunk, page.Axis, runs)
	}
	if err := w.finish(page); err != nil {
		return err
	}
	return w.encoder.Encode(w.chunk, &format.Rows{First: page.First, Runs: runs, Values: w.values})
}
