package grid

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/refusal"
)

// constantEnd is the parent of an end that follows no axis.
const constantEnd = -1

// An end is one end of a range, with its axis looked up. That axis is its parent.
// A constant c is held as the bound 0·axis + c.
type end struct {
	Bound
	parent int
}

func constantAt(value int64) end { return end{Bound{Plus: value, Over: 1}, constantEnd} }

// at returns the end's value, given the axes before it.
func (e *end) at(p *Point) int64 {
	if e.parent == constantEnd {
		return e.Plus
	}
	return e.Of(p[e.parent])
}

// across returns the least and greatest value of the end over a box.
func (e *end) across(low, high *Point) (least, greatest int64) {
	a, b := e.at(low), e.at(high)
	return min(a, b), max(a, b)
}

// A limit is the two ends of an axis, and the values between which it stays.
type limit struct {
	from, to  end
	low, high int64
}

// parent returns the axis that the ends follow. It is the later one if they differ.
func (l *limit) parent() int { return max(l.from.parent, l.to.parent) }

// hasTwoParents reports whether the ends follow different axes.
func (l *limit) hasTwoParents() bool {
	return l.from.parent != l.to.parent && min(l.from.parent, l.to.parent) != constantEnd
}

// room returns the line slope·v + intercept that is positive where to+1 lies above
// from, before either is rounded, at the value v of their parent. Where the line
// is positive, to-from+1 counts the range. Elsewhere the range is empty.
func (l *limit) room() (slope, intercept *big.Int) {
	product := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
	slope = product(l.to.Times, l.from.Over)
	slope.Sub(slope, product(l.from.Times, l.to.Over))
	intercept = product(l.to.Plus, l.from.Over)
	intercept.Sub(intercept, product(l.from.Plus, l.to.Over))
	intercept.Add(intercept, product(l.from.Over, l.to.Over))
	return slope, intercept
}

// crossing returns the greatest v at which a line has the same answer to "is it
// positive?" as it has far to the left. The slope is not 0. A crossing beyond the
// values of an axis is moved to the nearest of them.
func crossing(slope, intercept *big.Int) int64 {
	v := new(big.Int)
	if slope.Sign() > 0 {
		v.Div(v.Neg(intercept), slope)
	} else {
		v.Div(v.Sub(intercept, big.NewInt(1)), new(big.Int).Neg(slope))
	}
	if !fitsAxis(v) {
		return int64(v.Sign()) * -Unbounded
	}
	return v.Int64()
}

// resolve turns ranges into limits. It reports a grid that is plainly empty.
func resolve(ranges []Range) (limits []limit, isEmpty bool, err error) {
	endOf := func(constant int64, bound Bound) end {
		if !bound.IsSet() {
			return constantAt(constant)
		}
		return end{bound, slices.IndexFunc(ranges, func(r Range) bool { return r.Name == bound.Axis })}
	}
	for _, r := range ranges {
		limits = append(limits, limit{from: endOf(r.First, r.From), to: endOf(r.Last, r.To)})
	}
	for axis := range slices.Backward(limits) {
		tightenParent(limits, axis)
	}
	var low, high Point
	for axis := range limits {
		l := &limits[axis]
		for _, e := range []*end{&l.from, &l.to} {
			if e.parent == constantEnd {
				continue
			}
			if overflows(e.Bound, low[e.parent]) || overflows(e.Bound, high[e.parent]) {
				return nil, false, refusal.Errorf("%s would pass 2^63-1; narrow the range of %s", ranges[axis], e.Axis)
			}
			if low[e.parent] == high[e.parent] {
				*e = constantAt(e.at(&low))
			}
		}
		l.low, _ = l.from.across(&low, &high)
		_, l.high = l.to.across(&low, &high)
		if l.low > l.high {
			return limits, true, nil
		}
		low[axis], high[axis] = l.low, l.high
	}
	return limits, false, nil
}

// tightenParent moves a constant end of an axis's parent past the values for
// which the axis is sure to be empty. In n=0..9 k=3..n, n then starts at 3.
func tightenParent(limits []limit, axis int) {
	l := &limits[axis]
	if l.parent() == constantEnd || l.hasTwoParents() {
		return
	}
	parent := &limits[l.parent()]
	slope, intercept := l.room()
	switch {
	case slope.Sign() > 0 && parent.from.parent == constantEnd:
		if lastEmpty := crossing(slope, intercept); lastEmpty != Unbounded && lastEmpty != -Unbounded {
			parent.from.Plus = max(parent.from.Plus, lastEmpty+1)
		}
	case slope.Sign() < 0 && parent.to.parent == constantEnd:
		parent.to.Plus = min(parent.to.Plus, crossing(slope, intercept))
	}
}

func overflows(b Bound, axis int64) bool {
	numerator := big.NewInt(axis)
	numerator.Mul(numerator, big.NewInt(b.Times))
	numerator.Add(numerator, big.NewInt(b.Plus))
	return !fitsAxis(numerator)
}
