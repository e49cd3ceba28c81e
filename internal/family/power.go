package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Power is x^n, with 0^0 = 1.
var Power = &Family{
	Name: "power", Formula: "x^n", Example: "n=5 x=1..1e7", Axes: axes("n", "x"),
	form:   func(p point) form { return product.Of(product.Power(p[1], p[0])) },
	ratio:  func(p *point, axis int, f *fraction) bool { return axis == 0 && f.Set(word(p[1]), 1) },
	degree: func(p point, axis int) (uint64, bool) { return p[0], axis == 1 },
}

// Long is (a + d·x)(x+1)^n, which covers both of Long's theorems.
var Long = &Family{
	Name: "long", Formula: "(a + d*x)(x+1)^n", Example: "a=3 d=2 n=4 x=0..1000",
	Axes: []grid.Axis{{Name: "a", Optional: true, Default: 1}, {Name: "d", Optional: true}, {Name: "n"}, {Name: "x"}},
	form: func(p point) form {
		a, d, n, x := p[0], p[1], p[2], p[3]
		return product.Of(product.Term(linear(d, x, a)), product.Power(x+1, n))
	},
	ratio: func(p *point, axis int, f *fraction) bool { return axis == 2 && f.Set(word(p[3]+1), 1) },
	degree: func(p point, axis int) (uint64, bool) {
		if axis == 3 {
			return p[2] + min(p[1], 1), true
		}
		return 1, axis < 2
	},
}
