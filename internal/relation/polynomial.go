package relation

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Polynomial has integer coefficients, lowest degree first, and no zero at the
// end. So 0 is the empty one. Its coefficients are shared, and never changed.
type Polynomial []*big.Int

// Trimmed drops the zeros at the end of some coefficients.
func Trimmed(coefficients []*big.Int) Polynomial {
	for len(coefficients) > 0 && coefficients[len(coefficients)-1].Sign() == 0 {
		coefficients = coefficients[:len(coefficients)-1]
	}
	return coefficients
}

// At returns the value at n.
func (p Polynomial) At(n int64) *big.Int {
	value, point := new(big.Int), big.NewInt(n)
	for _, coefficient := range slices.Backward(p) {
		value.Mul(value, point)
		value.Add(value, coefficient)
	}
	return value
}

// Negated returns -p.
func (p Polynomial) Negated() Polynomial {
	negated := make(Polynomial, len(p))
	for i, coefficient := range p {
		negated[i] = new(big.Int).Neg(coefficient)
	}
	return negated
}

// Descending writes the polynomial as a formula would, such as "3*n^2 - n + 1".
func (p Polynomial) Descending(variable string) string {
	terms := p.terms(variable)
	slices.Reverse(terms)
	return joinTerms(terms)
}

// Ascending writes the polynomial as a series would, such as "1 - x + 3*x^2".
func (p Polynomial) Ascending(variable string) string { return joinTerms(p.terms(variable)) }

// terms writes those that are not 0, lowest degree first, each with any minus sign.
func (p Polynomial) terms(variable string) (terms []string) {
	for degree, coefficient := range p {
		switch {
		case coefficient.Sign() == 0:
		case degree == 0:
			terms = append(terms, coefficient.String())
		case degree == 1:
			terms = append(terms, times(coefficient.String(), variable))
		default:
			terms = append(terms, times(coefficient.String(), fmt.Sprintf("%s^%d", variable, degree)))
		}
	}
	return terms
}

// times writes a product, and leaves out a coefficient of 1.
func times(coefficient, factor string) string {
	if coefficient == "1" || coefficient == "-1" {
		return strings.TrimSuffix(coefficient, "1") + factor
	}
	return coefficient + "*" + factor
}

func joinTerms(terms []string) string {
	if len(terms) == 0 {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

// Bracketed puts brackets around a written polynomial, if it has several terms.
func Bracketed(text string) string {
	if strings.Contains(text, " ") {
		return "(" + text + ")"
	}
	return text
}
