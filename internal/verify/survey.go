package verify

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/output"
)

// An extent is what some rows show of the axes.
type extent struct {
	low, high grid.Point
	// passes[a][b] is set where axis a is ever above the earlier axis b.
	passes [len(grid.Point{})][len(grid.Point{})]bool
}

func emptyExtent() extent {
	var e extent
	for axis := range e.low {
		e.low[axis] = math.MaxInt64
	}
	return e
}

func (e *extent) add(p *grid.Point, axes int) {
	for axis := range axes {
		e.low[axis], e.high[axis] = min(e.low[axis], p[axis]), max(e.high[axis], p[axis])
		for earlier := range axis {
			if p[axis] > p[earlier] {
				e.passes[axis][earlier] = true
			}
		}
	}
}

func (e *extent) join(other *extent) {
	for axis := range e.low {
		e.low[axis], e.high[axis] = min(e.low[axis], other.low[axis]), max(e.high[axis], other.high[axis])
		for earlier, passes := range other.passes[axis] {
			e.passes[axis][earlier] = e.passes[axis][earlier] || passes
		}
	}
}

// Survey reads from a text the ranges of the axes that were not given. It
// stops quietly at a fault in the rows, which the check then meets in its turn.
func Survey(ctx context.Context, path string, axes []definition.Column, workers int) ([]definition.Column, error) {
	text, err := openText(path, axes)
	if err != nil {
		return nil, err
	}
	defer text.close()
	var open []int
	for i, axis := range axes {
		if !axis.Given && text.columns.axes[i] != absent {
			open = append(open, i)
		}
	}
	if len(open) == 0 {
		return axes, nil
	}
	whole := text.measure(ctx, axes, workers)
	axes = slices.Clone(axes)
	for _, i := range open {
		r := &axes[i]
		r.Last = max(whole.high[i], r.Min)
		r.First = max(min(whole.low[i], r.Last), r.Min)
		for earlier := range i {
			// In a rectangle, it would have passed the earlier axis's least value.
			if !whole.passes[i][earlier] && whole.high[i] > whole.low[earlier] {
				r.To = grid.At(axes[earlier].Name)
			}
		}
	}
	return axes, context.Cause(ctx)
}

func (t *text) measure(ctx context.Context, axes []definition.Column, workers int) extent {
	q, whole := newQueue(ctx, workers, func() *worker { return nil }), emptyExtent()
	defer q.close()
	_ = t.eachChunk(q, func(chunk *output.TextChunk) job {
		return func(context.Context, *worker) func() error {
			defer chunk.Release()
			part, p := emptyExtent(), firstPoint(axes)
			var err error
			for err == nil && chunk.Scan() {
				if err = t.columns.readPoint(chunk, &p); err == nil {
					part.add(&p, len(axes))
				}
			}
			return func() error {
				whole.join(&part)
				return errors.Join(err, chunk.Err())
			}
		}
	})
	_ = q.wait()
	return whole
}

func firstPoint(axes []definition.Column) (p grid.Point) {
	for i, axis := range axes {
		p[i] = axis.First
	}
	return p
}
