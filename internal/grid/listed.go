package grid

import (
	"math"
	"sort"

	"github.com/summa/summa/internal/refusal"
)

// maxListed bounds the work of listing a grid, and so its memory, to 40 bytes each.
const maxListed = 1 << 20

// listed numbers a grid by a list of its runs. It serves the few grids that a
// forest cannot count, such as one with x=a..d, whose ends follow two axes.
type listed struct {
	moving int
	starts []Point // the first point of each run
	rows   []int64 // the row of each of those
	total  int64
	visits int
}

func newListed(limits []limit, moving int) (*listed, error) {
	l := &listed{moving: moving}
	var p Point
	for axis := moving + 1; axis < len(limits); axis++ {
		p[axis] = limits[axis].low
	}
	return l, l.add(limits, p, 0)
}

// add lists the runs whose points agree with p before an axis.
func (l *listed) add(limits []limit, p Point, axis int) error {
	l.visits++
	if l.visits > maxListed {
		return refusal.Errorf("these ranges depend on one another too intricately for so large a table; " +
			"let both ends of a range follow one axis, with small divisors, or narrow the earlier axes")
	}
	first, last := limits[axis].from.at(&p), limits[axis].to.at(&p)
	if last < first {
		return nil
	}
	p[axis] = first
	if axis == l.moving {
		if uint64(last-first) >= uint64(math.MaxInt64-l.total) {
			return errTooManyRows
		}
		l.starts = append(l.starts, p)
		l.rows = append(l.rows, l.total)
		l.total += last - first + 1
		return nil
	}
	for ; ; p[axis]++ {
		if err := l.add(limits, p, axis+1); err != nil || p[axis] == last {
			return err
		}
	}
}

func (l *listed) point(row int64) Point {
	run := sort.Search(len(l.rows), func(i int) bool { return l.rows[i] > row }) - 1
	p := l.starts[run]
	p[l.moving] += row - l.rows[run]
	return p
}
