package product

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"

	"github.com/summa/summa/internal/progress"
)

const (
	// longWords is the length from which a multiplication may gain by Fourier
	// transforms, and is slow enough to be worth a report of progress.
	longWords = 1000
	// cancelFrom is the k from which cancelling the primes of k! beats dividing by it.
	cancelFrom = 256

	activity = "computing a long value"
)

// Word returns the magnitude, if it and the products on the way to it fit a word.
func (f *Form) Word() (magnitude uint64, ok bool) {
	if f.IsZero() {
		return 0, true
	}
	magnitude = 1
	for which, p := range [...]Progression{f.window(), f.Terms[0], f.Terms[1]} {
		if p.Count > 64 { // Only ones could fit.
			return 0, false
		}
		isWindow := which == 0
		for i := range p.Count {
			term := p.term(i)
			high, low := bits.Mul64(magnitude, term.Low)
			if high != 0 || term.High != 0 {
				return 0, false
			}
			magnitude = low
			if isWindow {
				magnitude /= i + 1 // Any i+1 consecutive terms are a multiple of (i+1)!.
			}
		}
	}
	if f.Divisor > 1 {
		magnitude /= f.Divisor
	}
	return magnitude, true
}

// Exact returns the value. It reports its progress, and stops when the context ends.
func (f *Form) Exact(ctx context.Context) (*big.Int, error) {
	if f.IsZero() {
		return new(big.Int), nil
	}
	m := NewMultiplier(ctx)
	z := m.progression(f.Terms[0])
	if f.Terms[1].Count > 0 {
		z = m.Mul(z, m.progression(f.Terms[1]))
	}
	if window := f.window(); window.Count > 0 {
		z = m.Mul(z, m.binomial(window))
	}
	if f.Divisor > 1 {
		z.Quo(z, new(big.Int).SetUint64(f.Divisor))
	}
	if f.Negative {
		z.Neg(z)
	}
	return z, m.Err()
}

// Memory estimates the bytes that Exact needs, beyond a few copies of the value.
func (f *Form) Memory() float64 {
	if f.IsZero() {
		return 0
	}
	window := f.window()
	bytesPerTerm := 8.0 + 1 // the term, and its place in the sieve
	if !window.fitsWords() {
		bytesPerTerm += 8
	}
	return bytesPerTerm * float64(window.Count)
}

// A Multiplier does the multiplications of one long computation, and reports progress
// before each long one. Once its context has ended it returns at once, with numbers
// that mean nothing. So a caller need only check Err at the end.
type Multiplier struct {
	ctx         context.Context
	err         error
	done, total float64 // the factors of the current tree, or the bits of the current power
}

// NewMultiplier returns a Multiplier that works under a context.
func NewMultiplier(ctx context.Context) *Multiplier { return &Multiplier{ctx: ctx} }

// Err returns the context's error, if that has cut any multiplication short.
func (m *Multiplier) Err() error { return m.err }

// proceed reports progress, and whether the work should go on.
func (m *Multiplier) proceed() bool {
	if m.err == nil {
		m.err = progress.Report(m.ctx, activity, m.done, m.total)
	}
	return m.err == nil
}

// Mul returns a·b, and may reuse a.
func (m *Multiplier) Mul(a, b *big.Int) *big.Int {
	switch {
	case len(b.Bits()) < longWords:
		return a.Mul(a, b)
	case m.proceed():
		return bigfft.Mul(a, b)
	}
	return big.NewInt(1)
}

// Tree multiplies count factors as a balanced tree, so that the long multiplications
// are few and have equal halves. It asks for the factors in order, from 0, and may
// reuse them.
func (m *Multiplier) Tree(count uint64, factor func(i uint64) *big.Int) *big.Int {
	m.done, m.total = 0, float64(count)
	return m.subtree(0, count, factor)
}

func (m *Multiplier) subtree(first, count uint64, factor func(i uint64) *big.Int) *big.Int {
	switch {
	case count == 0 || m.err != nil:
		return big.NewInt(1)
	case count == 1:
		m.done++
		return factor(first)
	}
	half := count / 2
	return m.Mul(m.subtree(first, half, factor), m.subtree(first+half, count-half, factor))
}

// wordTree is Tree for words, which it packs together before making them big.
func (m *Multiplier) wordTree(count uint64, factor func(i uint64) uint64) *big.Int {
	const wordsPerLeaf = 32
	var word big.Int
	return m.Tree((count+wordsPerLeaf-1)/wordsPerLeaf, func(leaf uint64) *big.Int {
		z := big.NewInt(1)
		packed := uint64(1)
		for i := leaf * wordsPerLeaf; i < min(count, (leaf+1)*wordsPerLeaf); i++ {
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

func (m *Multiplier) progression(p Progression) *big.Int {
	switch {
	case p.Count == 0:
		return big.NewInt(1)
	case p.Step == 0:
		return m.power(p.First.Big(), p.Count)
	case p.fitsWords():
		return m.wordTree(p.Count, func(i uint64) uint64 { return p.First.Low + i*p.Step })
	}
	return m.Tree(p.Count, func(i uint64) *big.Int { return p.term(i).Big() })
}

// power squares and multiplies, for n ≥ 1.
func (m *Multiplier) power(base *big.Int, n uint64) *big.Int {
	z := new(big.Int).Set(base)
	m.total = float64(n)
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		m.done = float64(n >> (bit + 1))
		z = m.Mul(z, z)
		if n>>bit&1 != 0 {
			z.Mul(z, base)
		}
	}
	return z
}

// binomial returns the product of k consecutive terms, over k!. For a large k it
// cancels the primes of k! from the terms, and so never divides a long number.
func (m *Multiplier) binomial(window Progression) *big.Int {
	k := window.Count
	switch {
	case k < cancelFrom:
		z := m.progression(window)
		return z.Quo(z, m.progression(Rising(1, k)))
	case window.fitsWords():
		terms := make([]uint64, k)
		for i := range terms {
			terms[i] = window.First.Low + uint64(i)
		}
		m.cancelFactorial(window, func(i, prime uint64) { terms[i] /= prime })
		return m.wordTree(k, func(i uint64) uint64 { return terms[i] })
	}
	terms := make([]DoubleWord, k)
	for i := range terms {
		terms[i] = window.term(uint64(i))
	}
	m.cancelFactorial(window, func(i, prime uint64) { terms[i] = terms[i].quotient(prime) })
	return m.Tree(k, func(i uint64) *big.Int { return terms[i].Big() })
}

// cancelFactorial calls divide once for each prime factor of k!, with a term of the
// window that has that factor to spare. The numbers 1 to k have k/power multiples of
// each prime power, and any k consecutive numbers have at least as many.
func (m *Multiplier) cancelFactorial(window Progression, divide func(i, prime uint64)) {
	const slowPrime = 1 << 12 // multiples to strike
	k := window.Count
	isComposite := make([]bool, k+1)
	for prime := uint64(2); prime <= k; prime++ {
		if isComposite[prime] {
			continue
		}
		if k/prime > slowPrime && !m.proceed() {
			return
		}
		for multiple := prime * prime; multiple <= k; multiple += prime {
			isComposite[multiple] = true
		}
		for power := prime; power <= k; power *= prime {
			firstMultiple := (power - window.First.remainder(power)) % power
			for i := range k / power {
				divide(firstMultiple+i*power, prime)
			}
		}
	}
}
