package family

import (
	"math"
	"slices"
	"strings"
	"unsafe"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/polynomial"
	"github.com/summa/summa/internal/family/power"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/refusal"
)

// chooseSchemes completes the table of a family that has a form.
func (t *table) chooseSchemes() error {
	peak := pointOf(t.peak(t.low, t.high))
	// Runs differ in degree and length, so auto may take several schemes.
	var schemes []string
	const samples = 64
	for i := range int64(samples + 1) {
		p := t.low
		if rows := t.grid.Rows(); rows > 0 {
			p = t.grid.Point(min(rows-1, rows/samples*i+rows%samples*i/samples))
		}
		if scheme := t.schemeAt(p); !slices.Contains(schemes, scheme) {
			schemes = append(schemes, scheme)
		}
	}
	t.method.Scheme = strings.Join(schemes, "+")
	t.method.Additive = len(schemes) == 1 && !slices.Contains([]string{multiply, ratio, direct}, schemes[0])
	for _, scheme := range schemes {
		if err := t.checkScheme(scheme, peak); err != nil {
			return err
		}
	}
	t.filler = t.newFiller
	return nil
}

// checkScheme applies the limits on a scheme's work, and adds up its memory.
func (t *table) checkScheme(scheme string, peak point) error {
	switch scheme {
	case naive, stolid, simple:
		if additions := t.slowAdditions(scheme, peak); additions > engine.MaxSteps {
			return t.refuseScheme("needs %s additions here, and the limit is 10^11", refusal.Figure(additions))
		}
	case doubling:
		if additions := power.Additions(peak[0], peak[1], true); additions > engine.MaxSteps {
			return t.refuseScheme("needs %s additions for one row, and the limit is 10^11", refusal.Figure(additions))
		}
	case moessner, difference:
		if t.config.Scheme == "auto" {
			t.memory += polynomial.Memory(maxAutoDegree, min(t.widest, maxAutoDegree*40))
			return nil
		}
		axis := t.polynomialAxis()
		degree, _ := t.family.degree(pointOf(t.high), axis)
		// Seeding the differences costs as much as one of Moessner's steps.
		if additions := float64(degree) * float64(degree+1) / 2; additions > engine.MaxSteps {
			return t.refuseScheme("needs %s additions to reach a row, and the limit is 10^11", refusal.Figure(additions))
		}
		digits := t.widest
		if digits > 18.9 && t.config.Mod == 0 {
			digits += float64(degree) * math.Log10(16*float64(degree)+16) // the registers look 16·degree ahead
		}
		t.memory += polynomial.Memory(degree, digits)
	case multiply:
		t.memory += 64 * min(t.widest, power.MaxLaneDigits)
	default:
		f := t.family.form(peak)
		if t.config.Mod == 0 {
			t.memory += f.Memory() + float64(t.columns())*t.widest
			return nil
		}
		t.steps = func(p point) float64 {
			f := t.family.form(p)
			return f.Steps(modular.Modulus(t.config.Mod))
		}
		// A slow jump for each chunk would cost more than the chunk.
		// A product of M factors or more may be 0 at once, so look below M too.
		below := peak
		for axis := range below {
			below[axis] = max(uint64(t.low[axis]), min(peak[axis], t.config.Mod-1))
		}
		t.method.Sequential = max(t.steps(peak), t.steps(below)) > 1e5
	}
	return nil
}

// slowAdditions estimates the additions of a whole table from a sample of rows.
func (t *table) slowAdditions(scheme string, peak point) float64 {
	cost := func(p point) float64 {
		if scheme == simple {
			return power.Additions(p[0], p[1], false)
		}
		if p[1] == 1 {
			return float64(p[0]) // entering a sum is a step, though it adds nothing
		}
		return max(0, math.Pow(float64(p[1]), float64(p[0]))-1)
	}
	rows := t.grid.Rows()
	samples, total := min(rows, 4099), 0.0
	for i := range samples {
		row := rows/samples*i + rows%samples*i/samples + rows/samples/2
		total += cost(pointOf(t.grid.Point(row))) * float64(rows) / float64(samples)
	}
	return max(total, cost(peak))
}

// polynomialAxis returns the axis along which a forced additive scheme steps.
func (t *table) polynomialAxis() int {
	axis := t.grid.Moving()
	for ; ; axis = (axis + 1) % len(t.family.Axes) {
		if _, ok := t.family.degree(pointOf(t.low), axis); ok {
			return axis
		}
	}
}

// columns returns how many values of a run the walker keeps.
func (t *table) columns() int {
	const most, bytes = 64, 16 << 20
	axis := t.grid.Moving()
	if length := t.high[axis] - t.low[axis]; length < most && float64(length)*t.widest < bytes && length+1 < t.grid.Rows() {
		return int(max(2, length+1))
	}
	return 2
}

func (t *table) newFiller() engine.Filler {
	f := t.family
	sequence := recurrence.Sequence{Form: func(p grid.Point) form { return f.form(pointOf(p)) }}
	if f.ratio != nil && t.config.Scheme != direct {
		// A copy of the point would stall on the axis that has just been stored.
		sequence.Ratio = func(p *grid.Point, axis int, ratio *fraction) bool {
			return f.ratio((*point)(unsafe.Pointer(p)), axis, ratio)
		}
	}
	return &filler{
		table:      t,
		walker:     recurrence.NewWalker(sequence, t.config, t.low[t.grid.Moving()], t.columns()),
		stepper:    polynomial.Stepper{CPU: t.config.CPU, Mod: t.config.Mod},
		multiplier: power.Multiplier{Config: t.config},
		adder:      power.Adder{Config: t.config, Doubling: t.config.Scheme == doubling},
	}
}
