package pool

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/plan"
)

// EachRow yields the rows of one part, on the calling goroutine, until yield returns
// false. The plan's format has no groups. The caller may keep each value.
func EachRow(ctx context.Context, p *plan.Plan, part int, yield func(grid.Point, *big.Int) bool) error {
	w := newWorker(p, p.Table.Filler())
	// Small values need not go through text.
	const int64Digits = 18
	if p.Config.Mod != 0 || p.HasCloseDigits() && p.Widest() <= int64Digits {
		w.values.Kind = batch.Int64
	}
	dealer := &dealer{tasks: p.Tasks(p.Profile(part), true)}
	for {
		page, err := dealer.nextPage(ctx, w)
		if err != nil || page.Count == 0 {
			return err
		}
		if err := w.finish(page); err != nil {
			return err
		}
		i := 0
		for point := range p.Table.Grid().Points(page.First, page.Count) {
			if !yield(point, w.values.Value(new(big.Int), i)) {
				return nil
			}
			i++
		}
	}
}
