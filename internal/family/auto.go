package family

import (
	"math"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// A crossover says when differences beat the family's other scheme. They cost one
// addition a row for each degree, and the square of the degree to seed.
//
// Each is set where BenchmarkAuto's ratio of the two times passes 1, on an AMD
// EPYC (Zen 4). AVX2 crosses where AVX-512 does. To measure them again:
//
//	go test ./bench -run '^$' -bench Auto -benchtime 20x
type crossover struct {
	degree        float64 // the greatest that is worth it
	degreeByDigit float64 // more for each digit of x, since multiplying slows faster
	rowsBySquare  float64 // the shortest run, over the square of the degree
}

var (
	// Level with multiply near n=18 for x to 2e5, n=30 at 1e12, and n=8 for 1e4 rows.
	powerOnVectors = crossover{8, 2, 100}
	// Level with multiply near n=5 for x to 2e5, and n=9 at 1e12.
	powerPortably = crossover{3, 0.5, 100}
	// Level with multiply near n=100 for 3e5 rows, and n=16 for 1e4.
	residuesOnVectors = crossover{maxAutoDegree, 0, 30}
	// Level with multiply near n=14.
	residuesPortably = crossover{14, 0, 30}
	// Level with ratio, down a column of binomials, near k=32, and k=16 for 3e3 rows.
	othersOnVectors = crossover{32, 0, 10}
	// Level with ratio near k=12.
	othersPortably = crossover{12, 0, 10}
)

const (
	maxAutoDegree = 100
	// Any seeding costs as much as this many rows by another scheme.
	minAutoRows = 200
)

func (t *table) crossover() crossover {
	choices := [2]crossover{othersOnVectors, othersPortably}
	if t.config.Mod != 0 {
		choices = [2]crossover{residuesOnVectors, residuesPortably}
	} else if t.family == Power {
		choices = [2]crossover{powerOnVectors, powerPortably}
	}
	if t.config.CPU == vector.Portable {
		return choices[1]
	}
	return choices[0]
}

// schemeAt returns the scheme for the run through p.
func (t *table) schemeAt(p grid.Point) string {
	f := t.family
	switch {
	case f.form == nil:
		return recurrent
	case t.config.Scheme != "auto":
		return t.config.Scheme
	}
	axis := t.grid.Moving()
	last := t.grid.Last(p)
	length := last - t.low[axis]
	if f.degree != nil && length >= minAutoRows {
		order, ok := f.degree(pointOf(p), axis)
		c, degree := t.crossover(), float64(order)
		if ok && degree <= c.degree+c.degreeByDigit*math.Log10(float64(last)) && float64(length) >= c.rowsBySquare*degree*degree {
			return difference
		}
	}
	// Along n, a power is the one before it times x, if the walker can keep every x.
	switch {
	case f == Power && (t.low[0] == t.high[0] || t.widest < 19 && t.config.Mod == 0 || axis == 1 && int64(t.columns()) <= length):
		return multiply
	case f.ratio != nil:
		return ratio
	}
	return direct
}
