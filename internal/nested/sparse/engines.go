// Package sparse serves every sum: any state, and indices of any size. It goes inward, and counts
// the ways to reach each state that is reached.
//
// A level's states are put in groups by what they know of the indices before the nearest one.
// Within a group the number of ways is a step function of the nearest index, and only its steps
// are kept. So a range costs two entries, however long it is, and the deepest level that a value
// needs is visited without being stored state by state.
package sparse

import (
	"context"
	"math"
	"sort"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// stateCost is the cost of one state, in cells of an array.
const stateCost = 30

// Engines returns the engine.
func Engines(_ context.Context, job solve.Job) []solve.Engine {
	return []solve.Engine{solve.Engine{
		Way:       "a sparse map of counts",
		Cost:      stateCost * job.StatesPerX,
		Start:     func(_ context.Context, job solve.Job) (solve.Pass, error) { return &pass{Job: job}, nil },
		Fits:      fits,
		Overflows: overflows,
		Reach:     reach,
	}.Inward(job.Sum)}
}

// fits reports whether two of the widest levels fit, even if each state makes a group of its own.
func fits(job solve.Job) bool {
	const levels, changesPerState, numbersPerState = 2, 4, 12 // with room for slices to double
	o := job.Outline(model.Between(1, job.N.High), job.X, model.Thorough)
	numberBytes := solve.BigOverhead + max(o.CountBits, o.IndexBits)/8
	stateBytes := float64(groupBytes+changesPerState*changeBytes) + numbersPerState*numberBytes
	return !job.Carries(model.SlotProd) && levels*o.Widest*stateBytes <= float64(job.Memory)
}

// reach returns the highest n below a job's for which fits holds, or 0.
func reach(_ context.Context, job solve.Job) int64 {
	return int64(sort.Search(int(min(job.N.High-1, solve.MostProbed)), func(below int) bool {
		return !fits(job.Over(model.Only(int64(below)+1), job.X))
	}))
}

// overflows reports whether the level after a witness is sure to take too much memory.
func overflows(ctx context.Context, job solve.Job, w *model.Witness) bool {
	switch {
	case w.Level >= job.Listed(job.N.High):
		return false // no level is stored after it
	case job.OneVariable():
		return hasTooManyEnds(job, w) || makesTooManyChanges(ctx, job, w)
	}
	return makesTooManyGroups(job, w)
}

// makesTooManyGroups is for a state in which each index of a range starts a group of its own,
// provided that the range inside it is not empty.
func makesTooManyGroups(job solve.Job, w *model.Witness) bool {
	keepsIndex := job.Carries(model.SlotPrev) || job.Carries(model.SlotSum) || w.Around[model.SlotProd].Sign() != 0
	if !keepsIndex || w.Indices.Len().Cmp(expr.Word(job.Memory/groupBytes)) <= 0 {
		return false
	}
	return leadsOnEverywhere(job, w)
}

// leadsOnEverywhere proves that no index of a witness has an empty range inside it.
func leadsOnEverywhere(job solve.Job, w *model.Witness) bool {
	var in model.Box
	for slot, value := range w.Around {
		in[slot] = expr.Interval{Low: value, High: value}
	}
	in[model.SlotJ] = expr.Between(w.Level, w.Level)
	in[model.SlotPrev] = in[model.SlotI]
	in[model.SlotI] = w.Indices
	in[model.SlotSum] = in[model.SlotSum].Add(w.Indices)
	in[model.SlotProd] = in[model.SlotProd].Mul(w.Indices)
	lengths, ok := job.Length.Enclose(in[:])
	return ok && lengths.Low.Sign() > 0
}

// hasTooManyEnds is the quick proof, for a bound that gains the same in every period. It ends a range at
// a new index at least once a period.
func hasTooManyEnds(job solve.Job, w *model.Witness) bool {
	at := w.Around
	at[model.SlotJ] = expr.Word(w.Level)
	for _, bound := range []*expr.Expr{job.Next.Low, job.Next.High} {
		shape, ok := model.ShapeOf(bound, job.Variable, &at)
		if !ok || !shape.IsSteady || shape.Gain.Sign() == 0 {
			continue
		}
		ends, _ := w.Indices.Len().DivMod(expr.Word(shape.Period))
		if ends.Cmp(expr.Word(job.Memory/changeBytes)) > 0 {
			return leadsOnEverywhere(job, w)
		}
	}
	return false
}

// makesTooManyChanges counts the ranges that end above or below all those before them. Each is a
// change at a new index. It gives up as soon as they come too seldom to fill the memory.
func makesTooManyChanges(ctx context.Context, job solve.Job, w *model.Witness) bool {
	const stretch = 1 << 16
	variable := w.Indices
	if job.Variable == model.SlotSum {
		variable = variable.Add(expr.Interval{Low: w.Around[model.SlotSum], High: w.Around[model.SlotSum]})
	}
	states, err := model.ToSpan(variable)
	mostChanges := job.Memory / changeBytes
	if err != nil || states.Size() <= mostChanges {
		return false
	}
	scanner := model.NewScanner(job.Sum, job.N.High, job.X.Low, job.Meter)
	var changes int64
	seen := model.Between(math.MaxInt64, math.MinInt64)
	countRecords := func(_ int64, lows, highs []int64) {
		for k, low := range lows {
			if high := highs[k]; low <= high && (low < seen.Low || high > seen.High) {
				seen = model.Between(min(seen.Low, low), max(seen.High, high))
				changes++
			}
		}
	}
	for done := int64(0); done < states.Size(); done += stretch {
		part := model.Between(states.Low+done, min(states.Low+done+stretch-1, states.High))
		if scanner.Ranges(ctx, w.Level, part, nil, countRecords) != nil {
			return false
		}
		if changes > mostChanges {
			return true
		}
		if float64(changes)/float64(done+stretch)*float64(states.Size()) < float64(mostChanges) {
			return false
		}
	}
	return false
}
