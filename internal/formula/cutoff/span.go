package cutoff

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// A span holds a number between two polynomials, for every t ≥ 0. The zero span
// says nothing.
type span struct {
	low, high polynomial
	whole     bool // the number is surely an integer
	nonzero   bool // it is not 0, even if the bounds allow that
}

func exactly(p polynomial) span { return span{low: p, high: p} }

func constant(c *big.Rat) span {
	return span{low: polynomial{c}, high: polynomial{c}, whole: c.IsInt()}
}

func integer(v int64) span { return constant(big.NewRat(v, 1)) }

func (s span) isExact() bool       { return s.low.equals(s.high) }
func (s span) isNonNegative() bool { return s.low.isNonNegative() }
func (s span) isAtLeast(v int64) bool {
	return s.sub(integer(v)).isNonNegative()
}

func (s span) isNonzero() bool {
	return s.nonzero || s.low.isPositive() || s.high.negate().isPositive()
}

// small returns the number if it is a known integer that fits a word.
func (s span) small() (int64, bool) {
	if len(s.low) != 1 || !s.isExact() || !s.low[0].IsInt() || !s.low[0].Num().IsInt64() {
		return 0, false
	}
	return s.low[0].Num().Int64(), true
}

func (s span) is(v int64) bool {
	value, ok := s.small()
	return ok && value == v
}

func (s span) add(o span) span {
	return span{low: s.low.add(o.low), high: s.high.add(o.high), whole: s.whole && o.whole}
}

func (s span) sub(o span) span { return s.add(o.negate()) }

func (s span) negate() span {
	s.low, s.high = s.high.negate(), s.low.negate()
	return s
}

// magnitude bounds the absolute value from above.
func (s span) magnitude() polynomial { return s.high.above(s.low.negate()).positivePart() }

func (s span) mul(o span) span {
	product := s.mulBounds(o)
	product.whole = s.whole && o.whole
	product.nonzero = s.isNonzero() && o.isNonzero()
	return product
}

func (s span) mulBounds(o span) span {
	switch {
	case s.isExact() && o.isExact() && s.low.mul(o.low) != nil:
		return exactly(s.low.mul(o.low))
	case s.isNonNegative():
		return s.scale(o)
	case o.isNonNegative():
		return o.scale(s)
	case s.negate().isNonNegative():
		return s.negate().scale(o.negate())
	case o.negate().isNonNegative():
		return o.negate().scale(s.negate())
	}
	limit := s.magnitude().mul(o.magnitude())
	return span{low: limit.negate(), high: limit}
}

// scale bounds the product of s, which is not negative, and any number.
func (s span) scale(o span) span {
	return span{low: s.lowestProduct(o), high: s.lowestProduct(o.negate()).negate()}
}

func (s span) lowestProduct(o span) polynomial {
	if !o.isNonNegative() {
		return s.high.mul(o.low.below(polynomial{zero}))
	}
	if product := s.low.mul(o.low); product != nil {
		return product
	}
	// The product is too long to keep, but a factor of at least 1 loses nothing.
	if s.isAtLeast(1) {
		return o.low
	}
	return polynomial{zero}
}

// reciprocal bounds 1/s, wherever that is defined.
func (s span) reciprocal() span {
	switch {
	case s.high.negate().isPositive():
		return s.negate().reciprocal().negate()
	case !s.low.isPositive():
		return span{nonzero: true}
	}
	largest := new(big.Rat).Inv(s.low[0])
	if len(s.low) == 1 && s.isExact() {
		return constant(largest)
	}
	return span{low: polynomial{zero}, high: polynomial{largest}, nonzero: true}
}

// power bounds s^exponent, wherever that is defined.
func (s span) power(exponent span) span {
	if e, ok := exponent.small(); ok && -maxDegree <= e && e <= maxDegree {
		result := integer(1)
		for range max(e, -e) {
			result = result.mul(s)
		}
		if e < 0 {
			return result.reciprocal()
		}
		return result
	}
	result := span{whole: s.whole && exponent.isNonNegative(), nonzero: s.isNonzero()}
	switch {
	case s.is(1):
		return s
	case s.is(0) && exponent.low.isPositive():
		return s
	case s.is(-1):
		return span{low: integer(-1).low, high: integer(1).high, whole: true, nonzero: true}
	case s.isAtLeast(2) && exponent.isNonNegative():
		result.low = powerOfTwoBelow(exponent.low)
		if exponent.isAtLeast(1) && len(exponent.low) == 1 {
			result.low = s.low
		}
	case s.isAtLeast(1) && exponent.isNonNegative():
		result.low = integer(1).low
	case s.isNonNegative():
		result.low = polynomial{zero}
	}
	return result
}

// powerOfTwoBelow bounds 2^e from below, for an e with no negative coefficient.
// It uses 2^(c+d) ≥ 2^c·(1 + d/8)^4, which holds for every d ≥ 0 since ln 2 > 1/2.
func powerOfTwoBelow(e polynomial) polynomial {
	const largestShift = 200 // far past any order, and still a short number
	shift := uint(largestShift)
	if e[0].Cmp(big.NewRat(largestShift, 1)) < 0 {
		shift = uint(new(big.Int).Quo(e[0].Num(), e[0].Denom()).Uint64())
	}
	// Dropping terms keeps a lower bound, and keeps the powers short.
	const keptTerms = 3
	rise := append(polynomial{big.NewRat(8, 1)}, e[1:min(len(e), keptTerms)]...).mul(polynomial{big.NewRat(1, 8)})
	bound := polynomial{new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), shift))}
	for range 4 {
		if higher := bound.mul(rise); higher != nil {
			bound = higher
		}
	}
	return bound
}

// productOf bounds a product of count numbers that each lie in s.
func (s span) productOf(count span) span {
	if s.isNonNegative() || s.isExact() {
		return s.power(count)
	}
	return span{whole: s.whole, nonzero: s.isNonzero()}
}

func floor(s span) span {
	if s.whole {
		return s
	}
	result := span{low: s.low.add(integer(-1).low), high: s.high, whole: true}
	if s.isNonNegative() && !result.isNonNegative() {
		result.low = polynomial{zero}
	}
	return result
}

// remainder bounds x mod m, whatever x is.
func remainder(m span) span {
	if !m.low.isPositive() {
		return span{}
	}
	return span{low: polynomial{zero}, high: m.high}
}

// call bounds a function of numbers.
func call(function syntax.Function, args []span) span {
	s := args[0]
	natural := span{low: polynomial{zero}, whole: true}
	switch function {
	case syntax.Floor:
		return floor(s)
	case syntax.Ceiling:
		return floor(s.negate()).negate()
	case syntax.Abs:
		return maximum([]span{s, s.negate(), integer(0)})
	case syntax.Max:
		return maximum(args)
	case syntax.Min:
		negated := make([]span, len(args))
		for i, arg := range args {
			negated[i] = arg.negate()
		}
		return maximum(negated).negate()
	case syntax.Binomial:
		return binomial(s, args[1])
	case syntax.GCD:
		if s.low.isPositive() {
			return span{low: integer(1).low, high: s.high, whole: true}
		}
		return natural
	case syntax.LCM:
		for _, arg := range args {
			if !arg.isNonzero() {
				return natural
			}
		}
		return maximum(append([]span{natural}, args...))
	case syntax.Stirling2:
		return natural
	case syntax.Partitions:
		return maximum([]span{natural, s}) // p(n) ≥ n
	case syntax.Factorial, syntax.DoubleFactorial, syntax.Catalan, syntax.Bell, syntax.Motzkin,
		syntax.Superfactorial, syntax.Zigzag:
		if s.isNonNegative() {
			return maximum([]span{integer(1), growing(s), natural})
		}
	case syntax.Fibonacci, syntax.Lucas, syntax.Pell, syntax.Derangements:
		if s.isNonNegative() {
			return growing(s)
		}
	}
	return span{whole: true}
}

// growing bounds f(n) for a sequence of natural numbers with f(n) ≥ 2^((n-3)/2) from n = 3 on.
func growing(n span) span {
	if !n.isAtLeast(3) {
		return span{low: polynomial{zero}, whole: true}
	}
	exponent := n.sub(integer(3)).mul(constant(big.NewRat(1, 2)))
	return span{low: powerOfTwoBelow(exponent.low), whole: true}
}

// maximum bounds the largest of some numbers. Any one of their lower bounds is
// right, and it takes the one that is largest in the end.
func maximum(args []span) span {
	result := args[0]
	result.nonzero = false
	for _, arg := range args[1:] {
		excess := arg.low.add(result.low.negate())
		if result.low == nil || excess != nil && excess[len(excess)-1].Sign() > 0 {
			result.low = arg.low
		}
		result.high = result.high.above(arg.high)
		result.whole = result.whole && arg.whole
	}
	return result
}

func binomial(n, k span) span {
	if count, ok := k.small(); ok && 0 <= count && count <= maxDegree {
		result := integer(1)
		for i := range count {
			result = result.mul(n.sub(integer(i))).mul(constant(big.NewRat(1, i+1)))
		}
		result.whole = n.whole
		return result
	}
	rest := n.sub(k)
	switch {
	case !n.whole || !n.isNonNegative():
		return span{whole: n.whole}
	case rest.negate().isAtLeast(1) || k.negate().isAtLeast(1):
		return integer(0)
	case k.isAtLeast(1) && rest.isAtLeast(1):
		return span{low: n.low, whole: true}
	case k.isNonNegative() && rest.isNonNegative():
		return span{low: integer(1).low, whole: true}
	}
	return span{low: polynomial{zero}, whole: true}
}
