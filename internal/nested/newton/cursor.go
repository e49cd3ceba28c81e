package newton

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/meter"
)

const (
	// This many steps of Shift cost about as much as one point by Horner's rule.
	stepsPerPoint = 4
	// This many cost about as much as getting ready for Horner's rule.
	stepsPerSetup = 64
)

// A Cursor evaluates a polynomial at one point after another. It keeps the differences at some
// origin, and reaches a near point by stepping them there, in additions alone. A far point goes
// by Horner's rule, until so many points have been close together that moving the origin pays.
type Cursor struct {
	Polynomial

	local  Polynomial // p(t+origin), or empty while the origin is 0 and unused
	origin expr.Int

	last    expr.Int // the point that was asked for last
	cluster int      // how many points in a row were each near the one before
	value   big.Int  // the last value by Horner's rule

	scaled   []big.Int // c[k]·d!/k! for the degree d, with which Horner's rule divides only once
	divisor  big.Int   // d!
	distance big.Int
}

// Within returns v, and whether its absolute value is at most limit.
func Within(v expr.Int, limit int) (int64, bool) {
	word, ok := v.Int64()
	return word, ok && -int64(limit) <= word && word <= int64(limit)
}

// At returns p(t), which is valid until the next call.
func (c *Cursor) At(ctx context.Context, t expr.Int) (*big.Int, error) {
	if t.Sign() == 0 {
		return &c.C[0], nil
	}
	gap, isNear := Within(t.Sub(c.last), stepsPerPoint)
	if isNear && gap == 0 && t.Cmp(c.origin) != 0 {
		return &c.value, nil
	}
	c.last = t
	if !isNear {
		c.cluster = 0
	}
	c.cluster++

	reach := stepsPerPoint
	if c.local.C == nil && c.scaled == nil {
		reach = stepsPerSetup
	}
	if steps, ok := Within(t.Sub(c.origin), reach); ok {
		if c.local.C == nil {
			c.local = c.Clone()
		}
		c.origin = t
		return &c.local.C[0], c.local.Shift(ctx, steps)
	}

	// Moving the origin takes a point by Horner's rule for each coefficient, unless t is so
	// small that stepping from 0 is quicker.
	_, isSmall := Within(t, len(c.C))
	if c.cluster > len(c.C) || isSmall && c.cluster > 1 {
		var err error
		if c.local, err = c.Shifted(ctx, t); err != nil {
			return nil, err
		}
		c.origin = t
		return &c.local.C[0], nil
	}
	err := c.spendOnPoint(ctx, t)
	if err == nil {
		c.Horner(&c.value, t)
	}
	return &c.value, err
}

// Shifted returns the polynomial p(t+offset).
func (c *Cursor) Shifted(ctx context.Context, offset expr.Int) (Polynomial, error) {
	moved := c.Clone()
	if steps, ok := Within(offset, len(c.C)); ok {
		return moved, moved.Shift(ctx, steps)
	}
	for k := range moved.C {
		if err := c.spendOnPoint(ctx, offset); err != nil {
			return moved, err
		}
		c.Horner(&moved.C[k], offset.Add(expr.Word(int64(k))))
	}
	return moved, moved.Interpolate(ctx)
}

// spendOnPoint charges the meter for one use of Horner's rule near t.
func (c *Cursor) spendOnPoint(ctx context.Context, t expr.Int) error {
	valueBits := c.C[0].BitLen() + len(c.C)*t.BitLen()
	return c.meter.Spend(ctx, int64(len(c.C))*meter.Adding(valueBits)*int64(1+t.BitLen()/64))
}

// Horner sets z to p(t), wherever t lies.
func (c *Cursor) Horner(z *big.Int, t expr.Int) {
	degree := len(c.C) - 1
	if c.scaled == nil {
		c.scaled = make([]big.Int, degree+1)
		c.divisor.SetInt64(1)
		for k := degree; k >= 0; k-- {
			c.scaled[k].Mul(&c.C[k], &c.divisor)
			c.divisor.Mul(&c.divisor, c.distance.SetInt64(int64(max(k, 1))))
		}
	}
	z.SetInt64(0)
	for k := degree; k >= 0; k-- {
		z.Mul(z, t.Sub(expr.Word(int64(k))).Into(&c.distance))
		z.Add(z, &c.scaled[k])
	}
	c.Reduce(z.Quo(z, &c.divisor))
}
