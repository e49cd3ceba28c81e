package formula

import (
	"context"
	"math"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/bound"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// FirstAbove passes over each stretch of rows that is proved to be within the limit,
// and computes the rest. Its answer is exact, however good the proofs are.
func (t *table) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	// A proof costs about as much as computing leastStretch rows. While proofs fail,
	// each scan is twice as long as the last, up to mostScanned.
	const leastStretch, mostScanned = 64, 1 << 16
	if t.config.Mod != 0 && new(big.Int).SetUint64(t.config.Mod-1).Cmp(limit) <= 0 {
		return 0, false, nil
	}
	var scanAbove func(context.Context, int64, int64, *big.Int) (int64, bool, error)
	if plain, ok := t.Solution.(*evaluator); ok {
		// The evaluator can stop at the very row, and its filler is kept for the table itself.
		filler := plain.newFiller()
		defer plain.idle.Store(filler)
		scanAbove = filler.scanAbove
	} else {
		scanAbove = engine.NewScanner(t).Above
	}
	stretch, scan, scanned := count, int64(leastStretch), int64(0)
	for done := int64(0); done < count; {
		if err := progress.Report(ctx, "finding the longest value", float64(done), float64(count)); err != nil {
			return 0, false, err
		}
		stretch = min(stretch, count-done)
		switch {
		case t.proves(first+done, stretch, limit):
			done += stretch
			stretch += min(stretch, count-stretch)
			scan = leastStretch
		case stretch > scan:
			stretch /= 2
		case scanned > engine.MaxSteps:
			return 0, false, refusal.Errorf("finding the longest value takes more than 10^11 steps; " +
				"make the table smaller, or use --type string")
		default:
			rows := min(scan, count-done)
			if row, found, err := scanAbove(ctx, first+done, rows, limit); found || err != nil {
				return row, found, err
			}
			done += rows
			scanned += rows
			scan = min(2*scan, mostScanned)
			stretch = scan
		}
	}
	return 0, false, nil
}

func (t *table) proves(first, count int64, limit *big.Int) bool {
	low, high := t.grid.Box(first, count)
	if bounder, ok := t.Solution.(problem.Bounder); ok && t.config.Mod == 0 && bounder.Within(low[0], high[0], limit) {
		return true
	}
	return t.config.Mod == 0 && bound.Within(t.formula, low, high, limit)
}

// scanAbove computes rows until one exceeds the limit. It computes none after that
// one, since they may be out of all reach.
func (f *filler) scanAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	wordLimit := int64(math.MaxInt64)
	if limit.IsInt64() {
		wordLimit = limit.Int64()
	}
	f.budget.SetContext(ctx)
	row := first
	for p := range f.grid.Points(first, count) {
		value, err := f.row(ctx, p)
		if err != nil {
			return 0, false, err
		}
		word, isWord := value.Int64()
		if isWord && max(word, -word) > wordLimit || !isWord && value.Num().CmpAbs(limit) > 0 {
			return row, true, nil
		}
		row++
	}
	return 0, false, nil
}
