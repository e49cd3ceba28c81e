package seriescheck

import (
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"

	"github.com/summa/summa/internal/oracle"
)

// A field is the arithmetic of coefficients. The zero T is its 0. The residues modulo
// a composite M are not truly a field: there a division may fail with errNoInverse.
type field[T any] interface {
	of(c *big.Rat) T
	ofInt(v int64) T
	isZero(a T) bool
	add(a, b T) T
	neg(a T) T
	mul(a, b T) T
	inverse(a T) T
	// over divides by a small positive integer.
	over(a T, n int) T
	// dot returns the sum of a[i]·b[len(b)-1-i], for slices of one length.
	dot(a, b []T) T
	// transform multiplies two long polynomials quickly, or returns nil if it cannot.
	transform(a, b []T) []T
	// mayMislead reports whether an element may well look like 0 or 1 without being so.
	mayMislead() bool
}

// rationals is the exact field. It takes nil for 0.
type rationals struct{ *meter }

func (rationals) of(c *big.Rat) *big.Rat               { return c }
func (rationals) ofInt(v int64) *big.Rat               { return new(big.Rat).SetInt64(v) }
func (rationals) isZero(a *big.Rat) bool               { return a == nil || a.Sign() == 0 }
func (rationals) mayMislead() bool                     { return false }
func (rationals) transform(_, _ []*big.Rat) []*big.Rat { return nil }

func (r rationals) add(a, b *big.Rat) *big.Rat {
	switch {
	case r.isZero(a):
		return b
	case r.isZero(b):
		return a
	}
	r.pay(a, b, max(size(a), size(b)))
	if a.IsInt() && b.IsInt() {
		sum := new(big.Rat)
		sum.Num().Add(a.Num(), b.Num())
		return sum
	}
	return new(big.Rat).Add(a, b)
}

func (r rationals) neg(a *big.Rat) *big.Rat {
	if a == nil {
		return nil
	}
	return new(big.Rat).Neg(a)
}

func (r rationals) mul(a, b *big.Rat) *big.Rat {
	if r.isZero(a) || r.isZero(b) {
		return nil
	}
	r.pay(a, b, size(a)+size(b)-1)
	if a.IsInt() && b.IsInt() {
		product := new(big.Rat)
		product.Num().Set(bigfft.Mul(a.Num(), b.Num()))
		return product
	}
	return new(big.Rat).Mul(a, b)
}

func (r rationals) inverse(a *big.Rat) *big.Rat {
	if r.isZero(a) {
		fail("it divides by zero")
	}
	return new(big.Rat).Inv(a)
}

func (r rationals) over(a *big.Rat, n int) *big.Rat { return r.mul(a, big.NewRat(1, int64(n))) }

func (r rationals) dot(a, b []*big.Rat) (sum *big.Rat) {
	r.spend(len(a))
	for i, c := range a {
		sum = r.add(sum, r.mul(c, b[len(b)-1-i]))
	}
	return sum
}

// maxBits is the length of a number of ten million digits.
const maxBits = 33_219_281

// size returns the bits of the longer of a numerator and a denominator.
func size(a *big.Rat) int {
	if a.IsInt() {
		return a.Num().BitLen()
	}
	return max(a.Num().BitLen(), a.Denom().BitLen())
}

// pay counts the work of an operation whose result has about so many bits.
func (r rationals) pay(a, b *big.Rat, resultBits int) {
	const callSteps = 100
	if resultBits > maxBits {
		fail("a number in it has more than 10 million digits")
	}
	steps := callSteps + resultBits
	if !a.IsInt() || !b.IsInt() { // Reducing a fraction takes a quadratic gcd.
		words := float64(resultBits / 64)
		r.expect(64 * words * words)
	}
	r.spend(steps)
}

// words is the ring of residues.
type words struct {
	*meter
	m        *oracle.Modulus
	inverses []uint64 // of 0, which is unused, and of 1, 2, 3, ...
}

func (w *words) ofInt(v int64) uint64   { return w.m.OfInt64(v) }
func (w *words) isZero(a uint64) bool   { return a == 0 }
func (w *words) add(a, b uint64) uint64 { return w.m.Add(a, b) }
func (w *words) neg(a uint64) uint64    { return w.m.Sub(0, a) }
func (w *words) mul(a, b uint64) uint64 { return w.m.Mul(a, b) }
func (w *words) mayMislead() bool       { return !w.m.IsRandom() }

func (w *words) of(c *big.Rat) uint64 {
	switch {
	case c == nil:
		return 0
	case c.IsInt():
		return w.m.OfBig(c.Num())
	}
	return w.mul(w.m.OfBig(c.Num()), w.inverse(w.m.OfBig(c.Denom())))
}

func (w *words) inverse(a uint64) uint64 {
	if a == 1 {
		return 1
	}
	inverse, ok := w.m.Inverse(a)
	if !ok {
		panic(fault{errNoInverse})
	}
	return inverse
}

func (w *words) over(a uint64, n int) uint64 {
	if n >= len(w.inverses) {
		w.invertUpTo(n)
	}
	return w.mul(a, w.inverses[n])
}

// invertUpTo extends the inverses to n, and where it can a good way further.
func (w *words) invertUpTo(n int) {
	for _, last := range []int{2 * n, n} {
		first := max(1, len(w.inverses))
		// One inversion of the product of them all gives each, by the products before it.
		inverses := append(w.inverses, make([]uint64, last+1-len(w.inverses))...)
		product := uint64(1)
		for i := first; i <= last; i++ {
			inverses[i] = product
			product = w.mul(product, uint64(i))
		}
		inverse, ok := w.m.Inverse(product)
		if !ok {
			continue
		}
		for i := last; i >= first; i-- {
			inverses[i] = w.mul(inverses[i], inverse)
			inverse = w.mul(inverse, uint64(i))
		}
		w.inverses = inverses
		return
	}
	panic(fault{errNoInverse})
}

// reduce returns the residue of a number of three words.
func (w *words) reduce(top, high, low uint64) uint64 {
	return bits.Rem64(bits.Rem64(top, high, w.m.Value()), low, w.m.Value())
}

func (w *words) dot(a, b []uint64) uint64 {
	w.spend(len(a))
	var top, high, low, carry uint64
	for i, word := range a {
		productHigh, productLow := bits.Mul64(word, b[len(b)-1-i])
		low, carry = bits.Add64(low, productLow, 0)
		high, carry = bits.Add64(high, productHigh, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return w.reduce(top, high, low)
}

// transformTerms is the length from which transform beats the schoolbook product.
const transformTerms = 1024

// transform packs each polynomial into one integer, with room between the
// coefficients for their sums of products, and multiplies those (Kronecker's substitution).
func (w *words) transform(a, b []uint64) []uint64 {
	const stepsPerTerm = 1000
	if bits.UintSize != 64 {
		return nil
	}
	w.spend(stepsPerTerm * (len(a) + len(b)))
	width := 2*bits.Len64(w.m.Value()) + bits.Len(uint(min(len(a), len(b))))
	pack := func(p []uint64) *big.Int {
		packed := make([]big.Word, len(p)*width/64+2)
		for i, c := range p {
			at, shift := i*width/64, uint(i*width%64)
			packed[at] |= big.Word(c << shift)
			packed[at+1] |= big.Word(c >> (64 - shift))
		}
		return new(big.Int).SetBits(packed)
	}
	packed := bigfft.Mul(pack(a), pack(b)).Bits()
	// read returns up to 64 bits from a position.
	read := func(position, count int) (value uint64) {
		at, shift := position/64, uint(position%64)
		if at < len(packed) {
			value = uint64(packed[at]) >> shift
		}
		if at+1 < len(packed) {
			value |= uint64(packed[at+1]) << (64 - shift)
		}
		return value & (1<<uint(max(0, count)) - 1)
	}
	product := make([]uint64, len(a)+len(b)-1)
	for i := range product {
		at := i * width
		product[i] = w.reduce(read(at+128, width-128), read(at+64, width-64), read(at, width))
	}
	return product
}
