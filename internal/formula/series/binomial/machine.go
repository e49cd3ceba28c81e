package binomial

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
)

// A term is coefficient·x^degree times the transform of y at some rate.
type term struct {
	shape
	coefficient *big.Int
}

// An equation is a form with whole coefficients, in the transforms T = e^(rate·x)·y. Since
// e^(rate·x)·y' is T' - rate·T, the equation Q·y' = P·y needs only one T for each rate.
type equation struct {
	left  []term   // each times T'
	right []term   // each times T
	lead  *big.Int // Q(0), which is the multiple of y' on the left

	output  []term // each times T; their sum is the generating function times the divisor
	divisor *big.Int
}

func newEquation(f form) equation {
	p, q := f.growth.above, f.growth.below
	right := map[shape]*big.Rat{}
	for s, c := range q {
		right[s] = new(big.Rat).Mul(c, whole(s.rate))
	}
	for s, c := range p {
		if right[s] == nil {
			right[s] = new(big.Rat)
		}
		right[s].Add(right[s], c)
	}
	common := commonDenominator(q, right)
	divisor := commonDenominator(f.multiplier)
	return equation{
		left:    termsOf(q, common),
		right:   termsOf(right, common),
		lead:    new(big.Rat).Mul(q.atZero(), common).Num(),
		output:  termsOf(f.multiplier, divisor),
		divisor: divisor.Num(),
	}
}

func commonDenominator(sums ...map[shape]*big.Rat) *big.Rat {
	common := whole(1)
	for _, a := range sums {
		for _, c := range a {
			missing := new(big.Rat).Mul(c, common).Denom()
			common.Mul(common, new(big.Rat).SetInt(missing))
		}
	}
	return common
}

func termsOf(a map[shape]*big.Rat, scale *big.Rat) (terms []term) {
	for s, c := range a {
		if c.Sign() != 0 {
			terms = append(terms, term{s, new(big.Rat).Mul(c, scale).Num()})
		}
	}
	return terms
}

// ratesOf returns the rates of some terms, each once and without 0.
func ratesOf(lists ...[]term) (rates []int64) {
	for _, t := range slices.Concat(lists...) {
		if t.rate != 0 && !slices.Contains(rates, t.rate) {
			rates = append(rates, t.rate)
		}
	}
	return rates
}

func (e *equation) rates() []int64 { return ratesOf(e.left, e.right, e.output) }

// passes counts how often a step goes over a diagonal.
func (e *equation) passes() (count int) {
	for _, rate := range e.rates() {
		count++
		if max(rate, -rate) > 1 {
			count++
		}
		if slices.ContainsFunc(e.left, func(t term) bool { return t.shape == shape{rate: rate} }) {
			count++
		}
	}
	return count
}

// A transform gives the rows of e^(rate·x)·y, as those of y arrive.
type transform struct {
	rate   *big.Int
	budget *exact.Budget
	// After row n, entry j of the diagonal is the sum of binomial(n-j,k)·rate^(n-j-k)·y[j+k].
	// So the last is y[n], and the first is the transform's row n. It is empty if the rate is 0.
	diagonal []big.Int
	// recent holds the latest rows, by their index modulo its length.
	recent  [highestDegree + 1]big.Int
	product big.Int
}

func (t *transform) row(n int64) *big.Int { return &t.recent[n%int64(len(t.recent))] }

// push takes row n of y.
func (t *transform) push(n int64, y *big.Int) {
	if t.rate.Sign() == 0 {
		t.row(n).Set(y)
		return
	}
	t.diagonal = append(t.diagonal, big.Int{})
	t.reserve(&t.diagonal[n], len(y.Bits()))
	t.diagonal[n].Set(y)
	rate := t.rate.Int64()
	for j := n - 1; j >= 0; j-- {
		entry, newer := &t.diagonal[j], &t.diagonal[j+1]
		// A product and then a sum each add at most a word.
		words := max(len(entry.Bits()), len(newer.Bits())) + 2
		t.reserve(entry, words)
		t.budget.Spend(int64(words) / wordsPerStep)
		switch rate {
		case 1:
			entry.Add(newer, entry)
		case -1:
			entry.Sub(newer, entry)
		default:
			entry.Add(newer, t.product.Mul(entry, t.rate))
		}
	}
	t.row(n).Set(&t.diagonal[0])
}

// wordsPerStep is how many words are added in a step of a budget, which is about a nanosecond.
const wordsPerStep = 2

// reserve makes room in an entry. It adds a quarter, since the entry grows at every step.
func (t *transform) reserve(entry *big.Int, words int) {
	old := entry.Bits()
	if words <= cap(old) {
		return
	}
	words += words / 4
	t.budget.Hold(int64(words-cap(old)) * bits.UintSize / 8)
	isNegative := entry.Sign() < 0
	entry.SetBits(append(make([]big.Word, 0, words), old...))
	if isNegative {
		entry.Neg(entry)
	}
}

// ahead sets z to the transform's next row, less the next row of y.
func (t *transform) ahead(z *big.Int) *big.Int {
	z.SetInt64(0)
	for j := range t.diagonal {
		z.Add(z, &t.diagonal[j])
		t.budget.Spend(int64(len(z.Bits())) / wordsPerStep)
	}
	return z.Mul(z, t.rate)
}

// A machine solves an equation one row at a time. It fails as its Budget does.
type machine struct {
	*equation
	budget     *exact.Budget
	transforms map[int64]*transform // by rate
	next       int64                // the row of y that a step makes

	total, part, factor, rest big.Int
}

func newMachine(e *equation, budget *exact.Budget) *machine {
	m := &machine{equation: e, budget: budget, transforms: map[int64]*transform{}}
	for _, rate := range append(e.rates(), 0) {
		m.transforms[rate] = &transform{rate: big.NewInt(rate), budget: budget}
	}
	return m
}

// step makes the next row of y, and reports false if that is a fraction.
func (m *machine) step() bool {
	m.total.SetInt64(1)
	if n := m.next - 1; n >= 0 {
		// Row n of the equation holds the next row of y, times the lead, and otherwise earlier ones.
		m.setTotal(m.right, n)
		for _, t := range m.left {
			if t.degree == 0 {
				ahead := m.transforms[t.rate].ahead(&m.part)
				m.total.Sub(&m.total, m.part.Mul(ahead, t.coefficient))
			} else if t.degree <= n {
				m.total.Sub(&m.total, m.product(t, n, n-t.degree+1))
			}
		}
		if !m.divideTotal(m.lead) {
			return false
		}
	}
	for _, t := range m.transforms {
		t.push(m.next, &m.total)
	}
	m.next++
	return true
}

// row returns the generating function's row for the last step, or nil if that is a
// fraction. It is valid until the next call.
func (m *machine) row() *big.Int {
	m.setTotal(m.output, m.next-1)
	if !m.divideTotal(m.divisor) {
		return nil
	}
	return &m.total
}

// setTotal sets the total to row n of a sum of terms.
func (m *machine) setTotal(terms []term, n int64) {
	m.total.SetInt64(0)
	for _, t := range terms {
		if t.degree <= n {
			m.total.Add(&m.total, m.product(t, n, n-t.degree))
		}
	}
}

// product multiplies a row of a term's transform by the coefficient, and by the
// n·(n-1)···(n-degree+1) that x^degree brings to row n of an e.g.f.
func (m *machine) product(t term, n, row int64) *big.Int {
	m.factor.MulRange(n-t.degree+1, n)
	m.factor.Mul(&m.factor, t.coefficient)
	return m.part.Mul(&m.factor, m.transforms[t.rate].row(row))
}

func (m *machine) divideTotal(divisor *big.Int) (isExact bool) {
	m.total.QuoRem(&m.total, divisor, &m.rest)
	return m.rest.Sign() == 0
}
