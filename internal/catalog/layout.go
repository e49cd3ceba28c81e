package catalog

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"regexp"
	"sort"
	"strconv"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/refusal"
)

// A layout lays the points of a definition with several axes along an id's one index.
type layout interface {
	// point returns where an index lies, and index is its inverse.
	point(index int64) grid.Point
	index(p grid.Point) int64
	// cover returns ranges whose rows, after the first skip of them, are those of some indices.
	cover(indices grid.Range) (ranges []grid.Range, skip int64)
}

// through returns an entry with one axis, which lists this one's values in a layout.
func (e entry) through(l layout) entry {
	outer := e
	outer.build = func(ranges []grid.Range, config engine.Config, _ func(grid.Point) string) (engine.Table, error) {
		if _, err := grid.New(ranges); err != nil {
			return nil, err
		}
		covering, skip := l.cover(ranges[0])
		inner, err := e.build(covering, config,
			func(p grid.Point) string { return fmt.Sprintf("n=%d", uint64(l.index(p))) })
		return renumber(inner, err, skip, ranges[0])
	}
	outer.check = func(ctx context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
		covering, _ := l.cover(ranges[0])
		inner, err := e.check(ctx, covering, mod)
		if err != nil {
			return nil, err
		}
		laidOut := *inner
		laidOut.Cursor = func() oracle.Cursor { return layOut(inner.Cursor(), l) }
		laidOut.Grid, err = grid.New(ranges)
		return &laidOut, err
	}
	return outer
}

// layOut returns a cursor that takes indices, from one that takes their points.
func layOut(cursor oracle.Cursor, l layout) oracle.Cursor {
	var points []grid.Point
	return func(ctx context.Context, out []uint64, indices []grid.Point) error {
		points = points[:0]
		for _, index := range indices {
			points = append(points, l.point(index[0]))
		}
		return cursor(ctx, out, points)
	}
}

// renumber shows a table's rows, after the first skip of them, under the axis n.
func renumber(inner engine.Table, err error, skip int64, n grid.Range) (engine.Table, error) {
	if err != nil {
		return nil, err
	}
	indices, err := grid.New([]grid.Range{n})
	return engine.Window(inner, skip, indices), err
}

// A slice holds all of a family's axes fixed but one, which is the index less a shift.
type slice struct {
	axes    []grid.Axis
	fixed   grid.Point
	running int
	shift   int64
}

// settingForm matches p=2, n=(n) and n=(n-2).
var settingForm = regexp.MustCompile(`^(\w)=(?:(\d+)|\(n(?:-(\d+))?\))$`)

// parseSlice reads one setting for each axis, in order.
func parseSlice(settings []string, axes []grid.Axis) (slice, error) {
	s := slice{axes: axes}
	for i, setting := range settings {
		match := settingForm.FindStringSubmatch(setting)
		if len(settings) != len(axes) || match == nil || match[1] != axes[i].Name {
			return s, refusal.Errorf("the catalog's setting %s does not fit its family; this is a bug in summa",
				setting)
		}
		// The pattern lets only digits through, and an absent number is 0.
		value, shift := match[2], match[3]
		s.fixed[i], _ = strconv.ParseInt(value, 10, 64)
		if value == "" {
			s.running = i
			s.shift, _ = strconv.ParseInt(shift, 10, 64)
		}
	}
	return s, nil
}

func (s slice) point(index int64) grid.Point {
	p := s.fixed
	p[s.running] = index - s.shift
	return p
}

func (s slice) index(p grid.Point) int64 { return p[s.running] + s.shift }

func (s slice) cover(indices grid.Range) (ranges []grid.Range, skip int64) {
	first, last := s.point(indices.First), s.point(indices.Last)
	for i, axis := range s.axes {
		ranges = append(ranges, grid.Range{Name: axis.Name, First: first[i], Last: last[i]})
	}
	return ranges, 0
}

// byRows reads a triangle by rows. Its first row has one value, and each has
// growth more than the one before.
type byRows struct {
	axes     []grid.Axis
	offset   int64 // the index of the first value
	firstRow int64 // which is also the first column of every row
	growth   int64
}

// parseRows reads the range of a row's columns, such as k=1..n or k=0..2*n.
func parseRows(columns string, offset int64, axes []grid.Axis) (byRows, error) {
	ranges, err := grid.ParseAxes("a triangle", startingAt(0, "n", "k"), []string{"n=1", columns})
	if err != nil {
		return byRows{}, err
	}
	return byRows{axes: axes, offset: offset, firstRow: ranges[1].First, growth: ranges[1].To.Times}, nil
}

// before counts the values in some first rows, which is rows + growth·C(rows,2).
func (r byRows) before(rows int64) uint64 {
	high, low := bits.Mul64(uint64(rows), uint64(r.growth*(rows-1)+2))
	return high<<63 | low>>1
}

func (r byRows) point(index int64) grid.Point {
	place := uint64(index - r.offset)
	// The square root is within a row of the answer, and the search corrects it.
	const slack = 2
	least := max(0, int64(math.Sqrt(2*float64(place)/float64(r.growth)))-slack)
	rows := least + int64(sort.Search(2*slack, func(i int) bool { return r.before(least+int64(i)+1) > place }))
	return grid.Point{r.firstRow + rows, r.firstRow + int64(place-r.before(rows))}
}

func (r byRows) index(p grid.Point) int64 {
	return r.offset + int64(r.before(p[0]-r.firstRow)) + p[1] - r.firstRow
}

func (r byRows) cover(indices grid.Range) (ranges []grid.Range, skip int64) {
	first, last := r.point(indices.First), r.point(indices.Last)
	rows := grid.Range{Name: r.axes[0].Name, First: first[0], Last: last[0]}
	if first[0] == last[0] {
		return []grid.Range{rows, {Name: r.axes[1].Name, First: first[1], Last: last[1]}}, 0
	}
	end := grid.Bound{Axis: rows.Name, Times: r.growth, Over: 1}
	return []grid.Range{rows, {Name: r.axes[1].Name, First: r.firstRow, To: end}}, first[1] - r.firstRow
}
