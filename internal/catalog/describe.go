package catalog

import (
	"fmt"
	"slices"
	"strings"
)

// A Family describes a name for people.
type Family struct {
	Name    string
	Title   string
	Axes    []string // in row order, as "n", or "r=1" where there is a default
	Formula string
	Layout  string   // how an id reads a triangle, if it does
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

// Search lists those whose name and title have every word of a query, in any letter case.
func Search(query string) []Family {
	return slices.DeleteFunc(Families(), func(f Family) bool {
		text := strings.ToLower(f.Name + " " + f.Title)
		isMissing := func(word string) bool { return !strings.Contains(text, word) }
		return slices.ContainsFunc(strings.Fields(strings.ToLower(query)), isMissing)
	})
}

// GenSchemes lists the schemes of every family, besides "auto". It opens only one
// formula, since all share their schemes and every run of the command asks.
func GenSchemes() (schemes []string) {
	for _, f := range namedFamilies {
		schemes = append(schemes, f.Schemes()...)
	}
	if formula, err := openFormula("n"); err == nil {
		schemes = append(schemes, formula.Schemes()...)
	}
	slices.Sort(schemes)
	return slices.Compact(schemes)
}

func (e entry) describe() Family {
	f := Family{
		Name: e.name, Title: e.title, Formula: e.formula, Layout: e.layout, Example: e.example,
		Schemes: e.schemes, OEIS: oeisID.MatchString(e.name), Of: e.family,
	}
	for _, axis := range e.axes {
		if axis.Optional {
			axis.Name = fmt.Sprintf("%s=%d", axis.Name, axis.Default)
		}
		f.Axes = append(f.Axes, axis.Name)
	}
	return f
}
