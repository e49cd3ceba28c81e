package family

import (
	"cmp"
	"fmt"
	"math"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/polynomial"
	"github.com/summa/summa/internal/family/power"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/vector"
)

// This file is the cost model: the memory of each candidate, and the limits on its work.
// Work is counted in steps of roughly a nanosecond. Only a forced scheme is ever refused
// for it, since auto always remains.

// A cost is what an engine needs for a table.
type cost struct {
	// memory is the bytes of one filler, beyond a few copies of the longest value.
	memory float64
	// sequential is set where reaching a row costs more than a worker's task.
	sequential bool
	// stepsTo estimates the work of reaching a point. It is nil where that is always small.
	stepsTo func(p grid.Point) float64
}

const (
	// maxSeedingSteps limits the work that comes before any rows, which is the kind that
	// looks like a stall. Work that makes rows has the limit engine.MaxSteps.
	maxSeedingSteps = 2e9
	// maxStepsAtOnce limits one step of a polynomial's registers, which cannot be interrupted.
	maxStepsAtOnce = 1e9
	// fairStepsPerByte is work that is in proportion to the output, however much there is.
	fairStepsPerByte = 1000
)

// total estimates the sum of a cost over all rows, from a sample of them. It is at least
// the cost of any corner of the table, where the costliest row usually is.
func (t *table) total(costAt func(p grid.Point) float64) float64 {
	const samples = 1032 // Its gaps number 1031, a prime, so it does not beat with an axis.
	var sum, worst float64
	for p, rows := range t.sample(samples) {
		sum += rows * costAt(p)
	}
	for corner := range 1 << len(t.family.Axes) {
		var p grid.Point
		for axis := range t.family.Axes {
			p[axis] = t.hull.ends(axis)[corner>>axis&1]
		}
		if t.grid.Contains(p) {
			worst = max(worst, costAt(p))
		}
	}
	return max(sum, worst)
}

// checkWork refuses work that passes a limit and is out of proportion to the output.
func (t *table) checkWork(steps, limit float64, purpose string) error {
	const bytesBesideValue = 16
	if steps <= limit {
		return nil
	}
	bytes := t.total(func(p grid.Point) float64 {
		return t.storedLog10(&region{low: p, high: p}) + bytesBesideValue
	})
	if steps <= fairStepsPerByte*bytes {
		return nil
	}
	return t.refuseScheme("needs about %s steps %s, and the limit is %s",
		refusal.Figure(steps), purpose, refusal.Figure(limit))
}

func (t *table) refuseScheme(format string, args ...any) error {
	reason := fmt.Sprintf(format, args...)
	return refusal.Errorf("--scheme %s %s; use --scheme auto, or a smaller table", t.config.Scheme, reason)
}

// checkAdditions applies the limit on the schemes for x^n that are slow by design.
func (t *table) checkAdditions(additions func(n, x uint64) float64) error {
	total := t.total(func(p grid.Point) float64 { return additions(uint64(p[0]), magnitude(p[1])) })
	if total > engine.MaxSteps {
		return t.refuseScheme("needs %s additions here, and the limit is 10^11", refusal.Figure(total))
	}
	return nil
}

func nestedSumsCost(t *table) (cost, error) { return cost{}, t.checkAdditions(power.NestedSteps) }

func simpleCost(t *table) (cost, error) {
	if err := t.checkAdditions(func(n, x uint64) float64 { return power.Additions(n, x, false) }); err != nil {
		return cost{}, err
	}
	return t.adderCost(false)
}

func doublingCost(t *table) (cost, error) { return t.adderCost(true) }

// adderCost weighs each addition by the length of what it adds.
func (t *table) adderCost(doubling bool) (cost, error) {
	const digitsPerStep = 64 // The sums average half the last, and a step adds four limbs.
	steps := t.total(func(p grid.Point) float64 {
		digits := t.storedLog10(&region{low: p, high: p})
		return power.Additions(uint64(p[0]), magnitude(p[1]), doubling) * max(1, digits/digitsPerStep)
	})
	return cost{}, t.checkWork(steps, engine.MaxSteps, "for its additions")
}

func moessnerCost(t *table) (cost, error) { return t.forcedPolynomialCost(true) }

func differenceCost(t *table) (cost, error) {
	if t.config.Scheme != auto {
		return t.forcedPolynomialCost(false)
	}
	const digitsPerFactor = 40 // A closed form's factors are double words.
	return cost{memory: polynomial.Memory(maxAutoDegree, min(t.greatestLog10, maxAutoDegree*digitsPerFactor))}, nil
}

// forcedPolynomialCost settles the table's polynomialAxis. That is the moving axis if
// possible, and otherwise the next that is within the limits. Along any but the moving
// axis, each row is seeded afresh.
func (t *table) forcedPolynomialCost(moessner bool) (cost, error) {
	var firstRefusal error
	axes := len(t.family.Axes)
	for i := range axes {
		axis := (t.grid.Moving() + i) % axes
		if _, isPolynomial := t.family.degree(t.hull.low, axis); !isPolynomial {
			continue
		}
		price, err := t.polynomialCost(axis, moessner)
		if err == nil {
			t.polynomialAxis = axis
			return price, nil
		}
		firstRefusal = cmp.Or(firstRefusal, err)
	}
	return cost{}, firstRefusal
}

func (t *table) polynomialCost(axis int, moessner bool) (cost, error) {
	var memory, slowestStep float64
	seeding := t.total(func(p grid.Point) float64 {
		l := t.lineThrough(p, axis, moessner)
		memory = max(memory, polynomial.Memory(uint64(l.schedule.Degree), l.digits))
		slowestStep = max(slowestStep, polynomial.StepSteps(l.schedule, 1, l.digits))
		return polynomial.SeedSteps(l.schedule, l.rows, l.digits, l.sampleSteps) / float64(l.rows)
	})
	if slowestStep > maxStepsAtOnce {
		return cost{}, t.refuseScheme("needs about %s steps for the additions of one row, and the limit is %s",
			refusal.Figure(slowestStep), refusal.Figure(maxStepsAtOnce))
	}
	if err := t.checkWork(seeding, maxSeedingSteps, "to seed its registers"); err != nil {
		return cost{}, err
	}
	stepping := t.total(func(p grid.Point) float64 {
		l := t.lineThrough(p, axis, moessner)
		return polynomial.StepSteps(l.schedule, l.rows, l.digits) / float64(l.rows)
	})
	return cost{memory: memory}, t.checkWork(stepping, engine.MaxSteps, "for its additions")
}

// A line is the rows that one seeding of a polynomial serves.
type line struct {
	schedule    vector.Schedule
	rows        int64
	digits      float64 // of a register
	sampleSteps float64 // for one value by the closed form
}

func (t *table) lineThrough(p grid.Point, axis int, moessner bool) line {
	const hopelessDegree = math.MaxInt32 // Any greater one is refused just the same.
	degree, _ := t.family.degree(p, axis)
	degree = min(degree, hopelessDegree)
	l := line{schedule: vector.Schedule{Degree: int(degree), Moessner: moessner}, rows: 1}
	sampled := region{low: p, high: p}
	if axis == t.grid.Moving() {
		l.rows = t.runLength(&p)
		sampled.low[axis], sampled.high[axis] = t.grid.First(p), t.grid.Last(p)
	}
	reach := int64(polynomial.Reach(degree, l.rows))
	sampled.high[axis] = min(sampled.high[axis], math.MaxInt64-reach) + reach
	sampleDigits := t.family.log10(&sampled)

	l.digits = product.WordLog10
	if t.config.Mod == 0 && t.greatestLog10 >= product.WordLog10 {
		l.digits = sampleDigits
	}
	farthest := t.family.form(sampled.high)
	switch {
	case t.config.Mod != 0 && sampleDigits > exactSampleDigits:
		l.sampleSteps = exactSteps(exactSampleDigits) + t.ring.Steps(&farthest)
	case t.family.isMonomial:
		l.sampleSteps = exactSteps(l.digits)
	default:
		// Binomials cancel their factors first, which takes several divisions for each.
		l.sampleSteps = exactSteps(sampleDigits) + farthest.Memory()
	}
	return l
}

// exactSteps estimates the work of a closed form of these many digits, by Karatsuba's method.
func exactSteps(digits float64) float64 {
	const allocationSteps, digitsPerStep = 300, 6
	return allocationSteps + math.Pow(digits/digitsPerStep, math.Log2(3))
}

func multiplyCost(t *table) (cost, error) {
	// A digit takes half a byte in each lane, in buffers that total eight times the length.
	const bytesPerDigit = vector.Lanes / 2 * 8
	return cost{memory: bytesPerDigit * min(t.greatestLog10, decimal.MaxLaneDigits)}, nil
}

func directCost(t *table) (cost, error) {
	if t.config.Scheme != auto && t.config.Mod != 0 {
		if err := t.checkWork(t.total(t.residueSteps), engine.MaxSteps, "for its closed forms"); err != nil {
			return cost{}, err
		}
	}
	return t.walkerCost(fewestCells), nil
}

func ratioCost(t *table) (cost, error) { return t.walkerCost(t.cellCount()), nil }

// walkerCost is mostly that of a jump by the closed form.
func (t *table) walkerCost(cells int) cost {
	if t.config.Mod == 0 {
		bounds := t.family.boundsOf(&t.peak)
		return cost{memory: max(bounds[0].Memory(), bounds[1].Memory()) + float64(cells)*t.greatestLog10}
	}
	// A product of M factors or more may be 0 at once, so the slowest jump may lie below M.
	belowMod := t.hull
	limit := int64(t.config.Mod - 1)
	for axis := range t.family.Axes {
		belowMod.high[axis] = max(belowMod.low[axis], min(belowMod.high[axis], limit))
	}
	const stepsPerTask = 1e5 // A slower jump for each worker's task would cost more than the task.
	c := cost{stepsTo: t.residueSteps}
	for _, r := range []*region{&t.hull, &belowMod} {
		for _, bound := range t.family.boundsOf(r) {
			c.sequential = c.sequential || t.ring.PlainSteps(&bound) > stepsPerTask
		}
	}
	return c
}

func (t *table) residueSteps(p grid.Point) float64 {
	f := t.family.form(p)
	return t.ring.Steps(&f)
}

func recurrenceCost(t *table) (cost, error) { return t.family.recurrence.cost(t), nil }
