package family

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

type table struct {
	family *Family
	grid   *grid.Grid
	config engine.Config
	method engine.Method
	filler func() engine.Filler

	low, high grid.Point // of the whole grid
	widest    float64    // logarithm of the greatest value
	memory    float64
	// steps is the work to reach a point, where no shortcut bounds it.
	steps func(p point) float64
}

// Table checks the limits, and chooses how to compute the family over ranges,
// one for each axis. describe names a point in the user's terms; nil does it by
// the family's axes.
func (f *Family) Table(ranges []grid.Range, config engine.Config, describe func(grid.Point) string) (engine.Table, error) {
	if schemes := f.Schemes(); config.Scheme != "auto" && !slices.Contains(schemes, config.Scheme) {
		return nil, refusal.Errorf("--scheme %.40s does not compute this table; %suse auto, %s",
			config.Scheme, refusal.Suggest(config.Scheme, schemes), strings.Join(schemes, ", "))
	}
	points, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	if describe == nil {
		describe = points.Describe
	}
	t := &table{family: f, grid: points, config: config}
	if points.Rows() > 0 {
		t.low, t.high = points.Box(0, points.Rows())
	}
	peak := t.peak(t.low, t.high)
	switch t.widest = t.log10(peak); {
	case config.Mod != 0:
		t.widest = min(t.widest, math.Log10(float64(config.Mod)))
	case t.widest > engine.MaxDigits-1e-6:
		return nil, refusal.Errorf("the value at %s has about %s digits, and the limit is 10,000,000; lower that range, or use --mod",
			describe(peak), refusal.Figure(math.Floor(t.widest+1e-6)+1))
	}
	t.memory = 16 * t.widest
	if f.form == nil {
		t.method.Scheme = recurrent
		f.kernel(t, t.low[0], t.high[0])
	} else if err := t.chooseSchemes(); err != nil {
		return nil, err
	}
	t.method.Memory = int64(min(t.memory, 1<<62))
	return t, nil
}

func (t *table) Grid() *grid.Grid              { return t.grid }
func (t *table) Method() engine.Method         { return t.method }
func (t *table) Prepare(context.Context) error { return nil }
func (t *table) Filler() engine.Filler         { return t.filler() }

// StepsTo implements engine.Stepwise.
func (t *table) StepsTo(row int64) float64 {
	if t.steps == nil {
		return 0
	}
	return t.steps(pointOf(t.grid.Point(row)))
}

func (t *table) peak(low, high grid.Point) grid.Point {
	if t.family.peak != nil {
		high[len(t.family.Axes)-1] = t.family.peak(low, high)
	}
	return high
}

func (t *table) log10(p grid.Point) float64 {
	if t.family.form == nil {
		return max(0, t.family.log10(float64(p[0])))
	}
	f := t.family.form(pointOf(p))
	return f.Log10()
}

func (t *table) Digits(first, count int64) int64 {
	// Logarithms often land on an integer, where processors may round them to
	// either side. They do not land on 0.618, so every machine cuts alike.
	return int64(min(t.log10(t.peak(t.grid.Box(first, count))), t.widest) + 1.382)
}

// FirstAbove halves the rows, and drops each half whose peak is in bounds.
func (t *table) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	if count == 0 {
		return 0, false, nil
	}
	peak := t.peak(t.grid.Box(first, count))
	bound, _ := limit.Float64()
	excess := t.log10(peak) - math.Log10(bound)
	switch {
	case excess < -1:
		return 0, false, nil
	case excess < 1 && t.family.form == nil:
		return engine.ScanAbove(ctx, t, first, count, limit)
	case excess < 1:
		if f := t.family.form(pointOf(peak)); f.Big().Cmp(limit) <= 0 {
			return 0, false, nil
		}
	}
	if count == 1 {
		return first, true, nil
	}
	if row, found, err := t.FirstAbove(ctx, first, count/2, limit); found || err != nil {
		return row, found, err
	}
	return t.FirstAbove(ctx, first+count/2, count-count/2, limit)
}

func (t *table) refuseScheme(format string, args ...any) error {
	return refusal.Errorf("--scheme %s %s; use --scheme auto, or a smaller table", t.config.Scheme, fmt.Sprintf(format, args...))
}

// Split1 implements engine.Table.
func (t *table) Split1(context.Context) (engine.FrozenDigits, error) { return t.Digits, nil }
