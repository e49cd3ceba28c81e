package oracle

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/summa/summa/internal/grid"
)

// A sumTable works out a sum a tile of rows at a time, for all its cursors.
type sumTable struct {
	*nest
	n, x grid.Range

	mutex  sync.Mutex
	recent []*tile
}

const tileRows = 1 << 22

func newSumTable(m *Modulus, spec SumSpec, n, x grid.Range) (*sumTable, error) {
	s, err := newNest(m, spec)
	if x.To.IsSet() {
		x.Last = n.Last
	}
	return &sumTable{nest: s, n: n, x: x}, err
}

// A region is a rectangle of points (n, x).
type region struct {
	firstN, lastN, firstX, lastX int64
	isTriangle                   bool // only those with x ≤ n
}

func (r region) holds(n, x int64) bool {
	return r.firstN <= n && n <= r.lastN && r.firstX <= x && x <= r.lastXAt(n)
}

func (r region) lastXAt(n int64) int64 {
	if r.isTriangle {
		return min(r.lastX, n)
	}
	return r.lastX
}

// xs yields the values of x at one n.
func (r region) xs(n int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		if n < r.firstN {
			return
		}
		for i := range max(r.lastXAt(n)-r.firstX, -1) + 1 {
			if !yield(r.firstX + i) {
				return
			}
		}
	}
}

type tile struct {
	region
	values []uint64
}

func (t *tile) at(n, x int64) *uint64 {
	return &t.values[(n-t.firstN)*(t.lastX-t.firstX+1)+x-t.firstX]
}

func (t *sumTable) cursor(*Modulus) Cursor {
	var current *tile
	return stepper(func(ctx context.Context, p *grid.Point) (_ uint64, err error) {
		if current == nil || !current.holds(p[0], p[1]) {
			if current, err = t.tileAround(ctx, p[0], p[1]); err != nil {
				return 0, err
			}
		}
		return *current.at(p[0], p[1]), nil
	}).fill
}

func (t *sumTable) tileAround(ctx context.Context, n, x int64) (*tile, error) {
	const kept = 4
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if i := slices.IndexFunc(t.recent, func(old *tile) bool { return old.holds(n, x) }); i >= 0 {
		return t.recent[i], nil
	}
	width := min(t.x.Last-t.x.First, tileRows-1) + 1
	height := tileRows / width
	r := region{firstN: n - (n-t.n.First)%height, firstX: x - (x-t.x.First)%width, isTriangle: t.x.To.IsSet()}
	r.lastN, r.lastX = r.firstN+min(t.n.Last-r.firstN, height-1), r.firstX+min(t.x.Last-r.firstX, width-1)
	fresh := &tile{r, make([]uint64, (r.lastN-r.firstN+1)*(r.lastX-r.firstX+1))}
	if err := t.solve(ctx, fresh); err != nil {
		return nil, err
	}
	t.recent = append(t.recent[max(0, len(t.recent)-kept+1):], fresh)
	return fresh, nil
}

// solve fills a tile in as few passes as the expressions allow. A pass inward
// serves every n at one x. A pass outward serves every x unless the inner
// expressions mention it, and every n if they depend only on n-j.
func (s *nest) solve(ctx context.Context, t *tile) error {
	byN, byX := !s.usesOnlyGap, s.uses[slotX]
	inwardPasses, outwardPasses := passes(t.region, s.boundsUseN, true), passes(t.region, byN, byX)
	// Going inward keeps only two levels, which matters where there are very many.
	const manyLevels = 1 << 20
	isInward := inwardPasses <= outwardPasses || t.lastN > manyLevels
	if isInward && !s.isStateless() {
		deepest := t.region
		deepest.firstN, deepest.firstX = t.lastN, max(t.firstX, t.lastXAt(t.lastN))
		_, isQuicker := s.planPolynomials(ctx, deepest, float64(outwardPasses)/float64(inwardPasses))
		isInward = !isQuicker
	}
	if isInward {
		byN, byX = s.boundsUseN, true
	}
	s.passes = float64(passes(t.region, byN, byX))
	if err := s.checkWork(t.lastN, 0); err != nil {
		return err
	}
	for r := range divideRegion(t.region, byN, byX) {
		var err error
		if isInward {
			err = s.inward(ctx, t, r)
		} else if plan, ok := s.planPolynomials(ctx, r, 1); ok {
			err = plan.run(ctx, t, r)
		} else {
			err = s.outward(ctx, t, r)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func passes(r region, byN, byX bool) int64 {
	count := int64(1)
	if byN {
		count *= r.lastN - r.firstN + 1
	}
	if byX {
		count *= r.lastX - r.firstX + 1
	}
	return count
}

func divideRegion(whole region, byN, byX bool) iter.Seq[region] {
	return func(yield func(region) bool) {
		for i := range passes(whole, byN, false) {
			for k := range passes(whole, false, byX) {
				r := whole
				if byN {
					r.firstN, r.lastN = whole.firstN+i, whole.firstN+i
				}
				if byX {
					r.firstX, r.lastX = whole.firstX+k, whole.firstX+k
				}
				if r.firstX <= r.lastXAt(r.lastN) && !yield(r) {
					return
				}
			}
		}
	}
}
