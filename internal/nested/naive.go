package nested

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"unsafe"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A tally counts the work of the literal loops.
type tally struct {
	additions int64 // one for each term after a value's first
	steps     int64 // turns of all the loops
}

// naive runs the literal loops, and remembers nothing.
type naive struct{ job }

// A loop is one sum in progress. They are kept on the heap, as n may be huge.
type loop struct {
	around point
	left   expr.Interval
}

var errTooManySteps = errors.New("the literal loops pass the limit of 10^11 additions; use --scheme auto")

func startNaive(_ context.Context, j job) (pass, error) { return naive{j}, nil }

func (naive) bytes() int64 { return 0 }

func (p naive) value(ctx context.Context, z *big.Int, n, x int64, first expr.Interval) error {
	var total expr.Int
	var terms int64
	var at point
	for loops := []loop{{outside(n, x), first}}; len(loops) > 0; {
		top := &loops[len(loops)-1]
		if top.left.Empty() {
			loops = loops[:len(loops)-1]
			continue
		}
		if err := p.tally.step(ctx); err != nil {
			return err
		}
		at = top.around
		if err := p.enter(&at, top.left.Low); err != nil {
			return err
		}
		top.left.Low = top.left.Low.Add(one)
		if depth := int64(len(loops)); depth < n {
			inner, err := p.inner.at(&at)
			if err != nil {
				return err
			}
			if 2*(depth+1)*int64(unsafe.Sizeof(*top)) > p.memory {
				return tooBig{depth}
			}
			loops = append(loops, loop{at, inner})
			continue
		}
		term, err := p.termAt(&at)
		if err != nil {
			return err
		}
		total, terms = total.Add(term), terms+1
	}
	p.tally.additions += max(0, terms-1)
	total.Into(z)
	return nil
}

func (t *tally) step(ctx context.Context) error {
	if t.steps++; t.steps%256 != 0 {
		return nil
	}
	if t.steps > engine.MaxSteps {
		return errTooManySteps
	}
	return ctx.Err()
}

// refuseLongLoops counts the turns of the literal loops with the quick engines,
// for as long as ctx allows. What it cannot count is stopped while it runs.
func refuseLongLoops(ctx context.Context, table job, domain *grid.Grid) error {
	unit, last := table.term.WithRoot(number(1)), domain.Point(domain.Rows()-1)
	table.mayYield = true
	count := func(j job, points iter.Seq[grid.Point]) error {
		counter, total, terms := newSolver(j, plan(ctx, j, schemeAuto)), new(big.Int), new(big.Int)
		for p := range points {
			if ctx.Err() != nil || counter.value(ctx, terms, p[0], p[1]) != nil {
				break
			}
			if total.Add(total, terms).Cmp(big.NewInt(engine.MaxSteps)) > 0 {
				return refusal.Errorf("--scheme naive needs at least %v additions here, and the limit is 10^11; use --scheme auto, or a smaller n or x", expr.FromBig(total))
			}
		}
		return nil
	}

	// The outer loops of the last row often pass the limit long before its
	// value could be computed, so they are counted first, one level at a time.
	fix := func(b bounds) bounds {
		return bounds{b.low.WithRoot(withN(b.low.Root, last[0])), b.high.WithRoot(withN(b.high.Root, last[0]))}
	}
	levels := table
	levels.n, levels.x = span{1, min(last[0], 100)}, span{last[1], last[1]}
	levels.sum = newSum(fix(table.first), fix(table.inner), unit, 0)
	err := count(levels, func(yield func(grid.Point) bool) {
		for n := int64(1); n <= levels.n.high && yield(grid.Point{n, last[1]}); n++ {
		}
	})
	if err != nil {
		return err
	}
	table.sum = newSum(table.first, table.inner, unit, 0)
	return count(table, domain.Points(0, domain.Rows()))
}

// withN returns a tree with a number in the place of n.
func withN(node *expr.Node, n int64) *expr.Node {
	switch {
	case !node.Uses(slotN):
		return node
	case node.Op == expr.Name:
		return number(n)
	}
	fixed := operation(node.Op)
	for _, arg := range node.Args {
		fixed.Args = append(fixed.Args, withN(arg, n))
	}
	return fixed
}
