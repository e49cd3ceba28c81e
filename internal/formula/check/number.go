package check

import (
	"math"
	"math/big"

	"github.com/summa/summa/internal/engine"
)

// A number is an exact rational, which nothing changes. A fraction is never an integer,
// and need not be in lowest terms.
type number struct {
	word     int64    // the value, if num is nil; at most 2^63-1 in size
	num, den *big.Int // den is nil for an integer, and otherwise positive
}

func whole(v *big.Int) number {
	if v.BitLen() < 64 {
		return number{word: v.Int64()}
	}
	return number{num: v}
}

func (x number) top() *big.Int {
	if x.num == nil {
		return big.NewInt(x.word)
	}
	return x.num
}

func (x number) bottom() *big.Int {
	if x.den == nil {
		return big.NewInt(1)
	}
	return x.den
}

func (x number) sign() int {
	if x.num != nil {
		return x.num.Sign()
	}
	return int(max(-1, min(1, x.word)))
}

func (x number) length() int64 {
	if x.num == nil {
		return 1
	}
	return int64(len(x.num.Bits()) + len(x.bottom().Bits()))
}

// integer returns a number that must be an integer.
func (x number) integer() *big.Int {
	if x.den != nil {
		fail("a fraction stands where an integer must")
	}
	return x.top()
}

// index returns a number that must be an integer within a word.
func (x number) index() int64 {
	if x.num != nil {
		fail("an index or a bound is a fraction, or is too large")
	}
	return x.word
}

// rationals is the exact arithmetic.
type rationals struct{ *meter }

// checkBits refuses a value that no table could hold. A digit is under 3.33 bits.
func checkBits(bits float64) {
	if bits > 3.33*engine.MaxDigits {
		fail("a value has more than 10 million digits")
	}
}

func (rationals) ofWord(v int64) number {
	if v == math.MinInt64 {
		return number{num: big.NewInt(v)}
	}
	return number{word: v}
}

func (rationals) ofNumber(x number) number { return x }
func (rationals) isLost(number) bool       { return false }
func (rationals) divides() bool            { return true }
func (rationals) bytes(x number) int64     { return 24 + 8*(x.length()-1) + 48*min(1, x.length()-1) }

func (rationals) neg(x number) number {
	if x.num == nil {
		return number{word: -x.word}
	}
	return number{num: new(big.Int).Neg(x.num), den: x.den}
}

func (r rationals) add(x, y number) number {
	const safe = 1 << 62
	if x.num == nil && y.num == nil && max(x.word, -x.word, y.word, -y.word) < safe {
		return number{word: x.word + y.word}
	}
	r.spend(x.length() + y.length())
	if x.den == nil && y.den == nil {
		return whole(new(big.Int).Add(x.top(), y.top()))
	}
	shared := new(big.Int).GCD(nil, nil, x.bottom(), y.bottom())
	xOnly, yOnly := new(big.Int).Quo(x.bottom(), shared), new(big.Int).Quo(y.bottom(), shared)
	num := r.times(x.top(), yOnly)
	return r.over(num.Add(num, r.times(y.top(), xOnly)), r.times(x.bottom(), yOnly))
}

func (r rationals) mul(x, y number) number {
	const safe = 9e18 // far enough below 2^63 for the rounding of a float
	if x.num == nil && y.num == nil && math.Abs(float64(x.word)*float64(y.word)) < safe {
		return number{word: x.word * y.word}
	}
	if x.den == nil && y.den == nil {
		return whole(r.times(x.top(), y.top()))
	}
	return r.over(r.times(x.top(), y.top()), r.times(x.bottom(), y.bottom()))
}

func (r rationals) div(x, y number) number {
	switch {
	case y.sign() == 0:
		fail("it divides by zero")
	case y.sign() < 0:
		return r.div(r.neg(x), r.neg(y))
	case x.num == nil && y.num == nil && x.word%y.word == 0:
		return number{word: x.word / y.word}
	case x.den == nil && y.den == nil:
		return r.over(x.top(), y.top())
	}
	return r.over(r.times(x.top(), y.bottom()), r.times(x.bottom(), y.top()))
}

func (r rationals) times(x, y *big.Int) *big.Int {
	checkBits(float64(x.BitLen() + y.BitLen()))
	r.spend(int64(len(x.Bits()) + len(y.Bits())))
	return new(big.Int).Mul(x, y)
}

// over returns num/den, for den > 0.
func (r rationals) over(num, den *big.Int) number {
	r.spend(int64(len(num.Bits())))
	if quotient, rest := new(big.Int).QuoRem(num, den, new(big.Int)); rest.Sign() == 0 {
		return whole(quotient)
	}
	return number{num: num, den: den}
}

// settle returns a number in lowest terms.
func (r rationals) settle(x number) number {
	if x.den == nil {
		return x
	}
	r.expect(float64(len(x.num.Bits())) * float64(len(x.den.Bits())))
	shared := new(big.Int).GCD(nil, nil, x.num, x.den)
	return number{num: new(big.Int).Quo(x.num, shared), den: new(big.Int).Quo(x.den, shared)}
}

func (r rationals) compare(x, y number) int { return r.add(x, r.neg(y)).sign() }

// floorOf returns x/y rounded down.
func (r rationals) floorOf(x, y number) number {
	if x.num == nil && y.num == nil && x.word >= 0 && y.word > 0 {
		return number{word: x.word / y.word}
	}
	quotient := r.div(x, y)
	if quotient.den == nil {
		return quotient
	}
	return whole(new(big.Int).Div(quotient.num, quotient.den))
}

func (r rationals) mod(x, m number) number {
	if m.sign() <= 0 {
		fail("a modulus is not positive")
	}
	return r.add(x, r.neg(r.mul(m, r.floorOf(x, m))))
}

// pow returns x^n for an integer n ≥ 0.
func (r rationals) pow(x, n number) number {
	const shortExponent = 8
	if x.num == nil && max(x.word, -x.word) <= 1 && n.sign() > 0 {
		if x.word == -1 && n.top().Bit(0) == 0 {
			return number{word: 1}
		}
		return x
	}
	if n.num == nil && n.word <= shortExponent {
		power := number{word: 1}
		for range n.word {
			power = r.mul(power, x)
		}
		return power
	}
	x = r.settle(x)
	exponent, _ := n.top().Float64()
	bits := exponent * float64(max(x.top().BitLen(), x.bottom().BitLen())-1)
	checkBits(bits)
	r.spend(int64(bits) / 16)
	num := new(big.Int).Exp(x.top(), n.top(), nil)
	if x.den == nil {
		return whole(num)
	}
	return number{num: num, den: new(big.Int).Exp(x.den, n.top(), nil)}
}

// root returns the root of x ≥ 0 of some degree, which must be rational.
func (r rationals) root(x number, degree *big.Int) number {
	if x.sign() < 0 {
		fail("a power is not rational")
	}
	x = r.settle(x)
	return r.div(r.integerRoot(x.top(), degree), r.integerRoot(x.bottom(), degree))
}

// integerRoot descends to the root by Newton's method, from a power of two above it.
func (r rationals) integerRoot(x, degree *big.Int) number {
	if x.BitLen() <= 1 {
		return whole(x)
	}
	if degree.Cmp(big.NewInt(int64(x.BitLen()))) < 0 {
		d := number{word: degree.Int64()}
		root := whole(new(big.Int).Lsh(big.NewInt(1), uint(int64(x.BitLen())/d.word+1)))
		for {
			power := r.pow(root, number{word: d.word - 1})
			order := r.compare(r.mul(power, root), whole(x))
			if order == 0 {
				return root
			}
			if order < 0 {
				break
			}
			root = r.floorOf(r.add(r.mul(number{word: d.word - 1}, root), r.floorOf(whole(x), power)), d)
		}
	}
	fail("a power is not rational")
	return number{}
}
