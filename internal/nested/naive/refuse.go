package naive

import (
	"context"
	"iter"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/refusal"
)

// RefuseLongLoops refuses a table whose loops are sure to pass the limit on steps. It counts
// their turns with the quick engines, for as long as the context allows. What it cannot count
// is stopped while it runs.
func RefuseLongLoops(ctx context.Context, table solve.Job, rows *grid.Grid) error {
	table.Sum = table.CountingTerms()
	table.MayYield = true

	// The outer loops of the last row often pass the limit long before its value could be
	// computed, so they are counted first, one level at a time.
	const outerLevels = 100
	last := rows.Point(rows.Rows() - 1)
	outer := table.Over(model.Between(1, min(last[0], outerLevels)), model.Only(last[1]))
	outer.Sum = table.WithBoundsAt(last[0])
	eachLevel := func(yield func(grid.Point) bool) {
		for level := range outer.N.High {
			if !yield(grid.Point{level + 1, last[1]}) {
				return
			}
		}
	}
	if err := refuseTotal(ctx, outer, eachLevel); err != nil {
		return err
	}
	return refuseTotal(ctx, table, rows.Points(0, rows.Rows()))
}

// refuseTotal adds up a job's values at some points, and refuses once they pass the limit.
func refuseTotal(ctx context.Context, job solve.Job, points iter.Seq[grid.Point]) error {
	counter := solve.NewSolver(job, job.Plan(ctx, job))
	limit := big.NewInt(engine.MaxSteps)
	var total, turns big.Int
	for p := range points {
		if counter.Value(ctx, &turns, p[0], p[1]) != nil {
			break
		}
		total.Add(&total, &turns)
		if total.Cmp(limit) > 0 {
			return refusal.Errorf("--scheme naive needs at least %v additions here, and the limit is 10^11; "+
				"use --scheme auto, or a smaller n or x", expr.FromBig(&total))
		}
	}
	return nil
}
