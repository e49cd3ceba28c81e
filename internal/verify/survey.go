package verify

import (
	"context"
	"math"
	"slices"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// findRanges returns the axes, with the ranges that were left out read from the files.
func (a attempt) findRanges(ctx context.Context, p *plan, first *openFile) ([]definition.Column, error) {
	axes := slices.Clone(a.axes)
	if p.placing == byAxes {
		var open []int
		for _, index := range p.indices {
			if !axes[index.axis].Given {
				open = append(open, index.axis)
			}
		}
		if len(open) > 0 {
			a.survey(ctx, a.hasOrder(p, first)).fit(axes, open)
		}
		return axes, context.Cause(ctx)
	}
	if !slices.ContainsFunc(axes, isOpen) {
		if p.placing == byCount && a.shift != 0 {
			return nil, refusal.Errorf("%s has no index for --shift to apply to; move the range instead", a.path)
		}
		return axes, nil
	}
	outer, err := a.startOpenAxes(axes, p, first)
	if err != nil {
		return nil, inFile(a.path, err)
	}
	found := a.survey(ctx, a.hasOrder(p, first))
	rows := found.rows
	if p.placing == byNumber {
		rows = min(found.high[0], math.MaxInt64-1) + 1
	}
	lengthen(axes, outer, rows)
	return axes, context.Cause(ctx)
}

// startOpenAxes sets all of the ranges of a file that does not show its axes, except
// where one of them ends. It returns that axis.
func (a attempt) startOpenAxes(axes []definition.Column, p *plan, first *openFile) (outer int, err error) {
	outer = slices.IndexFunc(axes, func(axis definition.Column) bool { return !isFixed(axis) })
	for i := range axes {
		axis := &axes[i]
		if !isOpen(*axis) || p.placing != byCount {
			continue
		}
		axis.First = appendShifted(nil, []int64{axis.First}, a.shift)[0]
		axis.Last = axis.First
		if axis.First < axis.Min {
			return 0, refusal.Errorf("--shift %d would start %s below its least value, %d",
				a.shift, axis.Name, axis.Min)
		}
	}
	inner := len(axes) - 1
	isTriangle := outer == inner-1 && isOpen(axes[inner]) && first.Text != nil &&
		fitTriangle(&axes[inner], axes[outer], first.Text.RowLengths)
	// Where a definition has more columns than axes, only its oracle can count its rows.
	isRagged := len(axes) != len(a.Axes())
	for i, axis := range slices.Backward(axes) {
		if !isOpen(axis) || i == outer && !isRagged || i == inner && isTriangle {
			continue
		}
		example := "100"
		if i > outer {
			example = axes[outer].Name
		}
		return 0, refusal.Errorf("its rows do not show the axis %s; add its value or range, such as %[1]s=%d..%s",
			axis.Name, axis.First, example)
	}
	return outer, nil
}

// A stretch is some rows of a file along which one axis counts up by one.
type stretch struct {
	first, last grid.Point
	axis        int // which may be any, while there is one row
}

// extend takes in the next point, if it continues the stretch.
func (s *stretch) extend(p *grid.Point) bool {
	if s.first == s.last {
		// The last axis that differs is the only one that can be counting.
		for axis := range p {
			if p[axis] != s.last[axis] {
				s.axis = axis
			}
		}
	}
	next := s.last
	next[s.axis]++
	if next != *p || next[s.axis] == math.MinInt64 {
		return false
	}
	s.last = next
	return true
}

// extendAll takes in as many of the cells from at on as continue a stretch of several
// rows, and returns how many. It compares whole columns, which is quicker than points.
func (s *stretch) extendAll(p *plan, cells *format.Cells, at int) int {
	if s.last[s.axis] > math.MaxInt64-format.MaxCells {
		return 0
	}
	count := cells.Count - at
	for i, index := range p.indices {
		step := int64(0)
		if index.axis == s.axis {
			step = 1
		}
		count = countMatching(cells.Indices[i][at:at+count], s.last[index.axis]+step, step)
	}
	s.last[s.axis] += int64(count)
	return count
}

// A surveyor gathers the extent of stretches that should come in order. It leaves out a
// lone row that is ahead of the row after it. Its index is probably mistyped, and
// could make the table far too large to check.
type surveyor struct {
	extent
	previous, pending stretch
	stretches         int64
}

func (s *surveyor) take(next stretch) {
	isLone := s.pending.first == s.pending.last
	// A row that has only changed places with the next one is no danger.
	swapped := stretch{first: next.first, last: next.first}
	isAhead := comparePoints(next.first, s.pending.first) < 0 && !swapped.extend(&s.pending.first)
	resumes := s.stretches == 1 || comparePoints(s.previous.last, next.first) < 0
	if s.stretches > 0 && (!isLone || !isAhead || !resumes) {
		s.add(s.pending)
		s.previous = s.pending
	}
	s.pending = next
	s.stretches++
}

// survey reads the indices of every file. It stops quietly at damage, which the check
// then meets in its turn.
func (a attempt) survey(ctx context.Context, hasOrder bool) *extent {
	whole := surveyor{extent: newExtent(len(a.axes))}
	q := newQueue[struct{}](ctx, a.workers)
	opened := map[*openFile]bool{}
	_ = a.eachFile(func(f *openFile, p *plan) error {
		opened[f] = true
		err := f.eachBlock(func(block format.Block) error {
			return q.submit(func(ctx context.Context, _ *struct{}) func() error {
				return a.surveyBlock(ctx, block, p, hasOrder, &whole)
			})
		})
		if err != nil {
			return err
		}
		return q.then(func() error {
			f.close()
			delete(opened, f)
			return nil
		})
	})
	_ = q.wait()
	q.close()
	for f := range opened {
		f.close()
	}
	if whole.stretches > 0 {
		whole.add(whole.pending)
	}
	return &whole.extent
}

// surveyBlock returns the step that adds a block to the whole.
func (a attempt) surveyBlock(
	ctx context.Context, block format.Block, p *plan, hasOrder bool, whole *surveyor,
) func() error {
	const activity = "finding the ranges"
	selection := p.selection
	selection.Value = format.NoColumn
	selection.Digits = format.NoColumn
	selection.Log10 = format.NoColumn
	part := newExtent(len(a.axes))
	var stretches []stretch
	err := p.scan(block, selection, func(cells *format.Cells) error {
		part.rows += int64(cells.Count)
		for row := 0; row < cells.Count && p.placing != byCount; row++ {
			point := grid.Point{cells.Indices[0][row]}
			if p.placing == byAxes {
				point = p.pointOf(a.axes, cells, row)
			}
			last := len(stretches) - 1
			switch {
			case last >= 0 && stretches[last].extend(&point):
				row += stretches[last].extendAll(p, cells, row+1)
			case last >= 0 && !hasOrder:
				part.add(stretches[last])
				stretches[last] = stretch{first: point, last: point}
			default:
				stretches = append(stretches, stretch{first: point, last: point})
			}
		}
		return progress.Report(ctx, activity, 0, 0)
	})
	return func() error {
		whole.join(&part)
		for _, next := range stretches {
			if hasOrder {
				whole.take(next)
			} else {
				whole.add(next)
			}
		}
		return err
	}
}
