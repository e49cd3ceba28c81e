package seriescheck

import (
	"math/big"

	"github.com/summa/summa/internal/formula/cutoff"
	"github.com/summa/summa/internal/formula/syntax"
)

// extent returns the first index of a sum or a product and how many terms matter, and
// whether more were cut off.
func (w *walker[T]) extent(node *syntax.Node) (first, count int64, isCut bool) {
	const uncutTerms = 1024
	first = w.scope.index(node.Args[0])
	count = far
	if node.Args[1].Op != syntax.Infinity {
		distance := floor(w.scope.value(node.Args[1]))
		distance.Sub(distance, big.NewInt(first))
		if distance.Sign() < 0 {
			return first, 0, false
		}
		if distance.IsInt64() {
			count = min(distance.Int64(), far) + 1
		}
	}
	if count <= uncutTerms {
		return first, count, false
	}
	needed, found, err := cutoff.Find(node, first, w.span, w.scope)
	switch {
	case err != nil:
		panic(fault{err})
	case found && needed < count:
		w.testCutoff(node, first+needed, min(count-needed, testedTerms))
		return first, needed, true
	case count > cutoff.MaxTerms:
		fail("%s cannot be cut off", w.scope.formula.Source(node.Span))
	}
	return first, count, false
}

// testedTerms is how many terms past a cutoff are looked at.
const testedTerms = 3

// testCutoff looks at some terms that were proved to be negligible. The proof is the
// one part of the work that the check shares with the evaluator.
func (w *walker[T]) testCutoff(node *syntax.Node, first, count int64) {
	if _, isExact := any(w.field).(rationals); isExact {
		return // These terms may be very long, and residues will test them.
	}
	for index := first; index < first+count; index++ {
		var s series[T]
		w.set(node, index)
		if w.attempt(func() { s = w.walk(node.Args[2]) }) != nil {
			return
		}
		if node.Op == syntax.Product {
			s = w.difference(s, w.constant(1))
		}
		if len(s.cut(w.span).terms) > 0 {
			fail("a term of %s was wrongly cut off, which is a bug in summa", w.scope.formula.Source(node.Span))
		}
	}
}

func (w *walker[T]) set(node *syntax.Node, index int64) {
	w.spend(1)
	w.scope.slots[node.Slot] = index
	w.scope.touch(node.Slot)
}

func (w *walker[T]) sumOver(node *syntax.Node) series[T] {
	first, count, isCut := w.extent(node)
	sum := w.newTotal(whole)
	if isCut {
		sum = w.newTotal(w.span)
	}
	for i := range count {
		w.set(node, first+i)
		sum.include(w.walk(node.Args[2]))
	}
	return sum.series()
}

// A signedNode is a product, or its reciprocal.
type signedNode struct {
	node         *syntax.Node
	isReciprocal bool
}

// A partial is the latest value of a product, which may go on to more factors.
type partial[T any] struct {
	first, count int64
	isCut        bool
	madeAt       int64
	value        series[T]
}

// productOver returns a product, or its reciprocal.
func (w *walker[T]) productOver(node *syntax.Node, isReciprocal bool) series[T] {
	const directFactors = 64
	key := signedNode{node, isReciprocal}
	p := w.partials[key]
	if p != nil && w.scope.isFresh(node, p.madeAt, -1) {
		return p.value
	}
	first, count, isCut := w.extent(node)
	next := &partial[T]{first: first, isCut: isCut, value: w.constant(1)}
	isPrefix := p != nil && !p.isCut && p.first == first && p.count <= count
	if isPrefix && w.scope.isFresh(node.Args[2], p.madeAt, node.Slot) {
		next.count, next.value = p.count, p.value
	}
	if count-next.count > directFactors && w.span > directFactors {
		next.count, next.value = count, w.productByRate(node, first, count, isReciprocal)
	}
	for ; next.count < count; next.count++ {
		w.set(node, first+next.count)
		next.value = w.join(next.value, node.Args[2], isReciprocal)
	}
	if isCut {
		next.value = next.value.cut(plus(next.value.order(), w.span))
	}
	next.madeAt = w.scope.clock
	w.partials[key] = next
	return next.value
}

// A logarithm is that of a product: its first term, and x·f'/f for the f that is left
// when the first term is divided out. A factor in x^k adds only n/k terms to that.
type logarithm[T any] struct {
	lead series[T]
	rate *total[T]
	// hasRate is set once a factor has gone into the rate.
	hasRate bool
	// powers holds those of 1 - x^d, by d, which are kept apart. It is nil over the rationals.
	powers []int64
}

func (l *logarithm[T]) include(rate series[T]) {
	l.rate.include(rate)
	l.hasRate = true
}

func (w *walker[T]) productByRate(node *syntax.Node, first, count int64, isReciprocal bool) series[T] {
	l := &logarithm[T]{lead: w.constant(1), rate: w.newTotal(w.span)}
	if _, isResidue := any(w.field).(*words); isResidue && w.span <= maxTerms {
		l.powers = make([]int64, w.span)
	}
	exponent := big.NewRat(1, 1)
	if isReciprocal {
		exponent.Neg(exponent)
	}
	for i := range count {
		w.set(node, first+i)
		w.addLogarithm(l, node.Args[2], exponent)
	}
	w.applyPowers(l)
	if !l.hasRate {
		return l.lead.cut(plus(l.lead.order(), w.span))
	}
	return w.times(l.lead, w.exp(w.integral(l.rate.series())))
}

// addLogarithm multiplies a power of a node into a product.
func (w *walker[T]) addLogarithm(l *logarithm[T], node *syntax.Node, exponent *big.Rat) {
	isSeries := w.scope.shape(node).isSeries
	switch {
	case isSeries && node.Op == syntax.Multiply && exponent.IsInt():
		w.addLogarithm(l, node.Args[0], exponent)
		w.addLogarithm(l, node.Args[1], exponent)
		return
	case isSeries && node.Op == syntax.Divide && exponent.IsInt():
		w.addLogarithm(l, node.Args[0], exponent)
		w.addLogarithm(l, node.Args[1], new(big.Rat).Neg(exponent))
		return
	case isSeries && node.Op == syntax.Power && !w.scope.shape(node.Args[1]).isSeries && exponent.IsInt():
		inner := w.scope.value(node.Args[1])
		if inner.IsInt() || w.walk(node.Args[0]).order() == 0 {
			w.addLogarithm(l, node.Args[0], new(big.Rat).Mul(exponent, inner))
			return
		}
	}
	if exponent.Sign() == 0 || isUnit(node) || w.takeBinomial(l, node, exponent) {
		return
	}
	s := w.walk(node)
	if len(s.terms) == 0 && exponent.Sign() > 0 && exponent.IsInt() {
		l.lead = w.times(l.lead, w.naturalPower(s, exponent.Num()))
		return
	}
	s = w.withLead(node)
	if lead := s.terms[0]; lead.exponent != 0 || w.mayMislead() || !w.isOne(lead.coefficient) {
		l.lead = w.scale(l.lead, w.leadPower(node, s, exponent), 0)
		shift := w.monomial(w.ofInt(1), lead.exponent*int64(exponent.Sign()))
		l.lead = w.times(l.lead, w.naturalPower(shift, new(big.Int).Abs(exponent.Num())))
		s = w.scale(s, w.ofInt(1), -lead.exponent)
	}
	// Only the terms below the span are wanted, and the rate starts with the second of s.
	short := w.ring
	rate := w.theta(s)
	short.span = max(1, w.span-min(rate.order(), w.span))
	l.include(w.scale(short.divide(rate, s), w.of(exponent), 0))
}
