// Package nested is the table of n sums, one inside the other, around a term:
//
//	Σ(i_1 in First) Σ(i_2 = Lower..Upper) ··· Σ(i_n = Lower..Upper) Term
//
// The literal loops take an addition for every term. But what happens inside a level depends only
// on the state, which is the few names that the expressions mention, so each state needs working
// out just once. Each engine does that for some shapes of state, and none recognises a formula.
//
// Read package model first, for the words, and then package solve, for what an engine is. Each
// engine is a package below this one, and a line of the candidates in plan.go. This package ranks
// them, refuses what is sure to fail, estimates sizes, and fills rows.
package nested

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/nested/split1"
	"github.com/summa/summa/internal/refusal"
)

// A Spec is the expressions of a sum, as they were typed.
type Spec = model.Spec

// Axes are those of every sum.
var Axes = []grid.Axis{{Name: "n"}, {Name: "x", Optional: true}}

// The engines may hold one part in headroom of the memory. An array that grows is there twice
// until the old one is collected, and the head and the output need room as well.
const headroom = 2

// A table is a sum over a grid of n and x.
type table struct {
	grid       *grid.Grid
	job        solve.Job // all the rows that have n ≥ 1
	engines    []solve.Engine
	isParallel bool

	sizes *sizes // set by Prepare
	head  head
}

// New returns the table of a sum over the ranges of Axes.
func New(spec Spec, ranges []grid.Range, config engine.Config) (engine.Table, error) {
	sum, err := model.Parse(spec, config.Mod)
	if err != nil {
		return nil, err
	}
	scheme := cmp.Or(config.Scheme, schemeAuto)
	if known := append([]string{schemeAuto}, Schemes...); !slices.Contains(known, scheme) {
		return nil, refusal.Errorf("sum has no scheme %.40q; %sits schemes are %s",
			scheme, refusal.Suggest(scheme, known), strings.Join(known, ", "))
	}
	rows, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}

	t := &table{grid: rows, job: newJob(sum, rows, config)}
	t.job.MayYield = scheme == schemeAuto
	t.engines = plan(context.Background(), t.job, scheme)
	if len(t.engines) == 0 {
		return nil, refusal.Errorf("--scheme %s needs %s; use --scheme auto", scheme, requirements[scheme])
	}
	if err := t.refuseHopeless(); err != nil {
		return nil, err
	}

	// Workers that each have a pass share the memory, so they do that only where a pass is small.
	share := t.job.Memory / int64(max(1, config.Workers))
	t.isParallel = t.engines[0].Parallel && t.engines[0].Bytes <= float64(share)
	if t.isParallel {
		t.job.Memory = share
	}
	t.head.room = min(headBytes, t.job.MaxMemory/headShare)
	return t, nil
}

// newJob returns the job of a grid's rows.
func newJob(sum *model.Sum, rows *grid.Grid, config engine.Config) solve.Job {
	var low, high grid.Point
	if rows.Rows() > 0 {
		low, high = rows.Box(0, rows.Rows())
	}
	maxMemory := cmp.Or(config.MaxMemory, math.MaxInt64)
	x := rows.Ranges()[1]
	return solve.Job{
		Sum:       sum,
		N:         model.Between(max(1, low[0]), max(1, high[0])),
		X:         model.Between(max(0, low[1]), high[1]),
		From:      x.From,
		To:        x.To,
		Memory:    maxMemory / headroom,
		MaxMemory: maxMemory,
		CPU:       config.CPU,
		Plan:      planAuto,
	}
}

func (t *table) newSolver() *solve.Solver { return solve.NewSolver(t.job, t.engines) }

func (t *table) Grid() *grid.Grid { return t.grid }

func (t *table) Method() engine.Method {
	e := &t.engines[0]
	method := engine.Method{Scheme: e.Scheme, Detail: e.Way, Additive: e.Additive, Sequential: !t.isParallel}
	if e.Scheme != schemeNaive {
		method.Detail += "; " + t.job.DescribeState() + "; " + describePasses(t.job, e)
	}
	return method
}

func describePasses(job solve.Job, e *solve.Engine) string {
	eachN := job.N.Many() && !e.AllN
	eachX := job.X.Many() && !e.AllX
	switch {
	case eachN && eachX:
		return "a pass for each row"
	case eachN:
		return "a pass for each n"
	case eachX:
		return "a pass for each x"
	}
	return "one pass"
}

func (t *table) Prepare(ctx context.Context) error {
	if err := t.rehearse(ctx); err != nil {
		return err
	}
	t.sizes = estimateSizes(ctx, t.job, t.grid)
	return ctx.Err()
}

func (t *table) Digits(first, count int64) int64 {
	if count <= 0 {
		return 1
	}
	return t.sizes.digits(t.grid.Box(first, count))
}

func (t *table) Split1(ctx context.Context) (engine.FrozenDigits, error) {
	s := t.job.Sum
	frozen := split1.Sum{
		FirstLow: s.First.Low.Root, FirstHigh: s.First.High.Root,
		Lower: s.Inner.Low.Root, Upper: s.Inner.High.Root,
		Term: s.Term.Root, Mod: s.Mod,
	}
	estimate, err := split1.New(ctx, frozen, t.grid, t.valuesFrom(ctx, 0))
	if err != nil {
		return nil, err
	}
	return estimate.Digits, nil
}

func (t *table) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	limitBits := expr.FromBig(limit).Log2Below()
	isWithin := func(first, count int64) bool { return limit.Sign() > 0 && t.mostBits(first, count) <= limitBits }
	if count <= 0 || isWithin(first, count) {
		return 0, false, nil
	}
	// Rows that go into the head need not be computed again when they are written.
	// A parallel engine is quicker to fill many rows again than to hand them over one by one.
	const quickRows = 1 << 12
	end := first + count
	if first <= t.head.length() {
		for value, err := range t.valuesFrom(ctx, first) {
			if err != nil {
				return 0, false, err
			}
			if value.CmpAbs(limit) > 0 {
				return first, true, nil
			}
			first++
			if first == end || t.head.endsAt(first) || t.isParallel && first >= quickRows {
				break
			}
		}
	}
	return engine.ScanUnproved(ctx, t, first, end-first, limit, isWithin)
}

// mostBits is a sure bound on the logarithm of the absolute values in some rows, perhaps +Inf.
func (t *table) mostBits(first, count int64) float64 {
	if t.job.Mod != 0 {
		return expr.Word(int64(t.job.Mod - 1)).Log2Above()
	}
	low, high := t.grid.Box(first, count)
	return t.job.Outline(model.Between(low[0], high[0]), model.Between(low[1], high[1]), model.Thorough).MostBits
}
