package series

import (
	"slices"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
)

// A product of polynomials is multiplied out only within these limits. The pairs are
// those of terms, and are fewer in a sum, which may do it for each of its own terms.
const (
	mostExpandedFactors = 64
	mostPairs           = 1 << 16
	mostPairsInSum      = 1 << 10
)

// expand returns a value as a polynomial, if it is one and that is quick. The
// exponents may be negative.
func (c *compiler) expand(v value) (program.Polynomial, bool) {
	if v.isZero() || v.node != nil || len(v.factors) > mostExpandedFactors {
		return nil, v.isZero()
	}
	factors := c.merge(v.factors)
	if !c.isQuickToExpand(factors, v.shift) {
		return nil, false
	}
	p := program.Polynomial{{Exponent: v.shift, Coefficient: v.scale}}
	for _, f := range factors {
		for count, _ := f.power.Int64(); count > 0; count-- {
			p = p.Mul(c.budget, f.base.Polynomial())
		}
	}
	return p, true
}

func (c *compiler) isQuickToExpand(factors []factor, shift int64) bool {
	pairs := int64(mostPairs)
	if c.sums > 0 {
		pairs = mostPairsInSum
	}
	// These describe the product so far, and terms is an upper bound.
	var degree, step, count int64
	terms := int64(1)
	for _, f := range factors {
		power, ok := f.power.Int64()
		if !ok || power < 0 || power > mostExpandedFactors-count {
			return false
		}
		count += power
		base := f.base.Polynomial()
		step = program.GCD(step, f.base.Step())
		for range power {
			if terms > 1 {
				pairs -= terms * int64(len(base))
			}
			degree += base.Degree()
			if pairs < 0 || max(degree, degree+shift) >= 2*farOrder {
				return false
			}
			terms = min(terms*int64(len(base)), degree/step+1)
		}
	}
	return true
}

// denominator returns the least product of factors that clears those of some values.
func (c *compiler) denominator(values ...value) value {
	var common []factor
	for _, v := range values {
		for _, f := range c.merge(v.factors) {
			if f.power.Sign() > 0 {
				continue
			}
			i := slices.IndexFunc(common, func(g factor) bool { return g.base == f.base })
			if i < 0 {
				common = append(common, factor{f.base, f.power.Neg()})
			} else if c.budget.Cmp(f.power.Neg(), common[i].power) > 0 {
				common[i].power = f.power.Neg()
			}
		}
	}
	return value{scale: one, factors: common, known: allKnown}
}

// isShortRational reports whether a value is worth putting over a common denominator.
func (v value) isShortRational() bool { return len(v.factors) <= mostExpandedFactors && v.isRational() }

func (c *compiler) add(a, b value) value {
	if sum, ok := c.addRational(a, b); ok {
		return sum
	}
	sum := c.newTotal()
	sum.add(a)
	sum.add(b)
	return sum.value()
}

// addRational adds two quotients of polynomials, if the result is a short one.
func (c *compiler) addRational(a, b value) (value, bool) {
	known := min(a.known, b.known)
	isIntegral := a.isIntegral && b.isIntegral
	switch {
	case a.isZero() && known == b.known:
		return b, true
	case b.isZero() && known == a.known:
		return a, true
	case a.isMonomial() && b.isMonomial():
		terms := []program.Monomial{
			{Exponent: a.shift, Coefficient: a.scale},
			{Exponent: b.shift, Coefficient: b.scale},
		}
		return c.fromPolynomial(program.Collect(c.budget, terms), known, isIntegral), true
	case !a.isShortRational() || !b.isShortRational():
		return value{}, false
	}
	common := c.denominator(a, b)
	left, leftIsShort := c.expand(c.mul(a, common))
	right, rightIsShort := c.expand(c.mul(b, common))
	if !leftIsShort || !rightIsShort {
		return value{}, false
	}
	numerator := c.fromPolynomial(program.Collect(c.budget, append(left, right...)), known, isIntegral)
	sum := c.mul(numerator, c.power(common, minusOne))
	sum.isIntegral = isIntegral
	return sum, true
}

// A total adds up any number of values.
type total struct {
	*compiler
	monomials  []program.Monomial
	collected  int   // how many monomials there were when they were last collected
	held       int64 // the bytes of the monomials
	terms      []program.Term
	known      int64
	isIntegral bool
}

func (c *compiler) newTotal() *total { return &total{compiler: c, known: allKnown, isIntegral: true} }

func (t *total) add(v value) {
	t.known = min(t.known, v.known)
	t.isIntegral = t.isIntegral && v.isIntegral
	if v.isZero() || v.shift >= t.known {
		return
	}
	p, isPolynomial := t.expand(v)
	if !isPolynomial {
		t.budget.Hold(termBytes + v.scale.Bytes())
		t.terms = append(t.terms, t.term(v))
		return
	}
	t.monomials = append(t.monomials, p...)
	t.hold(p)
	const leastBatch = 1024
	if len(t.monomials) > 2*t.collected+leastBatch {
		t.collect()
		t.hold(t.monomials)
	}
}

// termBytes is the memory of a term or a monomial, in a slice that grows.
const termBytes = 64

func (t *total) hold(monomials []program.Monomial) {
	for _, m := range monomials {
		bytes := termBytes + m.Coefficient.Bytes()
		t.budget.Hold(bytes)
		t.held += bytes
	}
}

// collect adds up like monomials, and drops those that are cut off.
func (t *total) collect() {
	t.monomials = slices.DeleteFunc(t.monomials, func(m program.Monomial) bool { return m.Exponent >= t.known })
	t.monomials = program.Collect(t.budget, t.monomials)
	t.collected = len(t.monomials)
	t.budget.Hold(-t.held)
	t.held = 0
}

func (t *total) value() value {
	t.collect()
	p := program.Polynomial(t.monomials)
	if len(t.terms) == 0 {
		return t.fromPolynomial(p, t.known, t.isIntegral)
	}
	shift := t.terms[0].Shift
	for _, term := range t.terms {
		shift = min(shift, term.Shift)
	}
	if len(p) > 0 {
		shift = min(shift, p[0].Exponent)
	}
	for i := range t.terms {
		t.terms[i].Shift -= shift
	}
	sum := t.fromNode(t.builder.Combination(p.Times(t.budget, exact.Int(1), -shift), t.terms), t.known, t.isIntegral)
	sum.shift = shift
	return t.settle(sum)
}
