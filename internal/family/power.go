package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Power is x^n, with 0^0 = 1.
var Power = &Family{
	Name: "power", Formula: "x^n", Example: "n=5 x=1..1e7",
	Axes: []grid.Axis{natural("n"), signed("x")},
	form: func(p grid.Point) form {
		n, x := p[0], p[1]
		f := product.Of(product.Power(magnitude(x), uint64(n)))
		f.Negative = x < 0 && isOdd(n)
		return f
	},
	bounds: func(r *region) [2]form {
		return [2]form{product.Of(product.Power(r.greatestMagnitude(1), uint64(r.high[0])))}
	},
	split1: split1Power,
	ratio: func(p *grid.Point, axis int, f *fraction) bool {
		f.Times(word(magnitude(p[1])), 1)
		f.Negative = p[1] < 0
		return axis == 0
	},
	degree:     func(p grid.Point, axis int) (uint64, bool) { return uint64(p[0]), axis == 1 },
	isMonomial: true,
}

// The axes of Long.
const (
	longA = iota
	longD
	longN
	longX
)

// Long is (a + d·x)(x+1)^n, which covers both of Long's theorems.
var Long = &Family{
	Name: "long", Formula: "(a + d*x)(x+1)^n", Example: "a=3 d=2 n=4 x=0..1000",
	Axes: []grid.Axis{
		{Name: "a", Min: grid.Unbounded, Optional: true, Default: 1},
		{Name: "d", Min: grid.Unbounded, Optional: true},
		natural("n"),
		signed("x"),
	},
	form: func(p grid.Point) form {
		factor, factorIsNegative := product.SignedLinear(p[longD], p[longX], p[longA])
		f := longProduct(factor, longBase(p[longX]), p[longN])
		f.Negative = factorIsNegative != (p[longX] < -1 && isOdd(p[longN]))
		return f
	},
	bounds: longBounds,
	split1: split1Long,
	ratio: func(p *grid.Point, axis int, f *fraction) bool {
		f.Times(word(longBase(p[longX])), 1)
		f.Negative = p[longX] < -1
		return axis == longN
	},
	degree: func(p grid.Point, axis int) (uint64, bool) {
		if axis == longX {
			return uint64(p[longN]) + min(magnitude(p[longD]), 1), true
		}
		return 1, axis != longN
	},
}

// longBase returns |x+1|. At the greatest x the sum wraps to -2^63, whose magnitude is still right.
func longBase(x int64) uint64 { return magnitude(x + 1) }

func longProduct(factor product.DoubleWord, base uint64, n int64) form {
	return form{Terms: [2]product.Progression{product.Term(factor), product.Power(base, uint64(n))}}
}

// longBounds takes each factor at its greatest. The first is linear in each axis, so
// that is at a corner. The base counts as at least 1, since 0^0 = 1.
func longBounds(r *region) [2]form {
	var greatest product.DoubleWord
	for _, a := range r.ends(longA) {
		for _, d := range r.ends(longD) {
			for _, x := range r.ends(longX) {
				if factor, _ := product.SignedLinear(d, x, a); greatest.Less(factor) {
					greatest = factor
				}
			}
		}
	}
	base := max(longBase(r.low[longX]), longBase(r.high[longX]))
	if r.low[longN] == 0 {
		base = max(base, 1)
	}
	return [2]form{longProduct(greatest, base, r.high[longN])}
}
