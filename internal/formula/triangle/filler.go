package triangle

import (
	"context"
	"errors"
	"slices"
	"unsafe"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/progress"
)

// An arithmetic computes cells of one type.
type arithmetic[C any] interface {
	one() C
	// compute sets cells by a step, the first of them for the rule's own k. It may stop
	// early after about a millisecond. It returns how many it set, and the steps it took.
	compute(s *step[C], cells []C, k int64) (done int, steps int64)
	forget(cell *C)
	// emit appends cells up to the first that is unknown, and returns how many that was.
	emit(out *batch.Batch, cells []C) int
	// heldBytes returns the memory that cells have taken besides their own.
	heldBytes() int64
}

// errGivenUp sends the rest of the table to the evaluator.
var errGivenUp = errors.New("the rows need the evaluator")

type filler[C any] struct {
	plan       *plan
	arithmetic arithmetic[C]
	calculator *calculator
	cutter     cutter
	steps      []step[C]

	ring    []row[C]
	outside row[C] // stands for every row before the first
	// front is the latest row. The rows are wide enough for the table up to horizon.
	front, horizon int64
	target         int64 // the row that is on its way, for reports of progress
	ringBytes      int64
	meter          meter.Meter
}

// A guardedFiller hands a table to the evaluator from the first value that rows lack.
type guardedFiller[C any] struct {
	plan  *plan
	rows  *filler[C] // nil once it has given up, which frees its memory
	plain engine.Filler
}

func newFiller[C any](t *plan, a arithmetic[C]) engine.Filler {
	const coefficientShare = 4 // Coefficients may hold one part in so many of the memory.
	budget := exact.NewBudget(context.Background(), t.Config.MaxMemory/coefficientShare)
	f := &filler[C]{
		plan: t, arithmetic: a, cutter: newCutter(t),
		calculator: &calculator{Evaluator: exact.NewEvaluator(t.Formula, budget)},
		ring:       make([]row[C], t.reach+1), outside: row[C]{end: endless},
		front: -1, horizon: -1,
	}
	for i := range t.rules {
		f.steps = append(f.steps, newStep(t, &t.rules[i], f.calculator, a.one()))
	}
	return &guardedFiller[C]{plan: t, rows: f}
}

// Fill implements engine.Filler.
func (g *guardedFiller[C]) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	if g.rows != nil {
		before := out.Len()
		if err := g.rows.fill(ctx, out, first, count); !errors.Is(err, errGivenUp) {
			return err
		}
		g.rows = nil
		g.plain = g.plan.Plain()
		done := int64(out.Len() - before)
		first += done
		count -= done
	}
	return g.plain.Fill(ctx, out, first, count)
}

func (f *filler[C]) fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	f.calculator.SetContext(ctx)
	for run := range f.plan.Grid.Runs(first, count) {
		rows, columns := int64(1), run.Count
		if run.Axis == 0 {
			rows, columns = run.Count, 1
		}
		for n := run.Start[0]; n < run.Start[0]+rows; n++ {
			if err := f.moveTo(ctx, n); err != nil {
				return err
			}
			if !f.emit(out, f.row(n), run.Start[1], run.Start[1]+columns) {
				return errGivenUp
			}
		}
	}
	return ctx.Err()
}

// emit appends the columns from first up to end, and reports whether all were known.
func (f *filler[C]) emit(out *batch.Batch, r *row[C], first, end int64) bool {
	stored := int64(len(r.cells))
	cells := r.cells[min(first, stored):min(end, stored)]
	if f.arithmetic.emit(out, cells) < len(cells) || end > r.end {
		return false
	}
	clear(out.GrowWords(int(end-first) - len(cells)))
	return true
}

func (f *filler[C]) row(n int64) *row[C] {
	if n < 0 {
		return &f.outside
	}
	return &f.ring[n%int64(len(f.ring))]
}

// moveTo brings row n into the ring. It starts afresh if that row is gone, or too narrow.
func (f *filler[C]) moveTo(ctx context.Context, n int64) error {
	if n > f.horizon || n <= f.front-int64(len(f.ring)) {
		f.front = -1
		f.horizon = f.plan.horizonFor(n)
	}
	f.target = n
	for f.front < n {
		f.front++
		if err := f.computeFront(ctx); err != nil {
			f.horizon = -1
			return err
		}
	}
	return nil
}

func (f *filler[C]) computeFront(ctx context.Context) error {
	r, width := f.row(f.front), f.plan.width(f.front, f.horizon)
	r.cells = r.cells[:0]
	r.end = 0
	for _, end := range f.cutter.segmentEnds(f.front, width) {
		for r.end < end {
			next := end
			if f.plan.isStriped {
				next = r.end + 1
			}
			s, k := f.stepFor(r.end)
			stored := next
			switch {
			case next < width:
			case s == nil:
				return f.check(ctx, 1)
			case s.keepsZeros:
				if zerosFrom, zerosEnd := s.zeros(); zerosEnd >= width {
					stored = min(zerosFrom, width)
				}
			}
			if err := f.extend(ctx, r, s, k, stored); err != nil {
				return err
			}
			r.end = next
		}
	}
	return f.check(ctx, 1)
}

// stepFor returns the step for a column of the front row, set to that row, and the rule's
// own k. It returns nil if no rule fits, or if a condition fails to say.
func (f *filler[C]) stepFor(column int64) (s *step[C], k int64) {
	for i := range f.steps {
		s := &f.steps[i]
		n, k, ok := s.Match(f.front, column)
		if !ok {
			continue
		}
		f.calculator.Slots[syntax.SlotN] = n
		if s.holds != nil {
			holds, ok := f.calculator.value(s.holds, k)
			if !ok {
				return nil, 0
			}
			if holds.IsZero() {
				continue
			}
		}
		s.setN(n)
		for i := range s.terms {
			s.operands[i].source = f.row(f.front - s.terms[i].up)
		}
		return s, k
	}
	return nil, 0
}

// extend computes a row's cells up to a column. They are unknown if the step is nil.
func (f *filler[C]) extend(ctx context.Context, r *row[C], s *step[C], k, end int64) error {
	const cellsAtOnce = 1 << 12
	for r.end < end {
		start := len(r.cells)
		count := int(min(end-r.end, cellsAtOnce))
		// Cells past the length keep their memory from earlier rows.
		if before := cap(r.cells); start+count > before {
			r.cells = slices.Grow(r.cells[:before], start+count-before)
			f.ringBytes += int64(cap(r.cells)-before) * int64(unsafe.Sizeof(r.zero))
		}
		r.cells = r.cells[:start+count]
		// A rule may use its own row, where a cell that is still to come must be unknown.
		if s == nil || s.readsAhead {
			for i := range count {
				f.arithmetic.forget(&r.cells[start+i])
			}
		}
		steps := int64(count)
		if s != nil {
			count, steps = f.arithmetic.compute(s, r.cells[start:], k)
			r.cells = r.cells[:start+count]
		}
		r.end += int64(count)
		k += int64(count)
		if err := f.check(ctx, steps); err != nil {
			return err
		}
	}
	return nil
}

// check counts some steps, reports progress when that is due, and applies the limits.
func (f *filler[C]) check(ctx context.Context, steps int64) error {
	const stepsPerCall = 32
	// As for the evaluator, a third of the limit is left for garbage and for pages.
	limit := f.plan.Config.MaxMemory / 3 * 2
	if f.calculator.isExhausted || limit > 0 && f.ringBytes+f.arithmetic.heldBytes() > limit {
		return errGivenUp
	}
	if !f.meter.Due(steps + stepsPerCall) {
		return nil
	}
	return progress.Report(ctx, "computing the triangle's rows", float64(f.front), float64(f.target))
}
