package lines

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// putCount writes a natural number as strconv does, and returns its length. It may
// write anywhere in out, which has extraBytes.
func (t *endingTables) putCount(out []byte, count int64) int {
	if uint64(count) >= endingCount {
		return len(strconv.AppendInt(out[:0], count, 10))
	}
	const fourZeros, lastDigit = 0x30303030, 1 << 24
	ending := t.rising[count]
	zeros := bits.TrailingZeros32(ending^fourZeros|lastDigit) / 8
	binary.LittleEndian.PutUint32(out, ending>>(8*zeros&31))
	return endingDigits - zeros
}

const (
	fractionBits = 52
	exponentBias = 1023
	// mostPlaces is the most digits after the point that a float64 of at least 1 needs.
	mostPlaces = 16
	// quickExponents is how many powers of two, from 1 up, putLogarithm handles itself.
	// They end before 10^6, from which strconv writes an exponent.
	quickExponents = 19
)

// A precision serves the numbers that have some count of bits after the point.
type precision struct {
	scale uint64 // the least power of ten at which neighbouring numbers lie at least 1 apart
	fill  uint64 // 10^mostPlaces over that
}

var precisions = func() (table [quickExponents]precision) {
	for exponent := range table {
		p := precision{scale: 1, fill: 1e16}
		for p.scale < 1<<(fractionBits-exponent) {
			p.scale *= 10
			p.fill /= 10
		}
		table[exponent] = p
	}
	return table
}()

// putLogarithm writes the shortest text that reads back as a number, just as strconv
// does, and returns its length. It may write anywhere in out, which has extraBytes.
//
// Times the precision's scale, the reals that round to the number span at least 1 and
// under 10. So they hold at most one multiple of ten, which is then the shortest. If they
// hold none, the nearest integer is among them. Their ends have too many places to be either.
func (t *endingTables) putLogarithm(out []byte, number float64) int {
	raw := math.Float64bits(number)
	exponent := raw>>fractionBits - exponentBias
	if exponent >= quickExponents {
		return putAnyFloat(out, number)
	}
	// The fraction is in units of 2^-64, in which half the gap to a neighbour is halfGap.
	fraction := raw << ((64 - fractionBits + exponent) & 63)
	halfGap := uint64(1) << ((63 - fractionBits + exponent) & 63)
	p := precisions[exponent]
	scaled, rest := bits.Mul64(fraction, p.scale)
	if fraction == 0 || rest == 1<<63 {
		return putAnyFloat(out, number) // It is whole, or there is a tie to break.
	}
	lowest, _ := bits.Mul64(fraction-halfGap, p.scale)
	highest, _ := bits.Mul64(fraction+halfGap, p.scale)
	places := scaled + rest>>63
	// Nothing predicts this choice, so it is made with a mask that is set if round > lowest.
	round := highest / 10 * 10
	places ^= (places ^ round) & uint64(int64(lowest-round)>>63)
	places *= p.fill

	const eightZeros = 0x3030303030303030
	first, second := t.eightDigits(uint32(places/1e8)), t.eightDigits(uint32(places%1e8))
	zeros := bits.LeadingZeros64(second^eightZeros) / 8
	if second == eightZeros {
		zeros += bits.LeadingZeros64(first^eightZeros) / 8
	}
	length := t.putCount(out, int64(number))
	text := out[length:][:1+mostPlaces]
	text[0] = '.'
	binary.LittleEndian.PutUint64(text[1:], first)
	binary.LittleEndian.PutUint64(text[1+8:], second)
	return length + len(text) - zeros
}

func putAnyFloat(out []byte, number float64) int {
	return len(strconv.AppendFloat(out[:0], number, 'g', -1, 64))
}

// eightDigits returns the text of a number below 10^8, with the first digit in the low byte.
func (t *endingTables) eightDigits(number uint32) uint64 {
	return uint64(t.rising[number/endingCount]) | uint64(t.rising[number%endingCount])<<32
}
