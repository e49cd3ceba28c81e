package seriescheck

import (
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
)

// This file multiplies out powers of 1 - x^d with no division, so that it serves any modulus.
//
// Where the powers repeat with a period m, the factors form progressions 1 - z·q^k for
// k ≥ 0, with q = x^m and z = x^b. Write (z)_j for the product of the first j of those.
// By two identities of Euler and Cauchy, the whole product and its reciprocal are
//
//	the sum of (-z)^j·q^(j(j-1)/2)/(q)_j,   and the sum of z^j·q^(j(j-1))/((q)_j·(z)_j).
//
// Each has about √n terms below x^n, and a term takes a few passes over the one before.
// The evaluator uses the pentagonal theorem instead.

// takeBinomial puts a power of a node among the logarithm's powers, if it is 1 ± x^d.
func (w *walker[T]) takeBinomial(l *logarithm[T], node *syntax.Node, exponent *big.Rat) bool {
	// With this limit, the powers of all the factors of a product add up within a word.
	const powerBits = 20
	if l.powers == nil || node.Op != syntax.Add && node.Op != syntax.Subtract || !isUnit(node.Args[0]) {
		return false
	}
	second := node.Args[1]
	if second.Op != syntax.Power || second.Args[0].Op != syntax.X || w.scope.shape(second.Args[1]).isSeries {
		return false
	}
	degree := w.scope.value(second.Args[1])
	if !degree.IsInt() || degree.Sign() <= 0 || !exponent.IsInt() || exponent.Num().BitLen() > powerBits {
		return false
	}
	d, power := degree.Num().Int64(), exponent.Num().Int64()
	switch {
	case !degree.Num().IsInt64() || d >= w.span:
	case node.Op == syntax.Subtract:
		l.powers[d] += power
	default: // 1 + x^d is (1 - x^2d)/(1 - x^d).
		l.powers[d] -= power
		if 2*d < w.span {
			l.powers[2*d] += power
		}
	}
	return true
}

func isUnit(node *syntax.Node) bool {
	return node.Op == syntax.Number && node.Value.IsInt64() && node.Value.Int64() == 1
}

// applyPowers moves the logarithm's powers into its lead if that is quick, and else into its rate.
func (w *walker[T]) applyPowers(l *logarithm[T]) {
	// An exponential takes about as long as this many passes. If it has no meaning modulo M,
	// it takes that for each of many primes.
	const exponentialPasses, passesPerRow = 4096, 4
	if !slices.ContainsFunc(l.powers, func(power int64) bool { return power != 0 }) {
		return
	}
	residues := any(w.field).(*words)
	most := float64(min(w.span, exponentialPasses))
	if w.mayMislead() && w.attempt(func() { w.over(w.ofInt(1), int(w.span)) }) != nil {
		most = max(exponentialPasses, passesPerRow*float64(w.span))
	}
	if pattern, ok := cheapestPattern(l.powers, most); ok {
		product := any(passer{w.meter, residues.m}.multiplyOut(l.powers, pattern)).([]T)
		l.lead = w.times(l.lead, w.scatter(product, grid{step: 1}, w.span))
		return
	}
	rate := make([]T, w.span)
	for d, power := range l.powers {
		share := w.mul(w.ofInt(-power), w.ofInt(int64(d)))
		for n := d; power != 0 && n < len(rate); n += d {
			rate[n] = w.add(rate[n], share)
		}
	}
	l.include(w.scatter(rate, grid{step: 1}, w.span))
}

// cheapestPattern returns the powers of the progressions, by d modulo their period, that
// leave the least work. It reports false if that is more than so many passes.
func cheapestPattern(powers []int64, passes float64) (best []int64, ok bool) {
	const longestPeriod, passesPerTerm = 120, 2
	for period := range min(longestPeriod, len(powers)-1) + 1 {
		// The period 0 stands for no progression at all.
		pattern := make([]int64, max(1, period))
		cost := 0.0
		for d := len(powers) - period; d < len(powers); d++ {
			pattern[d%period] = powers[d]
			cost += math.Abs(float64(powers[d])) * passesPerTerm * math.Sqrt(float64(len(powers)/period))
		}
		for d := len(powers) - 1; d > 0 && cost < passes; d-- {
			// The pass for a late factor is short.
			share := float64(len(powers)-d) / float64(len(powers))
			cost += math.Abs(float64(powers[d]-pattern[d%len(pattern)])) * share
		}
		if cost < passes {
			best, passes = pattern, cost
		}
	}
	return best, best != nil
}

// A passer multiplies and divides the first coefficients of series by binomials, in place.
type passer struct {
	*meter
	m *oracle.Modulus
}

// multiplyOut returns the first coefficients of the product of all (1 - x^d)^powers[d].
func (p passer) multiplyOut(powers, pattern []int64) []uint64 {
	y := make([]uint64, len(powers))
	y[0] = 1
	period := len(pattern)
	for b := 1; b <= period; b++ {
		power := pattern[b%period]
		for range max(power, -power) {
			p.progression(y, b, period, power < 0)
		}
	}
	for d := 1; d < len(powers); d++ {
		rest := powers[d] - pattern[d%period]
		for range rest {
			p.multiply(y, d)
		}
		for range -rest {
			p.divide(y, d)
		}
	}
	return y
}

// progression multiplies or divides y by the product of 1 - x^(b+m·k) over all k ≥ 0.
func (p passer) progression(y []uint64, b, m int, divides bool) {
	part := slices.Clone(y) // the latest term of the sum, without its sign and its power of x
	for j, shift := 1, b; shift < len(y); j++ {
		part = part[:len(y)-shift]
		p.divide(part, m*j)
		if divides {
			p.divide(part, b+m*(j-1))
		}
		p.spend(len(part))
		if divides || j%2 == 0 {
			p.add(y[shift:], part)
		} else {
			p.subtract(y[shift:], part)
		}
		shift += b + m*j
		if divides {
			shift += m * j
		}
	}
}

// add adds b to a in ascending order, so b may be an earlier part of the same slice.
func (p passer) add(a, b []uint64) {
	m := p.m.Value()
	for i, addend := range b[:len(a)] {
		a[i] = min(a[i]+addend, a[i]+addend-m)
	}
}

// subtract subtracts b from a in descending order, so it reads only what b held before.
func (p passer) subtract(a, b []uint64) {
	m := p.m.Value()
	for i := len(a) - 1; i >= 0; i-- {
		a[i] = min(a[i]-b[i], a[i]-b[i]+m)
	}
}

// multiply multiplies y by 1 - x^d.
func (p passer) multiply(y []uint64, d int) {
	p.spend(len(y) - d)
	p.subtract(y[d:], y)
}

// divide divides y by 1 - x^d.
func (p passer) divide(y []uint64, d int) {
	if d < len(y) {
		p.spend(len(y) - d)
		p.add(y[d:], y)
	}
}
