package cutoff

import "math/big"

// A polynomial in t lists its coefficients from the constant up. Nothing changes
// one. As a bound, nil means that there is none, and most operations pass nil on.
type polynomial []*big.Rat

// A product past these limits is given up, so that a proof stays quick.
const (
	maxDegree = 48
	maxBits   = 1 << 12
)

var zero = new(big.Rat)

func (p polynomial) at(i int) *big.Rat {
	if i < len(p) {
		return p[i]
	}
	return zero
}

// zip combines two polynomials coefficient by coefficient.
func (p polynomial) zip(q polynomial, combine func(a, b *big.Rat) *big.Rat) polynomial {
	if p == nil || q == nil {
		return nil
	}
	result := make(polynomial, max(len(p), len(q)))
	for i := range result {
		result[i] = combine(p.at(i), q.at(i))
	}
	for len(result) > 1 && result[len(result)-1].Sign() == 0 {
		result = result[:len(result)-1]
	}
	return result
}

func (p polynomial) add(q polynomial) polynomial {
	return p.zip(q, func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) })
}

func (p polynomial) negate() polynomial {
	return p.zip(p, func(a, _ *big.Rat) *big.Rat { return new(big.Rat).Neg(a) })
}

// below returns a polynomial that is at most both, for every t ≥ 0.
func (p polynomial) below(q polynomial) polynomial {
	return p.zip(q, func(a, b *big.Rat) *big.Rat {
		if a.Cmp(b) < 0 {
			return a
		}
		return b
	})
}

// above returns a polynomial that is at least both, for every t ≥ 0.
func (p polynomial) above(q polynomial) polynomial { return p.negate().below(q.negate()).negate() }

func (p polynomial) positivePart() polynomial { return p.above(polynomial{zero}) }

func (p polynomial) mul(q polynomial) polynomial {
	switch {
	case p.isZero() || q.isZero():
		return polynomial{zero}
	case p == nil || q == nil || len(p)+len(q) > maxDegree+2 || p.bits()+q.bits() > maxBits:
		return nil
	}
	product := make(polynomial, len(p)+len(q)-1)
	for i := range product {
		product[i] = new(big.Rat)
	}
	var term big.Rat
	for i, a := range p {
		for j, b := range q {
			product[i+j].Add(product[i+j], term.Mul(a, b))
		}
	}
	return product
}

func (p polynomial) bits() int {
	longest := 0
	for _, c := range p {
		longest = max(longest, c.Num().BitLen(), c.Denom().BitLen())
	}
	return longest
}

func (p polynomial) isZero() bool { return len(p) == 1 && p[0].Sign() == 0 }

// isNonNegative reports whether no coefficient is negative.
func (p polynomial) isNonNegative() bool {
	for _, c := range p {
		if c.Sign() < 0 {
			return false
		}
	}
	return p != nil
}

// isPositive reports whether the polynomial is surely above 0 for every t ≥ 0.
func (p polynomial) isPositive() bool { return p.isNonNegative() && p[0].Sign() > 0 }

func (p polynomial) equals(q polynomial) bool {
	if p == nil || len(p) != len(q) {
		return false
	}
	for i := range p {
		if p[i].Cmp(q[i]) != 0 {
			return false
		}
	}
	return true
}
