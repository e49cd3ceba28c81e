package catalog

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/refusal"
)

var namedFamilies = []*family.Family{
	family.Power,
	family.Long,
	family.Factorial,
	family.Multifactorial,
	family.Rising,
	family.Falling,
	family.Superfactorial,
	family.Binomial,
	family.Multiset,
	family.Catalan,
	family.FussCatalan,
	family.Fibonacci,
	family.Zigzag,
	family.Polygonal,
}

// An entry is a name that Gen accepts.
type entry struct {
	name             string
	axes             []grid.Axis
	formula, example string
	family           string // the named family that an OEIS id belongs to, if any
	schemes          []string
	isComputed       bool // by a sum or a process, so its values' lengths are not known beforehand
	build            func(ranges []grid.Range, config engine.Config) (engine.Table, error)
}

func (e entry) Name() string          { return e.name }
func (e entry) Spec() definition.Spec { return definition.Spec{Family: e.name} }
func (e entry) Axes() []grid.Axis     { return e.axes }
func (e entry) Schemes() []string     { return e.schemes }

func (e entry) Table(ranges []grid.Range, config engine.Config) (engine.Table, error) {
	return e.build(ranges, config)
}

func (e entry) Oracle(_ context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
	return oracle.Family(e.name, ranges, mod)
}

// DigitsAt implements definition.Measurer.
func (e entry) DigitsAt(p grid.Point) (digits int64, known bool) {
	if e.isComputed {
		return 0, false
	}
	ranges := make([]grid.Range, len(e.axes))
	for i, axis := range e.axes {
		ranges[i] = grid.Range{Name: axis.Name, First: p[i], Last: p[i]}
	}
	table, err := e.build(ranges, engine.Config{Scheme: "auto"})
	if err != nil {
		return 0, false
	}
	return table.Digits(0, 1), true
}

func catalog() (entries []entry) {
	for _, f := range namedFamilies {
		entries = append(entries, entry{
			name: f.Name, axes: f.Axes, formula: f.Formula, example: f.Example, schemes: f.Schemes(),
			build: func(ranges []grid.Range, config engine.Config) (engine.Table, error) {
				return f.Table(ranges, config, nil)
			},
		})
	}
	return append(entries, oeisEntries()...)
}

var oeisID = regexp.MustCompile(`^[Aa]\d+$`)

func lookup(name string) (entry, error) {
	var names []string
	for _, e := range catalog() {
		if strings.EqualFold(e.name, name) {
			return e, nil
		}
		if len(name) > 1 && oeisID.MatchString(name) && strings.TrimLeft(name[1:], "0") == strings.TrimLeft(e.name[1:], "0") {
			return entry{}, refusal.Errorf("an OEIS id has six digits; did you mean %s?", e.name)
		}
		names = append(names, e.name)
	}
	if oeisID.MatchString(name) {
		return entry{}, refusal.Errorf("the catalog does not have %.40s; 'summa list' shows its OEIS ids, and 'summa sum' makes other sequences", name)
	}
	return entry{}, refusal.Errorf("there is no family %.40q; %s'summa list' shows them all", name, refusal.Suggest(name, names))
}

// Gen returns the table of a family or an OEIS id, over axes such as "x=1..100".
func Gen(name string, axes []string, config engine.Config) (engine.Table, error) {
	e, err := lookup(name)
	if err != nil {
		return nil, err
	}
	return definition.Table(e, axes, config)
}

// A Family describes a name that Gen accepts.
type Family struct {
	Name    string
	Axes    []string // in row order, as "n", or "r=1" where there is a default
	Formula string
	Example string   // ranges for its axes
	Schemes []string // besides "auto"
	// OEIS is set for an OEIS id, and Of to the named family that it is from.
	OEIS bool
	Of   string
}

// Families lists the named families, and then the OEIS ids.
func Families() (all []Family) {
	for _, e := range catalog() {
		all = append(all, e.describe())
	}
	return all
}

// Find returns the family of a name in any letter case.
func Find(name string) (Family, error) {
	e, err := lookup(name)
	return e.describe(), err
}

func (e entry) describe() Family {
	f := Family{Name: e.name, Formula: e.formula, Example: e.example, Schemes: e.schemes, OEIS: oeisID.MatchString(e.name), Of: e.family}
	for _, axis := range e.axes {
		if axis.Optional {
			axis.Name = fmt.Sprintf("%s=%d", axis.Name, axis.Default)
		}
		f.Axes = append(f.Axes, axis.Name)
	}
	return f
}

// IsName reports whether a word is a family's name or has the form of an OEIS id.
func IsName(word string) bool {
	_, err := lookup(word)
	return err == nil || oeisID.MatchString(word)
}
