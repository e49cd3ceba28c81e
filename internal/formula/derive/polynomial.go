package derive

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/relation"
)

// Polynomials are a sequence's values from an index on, with one for each residue of
// the index. The term at From + residue + m·len(Pieces) is that of Pieces[residue] at m.
type Polynomials struct {
	From   int64
	Pieces []Piece
}

// A Piece is a polynomial with rational coefficients, whose values are integers.
type Piece struct {
	Numerator   relation.Polynomial
	Denominator *big.Int
}

// maxSamples bounds the terms that are computed to fix the pieces.
const maxSamples = 2000

// Polynomial returns the pieces of a sequence that is sure to have them.
func Polynomial(p *problem.Problem) (Polynomials, bool) {
	from, c, ok := cycleOfFormula(p)
	count := int(c.period * (c.degree + 1))
	if !ok || count > maxSamples || from > p.High[0] || from < -farthest {
		return Polynomials{}, false
	}
	terms := p.Sample(from, count)
	if len(terms) < count {
		return Polynomials{}, false
	}
	found := Polynomials{From: from}
	for residue := range int(c.period) {
		var values []*big.Int
		for i := residue; i < count; i += int(c.period) {
			values = append(values, terms[i])
		}
		// Values that are integers at degree+1 points in a row are integers everywhere.
		numerator, denominator := relation.Interpolate(relation.Differences(values), 0)
		found.Pieces = append(found.Pieces, Piece{numerator, denominator})
	}
	return found, true
}

func cycleOfFormula(p *problem.Problem) (from int64, c cycle, ok bool) {
	if t, ok := tailOf(p.Formula); ok && !t.value.Has(syntax.Term) {
		from = sampleStart(p, t.from)
		c, ok = classifierOf(p, t, from).cycleOf(t.value)
		return from, c, ok
	}
	r, ok := Proved(p)
	if !ok || !r.HasConstantCoefficients() {
		return 0, c, false
	}
	c, ok = cycleOfRoots(r.Characteristic())
	// A polynomial on the right side needs as many more differences as it has coefficients.
	c.degree += int64(len(r.Plus))
	return r.From, c, ok && c.degree <= maxDegree
}

// maxRootPeriod is the longest period that is looked for among a recurrence's roots.
const maxRootPeriod = 60

// cycleOfRoots bounds the solutions of a recurrence with constant coefficients. If its
// characteristic polynomial divides (x^P - 1)^(d+1), they have period P and degree d.
func cycleOfRoots(characteristic relation.Polynomial) (cycle, bool) {
	order := len(characteristic) - 1
	if order > maxProvedOrder || !characteristic[order:].Equal(one) {
		return cycle{}, false
	}
	// The inverse of a root of unity is a root too, so the coefficients read alike both ways.
	for i, coefficient := range characteristic {
		if coefficient.CmpAbs(characteristic[order-i]) != 0 {
			return cycle{}, false
		}
	}
	shift := one // x^period, reduced
	for period := int64(1); period <= maxRootPeriod; period++ {
		shift = slices.Concat(relation.Polynomial{new(big.Int)}, shift).Rem(characteristic)
		difference := shift.Add(one.Negated()).Rem(characteristic)
		// No root repeats more often than the order, so that power is 0 if any is.
		power := difference
		for exponent := 1; exponent < order && (quotient{power, one}).isSmall(); exponent *= 2 {
			power = power.Mul(power).Rem(characteristic)
		}
		if len(power) > 0 {
			continue
		}
		c := cycle{period: period}
		for power = difference; len(power) > 0; c.degree++ {
			power = power.Mul(difference).Rem(characteristic)
		}
		return c, true
	}
	return cycle{}, false
}
