package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Polygonal is the n-th s-gonal number, for s ≥ 3. It is natural for a negative n too.
var Polygonal = &Family{
	Name: "polygonal", Formula: "n((s-2)(n-1)+2)/2", Example: "s=5 n=0..1000",
	Axes: []grid.Axis{{Name: "s", Min: 3}, signed("n")},
	form: func(p grid.Point) form { return polygonal(p[0], p[1]) },
	bounds: func(r *region) [2]form {
		return [2]form{polygonal(r.high[0], r.low[1]), polygonal(r.high[0], r.high[1])}
	},
	split1: split1Polygonal,
	// It is linear in s, and quadratic in n.
	degree: func(_ grid.Point, axis int) (uint64, bool) { return uint64(axis) + 1, true },
}

func polygonal(s, n int64) form {
	factor, _ := product.SignedLinear(s-2, n-1, 2)
	return halfProduct(magnitude(n), factor)
}

// SecondPolygonal returns the family n(c·n+1)/2, for an odd c.
func SecondPolygonal(c uint64, formula string) *Family {
	return &Family{
		Formula: formula,
		Axes:    []grid.Axis{natural("n")},
		form:    func(p grid.Point) form { return halfProduct(uint64(p[0]), linear(c, uint64(p[0]), 1)) },
		split1:  split1SecondPolygonal(c),
		degree:  func(grid.Point, int) (uint64, bool) { return 2, true },
	}
}

func halfProduct(n uint64, factor product.DoubleWord) form {
	return form{Terms: [2]product.Progression{product.Term(word(n)), product.Term(factor)}, Divisor: 2}
}
