// Package recurrence computes each value from those before it, in decimal or on
// residues.
package recurrence

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// A Fraction is the product of Over, divided by that of Under.
type Fraction struct {
	Over  []product.Wide
	Under []uint64
}

// Set makes f over/under, and returns true.
func (f *Fraction) Set(over product.Wide, under uint64) bool {
	if f.Over = append(f.Over, over); under != 1 {
		f.Under = append(f.Under, under)
	}
	return true
}

// A Sequence has values that are small multiples of their neighbours.
type Sequence struct {
	// Ratio sets an empty f to the value one step along an axis from p, over
	// the value at p, which is not 0. It returns false if it has no cheap one,
	// and is nil if it never has.
	Ratio func(p *grid.Point, axis int, f *Fraction) bool
	// Form gives any value directly. An exact table may set Big instead.
	Form func(p grid.Point) product.Form
	Big  func(p grid.Point) *big.Int
}

// cells is some numbered values, exact or residues.
type cells interface {
	jump(ctx context.Context, cell int, p grid.Point) error
	// scale multiplies a cell, or reports that it is better to jump.
	scale(cell int, f *Fraction) bool
	isZero(cell int) bool
	copy(to, from int)
	// reach is how many steps from a cell cost no more than a jump.
	reach(cell int) int64
	emit(out *batch.Batch, cell int)
	// finish completes the values that were emitted.
	finish(out *batch.Batch)
}

// A Walker reaches each row by ratios from a nearby one, and jumps where there
// is none. Of a run it keeps the first few values and the latest, so that the
// next run, however short, starts one ratio away.
type Walker struct {
	sequence Sequence
	cells    cells
	points   []grid.Point // of each cell; -1 where it has none yet
	first    int64        // of every run
	fraction Fraction
}

// NewWalker returns a walker for runs that start at first, which keeps as many
// cells as columns ≥ 2.
func NewWalker(sequence Sequence, config engine.Config, first int64, columns int) *Walker {
	w := &Walker{sequence: sequence, points: make([]grid.Point, columns), first: first}
	for i := range w.points {
		w.points[i] = grid.Point{-1, -1}
	}
	if config.Mod != 0 {
		w.cells = newResidueCells(sequence, config.Mod, columns)
	} else {
		w.cells = newExactCells(sequence, config.CPU, columns)
	}
	return w
}

// Fill appends a run. Finish must follow before anything else is appended.
func (w *Walker) Fill(ctx context.Context, out *batch.Batch, run grid.Run) error {
	p, previous := run.Start, -1
	for i := range run.Count {
		p[run.Axis] = run.Start[run.Axis] + i
		if w.sequence.Ratio == nil {
			if err := cmp.Or(w.cells.jump(ctx, 0, p), ctx.Err()); err != nil {
				return err
			}
			w.cells.emit(out, 0)
			continue
		}
		cell := int(min(p[run.Axis]-w.first, int64(len(w.points)-1)))
		if cell != previous || !w.step(cell, run.Axis) {
			if err := w.reach(ctx, cell, p); err != nil {
				return err
			}
		}
		w.cells.emit(out, cell)
		previous = cell
	}
	return nil
}

// Finish completes the values that Fill appended.
func (w *Walker) Finish(out *batch.Batch) { w.cells.finish(out) }

func (w *Walker) reach(ctx context.Context, cell int, p grid.Point) error {
	if w.walk(ctx, cell, p) {
		return nil
	}
	for _, from := range [...]int{cell - 1, 0} {
		if from < 0 || from == cell {
			continue
		}
		if _, ok := w.route(from, p); ok {
			w.cells.copy(cell, from)
			if w.points[cell] = w.points[from]; w.walk(ctx, cell, p) {
				return nil
			}
		}
	}
	w.points[cell] = grid.Point{-1, -1}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := w.cells.jump(ctx, cell, p); err != nil {
		return err
	}
	w.points[cell] = p
	return nil
}

// route finds the one axis along which p lies within reach of a cell.
func (w *Walker) route(cell int, p grid.Point) (axis int, ok bool) {
	differing := 0
	for i, at := range &w.points[cell] {
		if at != p[i] {
			axis = i
			differing++
		}
	}
	gap := p[axis] - w.points[cell][axis]
	return axis, differing <= 1 && gap >= 0 && (gap <= 1 || gap <= w.cells.reach(cell))
}

func (w *Walker) walk(ctx context.Context, cell int, p grid.Point) bool {
	axis, ok := w.route(cell, p)
	for ok && w.points[cell][axis] != p[axis] {
		ok = ctx.Err() == nil && w.step(cell, axis)
	}
	return ok
}

func (w *Walker) step(cell, axis int) bool {
	f := &w.fraction
	f.Over, f.Under = f.Over[:0], f.Under[:0]
	if w.cells.isZero(cell) || !w.sequence.Ratio(&w.points[cell], axis, f) || !w.cells.scale(cell, f) {
		return false
	}
	w.points[cell][axis]++
	return true
}

// stepsPerJump is roughly how many passes over a number of these many limbs
// cost as much as making it in binary and converting it.
func stepsPerJump(limbs int) int64 { return int64(6 * math.Sqrt(float64(limbs))) }
