package oracle

import (
	"context"
	"math/bits"

	"github.com/summa/summa/internal/grid"
)

// A quotient is scale times the product of length integers from base+first on,
// divided by divisor factorial. It is 0 where scale is.
type quotient struct {
	scale         uint64
	base          [2]uint64 // high and low; 0 unless the integers pass 64 bits
	first, length uint64
	divisor       uint64
}

func rising(m *Modulus, p *grid.Point) quotient {
	x, n := uint64(p[0]), uint64(p[1])
	if x == 0 && n > 0 || m.dividesFactorial(n) {
		return quotient{}
	}
	return quotient{scale: 1, first: max(x, 1), length: n}
}

func falling(m *Modulus, p *grid.Point) quotient {
	x, n := uint64(p[0]), uint64(p[1])
	if n > x || m.dividesFactorial(n) {
		return quotient{}
	}
	return quotient{scale: 1, first: x - n + 1, length: n}
}

func choose(n, k uint64) quotient {
	if k > n {
		return quotient{}
	}
	k = min(k, n-k)
	return quotient{scale: 1, first: n - k + 1, length: k, divisor: k}
}

func binomial(_ *Modulus, p *grid.Point) quotient { return choose(uint64(p[0]), uint64(p[1])) }

func multiset(_ *Modulus, p *grid.Point) quotient {
	n, k := uint64(p[0]), uint64(p[1])
	return choose(max(n+k, 1)-1, k)
}

// fussCatalan is r·((p-1)n+r+1)···(pn+r-1) / n!.
func fussCatalan(_ *Modulus, point *grid.Point) quotient {
	p, r, n := uint64(point[0]), uint64(point[1]), uint64(point[2])
	if p == 1 || n == 0 {
		return choose(n+r-1, n)
	}
	high, low := bits.Mul64(p-1, n)
	low, carry := bits.Add64(low, r, 0)
	if high += carry; high == 0 && low < 1<<63 {
		return quotient{scale: r, first: low + 1, length: n - 1, divisor: n}
	}
	return quotient{scale: r, base: [2]uint64{high, low}, first: 1, length: n - 1, divisor: n}
}

// A slider moves from one quotient to the next by the factors in which they differ.
type slider struct {
	*fraction
	at    quotient
	units []uint64
}

func quotientOf(shape func(*Modulus, *grid.Point) quotient) func(*Modulus) Cursor {
	return func(m *Modulus) Cursor {
		s := &slider{fraction: newFraction(m), at: quotient{scale: 1}}
		far := newFactorials(m)
		return func(ctx context.Context, out []uint64, points []grid.Point) error {
			s.units = s.units[:0]
			for i := range points {
				residue, unit := uint64(0), uint64(1)
				switch q := shape(m, &points[i]); {
				case q.scale == 0:
				case far.isQuicker(&q, s.distance(&q)):
					residue = far.value(&q)
				default:
					if err := s.moveTo(ctx, &q); err != nil {
						return err
					}
					residue, unit = s.parts()
				}
				out[i], s.units = residue, append(s.units, unit)
			}
			m.divideAll(out, s.units)
			return nil
		}
	}
}

func gap(a, b uint64) uint64 { return max(a, b) - min(a, b) }

// distance counts the factors between here and q, or those of q if they are fewer.
func (s *slider) distance(q *quotient) uint64 {
	const far = 1 << 61 // three of these do not overflow
	afresh := min(q.length, far) + min(q.divisor, far)
	if q.base != s.at.base || q.scale != s.at.scale {
		return afresh
	}
	ends := min(gap(q.first, s.at.first), far) + min(gap(q.first+q.length, s.at.first+s.at.length), far)
	return min(afresh, ends+min(gap(q.divisor, s.at.divisor), far))
}

func (s *slider) moveTo(ctx context.Context, q *quotient) error {
	if err := s.m.checkFactors(q.length); err != nil {
		return err
	}
	if s.distance(q) == q.length+q.divisor {
		s.reset()
		s.put(above, 0, q.scale)
		s.at = quotient{scale: q.scale, base: q.base, first: q.first}
	}
	from := s.at
	s.at = *q
	if s.slide(ctx, above, q.base, from.first+from.length, q.first+q.length) &&
		s.slide(ctx, below, q.base, from.first, q.first) &&
		s.slide(ctx, below, [2]uint64{}, from.divisor+1, q.divisor+1) {
		return nil
	}
	s.at = quotient{} // matches no scale, so the next move starts afresh
	return ctx.Err()
}

// slide puts base+from up to before base+to on one side, or on the other side
// those between them where to comes first. It reports whether it finished.
func (s *slider) slide(ctx context.Context, side int, base [2]uint64, from, to uint64) bool {
	if to < from {
		side, from, to = 1-side, to, from
	}
	for ; from < to; from++ {
		if interrupted(ctx, from) {
			return false
		}
		low, carry := bits.Add64(base[1], from, 0)
		s.put(side, base[0]+carry, low)
	}
	return true
}
