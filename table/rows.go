package table

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/split"
)

// A Row is one point of a table, and its value. The caller may keep both.
type Row struct {
	Axes  []int64 // in the table's order, as its columns are
	Value *big.Int
}

// Rows ranges over a table in order, on the calling goroutine. An error ends
// the sequence. Of the options, only those that say how to compute apply, with
// MaxDigits, and Parts with Part.
func Rows(ctx context.Context, def Definition, opts Options) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if err := eachRow(ctx, def, opts, func(row Row) bool { return yield(row, nil) }); err != nil {
			yield(Row{}, err)
		}
	}
}

func eachRow(ctx context.Context, def Definition, opts Options, yield func(Row) bool) error {
	if opts.Format != "" || opts.NoHeader || len(def.With) > 0 {
		return refusal.Errorf("Rows writes no file, so it takes no Format, no NoHeader and no With")
	}
	input, closeInput := openPlanInput(def)
	defer closeInput()
	p, err := plan.New(ctx, def.spec(), input, "", opts.forPlan())
	if err != nil {
		return err
	}
	if err := p.Prepare(ctx, split.Current); err != nil {
		return err
	}
	return pool.EachRow(ctx, p, max(1, opts.Part), func(point grid.Point, value *big.Int) bool {
		return yield(Row{Axes: slices.Clone(point[:len(p.Schema.Axes)]), Value: value})
	})
}
