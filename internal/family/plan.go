package family

import (
	"context"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// auto is the scheme that leaves the choice to the planner.
const auto = "auto"

// A table is a family over some ranges, with a plan for computing it.
type table struct {
	family *Family
	grid   *grid.Grid
	config engine.Config
	ring   *product.Ring // of the modulus, if there is one

	hull          region  // of all the rows
	peak          region  // of the rows that may have the greatest magnitude
	greatestLog10 float64 // bounds the logarithm of every value, or of every residue

	// choices are the candidates that may serve a run, in order of preference.
	choices []*candidate
	// polynomialAxis is the axis along which a polynomial is stepped.
	polynomialAxis int

	// addsRows is canAddRows, worked out once.
	addsRows func() bool
	// columns, unless nil, fill the table instead of the choices.
	columns []*table

	method  engine.Method
	stepsTo func(p grid.Point) float64 // as that of a cost
}

// Schemes lists what may be asked for, besides "auto".
func (f *Family) Schemes() (schemes []string) {
	for _, c := range candidates {
		if c.serves(f) {
			schemes = append(schemes, c.scheme)
		}
	}
	return schemes
}

// Table checks the limits, and plans how to compute the family over one range for each
// axis. describe names a point in the user's terms; nil does it by the family's axes.
func (f *Family) Table(
	ranges []grid.Range, config engine.Config, describe func(grid.Point) string,
) (engine.Table, error) {
	choices, err := f.choices(config.Scheme)
	if err != nil {
		return nil, err
	}
	points, err := grid.New(ranges)
	if err != nil {
		return nil, err
	}
	if describe == nil {
		describe = points.Describe
	}
	t := &table{family: f, grid: points, config: config, choices: choices, polynomialAxis: points.Moving()}
	t.addsRows = sync.OnceValue(t.canAddRows)
	if config.Mod != 0 {
		t.ring = product.NewRing(config.Mod)
	}
	if points.Rows() == 0 {
		t.method.Scheme = choices[len(choices)-1].scheme
		return t, nil
	}
	t.hull = t.region(0, points.Rows())
	if err := t.measure(describe); err != nil {
		return nil, err
	}
	if err := t.plan(); err != nil {
		return nil, err
	}
	if config.Scheme == auto {
		t.planColumns()
	}
	return t, nil
}

// choices returns the one candidate that a scheme forces, or all that auto may take.
func (f *Family) choices(scheme string) (choices []*candidate, err error) {
	for _, c := range candidates {
		if c.serves(f) && (c.scheme == scheme || scheme == auto && c.suits != nil) {
			choices = append(choices, c)
		}
	}
	if len(choices) == 0 {
		return nil, refusal.Errorf("--scheme %.40s does not compute this table; %suse auto, %s",
			scheme, refusal.Suggest(scheme, f.Schemes()), strings.Join(f.Schemes(), ", "))
	}
	return choices, nil
}

// choose returns the place in t.choices of the candidate for the run through p. That is
// the first that suits the run, and the last if none before it does.
func (t *table) choose(p *grid.Point) int {
	last := len(t.choices) - 1
	for i, c := range t.choices[:last] {
		if c.suits(t, p) {
			return i
		}
	}
	return last
}

// plan finds which candidates will serve, and sums up their costs as the table's method.
// Runs differ in degree and length, so auto may take several.
func (t *table) plan() error {
	const (
		samples = 64
		// A value is held in binary, in limbs and as text, with room to multiply it.
		bytesPerDigit = 16
	)
	var chosen []*candidate
	for p := range t.sample(samples) {
		if c := t.choices[t.choose(&p)]; !slices.Contains(chosen, c) {
			chosen = append(chosen, c)
		}
	}
	var schemes []string
	memory := bytesPerDigit * t.greatestLog10
	for _, c := range chosen {
		price, err := c.cost(t)
		if err != nil {
			return err
		}
		schemes = append(schemes, c.scheme)
		memory += price.memory
		t.method.Sequential = t.method.Sequential || price.sequential
		if price.stepsTo != nil {
			t.stepsTo = price.stepsTo
		}
	}
	t.method.Scheme = strings.Join(schemes, "+")
	t.method.Additive = len(chosen) == 1 && chosen[0].onlyAdds
	t.method.Memory = int64(min(memory, 1<<62))
	return nil
}

// sample yields the points of some rows spread over the table, from the first row to the
// last, each with the number of rows that it stands for.
func (t *table) sample(most int64) iter.Seq2[grid.Point, float64] {
	return func(yield func(grid.Point, float64) bool) {
		rows := t.grid.Rows()
		samples := min(rows, most)
		gaps := max(1, samples-1)
		for i := range samples {
			row := (rows-1)/gaps*i + (rows-1)%gaps*i/gaps
			if !yield(t.grid.Point(row), float64(rows)/float64(samples)) {
				return
			}
		}
	}
}

// runLength returns the number of rows in the whole run through p.
func (t *table) runLength(p *grid.Point) int64 { return t.grid.Last(*p) - t.grid.First(*p) + 1 }

func (t *table) Grid() *grid.Grid              { return t.grid }
func (t *table) Method() engine.Method         { return t.method }
func (t *table) Prepare(context.Context) error { return nil }

// StepsTo implements engine.Stepwise.
func (t *table) StepsTo(row int64) float64 {
	if t.stepsTo == nil {
		return 0
	}
	return t.stepsTo(t.grid.Point(row))
}
