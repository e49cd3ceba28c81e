package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Polygonal is the n-th s-gonal number, for s ≥ 3.
var Polygonal = &Family{
	Name: "polygonal", Formula: "n((s-2)(n-1)+2)/2", Example: "s=5 n=0..1000",
	Axes:   []grid.Axis{{Name: "s", Min: 3}, {Name: "n"}},
	form:   func(p point) form { return halfProduct(p[1], linear(p[0]-2, max(p[1], 1)-1, 2)) },
	degree: func(_ point, axis int) (uint64, bool) { return uint64(axis) + 1, true },
}

// SecondPolygonal returns the family n(c·n+1)/2, for an odd c.
func SecondPolygonal(c uint64, formula string) *Family {
	return &Family{
		Formula: formula, Axes: axes("n"),
		form:   func(p point) form { return halfProduct(p[0], linear(c, p[0], 1)) },
		degree: func(point, int) (uint64, bool) { return 2, true },
	}
}

func halfProduct(n uint64, factor product.Wide) form {
	f := product.Of(product.Term(word(n)), product.Term(factor))
	f.Divisor = 2
	return f
}
