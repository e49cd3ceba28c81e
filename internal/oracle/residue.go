package oracle

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// foldWords words of 16 digits, each times a residue, add up to less than 2^128.
const foldWords = 256

// noResidue equals no expected value. A table modulo M must hold the residues
// themselves, so a value of M or more maps to this and not to its own residue.
const noResidue = math.MaxUint64

// OfWord returns what a value from a file must be compared by.
func (m *Modulus) OfWord(value uint64) uint64 {
	if value < m.m || !m.exact {
		return value
	}
	return m.reduce(value)
}

// OfWide is OfWord for a value of 128 bits.
func (m *Modulus) OfWide(high, low uint64) uint64 {
	switch {
	case high == 0:
		return m.OfWord(low)
	case !m.exact:
		return noResidue
	}
	return m.reduceWide(high, low)
}

// OfDigits is OfWord for ASCII digits with no leading zero.
func (m *Modulus) OfDigits(digits []byte) uint64 {
	const wordDigits = 19
	if len(digits) <= wordDigits {
		return m.OfWord(parseWord(digits))
	}
	if !m.exact {
		return noResidue
	}
	lead := len(digits) % 16
	residue := parseWord(digits[:lead])
	for digits = digits[lead:]; len(digits) > 0; {
		words := min(len(digits)/16, foldWords)
		high, low := bits.Mul64(residue, m.weights[words])
		for i := words - 1; i >= 0; i-- {
			h, l := bits.Mul64(parseEight(digits)*1e8+parseEight(digits[8:16]), m.weights[i])
			var carry uint64
			low, carry = bits.Add64(low, l, 0)
			high, _ = bits.Add64(high, h, carry)
			digits = digits[16:]
		}
		residue = bits.Rem64(high, low, m.m)
	}
	return residue
}

func parseWord(digits []byte) (value uint64) {
	for ; len(digits) >= 8; digits = digits[8:] {
		value = value*1e8 + parseEight(digits)
	}
	for _, digit := range digits {
		value = value*10 + uint64(digit-'0')
	}
	return value
}

// parseEight joins neighbouring digits, then pairs, then fours.
func parseEight(digits []byte) uint64 {
	v := binary.LittleEndian.Uint64(digits)
	v = (v & 0x0f0f0f0f0f0f0f0f) * (10<<8 + 1) >> 8
	v = (v & 0x00ff00ff00ff00ff) * (100<<16 + 1) >> 16
	return (v & 0x0000ffff0000ffff) * (10000<<32 + 1) >> 32
}
