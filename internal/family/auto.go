package family

import (
	"math"

	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// This file holds the thresholds by which auto chooses an engine for a run.

// A crossover says when differences beat the next candidate. They cost one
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
	// maxAutoDegree is above the greatest degree of any crossover.
	maxAutoDegree = 100
	// minAutoRows is how many rows by another scheme cost as much as any seeding.
	minAutoRows = 200
)

// crossover returns the one for the table's arithmetic, and for the candidate that would
// serve instead.
func (t *table) crossover() crossover {
	onVectors, portably := othersOnVectors, othersPortably
	switch {
	case t.config.Mod != 0:
		onVectors, portably = residuesOnVectors, residuesPortably
	case t.family.isMonomial:
		onVectors, portably = powerOnVectors, powerPortably
	}
	if t.config.CPU == vector.Portable {
		return portably
	}
	return onVectors
}

// differenceSuits takes a run along a polynomial of low degree that is long enough to
// repay the seeding.
func differenceSuits(t *table, p *grid.Point) bool {
	if t.hull.width(t.grid.Moving()) <= minAutoRows {
		return false // This settles short runs without looking at each.
	}
	first, last := t.grid.First(*p), t.grid.Last(*p)
	if last-first < minAutoRows {
		return false
	}
	order, isPolynomial := t.family.degree(*p, t.grid.Moving())
	if !isPolynomial {
		return false
	}
	c, degree := t.crossover(), float64(order)
	digitsOfX := math.Log10(float64(max(-first, last)))
	return degree <= c.degree+c.degreeByDigit*digitsOfX && float64(last-first) >= c.rowsBySquare*degree*degree
}

// multiplySuits takes a run of powers unless the ratio would do better. That multiplies
// x^n by x for the next n, so it needs several n, wide values or residues, and a cell for
// each x of the run before.
func multiplySuits(t *table, _ *grid.Point) bool {
	const exponent, base = 0, 1
	switch {
	case t.hull.low[exponent] == t.hull.high[exponent]:
		return true
	case t.config.Mod == 0 && t.greatestLog10 < product.WordLog10:
		return true
	case t.grid.Moving() == base:
		return t.hull.secondFrom.IsSet() || t.hull.width(base) > uint64(t.cellCount())
	}
	return false
}

// fewestCells is one for the start of a run, and one to move along it.
const fewestCells = 2

// cellCount returns how many values a walker keeps: a whole run's, if runs are short.
func (t *table) cellCount() int {
	const mostCells, mostDigits = 64, 16 << 20
	width := t.hull.width(t.grid.Moving())
	if width <= mostCells && float64(width-1)*t.greatestLog10 < mostDigits && int64(width) < t.grid.Rows() {
		return max(fewestCells, int(width))
	}
	return fewestCells
}
