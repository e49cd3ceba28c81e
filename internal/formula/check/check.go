// Package check gives the residues of a formula's rows, for verify.
//
// It walks the tree as it was typed, and shares no code with any evaluator or engine,
// so that one mistake cannot be made in both. A walker is generic in its arithmetic,
// and a cursor has two. One works modulo the oracle's random prime, or the table's own
// M. The other is exact, and gives the first whatever a residue cannot: indices, bounds,
// exponents, conditions, and the arguments of floor, mod, gcd and the like. A division
// has no meaning modulo M, so there it is exact too.
//
// Terms are computed from the top down and remembered. Which of them can be forgotten
// is learnt by watching how far back the rules look, and not from the formula's shape.
//
// Two shortcuts keep up with the engines. A sum whose body is a product of functions of
// linear forms is a dot product of tables (separate.go, tables.go). A sequence that is
// sure to obey a recurrence with constant coefficients is stepped by it, and its far
// terms are reached by doubling (order.go, jump.go).
package check

import (
	"context"
	"errors"
	"fmt"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/check/seriescheck"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// New returns the oracle of a formula over one range for each of its axes. A mod of 0
// means exact values. A row that cannot be checked is a refusal.
func New(f *syntax.Formula, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
	points, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	o := oracle.New(points, mod)
	if f.IsSeries() {
		return o, setSeriesCursor(o, f)
	}
	for _, rule := range f.Rules {
		o.Serial = o.Serial || rule.Value.Has(syntax.Term)
	}
	if order, _ := provedOrder(f); order > 0 {
		o.Serial = false
	}
	o.Cursor = func() oracle.Cursor { return newCursor(f, o.Modulus).fill }
	return o, nil
}

func setSeriesCursor(o *oracle.Oracle, f *syntax.Formula) error {
	var high grid.Point
	if o.Grid.Rows() > 0 {
		_, high = o.Grid.Box(0, o.Grid.Rows())
	}
	series, err := seriescheck.New(f, high[0], o.Modulus)
	if err != nil {
		return err
	}
	o.Serial = true
	o.Cursor = func() oracle.Cursor {
		cursor := series.Cursor()
		return func(ctx context.Context, out []uint64, points []grid.Point) (err error) {
			for i, p := range points {
				if out[i], err = cursor.Residue(ctx, p[0]); err != nil {
					return err
				}
			}
			return nil
		}
	}
	return nil
}

// A cursor gives the residues of a list of rules.
type cursor struct {
	*meter
	formula  *syntax.Formula
	modular  *modular
	residues *walker[ratio]
	exact    *walker[number]
	divisors []uint64 // of the rows in hand

	// order bounds that of a recurrence among the terms from first on, and is 0 if there is
	// none to use. The jumper is made when the first late row is asked for.
	order, first int64
	jumper       *jumper
}

func newCursor(f *syntax.Formula, modulus *oracle.Modulus) *cursor {
	c := &cursor{meter: new(meter), formula: f}
	c.modular = &modular{meter: c.meter, modulus: modulus}
	variables := &variables{slots: make([]int64, max(f.Slots, syntax.SlotK+1))}
	c.exact = newWalker[number](f, rationals{c.meter}, c.meter, variables)
	c.exact.exact = c.exact
	c.residues = newWalker[ratio](f, c.modular, c.meter, variables)
	c.residues.exact = c.exact
	c.residues.unitBinomial = (&unitFactorials{c.meter, modulus, []uint64{1}}).binomial
	c.residues.shortcut = func(sum *syntax.Node) func(low, high int64) (ratio, bool) {
		if tabulated := tabulate(c.residues, modulus, sum); tabulated != nil {
			return tabulated.between
		}
		return nil
	}
	c.order, c.first = provedOrder(f)
	return c
}

func (c *cursor) fill(ctx context.Context, out []uint64, points []grid.Point) error {
	c.ctx = ctx
	c.divisors = c.divisors[:0]
	failed := try(func() {
		for i, p := range points {
			c.steps = 0
			value := c.residue(term{p[0], p[1]})
			out[i] = value.num
			c.divisors = append(c.divisors, value.den)
		}
	})
	done := len(c.divisors)
	c.modular.modulus.DivideAll(out[:done], c.divisors)
	switch {
	case failed == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return refusal.Errorf("cannot check %s: %w; 'summa gen' on that row says more",
		c.formula.TermName(points[done][0], points[done][1]), failed)
}

func (c *cursor) residue(t term) ratio {
	if c.canJumpTo(t.i) {
		return ratio{c.jumper.term(t.i), 1}
	}
	if value := c.residues.row(t); !c.modular.isLost(value) {
		return value
	}
	value := c.exact.row(t)
	if value.den != nil {
		fail("its value is not an integer")
	}
	return c.modular.ofNumber(value)
}

func (c *cursor) canJumpTo(n int64) bool {
	if c.order == 0 || n < jumpsFrom(c.order, c.first) {
		return false
	}
	if c.jumper == nil {
		c.jumper = newJumper(c, c.order, c.first)
	}
	if c.jumper == nil && c.ctx.Err() == nil {
		c.order = 0
	}
	return c.jumper != nil
}

// A fault is the panic by which a walk gives up.
type fault struct {
	error
	// isFinal is set if the fault is not of one term, but ends the whole walk.
	isFinal bool
}

func fail(format string, args ...any) { panic(&fault{error: fmt.Errorf(format, args...)}) }

// try returns the fault of an action, or nil.
func try(action func()) (failed *fault) {
	defer func() {
		if cause := recover(); cause != nil {
			var ok bool
			if failed, ok = cause.(*fault); !ok {
				panic(cause)
			}
		}
	}()
	action()
	return nil
}

// maxBytes is the most that a cursor remembers: what gen may hold by default.
const maxBytes = 2 << 30

var errMemory = errors.New("that needs more than 2 GiB of memory")

// A meter counts the work for one row, and the memory that is kept.
type meter struct {
	ctx         context.Context
	steps       int64
	sinceReport int64
	kept        int64 // bytes
}

func (m *meter) spend(steps int64) {
	const reportSteps = 1 << 16
	m.steps += steps
	m.sinceReport += steps
	if m.sinceReport < reportSteps {
		return
	}
	m.sinceReport = 0
	m.expect(0)
	err := m.ctx.Err()
	if m.steps > 1000*reportSteps {
		err = progress.Report(m.ctx, "evaluating the formula", 0, 0)
	}
	if err != nil {
		panic(&fault{err, true})
	}
}

// expect gives up at once if work to come would pass the limit.
func (m *meter) expect(steps float64) {
	if float64(m.steps)+steps > engine.MaxSteps {
		panic(&fault{errors.New("that takes more than 10^11 steps"), true})
	}
}

func (m *meter) keep(bytes int64) {
	if m.kept+bytes > maxBytes {
		panic(&fault{errMemory, true})
	}
	m.kept += bytes
}
