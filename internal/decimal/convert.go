package decimal

import (
	"context"
	"math/big"
	"math/bits"
	"sync"

	"github.com/remyoudompheng/bigfft"

	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

const (
	// Up to shortWords, a table of powers is the quickest conversion.
	shortWords = 80
	// Up to portableWords, math/big's conversion beats multiplying in limbs without vectors.
	portableWords = 1536
	// A number of slowWords takes about a millisecond to convert.
	slowWords = 4096
)

// SetBig sets n to the absolute value of v.
func (n *Number) SetBig(cpu vector.CPU, v *big.Int) {
	_ = n.Convert(context.Background(), cpu, v) // Only a context that ends can make it fail.
}

// Convert is SetBig for a number that may have millions of digits. It reports its
// progress, and stops when the context ends.
func (n *Number) Convert(ctx context.Context, cpu vector.CPU, v *big.Int) error {
	if n.setDirectly(cpu, v.Bits()) {
		return nil
	}
	return n.setLong(ctx, cpu, v.Bits())
}

// setDirectly converts a number that is too short to gain by halving, and reports whether v is.
func (n *Number) setDirectly(cpu vector.CPU, v []big.Word) bool {
	switch {
	case bits.UintSize == 64 && len(v) <= shortWords:
		n.setShort(v)
	case len(v) <= shortWords || cpu == vector.Portable && len(v) <= portableWords:
		n.setText(new(big.Int).SetBits(v).Append(nil, 10))
	default:
		return false
	}
	return true
}

const (
	// wordDigits is more than a word has.
	wordDigits = 20
	pairDigits = 2 * limbDigits
	shortPairs = wordDigits * shortWords / pairDigits
)

// pairsOfPowers holds, at [j][i], pair j of 2^(64·i).
var pairsOfPowers = sync.OnceValue(func() *[shortPairs][shortWords]uint64 {
	table := new([shortPairs][shortWords]uint64)
	table[0][0] = 1
	for i := 1; i < shortWords; i++ {
		var carry uint64
		for j := range table {
			carry, table[j][i] = bits.Div64(table[j][i-1], carry, pairBase)
		}
	}
	return table
})

// setShort sums each word times its power of 2, a pair of limbs at a time. A column has
// shortWords products below 2^64·10^16, so it fits a double word with its carry.
func (n *Number) setShort(v []big.Word) {
	table := pairsOfPowers()
	pairs := (wordDigits*len(v) + pairDigits - 1) / pairDigits
	limbs := n.resize(2 * pairs)
	var high, low uint64
	for j := range pairs {
		first := j * pairDigits / wordDigits // Earlier powers end below this pair.
		high, low = addWeighed(high, low, v[first:], table[j][first:])
		var pair uint64
		low, pair = bits.Div64(high%pairBase, low, pairBase)
		high /= pairBase
		limbs[2*j], limbs[2*j+1] = uint32(pair%vector.Base), uint32(pair/vector.Base)
	}
	n.trim()
}

// addWeighed adds each word times its weight to a double word.
func addWeighed(high, low uint64, words []big.Word, weights []uint64) (uint64, uint64) {
	weights = weights[:len(words)]
	for i, word := range words {
		upper, lower := bits.Mul64(uint64(word), weights[i])
		var carry uint64
		low, carry = bits.Add64(low, lower, 0)
		high, _ = bits.Add64(high, upper, carry)
	}
	return high, low
}

func (n *Number) setText(text []byte) {
	for i := range n.resize((len(text) + limbDigits - 1) / limbDigits) {
		end := len(text) - limbDigits*i
		limb := uint32(0)
		for _, character := range text[max(0, end-limbDigits):end] {
			limb = 10*limb + uint32(character-'0')
		}
		n.limbs[i] = limb
	}
	n.trim()
}

// A halving converts a number by cutting it in two at a power of 2. It converts each
// half, and joins them by one multiplication in limbs.
type halving struct {
	cpu                   vector.CPU
	powers                []Number // powers[level] is 2 to the bits of shortWords·2^level words.
	halves                []Number // scratch for each level
	doneWords, totalWords float64
}

// halvings keeps the powers from one conversion for the next.
var halvings = sync.Pool{New: func() any { return new(halving) }}

// levelOf returns the level at which a number longer than shortWords is cut.
func levelOf(words int) int { return bits.Len(uint((words-1)/shortWords)) - 1 }

func (n *Number) setLong(ctx context.Context, cpu vector.CPU, v []big.Word) error {
	c := halvings.Get().(*halving)
	defer halvings.Put(c)
	c.cpu = cpu
	c.doneWords, c.totalWords = 0, float64(len(v))
	for level := len(c.powers); level <= levelOf(len(v)); level++ {
		var power Number
		if level == 0 {
			power.setText(new(big.Int).Lsh(big.NewInt(1), shortWords*bits.UintSize).Append(nil, 10))
		} else {
			power.Mul(cpu, &c.powers[level-1], &c.powers[level-1])
		}
		c.powers = append(c.powers, power)
		c.halves = append(c.halves, Number{})
		if err := c.report(ctx, shortWords<<level); err != nil {
			return err
		}
	}
	return c.convert(ctx, n, v)
}

// report reports progress after a step on so many words, unless that was quick.
func (c *halving) report(ctx context.Context, words int) error {
	if words < slowWords {
		return nil
	}
	return progress.Report(ctx, "converting a long value", c.doneWords, c.totalWords)
}

func (c *halving) convert(ctx context.Context, n *Number, v []big.Word) error {
	if n.setDirectly(c.cpu, v) {
		c.doneWords += float64(len(v))
		return nil
	}
	level := levelOf(len(v))
	cut, half := shortWords<<level, &c.halves[level]
	if err := c.convert(ctx, half, v[cut:]); err != nil {
		return err
	}
	n.Mul(c.cpu, half, &c.powers[level])
	if err := c.convert(ctx, half, v[:cut]); err != nil {
		return err
	}
	n.Add(c.cpu, n, half)
	return c.report(ctx, len(v))
}

// ParseBig sets z to the number that some decimal characters spell, and returns z.
func ParseBig(z *big.Int, text []byte) *big.Int {
	return z.Set(bigfft.FromDecimalString(string(text)))
}
