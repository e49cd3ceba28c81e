package formula

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/rules"
	"github.com/summa/summa/internal/formula/series"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// evaluateScheme is the name of the plain evaluator.
const evaluateScheme = "evaluate"

// A rowFunc gives the value at a point by the plain evaluator, to one goroutine.
type rowFunc func(ctx context.Context, p grid.Point) (exact.Value, error)

// newRowFunc returns an evaluator for a trial or an estimate, of a table between two
// corners. Rules are paid for by the budget. A series keeps to the memory of the
// configuration, and has no ration, so it should be asked only for early rows.
func newRowFunc(f *syntax.Formula, low, high grid.Point, config engine.Config, budget *exact.Budget) (rowFunc, error) {
	if !f.IsSeries() {
		return rulesRowFunc(rules.NewCursor(f, low, high, config.Mod, budget)), nil
	}
	expansion, err := series.New(f, high[0], config)
	if err != nil {
		return nil, err
	}
	return seriesRowFunc(expansion.Cursor()), nil
}

func rulesRowFunc(cursor *rules.Cursor) rowFunc {
	return func(_ context.Context, p grid.Point) (exact.Value, error) { return cursor.Row(p[0], p[1]) }
}

func seriesRowFunc(cursor *series.Cursor) rowFunc {
	return func(ctx context.Context, p grid.Point) (exact.Value, error) {
		value, err := cursor.Row(ctx, p[0])
		if err != nil {
			return exact.Value{}, err
		}
		return exact.FromBig(new(big.Int).Set(value)), nil
	}
}

// An evaluator is the plain evaluator, fitted to a table.
type evaluator struct {
	formula   *syntax.Formula
	grid      *grid.Grid
	config    engine.Config
	method    engine.Method
	expansion *series.Expansion // of a generating function
	// idle is the filler of a finished scan. The next user takes it over, so that a far-off
	// row is not reached once to choose its type and again to write it.
	idle atomic.Pointer[filler]
	// crew is nil where a row needs those before it, or where there is one worker.
	crew *crew
}

func newEvaluator(f *syntax.Formula, points *grid.Grid, config engine.Config) (*evaluator, error) {
	e := &evaluator{formula: f, grid: points, config: config}
	e.method.Scheme = evaluateScheme
	if !f.IsSeries() {
		e.method.Detail, e.method.Sequential = describeRules(f, config.Mod)
		if config.Workers > 1 && hasIndependentRows(f, config.Mod) {
			hire := func() *filler { return e.fillerWithin(config.MaxMemory / assistantShare / int64(config.Workers)) }
			e.crew = &crew{cores: int64(config.Workers), hire: hire, replace: e.newFiller}
		}
		return e, nil
	}
	_, high := corners(points)
	var err error
	if e.expansion, err = series.New(f, high[0], config); err != nil {
		return nil, err
	}
	e.method.Detail, e.method.Sequential = e.expansion.Method(), true
	return e, nil
}

// describeRules says how rules are evaluated, and whether reaching a row costs as
// much as the rows before it.
func describeRules(f *syntax.Formula, mod uint64) (detail string, isSequential bool) {
	shape := rules.ShapeOf(f)
	anyNode := func(test func(*syntax.Node) bool) bool {
		return slices.ContainsFunc(f.Rules, func(rule *syntax.Rule) bool { return rule.Value.Contains(test) })
	}
	unit := "term"
	if f.Kind == syntax.Triangle {
		unit = "row"
	}
	isSequential = true
	switch {
	case shape.HasWindow && shape.Reach <= 1:
		detail = "a recurrence, keeping the last " + unit
	case shape.HasWindow:
		detail = fmt.Sprintf("a recurrence, keeping the last %d %ss", shape.Reach, unit)
	case shape.Shrinks:
		detail, isSequential = "a recurrence, from the few terms that each row needs", false
	case shape.HasTerms:
		detail = "a recurrence, remembering every term"
	case f.Kind == syntax.Sequence && anyNode(isRunningTotal):
		detail = "each row by extending the sum or product of the last"
	case anyNode(func(node *syntax.Node) bool { return isWalked(node, mod) }):
		detail = "each row from the formula, stepping its named numbers"
	default:
		detail, isSequential = "each row from the formula", false
	}
	if mod != 0 && shape.RunsOnResidues {
		return detail + ", on residues where nothing is divided", isSequential
	}
	return detail + ", in exact arithmetic", isSequential
}

// hasIndependentRows reports whether a row gains little from having just computed the last.
// Outside a sum, walking to a named number is most of a row's work, and every assistant would repeat it.
func hasIndependentRows(f *syntax.Formula, mod uint64) bool {
	return !slices.ContainsFunc(f.Rules, func(rule *syntax.Rule) bool {
		extendsLast := f.Kind == syntax.Sequence && rule.Value.Contains(isRunningTotal)
		walks := rule.Value.Contains(func(node *syntax.Node) bool { return isWalked(node, mod) })
		return rule.Value.Has(syntax.Term) || extendsLast || walks && !rule.Value.Has(syntax.Sum)
	})
}

// isRunningTotal reports whether a node is a sum or a product that has n only in its upper bound.
func isRunningTotal(node *syntax.Node) bool {
	if node.Op != syntax.Sum && node.Op != syntax.Product {
		return false
	}
	return node.Args[1].Uses(syntax.SlotN) && !node.Args[0].Uses(syntax.SlotN) && !node.Args[2].Uses(syntax.SlotN)
}

// isWalked reports whether a node is a named number that is reached through all those before it.
func isWalked(node *syntax.Node, mod uint64) bool {
	if node.Op != syntax.Call || !node.Has(syntax.Variable) {
		return false
	}
	switch node.Function {
	case syntax.Bell, syntax.Motzkin, syntax.Derangements, syntax.Partitions, syntax.Zigzag,
		syntax.Stirling1, syntax.Stirling2:
		return true
	}
	return mod != 0 && (node.Function == syntax.Factorial || node.Function == syntax.DoubleFactorial)
}

func (e *evaluator) Method() engine.Method { return e.method }

func (e *evaluator) Filler() engine.Filler { return e.newFiller() }

func (e *evaluator) newFiller() *filler {
	if f := e.idle.Swap(nil); f != nil {
		return f
	}
	return e.fillerWithin(e.fillerMemory())
}

func (e *evaluator) fillerWithin(memory int64) *filler {
	f := &filler{grid: e.grid, budget: exact.NewBudget(context.Background(), memory), crew: e.crew}
	if e.expansion != nil {
		f.row = seriesRowFunc(e.expansion.Cursor())
	} else {
		low, high := corners(e.grid)
		f.row = rulesRowFunc(rules.NewCursor(e.formula, low, high, e.config.Mod, f.budget))
	}
	return f
}

// fillerMemory returns what one filler may hold. A third of the limit is left for garbage
// and for pages. Workers share the rest, but each may always work on a value of the
// greatest length, of which a table has few.
func (e *evaluator) fillerMemory() int64 {
	const longestValue = 48 << 20
	memory := e.config.MaxMemory / 3 * 2
	if e.method.Sequential {
		return memory
	}
	return max(memory/int64(max(1, e.config.Workers)), min(memory, longestValue))
}

type filler struct {
	grid   *grid.Grid
	budget *exact.Budget
	row    rowFunc
	crew   *crew
	isSlow bool // whether the last stretch was
}

func (f *filler) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	f.budget.SetContext(ctx)
	if f.crew != nil {
		return f.fillWithCrew(ctx, out, first, count)
	}
	return f.fillAlone(ctx, out, first, count)
}

func appendValue(out *batch.Batch, value exact.Value) {
	if word, ok := value.Int64(); ok {
		out.AppendInt(word)
	} else {
		out.AppendBig(value.Num())
	}
}

func (f *filler) fillAlone(ctx context.Context, out *batch.Batch, first, count int64) error {
	for run := range f.grid.Runs(first, count) {
		p := run.Start
		for range run.Count {
			value, err := f.row(ctx, p)
			if err != nil {
				return err
			}
			appendValue(out, value)
			p[run.Axis]++
		}
	}
	return ctx.Err()
}
