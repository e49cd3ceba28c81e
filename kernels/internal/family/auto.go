package family

import (
	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/vector"
)

// The crossovers of "auto".
var (
	maxPowerDegree = [...]uint64{vector.Portable: 12, vector.AVX2: 16, vector.AVX512: 16}
)

const (
	maxAutoDegree = 48
	rowsPerDegree = 200
)

// schemeAt returns the scheme for the run through p.
func (t *table) schemeAt(p core.Point) string {
	f := t.family
	switch {
	case f.form == nil:
		return recurrent
	case t.config.Scheme != "auto":
		return t.config.Scheme
	}
	axis := t.grid.Moving()
	length := uint64(t.grid.Last(p) - t.low[axis])
	if f.degree != nil && length >= rowsPerDegree {
		degree, ok := f.degree(pointOf(p), axis)
		limit := uint64(maxAutoDegree)
		if f == Power && t.config.Mod == 0 {
			limit = maxPowerDegree[t.config.CPU]
		}
		if ok && degree <= limit && length >= rowsPerDegree*(degree+1) {
			return difference
		}
	}
	switch {
	case f == Power && (t.low[0] == t.high[0] || t.widest < 19 && t.config.Mod == 0 || axis == 1 && t.columns() <= int(min(length, 1<<20))):
		return multiply
	case f.ratio != nil:
		return ratio
	}
	return direct
}
