package product

import (
	"context"
	"sync"

	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/progress"
)

// mostPrimes is the most distinct primes that a modulus below 2^63 has.
const mostPrimes = 15

// A Ring is a modulus, which is factored when that is first needed. Any goroutine may use it.
type Ring struct {
	Mod    modular.Modulus
	powers func() []modular.PrimePower
}

// NewRing returns the ring of a modulus from 2 to 2^63-1.
func NewRing(mod uint64) *Ring {
	m := modular.Modulus(mod)
	return &Ring{Mod: m, powers: sync.OnceValue(m.PrimePowers)}
}

// A Residue is an integer modulo M that can be multiplied, and perhaps divided.
//
// A prime of M has no inverse. So a residue that is to be divided counts those primes
// apart, and is over/under times a power of each. Here over and under have inverses,
// and under is kept so that one inversion can serve many residues.
type Residue struct {
	mod         modular.Modulus
	counted     []modular.PrimePower // nil if the residue only multiplies
	over, under uint64
	exponents   [mostPrimes]int64
}

// CanDivide reports whether the residue counts the primes of M.
func (r *Residue) CanDivide() bool { return r.counted != nil }

// Times multiplies by a factor, which must not be 0 if the residue can divide.
func (r *Residue) Times(factor DoubleWord) {
	if factor.High == 0 {
		r.over = r.mod.Mul(r.over, r.strip(factor.Low, 1))
		return
	}
	for i := range r.counted {
		for prime := r.counted[i].Prime; factor.remainder(prime) == 0; factor = factor.quotient(prime) {
			r.exponents[i]++
		}
	}
	r.over = r.mod.Mul(r.over, factor.remainder(uint64(r.mod)))
}

// Divide divides by a factor of the integer. The residue must be one that can divide.
func (r *Residue) Divide(factor uint64) { r.under = r.mod.Mul(r.under, r.strip(factor, -1)) }

// Negate changes the sign.
func (r *Residue) Negate() { r.over = r.mod.Neg(r.over) }

// strip returns a factor without the counted primes, and adds change to a prime's
// exponent for each time that it was there.
func (r *Residue) strip(factor uint64, change int64) uint64 {
	for i := range r.counted {
		for prime := r.counted[i].Prime; factor >= prime && factor%prime == 0; factor /= prime {
			r.exponents[i] += change
		}
	}
	return factor
}

// Fraction returns the residue as over/under. under is 1 unless the residue can divide.
func (r *Residue) Fraction() (over, under uint64) {
	if r.counted == nil {
		return r.over, 1
	}
	return r.overWithPrimes(), r.under
}

func (r *Residue) overWithPrimes() uint64 {
	over := r.over
	for i := range r.counted {
		if r.exponents[i] != 0 {
			over = r.mod.Mul(over, r.mod.Pow(r.counted[i].Prime, uint64(r.exponents[i])))
		}
	}
	return over
}

// Value returns the residue, from 0 to M-1.
func (r *Residue) Value() uint64 {
	over, under := r.Fraction()
	if under == 1 {
		return over
	}
	return r.mod.Mul(over, r.mod.Inverse(under))
}

// Set sets r to the value of a form, and estimates the multiplications that this took.
// With forDividing it leaves r able to divide, unless that would be far slower.
func (r *Residue) Set(ctx context.Context, ring *Ring, f *Form, forDividing bool) (steps float64, err error) {
	*r = Residue{mod: ring.Mod, over: 1, under: 1}
	chosen, steps := ring.wayTo(f, forDividing)
	switch chosen {
	case byZero:
		r.over = 0
	case byPeriods:
		err = r.setByPeriods(ctx, f)
	case byTerms:
		r.counted = ring.powers()
		err = r.setByTerms(ctx, f)
	case byFactorials:
		r.counted = ring.powers()
		err = r.setByFactorials(ctx, f)
		if err == nil && !forDividing {
			*r = Residue{mod: r.mod, over: r.Value(), under: 1}
		}
	}
	if f.Negative {
		r.Negate()
	}
	return steps, err
}

// setByPeriods evaluates a form that does not divide. The terms of a progression
// repeat modulo M, so it multiplies one period and raises that to a power.
func (r *Residue) setByPeriods(ctx context.Context, f *Form) error {
	for _, p := range &f.Terms {
		if p.Count == 0 {
			continue
		}
		if period := p.period(r.mod); p.Count > period {
			one, err := Progression{p.First, p.Step, period}.residue(ctx, r.mod)
			if err != nil {
				return err
			}
			r.over = r.mod.Mul(r.over, r.mod.Pow(one, p.Count/period))
			p.Count %= period
		}
		rest, err := p.residue(ctx, r.mod)
		if err != nil {
			return err
		}
		r.over = r.mod.Mul(r.over, rest)
	}
	return nil
}

// setByTerms takes one step for each term, and counts the primes of M.
func (r *Residue) setByTerms(ctx context.Context, f *Form) error {
	window := f.window()
	for _, p := range [...]Progression{f.Terms[0], f.Terms[1], window} {
		if err := r.applyTerms(ctx, p, false); err != nil {
			return err
		}
	}
	r.Divide(max(1, f.Divisor))
	return r.applyTerms(ctx, Rising(1, window.Count), true)
}

// applyTerms multiplies by each term of a progression, or divides by it.
func (r *Residue) applyTerms(ctx context.Context, p Progression, divide bool) error {
	const termsPerReport = 1 << 16
	if p.Count > 1 && p.term(p.Count-1).Less(Word(r.counted[0].Prime)) {
		// No term is large enough to hold a prime of M.
		unit, err := p.residue(ctx, r.mod)
		r.applyUnit(unit, divide)
		return err
	}
	for i := range p.Count {
		if divide {
			r.Divide(p.term(i).Low)
		} else {
			r.Times(p.term(i))
		}
		if (i+1)%termsPerReport == 0 {
			if err := progress.Report(ctx, "seeking a far-off row", float64(i), float64(p.Count)); err != nil {
				return err
			}
		}
	}
	return nil
}

// applyUnit multiplies or divides by a residue that shares no prime with M.
func (r *Residue) applyUnit(unit uint64, divide bool) {
	if divide {
		r.under = r.mod.Mul(r.under, unit)
	} else {
		r.over = r.mod.Mul(r.over, unit)
	}
}

func (r *Residue) setByFactorials(ctx context.Context, f *Form) error {
	quotient, _ := f.asFactorials()
	for _, factorial := range quotient.factorials {
		if err := r.applyFactorial(ctx, factorial); err != nil {
			return err
		}
	}
	return r.setByTerms(ctx, &quotient.rest)
}

// applyFactorial multiplies or divides by n!. It finds n! without the primes of M modulo
// each prime power, and joins those by the Chinese remainder theorem.
func (r *Residue) applyFactorial(ctx context.Context, f factorial) error {
	var joined uint64
	for i, q := range r.counted {
		unit, err := q.FactorialUnit(ctx, f.n)
		if err != nil {
			return err
		}
		// The cofactor is 0 modulo the other prime powers. Divide by it here, and by
		// the powers of the other primes, which the unit still holds.
		cofactor := uint64(r.mod / q.Modulus)
		divisor := cofactor % uint64(q.Modulus)
		for j, other := range r.counted {
			if j != i {
				divisor = q.Modulus.Mul(divisor, q.Modulus.Pow(other.Prime, other.FactorialExponent(f.n)))
			}
		}
		share := q.Modulus.Mul(unit, q.Modulus.Inverse(divisor))
		joined = r.mod.Add(joined, share*cofactor)
		r.exponents[i] += f.exponent(q)
	}
	r.applyUnit(joined, f.divides)
	return nil
}

// residue returns the product of the terms.
func (p Progression) residue(ctx context.Context, m modular.Modulus) (uint64, error) {
	return m.Product(ctx, p.First.remainder(uint64(m)), p.Step%uint64(m), p.Count)
}

// period returns after how many terms the residues repeat.
func (p Progression) period(m modular.Modulus) uint64 {
	if p.Step == 0 {
		return 1
	}
	return uint64(m) / modular.GCD(p.Step, uint64(m))
}

// vanishes reports whether the terms run through every residue, 0 included.
func (p Progression) vanishes(m modular.Modulus) bool {
	return p.Count >= uint64(m) && p.period(m) == uint64(m)
}
