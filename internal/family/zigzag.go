package family

import (
	"math"

	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
)

// Zigzag counts the permutations of n things that go up and down in turn.
var Zigzag = &Family{
	Name: "zigzag", Formula: "n! [x^n] (sec x + tan x)", Example: "n=0..1000",
	Axes:       []grid.Axis{natural("n")},
	split1:     split1Zigzag,
	recurrence: &ownRecurrence{log10: zigzagLog10, cost: zigzagCost, kernel: zigzagKernel},
}

// zigzagLog10 is the logarithm of 2·n!·(2/π)^(n+1).
func zigzagLog10(n float64) float64 {
	lnFactorial, _ := math.Lgamma(n + 1)
	return (math.Ln2 + (n+1)*math.Log(2/math.Pi) + lnFactorial) / math.Ln10
}

// zigzagJumps reports whether a table is so few rows, so far along, that each is best
// computed by itself.
func zigzagJumps(t *table) bool {
	const (
		nearestJump = 1000
		rowsPerJump = 200 // Climbing to n costs about as much as n/200 jumps.
	)
	first, last := t.hull.low[0], t.hull.high[0]
	return t.config.Mod == 0 && first >= nearestJump && last-first < first/rowsPerJump
}

func zigzagCost(t *table) cost {
	c := cost{stepsTo: func(p grid.Point) float64 { return float64(p[0]) * float64(p[0]) / 4 }}
	if zigzagJumps(t) {
		return c
	}
	// The climb has n cells that average half the last value's length. A digit takes half
	// a byte, and the rest is room to grow. A block of the series takes no more.
	const bytesPerDigit, bytesPerCell = 0.4, 32
	c.sequential = true
	c.memory = float64(t.hull.high[0]) * (t.greatestLog10*bytesPerDigit + bytesPerCell)
	return c
}

func zigzagKernel(t *table) kernel {
	if zigzagJumps(t) {
		return sequenceKernel(new(recurrence.FarZigzag).Append)
	}
	if t.config.Mod == 0 && t.hull.high[0] <= recurrence.LastSeriesRow {
		return sequenceKernel((&recurrence.SeriesZigzag{Config: t.config, Last: t.hull.high[0]}).Append)
	}
	return sequenceKernel((&recurrence.Zigzag{Config: t.config}).Append)
}
