package model

import (
	"math"

	"github.com/summa/summa/internal/expr"
)

// An Outline is what interval arithmetic tells of some rows without computing them.
// Its bounds are sure, but may be far from the truth. Its bits are multiples of 1/8,
// so they are the same on every machine. What is not known is 0 or +Inf.
type Outline struct {
	// At the last n, no absolute value is below 2^LeastBits, if LeastBits is positive.
	LeastBits float64
	// No absolute value is above 2^MostBits, and no count of ways is above 2^CountBits.
	MostBits, CountBits float64
	// States bounds the states in all the levels of the last n, and Widest those in any one.
	States, Widest float64
	// IndexBits bounds the length of the variable.
	IndexBits float64
}

var unknownOutline = Outline{0, math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}

// Thorough is a number of steps for Outline that takes some tens of milliseconds at most.
const Thorough = 1 << 15

// Outline follows an interval for each name from level to level. A value is a sum of
// terms, and their number lies between the products of the least and of the greatest
// lengths of each level's ranges.
//
// Once the intervals stop growing, one step takes many levels, so a huge n costs
// little. If they do not stop within mostSteps, the outline is unknown.
func (s *Sum) Outline(n, x Span, mostSteps int) Outline {
	const (
		strideShare = 32  // a step takes at most this fraction of the levels before it
		bitsPerStep = 256 // an index of this length doubles the cost of a step
	)
	in := Box{SlotN: n.Interval(), SlotX: x.Interval(), SlotProd: expr.Between(1, 1)}
	terms := Nothing
	if n.Low == 0 {
		outside := in
		outside[SlotI] = x.Interval()
		var known bool
		if terms, known = s.Term.Enclose(outside[:]); !known {
			return unknownOutline
		}
	}

	var o Outline
	neverEmpty := true
	ranges, inner := newRangeRule(s.First), newRangeRule(s.Inner)
	for level, steps := int64(0), 0; level < n.High; steps++ {
		stride := min(1+level/strideShare, n.High-level)
		next, lengths, known := s.step(in, ranges, level, stride)
		if stride > 1 && (!known || !s.settled(&in, &next)) {
			stride = 1
			next, lengths, known = s.step(in, ranges, level, stride)
		}
		steps += next[SlotI].High.BitLen() / bitsPerStep
		if !known || steps > mostSteps {
			return unknownOutline
		}
		neverEmpty = neverEmpty && lengths.Low.Sign() > 0
		if lengths.High.Sign() <= 0 {
			break // every deeper n has the value 0
		}
		o.addLevels(s, &next, lengths, float64(stride))
		level += stride
		if level >= n.Low {
			next[SlotJ] = expr.Between(max(n.Low, level-stride+1), level)
			here, known := s.Term.Enclose(next[:])
			if !known {
				return unknownOutline
			}
			terms = terms.Join(here)
		}
		ranges = inner
		if stride == 1 {
			in = next
		}
	}
	o.addTerms(terms, neverEmpty)
	return o
}

// addLevels takes in some levels that have the same states and lengths. The conversions
// keep a machine from fusing a multiplication with an addition.
func (o *Outline) addLevels(s *Sum, states *Box, lengths expr.Interval, levels float64) {
	o.LeastBits += float64(levels * lengths.Low.Log2Below())
	o.CountBits += float64(levels * lengths.High.Log2Above())
	volume := s.volume(states)
	o.States += float64(levels * volume)
	o.Widest = max(o.Widest, volume)
	variable := states[s.Variable]
	o.IndexBits = max(o.IndexBits, float64(variable.Low.BitLen()), float64(variable.High.BitLen()))
}

// addTerms turns bounds on the number of terms into bounds on the value. Terms of both
// signs may cancel, so they leave no lower bound.
func (o *Outline) addTerms(terms expr.Interval, neverEmpty bool) {
	low, high := Abs(terms.Low), Abs(terms.High)
	o.MostBits = o.CountBits + low.Max(high).Log2Above()
	if neverEmpty && terms.Low.Sign()*terms.High.Sign() > 0 {
		o.LeastBits += low.Min(high).Log2Below()
	} else {
		o.LeastBits = 0
	}
}

// A rangeRule is some bounds, with what each step needs to know of their length.
type rangeRule struct {
	Bounds
	length   *expr.Expr
	cancelsI bool // which intervals cannot see for themselves
}

func newRangeRule(b Bounds) rangeRule {
	length := b.Length()
	return rangeRule{b, length, cancelsI(length)}
}

// step encloses the states that follow a box at any of stride levels, and the lengths
// of the ranges that lead to them.
func (s *Sum) step(in Box, ranges rangeRule, level, stride int64) (next Box, lengths expr.Interval, known bool) {
	in[SlotJ] = expr.Between(level, level+stride-1)
	indices, known := ranges.Enclose(&in)
	if !known || indices.Empty() {
		return in, expr.Interval{}, known
	}
	next = in
	if ranges.cancelsI {
		next[SlotI] = expr.Interval{}
	}
	lengths, known = ranges.length.Enclose(next[:])
	next[SlotPrev] = in[SlotI]
	next[SlotI] = indices
	if s.Carries(SlotSum) {
		next[SlotSum] = in[SlotSum].Add(indices)
	}
	if s.Carries(SlotProd) {
		next[SlotProd] = in[SlotProd].Mul(indices)
	}
	return next, lengths, known && next[SlotProd].Tame()
}

// settled reports whether further levels stay within a box, as far as that matters to the value.
func (s *Sum) settled(in, next *Box) bool {
	for _, slot := range s.State {
		if !in[slot].Holds(next[slot]) {
			return s.IsProduct()
		}
	}
	return true
}

// volume counts the states in a box.
func (s *Sum) volume(in *Box) float64 {
	volume := Approximate(in[s.Variable].Len())
	for _, slot := range s.State {
		if slot != s.Variable {
			volume *= Approximate(in[slot].Len())
		}
	}
	return volume
}

// Approximate returns v ≥ 0 roughly. It stops at 2^200, so that a product of a few cannot overflow.
func Approximate(v expr.Int) float64 {
	const mostBits = 200
	if word, ok := v.Int64(); ok {
		return float64(word)
	}
	return math.Ldexp(1, min(v.BitLen(), mostBits))
}
