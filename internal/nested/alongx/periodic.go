package alongx

import (
	"context"
	"slices"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/newton"
	"github.com/summa/summa/internal/nested/solve"
)

// A quasi-polynomial of period P is a polynomial on each residue class modulo P. Call a bound
// steady if it gains a constant G whenever its variable gains its period: i + i/j gains j+1 in
// every j. Two facts carry quasi-polynomials from the term out to x.
//
//   - The running totals of a quasi-polynomial have the same period, and a degree higher by 1.
//   - Put a steady bound into a quasi-polynomial of period Q. The result has the same degree,
//     and its period is the least multiple of the bound's over which the bound gains a multiple of Q.
//
// For i + i/j, level j+1 has the period j+1, so level j has the period j, and level 1 is a plain
// polynomial. As for any polynomial, a difference of running totals is the sum over a range only
// while the range's length is not negative, so that is checked too.

// maxPeriod is the longest period that is followed.
const maxPeriod = 1 << 12

var errNotPeriodic = solve.Unsuited("the sum is not proved to be a polynomial in x")

// provePeriodic returns the form of a job of one n, over all its x, or else ErrUnsuited.
func provePeriodic(ctx context.Context, job solve.Job) (form, error) {
	if !job.OneVariable() || job.Uses(model.SlotX) {
		return form{}, errNotPeriodic
	}
	n := job.N.High
	term, ok := shapeOf(job.Term, job.Variable, model.Innermost(n, 0))
	if !ok {
		return form{}, errNotPeriodic
	}

	// Go inward to see that no length is negative, and note the shapes of the bounds on the way.
	type ends struct{ low, high shape }
	var levels []ends
	bounds, slot, states := job.First, model.SlotX, job.X.Interval()
	for level := range n {
		at := model.Outside(n, 0)
		at[model.SlotJ] = expr.Word(level)
		low, okLow := shapeOf(bounds.Low, slot, &at)
		high, okHigh := shapeOf(bounds.High, slot, &at)
		if !okLow || !okHigh || !low.isSteady || !high.isSteady {
			return form{}, errNotPeriodic
		}
		period := lcm(low.period, high.period)
		if period > maxPeriod {
			return form{}, errNotPeriodic
		}
		if err := job.Meter.Spend(ctx, (2*period+1)*job.EvalWork); err != nil {
			return form{}, err
		}
		if states, ok = nextStates(bounds, slot, &at, states, period); !ok {
			return form{}, errNotPeriodic
		}
		levels = append(levels, ends{low, high})
		bounds, slot = job.Next, job.Variable
	}

	f := form{term.period, term.degree + n}
	for _, e := range slices.Backward(levels) {
		f.period = lcm(e.low.periodWithin(f.period), e.high.periodWithin(f.period))
		if f.period > maxPeriod {
			return form{}, errNotPeriodic
		}
	}
	return f, nil
}

// nextStates encloses the ranges that steady bounds give over some states. It fails if one has a
// negative length. The bounds and the length each move one way from period to period, so their
// extremes lie in the first period of the states or in the last.
func nextStates(b model.Bounds, slot int, at *model.Point, states expr.Interval, period int64) (expr.Interval, bool) {
	lows, highs := model.Nothing, model.Nothing
	for k := range period {
		for _, state := range [...]expr.Int{states.Low.Add(expr.Word(k)), states.High.Sub(expr.Word(k))} {
			if state.Cmp(states.Low) < 0 || state.Cmp(states.High) > 0 {
				continue
			}
			at[slot] = state
			r, err := b.At(at)
			if err != nil || r.High.Add(model.One).Cmp(r.Low) < 0 {
				return model.Nothing, false
			}
			lows = lows.Join(expr.Interval{Low: r.Low, High: r.Low})
			highs = highs.Join(expr.Interval{Low: r.High, High: r.High})
		}
	}
	hull := expr.Interval{Low: lows.Low, High: highs.High}
	return hull, hull.Tame()
}

// A shape says that an expression is a quasi-polynomial in one variable, and is defined everywhere.
// On each class v = r + t·period, its coefficients in t are whole numbers.
type shape struct {
	period, degree int64
	// If isSteady, the expression gains the same in every period.
	isSteady bool
	gain     expr.Int
}

// periodWithin returns the period of a quasi-polynomial into which this steady bound is put.
func (s shape) periodWithin(period int64) int64 {
	return s.period * period / gcd(int64(s.gain.Residue(uint64(period))), period)
}

// gainOver returns the gain over a multiple of the period.
func (s shape) gainOver(period int64) expr.Int { return s.gain.Mul(expr.Word(period / s.period)) }

// A shaper finds shapes in the variable of one slot, while the other names have their values at a point.
type shaper struct {
	e    *expr.Expr
	slot int
	at   *model.Point
}

func shapeOf(e *expr.Expr, slot int, at *model.Point) (shape, bool) {
	return shaper{e, slot, at}.of(e.Root)
}

// constant returns the value of a tree that does not mention the variable.
func (s shaper) constant(node *expr.Node) (expr.Int, bool) {
	if node.Uses(s.slot) {
		return expr.Int{}, false
	}
	value, err := s.e.WithRoot(node).Eval(s.at[:])
	return value, err == nil
}

func (s shaper) of(node *expr.Node) (shape, bool) {
	if !node.Uses(s.slot) {
		_, ok := s.constant(node)
		return shape{period: 1, isSteady: true}, ok
	}
	if node.Op == expr.Name {
		return shape{period: 1, degree: 1, isSteady: true, gain: model.One}, true
	}
	if node.Op == expr.If {
		switch condition, isConstant := s.constant(node.Args[0]); {
		case isConstant && condition.Sign() != 0:
			return s.of(node.Args[1])
		case isConstant:
			return s.of(node.Args[2])
		}
	}

	var args [3]shape
	result := shape{period: 1}
	for k, arg := range node.Args {
		var ok bool
		if args[k], ok = s.of(arg); !ok {
			return result, false
		}
		result.period = lcm(result.period, args[k].period)
		result.degree = max(result.degree, args[k].degree)
	}
	result, ok := s.apply(node, args, result)
	if result.isSteady && result.gain.Sign() == 0 {
		result.degree = 0
	}
	result.isSteady = result.isSteady || result.degree == 0
	return result, ok && result.period <= maxPeriod && result.degree <= maxSamples
}

// apply returns the shape of an operation. result starts with the common period of the arguments,
// and their highest degree.
func (s shaper) apply(node *expr.Node, args [3]shape, result shape) (shape, bool) {
	a, b := args[0], args[1]
	switch node.Op {
	case expr.Neg:
		a.gain = expr.Int{}.Sub(a.gain)
		return a, true
	case expr.Add, expr.Sub:
		if node.Op == expr.Sub {
			b.gain = expr.Int{}.Sub(b.gain)
		}
		if a.isSteady && b.isSteady {
			result.isSteady = true
			result.gain = a.gainOver(result.period).Add(b.gainOver(result.period))
		}
		return result, true
	case expr.Mul:
		for k, arg := range node.Args {
			if factor, ok := s.constant(arg); ok {
				other := args[1-k]
				other.gain = other.gain.Mul(factor)
				return other, true
			}
		}
		result.degree = a.degree + b.degree
		return result, true
	case expr.Div, expr.Mod:
		return s.divide(node, a)
	case expr.Pow:
		exponent, isConstant := s.constant(node.Args[1])
		power, isSmall := newton.Within(exponent, maxSamples)
		result.degree = a.degree * power
		return result, isConstant && isSmall && power >= 0
	case expr.If: // a periodic condition picks one branch for each class
		return result, a.degree == 0
	case expr.Abs, expr.Not, expr.And, expr.Or, expr.Min, expr.Max,
		expr.Equal, expr.NotEqual, expr.Less, expr.LessEqual, expr.Greater, expr.GreaterEqual:
		return result, result.degree == 0
	}
	return result, false
}

// divide returns the shape of a quotient or a remainder by a constant c. Over c periods, a
// polynomial with whole coefficients changes by a multiple of c, so the remainder repeats. A
// steady dividend may get there in fewer.
func (s shaper) divide(node *expr.Node, dividend shape) (shape, bool) {
	divisor, isConstant := s.constant(node.Args[1])
	size, isSmall := newton.Within(model.Abs(divisor), maxPeriod)
	if !isConstant || !isSmall || size == 0 {
		return dividend, false
	}
	result := shape{period: dividend.period * size}
	if dividend.isSteady {
		result.period = dividend.periodWithin(size)
	}
	if node.Op == expr.Mod {
		return result, true
	}
	result.degree = dividend.degree
	if dividend.isSteady {
		result.isSteady = true
		result.gain, _ = dividend.gainOver(result.period).DivMod(divisor)
	}
	return result, true
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func lcm(a, b int64) int64 { return a / gcd(a, b) * b }
