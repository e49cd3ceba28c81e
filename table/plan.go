package table

import (
	"context"

	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/record"
)

// newPlan plans a table for a path, which is empty for a stream. The planner knows a
// format by its name alone, so the form of it that the path calls for is chosen here.
func newPlan(ctx context.Context, path string, def Definition, input *plan.Input, options plan.Options) (
	*plan.Plan, error,
) {
	if shown := all.OfName(path); shown != nil && options.Format == "" {
		options.Format = shown.Traits().Name
	}
	p, err := plan.New(ctx, def.spec(), input, path, options)
	if err != nil {
		return nil, err
	}
	isFolder := options.Parts > 0 && path != ""
	p.Format = all.FormFor(p.Format, path, isFolder)
	p.Schema.Record = record.Lazily(p.Record, max(1, options.Part))
	return p, nil
}
