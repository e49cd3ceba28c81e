package guess

import (
	"fmt"
	"math/big"

	"github.com/summa/summa/internal/relation"
)

// maxDegree bounds the search for a polynomial.
const maxDegree = 200

// polynomial writes the one of least degree through the terms, and counts those that fix it.
func polynomial(terms []*big.Int, offset int64) (text string, used int, ok bool) {
	// The differences of a few terms show whether those of all are worth taking.
	if len(relation.Differences(terms[:min(len(terms), maxDegree+2)])) > maxDegree+1 {
		return "", 0, false
	}
	leading := relation.Differences(terms)
	if len(leading) > maxDegree+1 {
		return "", 0, false
	}
	numerator, denominator := relation.Interpolate(leading, offset)
	text = numerator.Descending("n")
	if denominator.Cmp(big.NewInt(1)) != 0 {
		text = fmt.Sprintf("%s/%s", relation.Bracketed(text), denominator)
	}
	return "a(n) = " + text, max(1, len(leading)), true
}
