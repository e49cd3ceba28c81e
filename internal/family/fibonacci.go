package family

import (
	"math"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/recurrence"
)

// Fibonacci is F(n) = F(n-1) + F(n-2), from F(0) = 0 and F(1) = 1.
var Fibonacci = &Family{
	Name: "fibonacci", Formula: "F(n-1) + F(n-2), from 0, 1", Example: "n=0..50000", Axes: axes("n"),
	log10: func(n float64) float64 { return n*math.Log10(math.Phi) - math.Log10(5)/2 },
	kernel: func(t *table, first, _ int64) {
		t.filler = func() engine.Filler { return &recurrence.Fibonacci{Config: t.config, Offset: first} }
	},
}
