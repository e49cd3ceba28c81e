package split1

// This file is frozen. See the package's comment.

import (
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/expr"
)

// tameBits is the length past which an interval's ends are given up on.
const tameBits = 1 << 17

var zero, one = expr.Word(0), expr.Word(1)

// An interval is the integers from low to high.
type interval struct{ low, high expr.Int }

func between(low, high int64) interval { return interval{expr.Word(low), expr.Word(high)} }

func (r interval) isEmpty() bool { return r.high.Cmp(r.low) < 0 }

func (r interval) isTame() bool { return max(r.low.BitLen(), r.high.BitLen()) <= tameBits }

func (r interval) holds(other interval) bool {
	return r.low.Cmp(other.low) <= 0 && other.high.Cmp(r.high) <= 0
}

func (r interval) join(other interval) interval {
	switch {
	case r.isEmpty():
		return other
	case other.isEmpty():
		return r
	}
	return interval{r.low.Min(other.low), r.high.Max(other.high)}
}

func (r interval) add(other interval) interval {
	return interval{r.low.Add(other.low), r.high.Add(other.high)}
}

func (r interval) negated() interval { return interval{zero.Sub(r.high), zero.Sub(r.low)} }

func (r interval) magnitudes() interval {
	opposite := r.negated()
	return interval{r.low.Max(opposite.low).Max(zero), r.high.Max(opposite.high)}
}

// corners bounds an operation that is monotone in each argument.
func corners(a, b interval, op func(a, b expr.Int) expr.Int) interval {
	w, x := op(a.low, b.low), op(a.low, b.high)
	y, z := op(a.high, b.low), op(a.high, b.high)
	return interval{w.Min(x).Min(y).Min(z), w.Max(x).Max(y).Max(z)}
}

// enclose returns an interval that holds a tree's value wherever it has one in a box.
func enclose(node *expr.Node, in *box) (interval, bool) {
	switch node.Op {
	case expr.Number:
		return interval{expr.FromBig(node.Value), expr.FromBig(node.Value)}, true
	case expr.Name:
		return in[node.Slot], true
	case expr.Not, expr.And, expr.Or:
		return between(0, 1), true
	}
	a, ok := enclose(node.Args[0], in)
	if !ok {
		return a, false
	}
	switch node.Op {
	case expr.Neg:
		return a.negated(), true
	case expr.Abs:
		return a.magnitudes(), true
	case expr.Isqrt:
		return interval{root(a.low), root(a.high)}, true
	case expr.If:
		return encloseChoice(a, node.Args[1], node.Args[2], in)
	}
	b, ok := enclose(node.Args[1], in)
	if !ok {
		return b, false
	}
	result, ok := combine(node.Op, a, b)
	return result, ok && result.isTame()
}

func root(v expr.Int) expr.Int { return expr.FromBig(new(big.Int).Sqrt(v.Max(zero).Big())) }

func encloseChoice(condition interval, yes, no *expr.Node, in *box) (interval, bool) {
	switch size := condition.magnitudes(); {
	case size.low.Sign() > 0:
		return enclose(yes, in)
	case size.high.Sign() == 0:
		return enclose(no, in)
	}
	a, okYes := enclose(yes, in)
	b, okNo := enclose(no, in)
	return a.join(b), okYes && okNo
}

func combine(op expr.Op, a, b interval) (interval, bool) {
	switch op {
	case expr.Add:
		return a.add(b), true
	case expr.Sub:
		return a.add(b.negated()), true
	case expr.Mul:
		return corners(a, b, expr.Int.Mul), true
	case expr.Min:
		return corners(a, b, expr.Int.Min), true
	case expr.Max:
		return corners(a, b, expr.Int.Max), true
	case expr.Div:
		if b.holds(interval{}) {
			size := a.magnitudes().high
			return interval{zero.Sub(size), size}, true
		}
		return corners(a, b, quotient), true
	case expr.Mod:
		rests := interval{b.low.Add(one).Min(zero), b.high.Sub(one).Max(zero)}
		if a.low.Sign() >= 0 {
			rests.high = rests.high.Min(a.high)
		}
		return rests, true
	case expr.Pow:
		return enclosePower(a, interval{b.low.Max(zero), b.high.Max(zero)})
	}
	return encloseComparison(op, a.add(b.negated())), true
}

func quotient(a, b expr.Int) expr.Int {
	floor, _ := a.DivMod(b)
	return floor
}

// encloseComparison decides a comparison where the difference of its sides keeps one sign.
func encloseComparison(op expr.Op, gap interval) interval {
	sign := gap.low.Sign()
	if sign != gap.high.Sign() {
		return between(0, 1)
	}
	var holds bool
	switch op {
	case expr.Equal:
		holds = sign == 0
	case expr.NotEqual:
		holds = sign != 0
	case expr.Less:
		holds = sign < 0
	case expr.LessEqual:
		holds = sign <= 0
	case expr.Greater:
		holds = sign > 0
	case expr.GreaterEqual:
		holds = sign >= 0
	}
	if holds {
		return between(1, 1)
	}
	return between(0, 0)
}

func enclosePower(base, exponent interval) (interval, bool) {
	size := base.magnitudes()
	leastBits := exponent.high.Mul(expr.Word(int64(size.high.BitLen() - 1)))
	if size.high.BitLen() > 1 && leastBits.Cmp(expr.Word(tameBits)) > 0 {
		return interval{}, false
	}
	result := corners(size, exponent, func(a, b expr.Int) expr.Int {
		return expr.FromBig(new(big.Int).Exp(a.Big(), b.Big(), nil))
	})
	isEven := exponent.low.Cmp(exponent.high) == 0 && exponent.low.Big().Bit(0) == 0
	if base.low.Sign() < 0 && !isEven {
		result.low = zero.Sub(result.high)
	}
	return result, true
}

// log2Above bounds the logarithm of max(v, 1) from above, by a multiple of 1/8. It raises the
// first seven bits to the eighth power, which still fits a word, and takes the length of that.
func log2Above(v expr.Int) float64 {
	const leadingBits = 7
	v = v.Max(one)
	dropped := max(0, v.BitLen()-leadingBits)
	top := new(big.Int).Rsh(v.Big(), uint(dropped)).Uint64()
	if dropped > 0 {
		top++
	}
	for range 3 {
		top *= top
	}
	return float64(dropped) + float64(bits.Len64(top-1))/8
}
