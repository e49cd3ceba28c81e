package relation

import (
	"math/big"
	"slices"
)

// Constant returns the polynomial of degree 0 with a value.
func Constant(value *big.Int) Polynomial { return Trimmed([]*big.Int{value}) }

// Of returns the polynomial with some small coefficients, lowest degree first.
func Of(coefficients ...int64) Polynomial {
	p := make([]*big.Int, len(coefficients))
	for i, coefficient := range coefficients {
		p[i] = big.NewInt(coefficient)
	}
	return Trimmed(p)
}

// Equal reports whether two polynomials are the same.
func (p Polynomial) Equal(q Polynomial) bool {
	return slices.EqualFunc(p, q, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// Add returns p + q.
func (p Polynomial) Add(q Polynomial) Polynomial {
	if len(p) < len(q) {
		p, q = q, p
	}
	sum := slices.Clone(p)
	for i, coefficient := range q {
		sum[i] = new(big.Int).Add(p[i], coefficient)
	}
	return Trimmed(sum)
}

// Mul returns p·q.
func (p Polynomial) Mul(q Polynomial) Polynomial {
	if len(p) == 0 || len(q) == 0 {
		return nil
	}
	product := make(Polynomial, len(p)+len(q)-1)
	for i := range product {
		product[i] = new(big.Int)
	}
	var term big.Int
	for i, a := range p {
		if a.Sign() == 0 {
			continue
		}
		for j, b := range q {
			product[i+j].Add(product[i+j], term.Mul(a, b))
		}
	}
	return product
}

// Interpolate returns the polynomial numerator/denominator, in lowest terms, whose
// forward differences at a point are those given.
//
// That is Newton's formula, the sum of differences[k]·C(n-point, k). It is multiplied
// out from the last difference down, as in Horner's rule: at each step, the total so
// far is multiplied by (n-point-k)/(k+1).
func Interpolate(differences []*big.Int, point int64) (numerator Polynomial, denominator *big.Int) {
	denominator = big.NewInt(1)
	for k, difference := range slices.Backward(differences) {
		denominator.Mul(denominator, big.NewInt(int64(k+1)))
		root := new(big.Int).Add(big.NewInt(point), big.NewInt(int64(k)))
		numerator = numerator.Mul(Polynomial{root.Neg(root), big.NewInt(1)})
		numerator = numerator.Add(Constant(new(big.Int).Mul(difference, denominator)))
	}
	common := new(big.Int).Set(denominator)
	for _, coefficient := range numerator {
		common.GCD(nil, nil, common, coefficient)
	}
	for i, coefficient := range numerator {
		numerator[i] = new(big.Int).Quo(coefficient, common)
	}
	return numerator, denominator.Quo(denominator, common)
}

// Differences returns the forward differences at the first of some consecutive values,
// as far as the last that is not 0.
func Differences(values []*big.Int) (leading []*big.Int) {
	for slices.ContainsFunc(values, func(value *big.Int) bool { return value.Sign() != 0 }) {
		leading = append(leading, values[0])
		next := make([]*big.Int, len(values)-1)
		for i := range next {
			next[i] = new(big.Int).Sub(values[i+1], values[i])
		}
		values = next
	}
	return leading
}

// Rem returns the remainder of p after division by a polynomial whose leading coefficient is 1.
func (p Polynomial) Rem(divisor Polynomial) Polynomial {
	degree := len(divisor) - 1
	rest := make([]*big.Int, len(p))
	for i, coefficient := range p {
		rest[i] = new(big.Int).Set(coefficient)
	}
	var term big.Int
	for top := len(rest) - 1; top >= degree; top-- {
		for i, coefficient := range divisor[:degree] {
			rest[top-degree+i].Sub(rest[top-degree+i], term.Mul(rest[top], coefficient))
		}
	}
	return Trimmed(rest[:min(len(rest), degree)])
}

// Magnitudes returns p with every coefficient taken as positive. Its value at m bounds
// that of p, and each step of Horner's rule for p, from -m to m.
func (p Polynomial) Magnitudes() Polynomial {
	magnitudes := make(Polynomial, len(p))
	for i, coefficient := range p {
		magnitudes[i] = new(big.Int).Abs(coefficient)
	}
	return magnitudes
}

// LastWithin returns the greatest m ≥ 1 at which p's Magnitudes are at most a limit, or -1.
func (p Polynomial) LastWithin(limit *big.Int) int64 {
	magnitudes := p.Magnitudes()
	if magnitudes.At(1).Cmp(limit) > 0 {
		return -1
	}
	last := int64(0)
	for bit := int64(1 << 62); bit > 0; bit /= 2 {
		if magnitudes.At(last+bit).Cmp(limit) <= 0 {
			last += bit
		}
	}
	return last
}
