package nested

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// Axes are those of every sum.
var Axes = []grid.Axis{{Name: "n"}, {Name: "x", Optional: true}}

const (
	// patience bounds the search for a reason to refuse. What it misses is
	// caught while the sum runs, so it changes no value.
	patience = 500 * time.Millisecond
	// An evaluator may hold one part in headroom of the memory: an array that grows
	// is there twice, until the old one is collected.
	headroom = 2
	// The rows after those that Prepare computes are outlined in this many pieces.
	pieces = 64
)

// A table is a sum over a grid of n and x. The size of a sum's values is hard
// to foresee, so Prepare computes the first rows, which for most tables are all
// of them, and only the rest are bounded by intervals.
type table struct {
	job
	grid    *grid.Grid
	engines []evaluator

	head      head
	pieceRows int64
	pieceBits []float64
	warm      atomic.Pointer[solver] // has just computed the head
}

// New returns the table of a sum over the ranges of Axes.
func New(spec Spec, ranges []grid.Range, config engine.Config) (engine.Table, error) {
	s, err := parse(spec, config.Mod)
	if err != nil {
		return nil, err
	}
	scheme := cmp.Or(config.Scheme, schemeAuto)
	if !slices.Contains(Schemes, scheme) {
		return nil, refusal.Errorf("sum has no scheme %.40q; %sits schemes are %s", scheme, refusal.Suggest(scheme, Schemes), strings.Join(Schemes, ", "))
	}
	points, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	t := &table{grid: points, job: job{sum: s, n: span{1, 1}, memory: cmp.Or(config.MaxMemory, math.MaxInt64) / headroom, mayYield: scheme == schemeAuto}}
	var low, high grid.Point
	if points.Rows() > 0 {
		low, high = points.Box(0, points.Rows())
	}
	t.n, t.x = span{max(1, low[0]), max(1, high[0])}, span{low[1], high[1]}

	if t.engines = plan(context.Background(), t.job, scheme); len(t.engines) == 0 {
		return nil, refusal.Errorf("--scheme %s needs %s; use --scheme auto", scheme, requirements[scheme])
	}
	if high[0] == 0 {
		return t, nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if err = refuseHopeless(ctx, t.job, t.engines); err == nil && scheme == schemeNaive {
		err = refuseLongLoops(ctx, t.job, points)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *table) Grid() *grid.Grid { return t.grid }

func (t *table) Method() engine.Method {
	e := t.engines[0]
	manyN, manyX := t.n.low < t.n.high, t.x.low < t.x.high
	passes := "one pass"
	switch {
	case e.scheme == schemeNaive:
		return engine.Method{Scheme: e.scheme, Detail: e.way, Additive: true}
	case manyN && !e.allN && manyX && !e.allX:
		passes = "a pass for each row"
	case manyN && !e.allN:
		passes = "a pass for each n"
	case manyX && !e.allX:
		passes = "a pass for each x"
	}
	return engine.Method{
		Scheme: e.scheme,
		Detail: e.way + "; " + t.describeState() + "; " + passes,
		// Arrays and maps may each need all the memory.
		Sequential: e.scheme != schemeProduct && (e.scheme != schemePolynomial || manyN),
	}
}

func (t *table) Prepare(ctx context.Context) error {
	s, value := newSolver(t.job, t.engines), new(big.Int)
	for p := range t.grid.Points(0, t.grid.Rows()) {
		if t.head.full() {
			break
		}
		before := s.tally.additions
		if err := cmp.Or(ctx.Err(), s.value(ctx, value, p[0], p[1])); err != nil {
			return err
		}
		t.head.push(value, s.tally.additions-before)
	}
	rest := t.grid.Rows() - t.head.rows()
	if rest == 0 {
		return nil
	}
	t.warm.Store(s)
	t.pieceRows = (rest-1)/pieces + 1
	for done := int64(0); done < rest && ctx.Err() == nil; done += min(t.pieceRows, rest-done) {
		t.pieceBits = append(t.pieceBits, t.mostBits(t.head.rows()+done, min(t.pieceRows, rest-done)))
	}
	return ctx.Err()
}

// mostBits bounds the logarithm of the values in some rows, perhaps by +Inf.
func (t *table) mostBits(first, count int64) float64 {
	if t.mod != 0 {
		return expr.Word(int64(t.mod - 1)).Log2Above()
	}
	low, high := t.grid.Box(first, count)
	return t.outline(span{low[0], high[0]}, span{low[1], high[1]}).mostBits
}

func (t *table) Digits(first, count int64) int64 {
	held := t.head.rows()
	bits := float64(t.head.longest(first, min(first+count, held)))
	if last := first + count - 1; last >= held {
		beyond := slices.Max(t.pieceBits[max(0, first-held)/t.pieceRows : (last-held)/t.pieceRows+1])
		if math.IsInf(beyond, 1) {
			// With no bound to go by, a generous guess beats refusing the table.
			beyond = 8 * float64(t.head.longest(0, held))
		}
		bits = max(bits, beyond)
	}
	return int64(min(expr.Digits(bits), engine.MaxDigits))
}

func (t *table) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	var value big.Int
	for ; count > 0 && first < t.head.rows(); first, count = first+1, count-1 {
		if t.head.value(&value, first).Cmp(limit) > 0 {
			return first, true, nil
		}
	}
	return engine.ScanUnproved(ctx, t, first, count, limit, func(first, count int64) bool {
		return t.mostBits(first, count) <= expr.FromBig(limit).Log2Below()
	})
}

func (t *table) Filler() engine.Filler { return &filler{table: t} }

type filler struct {
	table  *table
	solver *solver
	value  big.Int
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	t := f.table
	for ; count > 0 && first < t.head.rows(); first, count = first+1, count-1 {
		var held big.Int
		out.AppendBig(t.head.value(&held, first))
		if first < int64(len(t.head.additions)) {
			out.Additions += t.head.additions[first]
		}
	}
	if count == 0 {
		return ctx.Err()
	}
	if f.solver == nil {
		if f.solver = t.warm.Swap(nil); f.solver == nil {
			f.solver = newSolver(t.job, t.engines)
		}
	}
	before := f.solver.tally.additions
	for p := range t.grid.Points(first, count) {
		if err := cmp.Or(ctx.Err(), f.solver.value(ctx, &f.value, p[0], p[1])); err != nil {
			return err
		}
		out.AppendBig(&f.value)
	}
	out.Additions += f.solver.tally.additions - before
	return nil
}

// Split1 implements engine.Table.
func (t *table) Split1(context.Context) (engine.FrozenDigits, error) { return t.Digits, nil }
