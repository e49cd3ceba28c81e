package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"
)

// addWords returns a + b, and whether a Value can hold it in a word.
func addWords(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (sum^a)&(sum^b) >= 0 && sum != math.MinInt64
}

// mulWords returns a·b, and whether a Value can hold it in a word.
func mulWords(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high|low>>63 == 0
}

// wordParts returns the numerator and denominator of a value that is not wide.
func (v Value) wordParts() (num, den int64) { return v.num, max(v.den, 1) }

// operand returns the numerator as Num does, but puts a word in the given scratch.
func (v Value) operand(scratch *big.Int) *big.Int {
	if v.den == isWide {
		return &v.wide.num
	}
	return scratch.SetInt64(v.num)
}

// Add returns x + y.
func (b *Budget) Add(x, y Value) Value {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.den != isWide && y.den != isWide:
		if sum, ok := addWordFractions(x, y); ok {
			return sum
		}
	}
	b.Spend(x.words() + y.words())
	if x.IsInt() && y.IsInt() {
		sum := new(wide)
		sum.num.Add(x.operand(&b.left), y.operand(&b.right))
		return b.integer(sum)
	}
	// The sum is taken over the least common denominator. In a long sum, one
	// denominator nearly divides the other, and then their gcd is quick.
	common := b.gcd(x.Den(), y.Den())
	xScale := b.quotient(y.Den(), common)
	yScale := b.quotient(x.Den(), common)
	num := b.product(x.Num(), xScale)
	num.Add(num, b.product(y.Num(), yScale))
	return b.fraction(num, b.product(x.Den(), xScale))
}

func addWordFractions(x, y Value) (Value, bool) {
	if x.den|y.den == 0 {
		sum, ok := addWords(x.num, y.num)
		return Value{num: sum}, ok
	}
	xNum, xDen := x.wordParts()
	yNum, yDen := y.wordParts()
	left, leftFits := mulWords(xNum, yDen)
	right, rightFits := mulWords(yNum, xDen)
	den, denFits := mulWords(xDen, yDen)
	num, numFits := addWords(left, right)
	if !leftFits || !rightFits || !denFits || !numFits {
		return Value{}, false
	}
	return wordFraction(num, den), true
}

// Sub returns x - y.
func (b *Budget) Sub(x, y Value) Value { return b.Add(x, y.Neg()) }

// Mul returns x·y.
func (b *Budget) Mul(x, y Value) Value {
	switch {
	case x.IsZero() || y == one:
		return x
	case y.IsZero() || x == one:
		return y
	case x == Value{num: -1}:
		return y.Neg()
	case x.den != isWide && y.den != isWide:
		num, numFits := mulWords(x.num, y.num)
		den, denFits := mulWords(max(x.den, 1), max(y.den, 1))
		if numFits && den == 1 && denFits {
			return Value{num: num}
		}
		if numFits && denFits {
			return wordFraction(num, den)
		}
	}
	if x.IsInt() && y.IsInt() {
		product := new(wide)
		b.multiply(&product.num, x.operand(&b.left), y.operand(&b.right))
		return b.integer(product)
	}
	return b.fraction(b.product(x.Num(), y.Num()), b.product(x.Den(), y.Den()))
}

// Div returns x/y.
func (b *Budget) Div(x, y Value) Value {
	switch {
	case y.IsZero():
		b.fail(DivisionByZero, "this divides by zero")
	case x.den|y.den == 0 && y.num > 0:
		return wordFraction(x.num, y.num)
	case y.Sign() < 0:
		return b.Div(x.Neg(), y.Neg())
	case y == one:
		return x
	case x.IsInt() && y.IsInt():
		return b.fraction(x.Num(), y.Num())
	case y.den != isWide:
		num, den := y.wordParts()
		return b.Mul(x, wordFraction(den, num))
	}
	return b.fraction(b.product(x.Num(), y.Den()), b.product(x.Den(), y.Num()))
}

// Cmp returns the sign of x - y.
func (b *Budget) Cmp(x, y Value) int {
	switch {
	case x.den|y.den == 0:
		return cmp.Compare(x.num, y.num)
	case x.IsInt() && y.IsInt():
		return x.operand(&b.left).Cmp(y.operand(&b.right))
	}
	return b.Sub(x, y).Sign()
}

// Floor returns the greatest integer that is at most x.
func (b *Budget) Floor(x Value) Value {
	switch {
	case x.IsInt():
		return x
	case x.den != isWide:
		return Value{num: floorWords(x.num, x.den)}
	}
	return b.floorDiv(FromBig(x.Num()), FromBig(x.Den()))
}

// floorWords returns a/b rounded down, for b > 0.
func floorWords(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// floorDiv returns x/y rounded down, without making the fraction where it can.
func (b *Budget) floorDiv(x, y Value) Value {
	switch {
	case x.den|y.den == 0 && y.num > 0:
		return Value{num: floorWords(x.num, y.num)}
	case x.IsInt() && y.IsInt() && y.Sign() > 0:
		b.spendOnDivision(x.Num(), y.Num())
		return FromBig(new(big.Int).Div(x.Num(), y.Num()))
	}
	return b.Floor(b.Div(x, y))
}

// Mod returns x - m·floor(x/m), for m > 0.
func (b *Budget) Mod(x, m Value) Value {
	switch {
	case m.IsZero():
		b.fail(DivisionByZero, "this divides by zero")
	case m.Sign() < 0:
		b.fail(Undefined, "mod needs a positive modulus, and here it is %v", m)
	case x.IsInt() && m.den == 0:
		b.Spend(x.words())
		return x.Residue(m.num)
	case x.IsInt() && m.IsInt():
		b.spendOnDivision(x.Num(), m.Num())
		return FromBig(new(big.Int).Set(b.left.Mod(x.Num(), m.operand(&b.right))))
	}
	return b.Sub(x, b.Mul(m, b.floorDiv(x, m)))
}

// Reduce returns x in lowest terms.
func (b *Budget) Reduce(x Value) Value {
	if x.den != isWide || x.wide.den == nil || x.wide.isReduced {
		return x
	}
	common := b.gcd(x.Num(), x.Den())
	return lowestFraction(b.quotient(x.Num(), common), b.quotient(x.Den(), common))
}

// integer returns a new wide integer as a Value.
func (b *Budget) integer(w *wide) Value {
	length := w.num.BitLen()
	if length < 64 {
		return Value{num: w.num.Int64()}
	}
	if length > MaxBits {
		b.foreseeBits(float64(length))
	}
	return Value{den: isWide, wide: w}
}

// fraction returns num/den for den > 0, which it reduces only where that is cheap.
func (b *Budget) fraction(num, den *big.Int) Value {
	if num.Sign() == 0 {
		return Value{}
	}
	if num.CmpAbs(den) >= 0 && num.TrailingZeroBits() >= den.TrailingZeroBits() {
		b.spendOnDivision(num, den)
		whole := new(wide)
		whole.num.QuoRem(num, den, &b.rest)
		if b.rest.Sign() == 0 {
			return b.integer(whole)
		}
	}
	if fitsWord(num) && fitsWord(den) {
		return wordFraction(num.Int64(), den.Int64())
	}
	return Value{den: isWide, wide: &wide{num: *num, den: den}}
}

// transformWords is the length of the shorter factor from which multiplying by
// Fourier transform beats math/big.
const transformWords = 1800

// multiply sets z to x·y.
func (b *Budget) multiply(z, x, y *big.Int) *big.Int {
	short := int64(min(len(x.Bits()), len(y.Bits())))
	long := int64(max(len(x.Bits()), len(y.Bits())))
	if long > transformWords/4 {
		b.foreseeBits(float64(x.BitLen() + y.BitLen() - 1))
	}
	b.Spend(long * costPerWord(short))
	if short >= transformWords {
		return z.Set(bigfft.Mul(x, y))
	}
	return z.Mul(x, y)
}

// costPerWord is the steps for each word of the longer factor, given the shorter.
func costPerWord(short int64) int64 { return 1 + min(short, transformWords)/4 }

// product returns x·y as a new number.
func (b *Budget) product(x, y *big.Int) *big.Int { return b.multiply(new(big.Int), x, y) }

// quotient returns x/y, where y divides x. It may be x itself.
func (b *Budget) quotient(x, y *big.Int) *big.Int {
	if y.Cmp(bigOne) == 0 {
		return x
	}
	b.spendOnDivision(x, y)
	whole, _ := new(big.Int).QuoRem(x, y, &b.rest)
	return whole
}

func (b *Budget) spendOnDivision(x, y *big.Int) {
	b.Spend(int64(len(x.Bits())) * costPerWord(int64(len(y.Bits()))))
}

// gcd returns the greatest common divisor.
func (b *Budget) gcd(x, y *big.Int) *big.Int {
	if x.Cmp(bigOne) == 0 || y.Cmp(bigOne) == 0 {
		return bigOne
	}
	// Lehmer's method is quadratic and cannot be interrupted, so the longest case is
	// foreseen. Only the words that it had to remove are then paid for.
	const stepsPerPair = 4
	short := int64(min(len(x.Bits()), len(y.Bits())))
	b.Foresee(stepsPerPair * float64(short) * float64(short))
	if stepsPerPair*short*short > max(b.ration-b.steps, reportSteps) {
		panic(&Error{Cause: Stopped, Span: b.at, Err: ErrRation})
	}
	b.spendOnDivision(x, y)
	common := new(big.Int).GCD(nil, nil, x, y)
	b.Spend(stepsPerPair * short * max(0, short-int64(len(common.Bits()))))
	return common
}
