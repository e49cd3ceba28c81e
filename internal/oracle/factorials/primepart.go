package factorials

import (
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/residue"
)

// A primePart multiplies modulo one prime power p^e of a modulus.
type primePart struct {
	residue.PrimePower
	m *residue.Modulus // p^e
	// weight is 1 modulo p^e and 0 modulo the other prime powers, so the sum of each
	// part's weight times its residue is the residue modulo them all.
	weight uint64
	// unitBlocks multiplies the integers between multiples of p. It is made on demand.
	unitBlocks *blocks
}

func newPrimePart(whole *residue.Modulus, power residue.PrimePower) *primePart {
	p := &primePart{PrimePower: power, m: residue.New(power.Power)}
	others := whole.Value() / power.Power
	p.weight = others * p.m.Divide(1, p.m.Reduce(others))
	return p
}

// chainSteps is the cost of a multiplication that waits for the one before it.
const chainSteps = 4

// walkSteps estimates the cost of multiplying the units among some integers in turn.
func (p *primePart) walkSteps(length uint64) float64 {
	const stepsPerBlock = 8 * chainSteps
	return float64(length) + stepsPerBlock*float64(length/p.Prime)
}

// blockSteps estimates the cost of multiplying any number of units by doubling. It
// has a broken block at either end, and a polynomial for each bit of the length.
func (p *primePart) blockSteps() float64 {
	prime, terms := float64(p.Prime), float64(p.Exponent)
	steps := 2*prime + chainSteps*terms*float64(bits.Len64(p.Power))
	if p.unitBlocks == nil {
		steps += chainSteps * terms * prime
	}
	return steps
}

// multiplyUnits multiplies the integers above start and up to end that p does not
// divide. Both ends are below p^e.
func (p *primePart) multiplyUnits(meter *effort.Meter, start, end uint64) (uint64, error) {
	isLong := p.blockSteps() < p.walkSteps(end-start)
	product := uint64(1)
	for start < end {
		var factor uint64
		var err error
		if whole := (end - start) / p.Prime; isLong && whole > 0 && start%p.Prime == 0 {
			factor, err = p.multiplyBlocks(meter, start, whole)
			start += whole * p.Prime
		} else {
			multiple := start - start%p.Prime + p.Prime
			factor, err = p.m.Progression(meter, start+1, 1, min(end, multiple-1)-start)
			start = multiple
		}
		if err != nil {
			return 0, err
		}
		product = p.m.Mul(product, factor)
	}
	return product, nil
}

// multiplyBlocks multiplies the units in count blocks of p integers after start.
func (p *primePart) multiplyBlocks(meter *effort.Meter, start, count uint64) (uint64, error) {
	if p.unitBlocks == nil {
		block := p.one()
		for j := uint64(1); j < p.Prime; j++ {
			p.timesLinear(block, j)
			if err := meter.Spend(chainSteps * len(block)); err != nil {
				return 0, err
			}
		}
		p.unitBlocks = &blocks{part: p, width: p.m.Reduce(p.Prime), doubled: []truncated{block}}
	}
	return p.unitBlocks.multiply(start, count), meter.Spend(chainSteps * int(p.Exponent) * bits.Len64(count))
}

// A truncated is the first e coefficients of a polynomial in y, from the constant
// on. The rest do not matter modulo p^e, as long as y is a multiple of p.
type truncated []uint64

func (p *primePart) one() truncated {
	polynomial := make(truncated, p.Exponent)
	polynomial[0] = 1
	return polynomial
}

// timesLinear multiplies a polynomial by y + constant, in place.
func (p *primePart) timesLinear(polynomial truncated, constant uint64) {
	var lower uint64
	for i, coefficient := range polynomial {
		polynomial[i] = p.m.Add(p.m.Mul(coefficient, constant), lower)
		lower = coefficient
	}
}

// blocks multiplies B(y)·B(y+width)·B(y+2·width)···, for a polynomial B and
// multiples y and width of p, in steps that grow as the logarithm of their number.
type blocks struct {
	part    *primePart
	width   uint64
	doubled []truncated // doubled[k] is the product of the first 2^k blocks
}

// multiply returns the product of count blocks from the residue y on.
func (b *blocks) multiply(y, count uint64) uint64 {
	m := b.part.m
	product := uint64(1)
	for k := range bits.Len64(count) {
		if k == len(b.doubled) {
			b.doubled = append(b.doubled, b.double(b.doubled[k-1], m.Mul(b.width, 1<<(k-1))))
		}
		if count>>k&1 == 0 {
			continue
		}
		var value uint64
		for _, coefficient := range slices.Backward(b.doubled[k]) {
			value = m.Add(m.Mul(value, y), coefficient)
		}
		product = m.Mul(product, value)
		y = m.Add(y, m.Mul(b.width, 1<<k))
	}
	return product
}

// double returns P(y)·P(y+shift). Horner's rule gives the second factor, and each
// of its coefficients is multiplied by the first on the way.
func (b *blocks) double(polynomial truncated, shift uint64) truncated {
	m := b.part.m
	product := make(truncated, len(polynomial))
	for _, coefficient := range slices.Backward(polynomial) {
		b.part.timesLinear(product, shift)
		for i, other := range polynomial {
			product[i] = m.Add(product[i], m.Mul(other, coefficient))
		}
	}
	return product
}
