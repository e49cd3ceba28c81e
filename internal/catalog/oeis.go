package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family"
	"github.com/summa/summa/internal/grid"
)

// running marks the axis that an OEIS id's index runs along.
const running = -1

func oeisEntries() []entry {
	entries := []entry{
		line("A000290", 0, family.Power, 2, running),
		line("A000578", 0, family.Power, 3, running),
		line("A000583", 0, family.Power, 4, running),
		line("A000584", 0, family.Power, 5, running),
		line("A001014", 0, family.Power, 6, running),
		line("A001015", 0, family.Power, 7, running),
		line("A001016", 0, family.Power, 8, running),
		line("A008454", 0, family.Power, 10, running),
		line("A010801", 0, family.Power, 13, running),
		line("A000079", 0, family.Power, running, 2),
		line("A000244", 0, family.Power, running, 3),
		line("A000142", 0, family.Factorial, running),
		line("A001147", 0, family.Multifactorial, 2, running),
		line("A007559", 0, family.Multifactorial, 3, running),
		line("A007696", 0, family.Multifactorial, 4, running),
		line("A010790", 0, family.FactorialPair, running),
		line("A000178", 0, family.Superfactorial, running),
		line("A000332", 0, family.Binomial, running, 4),
		line("A000217", 0, family.Multiset, running, 2),
		line("A000292", 0, family.Multiset, running, 3),
		line("A000108", 0, family.Catalan, running),
		line("A000245", 0, family.CatalanDifference, running),
		line("A002057", 0, family.FussCatalan, 2, 4, running),
		line("A000344", 2, family.FussCatalan, 2, 5, running),
		line("A003517", 2, family.FussCatalan, 2, 6, running),
		line("A001764", 0, family.FussCatalan, 3, 1, running),
		line("A002293", 0, family.FussCatalan, 4, 1, running),
		line("A002294", 0, family.FussCatalan, 5, 1, running),
		line("A002295", 0, family.FussCatalan, 6, 1, running),
		line("A002296", 0, family.FussCatalan, 7, 1, running),
		line("A000045", 0, family.Fibonacci, running),
		line("A000111", 0, family.Zigzag, running),
		line("A000326", 0, family.Polygonal, 5, running),
		line("A000384", 0, family.Polygonal, 6, running),
		line("A000566", 0, family.Polygonal, 7, running),
		line("A005449", 0, family.SecondPolygonal(3, "n(3n+1)/2"), running),
		line("A005475", 0, family.SecondPolygonal(5, "n(5n+1)/2"), running),
		sequence("A007318", 0, "binomial, Pascal's triangle by rows", family.Binomial.Schemes(), pascalByRows),
		computed("A002449", 0, "sum x=1 --upper '2*i+1', at n-1", SumSchemes, a002449),
		computed("A125860", 0, "sum --upper 'x+sum', by antidiagonals", SumSchemes, a125860),
		computed("A137273", 1, "sum --upper 'j == 1 ? 1 : prev+i', at n-1", SumSchemes, a137273),
		computed("A125714", 1, "process --blocks m --struck, by rows", ProcessSchemes, a125714),
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	return entries
}

// sequence makes the entry of an id whose index n starts at offset.
func sequence(id string, offset int64, formula string, schemes []string, build func(grid.Range, engine.Config) (engine.Table, error)) entry {
	e := entry{
		name: id, axes: []grid.Axis{{Name: "n", Min: offset}}, formula: formula, schemes: schemes,
		example: fmt.Sprintf("n=%d..15", offset),
		build:   func(ranges []grid.Range, config engine.Config) (engine.Table, error) { return build(ranges[0], config) },
	}
	for _, f := range namedFamilies {
		if strings.HasPrefix(formula, f.Name) {
			e.family = f.Name
		}
	}
	return e
}

func computed(id string, offset int64, formula string, schemes []string, build func(grid.Range, engine.Config) (engine.Table, error)) entry {
	e := sequence(id, offset, formula, schemes, build)
	e.isComputed = true
	return e
}

// line makes the entry of an id that holds all of a family's axes fixed but
// one, which is 0 at the id's offset.
func line(id string, offset int64, f *family.Family, at ...int64) entry {
	axis, formula := slices.Index(at, running), f.Name
	for i, value := range at {
		switch {
		case i != axis:
			formula += fmt.Sprintf(" %s=%d", f.Axes[i].Name, value)
		case offset != 0:
			formula += fmt.Sprintf(" %s=(n-%d)", f.Axes[i].Name, offset)
		case len(at) > 1:
			formula += fmt.Sprintf(" %s=(n)", f.Axes[i].Name)
		}
	}
	if f.Name == "" {
		formula = f.Formula
	}
	return sequence(id, offset, formula, f.Schemes(), func(n grid.Range, config engine.Config) (engine.Table, error) {
		ranges := make([]grid.Range, len(at))
		for i, value := range at {
			ranges[i] = grid.Range{Name: f.Axes[i].Name, First: value, Last: value}
		}
		ranges[axis].First, ranges[axis].Last = n.First-offset, n.Last-offset
		inner, err := f.Table(ranges, config, func(p grid.Point) string { return fmt.Sprintf("n=%d", p[axis]+offset) })
		return renumber(inner, err, 0, n)
	})
}

func renumber(inner engine.Table, err error, offset int64, n grid.Range) (engine.Table, error) {
	if err != nil {
		return nil, err
	}
	points, err := grid.New([]grid.Range{n})
	return engine.Window(inner, offset, points), err
}

func pascalByRows(n grid.Range, config engine.Config) (engine.Table, error) {
	firstRow, offset := triangleRow(n.First)
	lastRow, lastColumn := triangleRow(n.Last)
	k := grid.Range{Name: "k", To: grid.At("n")}
	if firstRow == lastRow {
		k, offset = grid.Range{Name: "k", First: offset, Last: lastColumn}, 0
	}
	inner, err := family.Binomial.Table([]grid.Range{{Name: "n", First: firstRow, Last: lastRow}, k}, config,
		func(p grid.Point) string { return fmt.Sprintf("n=%d", uint64(p[0])*uint64(p[0]+1)/2+uint64(p[1])) })
	return renumber(inner, err, offset, n)
}
