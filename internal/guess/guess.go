// Package guess turns a few terms into a formula that gen accepts: a polynomial, a
// rational generating function, or a recurrence with polynomial coefficients.
//
// Any terms fit some formula that is as long as they are. So a formula is offered
// only if the terms that were not needed to fix it are too many, and too large, to
// agree with it by chance.
package guess

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/relation"
)

// A Guess is a formula that gives some terms.
type Guess struct {
	Formula string
	// Agreeing counts the terms that agree with it, beyond those that fixed it.
	Agreeing int
}

// ErrNoEvidence is the error for terms that support no formula.
var ErrNoEvidence = errors.New("no polynomial or linear recurrence fits these terms with enough to spare; " +
	"give more terms, if the sequence may have one")

// Formula guesses from consecutive terms, of which the first has the index offset.
func Formula(ctx context.Context, terms []*big.Int, offset int64) (Guess, error) {
	text, used, isPolynomial := polynomial(terms, offset)
	if !isPolynomial || !isConvincing(terms, used) {
		fitsLoosely := isPolynomial && used < len(terms)
		fit, found, err := relation.Find(ctx, terms, offset)
		if err != nil {
			return Guess{}, err
		}
		if !found || !isConvincing(terms, fit.Used) || !goesOn(fit.Relation, terms, offset) {
			if fitsLoosely || found && fit.Used < len(terms) && goesOn(fit.Relation, terms, offset) {
				return Guess{}, fmt.Errorf("%w. One does fit, but the terms that agree with it are too few or too small", ErrNoEvidence)
			}
			return Guess{}, ErrNoEvidence
		}
		text, used = describe(fit.Relation, terms, offset), fit.Used
	}
	if len(text) > syntax.MaxLength {
		return Guess{}, fmt.Errorf("a formula fits, but it has %d characters, and gen takes %d; give terms from nearer the start", len(text), syntax.MaxLength)
	}
	return Guess{Formula: text, Agreeing: len(terms) - used}, nil
}

// isConvincing weighs the terms that agree against those that were used. A term of
// b bits agrees by chance about once in 2^b. Each used term gives the search more
// freedom, and so asks for more evidence.
//
// With these figures the tests' primes and random numbers give no formula, while
// 1, 4, 9, 16, 25, 36 still does.
func isConvincing(terms []*big.Int, used int) bool {
	const minAgreeing, minBits, bitsForEachUsed = 3, 8, 2
	if len(terms)-used < minAgreeing {
		return false
	}
	evidence := 0
	for _, term := range terms[used:] {
		evidence += max(1, term.BitLen())
	}
	return evidence >= minBits+bitsForEachUsed*used
}

// goesOn reports whether a relation gives integers for a while past the terms. One
// that fits by chance seldom does.
func goesOn(r relation.Relation, terms []*big.Int, offset int64) bool {
	const further = 50
	terms = slices.Clone(terms)
	for range further {
		next, ok := r.Next(offset+int64(len(terms)), terms)
		if !ok {
			return false
		}
		terms = append(terms, next)
	}
	return true
}

// maxShift is the greatest offset that is written as a power of x in a generating function.
const maxShift = 100

func describe(r relation.Relation, terms []*big.Int, offset int64) string {
	if r.HasConstantCoefficients() && len(r.Plus) == 0 && 0 <= offset && offset <= maxShift {
		return generatingFunction(r, terms, offset)
	}
	rules := []string{r.String()}
	for i, term := range terms {
		if n := offset + int64(i); n < r.From || r.Times[0].At(n).Sign() == 0 {
			rules = append(rules, fmt.Sprintf("a(%d) = %s", n, term))
		}
	}
	return strings.Join(rules, ", ")
}

// generatingFunction writes a relation with constant coefficients as a quotient. Its
// coefficients are the denominator. The series times that vanishes wherever the
// relation holds, and what is left before there is the numerator.
func generatingFunction(r relation.Relation, terms []*big.Int, offset int64) string {
	denominator := relation.Polynomial{r.Times[0].At(0)}
	for _, p := range r.Times[1:] {
		denominator = append(denominator, p.Negated().At(0))
	}
	numerator := make([]*big.Int, r.From)
	for n := range numerator {
		numerator[n] = new(big.Int)
		for back, factor := range denominator {
			if i := n - back - int(offset); i >= 0 {
				numerator[n].Add(numerator[n], new(big.Int).Mul(factor, terms[i]))
			}
		}
	}
	above := relation.Trimmed(numerator).Ascending("x")
	if r.Order() == 0 {
		return "G.f.: " + above
	}
	return "G.f.: " + relation.Bracketed(above) + "/" + relation.Bracketed(denominator.Ascending("x"))
}
