package family

import (
	"math"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/modular"
)

// Superfactorial is 1!·2!···n!.
var Superfactorial = &Family{
	Name: "superfactorial", Formula: "1! 2! ... n!", Example: "n=0..100", Axes: axes("n"),
	// The asymptotic series of Barnes's G(n+2); the constant is ζ'(-1).
	log10: func(n float64) float64 {
		z := n + 1
		return ((z*z/2-1.0/12)*math.Log(z) - 0.75*z*z + z/2*math.Log(2*math.Pi) - 0.1654211437) / math.Ln10
	},
	kernel: func(t *table, first, _ int64) {
		// Even exactly, a jump costs more than the few rows of a chunk.
		t.method.Sequential = true
		mod := t.config.Mod
		if mod == 0 {
			sequence := recurrence.Sequence{Ratio: nextFactorial, Big: superfactorial}
			t.filler = func() engine.Filler {
				return &filler{table: t, walker: recurrence.NewWalker(sequence, t.config, 0, 2)}
			}
			return
		}
		t.filler = func() engine.Filler {
			return &recurrence.SuperfactorialResidues{Mod: modular.Modulus(mod), Offset: first}
		}
		t.steps = func(p point) float64 {
			if p[0] >= mod {
				return 0
			}
			return float64(p[0])
		}
	},
}

func nextFactorial(p *grid.Point, _ int, f *fraction) bool {
	for factor := range uint64(p[0]) {
		f.Set(word(factor+2), 1)
	}
	return true
}

func superfactorial(p grid.Point) *big.Int {
	factorial := big.NewInt(1)
	// Tree asks for its factors in order.
	return product.Tree(1, uint64(p[0]), func(i uint64) *big.Int {
		return new(big.Int).Set(factorial.Mul(factorial, new(big.Int).SetUint64(i)))
	})
}
