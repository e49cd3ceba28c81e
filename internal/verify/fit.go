package verify

import (
	"math"
	"slices"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
)

// A slope is how fast the end of a range may follow an earlier axis: times/over.
type slope struct{ times, over int64 }

// slopes are those that are tried for a range that was left out, the commonest first.
var slopes = [...]slope{{1, 1}, {-1, 1}, {1, 2}, {2, 1}, {1, 3}, {3, 1}, {-1, 2}, {-2, 1}}

// largestSloped keeps the products of a slope and an axis within a word.
const largestSloped = math.MaxInt64 / 8

// An interval is the least and the greatest of some numbers.
type interval struct{ low, high int64 }

func (i *interval) join(other interval) {
	i.low = min(i.low, other.low)
	i.high = max(i.high, other.high)
}

// An extent is what some rows show of the axes.
type extent struct {
	axes        int
	rows        int64
	isEmpty     bool
	low, high   grid.Point
	first, last grid.Point // in the order of rows
	// offsets[k][n][s] holds the values of over·k - times·n, for an axis k, an earlier
	// axis n and slope s. Its ends give the tightest bounds of that slope.
	offsets [grid.MaxAxes][grid.MaxAxes][len(slopes)]interval
}

func newExtent(axes int) extent { return extent{axes: axes, isEmpty: true} }

// add takes in the ends of a stretch, since the rows between them set no record.
func (e *extent) add(s stretch) {
	e.addPoint(s.first)
	if s.last != s.first {
		e.addPoint(s.last)
	}
}

func (e *extent) addPoint(p grid.Point) {
	if e.isEmpty || comparePoints(p, e.first) < 0 {
		e.first = p
	}
	if e.isEmpty || comparePoints(p, e.last) > 0 {
		e.last = p
	}
	if e.isEmpty {
		e.low = p
		e.high = p
	}
	for k := range e.axes {
		e.low[k] = min(e.low[k], p[k])
		e.high[k] = max(e.high[k], p[k])
		for n := range k {
			for s, slope := range slopes {
				offset := slope.over*p[k] - slope.times*p[n]
				if e.isEmpty {
					e.offsets[k][n][s] = interval{offset, offset}
				}
				e.offsets[k][n][s].join(interval{offset, offset})
			}
		}
	}
	e.isEmpty = false
}

func (e *extent) join(other *extent) {
	e.rows += other.rows
	if other.isEmpty {
		return
	}
	e.addPoint(other.first)
	e.addPoint(other.last)
	for k := range e.axes {
		e.low[k] = min(e.low[k], other.low[k])
		e.high[k] = max(e.high[k], other.high[k])
		for n := range k {
			for s := range slopes {
				e.offsets[k][n][s].join(other.offsets[k][n][s])
			}
		}
	}
}

// fit sets the ranges of the open axes, so that they hold every point. Each end is
// the constant or the bound that leaves the fewest rows missing between the first point
// and the last. A tie goes to the simpler, so a rectangle that is cut short stays one.
func (e *extent) fit(axes []definition.Column, open []int) {
	if e.isEmpty {
		return
	}
	for _, k := range open {
		axes[k].Last = max(e.high[k], axes[k].Min)
		axes[k].First = max(e.low[k], axes[k].Min)
		axes[k].Spans = axes[k].First != axes[k].Last
	}
	for _, k := range open {
		e.fitEnd(axes[:k+1], true)
		e.fitEnd(axes[:k+1], false)
	}
}

// fitEnd tries each bound for one end of the last of the axes.
func (e *extent) fitEnd(axes []definition.Column, isUpper bool) {
	k := len(axes) - 1
	if k == 0 || !e.canSlope(k) {
		return
	}
	best := axes[k]
	fewest := e.rowsBetween(axes)
	for n := range k {
		if !e.canSlope(n) {
			continue
		}
		for s, slope := range slopes {
			bound := grid.Bound{Axis: axes[n].Name, Times: slope.times, Over: slope.over}
			trial := slices.Clone(axes)
			if isUpper {
				bound.Plus = e.offsets[k][n][s].high
				trial[k].To = bound
				trial[k].Last = 0
			} else {
				// A bound rounds down, and the least k must be rounded up.
				bound.Plus = e.offsets[k][n][s].low + slope.over - 1
				trial[k].From = bound
				trial[k].First = 0
			}
			// Some bound fits any two runs, so two are evidence only for the usual ones.
			isUnusual := s > 1 || bound.Plus < -1 || bound.Plus > 1
			if e.high[n]-e.low[n] < 2 && isUnusual {
				continue
			}
			if rows := e.rowsBetween(trial); rows < fewest {
				fewest = rows
				best = trial[k]
			}
		}
	}
	axes[k] = best
}

func (e *extent) canSlope(axis int) bool {
	return -largestSloped < e.low[axis] && e.low[axis] < e.high[axis] && e.high[axis] < largestSloped
}

// rowsBetween counts the rows from the first point to the last, over some leading
// axes. It returns the greatest int64 if their ranges are not fit for that.
func (e *extent) rowsBetween(axes []definition.Column) int64 {
	var first, last grid.Point
	domain := make([]grid.Axis, len(axes))
	for i, axis := range axes {
		first[i] = e.first[i]
		last[i] = e.last[i]
		domain[i] = grid.Axis{Name: axis.Name, Min: axis.Min}
	}
	ranges := definition.RangesOf(axes)
	points, err := grid.New(ranges)
	if err != nil || grid.CheckDomain("", domain, ranges) != nil {
		return math.MaxInt64
	}
	l := locator{grid: points}
	firstRow, hasFirst := l.row(&first)
	lastRow, hasLast := l.row(&last)
	if !hasFirst || !hasLast {
		return math.MaxInt64
	}
	return lastRow - firstRow
}

// fitTriangle ends an inner axis so that its runs have the lengths of a triangle's
// first lines. It reports whether most of them do.
func fitTriangle(inner *definition.Column, outer definition.Column, lengths []int) bool {
	if len(lengths) == 0 || max(outer.First, -outer.First, inner.First, -inner.First) > largestSloped/2 {
		return false
	}
	most := len(lengths) / 2
	for _, slope := range slopes {
		for remainder := range slope.over {
			firstEnd := inner.First + int64(lengths[0]) - 1
			bound := grid.Bound{
				Axis: outer.Name, Times: slope.times, Over: slope.over,
				Plus: slope.over*firstEnd - slope.times*outer.First + remainder,
			}
			matches := 0
			for i, length := range lengths {
				if bound.Of(outer.First+int64(i))-inner.First+1 == int64(length) {
					matches++
				}
			}
			if matches > most {
				most = matches
				inner.To = bound
				inner.Last = 0
				inner.Spans = true
			}
		}
	}
	return inner.To.IsSet()
}

// lengthen ends an axis at the least value that gives the table so many rows.
func lengthen(axes []definition.Column, axis int, rows int64) {
	if !isOpen(axes[axis]) {
		return
	}
	first := axes[axis].First
	isEnough := func(steps int64) bool {
		axes[axis].Last = first + steps
		points, err := grid.New(definition.RangesOf(axes))
		return err != nil || points.Rows() >= rows
	}
	// Each value of the axis has a row, except for a few at the start of a range like k=5..n.
	const emptyValues = 1 << 20
	low := int64(0)
	high := min(max(rows, 0), math.MaxInt64-emptyValues-max(first, 0)) + emptyValues
	for low < high {
		if middle := low + (high-low)/2; isEnough(middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	axes[axis].Last = first + low
	axes[axis].Spans = true
}
