package exact

import (
	"math"
	"math/big"
)

// A multiplier gathers many factors, and multiplies ones of like length, so that a
// long product costs little more than its last multiplication.
type multiplier struct {
	word    int64   // the latest factors; 0 stands for none
	partial []Value // the earlier ones, longest first
}

func (m *multiplier) timesWord(b *Budget, factor int64) {
	product, ok := mulWords(m.word, factor)
	switch {
	case factor == 0:
		m.times(b, Value{})
	case m.word == 0:
		m.word = factor
	case ok:
		m.word = product
	default:
		m.times(b, Value{num: m.word})
		m.word = factor
	}
}

func (m *multiplier) times(b *Budget, factor Value) {
	const shortWords = 16 // Below this length, balance gains nothing.
	for last := len(m.partial) - 1; last >= 0; last-- {
		if m.partial[last].words() > max(shortWords, factor.words()) {
			break
		}
		factor = b.Mul(m.partial[last], factor)
		m.partial = m.partial[:last]
	}
	m.partial = append(m.partial, factor)
}

// timesRange multiplies by every stride-th integer from high down to above low ≥ -1.
func (m *multiplier) timesRange(b *Budget, low, high, stride int64) {
	for factor := high; factor > low; factor -= stride {
		m.timesWord(b, factor)
	}
}

func (m *multiplier) result(b *Budget) Value {
	product := one
	if m.word != 0 {
		product = Value{num: m.word}
	}
	for i := len(m.partial) - 1; i >= 0; i-- {
		product = b.Mul(m.partial[i], product)
	}
	return product
}

func (b *Budget) rangeProduct(low, high, stride int64) Value {
	var factors multiplier
	factors.timesRange(b, low, high, stride)
	return factors.result(b)
}

// factorialBits returns the logarithm of n! to base 2.
func factorialBits(n float64) float64 {
	logarithm, _ := math.Lgamma(n + 1)
	return logarithm / math.Ln2
}

// A factorialStepper gives n! for a stride of 1, or n!! for 2. It keeps its last
// result for each residue of n modulo the stride.
type factorialStepper struct {
	stride int64
	n      [2]int64
	last   [2]Value
}

func (s *factorialStepper) at(b *Budget, n int64) Value {
	if n <= 1 {
		return one
	}
	b.foreseeBits(factorialBits(float64(n)) / float64(s.stride))
	side := n % s.stride
	from, value := s.n[side], s.last[side]
	switch {
	case from == 0 || from-n > n/8:
		value = b.rangeProduct(0, n, s.stride)
	case n >= from:
		value = b.Mul(value, b.rangeProduct(from, n, s.stride))
	default:
		value = b.Div(value, b.rangeProduct(n, from, s.stride))
	}
	s.n[side], s.last[side] = n, value
	return value
}

// A binomialStepper reaches a binomial from the last wide one, by their ratio.
type binomialStepper struct {
	n, k int64
	last Value
}

func (s *binomialStepper) at(b *Budget, n, k Value) Value {
	if n.den|k.den == 0 && 0 <= k.num && k.num <= n.num {
		return s.natural(b, n.num, k.num)
	}
	switch {
	case !k.IsInt():
		b.fail(Undefined, "binomial needs an integer as its second argument, and here it is %v; "+
			"to round it down, write floor(...) around it", k)
	case k.Sign() < 0 && n.Sign() < 0:
		b.fail(Undefined, "binomial(%v, %v) has two negative arguments, which people read in different ways; "+
			"give this row as a first value, or start after it", n, k)
	case k.Sign() < 0:
		return Value{}
	case !n.IsInt():
		return b.generalBinomial(b.Reduce(n), k)
	case n.Sign() < 0:
		// binomial(n,k) = (-1)^k·binomial(k-n-1,k).
		return b.Mul(b.Pow(Int(-1), k), s.at(b, b.Sub(b.Sub(k, n), one), k))
	case b.Cmp(k, n) > 0:
		return Value{}
	}
	if rest := b.Sub(n, k); b.Cmp(rest, k) < 0 {
		k = rest
	}
	return b.generalBinomial(n, k)
}

// generalBinomial returns n(n-1)···(n-k+1)/k!, for an integer k ≥ 0.
func (b *Budget) generalBinomial(n, k Value) Value {
	if k.den == isWide {
		b.foreseeBits(math.Inf(1))
	}
	// The numerator of the product is at least about k!, or (|n|/e)^k if that is more.
	b.foreseeBits(max(factorialBits(float64(max(1, k.num)-1)), float64(k.num)*(log2(n.Num())-2)))
	factor, den := FromBig(n.Num()), FromBig(n.Den())
	var factors multiplier
	for range k.num {
		factors.times(b, factor)
		factor = b.Sub(factor, den)
	}
	return b.Div(factors.result(b), b.Mul(b.Pow(den, k), b.rangeProduct(0, k.num, 1)))
}

// natural returns binomial(n,k) for 0 ≤ k ≤ n.
func (s *binomialStepper) natural(b *Budget, n, k int64) Value {
	k = min(k, n-k)
	switch {
	case n < int64(len(pascal)):
		return Value{num: pascal[n][k]}
	case n == s.n && k == s.k:
		return s.last
	}
	if value, ok := wordBinomial(n, k); ok {
		return Value{num: value}
	}
	var value Value
	if s.n != 0 && max(n-s.n, s.n-n) <= k/2 && max(k-s.k, s.k-k) <= k/4 {
		var up, down multiplier
		timesFactorialRatio(b, &up, &down, n, s.n)
		timesFactorialRatio(b, &down, &up, k, s.k)
		timesFactorialRatio(b, &down, &up, n-k, s.n-s.k)
		scaled := b.multiply(&b.scaled, s.last.Num(), up.result(b).operand(&b.left))
		quotient := new(wide)
		divisor := down.result(b).operand(&b.right)
		b.spendOnDivision(scaled, divisor)
		quotient.num.QuoRem(scaled, divisor, &b.rest)
		value = b.integer(quotient)
	} else {
		value = b.freshBinomial(n, k)
	}
	*s = binomialStepper{n: n, k: k, last: value}
	return value
}

// timesFactorialRatio multiplies the fraction up/down by top!/bottom!.
func timesFactorialRatio(b *Budget, up, down *multiplier, top, bottom int64) {
	up.timesRange(b, bottom, top, 1)
	down.timesRange(b, top, bottom, 1)
}

// pascal holds the rows of Pascal's triangle that fit a word.
var pascal = func() (rows [67][]int64) {
	for n := range rows {
		rows[n] = make([]int64, n+2)
		rows[n][0] = 1
		for k := 1; k <= n; k++ {
			rows[n][k] = rows[n-1][k-1] + rows[n-1][k]
		}
	}
	return rows
}()

// wordBinomial returns binomial(n,k), if words are enough to compute it.
func wordBinomial(n, k int64) (value int64, ok bool) {
	const largestK = 24 // binomial(67,25) is wide, and smaller rows are in pascal.
	if k > largestK {
		return 0, false
	}
	value = 1
	for i := range k {
		if value, ok = mulWords(value, n-i); !ok {
			return 0, false
		}
		value /= i + 1
	}
	return value, true
}

// integerGCD returns the greatest common divisor of two integers.
func (b *Budget) integerGCD(x, y Value) Value {
	if x.den|y.den == 0 {
		return Value{num: wordGCD(x.num, y.num)}
	}
	return FromBig(new(big.Int).Set(b.gcd(x.Num(), y.Num())))
}
