package product

import (
	"context"
	"math/bits"

	"github.com/summa/summa/internal/modular"
)

// A Residue is a natural number modulo M, kept as Over/Under times a power of
// each prime of M. Those primes have no inverse, so they are counted instead.
// A Residue with no Primes only multiplies.
type Residue struct {
	Mod         modular.Modulus
	Primes      []uint64
	Over, Under uint64
	exponents   [15]int64 // no M below 2^63 has more primes
}

// Times multiplies by a factor, which is not 0 if there are Primes.
func (r *Residue) Times(factor Wide) {
	if factor.High == 0 {
		r.Over = r.Mod.Mul(r.Over, r.strip(factor.Low, 1))
		return
	}
	for i, prime := range r.Primes {
		for bits.Rem64(factor.High, factor.Low, prime) == 0 {
			factor.Low, _ = bits.Div64(factor.High%prime, factor.Low, prime)
			factor.High /= prime
			r.exponents[i]++
		}
	}
	r.Over = r.Mod.Mul(r.Over, bits.Rem64(factor.High, factor.Low, uint64(r.Mod)))
}

// Divide divides by a factor of the number. It needs Primes.
func (r *Residue) Divide(factor uint64) { r.Under = r.Mod.Mul(r.Under, r.strip(factor, -1)) }

func (r *Residue) strip(factor uint64, sign int64) uint64 {
	for i, prime := range r.Primes {
		for ; factor >= prime && factor%prime == 0; factor /= prime {
			r.exponents[i] += sign
		}
	}
	return factor
}

// Numerator returns the residue times Under.
func (r *Residue) Numerator() uint64 {
	value := r.Over
	for i, prime := range r.Primes {
		if r.exponents[i] != 0 {
			value = r.Mod.Mul(value, r.Mod.Pow(prime, uint64(r.exponents[i])))
		}
	}
	return value
}

// Set sets r to the value of a form. If the form divides, r needs Primes.
func (r *Residue) Set(ctx context.Context, f *Form) error {
	*r = Residue{Mod: r.Mod, Primes: r.Primes, Over: 1, Under: 1}
	if f.IsZero() {
		r.Over = 0
		return nil
	}
	window := f.window()
	for _, p := range [...]Progression{f.Terms[0], f.Terms[1], window} {
		if period := p.period(r.Mod); r.Primes == nil && p.Count > period {
			whole := Residue{Mod: r.Mod, Over: 1}
			if err := whole.timesAll(ctx, Progression{p.First, p.Step, period}); err != nil {
				return err
			}
			r.Over, p.Count = r.Mod.Mul(r.Over, r.Mod.Pow(whole.Over, p.Count/period)), p.Count%period
		}
		if err := r.timesAll(ctx, p); err != nil {
			return err
		}
	}
	r.Divide(max(1, f.Divisor))
	for i := uint64(2); i <= window.Count; i++ {
		if r.Divide(i); i%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

const checkEvery = 1 << 16

func (r *Residue) timesAll(ctx context.Context, p Progression) error {
	if r.Primes == nil && p.vanishes(r.Mod) {
		r.Over = 0
	}
	for i := uint64(0); i < p.Count && r.Over != 0; i++ {
		if r.Times(p.term(i)); (i+1)%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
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

// Steps estimates from above the multiplications that Set needs.
func (f *Form) Steps(m modular.Modulus) float64 {
	if f.IsZero() {
		return 0
	}
	steps := 2 * float64(f.window().Count)
	for _, p := range &f.Terms {
		if !p.vanishes(m) {
			steps += min(float64(p.Count), 2*float64(p.period(m)))
		}
	}
	return steps
}
