package catalog

import (
	"context"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
)

// An entry is the definition behind a name: a family, or an OEIS id.
type entry struct {
	name    string
	axes    []grid.Axis
	schemes []string
	build   builder
	check   func(ctx context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error)
	// knowsLengths is set where a table knows its values' lengths without computing them.
	knowsLengths bool

	// The rest is for people.
	title, formula, layout, example string
	family                          string // that an id is drawn from, if any
}

// A builder makes a table. Unless it is nil, describe names a point in the user's terms.
type builder func(ranges []grid.Range, config engine.Config, describe func(grid.Point) string) (engine.Table, error)

func (e entry) Name() string          { return e.name }
func (e entry) Spec() definition.Spec { return definition.Spec{Family: e.name} }
func (e entry) Axes() []grid.Axis     { return e.axes }
func (e entry) Schemes() []string     { return e.schemes }

func (e entry) Table(ranges []grid.Range, config engine.Config) (engine.Table, error) {
	return e.build(ranges, config, nil)
}

func (e entry) Oracle(ctx context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
	return e.check(ctx, ranges, mod)
}

// Start implements definition.Starter, since an id's offset may be negative.
func (e entry) Start() (p grid.Point) {
	for i, axis := range e.axes {
		p[i] = max(axis.Min, axis.Default)
		if oeisID.MatchString(e.name) {
			p[i] = axis.Min
		}
	}
	return p
}

// DigitsAt implements definition.Measurer.
func (e entry) DigitsAt(p grid.Point) (digits int64, known bool) {
	if !e.knowsLengths {
		return 0, false
	}
	ranges := make([]grid.Range, len(e.axes))
	for i, axis := range e.axes {
		ranges[i] = grid.Range{Name: axis.Name, First: p[i], Last: p[i]}
	}
	table, err := e.Table(ranges, engine.Config{Scheme: "auto"})
	if err != nil {
		return 0, false
	}
	return table.Digits(0, 1), true
}

// familyEntry makes the entry of a family that has engines of its own. The oracle
// knows it by the given name.
func familyEntry(f *family.Family, oracleName string) entry {
	return entry{
		name: f.Name, axes: f.Axes, schemes: f.Schemes(), build: f.Table, check: oracleOf(oracleName),
		knowsLengths: true, title: f.Formula, formula: f.Formula, example: f.Example,
	}
}

func oracleOf(name string) func(context.Context, []grid.Range, uint64) (*oracle.Oracle, error) {
	return func(_ context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
		return oracle.Family(name, ranges, mod)
	}
}

// formulaEntry makes a nameless entry of a formula.
func formulaEntry(formula definition.Definition) entry {
	build := func(ranges []grid.Range, config engine.Config, _ func(grid.Point) string) (engine.Table, error) {
		return formula.Table(ranges, config)
	}
	return entry{axes: formula.Axes(), schemes: formula.Schemes(), build: build, check: formula.Oracle}
}

// ownEngines returns the nameless entry of an id that is computed by neither a
// named family nor a formula. Its line in the catalog only describes it.
func ownEngines(id string) (entry, bool) {
	computed := func(schemes []string, table func(grid.Range, engine.Config) (engine.Table, error)) entry {
		build := func(ranges []grid.Range, config engine.Config, _ func(grid.Point) string) (engine.Table, error) {
			return table(ranges[0], config)
		}
		return entry{schemes: schemes, build: build, check: oracleOf(id)}
	}
	switch id {
	case "A000245":
		return familyEntry(family.CatalanDifference, id), true
	case "A005449":
		return familyEntry(family.SecondPolygonal(3, "n(3n+1)/2"), id), true
	case "A005475":
		return familyEntry(family.SecondPolygonal(5, "n(5n+1)/2"), id), true
	case "A010790":
		return familyEntry(family.FactorialPair, id), true
	case "A002449":
		return computed(SumSchemes, a002449), true
	case "A125860":
		return computed(SumSchemes, a125860), true
	case "A137273":
		return computed(SumSchemes, a137273), true
	case "A125714":
		return computed(ProcessSchemes, a125714), true
	}
	return entry{}, false
}

func startingAt(least int64, names ...string) (axes []grid.Axis) {
	for _, name := range names {
		axes = append(axes, grid.Axis{Name: name, Min: least})
	}
	return axes
}
