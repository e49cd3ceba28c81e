package program

import (
	"cmp"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
)

// A Monomial is Coefficient·x^Exponent.
type Monomial struct {
	Exponent    int64
	Coefficient exact.Value
}

// A Polynomial lists the terms that are not zero, by rising exponent.
type Polynomial []Monomial

// Degree returns the highest exponent, or 0 if there are no terms.
func (p Polynomial) Degree() int64 {
	if len(p) == 0 {
		return 0
	}
	return p[len(p)-1].Exponent
}

// Step returns the greatest common divisor of the exponents.
func (p Polynomial) Step() int64 {
	step := int64(0)
	for _, m := range p {
		step = GCD(step, m.Exponent)
	}
	return step
}

// IsWhole reports whether every coefficient is an integer.
func (p Polynomial) IsWhole() bool {
	return !slices.ContainsFunc(p, func(m Monomial) bool { return !m.Coefficient.IsInt() })
}

// Collect adds up terms that come in any order. It reuses their slice.
func Collect(budget *exact.Budget, terms []Monomial) Polynomial {
	budget.Spend(int64(len(terms)))
	slices.SortFunc(terms, func(a, b Monomial) int { return cmp.Compare(a.Exponent, b.Exponent) })
	sum := terms[:0]
	for i := 0; i < len(terms); {
		m := terms[i]
		for i++; i < len(terms) && terms[i].Exponent == m.Exponent; i++ {
			m.Coefficient = budget.Add(m.Coefficient, terms[i].Coefficient)
		}
		if !m.Coefficient.IsZero() {
			sum = append(sum, Monomial{m.Exponent, budget.Reduce(m.Coefficient)})
		}
	}
	return sum
}

// Mul returns p·q. The sum of their degrees must fit a word.
func (p Polynomial) Mul(budget *exact.Budget, q Polynomial) Polynomial {
	terms := make([]Monomial, 0, len(p)*len(q))
	for _, a := range p {
		for _, b := range q {
			terms = append(terms, Monomial{a.Exponent + b.Exponent, budget.Mul(a.Coefficient, b.Coefficient)})
		}
	}
	return slices.Clone(Collect(budget, terms))
}

// Times returns c·x^shift·p, for c ≠ 0.
func (p Polynomial) Times(budget *exact.Budget, c exact.Value, shift int64) Polynomial {
	result := make(Polynomial, len(p))
	for i, m := range p {
		result[i] = Monomial{m.Exponent + shift, budget.Reduce(budget.Mul(c, m.Coefficient))}
	}
	return result
}

// Theta returns x·p'(x).
func (p Polynomial) Theta(budget *exact.Budget) Polynomial {
	result := make(Polynomial, 0, len(p))
	for _, m := range p {
		if m.Exponent != 0 {
			m.Coefficient = budget.Reduce(budget.Mul(exact.Int(m.Exponent), m.Coefficient))
			result = append(result, m)
		}
	}
	return result
}

// Compress returns the q with q(x^step) = p(x), where step divides every exponent.
func (p Polynomial) Compress(step int64) Polynomial {
	result := make(Polynomial, len(p))
	for i, m := range p {
		result[i] = Monomial{m.Exponent / step, m.Coefficient}
	}
	return result
}
