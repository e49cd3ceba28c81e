package format

import (
	"fmt"
	"math"
	"math/big"
)

// This file turns the cells of a binary format into text, whichever format stored them.

// A floating-point type holds every integer below 2 to the power of its significant bits.
const (
	Float32ExactBelow = 1 << 24
	Float64ExactBelow = 1 << 53
)

// AppendFloat appends a floating-point cell, whose type holds every integer below some size.
func (v *Values) AppendFloat(value, exactBelow float64) {
	if value != math.Trunc(value) || math.IsInf(value, 0) {
		v.AppendText(nil, nil, false, fmt.Errorf("%v is not an integer", value))
		return
	}
	if math.Abs(value) >= exactBelow {
		v.Flaws = append(v.Flaws, Flaw{Row: len(v.Texts), Rounded: fmt.Sprintf(
			"%v has been rounded to floating point; store the column as decimals or strings", value)})
	}
	whole, _ := big.NewFloat(value).Int(nil)
	v.Texts = append(v.Texts, whole.Append(nil, 10))
}

// AppendScaled appends stored/10^scale, for a scale of either sign.
func (v *Values) AppendScaled(stored *big.Int, scale int) {
	unit := PowerOfTen(max(scale, -scale))
	if scale <= 0 {
		v.Texts = append(v.Texts, unit.Mul(unit, stored).Append(nil, 10))
		return
	}
	whole, fraction := new(big.Int).QuoRem(stored, unit, new(big.Int))
	var err error
	if fraction.Sign() != 0 {
		err = fmt.Errorf("%.80s is not an integer", new(big.Rat).SetFrac(stored, unit).FloatString(scale))
	}
	v.AppendText(nil, whole.Append(nil, 10), false, err)
}

// SignedOf reads a big-endian two's complement number.
func SignedOf(value []byte) *big.Int {
	number := new(big.Int).SetBytes(value)
	if len(value) > 0 && int8(value[0]) < 0 {
		number.Sub(number, new(big.Int).Lsh(big.NewInt(1), 8*uint(len(value))))
	}
	return number
}

// PowerOfTen returns 10^exponent as a new number, for an exponent that is not negative.
func PowerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}
