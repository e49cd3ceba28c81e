package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Catalan is C(2n,n)/(n+1).
var Catalan = &Family{
	Name: "catalan", Formula: "C(2n,n)/(n+1)", Example: "n=0..1000",
	Axes:   []grid.Axis{natural("n")},
	form:   func(p grid.Point) form { return fussCatalan(2, 1, uint64(p[0])) },
	split1: split1Catalan,
	ratio: func(p *grid.Point, _ int, f *fraction) bool {
		n := uint64(p[0])
		f.Times(linear(4, n, 2), n+2)
		return true
	},
}

// CatalanDifference is Catalan(n+1) - Catalan(n). That is fuss-catalan p=2 r=3 at n-1,
// and 0 at n = 0.
var CatalanDifference = &Family{
	Formula: "3(2n)!/((n+2)!(n-1)!)",
	Axes:    []grid.Axis{natural("n")},
	form: func(p grid.Point) form {
		if p[0] == 0 {
			return product.Zero()
		}
		return fussCatalan(2, 3, uint64(p[0]-1))
	},
	split1: split1CatalanDifference,
	ratio: func(p *grid.Point, _ int, f *fraction) bool {
		n := uint64(p[0])
		f.Times(linear(2, n, 2), n+3)
		f.Times(linear(2, n, 1), n)
		return true
	},
}

// FussCatalan is r·C(pn+r, n)/(pn+r), for p, r ≥ 1.
var FussCatalan = &Family{
	Name: "fuss-catalan", Formula: "r*C(pn+r,n)/(pn+r)", Example: "p=3 n=0..1000",
	Axes:   []grid.Axis{{Name: "p", Min: 1}, {Name: "r", Min: 1, Optional: true, Default: 1}, natural("n")},
	form:   func(at grid.Point) form { return fussCatalan(uint64(at[0]), uint64(at[1]), uint64(at[2])) },
	split1: split1FussCatalan,
	ratio:  fussCatalanRatio,
	degree: func(at grid.Point, axis int) (uint64, bool) { return uint64(at[2]), axis < 2 },
}

// fussCatalan is r·C(pn+r-1, n-1)/n, which divides by no more than a word.
func fussCatalan(p, r, n uint64) form {
	if n == 0 {
		return form{}
	}
	f := product.Of(product.Term(word(r)))
	f.Top, f.Choose = linear(p, n, r-1), n-1
	f.Divisor = n
	return f
}

// fussCatalanRatio follows from writing the value as r·(pn+r-1)!/(n!·((p-1)n+r)!).
func fussCatalanRatio(at *grid.Point, axis int, f *fraction) bool {
	const mostFactors = 1 << 16 // keeps a fraction within a few megabytes
	p, r, n := uint64(at[0]), uint64(at[1]), uint64(at[2])
	factorsFitWords := linear(p, n+1, r).High == 0
	switch {
	case axis == 0 || !factorsFitWords:
		return false
	case axis == 1:
		f.Times(word(r+1), r)
		f.Times(word(p*n+r), (p-1)*n+r+1)
		return true
	case p > n+2 || p > mostFactors: // The ratio has p factors, and the closed form has n.
		return false
	}
	for i := uint64(1); i < p; i++ {
		f.Times(word(p*n+r+i), (p-1)*n+r+i)
	}
	f.Times(word(p*n+r), n+1)
	return true
}
