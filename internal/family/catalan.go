package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Catalan is C(2n,n)/(n+1).
var Catalan = &Family{
	Name: "catalan", Formula: "C(2n,n)/(n+1)", Example: "n=0..1000", Axes: axes("n"),
	form:  func(p point) form { return fussCatalan(2, 1, p[0]) },
	ratio: func(p *point, _ int, f *fraction) bool { return f.Set(linear(4, p[0], 2), p[0]+2) },
}

// FussCatalan is r·C(pn+r, n)/(pn+r), for p, r ≥ 1.
var FussCatalan = &Family{
	Name: "fuss-catalan", Formula: "r*C(pn+r,n)/(pn+r)", Example: "p=3 n=0..1000",
	Axes: []grid.Axis{{Name: "p", Min: 1}, {Name: "r", Min: 1, Optional: true, Default: 1}, {Name: "n"}},
	form: func(at point) form { return fussCatalan(at[0], at[1], at[2]) },
	ratio: func(at *point, axis int, f *fraction) bool {
		p, r, n := at[0], at[1], at[2]
		switch {
		case axis == 0 || linear(p, n+1, r).High != 0:
			return false
		case axis == 1:
			return f.Set(word(r+1), r) && f.Set(word(p*n+r), (p-1)*n+r+1)
		}
		return p <= n+2 && fussCatalanRatio(p, r, n, f)
	},
	degree: func(at point, axis int) (uint64, bool) { return at[2], axis < 2 },
}

// fussCatalan is r·C(pn+r-1, n-1)/n, which divides by no more than a word.
func fussCatalan(p, r, n uint64) form {
	if n == 0 {
		return form{}
	}
	f := product.Of(product.Term(word(r)))
	f.Top, f.Choose, f.Divisor = linear(p, n, r-1), n-1, n
	return f
}

func fussCatalanRatio(p, r, n uint64, f *fraction) bool {
	for i := uint64(1); i < p; i++ {
		f.Set(word(p*n+r+i), (p-1)*n+r+i)
	}
	return f.Set(word(p*n+r), n+1)
}

// CatalanDifference is Catalan(n+1) - Catalan(n), which is fuss-catalan p=2 r=3
// at n-1, and 0 at n = 0.
var CatalanDifference = &Family{
	Formula: "3(2n)!/((n+2)!(n-1)!)", Axes: axes("n"),
	form: func(p point) form {
		if p[0] == 0 {
			return product.Of(product.Term(word(0)))
		}
		return fussCatalan(2, 3, p[0]-1)
	},
	ratio: func(p *point, _ int, f *fraction) bool {
		return f.Set(linear(2, p[0], 2), p[0]+3) && f.Set(linear(2, p[0], 1), p[0])
	},
}
