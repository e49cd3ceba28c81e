package format

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/batch"
)

const (
	// wordDigits is the most digits that a word always holds.
	wordDigits = 19
	// doubleWordBytes is the size of a value in a batch's Wide.
	doubleWordBytes = 16
)

var powersOfTen = func() (powers [wordDigits + 1]uint64) {
	powers[0] = 1
	for i := range wordDigits {
		powers[i+1] = 10 * powers[i]
	}
	return powers
}()

// Extras are the columns by which huge values can be sorted and plotted. Both
// describe the absolute value.
//
// The logarithm is taken from a value's leading digits, up to wordDigits of them. It is
// then the same for every type, and exact for a power of ten. Log10 first holds those
// digits as a mantissa from 1 to 10, and one kernel then turns them all into logarithms.
type Extras struct {
	Digits []int64
	Log10  []float64

	zeros []int // the rows whose value is 0
}

// Compute replaces the columns by those of a finished batch.
func (x *Extras) Compute(values *batch.Batch) {
	count := values.Len()
	x.Digits = slices.Grow(x.Digits[:0], count)[:count]
	x.Log10 = slices.Grow(x.Log10[:0], count)[:count]
	x.zeros = x.zeros[:0]
	for row, word := range values.Words {
		if int64(word) < 0 {
			word = -word
		}
		x.set(row, word, countDigits(word))
	}
	for row := 0; row < len(values.Wide)/doubleWordBytes; {
		row = x.setDoubleWords(row, values.Wide)
	}
	x.setTexts(values)
	values.CPU.AddLog10(x.Log10, x.Digits)
	for _, row := range x.zeros {
		x.Log10[row] = math.Inf(-1)
	}
}

// set gives a row its digits, and the mantissa of its leading ones.
func (x *Extras) set(row int, leading uint64, digits int) {
	if leading == 0 {
		x.zeros = append(x.zeros, row)
		leading = 1
	}
	x.Digits[row] = int64(digits)
	x.Log10[row] = float64(leading) / float64(int64(powersOfTen[min(digits, wordDigits)-1]))
}

func (x *Extras) setTexts(values *batch.Batch) {
	for row, end := range values.Ends {
		text := values.Text[values.Starts[row]:end]
		if text[0] == '-' {
			text = text[1:]
		}
		var leading uint64
		rest := text[:min(len(text), wordDigits)]
		for ; len(rest) >= 8; rest = rest[8:] {
			leading = 1e8*leading + parseEight(binary.LittleEndian.Uint64(rest))
		}
		for _, digit := range rest {
			leading = 10*leading + uint64(digit-'0')
		}
		x.set(row, leading, len(text))
	}
}

// parseEight returns the number that eight digits spell, with the first in the low byte.
// Each product joins neighbours: single digits, then pairs, then fours.
func parseEight(text uint64) uint64 {
	text = text & 0x0f0f_0f0f_0f0f_0f0f * (10<<8 + 1) >> 8
	text = text & 0x00ff_00ff_00ff_00ff * (100<<16 + 1) >> 16
	return text & 0x0000_ffff_0000_ffff * (10_000<<32 + 1) >> 32
}

// magnitudeAt returns the absolute value of a row of big-endian double words.
func magnitudeAt(wide []byte, row int) (high, low uint64) {
	value := (*[doubleWordBytes]byte)(wide[doubleWordBytes*row:])
	high, low = binary.BigEndian.Uint64(value[:]), binary.BigEndian.Uint64(value[8:])
	if int64(high) < 0 {
		var borrow uint64
		low, borrow = bits.Sub64(0, low, 0)
		high = -high - borrow
	}
	return high, low
}

// setDoubleWords sets a row, and those after it that have as many digits past wordDigits.
// It returns the next row.
func (x *Extras) setDoubleWords(row int, wide []byte) int {
	high, low := magnitudeAt(wide, row)
	if high == 0 && low < powersOfTen[wordDigits] {
		x.set(row, low, countDigits(low))
		return row + 1
	}
	upper, _ := bits.Div64(high, low, powersOfTen[wordDigits])
	excess := countDigits(upper)
	if excess > wordDigits { // A double word can have one digit more than a DECIMAL.
		x.set(row, upper/10, wordDigits+excess)
		return row + 1
	}
	divisor := powersOfTen[excess]
	digits, mantissas := x.Digits, x.Log10[:len(x.Digits)]
	for ; row < len(digits); row++ {
		const least, limit = 1e18, 1e19 // of a number of wordDigits digits
		high, low := magnitudeAt(wide, row)
		if high >= divisor {
			break
		}
		leading, _ := bits.Div64(high, low, divisor)
		if leading < least || leading >= limit {
			break
		}
		digits[row] = int64(wordDigits + excess)
		mantissas[row] = float64(leading) / least
	}
	return row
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
