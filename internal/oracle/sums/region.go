package sums

import (
	"iter"
	"sort"

	"github.com/summa/summa/internal/grid"
)

// A point is the axes of one row.
type point struct{ n, x int64 }

func (p point) isBefore(other point) bool { return p.n < other.n || p.n == other.n && p.x < other.x }

// A region is the points from first to last, in the order of a table's rows.
type region struct {
	first, last point
	x           grid.Range // which may follow n
}

// xRange returns the ends of a range of x at one n.
func xRange(x *grid.Range, n int64) (low, high int64) {
	low, high = x.First, x.Last
	if x.From.IsSet() {
		low = x.From.Of(n)
	}
	if x.To.IsSet() {
		high = x.To.Of(n)
	}
	return low, high
}

// run returns the least x of the region's points at one n, and how many there are.
func (r *region) run(n int64) (low, count int64) {
	if n < r.first.n || n > r.last.n {
		return 0, 0
	}
	low, high := xRange(&r.x, n)
	if n == r.first.n {
		low = r.first.x
	}
	if n == r.last.n {
		high = r.last.x
	}
	if high < low {
		return low, 0
	}
	return low, high - low + 1
}

// holds reports whether a point is one of the region's.
func (r *region) holds(p point) bool {
	low, count := r.run(p.n)
	return low <= p.x && p.x-low < count
}

// ns yields each n from the first to the last.
func (r *region) ns(yield func(int64) bool) {
	for i := range r.last.n - r.first.n + 1 {
		if !yield(r.first.n + i) {
			return
		}
	}
}

// A sharing says which axes one pass can serve all of.
type sharing struct{ allN, allX bool }

// pieces cuts a region into those that one pass each can serve. Where a pass serves
// one x, its region holds that x at every n from its first to its last.
func (r *region) pieces(shares sharing) iter.Seq[region] {
	return func(yield func(region) bool) {
		if shares.allN && shares.allX {
			yield(*r)
			return
		}
		for n := range r.ns {
			low, count := r.run(n)
			if shares.allX {
				if count > 0 && !yield(region{point{n, low}, point{n, low + count - 1}, r.x}) {
					return
				}
				continue
			}
			for i := range count {
				piece, isNew := r.column(point{n, low + i}, shares.allN)
				if isNew && !yield(piece) {
					return
				}
			}
		}
	}
}

// column returns the region of one x from a point on, unless it starts at an earlier
// n. The ends of x only rise or only fall with n, so the n that hold it are consecutive.
func (r *region) column(start point, allN bool) (column region, isNew bool) {
	column = region{start, start, grid.Range{First: start.x, Last: start.x}}
	if !allN {
		return column, true
	}
	if r.holds(point{start.n - 1, start.x}) {
		return column, false
	}
	column.last.n += int64(sort.Search(int(r.last.n-start.n), func(i int) bool {
		return !r.holds(point{start.n + int64(i) + 1, start.x})
	}))
	return column, true
}

// passes counts the pieces of a region, without listing them.
func (r *region) passes(shares sharing) float64 {
	if shares.allN && shares.allX {
		return 1
	}
	var passes, earlierLow, earlierCount int64
	for n := range r.ns {
		low, count := r.run(n)
		switch {
		case shares.allX:
			passes += min(count, 1)
		case shares.allN:
			continued := min(low+count, earlierLow+earlierCount) - max(low, earlierLow)
			passes += count - min(max(continued, 0), count)
		default:
			passes += count
		}
		earlierLow, earlierCount = low, count
	}
	return float64(passes)
}

// lastOnly returns the region of the last point alone.
func (r *region) lastOnly() region { return region{r.last, r.last, r.x} }

// deepest returns the region's points at its last n.
func (r *region) deepest() region {
	low, _ := r.run(r.last.n)
	return region{point{r.last.n, low}, r.last, r.x}
}

// A tile holds the residues of a region. Its first and last points are in the grid.
type tile struct {
	region
	values []uint64
	// origins holds, for each n, the index that x = 0 would have in values.
	origins []int64
}

func newTile(r region) *tile {
	t := &tile{region: r, origins: make([]int64, 0, r.last.n-r.first.n+1)}
	var rows int64
	for n := range r.ns {
		low, count := r.run(n)
		t.origins = append(t.origins, rows-low)
		rows += count
	}
	t.values = make([]uint64, rows)
	return t
}

func (t *tile) at(p point) *uint64 { return &t.values[t.origins[p.n-t.first.n]+p.x] }
