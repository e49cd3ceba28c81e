package recurrence

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/product"
)

// FarZigzag fills a few rows of zigzag numbers far along, each by itself, where
// row 0 is n = Offset ≥ 100. With s = n+1 and χ(p) = ±1 as p is 1 or 3 modulo 4,
//
//	E(n) = 2·n!·(2/π)^s / ∏ (1 - χ(p)^s / p^s), over the odd primes p.
//
// It is evaluated to guardBits past the point, and rounded.
type FarZigzag struct {
	Offset int64
	halfPi *big.Float
}

// guardBits dwarfs the error: one unit in the last place for each prime, and s
// of them from raising π.
const guardBits = 128

var errNotWhole = errors.New("a zigzag number did not come out whole; this is a bug in summa")

// Fill implements engine.Filler.
func (z *FarZigzag) Fill(ctx context.Context, filled *batch.Batch, first, count int64) error {
	for row := range count {
		value, err := z.value(ctx, uint64(z.Offset+first+row))
		if err != nil {
			return err
		}
		filled.AppendBig(value)
	}
	return nil
}

func (z *FarZigzag) value(ctx context.Context, n uint64) (*big.Int, error) {
	s, factorial := n+1, product.Of(product.Rising(2, n-1))
	numerator := factorial.Big()
	precision := uint(float64(numerator.BitLen())-float64(s)*math.Log2(math.Pi/2)) + guardBits
	if z.halfPi == nil || z.halfPi.Prec() < precision {
		z.halfPi = halfPi(precision + precision/64)
	}
	denominator := raise(z.halfPi, s, precision)
	// Each prime changes fewer of the digits than the last. The primes end below
	// s, where all the rest together change less than the first of them would.
	for p := int64(3); ; p += 2 {
		needed := float64(precision) - float64(s)*math.Log2(float64(p))
		if needed < 0 || ctx.Err() != nil {
			break
		}
		if !big.NewInt(p).ProbablyPrime(0) {
			continue
		}
		change := new(big.Float).SetPrec(uint(needed) + 64).Set(denominator)
		if change.Quo(change, raise(new(big.Float).SetInt64(p), s, change.Prec())); p%4 == 3 && s%2 == 1 {
			change.Neg(change)
		}
		denominator.Sub(denominator, change)
	}
	const checked = guardBits / 2
	quotient := new(big.Float).SetPrec(precision).SetInt(numerator)
	scaled, _ := quotient.Quo(quotient, denominator).SetMantExp(quotient, 1+checked).Int(nil)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// Just below a whole number or just above it, these bits are now 0 or 1.
	if scaled.Add(scaled, big.NewInt(1)); new(big.Int).Rsh(scaled, 1).TrailingZeroBits() < checked-1 {
		return nil, errNotWhole
	}
	return scaled.Rsh(scaled, checked), nil
}

func raise(x *big.Float, n uint64, precision uint) *big.Float {
	power := new(big.Float).SetPrec(precision).Set(x)
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		if power.Mul(power, power); n>>bit&1 != 0 {
			power.Mul(power, x)
		}
	}
	return power
}

// halfPi is the Gauss-Legendre iteration, which doubles its digits in each step.
func halfPi(precision uint) *big.Float {
	number := func(v float64) *big.Float { return new(big.Float).SetPrec(precision + 64).SetFloat64(v) }
	a, b, t := number(1), number(0.5), number(0.25)
	b.Sqrt(b)
	for step := range bits.Len(precision) {
		mean := number(0).Add(a, b)
		mean.SetMantExp(mean, -1)
		b.Sqrt(b.Mul(a, b))
		a.Sub(a, mean).Mul(a, a).SetMantExp(a, step)
		t.Sub(t, a)
		a = mean
	}
	return a.Mul(a, a).Quo(a, t).SetMantExp(a, -1)
}
