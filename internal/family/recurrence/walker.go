// Package recurrence computes each value from those before it, in limbs or on residues.
//
// Most families are products, so a value is its neighbour times a small fraction:
// (n+1)! is n! times n+1, and C(n,k+1) is C(n,k) times (n-k)/(k+1). Multiplying and
// dividing by words takes one pass over the limbs each, which is far less than the
// closed form costs. A Walker moves from point to point by such ratios, and jumps by the
// closed form only where no neighbour is at hand. It holds its values in cells, which
// are exact (exact.go) or residues (residue.go). Residues take long runs in strides (stride.go).
// Whole rows of Pascal's triangle need only additions (pascal.go).
//
// Fibonacci numbers, zigzag numbers and the residues of superfactorials have recurrences
// of their own, each explained in its file.
package recurrence

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// A Fraction is the product of some factors over that of others, with a sign.
type Fraction struct {
	Negative bool

	over  []product.DoubleWord
	under []uint64
}

// Times multiplies f by over/under. under is not 0.
func (f *Fraction) Times(over product.DoubleWord, under uint64) {
	f.over = append(f.over, over)
	if under != 1 {
		f.under = append(f.under, under)
	}
}

// reset sets f to 1.
func (f *Fraction) reset() {
	f.over, f.under = f.over[:0], f.under[:0]
	f.Negative = false
}

// A Sequence has values that are small multiples of their neighbours.
type Sequence struct {
	// Ratio multiplies f by the value one step along an axis from p, over the value at p,
	// which is not 0. It returns false if it has no cheap ratio there, and is nil if it
	// never has one. For residues, each factor must be the magnitude of a function that is
	// linear along the axis, and two points that have a ratio must have one at every point
	// between them, unless a factor passes through 0 there.
	Ratio func(p *grid.Point, axis int, f *Fraction) bool
	// Form gives any value directly. A sequence of exact values may set Exact instead.
	Form  func(p grid.Point) product.Form
	Exact func(ctx context.Context, p grid.Point) (*big.Int, error)
}

// cells is some numbered values, exact or residues.
type cells interface {
	// jump sets a cell by the closed form.
	jump(ctx context.Context, cell int, p grid.Point) error
	// scale multiplies a cell by a fraction. It returns false if the walker should jump
	// instead, and may then have spoilt the cell.
	scale(cell int, f *Fraction) bool
	// isZero reports a value of 0, from which no ratio leads on.
	isZero(cell int) bool
	copy(to, from int)
	// reach returns how many ratios from a cell cost no more than a jump.
	reach(cell int) int64
	// emit appends a cell's value, or keeps it for finish to append.
	emit(out *batch.Batch, cell int)
	finish(out *batch.Batch)
	// work returns the steps of roughly a nanosecond taken since it was last called.
	work() int64
}

// A Walker reaches each row by ratios from a nearby one, and jumps where there is none.
//
// Cell i holds value i of the latest run, and the last cell moves along the rest of that
// run. So the next run, however short, starts one ratio away from a cell.
type Walker struct {
	ratio    func(p *grid.Point, axis int, f *Fraction) bool
	cells    cells
	points   []grid.Point // where each cell is
	isSet    []bool       // whether it holds the value of that point
	fraction Fraction
	meter    meter.Meter

	strider strider // the cells, if they can take strides
	probe   grid.Point
	probes  [3]Fraction
}

// NewExactWalker returns a walker of exact values, with at least two cells.
func NewExactWalker(sequence Sequence, cpu vector.CPU, cellCount int) *Walker {
	return newWalker(sequence, newExactCells(sequence, cpu, cellCount), cellCount)
}

// NewResidueWalker returns a walker of residues, with at least two cells.
func NewResidueWalker(sequence Sequence, ring *product.Ring, cellCount int) *Walker {
	return newWalker(sequence, newResidueCells(sequence, ring, cellCount), cellCount)
}

func newWalker(sequence Sequence, values cells, cellCount int) *Walker {
	w := &Walker{
		ratio: sequence.Ratio, cells: values,
		points: make([]grid.Point, cellCount), isSet: make([]bool, cellCount),
	}
	if sequence.Ratio != nil {
		w.strider, _ = values.(strider)
	}
	return w
}

// Append appends some rows of a run, of which the first is that many places from the
// run's true start. Finish must follow before anything else appends to the batch.
func (w *Walker) Append(ctx context.Context, out *batch.Batch, run grid.Run, place int64) error {
	const rowsPerLook = 16 // at the meter, which costs as much as a short step
	lastCell := int64(len(w.points) - 1)
	p, previous := run.Start, -1
	// A stride moves the last cell, so it waits until that has made a row of this run.
	nextStride := max(0, lastCell-place) + 1
	if w.strider == nil {
		nextStride = run.Count
	}
	for i := int64(0); i < run.Count; i++ {
		cell := int(min(place+i, lastCell))
		if i == nextStride && run.Count-i >= shortestStride {
			count := min(run.Count-i, longestStride)
			nextStride += count
			if w.stride(out, cell, run.Axis, count) {
				if err := w.report(ctx, i, run.Count); err != nil {
					return err
				}
				i += count - 1
				continue
			}
		}
		if w.ratio == nil || cell != previous || !w.step(cell, run.Axis) {
			p[run.Axis] = run.Start[run.Axis] + i
			if err := w.moveTo(ctx, cell, &p); err != nil {
				return err
			}
		}
		if i%rowsPerLook == 0 {
			if err := w.report(ctx, i, run.Count); err != nil {
				return err
			}
		}
		w.cells.emit(out, cell)
		previous = cell
	}
	return nil
}

// report tells of progress along a run, if that is due.
func (w *Walker) report(ctx context.Context, done, total int64) error {
	if !w.meter.Due(w.cells.work()) {
		return nil
	}
	return progress.Report(ctx, "computing rows", float64(done), float64(total))
}

// Finish completes the values that Append appended.
func (w *Walker) Finish(out *batch.Batch) { w.cells.finish(out) }

// moveTo brings a cell to p. It walks there from where the cell is, or else from the
// cell before it, or else from the first cell. Failing those it jumps.
func (w *Walker) moveTo(ctx context.Context, cell int, p *grid.Point) error {
	if w.ratio == nil {
		return w.cells.jump(ctx, cell, *p)
	}
	for _, from := range [...]int{cell, cell - 1, 0} {
		if from < 0 || !w.isSet[from] {
			continue
		}
		// Where runs are short, nearly every row is one step from a cell.
		axis, isAdjacent := oneStepApart(&w.points[from], p)
		if !isAdjacent && !w.isWithinReach(from, p) {
			continue
		}
		if from != cell {
			w.cells.copy(cell, from)
			w.points[cell], w.isSet[cell] = w.points[from], true
		}
		if isAdjacent {
			if w.step(cell, axis) {
				return nil
			}
		} else if arrived, err := w.walk(ctx, cell, p); arrived || err != nil {
			return err
		}
	}
	err := w.cells.jump(ctx, cell, *p)
	w.points[cell], w.isSet[cell] = *p, err == nil
	return err
}

// oneStepApart reports whether one step along some axis leads from a point to another.
func oneStepApart(from, to *grid.Point) (axis int, ok bool) {
	for from[axis] == to[axis] && axis < len(from)-1 {
		axis++
	}
	for later := axis + 1; later < len(from); later++ {
		if from[later] != to[later] {
			return 0, false
		}
	}
	return axis, to[axis]-from[axis] == 1
}

// isWithinReach reports whether p lies ahead of a cell on every axis, and near enough.
func (w *Walker) isWithinReach(cell int, p *grid.Point) bool {
	const tooFar = 1 << 40 // for any reach, and small enough that no sum overflows
	var distance uint64
	for axis, at := range &w.points[cell] {
		if p[axis] < at {
			return false
		}
		distance += min(uint64(p[axis]-at), tooFar)
	}
	return int64(distance) <= w.cells.reach(cell)
}

// walk steps a cell to p, one axis after another. The earlier axes go first, which
// keeps a walk down a triangle inside it.
func (w *Walker) walk(ctx context.Context, cell int, p *grid.Point) (arrived bool, err error) {
	at := &w.points[cell]
	for axis := range p {
		for start := at[axis]; at[axis] != p[axis]; {
			if !w.step(cell, axis) {
				return false, nil
			}
			if at[axis] != p[axis] && w.meter.Due(w.cells.work()) {
				err := progress.Report(ctx, "stepping to a row", float64(at[axis]-start), float64(p[axis]-start))
				if err != nil {
					return false, err
				}
			}
		}
	}
	return true, nil
}

// step moves a cell one place along an axis. If it cannot, the cell is no longer set.
func (w *Walker) step(cell, axis int) bool {
	f := &w.fraction
	f.reset()
	if w.cells.isZero(cell) || !w.ratio(&w.points[cell], axis, f) || !w.cells.scale(cell, f) {
		w.isSet[cell] = false
		return false
	}
	w.points[cell][axis]++
	return true
}
