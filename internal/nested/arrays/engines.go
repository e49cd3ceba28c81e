// Package arrays serves sums whose state is one variable, i or sum, with an array for each level
// that has a cell for every state from the least to the greatest. A range of indices is then a
// range of cells, and takes two additions however long it is.
//
// outward.go keeps running totals, and inward.go keeps differences. decimal.go is an inward pass
// for a few states with very long counts.
package arrays

import (
	"context"
	"math"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

const (
	// maxCells is the most cells in one array, so that an int32 can count the ranges over a cell.
	maxCells = math.MaxInt32
	// maxLevels is the most levels whose spans an outward pass will keep.
	maxLevels = 1 << 20

	wordBytes = 8
	// An inward cell has an int32 beside its count.
	reachedBytes = 4

	// Costs are counted in cells of an outward pass. An inward pass goes over each level three
	// times. A decimal one is ranked first where it applies, since it saves converting each row.
	inwardCost  = 3
	decimalCost = 0.5
)

// Engines returns the engines that apply to a job.
func Engines(_ context.Context, job solve.Job) []solve.Engine {
	if !job.OneVariable() {
		return nil
	}
	var engines []solve.Engine
	if job.N.High <= maxLevels {
		engines = append(engines, outwardEngine(job))
	}
	inward := inwardEngine(job)
	if inward.AllN && suitsDecimal(job) {
		inDecimal := inward
		inDecimal.Way = "arrays of decimal counts, inward"
		inDecimal.Cost = decimalCost * job.StatesPerX
		inDecimal.Start = startDecimal
		engines = append(engines, inDecimal)
	}
	return append(engines, inward)
}

func outwardEngine(job solve.Job) solve.Engine {
	e := solve.Engine{
		Way:   "arrays of running totals",
		Cost:  job.StatesPerX,
		Start: startOutward,
		Reach: func(ctx context.Context, job solve.Job) int64 { return reach(ctx, job, false) },
		Overflows: func(_ context.Context, job solve.Job, w *model.Witness) bool {
			return w.Level > 1 && overflows(job, w, wordBytes) // level 1 may go through a window
		},
	}.Outward(job.Sum)
	if e.AllX && job.X.Many() {
		e.Cost = job.CountStates(job.X)
	}
	return e
}

func inwardEngine(job solve.Job) solve.Engine {
	return solve.Engine{
		Way:   "arrays of counts",
		Cost:  inwardCost * job.StatesPerX,
		Start: func(_ context.Context, job solve.Job) (solve.Pass, error) { return newInward(job), nil },
		Fits:  inwardFits,
		Reach: func(ctx context.Context, job solve.Job) int64 { return reach(ctx, job, true) },
		Overflows: func(_ context.Context, job solve.Job, w *model.Witness) bool {
			return overflows(job, w, wordBytes+reachedBytes)
		},
	}.Inward(job.Sum)
}

// overflows reports whether an array that holds a witness's range is sure to be too large.
func overflows(job solve.Job, w *model.Witness, cellBytes int64) bool {
	return w.Indices.Len().Cmp(expr.Word(min(maxCells, job.Memory/cellBytes))) > 0
}

// inwardFits reports whether two of the widest levels fit, and every state is small enough to scan.
func inwardFits(job solve.Job) bool {
	o := job.Outline(model.Between(1, job.N.High), job.X, model.Thorough)
	cellBytes := float64(wordBytes + reachedBytes)
	if job.Mod == 0 {
		cellBytes += o.CountBits/8 + wordBytes
	}
	return o.IndexBits < math.Log2(expr.RunLimit) && o.Widest < maxCells && 2*o.Widest*cellBytes <= float64(job.Memory)
}
