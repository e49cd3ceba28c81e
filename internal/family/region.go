package family

import (
	"github.com/summa/summa/internal/grid"
)

// A region is what is known of some consecutive rows without visiting them. It is a box
// that holds their points, though its corners need not be among them.
type region struct {
	low, high grid.Point
	// secondFrom is where the second axis starts, if that follows the first axis.
	secondFrom grid.Bound
}

// region returns that of count ≥ 1 rows.
func (t *table) region(first, count int64) region {
	var r region
	r.low, r.high = t.grid.Box(first, count)
	for axis := range t.family.Axes {
		r.low[axis] = max(r.low[axis], t.family.Axes[axis].Min)
	}
	if ranges := t.grid.Ranges(); len(ranges) > 1 {
		r.secondFrom = ranges[1].From
	}
	return r
}

// regionOfRun returns that of a run.
func regionOfRun(run grid.Run) region {
	r := region{low: run.Start, high: run.Start}
	r.high[run.Axis] += run.Count - 1
	return r
}

func (r *region) isPoint() bool { return r.low == r.high }

// width returns how many values an axis has.
func (r *region) width(axis int) uint64 { return uint64(r.high[axis]-r.low[axis]) + 1 }

func (r *region) ends(axis int) [2]int64 { return [2]int64{r.low[axis], r.high[axis]} }

func (r *region) greatestMagnitude(axis int) uint64 {
	return max(magnitude(r.low[axis]), magnitude(r.high[axis]))
}

// farthest returns how far the first axis goes from 0 on the side of a sign, +1 or -1.
// It reports false if the axis is wholly on the other side.
func (r *region) farthest(sign int64) (uint64, bool) {
	distance := max(sign*r.low[0], sign*r.high[0])
	return uint64(distance), distance >= 0
}

// greatestRoom bounds by how much the first axis's magnitude exceeds the second axis,
// which is natural, on a side of 0 that the first axis reaches. The box alone would allow
// n-k to be huge in n=0..1e9 k=n-3..n, and so would allow huge binomials.
func (r *region) greatestRoom(sign int64) int64 {
	far := max(sign*r.low[0], sign*r.high[0])
	room := far - r.low[1]
	if !r.secondFrom.IsSet() {
		return room
	}
	// The room is monotone in the first axis, so it is greatest at an end.
	near := max(0, min(sign*r.low[0], sign*r.high[0]))
	roomAt := func(distance int64) int64 { return distance - max(0, r.secondFrom.Of(sign*distance)) }
	return min(room, max(roomAt(near), roomAt(far)))
}
