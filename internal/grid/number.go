package grid

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

const (
	// longestNumber is the most characters that a typed number may have.
	longestNumber = 200
	// largestExponent stands in for any larger one. That bounds the arithmetic
	// and changes no answer, since the result is then 0, 1 or far too large.
	largestExponent = 2 * longestNumber
)

var (
	scientificForm = regexp.MustCompile(`^(\d+(?:_\d+)*)(?:\.(\d+))?(?:[eE]\+?(\d+))?$`)
	powerForm      = regexp.MustCompile(`^(\d+(?:_\d+)*)(?:\^|\*\*)(\d+)$`)
	// An offset may follow only a power. After a plain number, as in 1-100, it
	// is more likely a range that lacks its dots.
	offsetForm = regexp.MustCompile(`^(.*(?:\^|\*\*|[eE]\+?)\d+)([-+]\d+)$`)
)

// ParseNatural reads 1000000, 1_000_000, 1e6, 2.5e6, 10^6 or 10^6-1 exactly, up to 2^63-1.
func ParseNatural(text string) (int64, error) {
	if strings.HasPrefix(text, "-") {
		return 0, fmt.Errorf("%.40s is negative; write a natural number like 0 or 7", text)
	}
	return ParseInteger(text)
}

// ParseInteger reads what ParseNatural does, and the same after a minus sign,
// down to -(2^63-1). The sign binds as in arithmetic, so -10^6+1 is -999,999.
func ParseInteger(text string) (int64, error) {
	if len(text) > longestNumber {
		return 0, fmt.Errorf("%.20s... is too long to be a number up to 2^63-1", text)
	}
	magnitude, isNegative := strings.CutPrefix(text, "-")
	offset := "0"
	if match := offsetForm.FindStringSubmatch(magnitude); match != nil {
		magnitude, offset = match[1], match[2]
	}
	value, err := parseMagnitude(magnitude)
	if err != nil {
		return 0, err
	}
	if isNegative {
		value.Neg(value)
	}
	value.Add(value, digitsValue(offset))
	if value.Sign() < 0 && !isNegative {
		return 0, fmt.Errorf("%.40s is negative, and could be a mistyped range; write a negative number like -5", text)
	}
	if !fitsAxis(value) {
		return 0, fmt.Errorf("%.40s is too large; the limit is 9223372036854775807, which is 2^63-1", text)
	}
	return value.Int64(), nil
}

// fitsAxis reports whether a number lies within ±(2^63-1).
func fitsAxis(value *big.Int) bool { return value.BitLen() < 64 }

// parseMagnitude reads a number that has no sign and no offset.
func parseMagnitude(text string) (*big.Int, error) {
	if match := powerForm.FindStringSubmatch(text); match != nil {
		return power(digitsValue(match[1]), match[2]), nil
	}
	match := scientificForm.FindStringSubmatch(text)
	if match == nil && strings.Contains(text, ",") {
		return nil, fmt.Errorf("%.40s could be a list or one number; write a range like 100..200, "+
			"or a number like 100_200", text)
	}
	if match == nil {
		return nil, fmt.Errorf("%.40q is not a number; write it like 1000000, 1_000_000, 1e6 or 10^6, "+
			"and a range like 1..100", text)
	}
	whole, decimals, exponent := match[1], match[2], match[3]
	ten := big.NewInt(10)
	value := digitsValue(whole + decimals)
	value.Mul(value, power(ten, exponent))
	_, fraction := value.QuoRem(value, power(ten, strconv.Itoa(len(decimals))), new(big.Int))
	// Without an exponent, 1.000 may be someone's thousand.
	if fraction.Sign() != 0 || decimals != "" && exponent == "" {
		return nil, fmt.Errorf("%s is not a whole number; write one like 15, 1_000 or 1.5e3, or a range like 1..5",
			text)
	}
	return value, nil
}

// digitsValue reads digits that a pattern above has matched.
func digitsValue(digits string) *big.Int {
	value, _ := new(big.Int).SetString(strings.ReplaceAll(digits, "_", ""), 10)
	return value
}

// power raises a base to an exponent given in digits. No digits stand for 0.
func power(base *big.Int, exponent string) *big.Int {
	n, err := strconv.Atoi(exponent)
	if exponent != "" && (err != nil || n > largestExponent) {
		n = largestExponent
	}
	return new(big.Int).Exp(base, big.NewInt(int64(n)), nil)
}
