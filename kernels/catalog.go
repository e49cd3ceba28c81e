package kernels

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/family"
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
	axes             []core.Axis
	formula, example string
	family           string // the named family that an OEIS id belongs to, if any
	schemes          []string
	isComputed       bool // by a sum or a process, so its values' lengths are not known beforehand
	build            func(ranges []core.Range, config Config) (Table, error)
}

func catalog() (entries []entry) {
	for _, f := range namedFamilies {
		entries = append(entries, entry{
			name: f.Name, axes: f.Axes, formula: f.Formula, example: f.Example, schemes: f.Schemes(),
			build: func(ranges []core.Range, config Config) (Table, error) { return f.Table(ranges, config, nil) },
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
			return entry{}, Refuse("an OEIS id has six digits; did you mean %s?", e.name)
		}
		names = append(names, e.name)
	}
	if oeisID.MatchString(name) {
		return entry{}, Refuse("the catalog does not have %.40s; 'summa list' shows its OEIS ids, and 'summa sum' makes other sequences", name)
	}
	return entry{}, Refuse("there is no family %.40q; %s'summa list' shows them all", name, Suggest(name, names))
}

// Gen returns the table of a family or an OEIS id, over axes such as "x=1..100".
func Gen(name string, axes []string, config Config) (Table, error) {
	e, err := lookup(name)
	if err != nil {
		return nil, err
	}
	ranges, err := core.ParseAxes(e.name, e.axes, axes)
	if err != nil {
		return nil, err
	}
	return e.build(ranges, config)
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
