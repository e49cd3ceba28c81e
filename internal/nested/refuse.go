package nested

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/naive"
	"github.com/summa/summa/internal/nested/polynomial"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/refusal"
)

// patience bounds the search for a reason to refuse. What it misses is caught while the sum runs.
const patience = 750 * time.Millisecond

// refuseHopeless refuses a table that is sure to pass a limit. It goes by lower bounds alone: the
// least that intervals allow, and ranges that the sum is seen to run through.
func (t *table) refuseHopeless() error {
	if t.grid.Rows() == 0 {
		return nil
	}
	last := t.grid.Point(t.grid.Rows() - 1)
	n, x := last[0], last[1]
	if n == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()

	lastRow := t.job.Over(model.Only(n), model.Only(x))
	lastRow.Meter = new(meter.Meter)
	outline := lastRow.Outline(lastRow.N, lastRow.X, model.Thorough)
	if t.job.Mod == 0 && outline.LeastBits > expr.MaxBits {
		const roundingDigits = 2 // by which expr.Digits may be too high
		return refusal.Errorf("the value at n=%d, x=%d has at least %s digits, and the limit is 10 million; "+
			"lower n, or add --mod", n, x, refusal.Figure(expr.Digits(outline.LeastBits)-roundingDigits))
	}
	isOnePower := t.engines[0].Scheme == schemeProduct && !t.job.Inner.Uses(model.SlotJ)
	if n > engine.MaxSteps && !isOnePower {
		return refusal.Errorf("n=%d takes a step for each sum, and the limit is 10^11 steps; lower n", n)
	}
	if t.engines[0].Scheme == schemeNaive {
		return naive.RefuseLongLoops(ctx, t.job, t.grid)
	}

	listsNoStates := func(e solve.Engine) bool { return e.Overflows == nil }
	const fewStates = 1 << 10 // fit in any memory
	isSmall := outline.Widest <= fewStates && outline.States <= engine.MaxSteps
	if isSmall || slices.ContainsFunc(t.engines, listsNoStates) {
		return nil
	}
	if err := t.refuseLongRange(ctx, lastRow); err != nil {
		return err
	}
	if outline.States > engine.MaxSteps {
		if err := t.refuseFarStart(ctx); err != nil {
			return err
		}
	}
	return t.refuseLargeLevel(ctx, lastRow)
}

// witnesses yields those of a row along the highest indices, and then along the lowest, until the
// context ends. Each path stops after so many levels.
func witnesses(ctx context.Context, s *model.Sum, n, x, levels int64) iter.Seq[*model.Witness] {
	return func(yield func(*model.Witness) bool) {
		for _, highest := range []bool{true, false} {
			for w := range s.Witnesses(n, x, highest) {
				if ctx.Err() != nil || !yield(w) {
					return
				}
				if w.Level == levels {
					break
				}
			}
		}
	}
}

// refuseLongRange refuses a row that has one range with too many states to list.
func (t *table) refuseLongRange(ctx context.Context, row solve.Job) error {
	n, x := row.N.High, row.X.High
	for w := range witnesses(ctx, row.Sum, n, x, solve.MostProbed) {
		if w.Indices.Len().Cmp(expr.Word(engine.MaxSteps)) <= 0 {
			continue
		}
		advice := "lower n or x"
		if reach := t.reach(ctx, row); reach > 0 {
			advice = fmt.Sprintf("n can go up to %d for sure within --max-memory %s",
				reach, humanize.IBytes(uint64(row.MaxMemory)))
		}
		return refusal.Errorf("the sum at n=%d, x=%d has at least %v states to list at index i_%d, "+
			"and the limit is 10^11; %s", n, x, w.Indices.Len(), w.Level, advice)
	}
	return nil
}

// refuseFarStart refuses a table whose first row has too many states to list, over all its levels.
func (t *table) refuseFarStart(ctx context.Context) error {
	// Ranges that grow by 1 at each level pass the limit within this many.
	const levels = 1 << 19
	first := t.grid.Point(0)
	if first[0] <= solve.MostProbed {
		return nil
	}
	steps := 0.0
	for w := range witnesses(ctx, t.job.Sum, first[0], first[1], levels) {
		if w.Level == 1 {
			steps = 0
		}
		steps += model.Approximate(w.Indices.Len())
		if steps > engine.MaxSteps {
			return refusal.Errorf("reaching n=%d takes more than 10^11 steps, which is the limit; lower n", first[0])
		}
	}
	return nil
}

// refuseLargeLevel refuses a row that each of the engines is sure to run out of memory on.
func (t *table) refuseLargeLevel(ctx context.Context, row solve.Job) error {
	n, x := row.N.High, row.X.High
	// The longest ranges are the likeliest to settle it, and the time is short.
	var longestFirst []model.Witness
	for w := range witnesses(ctx, row.Sum, n, x, solve.MostProbed) {
		longestFirst = append(longestFirst, *w)
	}
	slices.SortStableFunc(longestFirst, func(a, b model.Witness) int { return b.Indices.Len().Cmp(a.Indices.Len()) })

	hopeful := slices.Clone(t.engines)
	for _, w := range longestFirst {
		hopeful = slices.DeleteFunc(hopeful, func(e solve.Engine) bool { return e.Overflows(ctx, row, &w) })
		if len(hopeful) == 0 {
			return refusal.Errorf("%w", solve.TooBig{Reach: t.reach(ctx, row)}.At(n, x, row.MaxMemory))
		}
	}
	return nil
}

// reach returns an n below a row's that fits in memory, or 0 if none is known.
func (t *table) reach(ctx context.Context, row solve.Job) (reach int64) {
	for _, e := range t.engines {
		if e.Reach != nil {
			reach = max(reach, e.Reach(ctx, row))
		}
	}
	// Polynomials may have been passed over only because n is too high.
	if row.MayYield {
		reach = max(reach, polynomial.Reach(ctx, row))
	}
	return reach
}

// rehearse makes sure, before any output, that a forced scheme fits. No other scheme can take over
// from it, so unless one of its engines is sure to fit, rehearse computes the head. If the table is
// longer, it computes the last row too, which is nearly always the hardest.
func (t *table) rehearse(ctx context.Context) error {
	// An engine that would take too long is not fallen back on, so it cannot vouch for the scheme.
	surelyFits := func(e solve.Engine) bool {
		return e.Fits != nil && e.Cost <= max(engine.MaxSteps, t.engines[0].Cost) && e.Fits(t.job)
	}
	if t.job.MayYield || slices.ContainsFunc(t.engines, surelyFits) {
		return nil
	}
	done := int64(0)
	for _, err := range t.valuesFrom(ctx, 0) {
		if err != nil {
			return err
		}
		done++
		if t.head.endsAt(done) {
			break
		}
	}
	if done == t.grid.Rows() {
		return nil
	}
	solver := t.takeSolver()
	defer t.head.swapSolver(solver)
	last := t.grid.Point(t.grid.Rows() - 1)
	if err := solver.Value(ctx, new(big.Int), last[0], last[1]); solve.DoesNotFit(err) {
		return t.refuseIfForced(err)
	}
	return ctx.Err() // a fault in the last row is reported when that row is reached
}

// refuseIfForced turns the failure of a forced scheme, met before any output, into a refusal.
func (t *table) refuseIfForced(err error) error {
	if t.job.MayYield || !solve.DoesNotFit(err) {
		return err
	}
	return refusal.Errorf("--scheme %s does not fit: %w; try --scheme auto", t.engines[0].Scheme, err)
}
