package nested

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested/solve"
)

func (t *table) Filler() engine.Filler { return &filler{table: t} }

// A filler copies the rows that the head holds, and has a solver for the rest.
type filler struct {
	table  *table
	solver *solve.Solver // made on first use
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	end := first + count
	var view big.Int
	for held := f.table.head.held(); first < min(end, held.length()); first++ {
		out.AppendBig(held.value(&view, first))
		if first < int64(len(held.additions)) {
			out.Additions += held.additions[first]
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if first == end {
		return nil
	}

	if f.solver == nil {
		f.solver = f.table.takeSolver()
	}
	// Only an Additive engine's tally is of use, so what other kernels add to it is dropped.
	additions := out.Additions - f.solver.Additions()
	for run := range f.table.grid.Runs(first, end-first) {
		if err := f.fillRun(ctx, out, run); err != nil {
			return err
		}
	}
	out.Additions = additions + f.solver.Additions()
	return nil
}

func (f *filler) fillRun(ctx context.Context, out *batch.Batch, run grid.Run) error {
	const axisX = 1
	n, x := run.Start[0], run.Start[axisX]
	if run.Axis == axisX {
		return f.solver.Append(ctx, out, n, x, run.Count)
	}
	for k := range run.Count {
		if err := f.solver.Append(ctx, out, n+k, x, 1); err != nil {
			return err
		}
	}
	return nil
}
