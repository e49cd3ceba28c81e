package residue

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Long text is read in groups of 16 digits, each of which is below 2^54. So the
// products of 256 groups with residues, and one product of two residues, add up to
// less than 2^128, and need only one division.
const (
	groupDigits = 16
	groupBase   = 1e16
	foldGroups  = 256
)

// wordDigits is the most digits that always fit a word.
const wordDigits = 19

// noResidue equals no expected value.
const noResidue = math.MaxUint64

// OfWord returns what a value from a file must be compared by. For a table of
// whole values that is its residue. A table modulo M must hold the residues
// themselves, so there a value of M or more gives a word that is no residue.
func (m *Modulus) OfWord(value uint64) uint64 {
	if value < m.value || !m.isRandom {
		return value
	}
	return m.Reduce(value)
}

// OfWide is OfWord for a double word.
func (m *Modulus) OfWide(high, low uint64) uint64 {
	switch {
	case high == 0:
		return m.OfWord(low)
	case !m.isRandom:
		return noResidue
	}
	return m.ReduceDouble(Double{high, low})
}

// OfDigits is OfWord for ASCII digits with no sign and no leading zero.
func (m *Modulus) OfDigits(text []byte) uint64 {
	if len(text) <= wordDigits {
		return m.OfWord(parseWord(text))
	}
	if !m.isRandom {
		return noResidue
	}
	lead := len(text) % groupDigits
	residue := parseWord(text[:lead])
	for text = text[lead:]; len(text) > 0; {
		groups := min(len(text)/groupDigits, foldGroups)
		high, low := bits.Mul64(residue, m.groupWeights[groups])
		for i := groups - 1; i >= 0; i-- {
			group := parseEight(text)*1e8 + parseEight(text[8:groupDigits])
			productHigh, productLow := bits.Mul64(group, m.groupWeights[i])
			var carry uint64
			low, carry = bits.Add64(low, productLow, 0)
			high, _ = bits.Add64(high, productHigh, carry)
			text = text[groupDigits:]
		}
		residue = bits.Rem64(high, low, m.value)
	}
	return residue
}

func parseWord(text []byte) uint64 {
	var value uint64
	for ; len(text) >= 8; text = text[8:] {
		value = value*1e8 + parseEight(text)
	}
	for _, digit := range text {
		value = value*10 + uint64(digit-'0')
	}
	return value
}

// parseEight reads eight digits as one word, whose lowest byte is the first digit.
// Each multiplication joins neighbours: digits into pairs, then fours, then all.
func parseEight(text []byte) uint64 {
	v := binary.LittleEndian.Uint64(text)
	v = (v & 0x0f0f0f0f0f0f0f0f) * (10<<8 + 1) >> 8
	v = (v & 0x00ff00ff00ff00ff) * (100<<16 + 1) >> 16
	return (v & 0x0000ffff0000ffff) * (10000<<32 + 1) >> 32
}
