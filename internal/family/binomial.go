package family

import (
	"github.com/summa/summa/internal/grid"
)

// Binomial is C(n,k) = n(n-1)···(n-k+1)/k!, which is 0 for k > n ≥ 0. For a negative n
// that is (-1)^k·C(k-n-1, k).
var Binomial = &Family{
	Name: "binomial", Formula: "C(n,k)", Example: "n=0..100 k=0..n",
	Axes: []grid.Axis{signed("n"), natural("k")},
	form: func(p grid.Point) form {
		n, k := p[0], p[1]
		if n >= 0 {
			return form{Top: word(uint64(n)), Choose: uint64(k)}
		}
		f := multiset(magnitude(n), uint64(k))
		f.Negative = isOdd(k)
		return f
	},
	bounds: binomialBounds,
	split1: split1Binomial,
	ratio: func(p *grid.Point, axis int, f *fraction) bool {
		return fallingRatio(p[0], p[1], axis, uint64(p[1])+1, f)
	},
	degree:   degreeIsSecondAxis,
	isPascal: true,
}

// Multiset is C(n+k-1, k), and 1 at k = 0.
var Multiset = &Family{
	Name: "multiset", Formula: "C(n+k-1,k)", Example: "n=1..10 k=0..10",
	Axes:   []grid.Axis{natural("n"), natural("k")},
	form:   func(p grid.Point) form { return multiset(uint64(p[0]), uint64(p[1])) },
	split1: split1Multiset,
	ratio: func(p *grid.Point, axis int, f *fraction) bool {
		return risingRatio(p[0], p[1], axis, uint64(p[1])+1, f)
	},
	degree: func(p grid.Point, axis int) (uint64, bool) {
		n, k := uint64(p[0]), uint64(p[1])
		if axis == 0 {
			return k, true
		}
		return n - 1, n > 0
	},
}

func multiset(n, k uint64) form {
	if k == 0 {
		return form{}
	}
	return form{Top: word(n).Plus(k - 1), Choose: k}
}

// binomialBounds uses that C(n,k) = C(n, n-k) grows with n ≥ 0, and with the smaller of
// k and n-k. For a negative n, it grows with both -n and k.
func binomialBounds(r *region) (bounds [2]form) {
	if n, ok := r.farthest(+1); ok {
		if room := r.greatestRoom(+1); room >= 0 {
			bounds[0] = form{Top: word(n), Choose: min(n/2, uint64(r.high[1]), uint64(room))}
		}
	}
	if n, ok := r.farthest(-1); ok {
		bounds[1] = multiset(n, uint64(r.high[1]))
	}
	return bounds
}
