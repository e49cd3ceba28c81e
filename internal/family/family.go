// Package family defines the named families, each in a file of its own, and
// turns one into a table by choosing among the shared kernels.
package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
)

// A point has room to look a little past the end of an axis.
type point [grid.MaxAxes]uint64

func pointOf(p grid.Point) point {
	return point{uint64(p[0]), uint64(p[1]), uint64(p[2]), uint64(p[3])}
}

type (
	form     = product.Form
	fraction = recurrence.Fraction
)

var (
	word   = product.Word
	linear = product.Linear
)

// A Family is a natural number for each point of its axes. Past 1, it does not
// decrease along any axis, except as peak says for the last.
type Family struct {
	Name, Formula string
	Example       string // ranges that show it well
	Axes          []grid.Axis

	// form is the closed form. The rest are optional ways to be faster.
	form func(p point) form
	// ratio is as recurrence.Sequence.Ratio.
	ratio func(p *point, axis int, f *fraction) bool
	// degree reports whether the family is a polynomial along an axis, with
	// no negative forward difference.
	degree func(p point, axis int) (degree uint64, ok bool)
	// peak returns where the last axis gives the greatest value in a box.
	peak func(low, high grid.Point) int64

	// A family of one axis that has no form has these instead.
	log10  func(n float64) float64
	kernel func(t *table, first, last int64)
}

func axes(names ...string) (all []grid.Axis) {
	for _, name := range names {
		all = append(all, grid.Axis{Name: name})
	}
	return all
}

// Schemes lists what may be asked for, besides "auto".
func (f *Family) Schemes() []string {
	switch {
	case f == Power:
		return []string{naive, stolid, moessner, simple, doubling, difference, multiply, ratio}
	case f.form == nil:
		return []string{recurrent}
	}
	var schemes []string
	if f.degree != nil {
		schemes = append(schemes, difference)
	}
	if f.ratio != nil {
		schemes = append(schemes, ratio)
	}
	return append(schemes, direct)
}

const (
	naive      = "naive"
	stolid     = "stolid"
	moessner   = "moessner"
	simple     = "simple"
	doubling   = "doubling"
	difference = "difference"
	multiply   = "multiply"
	ratio      = "ratio"
	direct     = "direct"
	recurrent  = "recurrence"
)
