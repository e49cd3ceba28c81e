package format

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/summa/summa/internal/batch"
)

// wordDigits is the most digits that a word always holds.
const wordDigits = 19

var powersOfTen = func() (powers [wordDigits + 1]uint64) {
	powers[0] = 1
	for i := range wordDigits {
		powers[i+1] = 10 * powers[i]
	}
	return powers
}()

// Extras are the columns by which huge values can be sorted and plotted. Both
// describe the absolute value.
type Extras struct {
	Digits []int64
	Log10  []float64
}

// Compute replaces the columns by those of a finished batch.
func (x *Extras) Compute(values *batch.Batch) {
	x.Digits = x.Digits[:0]
	x.Log10 = x.Log10[:0]
	for _, word := range values.Words {
		if int64(word) < 0 {
			word = -word
		}
		x.add(word, countDigits(word))
	}
	for wide := values.Wide; len(wide) > 0; wide = wide[16:] {
		x.addDoubleWord(binary.BigEndian.Uint64(wide), binary.BigEndian.Uint64(wide[8:]))
	}
	for i, end := range values.Ends {
		text := bytes.TrimPrefix(values.Text[values.Starts[i]:end], []byte{'-'})
		var leading uint64
		for _, digit := range text[:min(len(text), wordDigits)] {
			leading = 10*leading + uint64(digit-'0')
		}
		x.add(leading, len(text))
	}
}

// addDoubleWord adds a value in two's complement.
func (x *Extras) addDoubleWord(high, low uint64) {
	if int64(high) < 0 {
		var borrow uint64
		low, borrow = bits.Sub64(0, low, 0)
		high, _ = bits.Sub64(0, high, borrow)
	}
	upper, lower := bits.Div64(high, low, powersOfTen[wordDigits])
	switch excess := countDigits(upper); {
	case upper == 0:
		x.add(lower, countDigits(lower))
	case excess > wordDigits:
		x.add(upper/10, wordDigits+excess)
	default:
		leading, _ := bits.Div64(high, low, powersOfTen[excess])
		x.add(leading, wordDigits+excess)
	}
}

// add takes the logarithm from a value's leading digits, up to wordDigits of them.
// It is then the same for every type, and exact for a power of ten.
func (x *Extras) add(leading uint64, digits int) {
	mantissa := float64(leading) / math.Pow10(min(digits, wordDigits)-1)
	x.Digits = append(x.Digits, int64(digits))
	// The conversion keeps a processor from fusing two roundings into one.
	x.Log10 = append(x.Log10, float64(digits-1)+float64(math.Log(mantissa)/math.Ln10))
}

// countDigits returns the digits of a word. 0 has one.
func countDigits(word uint64) int {
	// 1233/4096 is just under log10(2), so the guess is right or one too few.
	guess := bits.Len64(word) * 1233 >> 12
	if word >= powersOfTen[guess] {
		guess++
	}
	return max(1, guess)
}
