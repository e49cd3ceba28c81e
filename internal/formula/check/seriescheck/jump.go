package seriescheck

import (
	"math/bits"
	"slices"
)

// This file reaches a far-off row of a rational function P/Q, by the method of Bostan and
// Mori. Q(x)·Q(-x) is a polynomial V in x², so 1/Q(x) is Q(-x)/V(x²). A few neighbouring
// coefficients of 1/Q therefore follow from a few of 1/V that are half as far out.

// degree returns that of the product of the divisors, or far if it is too long to hold.
func (r *recurrence) degree() (degree int64) {
	for _, divisor := range r.divisors {
		if degree += divisor[len(divisor)-1].exponent; degree > maxTerms/8 {
			return far
		}
	}
	return degree
}

// isFarOff reports whether jumping to row n is quicker than stepping over a gap before it.
func (r *recurrence) isFarOff(n, gap int64) bool {
	// Each halving takes two products, whose time for each term stops growing once they are transforms.
	const leastGap, overhead, productsPerHalving = 1 << 10, 16, 2
	if gap < leastGap {
		return false
	}
	degree := r.degree()
	length := float64(degree + overhead)
	halvings := bits.Len64(uint64(n)) * len(clusters(r.numerator, degree))
	jumping := float64(halvings) * productsPerHalving * length * min(length, 4*transformTerms)
	terms := 1
	for _, divisor := range r.divisors {
		terms += len(divisor)
	}
	return degree < far && jumping < float64(gap)*float64(terms)
}

// clusters cuts a polynomial into pieces that each span little more than a degree.
func clusters(terms []term[uint64], degree int64) (pieces [][]term[uint64]) {
	const leastSpan = 64
	for len(terms) > 0 {
		count := 1
		for count < len(terms) && terms[count].exponent-terms[0].exponent <= degree+leastSpan {
			count++
		}
		pieces = append(pieces, terms[:count])
		terms = terms[count:]
	}
	return pieces
}

// numeratorFrom returns the numerator of the series whose rows are those from n on.
func (r *recurrence) numeratorFrom(m *meter, n int64) []term[uint64] {
	w := ring[uint64]{field: &words{meter: m, m: r.modulus}, meter: m}
	q := []uint64{1}
	for _, divisor := range r.divisors {
		factor := gather(series[uint64]{divisor, whole}, 0, grid{step: 1, count: maxTerms})
		factor[0] = 1
		q = w.product(q, factor, len(q)+len(factor)-1)
	}
	degree := len(q) - 1
	early := series[uint64]{r.numerator, whole}.cut(n).terms

	// The early terms of the numerator give rows that obey the recurrence from n on.
	rows := make([]uint64, degree)
	for _, piece := range clusters(early, int64(degree)) {
		p := gather(series[uint64]{piece, whole}, piece[0].exponent, grid{step: 1, count: maxTerms})
		count := degree + len(p) - 1
		window := w.reciprocalWindow(q, n-piece[len(piece)-1].exponent, count)
		for i, share := range w.product(p, window, count)[len(p)-1:] {
			rows[i] = w.add(rows[i], share)
		}
	}
	late := slices.Clone(r.numerator[len(early):])
	for i := range late {
		late[i].exponent -= n
	}
	return w.sum(w.scatter(w.product(q, rows, degree), grid{step: 1}, whole), series[uint64]{late, whole}).terms
}

// reciprocalWindow returns count coefficients of 1/q, from the first on. The constant term of q is 1.
func (r ring[T]) reciprocalWindow(q []T, first int64, count int) []T {
	degree := int64(len(q) - 1)
	if first <= degree {
		return r.quotient(q[:1], q, int(first)+count)[first:]
	}
	mirrored := slices.Clone(q)
	for i := 1; i < len(q); i += 2 {
		mirrored[i] = r.neg(q[i])
	}
	even := r.product(q, mirrored, 2*len(q)-1)
	v := make([]T, len(q))
	for i := range v {
		v[i] = even[2*i]
	}
	half := (first - degree) / 2
	skipped := int(first - 2*half)
	spread := make([]T, skipped+count)
	for i, c := range r.reciprocalWindow(v, half, (len(spread)+1)/2) {
		spread[2*i] = c
	}
	return r.product(mirrored, spread, len(spread))[skipped:]
}
