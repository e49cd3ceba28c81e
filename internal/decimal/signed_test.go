package decimal

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/vector"
)

// randomInteger has long runs of zeros and nines, along which carries and borrows travel.
func randomInteger(r *rand.Rand, limbs int) *big.Int {
	value, kind := new(big.Int), 0
	for range limbs {
		if r.IntN(8) == 0 {
			kind = r.IntN(3)
		}
		value.Mul(value, big.NewInt(vector.Base))
		value.Add(value, big.NewInt([]int64{r.Int64N(vector.Base), 0, vector.Base - 1}[kind]))
	}
	if r.IntN(2) == 0 {
		value.Neg(value)
	}
	return value
}

func integerOf(cpu vector.CPU, v *big.Int) *Integer {
	z := new(Integer)
	z.SetBig(cpu, v)
	return z
}

func (z *Integer) equals(cpu vector.CPU, v *big.Int) bool {
	want := integerOf(cpu, v)
	return z.IsNegative == want.IsNegative && slices.Equal(z.Magnitude.limbs, want.Magnitude.limbs)
}

func TestCombinationsAndResidues(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 9))
	for _, cpu := range vector.Available() {
		var c Combination
		var got Integer
		for round := range 1500 {
			want := new(big.Int)
			for range r.IntN(4) {
				a, factor := randomInteger(r, r.IntN(40+round%100/99*1200)), randomInteger(r, r.IntN(4))
				c.Add(cpu, integerOf(cpu, a), integerOf(cpu, factor))
				if r.IntN(4) == 0 { // The two cancel.
					c.Add(cpu, integerOf(cpu, a), integerOf(cpu, factor.Neg(factor)))
				} else {
					want.Add(want, a.Mul(a, factor))
				}
			}
			c.Take(cpu, &got)
			modulus := 2 + r.Uint64N(1<<63-2)>>r.IntN(62)
			if !got.equals(cpu, want) || NewReducer(cpu, modulus).Of(&got) != new(big.Int).Mod(want, new(big.Int).SetUint64(modulus)).Uint64() {
				t.Fatalf("%v: got %v, want %v modulo %d", cpu, got, want, modulus)
			}
		}
	}
}

func TestExactDivision(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 1))
	for _, cpu := range vector.Available() {
		var got Integer
		for range 3000 {
			quotient, divisor := randomInteger(r, r.IntN(40)), randomInteger(r, 1+r.IntN(9))
			if r.IntN(3) == 0 {
				divisor.Lsh(big.NewInt(1), uint(r.IntN(200)))
			}
			divisor.Add(divisor.Abs(divisor), big.NewInt(2))
			dividend := new(big.Int).Mul(quotient.Abs(quotient), divisor)
			rest := []*big.Int{new(big.Int), big.NewInt(1), new(big.Int).Sub(divisor, big.NewInt(1))}[r.IntN(3)]
			a := &integerOf(cpu, dividend.Add(dividend, rest)).Magnitude
			var isExact bool
			if divisor.IsUint64() {
				isExact = got.Magnitude.DivExact(cpu, new(vector.Divider), a, divisor.Uint64())
			} else {
				isExact = got.Magnitude.DivExactWide(a, divisor)
			}
			if !got.equals(cpu, quotient) || isExact != (rest.Sign() == 0) {
				t.Fatalf("%v: %v / %v gave %v, %v", cpu, dividend, divisor, got, isExact)
			}
		}
	}
}
