package plan

import (
	"context"
	"math"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// decimalDigits is the most digits, of either sign, that the type DECIMAL holds.
const decimalDigits = 38

// ChooseType finds the narrowest type that holds the whole table, or checks the one
// that was asked for. It does nothing for a format that has no types. Folders resume
// only in the type that they record, so the choice rests on values, never on estimates.
func (p *Plan) ChooseType(ctx context.Context) error {
	asked := p.Schema.Type
	if asked == "" {
		return nil
	}
	var row int64 // the rows before it fit the types that were tried
	for _, name := range []string{format.TypeInt64, format.TypeDecimal, format.TypeString} {
		if asked != format.TypeAuto && asked != name {
			continue
		}
		misfit, found, err := p.firstMisfit(ctx, name, row)
		if err != nil {
			return err
		}
		if !found {
			p.Schema.Type = name
			return nil
		}
		row = misfit
	}
	points := p.Table.Grid()
	return refusal.Errorf("--type %s cannot hold the value at %s; use --type auto, or end the range before it",
		asked, points.Describe(points.Point(row)))
}

// firstMisfit finds the first value, from a row on, that a type cannot hold.
func (p *Plan) firstMisfit(ctx context.Context, typeName string, first int64) (row int64, found bool, err error) {
	end := p.Table.Grid().Rows()
	switch {
	case p.Config.Mod != 0 || typeName == format.TypeString:
		return 0, false, nil
	case typeName == format.TypeDecimal:
		return p.Table.FirstAbove(ctx, first, end-first, largestOfDigits(decimalDigits))
	}
	return firstPastInt64(ctx, p.Table, first, end)
}

// firstPastInt64 finds the first value that is not an int64. FirstAbove compares
// absolute values, so it cannot tell 2^63, which does not fit, from -2^63, which does.
// Rows of just that size are computed.
func firstPastInt64(ctx context.Context, table engine.Table, first, end int64) (row int64, found bool, err error) {
	largest := big.NewInt(math.MaxInt64)
	first, found, err = table.FirstAbove(ctx, first, end-first, largest)
	if err != nil || !found {
		return 0, false, err
	}
	wide, hasWide, err := table.FirstAbove(ctx, first, end-first, new(big.Int).Add(largest, big.NewInt(1)))
	if err != nil {
		return 0, false, err
	}
	if hasWide {
		end = wide
	}
	filler := table.Filler()
	// The stretches that are computed double, so that a table with -2^63 in every
	// row is not searched afresh for each.
	for stretch := int64(1); first < end && found; stretch *= 2 {
		count := min(stretch, end-first)
		if row, found, err := scanPastInt64(ctx, filler, first, count); err != nil || found {
			return row, found, err
		}
		first += count
		if first < end {
			if first, found, err = table.FirstAbove(ctx, first, end-first, largest); err != nil {
				return 0, false, err
			}
		}
	}
	return wide, hasWide, nil
}

// scanPastInt64 computes rows, of at most 2^63 in size, until one is not an int64.
func scanPastInt64(ctx context.Context, filler engine.Filler, first, count int64) (row int64, found bool, err error) {
	const batchRows = 4096
	values := batch.Batch{Kind: batch.Decimal}
	value := new(big.Int)
	for done := int64(0); done < count; done += batchRows {
		if err := progress.Report(ctx, "choosing the type", float64(done), float64(count)); err != nil {
			return 0, false, err
		}
		values.Reset()
		if err := filler.Fill(ctx, &values, first+done, min(batchRows, count-done)); err != nil {
			return 0, false, err
		}
		if err := values.Finish(); err != nil {
			return 0, false, err
		}
		for i := range values.Len() {
			if !values.Value(value, i).IsInt64() {
				return first + done + int64(i), true, nil
			}
		}
	}
	return 0, false, nil
}
