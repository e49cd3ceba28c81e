package plan

import (
	"context"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// endAtMaxDigits ends the one ranging axis before the first value that is too long.
func (p *Plan) endAtMaxDigits(ctx context.Context, d definition.Definition, ranges []grid.Range) ([]grid.Range, error) {
	isSpan := func(r grid.Range) bool { return r.Spans }
	axis := slices.IndexFunc(ranges, isSpan)
	if axis < 0 || slices.ContainsFunc(ranges[axis+1:], isSpan) {
		return nil, refusal.Errorf("--max-digits ends the range of one axis, so exactly one must be typed with '..'; " +
			"change the ranges, or drop it")
	}
	points, err := grid.New(ranges)
	if err != nil || points.Rows() == 0 {
		return ranges, err
	}
	search := lengthSearch{
		definition: d, config: p.Config, ranges: ranges,
		axis: axis, start: points.Point(0)[axis], limit: largestOfDigits(p.Options.MaxDigits),
	}
	if p.Input.isPipe() {
		// The whole range comes first, since it needs the most entries.
		p.Input.readOnce()
		if _, err := search.open(ctx, points.Rows()); err != nil {
			return nil, err
		}
	}
	rows, err := search.shortRows(ctx, points.Rows())
	switch {
	case err != nil:
		return nil, err
	case rows == 0:
		return nil, refusal.Errorf(
			"the first value, at %s, is already past --max-digits %d; raise it, or start elsewhere",
			points.Describe(points.Point(0)), p.Options.MaxDigits)
	case rows == points.Rows():
		return ranges, nil
	}
	return search.rangesOf(rows), nil
}

// largestOfDigits returns 10^digits - 1.
func largestOfDigits(digits int64) *big.Int {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil)
	return power.Sub(power, big.NewInt(1))
}

// A lengthSearch looks for the first value past a limit, along one axis.
type lengthSearch struct {
	definition definition.Definition
	config     engine.Config
	ranges     []grid.Range
	axis       int
	start      int64 // the axis's first value
	limit      *big.Int
}

// shortRows returns how many rows come before the first value past the limit.
//
// The whole range may be far too large to open, so the search opens beginnings of it,
// each twice as long as the last. One of those may still fail for a row that lies past
// the answer. The search then halves its way back, and reports the failure only if it
// comes before any long value.
func (s *lengthSearch) shortRows(ctx context.Context, rows int64) (int64, error) {
	var short int64   // these rows are known to be short
	var failing int64 // a beginning of this many rows failed, unless it is 0
	var failure error
	for short < rows {
		if err := progress.Report(ctx, "looking for the first value past --max-digits", 0, 0); err != nil {
			return 0, err
		}
		step := min(max(1, short), rows-short)
		if failure != nil {
			step = (failing - short) / 2
		}
		if step == 0 {
			return 0, failure
		}
		row, found, err := s.firstLong(ctx, short, step)
		switch {
		case err != nil:
			failing, failure = short+step, err
		case found:
			return row, nil
		default:
			short += step
		}
	}
	return rows, nil
}

// firstLong looks at count rows, in a table that ends with them.
func (s *lengthSearch) firstLong(ctx context.Context, first, count int64) (row int64, found bool, err error) {
	table, err := s.open(ctx, first+count)
	if err != nil {
		return 0, false, err
	}
	if err := engine.CheckSteps(table, 0); err != nil {
		return 0, false, err
	}
	return table.FirstAbove(ctx, first, count, s.limit)
}

// open returns the prepared table of the first few rows.
func (s *lengthSearch) open(ctx context.Context, rows int64) (engine.Table, error) {
	table, err := s.definition.Table(s.rangesOf(rows), s.config)
	if err != nil {
		return nil, err
	}
	hasSameName := func(a, b grid.Range) bool { return a.Name == b.Name }
	if !slices.EqualFunc(table.Grid().Ranges(), s.ranges, hasSameName) {
		return nil, refusal.Errorf("--max-digits needs one row for each value of %s, and this table has more; drop it",
			s.ranges[s.axis].Name)
	}
	return table, table.Prepare(ctx)
}

func (s *lengthSearch) rangesOf(rows int64) []grid.Range {
	ranges := slices.Clone(s.ranges)
	ranges[s.axis] = grid.Range{Name: ranges[s.axis].Name, First: s.start, Last: s.start + rows - 1, Spans: true}
	return ranges
}
