package table

import (
	"context"
	"errors"
	"time"

	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/split"
)

// dryRunPatience is how long DryRun computes to learn a table's type and size.
const dryRunPatience = 3 * time.Second

// An Estimate is what writing a table would do.
type Estimate struct {
	Rows   int64
	Format string
	// Type is the Parquet or Arrow type of the value, and Bytes roughly the size. They
	// are "" and -1 where only computing the table for long would tell.
	Type  string
	Bytes float64
	// Scheme is how values would be computed, and Detail more about that.
	Scheme, Detail string
	CPU            string
}

// DryRun makes the checks of WriteFile, or of Write where the path is empty, and
// writes nothing. Parts needs no path here. DryRun does not look at free space, nor at
// what a folder holds, beyond the format of its parts.
//
// The number of rows is exact, however long Part or MaxDigits makes it take to find.
func DryRun(ctx context.Context, path string, def Definition, opts Options) (Estimate, error) {
	input, closeInput := openPlanInput(def)
	defer closeInput()
	p, err := opts.newPlan(ctx, path, def, input, true)
	if err != nil {
		return Estimate{}, err
	}
	e := Estimate{Rows: p.Table.Grid().Rows(), Format: p.Format.Traits().Name, Bytes: -1, CPU: p.Config.CPU.String()}
	err = e.refine(ctx, p)
	if errors.Is(err, context.DeadlineExceeded) {
		err = ctx.Err() // nil, unless the deadline was the caller's
	}
	method := p.Table.Method()
	e.Scheme = method.Scheme
	e.Detail = method.Detail
	return e, err
}

// refine fills in what only a prepared plan knows.
func (e *Estimate) refine(ctx context.Context, p *plan.Plan) error {
	brief, cancel := context.WithTimeout(ctx, dryRunPatience)
	defer cancel()
	cutContext := brief
	if p.Options.Part > 0 {
		cutContext = ctx
	}
	if err := p.Cut(cutContext, split.Current); err != nil {
		return err
	}
	first, count := p.WantedRows()
	e.Rows = count
	if err := p.ChooseType(brief); err != nil {
		return err
	}
	e.Type = p.Schema.Type
	e.Bytes, _ = pool.MeasureSize(ctx, p, first, count)
	return nil
}
