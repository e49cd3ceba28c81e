package modular

import (
	"context"
	"math/bits"

	"github.com/summa/summa/internal/progress"
)

// termsPerReport is about a millisecond of multiplying.
const termsPerReport = 1 << 19

// Product returns first·(first+step)·(first+2·step)···, with count terms. first and
// step must be reduced. It reports its progress, and stops when the context ends.
func (m Modulus) Product(ctx context.Context, first, step, count uint64) (uint64, error) {
	product := uint64(1)
	for done := uint64(0); done < count && product != 0; {
		if done > 0 {
			if err := progress.Report(ctx, "seeking a far-off row", float64(done), float64(count)); err != nil {
				return 0, err
			}
		}
		terms := min(count-done, termsPerReport)
		product = m.Mul(product, m.shortProduct(m.Add(first, m.Mul(step, done)), step, terms))
		done += terms
	}
	return product, nil
}

func (m Modulus) shortProduct(term, step, count uint64) uint64 {
	const chains = 4
	const worthMontgomery = 256 // Undoing its scaling takes a few dozen divisions.
	product := uint64(1)
	if m%2 == 1 && count >= worthMontgomery {
		// The chains are independent, so the processor overlaps their multiplications.
		inverse := m.WordInverse()
		a, b, c, d := product, product, product, product
		for range count / chains {
			a = m.montgomery(a, term, inverse)
			b = m.montgomery(b, term+step, inverse)
			term = m.Add(m.Add(term, step), step)
			c = m.montgomery(c, term, inverse)
			d = m.montgomery(d, term+step, inverse)
			term = m.Add(m.Add(term, step), step)
		}
		// Each term was divided by 2^64.
		scale := m.Pow(m.Pow(2, 64), count-count%chains)
		product = m.Mul(m.Mul(m.Mul(a, b), m.Mul(c, d)), scale)
		count %= chains
	}
	for range count {
		product = m.Mul(product, term)
		term = m.Add(term, step)
	}
	return product
}

// montgomery returns a·b/2^64 with no division, for an odd m. It takes away the multiple
// of m that has the same low word as a·b. Only a need be reduced.
func (m Modulus) montgomery(a, b, wordInverse uint64) uint64 {
	high, low := bits.Mul64(a, b)
	multiple, _ := bits.Mul64(low*wordInverse, uint64(m))
	difference := high - multiple
	return difference + uint64(m)&uint64(int64(difference)>>63)
}

// WordInverse returns 1/m modulo 2^64, for an odd m. m is its own inverse modulo 8,
// and each step of Newton's iteration doubles the bits that are right.
func (m Modulus) WordInverse() uint64 {
	inverse := uint64(m)
	for rightBits := 3; rightBits < 64; rightBits *= 2 {
		inverse *= 2 - uint64(m)*inverse
	}
	return inverse
}
