package exact

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/engine"
)

// drawInteger favours the lengths at which a word overflows.
func drawInteger(t *rapid.T) *big.Int {
	v := big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "offset"))
	base := big.NewInt(rapid.SampledFrom([]int64{0, 1, -1, 6, -35, math.MaxInt64}).Draw(t, "base"))
	shift := rapid.SampledFrom([]uint{0, 0, 31, 32, 62, 63, 64, 200}).Draw(t, "shift")
	return v.Add(v, base.Lsh(base, shift))
}

func drawValue(t *rapid.T, b *Budget) (Value, *big.Rat) {
	num, den := drawInteger(t), big.NewInt(1)
	if rapid.Bool().Draw(t, "is a fraction") {
		den.Add(den, new(big.Int).Abs(drawInteger(t)))
	}
	return b.Div(FromBig(num), FromBig(den)), new(big.Rat).SetFrac(num, den)
}

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	b := NewBudget(t.Context(), 0)
	for range 10 {
		rapid.Check(t, func(t *rapid.T) {
			expect := func(what string, got Value, want *big.Rat) {
				_, isWord := got.Int64()
				reduced := b.Reduce(got)
				if reduced.Num().Cmp(want.Num()) != 0 || reduced.Den().Cmp(want.Denom()) != 0 ||
					got.IsInt() != want.IsInt() || isWord != (want.IsInt() && want.Num().BitLen() < 64) {
					t.Fatalf("%s is %#v, and should be %v", what, got, want)
				}
			}
			floor := func(r *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())) }
			x, xRat := drawValue(t, b)
			y, yRat := drawValue(t, b)
			expect("x+y", b.Add(x, y), new(big.Rat).Add(xRat, yRat))
			expect("x-y", b.Sub(x, y), new(big.Rat).Sub(xRat, yRat))
			expect("x*y", b.Mul(x, y), new(big.Rat).Mul(xRat, yRat))
			expect("floor(x)", b.Floor(x), floor(xRat))
			cube := new(big.Rat).Mul(xRat, new(big.Rat).Mul(xRat, xRat))
			expect("x^3", b.Pow(x, Int(3)), cube)
			expect("|x^3|^(2/3)", b.Pow(b.Pow(x, Int(3)).Abs(), wordFraction(2, 3)), new(big.Rat).Mul(xRat, xRat))
			expect("cmp", Int(int64(b.Cmp(x, y))), big.NewRat(int64(xRat.Cmp(yRat)), 1))
			if y.IsZero() {
				return
			}
			quotient := new(big.Rat).Quo(xRat, yRat)
			expect("x/y", b.Div(x, y), quotient)
			expect("floor(x/y)", b.floorDiv(x, y), floor(quotient))
			if y.Sign() > 0 {
				expect("x mod y", b.Mod(x, y), new(big.Rat).Sub(xRat, new(big.Rat).Mul(yRat, floor(quotient))))
			}
			expect("x afterwards", x, xRat)
		})
	}
}

func TestLongProductUsesTheTransform(t *testing.T) {
	x := new(big.Int).Exp(big.NewInt(-3), big.NewInt(50*transformWords+1), nil)
	got := NewBudget(t.Context(), 0).Mul(FromBig(x), FromBig(x).Neg())
	if want := new(big.Int).Mul(x, x); got.Neg().Num().Cmp(want) != 0 {
		t.Error("the product is wrong")
	}
}

func TestMaxBitsIsTheLengthOfTheLimit(t *testing.T) {
	if want := math.Ceil(engine.MaxDigits * bitsPerDigit); MaxBits != want {
		t.Errorf("MaxBits is %d, and should be %.0f", MaxBits, want)
	}
}
