package exact

import (
	"math"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/expr"
)

// runBits bounds the length of every value in a run. Adding a few such values
// cannot overflow.
const runBits = 60

// shortBits is a length up to which an estimate does no harm, since any product of two
// such values fits a run.
const shortBits = runBits / 2

// A Runner evaluates an expression while one name counts up. It does each
// operation for the whole run at once, in int64, which is many times quicker than
// calling At for each value. It is for one goroutine.
type Runner struct {
	e       *Expr
	varying Names
	args    []*Runner
	values  []int64
	length  int // in bits: no value is further from 0 than 2^length
	// Where the name does not occur, so many values are already this constant.
	constant  int64
	constants int
}

// Runner returns a Runner for the name in a slot.
func (e *Expr) Runner(slot int) *Runner {
	r := &Runner{e: e, varying: Slots(slot)}
	if e.Uses(r.varying) {
		for _, arg := range e.args {
			r.args = append(r.args, arg.Runner(slot))
		}
	}
	return r
}

// Run returns the values as the name takes count values from first. They last until
// the next call. It returns nil if any part of the expression fails or grows too
// long, even in a branch that is not taken. At then tells what holds at each value.
func (r *Runner) Run(s *Scope, first Int, count int) []int64 {
	if !fitsRun(first) || !r.run(s, first.small, count) {
		return nil
	}
	return r.values
}

func fitsRun(value Int) bool { return value.large == nil && magnitude(value.small) < 1<<runBits }

func (r *Runner) run(s *Scope, first int64, count int) bool {
	r.values = slices.Grow(r.values[:0], count)[:count]
	values := r.values
	switch {
	case !r.e.Uses(r.varying):
		value, ok := r.e.try(s)
		if value.small != r.constant || count > r.constants {
			for i := range values {
				values[i] = value.small
			}
			r.constant = value.small
			r.constants = count
		}
		r.length = bits.Len64(magnitude(value.small))
		return ok && fitsRun(value)
	case r.e.op == expr.Name:
		for i := range values {
			values[i] = first + int64(i)
		}
		r.length = bits.Len64(magnitude(first) | magnitude(first+int64(count)))
		return r.length <= runBits
	case r.e.op == expr.If && !r.e.args[0].Uses(r.varying):
		branch, ok := r.e.branch(s)
		if !ok || !r.args[branch].run(s, first, count) {
			return false
		}
		copy(values, r.args[branch].values)
		r.length = r.args[branch].length
		return true
	}
	for _, arg := range r.args {
		if !arg.run(s, first, count) {
			return false
		}
	}
	if !r.operate() {
		return false
	}
	if r.e.op == expr.Add || r.e.op == expr.Sub {
		r.length = max(r.args[0].length, r.args[1].length) + 1
		if r.length <= shortBits {
			return true
		}
	}
	var magnitudes uint64
	for _, value := range values {
		magnitudes |= magnitude(value)
	}
	r.length = bits.Len64(magnitudes)
	return r.length <= runBits
}

// branch returns which argument of an If is taken, unless its condition fails.
func (e *Expr) branch(s *Scope) (arg int, ok bool) {
	condition, ok := e.args[0].try(s)
	if condition.Sign() != 0 {
		return 1, ok
	}
	return 2, ok
}

// operate combines the values of the arguments, and reports whether it could.
func (r *Runner) operate() bool {
	values := r.values
	a := r.args[0].values[:len(values)]
	b := r.args[len(r.args)-1].values[:len(values)]
	switch r.e.op {
	case expr.Add:
		for i := range values {
			values[i] = a[i] + b[i]
		}
	case expr.Sub:
		for i := range values {
			values[i] = a[i] - b[i]
		}
	case expr.Mul:
		for i := range values {
			values[i] = a[i] * b[i]
		}
		return r.args[0].length+r.args[1].length < 63
	case expr.Div, expr.Mod:
		return divideRun(values, a, b, r.e.op == expr.Mod)
	case expr.Pow:
		return raiseRun(values, a, b, r.args[0].length)
	case expr.Isqrt:
		for i := range values {
			values[i] = int64(math.Sqrt(float64(a[i])))
		}
		return slices.Min(a) >= 0 && r.args[0].length <= floatRootBits
	case expr.If:
		copy(values, b)
		for i, taken := range r.args[1].values {
			if a[i] != 0 {
				values[i] = taken
			}
		}
	default:
		operation := safeOperations[r.e.op]
		for i := range values {
			values[i] = operation(a[i], b[i])
		}
	}
	return true
}

// safeOperations can neither fail nor overflow. Those of one argument ignore b.
var safeOperations = [...]func(a, b int64) int64{
	expr.Neg:          func(a, _ int64) int64 { return -a },
	expr.Not:          func(a, _ int64) int64 { return bit(a == 0) },
	expr.Abs:          func(a, _ int64) int64 { return max(a, -a) },
	expr.Min:          func(a, b int64) int64 { return min(a, b) },
	expr.Max:          func(a, b int64) int64 { return max(a, b) },
	expr.Equal:        func(a, b int64) int64 { return bit(a == b) },
	expr.NotEqual:     func(a, b int64) int64 { return bit(a != b) },
	expr.Less:         func(a, b int64) int64 { return bit(a < b) },
	expr.LessEqual:    func(a, b int64) int64 { return bit(a <= b) },
	expr.Greater:      func(a, b int64) int64 { return bit(a > b) },
	expr.GreaterEqual: func(a, b int64) int64 { return bit(a >= b) },
	expr.And:          func(a, b int64) int64 { return bit(a != 0 && b != 0) },
	expr.Or:           func(a, b int64) int64 { return bit(a != 0 || b != 0) },
}

func divideRun(values, a, b []int64, wantsRemainder bool) bool {
	for i := range values {
		switch {
		case b[i] > 0:
			values[i] = floorDivide(a[i], b[i])
		case b[i] < 0:
			values[i] = floorDivide(-a[i], -b[i])
		default:
			return false
		}
		if wantsRemainder {
			values[i] = a[i] - values[i]*b[i]
		}
	}
	return true
}

func raiseRun(values, bases, exponents []int64, baseLength int) bool {
	for i, exponent := range exponents {
		base := bases[i]
		if base == -1 && exponent > 0 {
			exponent %= 2
		}
		if exponent < 0 || exponent > runBits || exponent*int64(baseLength) > runBits {
			return false
		}
		values[i] = 1
		for range exponent {
			values[i] *= base
		}
	}
	return true
}
