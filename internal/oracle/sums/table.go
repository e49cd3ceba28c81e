package sums

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/residue"
)

// A Table works out a sum a tile of rows at a time, for any number of goroutines.
//
// One pass serves many rows, but a cursor is asked for only a few at once, and the
// grid may go on far beyond those that a file holds. So a tile covers the rows that
// are asked for, and as many more as the work so far justifies: it may reach twice as
// far along each axis, and is given up if it takes far more steps than all before it.
type Table struct {
	nest  *nest
	lastN int64
	x     grid.Range

	mutex  sync.Mutex
	recent []*tile
	curves curves
	// These describe the tiles so far.
	steps       float64
	rows        int64
	greatestX   int64
	widestLevel int64
	// The last tile that was given up would have ended at failedAt. Later tiles keep
	// short of that until the steps so far reach retryAfter.
	failedAt   point
	retryAfter float64
}

const (
	// tileRows is the most rows in a tile, unless a level of the sum takes more memory.
	tileRows = 1 << 22
	// keptTiles is enough for each of the goroutines that check a serial oracle.
	keptTiles = 4
	// A tile has at most rowGrowth times the rows of all before it, and stepGrowth times
	// their steps. The latter lets n double where the work grows as n^5.
	rowGrowth  = 16
	stepGrowth = 40
	// freeSteps and freeRows are allowed besides, since they take no noticeable time.
	freeSteps = 1 << 20
	freeRows  = 1 << 10
)

// New returns the table of a sum over ranges of n and x that make a grid.
func New(m *residue.Modulus, spec Spec, n, x grid.Range) (*Table, error) {
	s, err := newNest(m, spec)
	if err != nil {
		return nil, err
	}
	return &Table{nest: s, lastN: n.Last, x: x}, nil
}

// Cursor returns a function that sets out[i] to the residue at points[i].
func (t *Table) Cursor() func(ctx context.Context, out []uint64, points []grid.Point) error {
	var current *tile
	return func(ctx context.Context, out []uint64, points []grid.Point) error {
		for i := range points {
			p := pointOf(&points[i])
			if current == nil || !current.holds(p) {
				var err error
				if current, err = t.tileFor(ctx, points[i:]); err != nil {
					return err
				}
			}
			out[i] = *current.at(p)
		}
		return nil
	}
}

func pointOf(p *grid.Point) point { return point{p[0], p[1]} }

// tileFor returns a tile that holds the first of some points.
func (t *Table) tileFor(ctx context.Context, points []grid.Point) (*tile, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	asked := t.leadingRegion(points)
	if i := slices.IndexFunc(t.recent, func(kept *tile) bool { return kept.holds(asked.first) }); i >= 0 {
		return t.recent[i], nil
	}
	t.greatestX = max(t.greatestX, asked.first.x, asked.last.x)
	if wider := t.widen(asked); wider != asked {
		solved, err := t.solve(ctx, wider, stepGrowth*t.steps+freeSteps)
		if err == nil || ctx.Err() != nil {
			return solved, err
		}
		// Whatever went wrong may lie at a row that nobody will ask for.
		const patience = 4 // times the work so far
		t.failedAt = wider.last
		t.retryAfter = patience*t.steps + freeSteps
	}
	return t.solve(ctx, asked, math.Inf(1))
}

// leadingRegion returns the points up to the first that is not the next row.
func (t *Table) leadingRegion(points []grid.Point) region {
	r := region{pointOf(&points[0]), pointOf(&points[0]), t.x}
	for i := 1; i < len(points) && r.last.n <= t.lastN; i++ {
		next := point{r.last.n, r.last.x + 1}
		if _, high := xRange(&t.x, r.last.n); r.last.x == high && r.last.n < t.lastN {
			next.n++
			next.x, _ = xRange(&t.x, next.n)
		}
		if pointOf(&points[i]) != next {
			break
		}
		r.last = next
	}
	return r
}

// widen moves the end of a region as far as the rows and the axes may grow.
func (t *Table) widen(r region) region {
	reach := point{doubled(r.last.n, t.lastN), doubled(t.greatestX, math.MaxInt64)}
	if t.steps < t.retryAfter && r.last.isBefore(t.failedAt) {
		// Stop halfway to where the last attempt ended.
		reach.n = min(reach.n, r.last.n+(t.failedAt.n-r.last.n)/2)
		if t.failedAt.n == r.last.n {
			reach.x = min(reach.x, r.last.x+(t.failedAt.x-r.last.x)/2)
		}
	}
	rows := min(rowGrowth*t.rows+freeRows, max(tileRows, t.widestLevel))
	_, high := xRange(&t.x, r.last.n)
	more := min(min(high, reach.x)-r.last.x, rows)
	r.last.x += more
	rows -= more
	if r.last.x < high {
		return r
	}
	for n := r.last.n; n < reach.n && rows > 0; {
		n++
		low, high := xRange(&t.x, n)
		if high < low {
			rows--
			continue
		}
		r.last = point{n, low + min(high-low, rows-1)}
		rows -= r.last.x - low + 1
	}
	return r
}

// doubled returns about twice a natural number, or the end if that is within thrice.
func doubled(value, end int64) int64 {
	if end/3 <= value {
		return end
	}
	return 2*value + 1
}

func (t *Table) solve(ctx context.Context, r region, budget float64) (*tile, error) {
	s := newSolver(t.nest, effort.Start(ctx, "checking a nested sum"), newTile(r), &t.curves)
	s.meter.SetBudget(budget)
	if err := s.fill(); err != nil {
		return nil, err
	}
	t.steps += s.meter.Spent()
	t.rows = min(t.rows+int64(len(s.tile.values)), maxPlaces)
	t.widestLevel = max(t.widestLevel, int64(s.widestLevel))
	if len(t.recent) == keptTiles {
		t.recent = slices.Delete(t.recent, 0, 1)
	}
	t.recent = append(t.recent, s.tile)
	return s.tile, nil
}
