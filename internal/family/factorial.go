package family

import (
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
)

// Factorial is n!.
var Factorial = &Family{
	Name: "factorial", Formula: "n!", Example: "n=0..1000",
	Axes:   []grid.Axis{natural("n")},
	form:   func(p grid.Point) form { return product.Of(product.Rising(1, uint64(p[0]))) },
	split1: split1Factorial,
	ratio: func(p *grid.Point, _ int, f *fraction) bool {
		f.Times(word(uint64(p[0])+1), 1)
		return true
	},
}

// FactorialPair is n!·(n+1)!.
var FactorialPair = &Family{
	Formula: "n!(n+1)!",
	Axes:    []grid.Axis{natural("n")},
	form: func(p grid.Point) form {
		n := uint64(p[0])
		return form{Terms: [2]product.Progression{product.Rising(1, n), product.Rising(2, n)}}
	},
	split1: split1FactorialPair,
	ratio: func(p *grid.Point, _ int, f *fraction) bool {
		f.Times(word(uint64(p[0])+1), 1)
		f.Times(word(uint64(p[0])+2), 1)
		return true
	},
}

// Multifactorial is 1·(k+1)·(2k+1)···((n-1)k+1), which has n factors.
var Multifactorial = &Family{
	Name: "multifactorial", Formula: "1(k+1)(2k+1)...((n-1)k+1)", Example: "k=2 n=0..1000",
	Axes: []grid.Axis{natural("k"), natural("n")},
	form: func(p grid.Point) form {
		return product.Of(product.Progression{First: word(1), Step: uint64(p[0]), Count: uint64(p[1])})
	},
	split1: split1Multifactorial,
	ratio: func(p *grid.Point, axis int, f *fraction) bool {
		f.Times(linear(uint64(p[0]), uint64(p[1]), 1), 1)
		return axis == 1
	},
	degree: func(p grid.Point, axis int) (uint64, bool) { return uint64(max(p[1], 1) - 1), axis == 0 },
}

// Rising is x(x+1)···(x+n-1). For a negative x that is (-1)^n times the falling factorial of -x.
var Rising = &Family{
	Name: "rising", Formula: "x(x+1)...(x+n-1)", Example: "x=1..10 n=0..20",
	Axes:   []grid.Axis{signed("x"), natural("n")},
	form:   func(p grid.Point) form { return risingForm(p[0], p[1]) },
	bounds: func(r *region) [2]form { return factorialBounds(r, +1) },
	split1: split1Rising,
	ratio:  func(p *grid.Point, axis int, f *fraction) bool { return risingRatio(p[0], p[1], axis, 1, f) },
	degree: degreeIsSecondAxis,
}

// Falling is x(x-1)···(x-n+1), which is 0 for n > x ≥ 0. It is (-1)^n times the rising factorial of -x.
var Falling = &Family{
	Name: "falling", Formula: "x(x-1)...(x-n+1)", Example: "x=0..20 n=0..x",
	Axes: []grid.Axis{signed("x"), natural("n")},
	form: func(p grid.Point) form {
		f := risingForm(-p[0], p[1])
		f.Negative = p[0] < 0 && isOdd(p[1])
		return f
	},
	bounds: func(r *region) [2]form { return factorialBounds(r, -1) },
	split1: split1Falling,
	ratio:  func(p *grid.Point, axis int, f *fraction) bool { return fallingRatio(p[0], p[1], axis, 1, f) },
	degree: degreeIsSecondAxis,
}

func degreeIsSecondAxis(p grid.Point, axis int) (uint64, bool) { return uint64(p[1]), axis == 0 }

func risingForm(x, n int64) form {
	if x >= 0 {
		return product.Of(product.Rising(uint64(x), uint64(n)))
	}
	f := product.Of(product.Falling(magnitude(x), uint64(n)))
	f.Negative = isOdd(n)
	return f
}

// factorialBounds bounds the product of n factors that step by +1 or -1 from x. Factors
// that step away from 0 make it grow with n. Those that step towards 0 do so until n = |x|.
func factorialBounds(r *region, step int64) (bounds [2]form) {
	if x, ok := r.farthest(step); ok {
		bounds[0] = product.Of(product.Rising(x, uint64(r.high[1])))
	}
	if x, ok := r.farthest(-step); ok && r.greatestRoom(-step) >= 0 {
		bounds[1] = product.Of(product.Falling(x, min(x, uint64(r.high[1]))))
	}
	return bounds
}

// sumMagnitude returns |x+n|, for n ≥ 0.
func sumMagnitude(x, n int64) uint64 {
	if x < 0 {
		return magnitude(x + n)
	}
	return uint64(x) + uint64(n)
}

// risingRatio is (x+n)/x along x, and (x+n)/divisor along n. Since the value is not 0,
// x+n does not have the opposite sign to x.
func risingRatio(x, n int64, axis int, divisor uint64, f *fraction) bool {
	if axis == 0 {
		f.Times(word(sumMagnitude(x, n)), magnitude(x))
		return x != 0
	}
	f.Times(word(sumMagnitude(x, n)), divisor)
	f.Negative = x < 0
	return true
}

// fallingRatio is (x+1)/(x+1-n) along x, and (x-n)/divisor along n. Since the value is
// not 0, x-n does not have the opposite sign to x.
func fallingRatio(x, n int64, axis int, divisor uint64, f *fraction) bool {
	gap := sumMagnitude(-x, n)
	switch {
	case axis == 1:
		f.Times(word(gap), divisor)
		f.Negative = x < 0
	case x < 0:
		f.Times(word(magnitude(x)-1), gap-1)
		return x != -1
	default:
		f.Times(word(uint64(x)+1), gap+1)
	}
	return true
}
