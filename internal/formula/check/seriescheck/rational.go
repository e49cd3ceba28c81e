package seriescheck

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
)

// A fraction is a product of polynomials over another.
type fraction struct{ above, below []series[*big.Rat] }

var errNotRational = errors.New("not a short rational function")

// These limits keep a fraction quick to make.
const (
	mostFactors = 1024
	mostPairs   = 1 << 18
)

// fraction returns a node as a fraction. It fails with errNotRational if it is none.
func (s *scope) fraction(node *syntax.Node) fraction {
	r := s.exactRing()
	of := func(p series[*big.Rat]) fraction { return fraction{above: []series[*big.Rat]{p}} }
	if !s.shape(node).isSeries {
		return of(r.monomial(s.value(node), 0))
	}
	switch node.Op {
	case syntax.X:
		return of(r.monomial(r.ofInt(1), 1))
	case syntax.Negate:
		return s.fraction(node.Args[0]).times(of(r.constant(-1)))
	case syntax.Add:
		return s.addFractions(s.fraction(node.Args[0]), s.fraction(node.Args[1]))
	case syntax.Subtract:
		return s.addFractions(s.fraction(node.Args[0]), s.fraction(node.Args[1]).times(of(r.constant(-1))))
	case syntax.Multiply:
		return s.fraction(node.Args[0]).times(s.fraction(node.Args[1]))
	case syntax.Divide:
		return s.fraction(node.Args[0]).times(s.fraction(node.Args[1]).reciprocal())
	case syntax.Power:
		if !s.shape(node.Args[1]).isSeries {
			return s.raiseFraction(s.fraction(node.Args[0]), s.value(node.Args[1]))
		}
	case syntax.Sum, syntax.Product:
		if node.Args[1].Op == syntax.Infinity {
			break
		}
		first, last := s.index(node.Args[0]), floor(s.value(node.Args[1]))
		if !last.IsInt64() || float64(last.Int64())-float64(first) > mostFactors {
			break
		}
		result, combine := fraction{}, fraction.times
		if node.Op == syntax.Sum {
			result, combine = of(r.constant(0)), s.addFractions
		}
		for index := first; index <= last.Int64(); index++ {
			s.slots[node.Slot] = index
			result = combine(result, s.fraction(node.Args[2]))
		}
		return result
	}
	panic(fault{errNotRational})
}

func (f fraction) reciprocal() fraction { return fraction{f.below, f.above} }

func (f fraction) times(g fraction) fraction {
	if len(f.above)+len(f.below)+len(g.above)+len(g.below) > 2*mostFactors {
		panic(fault{errNotRational})
	}
	return fraction{slices.Concat(f.above, g.above), slices.Concat(f.below, g.below)}
}

func (s *scope) raiseFraction(f fraction, exponent *big.Rat) fraction {
	if !exponent.IsInt() {
		panic(fault{errNotRational})
	}
	if exponent.Sign() < 0 {
		f = f.reciprocal()
	}
	count := new(big.Int).Abs(exponent.Num())
	raise := func(factors []series[*big.Rat]) (result []series[*big.Rat]) {
		for _, p := range factors {
			switch {
			case len(p.terms) <= 1:
				result = append(result, s.exactRing().naturalPower(p, count))
			case count.IsInt64() && count.Int64() <= int64(mostFactors-len(result)):
				result = append(result, slices.Repeat([]series[*big.Rat]{p}, int(count.Int64()))...)
			default:
				panic(fault{errNotRational})
			}
		}
		return result
	}
	return fraction{raise(f.above), raise(f.below)}
}

func (s *scope) addFractions(f, g fraction) fraction {
	left := s.multiplyOut(slices.Concat(f.above, g.below))
	right := s.multiplyOut(slices.Concat(g.above, f.below))
	sum := s.exactRing().sum(left, right)
	return fraction{above: []series[*big.Rat]{sum}}.times(fraction{below: slices.Concat(f.below, g.below)})
}

func (s *scope) multiplyOut(factors []series[*big.Rat]) series[*big.Rat] {
	r := s.exactRing()
	product, pairs := r.constant(1), 0
	for _, p := range factors {
		if pairs += len(product.terms) * len(p.terms); pairs > mostPairs {
			panic(fault{errNotRational})
		}
		product = r.times(product, p)
	}
	return product
}

// A recurrence is a rational function, as a numerator that is divided by each of some
// polynomials in turn. It works modulo M times a divisor that clears the numerator's
// fractions, so that the last step is an exact division.
type recurrence struct {
	modulus   *oracle.Modulus
	divisor   uint64
	numerator []term[uint64]
	// divisors have the constant term 1, which is left out.
	divisors [][]term[uint64]
}

// recurrence fails if the formula has no such form, for the rows below count.
func (s *scope) recurrence(modulus *oracle.Modulus, count int64) *recurrence {
	r := s.exactRing()
	f := s.fraction(s.formula.Series)
	numerator := s.multiplyOut(f.above)
	var divisors []series[*big.Rat]
	for _, p := range f.below {
		needLead(p)
		inverse := r.inverse(p.terms[0].coefficient)
		numerator = r.scale(numerator, inverse, -p.order())
		divisors = append(divisors, r.scale(p, inverse, -p.order()))
		numerator = numerator.cut(plus(numerator.order(), divisors[len(divisors)-1].known))
	}
	if numerator.order() < 0 || numerator.known < count {
		panic(fault{errNotRational})
	}

	result := &recurrence{modulus: modulus, divisor: 1}
	common := big.NewRat(1, 1)
	for _, t := range numerator.terms {
		common = r.mul(common, new(big.Rat).SetInt(r.mul(common, t.coefficient).Denom()))
	}
	if d := common.Num(); !modulus.IsRandom() && d.IsUint64() && d.Uint64() <= math.MaxInt64/modulus.Value() {
		result.divisor = d.Uint64()
		result.modulus = oracle.New(nil, modulus.Value()*d.Uint64()).Modulus
		numerator = r.scale(numerator, common, 0)
	}
	w := &words{meter: s.meter, m: result.modulus}
	reduce := func(terms []term[*big.Rat]) (reduced []term[uint64]) {
		for _, t := range terms {
			reduced = append(reduced, term[uint64]{t.exponent, w.of(t.coefficient)})
		}
		return reduced
	}
	result.numerator = reduce(numerator.cut(count).terms)
	for _, p := range divisors {
		if terms := p.cut(count).terms[1:]; len(terms) > 0 {
			result.divisors = append(result.divisors, reduce(terms))
		}
	}
	return result
}

// A run is a recurrence under way.
type run struct {
	*recurrence
	isExponential bool
	// origin is the row to which the run last jumped. The other fields count rows from there.
	origin int64
	next   int64
	unread []term[uint64]
	// windows hold each division's latest results, by row modulo their full length.
	windows          [][]uint64
	value, factorial uint64
}

func (r *recurrence) start(isExponential bool) *run {
	return &run{recurrence: r, isExponential: isExponential, unread: r.numerator,
		windows: make([][]uint64, len(r.divisors)), factorial: 1}
}

// row returns the residue of a row that is not before the last.
func (r *run) row(m *meter, n int64) uint64 {
	if !r.isExponential && r.isFarOff(n, n-r.origin-r.next) {
		*r = *r.start(false)
		r.origin = n
		r.unread = r.numeratorFrom(m, n)
	}
	n -= r.origin
	m.expect(float64(n-r.next) * float64(1+len(r.divisors)))
	for ; r.next <= n; r.next++ {
		r.step(m)
	}
	row := r.modulus.Mul(r.value, r.factorial)
	if row%r.divisor != 0 {
		fail("its value is not an integer")
	}
	return row / r.divisor
}

func (r *run) step(m *meter) {
	r.value = 0
	if len(r.unread) > 0 && r.unread[0].exponent == r.next {
		r.value = r.unread[0].coefficient
		r.unread = r.unread[1:]
	}
	m.spend(1)
	for i, divisor := range r.divisors {
		m.spend(len(divisor))
		length := divisor[len(divisor)-1].exponent
		here := r.next % length
		if r.next < length {
			if r.next > 8*maxTerms {
				fail("that needs more than 2 GiB of memory")
			}
			r.windows[i] = append(r.windows[i], 0)
		}
		window := r.windows[i]
		for _, t := range divisor {
			if t.exponent > r.next {
				break
			}
			place := here - t.exponent
			if place < 0 {
				place += length
			}
			r.value = r.modulus.Sub(r.value, r.modulus.Mul(t.coefficient, window[place]))
		}
		window[here] = r.value
	}
	if r.isExponential && r.next > 0 {
		r.factorial = r.modulus.Mul(r.factorial, uint64(r.next))
	}
}
