// Package exact evaluates and analyses the expressions of sums and processes for
// the oracle. It takes only their syntax trees from package expr.
//
// A bound, a condition or a divisor decides which terms there are, so it cannot be
// known only as a residue. Expressions are therefore evaluated exactly, and reduced
// afterwards.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/oracle/residue"
)

// An Int is an immutable integer that allocates only beyond int64. Its zero value
// is 0. Equal integers are sure to be == only if they fit an int64.
type Int struct {
	small int64
	large *big.Int // nil if the value fits small
}

// Of returns an int64 as an Int.
func Of(value int64) Int { return Int{small: value} }

// OfBig returns a big.Int, which the caller must not change afterwards, as an Int.
func OfBig(value *big.Int) Int {
	if value.IsInt64() {
		return Of(value.Int64())
	}
	return Int{large: value}
}

// Int64 returns the value, and whether it fits.
func (a Int) Int64() (int64, bool) { return a.small, a.large == nil }

// Big returns the value, which the caller must not change.
func (a Int) Big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Float returns about the value, which may be infinite.
func (a Int) Float() float64 {
	if a.large == nil {
		return float64(a.small)
	}
	return math.Ldexp(float64(a.large.Sign()), a.large.BitLen()-1)
}

// Words returns how many words the value takes beyond the Int itself.
func (a Int) Words() int {
	if a.large == nil {
		return 0
	}
	return a.large.BitLen()/64 + 1
}

// Residue returns the value modulo m.
func (a Int) Residue(m *residue.Modulus) uint64 {
	if a.large != nil {
		return m.OfBig(a.large)
	}
	return m.OfInt64(a.small)
}

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// Compare returns the sign of a-b.
func (a Int) Compare(b Int) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.Big().Cmp(b.Big())
}

// Plus returns a+b.
func (a Int) Plus(b Int) Int {
	sum := a.small + b.small
	if a.large == nil && b.large == nil && (sum > a.small) == (b.small > 0) {
		return Of(sum)
	}
	return OfBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Minus returns a-b.
func (a Int) Minus(b Int) Int {
	difference := a.small - b.small
	if a.large == nil && b.large == nil && (difference < a.small) == (b.small > 0) {
		return Of(difference)
	}
	return OfBig(new(big.Int).Sub(a.Big(), b.Big()))
}

// Next returns a+1.
func (a Int) Next() Int { return a.Plus(Of(1)) }

// Neg returns -a.
func (a Int) Neg() Int { return Int{}.Minus(a) }

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Times returns a·b.
func (a Int) Times(b Int) Int {
	if a.large == nil && b.large == nil && bits.Len64(magnitude(a.small))+bits.Len64(magnitude(b.small)) < 63 {
		return Of(a.small * b.small)
	}
	return OfBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// magnitude is |value|, less 1 for a negative value. So |value| is at most 2 to
// the power of its length in bits.
func magnitude(value int64) uint64 { return uint64(value ^ value>>63) }

// Over returns a/b rounded down, for b ≠ 0.
func (a Int) Over(b Int) Int {
	if a.large == nil && b.large == nil && b.small > 0 {
		return Of(floorDivide(a.small, b.small))
	}
	if b.Sign() < 0 {
		return a.Neg().Over(b.Neg())
	}
	return OfBig(new(big.Int).Div(a.Big(), b.Big()))
}

// floorDivide rounds down, for a positive divisor. Go rounds toward 0, which is 1
// too high just where the remainder is negative.
func floorDivide(a, divisor int64) int64 { return a/divisor + (a%divisor)>>63 }

// Min returns the lesser of a and b.
func (a Int) Min(b Int) Int {
	if a.Compare(b) <= 0 {
		return a
	}
	return b
}

// Max returns the greater of a and b.
func (a Int) Max(b Int) Int {
	if a.Compare(b) >= 0 {
		return a
	}
	return b
}

// A Key is an Int in a form that a map can compare.
type Key struct {
	small int64 // the sign, if the value is large
	large string
}

// Key returns the same key for equal integers, and different keys for others.
func (a Int) Key() Key {
	if a.large != nil {
		return Key{int64(a.large.Sign()), string(a.large.Bytes())}
	}
	return Key{small: a.small}
}
