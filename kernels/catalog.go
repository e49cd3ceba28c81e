// Package kernels lists what summa can compute by name. Programs will want package
// table for the rest: every other name here is plumbing that is kept only because
// it was released.
package kernels

import "github.com/summa/summa/internal/catalog"

// A Family describes a name that table.Definition's Family may have.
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
	for _, family := range catalog.Families() {
		all = append(all, released(family))
	}
	return all
}

// Find returns the family of a name in any letter case.
func Find(name string) (Family, error) {
	family, err := catalog.Find(name)
	return released(family), err
}

func released(f catalog.Family) Family {
	return Family{Name: f.Name, Axes: f.Axes, Formula: f.Formula, Example: f.Example, Schemes: f.Schemes,
		OEIS: f.OEIS, Of: f.Of}
}
