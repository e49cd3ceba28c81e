package expr

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/remyoudompheng/bigfft"
)

// An Int is an immutable integer that allocates only beyond int64. Its zero
// value is 0.
type Int struct {
	word int64
	wide *big.Int // nil exactly when the value fits word
}

// Word returns v as an Int.
func Word(v int64) Int { return Int{word: v} }

// FromBig returns v as an Int. The caller must not change v afterwards.
func FromBig(v *big.Int) Int {
	if v.IsInt64() {
		return Word(v.Int64())
	}
	return Int{wide: v}
}

// Int64 returns the value, and whether it fits.
func (a Int) Int64() (int64, bool) { return a.word, a.wide == nil }

// Big returns the value, which the caller must not change.
func (a Int) Big() *big.Int {
	if a.wide == nil {
		return big.NewInt(a.word)
	}
	return a.wide
}

// Into sets z to the value, and returns z.
func (a Int) Into(z *big.Int) *big.Int {
	if a.wide == nil {
		return z.SetInt64(a.word)
	}
	return z.Set(a.wide)
}

// String writes the value for a message, and only describes a very long one.
func (a Int) String() string {
	const longestBits = 128
	switch {
	case a.wide == nil:
		return strconv.FormatInt(a.word, 10)
	case a.BitLen() <= longestBits:
		return a.wide.String()
	}
	sign := ""
	if a.Sign() < 0 {
		sign = "-"
	}
	return "about " + sign + "10^" + strconv.Itoa(int(float64(a.BitLen())*math.Log10(2)))
}

// BitLen returns the length of the absolute value in bits.
func (a Int) BitLen() int {
	if a.wide == nil {
		return bits.Len64(magnitude(a.word))
	}
	return a.wide.BitLen()
}

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.wide == nil {
		return cmp.Compare(a.word, 0)
	}
	return a.wide.Sign()
}

// Cmp returns the sign of a-b.
func (a Int) Cmp(b Int) int {
	if a.wide == nil && b.wide == nil {
		return cmp.Compare(a.word, b.word)
	}
	return a.Big().Cmp(b.Big())
}

// Add returns a+b.
func (a Int) Add(b Int) Int {
	// A sum of words has wrapped if it moved the wrong way.
	sum := a.word + b.word
	if a.wide == nil && b.wide == nil && (sum > a.word) == (b.word > 0) {
		return Word(sum)
	}
	return FromBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Sub returns a-b.
func (a Int) Sub(b Int) Int {
	// A difference of words has wrapped if it moved the wrong way.
	difference := a.word - b.word
	if a.wide == nil && b.wide == nil && (difference < a.word) == (b.word > 0) {
		return Word(difference)
	}
	return FromBig(new(big.Int).Sub(a.Big(), b.Big()))
}

// Neg returns -a.
func (a Int) Neg() Int { return Int{}.Sub(a) }

// Abs returns the absolute value.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	if a.wide == nil && b.wide == nil {
		high, low := bits.Mul64(magnitude(a.word), magnitude(b.word))
		if high == 0 && low <= math.MaxInt64 {
			return Word(a.word * b.word)
		}
	}
	return FromBig(bigfft.Mul(a.Big(), b.Big()))
}

// DivMod returns a/b rounded down, and a remainder with the sign of b ≠ 0.
func (a Int) DivMod(b Int) (quotient, remainder Int) {
	// The one quotient of words that is not a word is that of -2^63 by -1.
	if a.wide == nil && b.wide == nil && a.word != math.MinInt64 {
		quotient, remainder = Word(a.word/b.word), Word(a.word%b.word)
	} else {
		q, r := new(big.Int).QuoRem(a.Big(), b.Big(), new(big.Int))
		quotient, remainder = FromBig(q), FromBig(r)
	}
	// Go rounds toward 0, which is one too high for a negative quotient that is not exact.
	if remainder.Sign()*b.Sign() < 0 {
		return quotient.Sub(Word(1)), remainder.Add(b)
	}
	return quotient, remainder
}

// Residue returns the value modulo m, for m from 1 to 2^63-1.
func (a Int) Residue(m uint64) uint64 {
	if a.wide == nil && uint64(a.word) < m {
		return uint64(a.word) // a negative word reads as 2^63 or more, and so does not come here
	}
	_, remainder := a.DivMod(Word(int64(m)))
	return uint64(remainder.word)
}

// Min returns the lesser of a and b.
func (a Int) Min(b Int) Int {
	if a.Cmp(b) > 0 {
		return b
	}
	return a
}

// Max returns the greater of a and b.
func (a Int) Max(b Int) Int {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// magnitude is the absolute value, which fits even for -2^63.
func magnitude(v int64) uint64 {
	if v < 0 {
		return -uint64(v)
	}
	return uint64(v)
}
