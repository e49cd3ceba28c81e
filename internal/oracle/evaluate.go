package oracle

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
)

// A scope holds the values of an expression's names. An evaluation that fails
// leaves its error here and goes on with 0, so callers check once in a while.
type scope struct {
	values [slotCount]integer
	err    error
}

func (s *scope) fail(err error) integer {
	if s.err == nil {
		s.err = err
	}
	return integer{}
}

type function func(*scope) integer

// maxBits bounds a value met on the way, as the limit on digits bounds a result.
const maxBits = engine.MaxDigits * 10 / 3

var (
	errDivision = errors.New("an expression divides by zero")
	errExponent = errors.New("an expression has a negative exponent")
	errRoot     = errors.New("an expression takes the root of a negative number")
	errHuge     = fmt.Errorf("an expression passes the limit of %d digits", engine.MaxDigits)
)

func truth(holds bool) integer {
	if holds {
		return word(1)
	}
	return word(0)
}

var unary = map[expr.Op]func(s *scope, a integer) integer{
	expr.Neg: func(_ *scope, a integer) integer { return integer{}.minus(a) },
	expr.Not: func(_ *scope, a integer) integer { return truth(a.sign() == 0) },
	expr.Abs: func(_ *scope, a integer) integer { return greater(a, integer{}.minus(a)) },
	expr.Isqrt: func(s *scope, a integer) integer {
		if a.sign() < 0 {
			return s.fail(errRoot)
		}
		return squareRoot(a)
	},
}

var binaryOps = map[expr.Op]func(s *scope, a, b integer) integer{
	expr.Add:          func(_ *scope, a, b integer) integer { return a.plus(b) },
	expr.Sub:          func(_ *scope, a, b integer) integer { return a.minus(b) },
	expr.Mul:          multiply,
	expr.Div:          divide,
	expr.Mod:          func(s *scope, a, b integer) integer { return a.minus(b.times(divide(s, a, b))) },
	expr.Pow:          raise,
	expr.Min:          func(_ *scope, a, b integer) integer { return lesser(a, b) },
	expr.Max:          func(_ *scope, a, b integer) integer { return greater(a, b) },
	expr.Equal:        func(_ *scope, a, b integer) integer { return truth(a.compare(b) == 0) },
	expr.NotEqual:     func(_ *scope, a, b integer) integer { return truth(a.compare(b) != 0) },
	expr.Less:         func(_ *scope, a, b integer) integer { return truth(a.compare(b) < 0) },
	expr.LessEqual:    func(_ *scope, a, b integer) integer { return truth(a.compare(b) <= 0) },
	expr.Greater:      func(_ *scope, a, b integer) integer { return truth(a.compare(b) > 0) },
	expr.GreaterEqual: func(_ *scope, a, b integer) integer { return truth(a.compare(b) >= 0) },
}

func compile(node *expr.Node) function {
	var args [3]function
	for i, arg := range node.Args {
		args[i] = compile(arg)
	}
	a, b, c := args[0], args[1], args[2]
	switch node.Op {
	case expr.Number:
		value := fromBig(node.Value)
		return func(*scope) integer { return value }
	case expr.Name:
		slot := node.Slot
		return func(s *scope) integer { return s.values[slot] }
	case expr.And:
		return func(s *scope) integer { return truth(a(s).sign() != 0 && b(s).sign() != 0) }
	case expr.Or:
		return func(s *scope) integer { return truth(a(s).sign() != 0 || b(s).sign() != 0) }
	case expr.If:
		return func(s *scope) integer {
			if a(s).sign() != 0 {
				return b(s)
			}
			return c(s)
		}
	}
	if op, ok := unary[node.Op]; ok {
		return func(s *scope) integer { return op(s, a(s)) }
	}
	op := binaryOps[node.Op]
	return func(s *scope) integer { return op(s, a(s), b(s)) }
}

func multiply(s *scope, a, b integer) integer {
	product := a.times(b)
	if product.large != nil && product.large.BitLen() > maxBits {
		return s.fail(errHuge)
	}
	return product
}

func divide(s *scope, a, b integer) integer {
	if b.sign() == 0 {
		return s.fail(errDivision)
	}
	return a.over(b)
}

func raise(s *scope, base, exponent integer) integer {
	if exponent.sign() < 0 {
		return s.fail(errExponent)
	}
	if exponent.large != nil { // only 0, 1 and -1 can stand this, and they need only its parity
		exponent = word(maxBits&^1 + 2 + int64(exponent.large.Bit(0)))
	}
	if exponent.small > 2 && float64(base.big().BitLen()-1)*exponent.float() > maxBits {
		return s.fail(errHuge)
	}
	result := word(1)
	for left := exponent.small; left > 0; left /= 2 {
		if left%2 == 1 {
			result = multiply(s, result, base)
		}
		if left > 1 {
			base = multiply(s, base, base)
		}
	}
	return result
}

func squareRoot(a integer) integer {
	if a.large != nil || a.small >= 1<<52 {
		return fromBig(new(big.Int).Sqrt(a.big()))
	}
	return word(int64(math.Sqrt(float64(a.small)))) // a double's root is exact enough below 2^52
}
