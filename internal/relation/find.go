package relation

import (
	"context"
	"math/big"
)

// This file finds a relation by linear algebra. Its unknowns are the coefficients of
// the polynomials, and each term gives one linear equation in them. Almost every
// shape has no solution, and that shows quickly modulo one prime. Where there is a
// solution, more primes lift it to the integers, and it is then checked exactly.

// A Fit is a relation that holds for some terms, and how much of them it took to find it.
type Fit struct {
	Relation
	// Used is how many terms fixed the relation and its first values. The rest
	// agree with it, and are the evidence that it is real.
	Used int
}

const (
	// minSpare is the fewest equations that must be left over to test a solution.
	minSpare = 3
	// maxUnknowns bounds the elimination, whose work grows as their cube.
	maxUnknowns = 200
	// ampleSpare is how many equations beyond the unknowns the elimination takes, where
	// there are many. The exact check then sees all the rest.
	ampleSpare = 20
	// maxOrder is the longest reach that is tried with coefficients that vary.
	maxOrder = 30
	// irregularStart is how many first equations a second try leaves out, since a
	// sequence's first few terms often break its rule.
	irregularStart = 4
	// maxPrimes bounds the size of a coefficient, to about 30 bits for each.
	maxPrimes = 64
)

// Find returns the relation that fits consecutive terms and uses the fewest of them.
// The terms start at the index first.
func Find(ctx context.Context, terms []*big.Int, first int64) (best Fit, found bool, err error) {
	s := search{terms: terms, first: first, residues: map[field][]uint64{}}
	try := func(form shape) {
		for _, skipped := range []int{0, irregularStart} {
			most := maxUnknowns
			if found {
				most = min(most, best.Used-form.order)
			}
			if fit, ok := s.fit(form, skipped, most); ok && (!found || fit.Used < best.Used) {
				best, found = fit, true
			}
		}
	}
	// One elimination tries every order with constant coefficients at once.
	try(shape{order: min((len(terms)-minSpare)/2, maxUnknowns-1), isConstant: true})
	for order := 0; order <= maxOrder && ctx.Err() == nil; order++ {
		try(shape{order: order})
		try(shape{order: order, hasPlus: true})
	}
	return best, found, ctx.Err()
}

// Quick is Find for a caller that will check the relation itself. It takes the first
// that fits with terms to spare, and that has the lowest order.
func Quick(ctx context.Context, terms []*big.Int, first int64) (Relation, bool) {
	// A fit with this many terms to spare is seldom an accident.
	const spare = 6
	s := search{terms: terms, first: first, residues: map[field][]uint64{}}
	// An order whose coefficients could not even be linear in n needs more terms.
	for order := 1; order <= maxOrder && 3*order+irregularStart+spare < len(terms) && ctx.Err() == nil; order++ {
		unknowns := min(maxUnknowns, len(terms)-order-irregularStart-spare)
		if fit, ok := s.fit(shape{order: order}, irregularStart, unknowns); ok {
			return fit.Relation, true
		}
	}
	return Relation{}, false
}

// TermsToProve is how many terms Least needs, for an order.
func TermsToProve(order int) int { return 2*order + minSpare }

// Least returns the relation with constant coefficients and the lowest order, for terms
// of a sequence that is known to obey one of at most some order. The relation holds for
// at least that many of them in a row, and so for the whole sequence.
func Least(terms []*big.Int, first int64, order int) (Relation, bool) {
	s := search{terms: terms, first: first, residues: map[field][]uint64{}}
	fit, ok := s.fit(shape{order: order, isConstant: true}, 0, order+1)
	return fit.Relation, ok && len(terms) >= TermsToProve(order)
}

// A shape says which unknowns a relation may have.
type shape struct {
	order      int
	hasPlus    bool
	isConstant bool
}

// width is the number of unknowns for each power of n.
func (s shape) width() int {
	if s.hasPlus {
		return s.order + 2
	}
	return s.order + 1
}

// unknown says which coefficient an unknown is: that of n^power·a(n-back), or of
// n^power alone where back is past the order. Low powers come first, so the first
// solution has the least degree.
func (s shape) unknown(index int) (power, back int) { return index / s.width(), index % s.width() }

type search struct {
	terms    []*big.Int
	first    int64
	residues map[field][]uint64
}

// fit looks for a relation of a shape, with at most some unknowns.
func (s *search) fit(form shape, skipped, unknowns int) (Fit, bool) {
	start := form.order + skipped
	unknowns = min(unknowns, len(s.terms)-start-minSpare+1)
	if form.isConstant {
		unknowns = min(unknowns, form.width())
	}
	if unknowns < 1 || form.order < 0 {
		return Fit{}, false
	}
	end := min(len(s.terms), start+unknowns+ampleSpare)
	var lifted lift
	primes := 0
	for f := range fields() {
		weights := f.firstDependence(unknowns, func(index int) []uint64 { return s.column(f, form, index, start, end) })
		primes++
		if weights == nil || primes > maxPrimes || primes > 1 && len(weights) != unknowns {
			break
		}
		unknowns = len(weights)
		lifted.add(f, weights)
		if integers := lifted.integers(); integers != nil {
			return s.check(relationOf(form, integers), unknowns, start)
		}
	}
	return Fit{}, false
}

// column returns what an unknown multiplies in the equations of some terms.
func (s *search) column(f field, form shape, index, start, end int) []uint64 {
	for len(s.residues[f]) < end {
		s.residues[f] = append(s.residues[f], f.of(s.terms[len(s.residues[f])]))
	}
	power, back := form.unknown(index)
	n := f.of(big.NewInt(s.first + int64(start)))
	column := make([]uint64, end-start)
	for row := range column {
		column[row] = 1
		if back <= form.order {
			column[row] = s.residues[f][start+row-back]
		}
		for range power {
			column[row] = f.mulAdd(column[row], n+uint64(row), 0)
		}
	}
	return column
}

// relationOf arranges weights by which the columns add up to 0.
func relationOf(form shape, weights []*big.Int) Relation {
	polynomials := make([]Polynomial, form.order+2) // the last is Plus
	for index, weight := range weights {
		_, back := form.unknown(index)
		polynomials[back] = append(polynomials[back], weight)
	}
	for i, p := range polynomials {
		polynomials[i] = Trimmed(p)
	}
	// Everything but a(n) moves to the right side.
	polynomials[0] = polynomials[0].Negated()
	r := Relation{Times: polynomials[:form.order+1], Plus: polynomials[form.order+1]}
	for len(r.Times) > 1 && len(r.Times[r.Order()]) == 0 {
		r.Times = r.Times[:r.Order()]
	}
	return r
}

// check finds how far back a relation holds, exactly. That must be as far as start.
func (s *search) check(r Relation, unknowns, start int) (Fit, bool) {
	if len(r.Times[0]) == 0 {
		return Fit{}, false
	}
	r = r.Normalised()
	from, unfixed := len(s.terms), 0
	for ; from > r.Order(); from-- {
		n := s.first + int64(from-1)
		left := r.Times[0].At(n)
		isUnfixed := left.Sign() == 0
		if left.Mul(left, s.terms[from-1]).Cmp(r.RightSide(n, s.terms[:from-1])) != 0 {
			break
		}
		if isUnfixed {
			unfixed++
		}
	}
	r.From = s.first + int64(from)
	// The unknowns are fixed only up to a common factor, so one of them costs no term.
	return Fit{r, from + unfixed + unknowns - 1}, from <= start
}
