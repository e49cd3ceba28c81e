package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Factorial is n!.
var Factorial = &Family{
	Name: "factorial", Formula: "n!", Example: "n=0..1000", Axes: axes("n"),
	form:  func(p point) form { return product.Of(product.Rising(1, p[0])) },
	ratio: func(p *point, _ int, f *fraction) bool { return f.Set(word(p[0]+1), 1) },
}

// Multifactorial is 1·(k+1)·(2k+1)···((n-1)k+1), n factors.
var Multifactorial = &Family{
	Name: "multifactorial", Formula: "1(k+1)(2k+1)...((n-1)k+1)", Example: "k=2 n=0..1000", Axes: axes("k", "n"),
	form:   func(p point) form { return product.Of(product.Progression{First: word(1), Step: p[0], Count: p[1]}) },
	ratio:  func(p *point, axis int, f *fraction) bool { return axis == 1 && f.Set(linear(p[0], p[1], 1), 1) },
	degree: func(p point, axis int) (uint64, bool) { return max(p[1], 1) - 1, axis == 0 },
}

// Rising is x(x+1)···(x+n-1).
var Rising = &Family{
	Name: "rising", Formula: "x(x+1)...(x+n-1)", Example: "x=1..10 n=0..20", Axes: axes("x", "n"),
	form: func(p point) form { return product.Of(product.Rising(p[0], p[1])) },
	ratio: func(p *point, axis int, f *fraction) bool {
		x, n := p[0], p[1]
		if axis == 0 {
			return x > 0 && f.Set(word(x+n), x)
		}
		return f.Set(word(x+n), 1)
	},
	degree: func(p point, axis int) (uint64, bool) { return p[1], axis == 0 },
}

// Falling is x(x-1)···(x-n+1), which is 0 for n > x.
var Falling = &Family{
	Name: "falling", Formula: "x(x-1)...(x-n+1)", Example: "x=0..20 n=0..x", Axes: axes("x", "n"),
	form: func(p point) form {
		x, n := p[0], p[1]
		return product.Of(product.Rising(max(x+1, n)-n, n))
	},
	ratio: func(p *point, axis int, f *fraction) bool {
		x, n := p[0], p[1]
		if axis == 0 {
			return f.Set(word(x+1), x+1-n)
		}
		return f.Set(word(x-n), 1)
	},
	degree: func(p point, axis int) (uint64, bool) { return p[1], axis == 0 },
	peak:   func(low, high grid.Point) int64 { return max(low[1], min(high[1], high[0])) },
}

// FactorialPair is n!·(n+1)!.
var FactorialPair = &Family{
	Formula: "n!(n+1)!", Axes: axes("n"),
	form:  func(p point) form { return product.Of(product.Rising(1, p[0]), product.Rising(2, p[0])) },
	ratio: func(p *point, _ int, f *fraction) bool { return f.Set(word(p[0]+1), 1) && f.Set(word(p[0]+2), 1) },
}
