package family

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

// This file answers every question about the size of values, from logarithms. Values may
// rise and fall along a table, so it never looks at the last row alone. It bounds a whole
// region, and halves the rows of any region whose bound leaves the answer open.

const (
	// logMargin is well above the error of any logarithm past asymptoticLog10, and of a
	// closed form's logarithm anywhere.
	logMargin       = 1e-3
	asymptoticLog10 = 100

	// roundUp turns a logarithm into a count of digits that is never too small. Logarithms
	// often land on an integer, where processors may round them to either side. They do not
	// land on 0.618, the golden ratio's fraction, so every machine gets the same count.
	roundUp = 2 - 0.618

	// digitLimitLog10 is the logarithm of the least value with too many digits, less the
	// error that could hide an exact power of ten.
	digitLimitLog10 = engine.MaxDigits - 1e-6
)

// boundsOf returns the family's bounds for a region. It needs a closed form.
func (f *Family) boundsOf(r *region) [2]form {
	if f.bounds == nil || r.isPoint() {
		return [2]form{f.form(r.high)}
	}
	return f.bounds(r)
}

// log10 bounds the logarithm of every magnitude in a region. It is at least 0.
func (f *Family) log10(r *region) float64 {
	if f.recurrence != nil {
		return max(0, f.recurrence.log10(float64(r.greatestMagnitude(0))))
	}
	bounds := f.boundsOf(r)
	return max(bounds[0].Log10(), bounds[1].Log10())
}

// Digits implements engine.Table.
func (t *table) Digits(first, count int64) int64 {
	r := t.region(first, count)
	return int64(min(t.storedLog10(&r), t.greatestLog10) + roundUp)
}

// storedLog10 bounds the logarithms of what is written for a region: values or residues.
func (t *table) storedLog10(r *region) float64 {
	if t.config.Mod == 0 {
		return t.family.log10(r)
	}
	modLog10 := math.Log10(float64(t.config.Mod))
	if slices.Min(r.low[:]) < 0 {
		return modLog10 // Even -1 has the residue M-1.
	}
	return min(t.family.log10(r), modLog10)
}

// A span is some consecutive rows, with their bound.
type span struct {
	first, count int64
	region       region
	log10        float64
}

func (t *table) span(first, count int64) span {
	s := span{first: first, count: count, region: t.region(first, count)}
	s.log10 = t.family.log10(&s.region)
	return s
}

// measure sets the table's peak and greatestLog10, and applies the limit on digits.
func (t *table) measure(describe func(grid.Point) string) error {
	if t.config.Mod != 0 {
		t.peak, t.greatestLog10 = t.hull, t.storedLog10(&t.hull)
		return nil
	}
	peak := t.span(0, t.grid.Rows())
	// Below this, a loose bound costs too little memory to be worth tightening.
	const harmlessLog10 = 1000
	if peak.log10 > harmlessLog10 {
		peak = t.tighten(peak)
	}
	t.peak, t.greatestLog10 = peak.region, peak.log10
	if peak.log10 <= digitLimitLog10 {
		return nil
	}
	t.greatestLog10 = digitLimitLog10
	if peak.count == 1 {
		return t.refuseDigits(peak, describe)
	}
	return t.checkEveryRow(describe)
}

// tighten halves whichever span has the greatest bound, until that is one row or it has
// worked long enough. No row has a greater logarithm than the span that it returns.
func (t *table) tighten(whole span) span {
	const mostHalvings = 256
	spans := []span{whole} // by rising bound; the later of two equals is the one to try first
	for range mostHalvings {
		top := spans[len(spans)-1]
		if top.count == 1 {
			break
		}
		spans = spans[:len(spans)-1]
		half := top.count / 2
		for _, s := range [...]span{t.span(top.first, half), t.span(top.first+half, top.count-half)} {
			place := sort.Search(len(spans), func(i int) bool { return spans[i].log10 > s.log10 })
			spans = slices.Insert(spans, place, s)
		}
	}
	return spans[len(spans)-1]
}

// checkEveryRow looks for a row past the limit on digits, where tighten could not tell.
func (t *table) checkEveryRow(describe func(grid.Point) string) error {
	const mostSpans = 1 << 18 // under a second
	visited := 0
	_, _, err := t.search(0, t.grid.Rows(), func(s span) (bool, error) {
		visited++
		switch {
		case s.log10 <= digitLimitLog10:
			return false, nil
		case s.count == 1:
			return true, t.refuseDigits(s, describe)
		case visited > mostSpans:
			return true, refusal.Errorf("values from %s on may pass the limit of 10,000,000 digits, "+
				"and these ranges are too intricate to tell; narrow them, or use --mod",
				describe(t.grid.Point(s.first)))
		}
		return true, nil
	})
	return err
}

func (t *table) refuseDigits(row span, describe func(grid.Point) string) error {
	digits := math.Floor(row.log10+(engine.MaxDigits-digitLimitLog10)) + 1
	return refusal.Errorf("the value at %s has about %s digits, and the limit is 10,000,000; "+
		"lower that range, or use --mod", describe(row.region.high), refusal.Figure(digits))
}

// search finds the first row that is wanted. mayHold must be true for any span that holds
// such a row, and exact for a span of one row.
func (t *table) search(first, count int64, mayHold func(span) (bool, error)) (row int64, found bool, err error) {
	if count == 0 {
		return 0, false, nil
	}
	isOpen, err := mayHold(t.span(first, count))
	if err != nil || !isOpen {
		return 0, false, err
	}
	if count == 1 {
		return first, true, nil
	}
	half := count / 2
	if row, found, err = t.search(first, half, mayHold); found || err != nil {
		return row, found, err
	}
	return t.search(first+half, count-half, mayHold)
}

// FirstAbove implements engine.Table.
func (t *table) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	if t.config.Mod != 0 {
		if limit.Cmp(new(big.Int).SetUint64(t.config.Mod-1)) >= 0 {
			return 0, false, nil
		}
		return engine.ScanAbove(ctx, t, first, count, limit)
	}
	limitLog10 := log10Of(limit)
	return t.search(first, count, func(s span) (bool, error) {
		if err := progress.Report(ctx, "sizing the values", float64(s.first-first), float64(count)); err != nil {
			return false, err
		}
		margin := logMargin
		if t.family.recurrence != nil && s.log10 < asymptoticLog10 {
			margin = 1
		}
		if math.Abs(s.log10-limitLog10) > margin {
			return s.log10 > limitLog10, nil
		}
		return t.mayExceed(ctx, s, limit)
	})
}

// mayExceed compares a span with a limit exactly, where logarithms are too close to tell.
func (t *table) mayExceed(ctx context.Context, s span, limit *big.Int) (bool, error) {
	if t.family.recurrence != nil {
		if s.count > 1 {
			return true, nil
		}
		_, found, err := engine.ScanAbove(ctx, t, s.first, 1, limit)
		return found, err
	}
	bounds := t.family.boundsOf(&s.region)
	if s.count == 1 {
		bounds[1] = product.Zero()
	}
	for i := range bounds {
		bound, err := bounds[i].Exact(ctx)
		if err != nil || bound.CmpAbs(limit) > 0 {
			return true, err
		}
	}
	return false, nil
}

// log10Of returns the logarithm of a natural number of any size. Like Form.Log10, it is 0 for 0.
func log10Of(v *big.Int) float64 {
	const keptBits = 63
	shift := max(0, v.BitLen()-keptBits)
	leading := new(big.Int).Rsh(v, uint(shift)).Int64()
	return math.Log10(float64(max(1, leading))) + float64(shift)*math.Log10(2)
}
