package nested

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"unsafe"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
)

// sparse is inward for any state, and for indices of any size. It groups a
// level's states by what they know of the outer indices, and keeps for each
// group only the indices at which the number of ways to get there changes.
type sparse struct {
	job
	level int64
	frontier
}

// A frontier is one level.
type frontier struct {
	groups []group // in the order met, so that the first fault is always the same
	size   int64   // bytes
}

// A past is what the state keeps of the indices before the nearest.
type past struct{ i, sum, prod expr.Int }

type group struct {
	past
	changes []change
	merged  int // changes after the last merge
}

// A change holds from its index on.
type change struct {
	index, ways expr.Int
	cover       int64 // ranges opened, less ranges closed
}

const (
	changeBytes = int64(unsafe.Sizeof(change{}))
	groupBytes  = 4 * int64(unsafe.Sizeof(group{})) // with its map entry, and room for both to grow
)

func startSparse(_ context.Context, j job) (pass, error) { return &sparse{job: j}, nil }

func (p *sparse) bytes() int64 { return p.size }

func (p *sparse) value(ctx context.Context, z *big.Int, n, x int64, first expr.Interval) error {
	if p.level == 0 {
		start := group{past: past{prod: one}, changes: []change{{first.Low, one, 1}, {first.High.Add(one), expr.Word(-1), -1}}}
		p.level, p.groups = 1, []group{start}
	}
	for p.level < n && len(p.groups) > 0 {
		if err := p.descend(ctx, n, x); err != nil {
			return err
		}
	}
	var total expr.Int
	var err error
	switch {
	case len(p.groups) == 0:
	case p.flatTerm():
		var term expr.Int
		for _, g := range p.groups {
			for indices, ways := range g.runs {
				total = total.Add(ways.Mul(indices.Len()))
			}
		}
		term, err = p.termAt(innermost(n, x))
		total = total.Mul(term)
	default:
		err = p.eachState(ctx, n, x, func(at *point, ways expr.Int) error {
			term, err := p.termAt(at)
			total = total.Add(ways.Mul(p.reduce(term)))
			return err
		})
	}
	total.Into(z)
	return err
}

// runs yields the reached indices of a merged group, in stretches that are
// reached in equally many ways.
func (g *group) runs(yield func(indices expr.Interval, ways expr.Int) bool) {
	var ways expr.Int
	var cover int64
	for k, c := range g.changes {
		ways, cover = ways.Add(c.ways), cover+c.cover
		if cover > 0 && !yield(expr.Interval{Low: c.index, High: g.changes[k+1].index.Sub(one)}, ways) {
			return
		}
	}
}

func (p *sparse) eachState(ctx context.Context, n, x int64, visit func(at *point, ways expr.Int) error) error {
	var states expr.Int
	for _, g := range p.groups {
		for indices := range g.runs {
			states = states.Add(indices.Len())
		}
	}
	if states.Cmp(expr.Word(engine.MaxSteps)) > 0 {
		return fmt.Errorf("index i_%d has %v states to list, and the limit is 10^11; n can go up to %d", p.level, states, p.level-p.listed(1))
	}
	var at point
	visited := 0
	for _, g := range p.groups {
		around := outside(n, x)
		around[slotJ], around[slotI], around[slotSum], around[slotProd] = expr.Word(p.level-1), g.i, g.sum, g.prod
		for indices, ways := range g.runs {
			ways = p.reduce(ways)
			for index := indices.Low; index.Cmp(indices.High) <= 0; index = index.Add(one) {
				if visited++; visited%64 == 1 && ctx.Err() != nil {
					return ctx.Err()
				}
				at = around
				if err := p.enter(&at, index); err != nil {
					return err
				}
				if err := visit(&at, ways); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (p *sparse) descend(ctx context.Context, n, x int64) error {
	var next frontier
	places, wide := map[past]int{}, interned{}
	err := p.eachState(ctx, n, x, func(at *point, ways expr.Int) error {
		// Where sum is all the state, one group of its own values stands for all.
		within, key := p.next, past{prod: one}
		if !p.oneVariable() {
			within, key = p.inner, past{sum: wide.of(at[slotSum]), prod: wide.of(at[slotProd])}
		}
		inner, err := within.at(at)
		if err != nil || inner.Empty() {
			return err
		}
		if p.carries(slotPrev) {
			key.i = wide.of(at[slotI])
		}
		place, ok := places[key]
		if !ok {
			place, places[key] = len(next.groups), len(next.groups)
			next.groups = append(next.groups, group{past: key})
			next.size += groupBytes + 2*(heapBytes(key.i)+heapBytes(key.sum)+heapBytes(key.prod))
		}
		g := &next.groups[place]
		next.size += g.record(change{inner.Low, ways, 1}) + g.record(change{inner.High.Add(one), expr.Int{}.Sub(ways), -1})
		// Half is left for the garbage that growing slices leave behind.
		if p.size+next.size > p.memory {
			return tooBig{p.level}
		}
		return nil
	})
	for k := 0; k < len(next.groups) && err == nil; k++ {
		next.size += next.groups[k].merge()
		err = ctx.Err()
	}
	p.level, p.frontier = p.level+1, next
	return err
}

// record adds a change, and returns by how many bytes the group grew.
func (g *group) record(c change) (grown int64) {
	// Ranges very often share an end, which is then among the first two changes.
	for k := range g.changes[:min(2, len(g.changes))] {
		if known := &g.changes[k]; known.index.Cmp(c.index) == 0 {
			grown = -heapBytes(known.ways)
			known.ways, known.cover = known.ways.Add(c.ways), known.cover+c.cover
			return grown + heapBytes(known.ways)
		}
	}
	before := cap(g.changes)
	g.changes = append(g.changes, c)
	grown = int64(cap(g.changes)-before)*changeBytes + c.heapBytes()
	if len(g.changes) > 2*g.merged+1024 {
		grown += g.merge()
	}
	return grown
}

// merge sorts the changes and joins those at one index. It returns by how many
// bytes the group grew.
func (g *group) merge() (grown int64) {
	slices.SortFunc(g.changes, func(a, b change) int { return a.index.Cmp(b.index) })
	merged := g.changes[:0]
	for _, c := range g.changes {
		if last := len(merged) - 1; last >= 0 && merged[last].index.Cmp(c.index) == 0 {
			grown -= merged[last].heapBytes() + c.heapBytes()
			merged[last].ways, merged[last].cover = merged[last].ways.Add(c.ways), merged[last].cover+c.cover
			grown += merged[last].heapBytes()
		} else {
			merged = append(merged, c)
		}
	}
	clear(g.changes[len(merged):])
	g.changes, g.merged = merged, len(merged)
	return grown
}

func (c change) heapBytes() int64 { return heapBytes(c.index) + heapBytes(c.ways) }

// heapBytes is what a number takes beyond its own two words.
func heapBytes(v expr.Int) int64 {
	if _, small := v.Int64(); small {
		return 0
	}
	return bigOverhead + int64(v.BitLen()/8)
}

// bigOverhead is a big.Int's header, and the spare words that it allocates.
const bigOverhead = 80

// interned makes equal wide numbers identical, so that they can be map keys.
type interned map[string]expr.Int

func (known interned) of(v expr.Int) expr.Int {
	if _, small := v.Int64(); small {
		return v
	}
	text := v.Big().Text(16)
	if _, ok := known[text]; !ok {
		known[text] = v
	}
	return known[text]
}
