package cutoff

import (
	"math"

	"github.com/summa/summa/internal/formula/syntax"
)

// A lead says that a series is x^e·(c + O(x^gap)), for some e in order and some c
// in coefficient. The gap is never negative, and where it may be 0 the coefficient
// tells nothing. The zero lead says nothing at all.
type lead struct {
	order       span
	coefficient span
	gap         polynomial
	isMonomial  bool // the series is just c·x^e, and the gap is unused
}

func number(value span) lead {
	return lead{order: integer(0), coefficient: value, isMonomial: true}.dropZero()
}

// atLeast describes a series of which only a lower bound of its order is known.
func atLeast(order span) lead {
	return lead{order: exactly(order.low), gap: polynomial{zero}}
}

// value bounds a lead that is a plain number.
func (l lead) value() span {
	switch {
	case l.isZero():
		return integer(0)
	case l.isMonomial && l.order.is(0):
		return l.coefficient
	}
	return span{}
}

func (l lead) isZero() bool { return l.isMonomial && l.coefficient.is(0) }

// dropZero raises the order past a leading coefficient that is surely 0.
func (l lead) dropZero() lead {
	switch {
	case l.isZero():
		l.order = integer(math.MaxInt64)
	case l.coefficient.is(0):
		return atLeast(l.order.add(exactly(l.gap)))
	}
	return l
}

// isSharp reports whether the order is the true one, or else the series is 0.
func (l lead) isSharp() bool {
	return l.isMonomial || l.gap.isPositive() && l.coefficient.isNonzero()
}

// narrowGap returns the lead with a gap that is no wider than the one given.
func (l lead) narrowGap(gap polynomial) lead {
	if !l.isMonomial {
		gap = gap.below(l.gap)
	}
	l.gap = gap
	l.isMonomial = false
	return l
}

// narrowTo returns the lead with a gap that is no wider than that of another.
func (l lead) narrowTo(o lead) lead {
	if o.isMonomial {
		return l
	}
	return l.narrowGap(o.gap)
}

func (l lead) negate() lead {
	l.coefficient = l.coefficient.negate()
	return l
}

func (l lead) add(o lead) lead {
	distance := o.order.sub(l.order)
	switch {
	case l.isZero():
		return o
	case o.isZero():
		return l
	case distance.is(0):
		l.coefficient = l.coefficient.add(o.coefficient)
		return l.narrowTo(o).dropZero()
	case distance.low.isPositive():
		return l.narrowGap(distance.low)
	case distance.high.negate().isPositive():
		return o.narrowGap(distance.high.negate())
	}
	return atLeast(span{low: l.order.low.below(o.order.low)})
}

func (l lead) mul(o lead) lead {
	l.order = l.order.add(o.order)
	l.coefficient = l.coefficient.mul(o.coefficient)
	return l.narrowTo(o).dropZero()
}

// power describes the series raised to a number.
func (l lead) power(exponent span) lead {
	switch {
	case l.isZero() && exponent.low.isPositive():
		return l
	case l.isZero():
		return number(span{})
	case l.isSharp():
		l.order = l.order.mul(exponent)
		l.coefficient = l.coefficient.power(exponent)
		return l
	case exponent.isNonNegative():
		return atLeast(l.order.mul(exponent))
	}
	return lead{}
}

// apply describes a function of the series.
func (l lead) apply(function syntax.Function) lead {
	if function == syntax.Log {
		// Near 1, log is like the other odd functions near 0.
		l = l.add(number(integer(-1)))
	}
	order := l.order.low
	if !order.isPositive() {
		return lead{}
	}
	one := number(integer(1))
	switch function {
	case syntax.Exp:
		return one.narrowGap(order)
	case syntax.Cos, syntax.Sec, syntax.Cosh, syntax.Sech:
		return one.narrowGap(order.add(order))
	}
	return l.narrowGap(order)
}

// compose describes the series at an argument.
func (l lead) compose(argument lead) lead {
	if !argument.order.low.isPositive() || !l.order.isNonNegative() {
		return lead{}
	}
	rest := number(l.coefficient)
	if !l.isMonomial {
		rest = rest.narrowGap(l.gap.mul(argument.order.low))
	}
	if l.order.is(0) {
		return rest
	}
	return argument.power(l.order).mul(rest)
}
