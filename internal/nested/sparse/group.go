package sparse

import (
	"context"
	"slices"
	"unsafe"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

// A past is what the state keeps of the indices before the nearest.
type past struct{ i, sum, prod expr.Int }

// A group is the states of a level that have one past.
type group struct {
	past
	changes []change
	merged  int // how many changes the last merge left
}

// A change applies to its index and to all above it.
type change struct {
	index, ways expr.Int
	// ranges is those that open here, less those that have closed. It tells whether an index is
	// reached, which a residue of 0 ways does not.
	ranges int64
}

const (
	changeBytes = int64(unsafe.Sizeof(change{}))
	groupBytes  = 4 * int64(unsafe.Sizeof(group{})) // with its map entry, and room for both to grow
)

// stretches yields the reached indices of a merged group, in stretches whose indices are all
// reached in equally many ways.
func (g *group) stretches(yield func(indices expr.Interval, ways expr.Int) bool) {
	var ways expr.Int
	var open int64
	for k, c := range g.changes {
		ways = ways.Add(c.ways)
		open += c.ranges
		if open > 0 && !yield(expr.Interval{Low: c.index, High: g.changes[k+1].index.Sub(model.One)}, ways) {
			return
		}
	}
}

// states counts the reached indices of a merged group.
func (g *group) states() (count expr.Int) {
	var open int64
	for k, c := range g.changes {
		open += c.ranges
		if open > 0 {
			count = count.Add(g.changes[k+1].index.Sub(c.index))
		}
	}
	return count
}

// addRange adds some ways to each index of a range, and returns by how many bytes the group grew.
func (g *group) addRange(indices expr.Interval, ways expr.Int) (grown int64) {
	grown = g.record(change{indices.Low, ways, 1})
	return grown + g.record(change{indices.High.Add(model.One), expr.Int{}.Sub(ways), -1})
}

func (g *group) record(c change) (grown int64) {
	// Ranges very often share an end, which is then among the first two changes.
	for k := range g.changes[:min(2, len(g.changes))] {
		if known := &g.changes[k]; known.index.Cmp(c.index) == 0 {
			return known.absorb(c)
		}
	}
	before := cap(g.changes)
	g.changes = append(g.changes, c)
	return int64(cap(g.changes)-before)*changeBytes + c.heapBytes()
}

// absorb adds another change at the same index, and returns by how many bytes c grew.
func (c *change) absorb(other change) (grown int64) {
	before := heapBytes(c.ways)
	c.ways = c.ways.Add(other.ways)
	c.ranges += other.ranges
	return heapBytes(c.ways) - before
}

// isDueToMerge reports whether the changes have doubled since the last merge.
func (g *group) isDueToMerge() bool {
	const slack = 1024
	return len(g.changes) > 2*g.merged+slack
}

// merge sorts the changes and joins those at one index. It returns by how many bytes the group grew.
func (g *group) merge(ctx context.Context, m *meter.Meter) (grown int64, err error) {
	if err := g.sort(ctx, m); err != nil {
		return 0, err
	}
	merged := g.changes[:0]
	for _, c := range g.changes {
		if last := len(merged) - 1; last >= 0 && merged[last].index.Cmp(c.index) == 0 {
			grown += merged[last].absorb(c) - c.heapBytes()
		} else {
			merged = append(merged, c)
		}
	}
	clear(g.changes[len(merged):])
	g.changes = merged
	g.merged = len(merged)
	return grown, nil
}

// sort orders the changes by index. That can take many seconds, and a sort cannot be left early.
// So after an error it calls all changes equal, which lets it finish in one more sweep.
func (g *group) sort(ctx context.Context, m *meter.Meter) error {
	const perCheck, comparisonWork = 1024, 10
	err := m.Spend(ctx, comparisonWork)
	comparisons := 0
	slices.SortFunc(g.changes, func(a, b change) int {
		if err != nil {
			return 0
		}
		comparisons++
		if comparisons%perCheck == 0 {
			err = m.Spend(ctx, perCheck*comparisonWork)
		}
		return a.index.Cmp(b.index)
	})
	return err
}

func (c change) heapBytes() int64 { return heapBytes(c.index) + heapBytes(c.ways) }

// heapBytes is what a number takes beyond its own two words.
func heapBytes(v expr.Int) int64 {
	if _, isWord := v.Int64(); isWord {
		return 0
	}
	return solve.BigOverhead + int64(v.BitLen()/8)
}

// interned makes equal wide numbers identical, so that they can be map keys.
type interned map[string]expr.Int

func (known interned) of(v expr.Int) expr.Int {
	if _, isWord := v.Int64(); isWord {
		return v
	}
	key := string(append(v.Big().Bytes(), byte(v.Sign())))
	if _, ok := known[key]; !ok {
		known[key] = v
	}
	return known[key]
}
