package recurrence

import (
	"math"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/modular"
)

// A stride takes many steps of residues at once. Along a run, each factor of the ratio is an
// arithmetic progression, so the values are running products of those. To divide by the
// terms up to i is to multiply by the terms after i and divide by them all, so a stride
// needs only one inversion. It gives up if a term shares a prime with the modulus.

const (
	// longestStride keeps a stride's arrays within the first-level cache.
	longestStride = 2048
	// A shorter stride does not repay its setting up, or its inversions.
	shortestStride, shortestDividingStride = 24, 128
)

// A strider is cells that can take strides.
type strider interface {
	// stride moves a cell by count ≥ 3 ratios, of which it is given the first, the second and
	// the last, and appends each value. If it reports false, it has changed no value.
	stride(out *batch.Batch, cell int, ratios *[3]Fraction, count int) bool
}

// stride moves a cell count places along an axis and appends those values, if it can.
func (w *Walker) stride(out *batch.Batch, cell, axis int, count int64) bool {
	if w.cells.isZero(cell) {
		return false
	}
	for i, offset := range [...]int64{0, 1, count - 1} {
		w.probe = w.points[cell]
		w.probe[axis] += offset
		w.probes[i].reset()
		if !w.ratio(&w.probe, axis, &w.probes[i]) {
			return false
		}
	}
	if !w.strider.stride(out, cell, &w.probes, int(count)) {
		return false
	}
	w.points[cell][axis] += count
	return true
}

// A progression is the residues of some terms, each a step from the one before.
type progression struct{ first, step uint64 }

// progressionOf returns the progression with a first, a second and a last of count terms, if
// there is one and its terms are positive. The magnitude of a linear function is convex, so
// if it is in line at those three places, it is at all between.
func progressionOf(m modular.Modulus, first, second, last uint64, count int) (progression, bool) {
	if min(first, last) == 0 || max(first, second, last) > math.MaxInt64 {
		return progression{}, false
	}
	step, span := int64(second-first), int64(last-first)
	if span%int64(count-1) != 0 || span/int64(count-1) != step {
		return progression{}, false
	}
	p := progression{first % uint64(m), product.Magnitude(step) % uint64(m)}
	if step < 0 {
		p.step = m.Neg(p.step)
	}
	return p, true
}

// readRatios sets the progressions of the factors. Those that divide go from the last to the first.
func (c *residueCells) readRatios(ratios *[3]Fraction, count int) bool {
	m := c.ring.Mod
	first, second, last := &ratios[0], &ratios[1], &ratios[2]
	for _, f := range [...]*Fraction{second, last} {
		if len(f.over) != len(first.over) || len(f.under) != len(first.under) || f.Negative != first.Negative {
			return false
		}
	}
	c.multipliers, c.divisors = c.multipliers[:0], c.divisors[:0]
	for i := range first.over {
		p, ok := progressionOf(m, first.over[i].Low, second.over[i].Low, last.over[i].Low, count)
		if !ok || first.over[i].High|second.over[i].High|last.over[i].High != 0 {
			return false
		}
		if i == 0 && first.Negative {
			p = progression{m.Neg(p.first), m.Neg(p.step)}
		}
		c.multipliers = append(c.multipliers, p)
	}
	for i := range first.under {
		p, ok := progressionOf(m, first.under[i], second.under[i], last.under[i], count)
		if !ok {
			return false
		}
		c.divisors = append(c.divisors, progression{last.under[i] % uint64(m), m.Neg(p.step)})
	}
	return len(c.multipliers) > 0
}

func (c *residueCells) stride(out *batch.Batch, cell int, ratios *[3]Fraction, count int) bool {
	r, m := &c.residues[cell], c.ring.Mod
	divides := len(ratios[0].under) > 0
	if divides && !r.CanDivide() || r.CanDivide() && (count < shortestDividingStride || m%2 == 0) {
		return false
	}
	// A value that holds primes of the modulus would hide those of the multipliers.
	isUnit := func(v uint64) bool { return !r.CanDivide() || modular.GCD(v, uint64(m)) == 1 }
	over, under := r.Fraction()
	if !isUnit(over) || !c.readRatios(ratios, count) {
		return false
	}
	ring := newScaledRing(m)
	for _, array := range [...]*[]uint64{&c.leading, &c.trailing, &c.spare} {
		*array = slices.Grow((*array)[:0], count+1)[:count+1]
	}
	// trailing[i] is the scaled product of the last i divisors.
	divisor := uint64(1)
	if divides {
		ring.runAll(c.trailing, c.spare, ring.one, c.divisors)
		divisor = ring.mul(c.trailing[count], 1)
	}
	if !isUnit(divisor) {
		return false
	}
	// leading[i] is the value times the first i multipliers, over all the divisors.
	start := over
	if under = m.Mul(under, divisor); under != 1 {
		start = m.Mul(over, m.Inverse(under))
	}
	ring.runAll(c.leading, c.spare, start, c.multipliers)
	end := c.leading[count]
	if !isUnit(end) {
		return false
	}

	c.finish(out)
	values := out.GrowWords(count)
	if divides {
		leading, trailing := c.leading[1:], c.trailing[:count]
		for i := range values {
			values[i] = ring.mul(leading[i], trailing[count-1-i])
		}
	} else {
		copy(values, c.leading[1:])
	}
	r.SetUnit(end)
	c.factors = len(c.multipliers)
	c.steps += int64(count * c.factors)
	return true
}

// A scaledRing multiplies without dividing, by Montgomery's method. The product of a and b is
// then a·b/2^64, so one of the two is kept scaled by 2^64. An even modulus has a scale of 1.
type scaledRing struct {
	mod     modular.Modulus
	inverse uint64 // of the modulus, modulo 2^64, or 0 if it has none
	one     uint64 // the scale
}

func newScaledRing(m modular.Modulus) scaledRing {
	if m%2 == 0 {
		return scaledRing{mod: m, one: 1}
	}
	return scaledRing{m, m.WordInverse(), -uint64(m) % uint64(m)}
}

// mul returns a·b/2^64, for an odd modulus. It takes away the multiple of the modulus that
// has the same low word as a·b.
func (r scaledRing) mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	multiple, _ := bits.Mul64(low*r.inverse, uint64(r.mod))
	return r.lift(high - multiple)
}

// lift adds the modulus to a difference of residues, if that is negative.
func (r scaledRing) lift(difference uint64) uint64 {
	return difference + uint64(r.mod)&uint64(int64(difference)>>63)
}

// runAll sets products[i] to start times the first i terms of every progression.
func (r scaledRing) runAll(products, spare []uint64, start uint64, progressions []progression) {
	r.run(products, start, progressions[0])
	for _, p := range progressions[1:] {
		r.run(spare, r.one, p)
		for i, factor := range spare {
			if r.inverse == 0 {
				products[i] = r.mod.Mul(products[i], factor)
			} else {
				products[i] = r.mul(products[i], factor)
			}
		}
	}
}

// run sets products[i] to start times the first i terms of a progression.
//
// Each product would wait for the one before. So the chain takes two terms at a time, and
// the product between is made aside. A pair of terms t·(t+s) is a quadratic, which moves
// to the next pair by additions: it rises by 4·t·s + 6·s², and that rises by 8·s².
func (r scaledRing) run(products []uint64, start uint64, p progression) {
	m := r.mod
	if r.inverse == 0 {
		for i := range products {
			products[i] = start
			start = m.Mul(start, p.first)
			p.first = r.lift(p.first + p.step - uint64(m))
		}
		return
	}
	term, step := m.Mul(p.first, r.one), m.Mul(p.step, r.one)
	square := r.mul(step, step)
	pair := r.mul(term, m.Add(term, step))
	rise := m.Add(m.Mul(r.mul(term, step), 4), m.Mul(square, 6))
	// Each is kept less the modulus, so that a sum needs only lift.
	termStep, riseStep := m.Add(step, step)-uint64(m), m.Mul(square, 8)-uint64(m)
	for i := 1; i < len(products); i += 2 {
		products[i-1], products[i] = start, r.mul(start, term)
		start = r.mul(start, pair)
		term = r.lift(term + termStep)
		pair = r.lift(pair + rise - uint64(m))
		rise = r.lift(rise + riseStep)
	}
	if len(products)%2 != 0 {
		products[len(products)-1] = start
	}
}
