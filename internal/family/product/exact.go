package product

import (
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"
)

// Big returns the value.
func (f *Form) Big() *big.Int {
	if f.IsZero() {
		return new(big.Int)
	}
	z := f.Terms[0].big()
	if f.Terms[1].Count > 0 {
		z = mul(z, f.Terms[1].big())
	}
	if window := f.window(); window.Count > 0 {
		z = mul(z, binomial(window))
	}
	if f.Divisor > 1 {
		z.Quo(z, new(big.Int).SetUint64(f.Divisor))
	}
	return z
}

// mul returns a·b, and may reuse a.
func mul(a, b *big.Int) *big.Int {
	if len(b.Bits()) < 1000 {
		return a.Mul(a, b)
	}
	return bigfft.Mul(a, b)
}

// Tree multiplies count factors as a balanced tree, so that the large products
// are few and have equal halves. It may reuse what factor returns.
func Tree(first, count uint64, factor func(i uint64) *big.Int) *big.Int {
	switch count {
	case 0:
		return big.NewInt(1)
	case 1:
		return factor(first)
	}
	return mul(Tree(first, count/2, factor), Tree(first+count/2, count-count/2, factor))
}

// wordTree is Tree for words, which it packs before making them big.
func wordTree(count uint64, factor func(i uint64) uint64) *big.Int {
	const leaf = 32
	var word big.Int
	return Tree(0, (count+leaf-1)/leaf, func(block uint64) *big.Int {
		z, packed := big.NewInt(1), uint64(1)
		for i := block * leaf; i < min(count, (block+1)*leaf); i++ {
			next := factor(i)
			if high, low := bits.Mul64(packed, next); high == 0 {
				packed = low
				continue
			}
			z.Mul(z, word.SetUint64(packed))
			packed = next
		}
		return z.Mul(z, word.SetUint64(packed))
	})
}

func (p Progression) term(i uint64) Wide {
	w := Linear(i, p.Step, p.First.Low)
	return Wide{w.High + p.First.High, w.Low}
}

func (p Progression) big() *big.Int {
	switch {
	case p.Count == 0:
		return big.NewInt(1)
	case p.Step == 0:
		base := p.First.Big()
		z := new(big.Int).Set(base)
		for bit := bits.Len64(p.Count) - 2; bit >= 0; bit-- {
			if z = mul(z, z); p.Count>>bit&1 != 0 {
				z.Mul(z, base)
			}
		}
		return z
	case p.term(p.Count-1).High == 0:
		return wordTree(p.Count, func(i uint64) uint64 { return p.First.Low + i*p.Step })
	}
	return Tree(0, p.Count, func(i uint64) *big.Int { return p.term(i).Big() })
}

// binomial returns the product of k consecutive terms over k!. For a large k
// it cancels the primes of k! from the terms, and so never divides.
func binomial(window Progression) *big.Int {
	k := window.Count
	if k < 256 || window.term(k-1).High != 0 {
		z := window.big()
		return z.Quo(z, Rising(1, k).big())
	}
	terms := make([]uint64, k)
	for i := range terms {
		terms[i] = window.First.Low + uint64(i)
	}
	composite := make([]bool, k+1)
	for prime := uint64(2); prime <= k; prime++ {
		if composite[prime] {
			continue
		}
		for multiple := prime * prime; multiple <= k; multiple += prime {
			composite[multiple] = true
		}
		// k! has k/power multiples of each power, and the window at least as many.
		for power := prime; power <= k; power *= prime {
			first := (power - window.First.Low%power) % power
			for i := range k / power {
				terms[first+i*power] /= prime
			}
		}
	}
	return wordTree(k, func(i uint64) uint64 { return terms[i] })
}

// Memory estimates the bytes that Big needs, beyond a few copies of the value.
func (f *Form) Memory() float64 {
	if f.IsZero() {
		return 0
	}
	return 9 * float64(f.window().Count)
}

// Word returns the value, if it and the products on the way to it fit a word.
func (f *Form) Word() (value uint64, ok bool) {
	if f.IsZero() {
		return 0, true
	}
	value = 1
	for which, p := range [...]Progression{f.window(), f.Terms[0], f.Terms[1]} {
		if p.Count > 64 {
			return 0, false
		}
		for i := range p.Count {
			term := p.term(i)
			high, low := bits.Mul64(value, term.Low)
			if high != 0 || term.High != 0 {
				return 0, false
			}
			if value = low; which == 0 {
				value /= i + 1
			}
		}
	}
	return value / max(1, f.Divisor), true
}
