package bound

import (
	"math"
	"math/big"
)

// An interval is the real numbers from low to high. Low is never +Inf, and high never -Inf.
type interval struct{ low, high float64 }

var everything = interval{math.Inf(-1), math.Inf(1)}

// Integers below exactBelow in size are held exactly.
const exactBelow = 1 << 53

// outwards allows for one rounding of each end.
func outwards(low, high float64) interval {
	if math.IsNaN(low) || math.IsNaN(high) {
		return everything
	}
	return interval{math.Nextafter(low, math.Inf(-1)), math.Nextafter(high, math.Inf(1))}
}

func between(low, high int64) interval {
	return interval{float64(low), float64(high)}.rounded(true)
}

func around(value *big.Int) interval {
	nearest, _ := value.Float64()
	return interval{nearest, nearest}.rounded(true)
}

// rounded widens the ends of a result, unless they were computed from integers by a
// ring operation, and are small enough to be exact.
func (x interval) rounded(fromIntegers bool) interval {
	wider := outwards(x.low, x.high)
	if fromIntegers && math.Abs(x.low) < exactBelow {
		wider.low = x.low
	}
	if fromIntegers && math.Abs(x.high) < exactBelow {
		wider.high = x.high
	}
	return wider
}

func (x interval) hasIntegerEnds() bool {
	return x.low == math.Floor(x.low) && x.high == math.Floor(x.high)
}

func (x interval) has(value float64) bool  { return x.low <= value && value <= x.high }
func (x interval) magnitude() float64      { return max(-x.low, x.high) }
func (x interval) neg() interval           { return interval{-x.high, -x.low} }
func (x interval) floor() interval         { return interval{math.Floor(x.low), math.Floor(x.high)} }
func (x interval) sub(y interval) interval { return x.add(y.neg()) }

func (x interval) add(y interval) interval {
	return interval{x.low + y.low, x.high + y.high}.rounded(x.hasIntegerEnds() && y.hasIntegerEnds())
}

func (x interval) mul(y interval) interval {
	// An infinite end stands for some finite value, so its product with 0 is 0.
	times := func(a, b float64) float64 {
		if a == 0 || b == 0 {
			return 0
		}
		return a * b
	}
	a, b, c, d := times(x.low, y.low), times(x.low, y.high), times(x.high, y.low), times(x.high, y.high)
	return interval{min(a, b, c, d), max(a, b, c, d)}.rounded(x.hasIntegerEnds() && y.hasIntegerEnds())
}

func (x interval) div(y interval) interval {
	switch {
	case y == interval{1, 1}:
		return x
	case y.has(0):
		return everything
	}
	a, b, c, d := x.low/y.low, x.low/y.high, x.high/y.low, x.high/y.high
	return outwards(min(a, b, c, d), max(a, b, c, d))
}

func (x interval) pow(y interval) interval {
	switch {
	case y.low == y.high && y.hasIntegerEnds() && 0 <= y.low && y.low < exactBelow:
		return x.raise(uint64(y.low))
	case y.low >= 0:
		return x.powerMagnitude(y.high)
	case x.has(0):
		return everything
	}
	positive := x.powerMagnitude(max(0, y.high))
	negative := interval{1, 1}.div(x).powerMagnitude(-y.low)
	if x.low == x.high && math.Abs(x.low) == 1 {
		return interval{-1, 1}
	}
	return interval{min(positive.low, negative.low), max(positive.high, negative.high)}
}

func (x interval) raise(n uint64) interval {
	power := interval{1, 1}
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = power.mul(x)
		}
		x = x.mul(x)
		x.low = max(x.low, 0)
	}
	return power
}

// powerMagnitude holds x^e for every e from 0 to most.
func (x interval) powerMagnitude(most float64) interval {
	size := 1.0
	if base := x.magnitude(); base > 1 && most >= exactBelow {
		size = math.Inf(1)
	} else if base > 1 {
		size = interval{1, base}.raise(uint64(math.Ceil(most))).high
	}
	if x.low >= 0 {
		return interval{0, size}
	}
	return interval{-size, size}
}
