package family

import (
	"math"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/recurrence"
)

// Zigzag counts the permutations of n things that go up and down in turn.
var Zigzag = &Family{
	Name: "zigzag", Formula: "n! [x^n] (sec x + tan x)", Example: "n=0..1000", Axes: axes("n"),
	log10: func(n float64) float64 {
		lnFactorial, _ := math.Lgamma(n + 1)
		return (math.Ln2 + (n+1)*math.Log(2/math.Pi) + lnFactorial) / math.Ln10
	},
	kernel: func(t *table, first, last int64) {
		t.steps = func(p point) float64 { return float64(p[0]) * float64(p[0]) / 4 }
		// Climbing to n costs about as much as n/200 jumps.
		if t.config.Mod == 0 && first >= 1000 && last-first < first/200 {
			t.filler = func() engine.Filler { return &recurrence.FarZigzag{Offset: first} }
			return
		}
		t.method.Sequential = true
		t.filler = func() engine.Filler { return &recurrence.Zigzag{Config: t.config, Offset: first} }
		// n cells of half the last value's length, at half a byte a digit, with
		// room to grow.
		t.memory = float64(last) * (t.widest*0.4 + 32)
	},
}
