package formula

import (
	"context"
	"math"
	"math/big"

	"github.com/summa/summa/internal/batch"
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
	scanAbove, release := newScanner(t.Solution, t.config)
	defer release()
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
	return t.config.Mod == 0 && bound.Within(t.formula, low, high, limit)
}

// A scanner computes rows until one exceeds a limit.
type scanner func(ctx context.Context, first, count int64, limit *big.Int) (row int64, found bool, err error)

// newScanner also returns a function to call afterwards, which lets the evaluator keep what it computed.
func newScanner(solution problem.Solution, config engine.Config) (scan scanner, release func()) {
	if plain, ok := solution.(*evaluator); ok {
		filler := plain.newFiller()
		return filler.scanAbove, func() { plain.idle.Store(filler) }
	}
	filler := solution.Filler()
	out := &batch.Batch{Kind: batch.Text, CPU: config.CPU}
	scan = func(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
		const batchBytes = 1 << 20
		// A value with fewer digits than this is within the limit, since 3/10 of a digit is less than a bit.
		shortDigits := uint32((limit.BitLen() - 1) * 3 / 10)
		value := new(big.Int)
		// The batches start with one row, since the first may be far longer than the limit.
		for end, rows := first+count, int64(1); first < end; rows = min(2*rows, batchBytes/int64(shortDigits+1)+1) {
			out.Reset()
			// A row that fails does not matter if one before it exceeds the limit.
			failure := filler.Fill(ctx, out, first, min(rows, end-first))
			if err := out.Finish(); err != nil {
				return 0, false, err
			}
			for i := range out.Len() {
				digits := out.Ends[i] - out.Starts[i]
				if digits > 2*shortDigits+3 || digits >= shortDigits && out.Value(value, i).CmpAbs(limit) > 0 {
					return first + int64(i), true, nil
				}
			}
			if failure != nil {
				return 0, false, failure
			}
			first += int64(out.Len())
		}
		return 0, false, nil
	}
	return scan, func() {}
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
