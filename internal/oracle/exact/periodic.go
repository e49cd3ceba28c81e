package exact

import (
	"math/big"

	"github.com/summa/summa/internal/expr"
)

// MaxPeriod is the longest period that is followed.
const MaxPeriod = 1 << 13

// A Periodic describes a function of y that has a value at every integer, and that is
// a polynomial with whole coefficients in t on each class y = r + t·Period.
type Periodic struct {
	Period int64
	Degree int
	// Slope is set if the function is Slope·y plus something that repeats every Period.
	Slope *big.Rat
}

// Periodic describes the expression as a function of the name in a slot, while the
// others have their values in a scope. It reports false unless the expression's form
// shows it to be such a function.
func (e *Expr) Periodic(slot int, s *Scope) (Periodic, bool) {
	varying := Slots(slot)
	switch {
	case !e.Uses(varying):
		_, ok := e.try(s)
		return Periodic{Period: 1, Slope: new(big.Rat)}, ok
	case e.op == expr.Name:
		return Periodic{Period: 1, Degree: 1, Slope: big.NewRat(1, 1)}, true
	case e.op == expr.If && !e.args[0].Uses(varying):
		branch, ok := e.branch(s)
		if !ok {
			return Periodic{}, false
		}
		return e.args[branch].Periodic(slot, s)
	}
	args := make([]Periodic, len(e.args))
	result := Periodic{Period: 1}
	for i, arg := range e.args {
		var ok bool
		if args[i], ok = arg.Periodic(slot, s); !ok {
			return result, false
		}
		result.Period = CommonPeriod(result.Period, args[i].Period)
		result.Degree = max(result.Degree, args[i].Degree)
	}
	ok := e.combine(&result, args, func(arg int) (Int, bool) { return e.args[arg].fixedValue(varying, s) })
	if result.Degree == 0 || result.Slope != nil && result.Slope.Sign() == 0 {
		result.Degree = 0
		result.Slope = new(big.Rat)
	}
	return result, ok && result.Period <= MaxPeriod && result.Degree < NotPolynomial
}

// combine turns the common period and the highest degree of an operation's arguments
// into its own description. constant gives the value of an argument that has only one.
func (e *Expr) combine(result *Periodic, args []Periodic, constant func(arg int) (Int, bool)) bool {
	a, b := args[0], args[len(args)-1]
	haveSlopes := a.Slope != nil && b.Slope != nil
	switch e.op {
	case expr.Neg:
		if haveSlopes {
			result.Slope = new(big.Rat).Neg(a.Slope)
		}
	case expr.Add:
		if haveSlopes {
			result.Slope = new(big.Rat).Add(a.Slope, b.Slope)
		}
	case expr.Sub:
		if haveSlopes {
			result.Slope = new(big.Rat).Sub(a.Slope, b.Slope)
		}
	case expr.Mul:
		result.Degree = a.Degree + b.Degree
		for i := range args {
			if factor, ok := constant(i); ok && haveSlopes {
				result.Slope = new(big.Rat).Mul(args[1-i].Slope, new(big.Rat).SetInt(factor.Big()))
			}
		}
	case expr.Div, expr.Mod:
		divisor, ok := constant(1)
		if !ok || divisor.Sign() == 0 {
			return false
		}
		result.Period = a.PeriodModulo(divisor)
		if e.op == expr.Mod {
			result.Degree = 0
		} else if haveSlopes {
			result.Slope = new(big.Rat).Quo(a.Slope, new(big.Rat).SetInt(divisor.Big()))
		}
	case expr.Pow:
		exponent, ok := constant(1)
		if !ok || exponent.Sign() < 0 || exponent.Compare(Of(NotPolynomial)) >= 0 {
			return false
		}
		result.Degree = int(min(int64(a.Degree)*exponent.small, NotPolynomial))
	case expr.If:
		return a.Degree == 0 // Each class then takes one branch.
	case expr.Isqrt:
		return false // It may have no value on some class.
	default:
		return result.Degree == 0 // Any function of things that repeat repeats with them.
	}
	return true
}

// PeriodModulo returns a period of the function modulo a number that is not 0, or
// else something above MaxPeriod. It is a multiple of the function's own.
func (p Periodic) PeriodModulo(modulus Int) int64 {
	// A polynomial with whole coefficients repeats modulo c when t has grown by c.
	period := modulus.Abs().Times(Of(p.Period))
	if p.Slope != nil {
		// A line does so as soon as it has risen by a multiple of c.
		rise := new(big.Rat).Quo(p.Slope, new(big.Rat).SetInt(modulus.Big()))
		period = OfBig(rise.Denom())
	}
	return CommonPeriod(p.Period, period.Min(Of(MaxPeriod+1)).small)
}

// CommonPeriod returns the least common multiple of two periods, or else MaxPeriod+1.
func CommonPeriod(a, b int64) int64 {
	divisor, rest := a, b
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	return min(a/divisor*b, MaxPeriod+1)
}
