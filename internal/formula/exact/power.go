package exact

import (
	"math"
	"math/big"
	"math/bits"
)

// Pow returns x^y, with 0^0 = 1. The result must be rational.
func (b *Budget) Pow(x, y Value) Value {
	if x.den|y.den == 0 && y.num >= 0 {
		if power, ok := powWords(x.num, y.num); ok {
			return Value{num: power}
		}
	}
	x, y = b.Reduce(x), b.Reduce(y)
	switch {
	case y.IsZero() || x == one:
		return one
	case x.IsZero() && y.Sign() > 0:
		return x
	case !y.IsInt():
		return b.Pow(b.root(x, y), FromBig(y.Num()))
	case x == Value{num: -1}:
		return Value{num: 1 - 2*int64(y.operand(&b.right).Bit(0))}
	case y.Sign() < 0:
		return b.Div(one, b.Pow(x, y.Neg()))
	case y.den == isWide:
		b.foreseeBits(math.Inf(1))
	case x.IsInt():
		return FromBig(b.raise(x.Num(), y.num))
	}
	return lowestFraction(b.raise(x.Num(), y.num), b.raise(x.Den(), y.num))
}

// powWords returns x^n for n ≥ 0, and whether it fits a word.
func powWords(x, n int64) (power int64, ok bool) {
	if x == -1 {
		return 1 - 2*(n&1), true
	}
	power = 1
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			if power, ok = mulWords(power, x); !ok {
				return 0, false
			}
		}
		if n > 1 {
			if x, ok = mulWords(x, x); !ok {
				return 0, false
			}
		}
	}
	return power, true
}

// log2 returns the logarithm of |x|, for x ≠ 0.
func log2(x *big.Int) float64 {
	words := x.Bits()
	top := float64(words[len(words)-1])
	if len(words) > 1 {
		top += math.Ldexp(float64(words[len(words)-2]), -bits.UintSize)
	}
	return math.Log2(top) + float64(bits.UintSize*(len(words)-1))
}

// raise returns x^n, for x ≠ 0 and n ≥ 1. The factors of 2 become one shift.
func (b *Budget) raise(x *big.Int, n int64) *big.Int {
	b.foreseeBits(log2(x) * float64(n))
	twos := x.TrailingZeroBits()
	odd := x
	if twos > 0 {
		odd = new(big.Int).Rsh(x, twos)
	}
	power, spare := new(big.Int).Set(odd), new(big.Int)
	for bit := bits.Len64(uint64(n)) - 2; bit >= 0; bit-- {
		power, spare = b.multiply(spare, power, power), power
		if n>>bit&1 == 1 {
			power, spare = b.multiply(spare, power, odd), power
		}
	}
	b.Spend(int64(twos) * n / 64)
	return power.Lsh(power, twos*uint(n))
}

// root returns the root of x whose degree is the denominator of y. Both are in
// lowest terms. A negative x has no root, since people disagree on which is meant.
func (b *Budget) root(x, y Value) Value {
	if x.IsZero() {
		return x
	}
	if x.Sign() > 0 && y.Den().IsInt64() {
		num, numIsExact := b.wholeRoot(x.Num(), y.Den().Int64())
		den, denIsExact := b.wholeRoot(x.Den(), y.Den().Int64())
		if numIsExact && denIsExact {
			return lowestFraction(num, den)
		}
	}
	b.fail(Undefined, "%v to the power %v is not rational, and a formula has no real numbers; "+
		"if the exponent is to be rounded down, write floor(...) around it", x, y)
	return Value{}
}

// wholeRoot returns the root of x ≥ 1 rounded down, and whether it is exact.
func (b *Budget) wholeRoot(x *big.Int, degree int64) (*big.Int, bool) {
	if degree >= int64(x.BitLen()) {
		return bigOne, x.BitLen() == 1
	}
	// Newton's iteration falls to the root from a floating-point guess just above it.
	const guessBits, margin = 40, 1 + 1e-6
	rootBits := log2(x) / float64(degree)
	shift := max(0, int(rootBits)-guessBits)
	root := big.NewInt(int64(math.Exp2(rootBits-float64(shift))*margin) + 1)
	root.Lsh(root, uint(shift))
	for {
		below := b.raise(root, degree-1)
		b.spendOnDivision(x, below)
		next, rest := new(big.Int).QuoRem(x, below, new(big.Int))
		if order := next.Cmp(root); order >= 0 {
			return root, order == 0 && rest.Sign() == 0
		}
		next.Add(next, b.product(root, big.NewInt(degree-1)))
		root = next.Quo(next, big.NewInt(degree))
	}
}

// A powerStepper reaches a wide power from the last one of the same base. It remembers one
// for each small base, since a sum of k^n comes back to every k in the next row.
type powerStepper struct {
	last   knownPower
	byBase []knownPower
}

type knownPower struct {
	base, exponent int64
	power          Value
}

func (s *powerStepper) at(b *Budget, x, y Value) Value {
	if x.den|y.den != 0 || y.num < 0 {
		return b.Pow(x, y)
	}
	if power, ok := powWords(x.num, y.num); ok {
		return Value{num: power}
	}
	if x.num < 0 && y.num%2 == 0 {
		return s.at(b, x.Neg(), y)
	} else if x.num < 0 {
		return s.at(b, x.Neg(), y).Neg()
	}
	from := s.last
	if x.num != from.base && uint64(x.num) < uint64(len(s.byBase)) {
		from = s.byBase[x.num]
	}
	distance := max(y.num-from.exponent, from.exponent-y.num)
	isShift := x.num&(x.num-1) == 0
	var power Value
	switch {
	case x.num == from.base && distance == 0:
		return from.power
	case x.num != from.base || isShift || distance > y.num/8:
		power = b.Pow(x, y)
	case y.num > from.exponent:
		power = b.Mul(from.power, b.Pow(x, Int(distance)))
	default:
		power = b.Div(from.power, b.Pow(x, Int(distance)))
	}
	s.remember(b, knownPower{x.num, y.num, power})
	return power
}

func (s *powerStepper) remember(b *Budget, p knownPower) {
	isNewBase := p.base != s.last.base
	s.last = p
	if !isNewBase || p.base >= columnLength || !b.affordsColumn(p.power) {
		return
	}
	s.byBase = append(s.byBase, make([]knownPower, max(0, int(p.base)+1-len(s.byBase)))...)
	b.Hold(p.power.Bytes() - s.byBase[p.base].power.Bytes())
	s.byBase[p.base] = p
}

// powMod returns x^y mod m for integers, with y ≥ 0 and m > 0.
func (b *Budget) powMod(x, y, m Value) Value {
	if y.den|m.den == 0 {
		return Value{num: powResidue(b.Mod(x, m).num, y.num, m.num)}
	}
	steps := float64(y.Num().BitLen()) * float64(m.words()) * float64(m.words())
	b.Foresee(steps)
	b.Spend(int64(steps))
	return FromBig(new(big.Int).Exp(b.Mod(x, m).Num(), y.Num(), m.Num()))
}

// mulResidues returns x·y mod m, for x below m and y ≥ 0.
func mulResidues(x, y, m int64) int64 {
	high, low := bits.Mul64(uint64(x), uint64(y))
	_, rest := bits.Div64(high, low, uint64(m))
	return int64(rest)
}

// addResidues returns x + y mod m, for x below m and y at most m.
func addResidues(x, y, m int64) int64 {
	sum := x - m + y
	return sum + m&(sum>>63)
}

func powResidue(x, n, m int64) int64 {
	power := 1 % m
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = mulResidues(power, x, m)
		}
		if n > 1 {
			x = mulResidues(x, x, m)
		}
	}
	return power
}
