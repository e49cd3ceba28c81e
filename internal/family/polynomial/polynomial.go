// Package polynomial lists a polynomial's values by additions alone. Its lanes
// hold consecutive values of x, and each steps by the number of lanes, so that
// rows come out in order.
package polynomial

import (
	"math/big"

	"github.com/summa/summa/internal/vector"
)

// A Polynomial has natural values, and natural forward differences of every
// order, from Least on.
type Polynomial struct {
	vector.Schedule
	Least uint64
	// At sets z to the value at x, which it may reduce by a modulus that is not
	// nil. Moessner's schedule does not call it: that is always x^Degree.
	At func(z *big.Int, x uint64, modulus *big.Int)
}

// seed sets the registers for x and a step of stride, reduced by a modulus that
// is not nil.
func (p *Polynomial) seed(registers []big.Int, x, stride uint64, modulus *big.Int) {
	if p.Moessner {
		monomials(registers, x, stride, modulus)
		return
	}
	top := p.Degree
	for order := range registers {
		value := &registers[top-order]
		if p.At(value, x+uint64(order)*stride, modulus); modulus != nil {
			value.Mod(value, modulus)
		}
	}
	for order := 1; order <= top; order++ {
		for i := 0; i <= top-order; i++ {
			if registers[i].Sub(&registers[i], &registers[i+1]).Sign() < 0 {
				registers[i].Add(&registers[i], modulus)
			}
		}
	}
}

// monomials sets register k to C(n,k)·x^k·stride^(n-k). With a stride of 1
// these are the entries that Moessner's process strikes from block x, and they
// are its whole state.
func monomials(registers []big.Int, x, stride uint64, modulus *big.Int) {
	n := uint64(len(registers) - 1)
	var word big.Int
	times := func(z *big.Int, factor *big.Int) {
		if z.Mul(z, factor); modulus != nil {
			z.Mod(z, modulus)
		}
	}
	choose, power := big.NewInt(1), big.NewInt(1)
	for k := range n + 1 {
		times(registers[k].Set(power), choose)
		times(power, word.SetUint64(x))
		choose.Mul(choose, word.SetUint64(n-k)).Quo(choose, word.SetUint64(k+1))
	}
	power.SetUint64(1)
	for k := range n + 1 {
		times(&registers[n-k], power)
		times(power, word.SetUint64(stride))
	}
}

// Memory estimates the bytes of the state for values of these many digits.
func Memory(degree uint64, digits float64) float64 {
	return (float64(degree) + 1) * (9*digits + 256)
}
