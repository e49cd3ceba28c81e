// Package bound proves how large a formula's values can be over a box of points, by
// interval arithmetic, so that the type of a long table is known without computing it.
//
// An interval holds every value that a node can take in the box. Its ends are
// floating-point numbers, rounded outwards after every inexact operation. Where
// nothing is known, as of a term of the formula itself, the ends are infinite. A
// bound says nothing of whether a row has a value at all.
package bound

import (
	"math"
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// Within reports whether it can prove that every value between two corners is at
// most the limit in absolute value.
func Within(f *syntax.Formula, low, high grid.Point, limit *big.Int) bool {
	if f.IsSeries() {
		return false
	}
	i := between(low[0], high[0])
	j := between(low[1], high[1])
	slots := make(box, max(f.Slots, syntax.SlotK+1))
	for _, rule := range f.Rules {
		if !slots.match(rule, i, j) {
			continue
		}
		mayHold, mayFail := true, false
		if rule.Condition != nil {
			mayHold, mayFail = slots.truth(rule.Condition)
		}
		if mayHold && !isWithin(slots.of(rule.Value).magnitude(), limit) {
			return false
		}
		if !mayFail && fitsEveryPoint(rule) {
			break
		}
	}
	return true
}

func isWithin(magnitude float64, limit *big.Int) bool {
	if math.IsInf(magnitude, 0) {
		return false
	}
	whole, _ := big.NewFloat(magnitude).Int(nil)
	return whole.Cmp(limit) <= 0
}

func fitsEveryPoint(rule *syntax.Rule) bool {
	return rule.Indices[0].N == 1 && (len(rule.Indices) == 1 || rule.Indices[1].K == 1)
}

// A box holds an interval for the variable in each slot.
type box []interval

// match sets a rule's own n and k, and reports whether the rule may fit some point.
func (b box) match(rule *syntax.Rule, i, j interval) bool {
	solve := func(slot int, rest interval, step int64) bool {
		if step == 0 {
			b[slot] = interval{}
			return rest.has(0)
		}
		b[slot] = rest.div(between(step, step))
		return true
	}
	first := rule.Indices[0]
	if !solve(syntax.SlotN, i.sub(between(first.Plus, first.Plus)), first.N) {
		return false
	}
	if len(rule.Indices) == 1 {
		return true
	}
	second := rule.Indices[1]
	known := b[syntax.SlotN].mul(between(second.N, second.N)).add(between(second.Plus, second.Plus))
	return solve(syntax.SlotK, j.sub(known), second.K)
}

// truth reports whether a condition may hold, and whether it may fail.
func (b box) truth(node *syntax.Node) (mayHold, mayFail bool) {
	if node.Op == syntax.And || node.Op == syntax.Or {
		leftMayHold, leftMayFail := b.truth(node.Args[0])
		rightMayHold, rightMayFail := b.truth(node.Args[1])
		if node.Op == syntax.And {
			return leftMayHold && rightMayHold, leftMayFail || rightMayFail
		}
		return leftMayHold || rightMayHold, leftMayFail && rightMayFail
	}
	difference := b.of(node.Args[0]).sub(b.of(node.Args[1]))
	switch node.Op {
	case syntax.Less:
		return difference.low < 0, difference.high >= 0
	case syntax.AtMost:
		return difference.low <= 0, difference.high > 0
	case syntax.Equal:
		return difference.has(0), true
	}
	return true, difference.has(0)
}

// of returns an interval that holds every value of a node.
func (b box) of(node *syntax.Node) interval {
	switch node.Op {
	case syntax.Number:
		return around(node.Value)
	case syntax.Variable:
		return b[node.Slot]
	case syntax.Negate:
		return b.of(node.Args[0]).neg()
	case syntax.Sum, syntax.Product:
		return b.ofLoop(node)
	case syntax.Call:
		return b.ofCall(node)
	case syntax.Term:
		return everything
	}
	x, y := b.of(node.Args[0]), b.of(node.Args[1])
	switch node.Op {
	case syntax.Add:
		return x.add(y)
	case syntax.Subtract:
		return x.sub(y)
	case syntax.Multiply:
		return x.mul(y)
	case syntax.Divide:
		return x.div(y)
	case syntax.Power:
		return x.pow(y)
	case syntax.Mod:
		if x.low >= 0 {
			return interval{0, max(0, min(x.high, y.high))}
		}
		return interval{0, max(0, y.high)}
	}
	return everything
}

func (b box) ofLoop(node *syntax.Node) interval {
	lower, upper := b.of(node.Args[0]), b.of(node.Args[1]).floor()
	count := upper.sub(lower).add(interval{1, 1})
	count = interval{max(0, count.low), max(0, count.high)}
	outer := b[node.Slot]
	b[node.Slot] = interval{lower.low, max(lower.low, upper.high)}
	body := b.of(node.Args[2])
	b[node.Slot] = outer
	if node.Op == syntax.Sum {
		return body.mul(count)
	}
	return body.powerMagnitude(count.high)
}

func (b box) ofCall(node *syntax.Node) interval {
	x := b.of(node.Args[0])
	switch node.Function {
	case syntax.Floor:
		return x.floor()
	case syntax.Ceiling:
		return x.neg().floor().neg()
	case syntax.Abs:
		return interval{max(0, x.low, -x.high), x.magnitude()}
	case syntax.Min, syntax.Max, syntax.GCD, syntax.LCM:
		for _, arg := range node.Args[1:] {
			x = fold(node.Function, x, b.of(arg))
		}
		return x
	case syntax.Binomial:
		return binomial(x, b.of(node.Args[1]))
	case syntax.Factorial, syntax.DoubleFactorial:
		return interval{1, x.powerMagnitude(x.magnitude()).high}
	case syntax.Superfactorial:
		return x.powerMagnitude(x.mul(x).magnitude())
	}
	// Every other named number of index n is at most (|n|+3)^|n| + 1 in size, and some are negative.
	n := interval{0, x.magnitude()}
	size := n.add(interval{3, 3}).powerMagnitude(n.high).add(interval{1, 1}).high
	return interval{-size, size}
}

func fold(function syntax.Function, x, y interval) interval {
	switch function {
	case syntax.Min:
		return interval{min(x.low, y.low), min(x.high, y.high)}
	case syntax.Max:
		return interval{max(x.low, y.low), max(x.high, y.high)}
	case syntax.LCM:
		return interval{0, x.mul(y).magnitude()}
	}
	// A gcd is at least 1 and at most its argument, for each argument that is not 0.
	common := interval{0, max(x.magnitude(), y.magnitude())}
	for _, argument := range []interval{x, y} {
		if !argument.has(0) {
			common = interval{1, max(1, min(common.high, argument.magnitude()))}
		}
	}
	return common
}

// binomial bounds each factor (n-i)/(i+1) of binomial(n,k), for a small k.
func binomial(n, k interval) interval {
	const mostFactors = 256
	if k.high > mostFactors {
		return everything
	}
	product := interval{1, 1}
	hull := interval{math.Inf(1), math.Inf(-1)}
	if k.low < 0 {
		hull = interval{}
	}
	for i := 0.0; i <= k.high; i++ {
		if i >= k.low {
			hull = interval{min(hull.low, product.low), max(hull.high, product.high)}
		}
		product = product.mul(n.sub(interval{i, i})).div(interval{i + 1, i + 1})
	}
	if hull.low > hull.high { // No k is an integer.
		return everything
	}
	return hull
}
