// Package exact evaluates the expressions of a formula over the rationals.
//
// A Value stays in machine words while it can. Every operation on values is a
// method of the Budget that pays for it, so that no formula can take unbounded
// time or memory. An Evaluator compiles each node of a tree once, into a closure.
// A closure may remember its last result, and reach the next by a small step: a
// binomial by a ratio, a power by one more factor, a sum by its new terms. A long sum
// takes the ratios of its factorials and powers by Horner's rule.
//
// An operation that fails panics with an *Error, which keeps the arithmetic free
// of error checks. Evaluator.Eval returns it as an error. Whoever calls a Budget's
// methods or a compiled Expression directly must defer Catch.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
)

// A Value is a rational number. Nothing changes it, and its zero value is 0.
//
// A value that is an integer is always held as one, and in a word if it fits. A
// wide fraction need not be in lowest terms, because a long gcd costs more than
// all the other work on it.
type Value struct {
	num  int64 // never the least int64, so that it can be negated
	den  int64 // 0 for an integer, isWide for a wide value, and otherwise at least 2
	wide *wide
}

const isWide = -1

type wide struct {
	num       big.Int
	den       *big.Int // nil for an integer
	isReduced bool
}

var (
	one    = Value{num: 1}
	bigOne = big.NewInt(1)
)

// Int returns an integer as a Value.
func Int(v int64) Value {
	if v == math.MinInt64 {
		return FromBig(big.NewInt(v))
	}
	return Value{num: v}
}

// FromBig returns an integer as a Value. The caller must not change it afterwards.
func FromBig(v *big.Int) Value {
	if fitsWord(v) {
		return Value{num: v.Int64()}
	}
	return Value{den: isWide, wide: &wide{num: *v}}
}

func fitsWord(v *big.Int) bool { return v.BitLen() < 64 }

// wordFraction returns num/den in lowest terms, for den > 0.
func wordFraction(num, den int64) Value {
	if num%den == 0 {
		return Value{num: num / den}
	}
	common := wordGCD(num, den)
	return Value{num: num / common, den: den / common}
}

// lowestFraction returns num/den, which are coprime, for den > 0.
func lowestFraction(num, den *big.Int) Value {
	switch {
	case den.Cmp(bigOne) == 0:
		return FromBig(num)
	case fitsWord(num) && fitsWord(den):
		return wordFraction(num.Int64(), den.Int64())
	}
	return Value{den: isWide, wide: &wide{num: *num, den: den, isReduced: true}}
}

// Int64 returns the value, if it is an integer that fits a word.
func (v Value) Int64() (int64, bool) { return v.num, v.den == 0 }

// IsInt reports whether the value is an integer.
func (v Value) IsInt() bool { return v.den == 0 || v.den == isWide && v.wide.den == nil }

// IsZero reports whether the value is 0.
func (v Value) IsZero() bool { return v.num|v.den == 0 }

// Sign returns -1, 0 or 1.
func (v Value) Sign() int {
	if v.den == isWide {
		return v.wide.num.Sign()
	}
	return cmp.Compare(v.num, 0)
}

// Num returns the numerator, which the caller must not change. It is coprime to
// Den if the value came from Evaluator.Eval or Budget.Reduce.
func (v Value) Num() *big.Int {
	if v.den == isWide {
		return &v.wide.num
	}
	return big.NewInt(v.num)
}

// Den returns the positive denominator, which the caller must not change.
func (v Value) Den() *big.Int {
	switch {
	case v.IsInt():
		return bigOne
	case v.den == isWide:
		return v.wide.den
	}
	return big.NewInt(v.den)
}

// Rat returns the value as a new big.Rat.
func (v Value) Rat() *big.Rat {
	if v.IsInt() {
		return new(big.Rat).SetInt(v.Num())
	}
	return new(big.Rat).SetFrac(v.Num(), v.Den())
}

// Neg returns -v.
func (v Value) Neg() Value {
	if v.den != isWide {
		return Value{num: -v.num, den: v.den}
	}
	negated := *v.wide
	negated.num.Neg(&negated.num) // This flips the sign, and shares the words.
	return Value{den: isWide, wide: &negated}
}

// Abs returns |v|.
func (v Value) Abs() Value {
	if v.Sign() < 0 {
		return v.Neg()
	}
	return v
}

// Bytes returns the memory that the value holds besides its own three words.
func (v Value) Bytes() int64 {
	const header = 64 // the wide struct, and what the allocator rounds up
	if v.den != isWide {
		return 0
	}
	words := cap(v.wide.num.Bits())
	if v.wide.den != nil {
		words += cap(v.wide.den.Bits())
	}
	return header + 8*int64(words)
}

// words returns the length of the value, which is at least 1.
func (v Value) words() int64 {
	if v.den != isWide {
		return 1
	}
	return int64(len(v.wide.num.Bits()) + len(v.Den().Bits()))
}

// String writes the value for a message, and only describes a long one.
func (v Value) String() string {
	const longestWords = 4
	switch {
	case v.den == 0:
		return strconv.FormatInt(v.num, 10)
	case v.words() <= longestWords:
		return v.Rat().RatString()
	case v.IsInt():
		return "a number of about " + strconv.Itoa(int(float64(v.Num().BitLen())/bitsPerDigit)+1) + " digits"
	}
	return "a long fraction"
}

// wordGCD returns the greatest common divisor, which is not negative.
func wordGCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
