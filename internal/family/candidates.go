package family

import (
	"github.com/summa/summa/internal/grid"
)

// A candidate is one engine that the planner may choose.
type candidate struct {
	scheme string
	// serves reports whether a family declares what the engine needs.
	serves func(f *Family) bool
	// suits reports whether the engine beats the later candidates on the run through p.
	// It is nil for an engine that runs only when it is forced.
	suits func(t *table, p *grid.Point) bool
	// cost says what the engine needs for a table, or refuses one that it would stall on.
	cost func(t *table) (cost, error)
	// kernel returns the engine's state for one filler.
	kernel func(t *table) kernel
	// onlyAdds is set where the tally of additions is all the work.
	onlyAdds bool
}

// candidates lists every engine, in the order in which auto tries them.
var candidates = []*candidate{
	{"naive", isMonomial, nil, nestedSumsCost, newNaiveKernel, true},
	{"stolid", isMonomial, nil, nestedSumsCost, newStolidKernel, true},
	{"moessner", isMonomial, nil, moessnerCost, newMoessnerKernel, true},
	{"simple", isMonomial, nil, simpleCost, newSimpleKernel, true},
	{"doubling", isMonomial, nil, doublingCost, newDoublingKernel, true},
	{"difference", hasDegree, differenceSuits, differenceCost, newDifferenceKernel, true},
	{"multiply", isMonomial, multiplySuits, multiplyCost, newMultiplyKernel, false},
	{"rows", isPascal, pascalSuits, pascalCost, newPascalKernel, false},
	{"ratio", hasRatio, always, ratioCost, newRatioKernel, false},
	{"direct", needsDirect, always, directCost, newDirectKernel, false},
	{"recurrence", hasRecurrence, always, recurrenceCost, newRecurrenceKernel, false},
}

func isMonomial(f *Family) bool    { return f.isMonomial }
func isPascal(f *Family) bool      { return f.isPascal }
func hasDegree(f *Family) bool     { return f.degree != nil }
func hasRatio(f *Family) bool      { return f.ratio != nil }
func hasRecurrence(f *Family) bool { return f.recurrence != nil }

// needsDirect leaves out monomials, since multiply is the quicker way to their closed form.
func needsDirect(f *Family) bool { return f.form != nil && !f.isMonomial }

func always(*table, *grid.Point) bool { return true }
