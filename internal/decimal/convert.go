package decimal

import (
	"bytes"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/remyoudompheng/bigfft"

	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// Up to shortWords, dividing again and again is the quickest conversion. Past
// longBits, math/big's divisions lose to multiplying in decimal.
const (
	shortWords = 24
	longBits   = 1 << 19
)

// SetBig sets n to the absolute value of v.
func (n *Number) SetBig(cpu vector.CPU, v *big.Int) {
	_ = n.Convert(context.Background(), cpu, v) // Only a context that ends can make it fail.
}

// Convert is SetBig for a number that may have millions of digits. It reports its
// progress, and stops when the context ends.
func (n *Number) Convert(ctx context.Context, cpu vector.CPU, v *big.Int) error {
	switch {
	case bits.UintSize == 64 && len(v.Bits()) <= shortWords:
		n.setShort(v.Bits())
	case v.BitLen() <= 2*longBits:
		n.setText(bytes.TrimPrefix(v.Append(nil, 10), []byte{'-'}))
	default:
		return n.setLong(ctx, cpu, new(big.Int).Abs(v))
	}
	return nil
}

// setShort divides by 10^16 until nothing is left. Each remainder is two limbs.
func (n *Number) setShort(v []big.Word) {
	var room [shortWords]big.Word
	words := room[:copy(room[:], v)]
	limbs := n.resize(5*len(words)/2 + 2) // A word has under 20 digits, which is 5/2 limbs.
	clear(limbs)
	for ; len(words) > 0; limbs = limbs[2:] {
		var pair, quotient uint64
		for i, word := range slices.Backward(words) {
			quotient, pair = bits.Div64(pair, uint64(word), pairBase)
			words[i] = big.Word(quotient)
		}
		limbs[0], limbs[1] = uint32(pair%vector.Base), uint32(pair/vector.Base)
		if words[len(words)-1] == 0 {
			words = words[:len(words)-1]
		}
	}
	n.trim()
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

// setLong cuts v in two at a power of 2, converts each half, and joins them by one
// multiplication in limbs.
func (n *Number) setLong(ctx context.Context, cpu vector.CPU, v *big.Int) error {
	c := halving{cpu: cpu, totalBits: float64(v.BitLen())}
	c.powers = make([]Number, bits.Len(uint((v.BitLen()-1)/longBits)))
	c.powers[0].SetBig(cpu, new(big.Int).Lsh(big.NewInt(1), longBits))
	for i := 1; i < len(c.powers); i++ {
		if err := c.report(ctx); err != nil {
			return err
		}
		c.powers[i].Mul(cpu, &c.powers[i-1], &c.powers[i-1])
	}
	return c.convert(ctx, n, v, len(c.powers)-1)
}

// A halving is one conversion by setLong.
type halving struct {
	cpu                 vector.CPU
	powers              []Number // powers[level] is 2^(longBits·2^level)
	doneBits, totalBits float64
}

func (c *halving) report(ctx context.Context) error {
	return progress.Report(ctx, "converting a long value", c.doneBits, c.totalBits)
}

// convert sets n to v, which is below the square of the power at a level.
func (c *halving) convert(ctx context.Context, n *Number, v *big.Int, level int) error {
	if level < 0 || v.BitLen() <= longBits {
		n.SetBig(c.cpu, v)
		c.doneBits += float64(v.BitLen())
		return c.report(ctx)
	}
	shift := uint(longBits) << level
	high := new(big.Int).Rsh(v, shift)
	var half Number
	if err := c.convert(ctx, &half, high, level-1); err != nil {
		return err
	}
	n.Mul(c.cpu, &half, &c.powers[level])

	low := high.Sub(v, high.Lsh(high, shift))
	if err := c.convert(ctx, &half, low, level-1); err != nil {
		return err
	}
	n.Add(c.cpu, n, &half)
	return nil
}

// ParseBig sets z to the number that some decimal characters spell, and returns z.
func ParseBig(z *big.Int, text []byte) *big.Int {
	return z.Set(bigfft.FromDecimalString(string(text)))
}
