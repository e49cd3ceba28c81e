package factorials

import (
	"math/bits"

	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/residue"
)

// A Multifactorial holds one product 1·(k+1)·(2k+1)···((n-1)k+1) after another, for
// one goroutine. At k = 1 that is n!.
type Multifactorial struct {
	m       *residue.Modulus
	jumper  *jumper
	k, n    uint64
	product uint64
	step    uint64 // the residue of k
	next    uint64 // the residue of nk+1
}

// NewMultifactorial returns a Multifactorial that holds the empty product.
func NewMultifactorial(m *residue.Modulus) *Multifactorial {
	return &Multifactorial{m: m, jumper: newJumper(m), product: 1, next: 1}
}

// At returns the product of n factors that are k apart.
func (f *Multifactorial) At(meter *effort.Meter, k, n uint64) (uint64, error) {
	m := f.m
	if k == f.k && n == f.n+1 {
		f.n = n
		f.product = m.Mul(f.product, f.next)
		f.next = m.Add(f.next, f.step)
		return f.product, nil
	}
	if k != f.k || n < f.n {
		*f = Multifactorial{m: m, jumper: f.jumper, k: k, product: 1, step: m.Reduce(k), next: 1}
	}
	product, err := f.seek(meter, n)
	if err != nil {
		return 0, err
	}
	f.n = n
	f.product = product
	f.next = m.Add(m.Mul(f.step, n), 1)
	return product, nil
}

// seek multiplies the factors up to the n-th, unless a jump is quicker.
func (f *Multifactorial) seek(meter *effort.Meter, n uint64) (uint64, error) {
	if f.product == 0 {
		return 0, nil
	}
	factors := n - f.n
	if factors > f.jumper.planSteps {
		var steps float64
		for _, part := range f.jumper.primeParts() {
			steps += part.multifactorialSteps(f.k, n)
		}
		if err := meter.Expect(min(steps, float64(factors))); err != nil {
			return 0, err
		}
		if steps < float64(factors) {
			return f.jump(meter, n)
		}
	}
	rest, err := f.m.Progression(meter, f.next, f.step, factors)
	return f.m.Mul(f.product, rest), err
}

func (f *Multifactorial) jump(meter *effort.Meter, n uint64) (uint64, error) {
	var product uint64
	for _, part := range f.jumper.primeParts() {
		value, err := part.multifactorial(meter, f.k, n)
		if err != nil {
			return 0, err
		}
		product = f.m.Add(product, f.m.Mul(part.weight, value))
	}
	return product, nil
}

// multifactorial returns the product modulo one prime power.
func (p *primePart) multifactorial(meter *effort.Meter, k, n uint64) (uint64, error) {
	step := p.m.Reduce(k)
	if step == 0 {
		return 1, nil
	}
	if step%p.Prime == 0 {
		// Each factor is y+1, for the multiples y = 0, k, 2k, ... of p.
		factor := p.one()
		p.timesLinear(factor, 1)
		factors := blocks{part: p, width: step, doubled: []truncated{factor}}
		return factors.multiply(0, n), meter.Spend(int(p.multifactorialSteps(k, n)))
	}
	s, isZero := p.planMultifactorial(step, n)
	if isZero {
		return 0, nil
	}
	units, err := p.runSweep(meter, &s)
	value := p.m.Mul(units[residue.Above], p.m.Pow(p.Prime, uint64(s.exponent)))
	return p.m.Divide(value, units[residue.Below]), err
}

// planMultifactorial serves a step that has an inverse c. The product is then
// step^n times c(c+1)···(c+n-1), which is a quotient of factorials.
func (p *primePart) planMultifactorial(step, n uint64) (s sweep, isZero bool) {
	if p.DividesFactorial(n) {
		return s, true
	}
	s = p.planSweep(&Quotient{Scale: p.m.Pow(step, n), Start: residue.Word(p.m.Divide(1, step) - 1), Length: n})
	return s, s.exponent >= p.Exponent
}

func (p *primePart) multifactorialSteps(k, n uint64) float64 {
	step := p.m.Reduce(k)
	if step%p.Prime == 0 {
		// Each doubling multiplies every pair of coefficients twice.
		return float64(2 * p.Exponent * p.Exponent * int64(bits.Len64(n)))
	}
	s, isZero := p.planMultifactorial(step, n)
	if isZero {
		return 0
	}
	return p.sweepSteps(&s)
}
