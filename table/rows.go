package table

import (
	"context"
	"iter"
	"math/big"
	"slices"
)

// A Row is one point of a table, and its value. The caller may keep both.
type Row struct {
	Axes  []int64 // in the table's order, as its columns are
	Value *big.Int
}

// Rows ranges over a table in order, on the calling goroutine. An error ends
// the sequence. Of the options, only those that say how to compute apply, and
// Parts with Part.
func Rows(ctx context.Context, def Definition, opts Options) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if err := rows(ctx, def, opts, func(row Row) bool { return yield(row, nil) }); err != nil {
			yield(Row{}, err)
		}
	}
}

func rows(ctx context.Context, def Definition, opts Options, yield func(Row) bool) error {
	if err := refuseIf(opts.Format != "" || len(def.With) > 0, "Rows writes no file, so it takes no Format and no With"); err != nil {
		return err
	}
	p, err := newPlan("", def, opts)
	if err != nil {
		return err
	}
	defer p.close()
	if err := p.prepare(ctx); err != nil {
		return err
	}
	if p.profile.widest <= 18 {
		p.schema.Type = "int64"
	}
	w, tasks := p.newWorker(p.kernel.Filler()), p.newTasks(p.partRows(max(1, opts.Part)))
	for page, ok := tasks.next(true); ok; page, ok = tasks.next(true) {
		if err := w.compute(ctx, page.first, page.count); err != nil {
			return err
		}
		if err := w.finish(page.count); err != nil {
			return err
		}
		i := 0
		for point := range w.grid.Points(page.first, page.count) {
			if !yield(Row{slices.Clone(point[:len(p.schema.Axes)]), w.batch.Value(new(big.Int), i)}) {
				return nil
			}
			i++
		}
	}
	return nil
}
