package guess

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/relation"
)

// maxDegree bounds the search for a polynomial.
const maxDegree = 200

// polynomial writes the one of least degree through the terms, and counts those that fix it.
func polynomial(terms []*big.Int, offset int64) (text string, used int, ok bool) {
	var leading []*big.Int // the forward differences at the offset
	row := terms
	for slices.ContainsFunc(row, func(entry *big.Int) bool { return entry.Sign() != 0 }) {
		if len(leading) > maxDegree {
			return "", 0, false
		}
		leading = append(leading, row[0])
		next := make([]*big.Int, len(row)-1)
		for i := range next {
			next[i] = new(big.Int).Sub(row[i+1], row[i])
		}
		row = next
	}
	numerator, denominator := expand(leading, offset)
	text = numerator.Descending("n")
	if denominator.Cmp(big.NewInt(1)) != 0 {
		text = fmt.Sprintf("%s/%s", relation.Bracketed(text), denominator)
	}
	return "a(n) = " + text, max(1, len(leading)), true
}

// expand multiplies out Newton's formula, the sum of differences[k]·C(n-offset, k),
// and returns it in lowest terms. It works from the last difference down, as Horner's
// rule does: the total so far is multiplied by (n-offset-k)/(k+1) at each step.
func expand(differences []*big.Int, offset int64) (numerator relation.Polynomial, denominator *big.Int) {
	denominator = big.NewInt(1)
	for k, difference := range slices.Backward(differences) {
		root := big.NewInt(offset + int64(k))
		denominator.Mul(denominator, big.NewInt(int64(k+1)))
		product := append(relation.Polynomial{new(big.Int).Mul(difference, denominator)}, numerator...)
		for i, coefficient := range numerator {
			product[i] = new(big.Int).Sub(product[i], new(big.Int).Mul(coefficient, root))
		}
		numerator = product
	}
	common := new(big.Int).Set(denominator)
	for _, coefficient := range numerator {
		common.GCD(nil, nil, common, coefficient)
	}
	for i, coefficient := range numerator {
		numerator[i] = new(big.Int).Quo(coefficient, common)
	}
	return numerator, denominator.Quo(denominator, common)
}
