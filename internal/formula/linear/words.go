package linear

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/relation"
)

// wordRun is how many terms are made at a time in words. They stay in the first-level cache.
const wordRun = 1024

// A coefficient is a polynomial that is quick to evaluate wherever it fits a word.
type coefficient struct {
	exact relation.Polynomial
	words []int64 // highest degree first
	reach int64   // the greatest |n| for which words gives the value
}

func newCoefficient(p relation.Polynomial) coefficient {
	c := coefficient{exact: p, reach: p.LastWithin(big.NewInt(math.MaxInt64))}
	for _, part := range slices.Backward(p) {
		c.words = append(c.words, part.Int64())
	}
	return c
}

// inResidues is newCoefficient for atResidue.
func inResidues(p relation.Polynomial, modulus uint64) coefficient {
	var c coefficient
	for _, part := range slices.Backward(p) {
		c.words = append(c.words, new(big.Int).Mod(part, new(big.Int).SetUint64(modulus)).Int64())
	}
	return c
}

func (c *coefficient) reaches(n int64) bool { return max(n, -n) <= c.reach }

// at returns the value at an n that the coefficient reaches.
func (c *coefficient) at(n int64) (value int64) {
	for _, word := range c.words {
		value = value*n + word
	}
	return value
}

// atResidue returns the value at a residue of n.
func (c *coefficient) atResidue(n uint64, m modular.Modulus) (value uint64) {
	for i, word := range c.words {
		if i > 0 {
			value = m.Mul(value, n)
		}
		value = m.Add(value, uint64(word))
	}
	return value
}

// A multiple is a coefficient that is not 0, and how far back its term is.
type multiple struct {
	coefficient
	back int
}

// coefficients are those of a relation.
type coefficients struct {
	divisor, plus coefficient
	multiples     []multiple
}

func coefficientsOf(r relation.Relation, convert func(relation.Polynomial) coefficient) coefficients {
	c := coefficients{divisor: convert(r.Times[0]), plus: convert(r.Plus)}
	for back := 1; back <= r.Order(); back++ {
		if len(r.Times[back]) > 0 {
			c.multiples = append(c.multiples, multiple{convert(r.Times[back]), back})
		}
	}
	return c
}

// A wordState steps a recurrence on terms that fit an int64, or on residues.
type wordState struct {
	coefficients
	modulus modular.Modulus // 0 for exact terms
	order   int
	reach   int64 // that of every coefficient
	// terms holds the order terms before a run, and then the made terms of that run.
	terms []int64
	made  int
}

func newWordState(r relation.Relation, modulus uint64) wordState {
	w := wordState{modulus: modular.Modulus(modulus), order: r.Order(), terms: make([]int64, r.Order()+wordRun)}
	if modulus != 0 {
		w.coefficients = coefficientsOf(r, func(p relation.Polynomial) coefficient { return inResidues(p, modulus) })
		return w
	}
	w.coefficients = coefficientsOf(r, newCoefficient)
	w.reach = min(w.divisor.reach, w.plus.reach)
	for _, m := range w.multiples {
		w.reach = min(w.reach, m.reach)
	}
	return w
}

// set takes the terms before the next, and reports whether they fit.
func (w *wordState) set(terms []*big.Int) bool {
	w.made = 0
	for i, term := range terms {
		if w.modulus != 0 {
			term = new(big.Int).Mod(term, new(big.Int).SetUint64(uint64(w.modulus)))
		}
		if !term.IsInt64() {
			return false
		}
		w.terms[i] = term.Int64()
	}
	return true
}

// window returns the terms before the next.
func (w *wordState) window() (terms []*big.Int) {
	for _, term := range w.terms[w.made:][:w.order] {
		terms = append(terms, big.NewInt(term))
	}
	return terms
}

// run returns up to count ≤ wordRun terms from the index n on. It stops before one that
// it cannot make.
func (w *wordState) run(n int64, count int) []int64 {
	copy(w.terms, w.terms[w.made:][:w.order])
	if w.modulus != 0 {
		w.runResidues(n, count)
		w.made = count
	} else {
		w.made = w.runExact(n, count)
	}
	return w.terms[w.order:][:w.made]
}

// runExact adds each term's products in a double word, in two's complement.
func (w *wordState) runExact(first int64, count int) (made int) {
	for ; made < count; made++ {
		n := first + int64(made)
		if max(n, -n) > w.reach {
			break
		}
		plus := w.plus.at(n)
		high, low := plus>>63, uint64(plus)
		for i := range w.multiples {
			factor, term := w.multiples[i].at(n), w.terms[w.order+made-w.multiples[i].back]
			upper, lower := bits.Mul64(uint64(factor), uint64(term))
			// Read as unsigned, a negative factor is 2^64 too large.
			upper -= uint64(factor>>63&term) + uint64(term>>63&factor)
			var carry uint64
			low, carry = bits.Add64(low, lower, 0)
			high += int64(upper + carry)
			// A product is at most 2^126, so a total below that cannot wrap with the next.
			if high>>62 != high>>63 {
				return made
			}
		}
		term := int64(low)
		if high != term>>63 {
			break
		}
		if divisor := w.divisor.at(n); divisor != 1 {
			if divisor == 0 || term == math.MinInt64 || term%divisor != 0 {
				break
			}
			term /= divisor
		}
		w.terms[w.order+made] = term
	}
	return made
}

// runResidues adds each term's products in a double word, and divides only once. The high
// word is kept below the modulus by subtracting it, which changes no residue.
func (w *wordState) runResidues(first int64, count int) {
	m := w.modulus
	n := uint64(first%int64(m) + first%int64(m)>>63&int64(m))
	for i := range count {
		high, low := uint64(0), w.plus.atResidue(n, m)
		for j := range w.multiples {
			upper, lower := bits.Mul64(w.multiples[j].atResidue(n, m), uint64(w.terms[w.order+i-w.multiples[j].back]))
			var carry uint64
			low, carry = bits.Add64(low, lower, 0)
			high = m.Add(high, upper+carry)
		}
		_, term := bits.Div64(high, low, uint64(m))
		w.terms[w.order+i] = int64(term)
		n = m.Add(n, 1)
	}
}
