package split1

// This file is frozen. See the package's comment.

import (
	"math"
	"slices"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
)

// The slots of the names.
const (
	slotN = iota
	slotX
	slotJ
	slotI
	slotPrev
	slotSum
	slotProd
	slots
)

// A box gives each name an interval.
type box [slots]interval

// mostBits estimates the logarithm of the values in a box of the grid, perhaps by +Inf. It is the
// product of each level's greatest length, and of the greatest term.
func (s Sum) mostBits(low, high grid.Point) float64 {
	const (
		mostSteps   = 1 << 15
		bitsPerStep = 256 // an index of this length counts as one more step
		strideShare = 32  // a step takes at most this fraction of the levels before it
	)
	if s.Mod != 0 {
		return log2Above(expr.Word(int64(s.Mod - 1)))
	}
	firstN, lastN, x := low[0], high[0], between(low[1], high[1])
	in := box{slotN: between(firstN, lastN), slotX: x, slotI: x, slotProd: between(1, 1)}
	terms, ok := between(0, -1), true
	if firstN == 0 {
		terms, ok = enclose(s.Term, &in)
	}
	in[slotI] = interval{}

	bits := 0.0
	for level, steps := int64(0), 0; ok && level < lastN; steps++ {
		stride := min(1+level/strideShare, lastN-level)
		next, lengths, known := s.step(in, level, stride)
		if stride > 1 && (!known || !s.settled(&in, &next)) {
			stride = 1
			next, lengths, known = s.step(in, level, stride)
		}
		steps += next[slotI].high.BitLen() / bitsPerStep
		if !known || steps > mostSteps {
			return math.Inf(1)
		}
		if lengths.high.Sign() <= 0 {
			break
		}
		bits += float64(float64(stride) * log2Above(lengths.high))
		level += stride
		if level >= firstN {
			next[slotJ] = between(max(firstN, level-stride+1), level)
			var here interval
			here, ok = enclose(s.Term, &next)
			terms = terms.join(here)
		}
		if stride == 1 {
			in = next
		}
	}
	if !ok {
		return math.Inf(1)
	}
	return bits + log2Above(terms.high)
}

// step encloses the states that follow a box at any of stride levels, and the lengths of the
// ranges that lead to them.
func (s Sum) step(in box, level, stride int64) (next box, lengths interval, ok bool) {
	in[slotJ] = between(level, level+stride-1)
	lower, upper := s.Lower, s.Upper
	if level == 0 {
		lower, upper = s.FirstLow, s.FirstHigh
	}
	length := lengthOf(lower, upper)
	lows, okLow := enclose(lower, &in)
	highs, okHigh := enclose(upper, &in)
	lengths, ok = enclose(length, &in)
	indices := interval{lows.low, highs.high}
	if !ok || !okLow || !okHigh || indices.isEmpty() {
		return in, interval{}, ok && okLow && okHigh
	}
	if cancelsI(length) {
		fixed := in
		fixed[slotI] = interval{}
		lengths, ok = enclose(length, &fixed)
	}
	next = in
	next[slotPrev] = in[slotI]
	next[slotI] = indices
	if s.carries(slotSum) {
		next[slotSum] = in[slotSum].add(indices)
	}
	if s.carries(slotProd) {
		next[slotProd] = corners(in[slotProd], indices, expr.Int.Mul)
	}
	return next, lengths, ok && next[slotProd].isTame()
}

// settled reports whether further levels stay within a box, or else do not depend on it.
func (s Sum) settled(in, next *box) bool {
	for slot := slotI; slot < slots; slot++ {
		if s.carries(slot) && !in[slot].holds(next[slot]) {
			onlyI := !s.carries(slotPrev) && !s.carries(slotSum) && !s.carries(slotProd)
			return onlyI && !mentions(s.Term, slotI) && cancelsI(lengthOf(s.Lower, s.Upper))
		}
	}
	return true
}

// carries reports whether a slot is part of the state.
func (s Sum) carries(slot int) bool {
	isMentioned := mentions(s.Lower, slot) || mentions(s.Upper, slot) || mentions(s.Term, slot)
	return isMentioned || slot == slotI && s.carries(slotPrev)
}

func mentions(node *expr.Node, slot int) bool {
	if node.Op == expr.Name {
		return node.Slot == slot
	}
	return slices.ContainsFunc(node.Args, func(arg *expr.Node) bool { return mentions(arg, slot) })
}

// lengthOf returns the tree upper-lower+1.
func lengthOf(lower, upper *expr.Node) *expr.Node {
	gap := &expr.Node{Op: expr.Sub, Args: []*expr.Node{upper, lower}}
	return &expr.Node{Op: expr.Add, Args: []*expr.Node{gap, {Op: expr.Number, Value: one.Big()}}}
}

// cancelsI reports whether the form of a tree shows it to be the same for every i.
func cancelsI(node *expr.Node) bool {
	gain, ok := slope(node)
	return ok && gain.Sign() == 0
}

// slope returns what a tree gains when i gains 1, where its form shows that to be a constant.
func slope(node *expr.Node) (expr.Int, bool) {
	if node.Op == expr.Name && node.Slot == slotI {
		return one, true
	}
	var of [3]expr.Int
	for k, arg := range node.Args {
		var ok bool
		if of[k], ok = slope(arg); !ok {
			return zero, false
		}
	}
	switch node.Op {
	case expr.Neg:
		return zero.Sub(of[0]), true
	case expr.Add:
		return of[0].Add(of[1]), true
	case expr.Sub:
		return of[0].Sub(of[1]), true
	case expr.Mul:
		for k, arg := range node.Args {
			if arg.Op == expr.Number {
				return expr.FromBig(arg.Value).Mul(of[1-k]), true
			}
		}
	case expr.Min, expr.Max:
		return of[0], of[0].Cmp(of[1]) == 0
	case expr.Equal, expr.NotEqual, expr.Less, expr.LessEqual, expr.Greater, expr.GreaterEqual:
		return zero, of[0].Cmp(of[1]) == 0
	case expr.If:
		return of[1], of[0].Sign() == 0 && of[1].Cmp(of[2]) == 0
	}
	return zero, of[0].Sign() == 0 && of[1].Sign() == 0 && of[2].Sign() == 0
}
