// Package newton holds polynomials modulo any M, by their forward differences.
//
// Newton's formula writes a polynomial P through its differences at an origin a:
//
//	P(a+y) = P(a)·C(y,0) + ΔP(a)·C(y,1) + Δ²P(a)·C(y,2) + ···.
//
// This form suits a modulus that may be composite, because finding it from values
// needs no division. It suits sums too: the running total of P has P as its first
// difference, so its table is that of P with a 0 in front.
package newton

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/residue"
)

// A Basis finds C(y,0), C(y,1), ... for any integer y. It and its polynomials are
// for one goroutine.
type Basis struct {
	m        *residue.Modulus
	fraction *residue.Fraction
	inverses []uint64 // of 1, 2, 3, ...
	row      []uint64
	units    []uint64
}

// NewBasis returns a Basis modulo m.
func NewBasis(m *residue.Modulus) *Basis {
	return &Basis{m: m, fraction: residue.NewFraction(m)}
}

// RowSteps is about the cost of each entry of a Row.
const RowSteps = 8

// Row returns C(y,k) for k below count. They last until the next call. Each is the
// one before it times (y-k+1)/k.
func (b *Basis) Row(y exact.Int, count int) []uint64 {
	b.row = slices.Grow(b.row[:0], count)[:count]
	clear(b.row)
	row := b.row
	small, isSmall := y.Int64()
	if isSmall && 0 <= small && small < int64(count) {
		row = row[:small+1] // The rest are 0.
	}
	switch {
	case uint64(len(row)) <= b.m.Primes()[0].Prime:
		b.fillByInverses(row, y.Residue(b.m))
	case isSmall:
		b.fillByFraction(row, small)
	default:
		b.fillExactly(row, y.Big())
	}
	return b.row
}

// fillByInverses serves a row in which every k is a unit.
func (b *Basis) fillByInverses(row []uint64, y uint64) {
	m := b.m
	if known := len(b.inverses); known+1 < len(row) {
		b.units = b.units[:0]
		for k := known + 1; k < len(row); k++ {
			b.inverses = append(b.inverses, 1)
			b.units = append(b.units, uint64(k))
		}
		m.DivideAll(b.inverses[known:], b.units)
	}
	row[0] = 1
	for k := 1; k < len(row); k++ {
		row[k] = m.Mul(row[k-1], m.Mul(y, b.inverses[k-1]))
		y = m.Sub(y, 1)
	}
}

// fillByFraction serves a row in which no factor y-k+1 is 0.
func (b *Basis) fillByFraction(row []uint64, y int64) {
	b.fraction.Reset()
	b.units = append(b.units[:0], 1)
	row[0] = 1
	for k := uint64(1); k < uint64(len(row)); k++ {
		factor := uint64(y) - (k - 1)
		if y < 0 {
			factor = -factor
		}
		b.fraction.Put(residue.Above, factor)
		b.fraction.Put(residue.Below, k)
		value, unit := b.fraction.Parts()
		if y < 0 {
			value = b.m.Alternate(value, k)
		}
		row[k] = value
		b.units = append(b.units, unit)
	}
	b.m.DivideAll(row, b.units)
}

// fillExactly serves a y beyond int64, whose factors y-k+1 are therefore never 0. It
// takes the modulus's primes out of each in exact arithmetic.
func (b *Basis) fillExactly(row []uint64, y *big.Int) {
	f := b.fraction
	f.Reset()
	b.units = append(b.units[:0], 1)
	row[0] = 1
	var factor, prime, quotient, remainder big.Int
	for k := 1; k < len(row); k++ {
		factor.Sub(y, factor.SetInt64(int64(k-1)))
		for i, p := range b.m.Primes() {
			prime.SetUint64(p.Prime)
			for {
				quotient.QuoRem(&factor, &prime, &remainder)
				if remainder.Sign() != 0 {
					break
				}
				factor.Set(&quotient)
				f.Exponents[i]++
			}
		}
		f.Units[residue.Above] = b.m.Mul(f.Units[residue.Above], b.m.OfBig(&factor))
		f.Put(residue.Below, uint64(k))
		value, unit := f.Parts()
		row[k] = value
		b.units = append(b.units, unit)
	}
	b.m.DivideAll(row, b.units)
}
