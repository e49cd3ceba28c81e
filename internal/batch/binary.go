package batch

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/vector"
)

const (
	// DecimalBytes is the size of a DECIMAL, which is a big-endian double word.
	DecimalBytes = 16

	// A DECIMAL has at most 38 digits. These are the two words of the greatest.
	greatestDecimal     = 99_999_999_999_999_999_999_999_999_999_999_999_999
	greatestDecimalHigh = greatestDecimal >> 64
	greatestDecimalLow  = greatestDecimal & (1<<64 - 1)
)

// twoTo128 is what two's complement adds to a negative DECIMAL.
var twoTo128 = new(big.Int).Lsh(big.NewInt(1), 8*DecimalBytes)

func readDecimal(z *big.Int, bigEndian []byte) *big.Int {
	z.SetBytes(bigEndian)
	if int8(bigEndian[0]) < 0 {
		z.Sub(z, twoTo128)
	}
	return z
}

func (b *Batch) appendWordsAsDecimals(words []uint64) {
	decimals := extend(&b.Wide, DecimalBytes*len(words), 0)
	for i, word := range words {
		binary.BigEndian.PutUint64(decimals[DecimalBytes*i:], uint64(int64(word)>>63))
		binary.BigEndian.PutUint64(decimals[DecimalBytes*i+8:], word)
	}
}

func (b *Batch) appendBigAsBinary(v *big.Int) {
	if v.BitLen() > 8*DecimalBytes {
		b.overflow = true
		return
	}
	var magnitude [DecimalBytes]byte
	v.FillBytes(magnitude[:])
	b.appendDoubleWord(binary.BigEndian.Uint64(magnitude[:]), binary.BigEndian.Uint64(magnitude[8:]), v.Sign() < 0)
}

// appendLimbsAsBinary evaluates the limbs in a double word, by Horner's rule.
func (b *Batch) appendLimbsAsBinary(limbs []uint32, negative bool) {
	var high, low, lost uint64
	for _, limb := range slices.Backward(limbs) {
		spill, highProduct := bits.Mul64(high, vector.Base)
		middle, lowProduct := bits.Mul64(low, vector.Base)
		var carry uint64
		low, carry = bits.Add64(lowProduct, uint64(limb), 0)
		high, carry = bits.Add64(highProduct, middle, carry)
		lost |= spill | carry
	}
	if lost != 0 {
		b.overflow = true
		return
	}
	b.appendDoubleWord(high, low, negative)
}

// appendDoubleWord appends a sign and a magnitude, or notes that they do not fit.
func (b *Batch) appendDoubleWord(high, low uint64, negative bool) {
	fitsDecimal := high < greatestDecimalHigh || high == greatestDecimalHigh && low <= greatestDecimalLow
	if negative {
		var borrow uint64
		low, borrow = bits.Sub64(0, low, 0)
		high = -high - borrow
	}
	switch {
	case fitsDecimal && high == uint64(int64(low)>>63): // The high word only repeats the sign.
		b.AppendWord(low)
	case fitsDecimal && b.Kind == Decimal:
		value := b.GrowDecimals(1)
		binary.BigEndian.PutUint64(value, high)
		binary.BigEndian.PutUint64(value[8:], low)
	default:
		b.overflow = true
	}
}
