package expr

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
)

var (
	errZeroDivisor      = errors.New("divides by zero")
	errNegativeExponent = errors.New("has a negative exponent")
	errNegativeRoot     = errors.New("takes the root of a negative number")
	errTooLong          = errors.New("passes the limit of 10 million digits")
)

// compiled evaluates a tree, given one value for each name.
type compiled func(values []Int) (Int, error)

// Eval returns the expression's value, given one value for each name. An error
// names the expression and the point.
func (e *Expr) Eval(values []Int) (Int, error) {
	value, err := e.eval(values)
	if err != nil {
		return Int{}, e.Fault(values, err.Error())
	}
	return value, nil
}

// Fault describes what is wrong with the expression at a point, as in
// "--term 'i-1' is negative at i=0".
func (e *Expr) Fault(values []Int, what string) error {
	var point []string
	for slot, name := range e.names {
		if e.Root.Uses(slot) {
			point = append(point, name+"="+values[slot].String())
		}
	}
	if point != nil {
		what += " at " + strings.Join(point, ", ")
	}
	return fmt.Errorf("%s %s", e, what)
}

// String names the expression for a message, as it was typed.
func (e *Expr) String() string {
	const longest = 60
	source := []rune(oneLine(e.Source))
	if len(source) > longest {
		source = slices.Concat(source[:longest], []rune("..."))
	}
	return fmt.Sprintf("%s '%s'", e.Flag, string(source))
}

// compile turns a tree into closures, so that evaluating it does not switch on each Op again.
func compile(node *Node) compiled {
	args := make([]compiled, len(node.Args))
	for i, arg := range node.Args {
		args[i] = compile(arg)
	}
	switch node.Op {
	case Number:
		return constant(FromBig(node.Value))
	case Name:
		slot := node.Slot
		return func(values []Int) (Int, error) { return values[slot], nil }
	case If:
		return choice(args[0], args[1], args[2])
	case And:
		return choice(args[0], asTruth(args[1]), constant(Word(0)))
	case Or:
		return choice(args[0], constant(Word(1)), asTruth(args[1]))
	case Neg, Not, Abs, Isqrt:
		args = append(args, constant(Word(0))) // the second argument, which they ignore
	}
	left, right := args[0], args[1]
	operation := operations[node.Op]
	return func(values []Int) (Int, error) {
		a, err := left(values)
		if err != nil {
			return a, err
		}
		b, err := right(values)
		if err != nil {
			return b, err
		}
		return operation(a, b)
	}
}

func constant(value Int) compiled {
	return func([]Int) (Int, error) { return value, nil }
}

// asTruth gives 1 for any value but 0.
func asTruth(value compiled) compiled { return choice(value, constant(Word(1)), constant(Word(0))) }

// choice evaluates only the branch that the condition picks.
func choice(condition, yes, no compiled) compiled {
	return func(values []Int) (Int, error) {
		switch c, err := condition(values); {
		case err != nil:
			return c, err
		case c.Sign() != 0:
			return yes(values)
		}
		return no(values)
	}
}

// operations need all their arguments. Those that have only one ignore b.
var operations = [...]func(a, b Int) (Int, error){
	Neg:          func(a, _ Int) (Int, error) { return a.Neg(), nil },
	Abs:          func(a, _ Int) (Int, error) { return a.Abs(), nil },
	Not:          func(a, _ Int) (Int, error) { return truth(a.Sign() == 0) },
	And:          func(a, b Int) (Int, error) { return truth(a.Sign() != 0 && b.Sign() != 0) },
	Or:           func(a, b Int) (Int, error) { return truth(a.Sign() != 0 || b.Sign() != 0) },
	Isqrt:        squareRoot,
	Add:          func(a, b Int) (Int, error) { return a.Add(b), nil },
	Sub:          func(a, b Int) (Int, error) { return a.Sub(b), nil },
	Mul:          multiply,
	Div:          divide,
	Mod:          remainder,
	Pow:          Int.Pow,
	Min:          func(a, b Int) (Int, error) { return a.Min(b), nil },
	Max:          func(a, b Int) (Int, error) { return a.Max(b), nil },
	Equal:        func(a, b Int) (Int, error) { return truth(a.Cmp(b) == 0) },
	NotEqual:     func(a, b Int) (Int, error) { return truth(a.Cmp(b) != 0) },
	Less:         func(a, b Int) (Int, error) { return truth(a.Cmp(b) < 0) },
	LessEqual:    func(a, b Int) (Int, error) { return truth(a.Cmp(b) <= 0) },
	Greater:      func(a, b Int) (Int, error) { return truth(a.Cmp(b) > 0) },
	GreaterEqual: func(a, b Int) (Int, error) { return truth(a.Cmp(b) >= 0) },
}

func truth(holds bool) (Int, error) {
	if holds {
		return Word(1), nil
	}
	return Int{}, nil
}

// multiply fails only where the product is sure to pass MaxBits.
func multiply(a, b Int) (Int, error) {
	if (a.wide != nil || b.wide != nil) && a.BitLen()+b.BitLen()-1 > MaxBits {
		return Int{}, errTooLong
	}
	return a.Mul(b), nil
}

func divide(a, b Int) (Int, error) {
	switch {
	case a.wide == nil && a.word >= 0 && b.word > 0:
		return Word(a.word / b.word), nil
	case b.Sign() == 0:
		return Int{}, errZeroDivisor
	}
	quotient, _ := a.DivMod(b)
	return quotient, nil
}

func remainder(a, b Int) (Int, error) {
	if b.Sign() == 0 {
		return Int{}, errZeroDivisor
	}
	_, rest := a.DivMod(b)
	return rest, nil
}

func squareRoot(a, _ Int) (Int, error) {
	// Up to this length, a float64 holds the number, and its root never rounds up to a whole one.
	const floatBits = 52
	switch {
	case a.Sign() < 0:
		return Int{}, errNegativeRoot
	case a.BitLen() <= floatBits:
		return Word(int64(math.Sqrt(float64(a.word)))), nil
	}
	return FromBig(new(big.Int).Sqrt(a.Big())), nil
}

// Pow returns a to a power, unless that is negative or the result too long.
func (a Int) Pow(exponent Int) (Int, error) {
	switch {
	case exponent.Sign() < 0:
		return Int{}, errNegativeExponent
	case exponent.Sign() == 0:
		return Word(1), nil
	case a.BitLen() <= 1:
		// The powers of 0, 1 and -1 depend only on whether the exponent is odd or even.
		exponent = Word(2 - int64(exponent.Residue(2)))
	case exponent.wide != nil || exponent.word > MaxBits:
		return Int{}, errTooLong
	case exponent.word*int64(a.BitLen()) > MaxBits && float64(exponent.word)*log2(a) > MaxBits:
		return Int{}, errTooLong
	}
	// Square and multiply, from the exponent's second bit down.
	result := a
	for bit := exponent.BitLen() - 2; bit >= 0; bit-- {
		result = result.Mul(result)
		if exponent.word>>bit&1 == 1 {
			result = result.Mul(a)
		}
	}
	return result, nil
}

// log2 is the logarithm of |a|, for a ≠ 0.
func log2(a Int) float64 {
	const keptBits = 62 // so that they fit an int64, even if the shift rounds a negative number down
	dropped := max(0, a.BitLen()-keptBits)
	top := new(big.Int).Rsh(a.Big(), uint(dropped))
	return math.Log2(math.Abs(float64(top.Int64()))) + float64(dropped)
}
