package family

import (
	"context"
	"math"
	"math/big"

	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
)

// Superfactorial is 1!·2!···n!.
var Superfactorial = &Family{
	Name: "superfactorial", Formula: "1! 2! ... n!", Example: "n=0..100",
	Axes:       []grid.Axis{natural("n")},
	split1:     split1Superfactorial,
	recurrence: &ownRecurrence{log10: superfactorialLog10, cost: superfactorialCost, kernel: superfactorialKernel},
}

// superfactorialLog10 is the asymptotic series of Barnes's G(n+2).
func superfactorialLog10(n float64) float64 {
	const zetaPrimeOfMinusOne = -0.1654211437
	z := n + 1
	ln := (z*z/2-1.0/12)*math.Log(z) - 0.75*z*z + z/2*math.Log(2*math.Pi) + zetaPrimeOfMinusOne
	return ln / math.Ln10
}

func superfactorialCost(t *table) cost {
	// Even for exact values, a jump costs more than the few rows of a worker's task.
	c := cost{sequential: true}
	if mod := t.config.Mod; mod != 0 {
		c.stepsTo = func(p grid.Point) float64 {
			if uint64(p[0]) >= mod {
				return 0
			}
			return float64(p[0])
		}
	}
	return c
}

func superfactorialKernel(t *table) kernel {
	if t.config.Mod != 0 {
		return sequenceKernel((&recurrence.SuperfactorialResidues{Mod: t.ring.Mod}).Append)
	}
	sequence := recurrence.Sequence{Ratio: nextFactorial, Exact: superfactorial}
	return &walkerKernel{t, recurrence.NewExactWalker(sequence, t.config.CPU, fewestCells)}
}

// nextFactorial is the ratio (n+1)!.
func nextFactorial(p *grid.Point, _ int, f *fraction) bool {
	for factor := uint64(2); factor <= uint64(p[0])+1; factor++ {
		f.Times(word(factor), 1)
	}
	return true
}

func superfactorial(ctx context.Context, p grid.Point) (*big.Int, error) {
	m := product.NewMultiplier(ctx)
	factorial := big.NewInt(1)
	value := m.Tree(uint64(p[0]), func(i uint64) *big.Int {
		factorial.Mul(factorial, new(big.Int).SetUint64(i+1))
		return new(big.Int).Set(factorial)
	})
	return value, m.Err()
}
