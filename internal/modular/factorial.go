package modular

import (
	"context"
	"math/bits"
	"slices"
)

// This file finds n! modulo a prime power q = p^e without walking to n.
//
// n! is p^v times a unit, which is a number that p does not divide. Let F(n) be the
// product of the units from 1 to n. The other factors of n! are p times 1 to n/p, so
//
//	v = n/p + n/p² + ···   and   the unit of n! = F(n)·F(n/p)·F(n/p²)···
//
// All the units below q multiply to -1, or to 1 if q is 8, 16, and so on. That is
// Gauss's extension of Wilson's theorem, and it reduces F(n) to F(n mod q). What is
// left is whole blocks of p-1 units, and part of one more. The block after y, a
// multiple of p, is the polynomial (y+1)(y+2)···(y+p-1), in which y^e and every higher
// power vanish. So e coefficients describe a block, or any number of blocks in a row.

// A PrimePower is the greatest power of one prime that divides a modulus.
type PrimePower struct {
	Prime    uint64
	Exponent int
	Modulus  Modulus // Prime^Exponent
}

// PrimePowers returns the prime powers whose product is m.
func (m Modulus) PrimePowers() (powers []PrimePower) {
	for _, prime := range m.Primes() {
		power := PrimePower{Prime: prime, Modulus: 1}
		for rest := uint64(m); rest%prime == 0; rest /= prime {
			power.Exponent++
			power.Modulus *= Modulus(prime)
		}
		powers = append(powers, power)
	}
	return powers
}

// FactorialExponent returns how many times the prime divides n!.
func (q PrimePower) FactorialExponent(n uint64) (exponent uint64) {
	for n /= q.Prime; n > 0; n /= q.Prime {
		exponent += n
	}
	return exponent
}

// FactorialSteps estimates the multiplications that FactorialUnit needs.
func (q PrimePower) FactorialSteps(n uint64) (steps float64) {
	e, levelBits := float64(q.Exponent), float64(bits.Len64(uint64(q.Modulus)))
	if q.Exponent > 1 && n >= q.Prime {
		steps = e*float64(q.Prime) + 2*e*e*levelBits
	}
	for ; n > 0; n /= q.Prime {
		rest := n % q.Prime
		if q.Exponent == 1 {
			rest = min(rest, q.Prime-1-rest)
		}
		steps += float64(rest) + e*levelBits
	}
	return steps
}

// FactorialUnit returns n! without its factors of the prime, modulo q.
func (q PrimePower) FactorialUnit(ctx context.Context, n uint64) (uint64, error) {
	m := q.Modulus
	var blocks [][]uint64
	var err error
	if q.Exponent > 1 && n >= q.Prime {
		if blocks, err = q.blockPolynomials(ctx); err != nil {
			return 0, err
		}
	}
	unit := uint64(1)
	for ; n > 0; n /= q.Prime {
		if n/uint64(m)%2 == 1 && (q.Prime != 2 || q.Exponent < 3) {
			unit = m.Neg(unit)
		}
		whole, y := n%uint64(m)/q.Prime, uint64(0)
		for j, block := range blocks {
			if whole>>j&1 != 0 {
				unit = m.Mul(unit, m.evaluate(block, y))
				y += q.Prime << j
			}
		}
		part, err := q.partOfBlock(ctx, y, n%q.Prime)
		if err != nil {
			return 0, err
		}
		unit = m.Mul(unit, part)
	}
	return unit, nil
}

// partOfBlock returns (y+1)(y+2)···(y+count), for a multiple y of p and a count below p.
func (q PrimePower) partOfBlock(ctx context.Context, y, count uint64) (uint64, error) {
	m, others := q.Modulus, q.Prime-1-count
	if q.Exponent > 1 || count <= others {
		return m.Product(ctx, y+1, 1, count)
	}
	// The units after count are -others to -1, and all of them multiply to -1.
	product, err := m.Product(ctx, 1, 1, others)
	if err != nil {
		return 0, err
	}
	if others%2 == 0 {
		product = m.Neg(product)
	}
	return m.Inverse(product), nil
}

// blockPolynomials returns the polynomials of 1, 2, 4, ... blocks in a row, as far as
// q has blocks. Each has the coefficients of y^0 to y^(e-1).
func (q PrimePower) blockPolynomials(ctx context.Context) ([][]uint64, error) {
	block, err := q.oneBlock(ctx)
	if err != nil {
		return nil, err
	}
	m := q.Modulus
	blocks := [][]uint64{block}
	for span := q.Prime; 2*span < uint64(m); span *= 2 {
		block = m.truncatedProduct(block, m.shifted(block, span))
		blocks = append(blocks, block)
	}
	return blocks, nil
}

func (q PrimePower) oneBlock(ctx context.Context) (block []uint64, err error) {
	m := q.Modulus
	block = make([]uint64, q.Exponent)
	if q.Exponent == 2 && q.Prime > 2 {
		// The coefficient of y is a multiple of p, since 1/i and 1/(p-i) cancel modulo p.
		block[0], err = m.Product(ctx, 1, 1, q.Prime-1)
		return block, err
	}
	// p³ fits a word, so this takes only milliseconds.
	block[0] = 1
	for i := uint64(1); i < q.Prime; i++ {
		for k := len(block) - 1; k > 0; k-- {
			block[k] = m.Add(m.Mul(block[k], i), block[k-1])
		}
		block[0] = m.Mul(block[0], i)
	}
	return block, ctx.Err()
}

func (m Modulus) evaluate(polynomial []uint64, y uint64) (value uint64) {
	for _, coefficient := range slices.Backward(polynomial) {
		value = m.Add(m.Mul(value, y), coefficient)
	}
	return value
}

// shifted returns f(y+by), by Horner's rule once for each coefficient.
func (m Modulus) shifted(f []uint64, by uint64) []uint64 {
	f = slices.Clone(f)
	for settled := range f {
		for k := len(f) - 2; k >= settled; k-- {
			f[k] = m.Add(f[k], m.Mul(f[k+1], by))
		}
	}
	return f
}

// truncatedProduct returns as many coefficients of f·g as each of them has.
func (m Modulus) truncatedProduct(f, g []uint64) []uint64 {
	product := make([]uint64, len(f))
	for i := range f {
		for j := range g[:len(f)-i] {
			product[i+j] = m.Add(product[i+j], m.Mul(f[i], g[j]))
		}
	}
	return product
}
