package oracle

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// An integer is exact. It is large only where it does not fit small.
type integer struct {
	small int64
	large *big.Int
}

func word(v int64) integer { return integer{small: v} }

func fromBig(v *big.Int) integer {
	if v.IsInt64() {
		return word(v.Int64())
	}
	return integer{large: v}
}

func (a integer) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

func (a integer) float() float64 {
	if a.large == nil {
		return float64(a.small)
	}
	return math.Ldexp(float64(a.large.Sign()), a.large.BitLen())
}

func (a integer) sign() int { return a.compare(integer{}) }

func (a integer) compare(b integer) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.big().Cmp(b.big())
}

func (a integer) plus(b integer) integer {
	if sum := a.small + b.small; a.large == nil && b.large == nil && (sum > a.small) == (b.small > 0) {
		return word(sum)
	}
	return fromBig(new(big.Int).Add(a.big(), b.big()))
}

func (a integer) minus(b integer) integer {
	if rest := a.small - b.small; a.large == nil && b.large == nil && (rest < a.small) == (b.small > 0) {
		return word(rest)
	}
	return fromBig(new(big.Int).Sub(a.big(), b.big()))
}

func (a integer) times(b integer) integer {
	length := func(v int64) int { return bits.Len64(uint64(v ^ v>>63)) }
	if a.large == nil && b.large == nil && length(a.small)+length(b.small) < 63 {
		return word(a.small * b.small)
	}
	return fromBig(new(big.Int).Mul(a.big(), b.big()))
}

// over rounds down, and b is not 0.
func (a integer) over(b integer) integer {
	if a.large == nil && b.large == nil && b.small > 0 {
		return word(a.small/b.small + (a.small%b.small)>>63)
	}
	if b.sign() < 0 {
		a, b = integer{}.minus(a), integer{}.minus(b)
	}
	return fromBig(new(big.Int).Div(a.big(), b.big()))
}

func lesser(a, b integer) integer {
	if a.compare(b) <= 0 {
		return a
	}
	return b
}

func greater(a, b integer) integer {
	if a.compare(b) >= 0 {
		return a
	}
	return b
}

// An integerKey is an integer in a form that a map can compare.
type integerKey struct {
	small int64 // the sign, if large
	large string
}

func (a integer) key() integerKey {
	if a.large != nil {
		return integerKey{int64(a.large.Sign()), string(a.large.Bytes())}
	}
	return integerKey{small: a.small}
}
