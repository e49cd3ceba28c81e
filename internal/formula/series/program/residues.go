package program

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/formula/exact"
)

// noInverse is the panic of a division by a number that shares a factor with the modulus.
type noInverse struct{}

// residues is the ring of integers modulo a number below 2^63.
type residues struct {
	m      uint64
	budget *exact.Budget
	// block is how many products can be added to a residue without overflowing a double word.
	block    int
	inverses []uint64 // of 0, which is unused, and of 1, 2, 3, ...
	weights  []uint64 // of the words of a wide integer
}

func newResidues(m uint64, budget *exact.Budget) *residues {
	const longestBlockBits = 20
	spareBits := min(128-2*bits.Len64(m), longestBlockBits)
	return &residues{m: m, budget: budget, block: 1<<spareBits - 1, inverses: []uint64{0, 1}, weights: []uint64{1}}
}

func (*residues) isZero(a uint64) bool { return a == 0 }
func (*residues) slotBytes() int64     { return 8 }
func (*residues) bytes([]uint64) int64 { return 0 }

func (r *residues) add(a, b uint64) uint64 { return min(a+b, a+b-r.m) }
func (r *residues) sub(a, b uint64) uint64 { return min(a-b, a-b+r.m) }

// mul multiplies a residue by any word.
func (r *residues) mul(a, b uint64) uint64 {
	if b == 1 {
		return a
	}
	high, low := bits.Mul64(a, b)
	_, rest := bits.Div64(high, low, r.m)
	return rest
}

// reduce returns the residue of a double word.
func (r *residues) reduce(high, low uint64) uint64 {
	if high >= r.m {
		high %= r.m
	}
	_, rest := bits.Div64(high, low, r.m)
	return rest
}

func (r *residues) from(c exact.Value) uint64 {
	word, ok := c.Int64()
	switch {
	case ok && word < 0:
		return r.sub(0, r.reduce(0, uint64(-word)))
	case ok:
		return r.reduce(0, uint64(word))
	case c.IsInt():
		return r.fromInteger(c.Num())
	}
	return r.mul(r.fromInteger(c.Num()), r.inverse(r.fromInteger(c.Den())))
}

func (r *residues) fromInteger(v *big.Int) uint64 {
	words := v.Bits()
	r.budget.Spend(int64(len(words)))
	if len(r.weights) < len(words) {
		base := r.add(r.reduce(0, math.MaxUint), 1)
		for len(r.weights) < len(words) {
			r.weights = append(r.weights, r.mul(r.weights[len(r.weights)-1], base))
		}
	}
	var top, high, low uint64
	for i, weight := range r.weights[:len(words)] {
		productHigh, productLow := bits.Mul64(weight, uint64(words[i]))
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		high, carry = bits.Add64(high, productHigh, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	rest := r.reduce(r.reduce(top, high), low)
	if v.Sign() < 0 {
		return r.sub(0, rest)
	}
	return rest
}

// inverse inverts by Euclid's algorithm.
func (r *residues) inverse(unit uint64) uint64 {
	a, b := int64(r.m), int64(unit)
	var x, y int64 = 0, 1
	for b > 1 {
		a, b, x, y = b, a%b, y, x-a/b*y
	}
	if b == 0 {
		panic(noInverse{})
	}
	return r.from(exact.Int(y))
}

func (r *residues) timesIndex(a uint64, n int) uint64 { return r.mul(a, uint64(n)) }

func (r *residues) overIndex(a uint64, n int) uint64 {
	// From m = (m/i)·i + m%i, the inverse of i follows from that of the smaller m%i.
	for i := uint64(len(r.inverses)); i <= uint64(n); i++ {
		if r.m%i == 0 {
			panic(noInverse{})
		}
		r.inverses = append(r.inverses, r.mul(r.m-r.m/i, r.inverses[r.m%i]))
	}
	return r.mul(a, r.inverses[n])
}

func (r *residues) dot(a, b []uint64) uint64 {
	r.budget.Spend(int64(len(a)))
	sum := uint64(0)
	for len(a) > 0 {
		count := min(len(a), r.block)
		high, low := dotWords(a[:count], b[len(b)-count:], sum)
		sum = r.reduce(high, low)
		a = a[count:]
		b = b[:len(b)-count]
	}
	return sum
}

// dotWords returns start plus the sum of a[i]·b[len(b)-1-i], which must fit a double word.
// Nearly all the time of a dense series is spent here.
func dotWords(a, b []uint64, start uint64) (high, low uint64) {
	low = start
	i, j := 0, len(b)-1
	for ; i+3 < len(a); i, j = i+4, j-4 {
		high, low = addProduct(high, low, a[i], b[j])
		high, low = addProduct(high, low, a[i+1], b[j-1])
		high, low = addProduct(high, low, a[i+2], b[j-2])
		high, low = addProduct(high, low, a[i+3], b[j-3])
	}
	for ; i < len(a); i, j = i+1, j-1 {
		high, low = addProduct(high, low, a[i], b[j])
	}
	return high, low
}

func addProduct(high, low, a, b uint64) (sumHigh, sumLow uint64) {
	productHigh, productLow := bits.Mul64(a, b)
	sumLow, carry := bits.Add64(low, productLow, 0)
	sumHigh, _ = bits.Add64(high, productHigh, carry)
	return sumHigh, sumLow
}

func (r *residues) sparseDot(p Polynomial, coefficients, b []uint64, n int) uint64 {
	var high, low uint64
	room, i := r.block, 0
	for ; i < len(p) && p[i].Exponent <= int64(n); i++ {
		if room == 0 {
			high, low = 0, r.reduce(high, low)
			room = r.block
		}
		high, low = addProduct(high, low, coefficients[i], b[n-int(p[i].Exponent)])
		room--
	}
	r.budget.Spend(int64(i))
	return r.reduce(high, low)
}

// A multiplier multiplies by one residue many times. After Shoup, it keeps c·2^64/m,
// so that a product needs no division of its own.
type multiplier struct{ c, ratio, m uint64 }

func (r *residues) multiplier(c uint64) multiplier {
	ratio, _ := bits.Div64(c, 0, r.m)
	return multiplier{c, ratio, r.m}
}

func (k multiplier) times(value uint64) uint64 {
	estimate, _ := bits.Mul64(k.ratio, value)
	product := k.c*value - estimate*k.m
	return min(product, product-k.m)
}

func (r *residues) addScaled(a []uint64, stride int, b []uint64, c uint64) {
	r.budget.Spend(int64(len(b)))
	k := r.multiplier(c)
	for i, value := range b {
		a[i*stride] = r.add(a[i*stride], k.times(value))
	}
}

func (r *residues) addDelayed(y, a, b []uint64, from int, delay int64, c uint64) bool {
	k := r.multiplier(c)
	start := int(max(int64(from), min(delay, int64(len(y)))))
	copy(y[from:start], a[from:start])
	for i := start; i < len(y); i++ {
		y[i] = r.add(a[i], k.times(b[i-int(delay)]))
	}
	return true
}
