package process

import (
	"context"
	"math/big"

	"github.com/summa/summa/internal/progress"
)

// A newton is a polynomial P, held as its forward differences d[0], d[1], ... at some
// origin. By Newton's formula, its value h steps on is the sum of d[k]·C(h,k).
type newton []big.Int

// newNewton takes over a polynomial's consecutive values, one more than its degree.
func newNewton(ctx context.Context, values []big.Int) (newton, error) {
	for order := 1; order < len(values); order++ {
		for k := len(values) - 1; k >= order; k-- {
			values[k].Sub(&values[k], &values[k-1])
		}
		if err := progress.Report(ctx, "taking differences", float64(order), float64(len(values))); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// isNatural reports whether no difference is negative.
func (d newton) isNatural() bool {
	for k := range d {
		if d[k].Sign() < 0 {
			return false
		}
	}
	return true
}

// eachTerm visits k and d[k]·C(h,k), for each k up to h.
func (d newton) eachTerm(h uint64, visit func(k uint64, term *big.Int)) {
	var term, word big.Int
	choose := big.NewInt(1)
	for k := uint64(0); k < uint64(len(d)) && k <= h; k++ {
		visit(k, term.Mul(&d[k], choose))
		choose.Mul(choose, word.SetUint64(h-k))
		choose.Quo(choose, word.SetUint64(k+1))
	}
}

// at sets z to the value h steps from the origin, and returns z.
func (d newton) at(z *big.Int, h uint64) *big.Int {
	z.SetUint64(0)
	d.eachTerm(h, func(_ uint64, term *big.Int) { z.Add(z, term) })
	return z
}

// greatestUpTo bounds the absolute value from the origin to h steps on. No C(h,k) falls as
// h grows, so the value stays between d[0] plus the negative terms at h, and d[0] plus the
// positive ones. The bound is exact if the other differences all have one sign.
func (d newton) greatestUpTo(h uint64) *big.Int {
	low, high := new(big.Int).Set(&d[0]), new(big.Int).Set(&d[0])
	d.eachTerm(h, func(k uint64, term *big.Int) {
		switch {
		case k == 0:
		case term.Sign() < 0:
			low.Add(low, term)
		default:
			high.Add(high, term)
		}
	})
	if low.CmpAbs(high) > 0 {
		return low.Abs(low)
	}
	return high.Abs(high)
}

// shifted returns the same polynomial with its origin h steps on. Its differences of each
// order are a polynomial too, held in the rest of d.
func (d newton) shifted(ctx context.Context, h uint64) (newton, error) {
	moved := make(newton, len(d))
	for order := range d {
		d[order:].at(&moved[order], h)
		if err := progress.Report(ctx, "bounding the values", float64(order), float64(len(d))); err != nil {
			return nil, err
		}
	}
	return moved, nil
}

// firstAbove finds the first h from first, and below end, where |P| passes a limit.
//
// It goes as far as greatestUpTo proves safe, moves the origin there, and goes on. Each
// move tightens the bound, so a polynomial that rises and falls takes a few for each turn.
func (d newton) firstAbove(ctx context.Context, first, end uint64, limit *big.Int) (h uint64, found bool, err error) {
	var value big.Int
	for origin := uint64(0); ; origin = h {
		h = max(first, origin+d.countWithin(end-origin, limit))
		if h >= end {
			return 0, false, nil
		}
		if d.at(&value, h-origin).CmpAbs(limit) > 0 {
			return h, true, nil
		}
		d, err = d.shifted(ctx, h-origin)
		if err != nil {
			return 0, false, err
		}
	}
}

// countWithin returns how many of the first count values greatestUpTo proves to be within a
// limit. It doubles its reach before it bisects, so that it meets no needlessly long value.
func (d newton) countWithin(count uint64, limit *big.Int) uint64 {
	mayPass := func(h uint64) bool { return h >= count || d.greatestUpTo(h).Cmp(limit) > 0 }
	var within, reach uint64
	for !mayPass(reach) {
		within = reach + 1
		reach = 2*reach + 1
	}
	for within < reach {
		middle := within + (reach-within)/2
		if mayPass(middle) {
			reach = middle
		} else {
			within = middle + 1
		}
	}
	return within
}
