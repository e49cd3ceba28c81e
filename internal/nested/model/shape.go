package model

import (
	"github.com/summa/summa/internal/expr"
)

const (
	// MaxPeriod is the longest period that is followed.
	MaxPeriod = 1 << 12
	// maxShapeDegree keeps degrees from overflowing.
	maxShapeDegree = 1 << 15
)

// A Shape says that an expression is defined for every value of one variable, and is a polynomial on
// each residue class modulo a period. On the class r + t·Period, its coefficients in t are whole numbers.
type Shape struct {
	Period, Degree int64
	// If IsSteady, the expression gains the same in every period: i + i/3 gains 4 in every 3.
	IsSteady bool
	Gain     expr.Int
}

// PeriodWithin returns the period of a quasi-polynomial into which this steady bound is put.
func (s Shape) PeriodWithin(period int64) int64 {
	return s.Period * period / gcd(int64(s.Gain.Residue(uint64(period))), period)
}

// gainOver returns the gain over a multiple of the period.
func (s Shape) gainOver(period int64) expr.Int { return s.Gain.Mul(expr.Word(period / s.Period)) }

// A shaper finds shapes in the variable of one slot, while the other names have their values at a point.
type shaper struct {
	e    *expr.Expr
	slot int
	at   *Point
}

// ShapeOf returns the shape of an expression in the variable of a slot, where its form proves one. The
// other names have their values at a point.
func ShapeOf(e *expr.Expr, slot int, at *Point) (Shape, bool) {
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

func (s shaper) of(node *expr.Node) (Shape, bool) {
	if !node.Uses(s.slot) {
		_, ok := s.constant(node)
		return Shape{Period: 1, IsSteady: true}, ok
	}
	if node.Op == expr.Name {
		return Shape{Period: 1, Degree: 1, IsSteady: true, Gain: One}, true
	}
	if node.Op == expr.If {
		switch condition, isConstant := s.constant(node.Args[0]); {
		case isConstant && condition.Sign() != 0:
			return s.of(node.Args[1])
		case isConstant:
			return s.of(node.Args[2])
		}
	}

	var args [3]Shape
	result := Shape{Period: 1}
	for k, arg := range node.Args {
		var ok bool
		if args[k], ok = s.of(arg); !ok {
			return result, false
		}
		result.Period = LCM(result.Period, args[k].Period)
		result.Degree = max(result.Degree, args[k].Degree)
	}
	result, ok := s.apply(node, args, result)
	if result.IsSteady && result.Gain.Sign() == 0 {
		result.Degree = 0
	}
	result.IsSteady = result.IsSteady || result.Degree == 0
	return result, ok && result.Period <= MaxPeriod && result.Degree <= maxShapeDegree
}

// apply returns the shape of an operation. result starts with the common period of the arguments,
// and their highest degree.
func (s shaper) apply(node *expr.Node, args [3]Shape, result Shape) (Shape, bool) {
	a, b := args[0], args[1]
	switch node.Op {
	case expr.Neg:
		a.Gain = expr.Int{}.Sub(a.Gain)
		return a, true
	case expr.Add, expr.Sub:
		if node.Op == expr.Sub {
			b.Gain = expr.Int{}.Sub(b.Gain)
		}
		if a.IsSteady && b.IsSteady {
			result.IsSteady = true
			result.Gain = a.gainOver(result.Period).Add(b.gainOver(result.Period))
		}
		return result, true
	case expr.Mul:
		for k, arg := range node.Args {
			if factor, ok := s.constant(arg); ok {
				other := args[1-k]
				other.Gain = other.Gain.Mul(factor)
				return other, true
			}
		}
		result.Degree = a.Degree + b.Degree
		return result, true
	case expr.Div, expr.Mod:
		return s.divide(node, a)
	case expr.Pow:
		exponent, isConstant := s.constant(node.Args[1])
		power, isWord := exponent.Int64()
		result.Degree = a.Degree * power
		return result, isConstant && isWord && 0 <= power && power <= maxShapeDegree
	case expr.If: // a periodic condition picks one branch for each class
		return result, a.Degree == 0
	case expr.Abs, expr.Not, expr.And, expr.Or, expr.Min, expr.Max,
		expr.Equal, expr.NotEqual, expr.Less, expr.LessEqual, expr.Greater, expr.GreaterEqual:
		return result, result.Degree == 0
	}
	return result, false
}

// divide returns the shape of a quotient or a remainder by a constant c. Over c periods, a
// polynomial with whole coefficients changes by a multiple of c, so the remainder repeats. A
// steady dividend may get there in fewer.
func (s shaper) divide(node *expr.Node, dividend Shape) (Shape, bool) {
	divisor, isConstant := s.constant(node.Args[1])
	size, isWord := Abs(divisor).Int64()
	if !isConstant || !isWord || size == 0 || size > MaxPeriod {
		return dividend, false
	}
	result := Shape{Period: dividend.Period * size}
	if dividend.IsSteady {
		result.Period = dividend.PeriodWithin(size)
	}
	if node.Op == expr.Mod {
		return result, true
	}
	result.Degree = dividend.Degree
	if dividend.IsSteady {
		result.IsSteady = true
		result.Gain, _ = dividend.gainOver(result.Period).DivMod(divisor)
	}
	return result, true
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// LCM returns the least common multiple of two periods.
func LCM(a, b int64) int64 { return a / gcd(a, b) * b }
