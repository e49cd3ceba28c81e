package recurrence

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/progress"
)

// FarZigzag computes zigzag numbers from n = 100 on, each by itself. With s = n+1, and
// χ(p) = ±1 as p is 1 or 3 modulo 4, Euler's product gives
//
//	E(n) = 2·n!·(2/π)^s / ∏ (1 - χ(p)^s / p^s), over the odd primes p.
//
// That is evaluated in floating point, to guardBits past the binary point, and rounded.
type FarZigzag struct {
	halfPi *big.Float
}

const (
	// guardBits dwarfs the error, which is one unit in the last place for each prime,
	// and s of them from raising π.
	guardBits = 128
	// checkedBits of those must show that the value is whole.
	checkedBits = guardBits / 2
	// spareBits absorbs the rounding within one step.
	spareBits = 64

	farActivity = "computing a far-off zigzag number"
)

var errNotWhole = errors.New("a zigzag number did not come out whole; this is a bug in summa")

// Append appends count values from E(n) on.
func (z *FarZigzag) Append(ctx context.Context, out *batch.Batch, n, count int64) error {
	for row := range count {
		value, err := z.value(ctx, uint64(n+row))
		if err != nil {
			return err
		}
		out.AppendBig(value)
	}
	return nil
}

func (z *FarZigzag) value(ctx context.Context, n uint64) (*big.Int, error) {
	s := n + 1
	form := product.Of(product.Rising(1, n))
	factorial, err := form.Exact(ctx)
	if err != nil {
		return nil, err
	}
	precision := uint(float64(factorial.BitLen())-float64(s)*math.Log2(math.Pi/2)) + guardBits
	if z.halfPi == nil || z.halfPi.Prec() < precision {
		const forLaterRows = 64 // One part in this many more serves the rows that follow.
		if z.halfPi, err = halfPi(ctx, precision+precision/forLaterRows); err != nil {
			return nil, err
		}
	}
	denominator, err := raise(ctx, z.halfPi, s, precision)
	if err != nil {
		return nil, err
	}
	if err := timesEulerProduct(ctx, denominator, s); err != nil {
		return nil, err
	}
	quotient := new(big.Float).SetPrec(precision).SetInt(factorial)
	quotient.Quo(quotient, denominator)
	return roundToWhole(quotient.SetMantExp(quotient, 1))
}

// timesEulerProduct multiplies z by 1 - χ(p)^s / p^s for each odd prime p. Each prime
// changes fewer bits than the last, and needs only that many. The primes that change any
// end below s, where all the rest together change less than the first of them would.
func timesEulerProduct(ctx context.Context, z *big.Float, s uint64) error {
	lastPrime := math.Exp2(float64(z.Prec()) / float64(s))
	for p := int64(3); ; p += 2 {
		changedBits := float64(z.Prec()) - float64(s)*math.Log2(float64(p))
		if changedBits < 0 {
			return nil
		}
		if !big.NewInt(p).ProbablyPrime(0) {
			continue
		}
		if err := progress.Report(ctx, farActivity, float64(p), lastPrime); err != nil {
			return err
		}
		change := new(big.Float).SetPrec(uint(changedBits) + spareBits).Set(z)
		power, err := raise(ctx, new(big.Float).SetInt64(p), s, change.Prec())
		if err != nil {
			return err
		}
		change.Quo(change, power)
		if p%4 == 3 && s%2 == 1 {
			change.Neg(change)
		}
		z.Sub(z, change)
	}
}

// roundToWhole returns the integer that x is within 2^-checkedBits of, or fails.
func roundToWhole(x *big.Float) (*big.Int, error) {
	scaled, _ := x.SetMantExp(x, checkedBits).Int(nil)
	// Just below a whole number the fraction's bits are all ones, and just above it all
	// zeros. Adding 1 leaves a fraction of 0 or 1.
	scaled.Add(scaled, big.NewInt(1))
	if new(big.Int).Rsh(scaled, 1).TrailingZeroBits() < checkedBits-1 {
		return nil, errNotWhole
	}
	return scaled.Rsh(scaled, checkedBits), nil
}

// raise returns x^n, for n ≥ 1.
func raise(ctx context.Context, x *big.Float, n uint64, precision uint) (*big.Float, error) {
	power := new(big.Float).SetPrec(precision).Set(x)
	for bit := bits.Len64(n) - 2; bit >= 0 && ctx.Err() == nil; bit-- {
		power.Mul(power, power)
		if n>>bit&1 != 0 {
			power.Mul(power, x)
		}
	}
	return power, ctx.Err()
}

// halfPi returns π/2 by the Chudnovskys' series, each of whose terms gives over 47 more bits:
//
//	426880·√10005/π = Σ (-1)^k·(6k)!·(13591409 + 545140134·k) / ((3k)!·k!³·640320^3k).
func halfPi(ctx context.Context, precision uint) (*big.Float, error) {
	const bitsPerTerm = 47
	precision += spareBits
	m := product.NewMultiplier(ctx)
	_, under, sum := chudnovsky(m, 0, int64(precision/bitsPerTerm)+2)
	if m.Err() != nil {
		return nil, m.Err()
	}
	number := func(v *big.Int) *big.Float { return new(big.Float).SetPrec(precision).SetInt(v) }
	z := number(big.NewInt(10005))
	z.Sqrt(z)
	z.Mul(z, number(under.Mul(under, big.NewInt(426880/2))))
	return z.Quo(z, number(sum)), ctx.Err()
}

// chudnovsky sums the terms from first to before end, by halving. Apart from its linear factor, the
// last of them is over/under times the term before the first, and on that scale they add up to sum/under.
func chudnovsky(m *product.Multiplier, first, end int64) (over, under, sum *big.Int) {
	if k := first; end == k+1 {
		over, under = big.NewInt(1), big.NewInt(1)
		if k > 0 {
			over.Mul(big.NewInt((6*k-5)*(6*k-1)), big.NewInt(1-2*k))
			under.Mul(big.NewInt(k*k), big.NewInt(k))
			under.Mul(under, big.NewInt(640320*640320*640320/24))
		}
		return over, under, new(big.Int).Mul(over, big.NewInt(13591409+545140134*k))
	}
	middle := (first + end) / 2
	over, under, sum = chudnovsky(m, first, middle)
	laterOver, laterUnder, laterSum := chudnovsky(m, middle, end)
	sum = m.Mul(sum, laterUnder)
	sum.Add(sum, m.Mul(laterSum, over))
	return m.Mul(over, laterOver), m.Mul(under, laterUnder), sum
}
