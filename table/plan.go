package table

import (
	"cmp"
	"context"

	"github.com/summa/summa/internal/folder"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/record"
)

// newPlan plans a table for a path, which is empty for a stream. The planner knows a
// format by its name alone, so the form of it that is called for is chosen here.
func (o Options) newPlan(
	ctx context.Context, path string, def Definition, input *plan.Input, isDryRun bool,
) (*plan.Plan, error) {
	options := o.forPlan()
	options.IsDryRun = isDryRun
	resumed := o.resumedFormat(path)
	if implied := cmp.Or(resumed, all.OfName(path)); implied != nil && o.Format == "" {
		options.Format = implied.Traits().Name
	}
	p, err := plan.New(ctx, def.spec(), input, path, options)
	if err != nil {
		return nil, err
	}
	isFolder := o.Parts > 0 && path != ""
	p.Format = cmp.Or(resumed, all.FormFor(p.Format, path, isFolder))
	if o.NoHeader {
		if p.Format, err = all.WithoutHeader(p.Format); err != nil {
			return nil, err
		}
	}
	p.Schema.Compression = cmp.Or(p.Format.Traits().Packing, p.Schema.Compression)
	p.Schema.Record = record.Lazily(p.Record, max(1, o.Part))
	return p, nil
}

// resumedFormat returns that of the parts which a folder holds, unless it has none, or
// another format is insisted on.
func (o Options) resumedFormat(path string) format.Format {
	if o.Parts == 0 || path == "" || o.Overwrite {
		return nil
	}
	held := folder.FormatOf(path)
	if held == nil || o.Format != "" && o.Format != held.Traits().Name {
		return nil
	}
	if shown := all.OfPath(path); shown != nil && (shown.Traits().Binary || held.Traits().Binary) {
		return nil // Such a name allows only its own format.
	}
	return held
}
