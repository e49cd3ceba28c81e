package store

import (
	"context"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/safefile"
)

// Room is the bytes that output may take. A table is refused only if it surely needs
// more. One that merely might is begun, and fails cleanly if the disk fills.
type Room float64

// Unlimited is the room in a pipe, or on a file system that does not say.
var Unlimited = Room(math.Inf(1))

// RoomIn returns the free space in a folder, which need not exist yet.
func RoomIn(folder string) Room {
	free, known := safefile.FreeSpace(safefile.NearestFolder(folder))
	if !known {
		return Unlimited
	}
	return Room(free)
}

// CheckEarly refuses a whole table whose number of rows alone settles it. It comes
// before the plan is prepared, since preparing so long a table may take a pass over it.
func (r Room) CheckEarly(p *plan.Plan) error {
	if p.Options.Part > 0 {
		return nil // which rows it has is not known yet
	}
	return r.refuseOver(p.Size(0, p.Table.Grid().Rows()).Least)
}

// Check refuses a prepared plan if some share of its wanted parts would not fit. Parts
// take about equal work, so it does not matter which they are.
func (r Room) Check(ctx context.Context, p *plan.Plan, share float64) error {
	first, count := p.WantedRows()
	size := p.Size(first, count)
	if share*size.Typical <= float64(r) {
		return nil
	}
	if err := r.refuseOver(share * size.Least); err != nil {
		return err
	}
	measured, isMeasured := pool.MeasureSize(ctx, p, first, count)
	if !isMeasured {
		return ctx.Err()
	}
	// A few pages may mislead, the more so where the estimate that they correct is rough.
	const closeMargin, roughMargin = 0.9, 0.25
	if p.HasCloseDigits() {
		return r.refuseOver(share * measured * closeMargin)
	}
	return r.refuseOver(share * measured * roughMargin)
}

func (r Room) refuseOver(size float64) error {
	if size <= float64(r) {
		return nil
	}
	return refusal.Errorf("the output would take at least %s, and only %s is free there; "+
		"make the table smaller, or spread it with --parts and --part",
		humanize.SIWithDigits(size, 1, "B"), humanize.SIWithDigits(float64(r), 1, "B"))
}
