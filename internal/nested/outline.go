package nested

import (
	"math"

	"github.com/summa/summa/internal/expr"
)

// An outline is what intervals tell of some rows without computing them. Its
// bits are multiples of 1/8, so they are the same on every machine.
type outline struct {
	leastBits float64 // no value at the last n is below 2^leastBits, unless that is 0
	mostBits  float64 // no value is above 2^mostBits
	states    float64 // at most, over all the levels of the last n
}

var unknownOutline = outline{0, math.Inf(1), math.Inf(1)}

// outline follows an interval for each name from level to level. Once these
// stop growing it takes many levels at a time, so a huge n costs little.
func (s *sum) outline(n, x span) outline {
	const mostSteps, bitsPerStep, strideShare = 1 << 15, 256, 32
	var o outline
	in := box{slotN: n.interval(), slotX: x.interval(), slotI: x.interval(), slotProd: expr.Between(1, 1)}
	terms, ok := nothing, true
	if n.low == 0 {
		terms, ok = s.term.Enclose(in[:])
	}
	in[slotI] = expr.Interval{}
	positive, around := true, s.first
	for level, steps := int64(0), 0; ok && level < n.high; steps++ {
		stride := min(1+level/strideShare, n.high-level)
		next, lengths, known := s.widen(in, around, level, stride)
		if stride > 1 && (!known || !s.settled(&in, &next)) {
			stride = 1
			next, lengths, known = s.widen(in, around, level, 1)
		}
		if steps += next[slotI].High.BitLen() / bitsPerStep; !known || steps > mostSteps {
			return unknownOutline
		}
		if positive = positive && lengths.Low.Sign() > 0; lengths.High.Sign() <= 0 {
			break
		}
		o.leastBits += float64(float64(stride) * lengths.Low.Log2Below())
		o.mostBits += float64(float64(stride) * lengths.High.Log2Above())
		o.states += float64(stride) * s.volume(&next)
		if level += stride; level >= n.low {
			next[slotJ] = expr.Between(max(n.low, level-stride+1), level)
			var here expr.Interval
			here, ok = s.term.Enclose(next[:])
			terms = terms.Join(here)
		}
		if around = s.inner; stride == 1 {
			in = next
		}
	}
	if !ok {
		return unknownOutline
	}
	o.leastBits, o.mostBits = o.leastBits+terms.Low.Log2Below(), o.mostBits+terms.High.Log2Above()
	if !positive || terms.Low.Sign() <= 0 {
		o.leastBits = 0
	}
	return o
}

// widen encloses the states that follow a box at any of stride levels, and the
// lengths of the ranges that lead to them.
func (s *sum) widen(in box, around bounds, level, stride int64) (next box, lengths expr.Interval, ok bool) {
	in[slotJ] = expr.Between(level, level+stride-1)
	length := s.length
	if level == 0 {
		length = around.length()
	}
	indices, okIndices := around.enclose(&in)
	if lengths, ok = length.Enclose(in[:]); !ok || !okIndices || indices.Empty() {
		return in, expr.Interval{}, ok && okIndices
	}
	if drift, constant := length.Drift(slotI); constant && drift.Sign() == 0 {
		// Intervals cannot see that i cancels in the length of i-1..i+1.
		fixed := in
		fixed[slotI] = expr.Interval{}
		lengths, ok = length.Enclose(fixed[:])
	}
	next = in
	next[slotPrev], next[slotI] = in[slotI], indices
	if s.carries(slotSum) {
		next[slotSum] = in[slotSum].Add(indices)
	}
	if s.carries(slotProd) {
		next[slotProd] = in[slotProd].Mul(indices)
	}
	return next, lengths, ok && next[slotProd].Tame()
}

// settled reports whether further levels stay within a box.
func (s *sum) settled(in, next *box) bool {
	for _, slot := range s.state {
		if !in[slot].Holds(next[slot]) {
			return s.isProduct()
		}
	}
	return true
}

// volume counts the states in a box.
func (s *sum) volume(in *box) float64 {
	volume := approximate(in[s.variable].Len())
	for _, slot := range s.state {
		if slot != s.variable {
			volume *= approximate(in[slot].Len())
		}
	}
	return volume
}

// approximate stops short of where a product of a few could overflow.
func approximate(v expr.Int) float64 {
	if word, ok := v.Int64(); ok {
		return float64(word)
	}
	return math.Ldexp(1, min(v.BitLen(), 200))
}
