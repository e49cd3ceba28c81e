// Package family defines the named families, and plans how to compute their tables.
//
// It has three parts, which know little of each other.
//
// A Family only declares mathematics: a closed form, and perhaps the ratio between
// neighbouring values, or its degree as a polynomial along an axis. Each is in a file of
// its own, such as catalan.go. size.go bounds the values of any rows from those facts.
//
// A candidate (candidates.go) is one engine. It says which declarations it needs, which
// runs it is the quickest for (auto.go), what it would cost (cost.go), and how to make
// its kernel (kernels.go). The arithmetic itself is in the packages below this one.
//
// The planner (plan.go) knows no family and no engine by name. It gives each run of rows
// to the candidate that was forced, or else to the first that suits it. Before any work
// it samples the runs, so as to name those candidates and apply their limits. A table whose
// runs are short is instead planned as one table for each place in a run (columns.go).
package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
)

// A Family gives an integer for each point of its axes.
type Family struct {
	Name, Formula string
	Example       string // ranges that show it well
	Axes          []grid.Axis

	// form is the closed form. Every family has either that or a recurrence.
	form func(p grid.Point) form
	// recurrence describes a family of one axis that has no closed form.
	recurrence *ownRecurrence

	// bounds returns two forms, such that no value in a region is greater in magnitude
	// than both. The limits, the choice of type and the pages all rest on it. It may be
	// nil if the values are natural, and those above 1 never decrease along any axis.
	bounds func(r *region) [2]form
	// split1 is the family's frozen estimate, from split1.go.
	split1 split1Log10

	// The rest are optional, and each lets another engine serve the family.

	// ratio is as recurrence.Sequence.Ratio.
	ratio func(p *grid.Point, axis int, f *fraction) bool
	// degree reports whether the family is a polynomial along an axis, through p. Where
	// no axis is negative, no forward difference of that polynomial may be negative.
	degree func(p grid.Point, axis int) (degree uint64, ok bool)
	// isMonomial says that the value is the second axis to the power of the first.
	isMonomial bool
	// isPascal says that the value is the binomial coefficient of the two axes.
	isPascal bool
}

// An ownRecurrence computes a family whose magnitude grows with that of its one axis.
type ownRecurrence struct {
	// log10 estimates the logarithm of the magnitude at ±n. It is within 1 of the truth,
	// and within logMargin once it passes asymptoticLog10.
	log10 func(n float64) float64
	// cost and kernel are as those of a candidate.
	cost   func(t *table) cost
	kernel func(t *table) kernel
}

// Short names for the families' formulas.
type (
	form     = product.Form
	fraction = recurrence.Fraction
)

func word(v uint64) product.DoubleWord         { return product.Word(v) }
func linear(a, b, c uint64) product.DoubleWord { return product.Linear(a, b, c) }
func magnitude(v int64) uint64                 { return product.Magnitude(v) }
func isOdd(n int64) bool                       { return n%2 != 0 }

// natural returns an axis that starts at 0.
func natural(name string) grid.Axis { return grid.Axis{Name: name} }

// signed returns an axis that takes any integer.
func signed(name string) grid.Axis { return grid.Axis{Name: name, Min: grid.Unbounded} }
