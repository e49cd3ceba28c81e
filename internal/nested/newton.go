package nested

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/expr"
)

// A newton is the polynomial Σ c[k]·C(t,k), whose coefficients are its forward
// differences at 0. In this basis a polynomial with whole values has whole
// coefficients, summing it only shifts them, and reducing them by any modulus,
// prime or not, keeps every value's residue.
type newton struct {
	c   []big.Int
	mod *big.Int // nil for exact values
}

func (s *sum) newNewton(coefficients int) newton {
	p := newton{c: make([]big.Int, coefficients)}
	if s.mod != 0 {
		p.mod = new(big.Int).SetUint64(s.mod)
	}
	return p
}

func (p newton) clone() newton {
	twin := newton{make([]big.Int, len(p.c)), p.mod}
	for k := range p.c {
		twin.c[k].Set(&p.c[k])
	}
	return twin
}

func (p newton) bytes() (total int64) {
	for k := range p.c {
		total += bigOverhead + int64(p.c[k].BitLen()/8)
	}
	return total
}

// add adds b to z. With a modulus, both must be reduced.
func (p newton) add(z, b *big.Int) {
	if z.Add(z, b); p.mod != nil && z.Cmp(p.mod) >= 0 {
		z.Sub(z, p.mod)
	}
}

// sub subtracts b from z. With a modulus, both must be reduced.
func (p newton) sub(z, b *big.Int) {
	if z.Sub(z, b); p.mod != nil && z.Sign() < 0 {
		z.Add(z, p.mod)
	}
}

func (p newton) reduce(z *big.Int) {
	if p.mod != nil {
		z.Mod(z, p.mod)
	}
}

// interpolate turns the values at 0, 1, 2, ... into coefficients.
func (p newton) interpolate(ctx context.Context) error {
	for order := 1; order < len(p.c) && ctx.Err() == nil; order++ {
		for k := len(p.c) - 1; k >= order; k-- {
			p.sub(&p.c[k], &p.c[k-1])
		}
	}
	return ctx.Err()
}

// summed returns P(t) = p(0) + ... + p(t-1), which takes over p's memory. For
// any low ≤ high+1, the sum of p from low to high is P(high+1) - P(low).
func (p newton) summed() newton {
	for len(p.c) > 0 && p.c[len(p.c)-1].Sign() == 0 {
		p.c = p.c[:len(p.c)-1]
	}
	return newton{append(make([]big.Int, 1, len(p.c)+1), p.c...), p.mod}
}

// shift turns p(t) into p(t+steps), in additions.
func (p newton) shift(ctx context.Context, steps int64) error {
	const perCheck = 16
	for ; steps > 0 && (steps%perCheck != 0 || ctx.Err() == nil); steps-- {
		for k := range len(p.c) - 1 {
			p.add(&p.c[k], &p.c[k+1])
		}
	}
	for ; steps < 0 && (steps%perCheck != 0 || ctx.Err() == nil); steps++ {
		for k := len(p.c) - 2; k >= 0; k-- {
			p.sub(&p.c[k], &p.c[k+1])
		}
	}
	if steps != 0 {
		return ctx.Err()
	}
	return nil
}

// A cursor evaluates a polynomial, by additions while the points stay close.
type cursor struct {
	p        newton
	local    newton // p(t+origin)
	origin   expr.Int
	last     expr.Int
	close    int       // points in a row that were close to the one before
	scaled   []big.Int // c[k]·d!/k!, with which Horner's rule divides only once
	divisor  big.Int   // d!
	distance big.Int
	value    big.Int
}

// within returns v, and whether its magnitude is at most limit.
func within(v expr.Int, limit int) (int64, bool) {
	word, ok := v.Int64()
	return word, ok && -int64(limit) <= word && word <= int64(limit)
}

// at returns p(t), which is valid until the next call.
func (c *cursor) at(ctx context.Context, t expr.Int) (*big.Int, error) {
	// These many steps cost about as much as Horner's rule, and as preparing for it.
	const stride, firstStride = 4, 64
	if t.Sign() == 0 {
		return &c.p.c[0], nil
	}
	gap, near := within(t.Sub(c.last), stride)
	if c.last = t; near && gap == 0 && c.close > 0 && t.Cmp(c.origin) != 0 {
		return &c.value, nil
	}
	if c.close++; !near {
		c.close = 1
	}
	reach := stride
	if c.local.c == nil && c.scaled == nil {
		reach = firstStride
	}
	if steps, ok := within(t.Sub(c.origin), reach); ok {
		if c.origin = t; c.local.c == nil {
			c.local = c.p.clone()
		}
		return &c.local.c[0], c.local.shift(ctx, steps)
	}
	// Moving the origin costs as much as one far point for each coefficient.
	if _, cheap := within(t, len(c.p.c)); c.close <= len(c.p.c) && (!cheap || c.close < 2) {
		c.horner(&c.value, t)
		return &c.value, ctx.Err()
	}
	return c.moveTo(ctx, t)
}

func (c *cursor) moveTo(ctx context.Context, t expr.Int) (*big.Int, error) {
	c.local, c.origin = c.p.clone(), t
	if steps, ok := within(t, len(c.p.c)); ok {
		return &c.local.c[0], c.local.shift(ctx, steps)
	}
	for k := 0; k < len(c.local.c) && ctx.Err() == nil; k++ {
		c.horner(&c.local.c[k], t.Add(expr.Word(int64(k))))
	}
	return &c.local.c[0], c.local.interpolate(ctx)
}

func (c *cursor) horner(z *big.Int, t expr.Int) {
	degree := len(c.p.c) - 1
	if c.scaled == nil {
		c.scaled = make([]big.Int, degree+1)
		c.divisor.SetInt64(1)
		for k := degree; k >= 0; k-- {
			c.scaled[k].Mul(&c.p.c[k], &c.divisor)
			c.divisor.Mul(&c.divisor, c.distance.SetInt64(int64(max(k, 1))))
		}
	}
	z.SetInt64(0)
	for k := degree; k >= 0; k-- {
		z.Mul(z, t.Sub(expr.Word(int64(k))).Into(&c.distance)).Add(z, &c.scaled[k])
	}
	c.p.reduce(z.Quo(z, &c.divisor))
}

// A summer sums a polynomial over ranges.
type summer struct{ low, high cursor }

// newSummer takes over p's memory.
func newSummer(p newton) *summer {
	total := p.summed()
	return &summer{cursor{p: total}, cursor{p: total}}
}

// over sets z to the sum over r. A range of negative length gives minus the sum
// over its gap, as the polynomial does.
func (s *summer) over(ctx context.Context, z *big.Int, r expr.Interval) error {
	upTo, err := s.high.at(ctx, r.High.Add(one))
	if err != nil {
		return err
	}
	before, err := s.low.at(ctx, r.Low)
	s.low.p.sub(z.Set(upTo), before)
	return err
}
