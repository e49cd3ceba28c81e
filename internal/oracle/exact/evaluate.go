package exact

import (
	"math"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/refusal"
)

// MaxNames is the most names that an expression has, as those of a sum do.
const MaxNames = 7

// A Scope holds the value of each name, by its slot. An evaluation that fails
// leaves its error here and goes on with 0, so callers need check only once in a while.
type Scope struct {
	Values [MaxNames]Int
	Err    error
}

// fail keeps the first error.
func (s *Scope) fail(err error) Int {
	if s.Err == nil {
		s.Err = err
	}
	return Int{}
}

// maxBits bounds a value met on the way, as the limit on digits bounds a result.
// A digit is a little less than 10/3 bits.
const maxBits = engine.MaxDigits * 10 / 3

// A definition that fails has no value to check a row against, so these are refusals.
var (
	errDivision = refusal.Errorf("an expression divides by zero")
	errExponent = refusal.Errorf("an expression has a negative exponent")
	errRoot     = refusal.Errorf("an expression takes the root of a negative number")
	errHuge     = refusal.Errorf("an expression passes the limit of %d digits", engine.MaxDigits)
)

// An Expr is a syntax tree that is ready to be evaluated. Any goroutine may use it.
type Expr struct {
	// At returns the expression's value in a scope.
	At func(*Scope) Int

	op    expr.Op
	args  []*Expr
	names Names
}

// Names is a set of names, with a bit for each slot.
type Names uint

// Slots returns the set of the names in some slots.
func Slots(slots ...int) Names {
	var names Names
	for _, slot := range slots {
		names |= 1 << slot
	}
	return names
}

// Uses reports whether the expression mentions any of the names.
func (e *Expr) Uses(names Names) bool { return e.names&names != 0 }

// Compile prepares a syntax tree.
func Compile(node *expr.Node) *Expr {
	switch node.Op {
	case expr.Number:
		return Constant(OfBig(node.Value))
	case expr.Name:
		return Name(node.Slot)
	}
	var args []*Expr
	for _, arg := range node.Args {
		args = append(args, Compile(arg))
	}
	return Apply(node.Op, args...)
}

// Constant returns the expression that is a number.
func Constant(value Int) *Expr {
	return &Expr{op: expr.Number, At: func(*Scope) Int { return value }}
}

// Name returns the expression that is the name in a slot.
func Name(slot int) *Expr {
	return &Expr{op: expr.Name, names: Slots(slot), At: func(s *Scope) Int { return s.Values[slot] }}
}

// Apply returns the expression that is an operation on others.
func Apply(op expr.Op, args ...*Expr) *Expr {
	e := &Expr{op: op, args: args}
	var of [3]func(*Scope) Int
	for i, arg := range args {
		e.names |= arg.names
		of[i] = arg.At
	}
	a, b, c := of[0], of[1], of[2]
	switch {
	case op == expr.And:
		e.At = func(s *Scope) Int { return truth(a(s).Sign() != 0 && b(s).Sign() != 0) }
	case op == expr.Or:
		e.At = func(s *Scope) Int { return truth(a(s).Sign() != 0 || b(s).Sign() != 0) }
	case op == expr.If:
		e.At = func(s *Scope) Int {
			if a(s).Sign() != 0 {
				return b(s)
			}
			return c(s)
		}
	case len(args) == 1:
		operation := unaryOperations[op]
		e.At = func(s *Scope) Int { return operation(s, a(s)) }
	default:
		operation := binaryOperations[op]
		e.At = func(s *Scope) Int { return operation(s, a(s), b(s)) }
	}
	return e
}

// Without returns the expression with 0 in place of some names.
func (e *Expr) Without(names Names) *Expr {
	switch {
	case !e.Uses(names):
		return e
	case e.op == expr.Name:
		return Constant(Int{})
	}
	var args []*Expr
	for _, arg := range e.args {
		args = append(args, arg.Without(names))
	}
	return Apply(e.op, args...)
}

// try evaluates an expression that may never be reached, so a failure is no error.
func (e *Expr) try(s *Scope) (value Int, ok bool) {
	earlier := s.Err
	s.Err = nil
	value = e.At(s)
	ok = s.Err == nil
	s.Err = earlier
	return value, ok
}

func truth(holds bool) Int { return Of(bit(holds)) }

func bit(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

var unaryOperations = map[expr.Op]func(s *Scope, a Int) Int{
	expr.Neg:   func(_ *Scope, a Int) Int { return a.Neg() },
	expr.Not:   func(_ *Scope, a Int) Int { return truth(a.Sign() == 0) },
	expr.Abs:   func(_ *Scope, a Int) Int { return a.Abs() },
	expr.Isqrt: (*Scope).squareRoot,
}

var binaryOperations = map[expr.Op]func(s *Scope, a, b Int) Int{
	expr.Add:          func(_ *Scope, a, b Int) Int { return a.Plus(b) },
	expr.Sub:          func(_ *Scope, a, b Int) Int { return a.Minus(b) },
	expr.Mul:          (*Scope).Multiply,
	expr.Div:          (*Scope).divide,
	expr.Mod:          func(s *Scope, a, b Int) Int { return a.Minus(b.Times(s.divide(a, b))) },
	expr.Pow:          (*Scope).raise,
	expr.Min:          func(_ *Scope, a, b Int) Int { return a.Min(b) },
	expr.Max:          func(_ *Scope, a, b Int) Int { return a.Max(b) },
	expr.Equal:        func(_ *Scope, a, b Int) Int { return truth(a.Compare(b) == 0) },
	expr.NotEqual:     func(_ *Scope, a, b Int) Int { return truth(a.Compare(b) != 0) },
	expr.Less:         func(_ *Scope, a, b Int) Int { return truth(a.Compare(b) < 0) },
	expr.LessEqual:    func(_ *Scope, a, b Int) Int { return truth(a.Compare(b) <= 0) },
	expr.Greater:      func(_ *Scope, a, b Int) Int { return truth(a.Compare(b) > 0) },
	expr.GreaterEqual: func(_ *Scope, a, b Int) Int { return truth(a.Compare(b) >= 0) },
}

// Multiply returns a·b, and fails if that passes the limit on digits.
func (s *Scope) Multiply(a, b Int) Int {
	product := a.Times(b)
	if product.large != nil && product.large.BitLen() > maxBits {
		return s.fail(errHuge)
	}
	return product
}

func (s *Scope) divide(a, b Int) Int {
	if b.Sign() == 0 {
		return s.fail(errDivision)
	}
	return a.Over(b)
}

func (s *Scope) raise(base, exponent Int) Int {
	if exponent.Sign() < 0 {
		return s.fail(errExponent)
	}
	if exponent.large != nil {
		// Only 0, 1 and -1 can stand such an exponent, and they need only its parity.
		exponent = Of(2*maxBits + int64(exponent.large.Bit(0)))
	}
	if exponent.small > 2 && float64(base.Big().BitLen()-1)*exponent.Float() > maxBits {
		return s.fail(errHuge)
	}
	result := Of(1)
	for left := exponent.small; left > 0; left /= 2 {
		if left%2 == 1 {
			result = s.Multiply(result, base)
		}
		if left > 1 {
			base = s.Multiply(base, base)
		}
	}
	return result
}

// floatRootBits is the length up to which a float64's square root never rounds up
// to a whole number.
const floatRootBits = 52

func (s *Scope) squareRoot(a Int) Int {
	switch {
	case a.Sign() < 0:
		return s.fail(errRoot)
	case a.large != nil || a.small >= 1<<floatRootBits:
		return OfBig(new(big.Int).Sqrt(a.Big()))
	}
	return Of(int64(math.Sqrt(float64(a.small))))
}
