package family

import "github.com/summa/summa/internal/grid"

// Binomial is C(n,k), which is 0 for k > n.
var Binomial = &Family{
	Name: "binomial", Formula: "C(n,k)", Example: "n=0..100 k=0..n", Axes: axes("n", "k"),
	form: func(p point) form { return form{Top: word(p[0]), Choose: p[1]} },
	ratio: func(p *point, axis int, f *fraction) bool {
		n, k := p[0], p[1]
		if axis == 0 {
			return f.Set(word(n+1), n+1-k)
		}
		return f.Set(word(n-k), k+1)
	},
	degree: func(p point, axis int) (uint64, bool) { return p[1], axis == 0 },
	peak:   func(low, high grid.Point) int64 { return max(low[1], min(high[1], high[0]/2)) },
}

// Multiset is C(n+k-1, k), and 1 at k = 0.
var Multiset = &Family{
	Name: "multiset", Formula: "C(n+k-1,k)", Example: "n=1..10 k=0..10", Axes: axes("n", "k"),
	form: func(p point) form {
		if p[1] == 0 {
			return form{}
		}
		return form{Top: word(p[0]).Plus(p[1] - 1), Choose: p[1]}
	},
	ratio: func(p *point, axis int, f *fraction) bool {
		n, k := p[0], p[1]
		if axis == 0 {
			return n > 0 && f.Set(word(n+k), n)
		}
		return f.Set(word(n+k), k+1)
	},
	degree: func(p point, axis int) (uint64, bool) {
		if axis == 0 {
			return p[1], true
		}
		return p[0] - 1, p[0] > 0
	},
}
