package family

import (
	"math"

	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
)

// Fibonacci is F(n) = F(n-1) + F(n-2), from F(0) = 0 and F(1) = 1, in both directions.
var Fibonacci = &Family{
	Name: "fibonacci", Formula: "F(n-1) + F(n-2), from 0, 1", Example: "n=0..50000",
	Axes:   []grid.Axis{signed("n")},
	split1: split1Fibonacci,
	recurrence: &ownRecurrence{
		// F(n) is the integer nearest to φ^n/√5.
		log10: func(n float64) float64 { return n*math.Log10(math.Phi) - math.Log10(5)/2 },
		cost:  func(*table) cost { return cost{} },
		kernel: func(t *table) kernel {
			return sequenceKernel((&recurrence.Fibonacci{Config: t.config}).Append)
		},
	},
}
