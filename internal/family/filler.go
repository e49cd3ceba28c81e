package family

import (
	"context"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// A kernel is one engine's state in a filler.
type kernel interface {
	// append appends the values of a run, which may be part of a longer one.
	append(ctx context.Context, out *batch.Batch, run grid.Run) error
}

// A finisher is a kernel that holds values back, so as to complete many at once.
type finisher interface {
	finish(out *batch.Batch)
}

// An orderer is a kernel that may know the order of the exact values in its latest run.
type orderer interface {
	order() (ascending, descending bool)
}

// A filler hands each run to the kernel of the candidate that the planner chooses for it.
type filler struct {
	table   *table
	kernels []kernel // one for each of the table's choices, made when it is first chosen
}

// Filler implements engine.Table.
func (t *table) Filler() engine.Filler {
	if t.columns != nil {
		return newColumnFiller(t)
	}
	return &filler{t, make([]kernel, len(t.choices))}
}

// Fill implements engine.Filler.
func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	t := f.table
	wasEmpty := out.Len() == 0
	out.Ascending, out.Descending = false, false
	var current kernel
	choice := -1
	finish := func() {
		if k, ok := current.(finisher); ok {
			k.finish(out)
		}
	}
	defer finish()
	for run := range t.grid.Runs(first, count) {
		if next := t.choose(&run.Start); next != choice {
			finish()
			choice = next
			current = f.kernel(choice)
		}
		if err := current.append(ctx, out, run); err != nil {
			return err
		}
		if wasEmpty && run.Count == count && t.config.Mod == 0 {
			if k, ok := current.(orderer); ok {
				out.Ascending, out.Descending = k.order()
			}
		}
	}
	return ctx.Err()
}

func (f *filler) kernel(choice int) kernel {
	if f.kernels[choice] == nil {
		f.kernels[choice] = f.table.choices[choice].kernel(f.table)
	}
	return f.kernels[choice]
}
