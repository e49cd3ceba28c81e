package pool

import (
	"context"
	"time"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/plan"
)

const (
	measuredPages = 8
	// Longer values, or more time, would make a measurement a noticeable wait.
	maxMeasuredDigits = 20_000
	maxMeasuringTime  = 300 * time.Millisecond
)

// MeasureSize estimates the bytes of some rows of a prepared plan, by encoding a few
// pages. Where those would be slow to compute, it gives the plan's own estimate.
func MeasureSize(ctx context.Context, p *plan.Plan, first, count int64) (bytes float64, isMeasured bool) {
	estimate := p.Size(first, count).Typical
	if count == 0 || p.Widest() > maxMeasuredDigits || p.Table.Method().Sequential {
		return estimate, false
	}
	ctx, cancel := context.WithTimeout(ctx, maxMeasuringTime)
	defer cancel()
	w := newWorker(p, p.Table.Filler())
	var encoded, expected float64
	var err error
	plan.Sample(first, count, measuredPages, func(row int64, _ float64) {
		if err != nil {
			return
		}
		task := p.ValueTask(row, first+count-row)
		page := task.TakePage()
		var size int
		size, err = w.measure(ctx, page)
		encoded += float64(size)
		expected += p.Size(page.First, page.Count).Typical
	})
	if err != nil {
		return estimate, false
	}
	return estimate * encoded / expected, true
}

// measure returns the bytes of a page of values, with its axes where those come apart.
func (w *worker) measure(ctx context.Context, page plan.Task) (size int, err error) {
	if err := w.compute(ctx, page); err != nil {
		return 0, err
	}
	if err := w.encode(page); err != nil {
		return 0, err
	}
	if encoder, ok := w.encoder.(format.AxisEncoder); ok {
		for axis := range w.plan.Schema.Axes {
			if err := encoder.EncodeAxis(w.chunk, axis, w.plan.Table.Grid().Runs(page.First, page.Count)); err != nil {
				return 0, err
			}
		}
	}
	return len(w.chunk.Data), nil
}
