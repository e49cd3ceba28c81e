package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"strconv"
)

// maxDigits is the length of the longest value that any table holds.
const maxDigits = 10_000_000

func isDigit(b byte) bool { return b-'0' <= 9 }

// nonDigits sets the top bit of each of the first eight bytes that is not a digit.
// Taking away '0' leaves 0 to 9 of a digit, and adding 0x76 lifts anything more to
// 0x80. A carry can only disturb the bytes after one that is not a digit.
func nonDigits(text []byte) uint64 {
	const eachByte = 0x0101010101010101
	word := binary.LittleEndian.Uint64(text) ^ '0'*eachByte
	return ((word + 0x76*eachByte) | word) & (0x80 * eachByte)
}

// CountDigits returns the number of ASCII digits at the start of text.
func CountDigits(text []byte) int {
	rest := text
	for len(rest) >= 8 {
		if found := nonDigits(rest); found != 0 {
			return len(text) - len(rest) + bits.TrailingZeros64(found)/8
		}
		rest = rest[8:]
		for len(rest) >= 32 && nonDigits(rest)|nonDigits(rest[8:])|nonDigits(rest[16:])|nonDigits(rest[24:]) == 0 {
			rest = rest[32:]
		}
	}
	for len(rest) > 0 && isDigit(rest[0]) {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

// IsDigits says whether a text is one or more ASCII digits.
func IsDigits(text []byte) bool { return len(text) > 0 && CountDigits(text) == len(text) }

// IsCanonical says whether a text is an integer in its one plain spelling: digits
// with no leading zero, after a '-' if it is negative.
func IsCanonical(text []byte) bool {
	if len(text) > 1 && text[0] == '-' {
		return text[1] != '0' && IsDigits(text[1:])
	}
	return IsDigits(text) && (text[0] != '0' || len(text) == 1)
}

// Integer returns a field's number in its canonical spelling. It is rounded where
// the field leaves its last digits to an exponent, as in 1.23457E+15, and they were
// taken for zeros. An error quotes the field, and does not name the line.
func (c *Chunk) Integer(column int) (text []byte, isRounded bool, err error) {
	field := c.Fields[column]
	if c.isPlain && len(field) <= maxDigits && (field[0] > '0' || field[0] == '-' && field[1] > '0') {
		return field, false, nil
	}
	return respell(field, c.layout.separator)
}

// Index returns a field's number, which must fit 64 bits with its sign.
func (c *Chunk) Index(column int) (index int64, err error) {
	const alwaysFits = 18 // digits
	field := c.Fields[column]
	if c.isPlain && len(field) <= alwaysFits && field[0] != '-' {
		return parseShort(field), nil
	}
	text, _, err := c.Integer(column)
	if err == nil {
		index, err = ParseIndex(text)
	}
	if err != nil {
		return 0, fmt.Errorf("line %d: %w", c.Line, err)
	}
	return index, nil
}

// parseShort reads digits that fit a word. It takes the first eight at once where the
// memory after them can be read too: it joins neighbouring digits, then pairs, then fours.
func parseShort(digits []byte) (value int64) {
	if cap(digits) >= 8 {
		count := min(len(digits), 8)
		word := binary.LittleEndian.Uint64(digits[:8]) << (8 * (8 - count))
		word = (word & 0x0f0f0f0f0f0f0f0f) * (10<<8 + 1) >> 8
		word = (word & 0x00ff00ff00ff00ff) * (100<<16 + 1) >> 16
		value = int64((word & 0x0000ffff0000ffff) * (10000<<32 + 1) >> 32)
		digits = digits[count:]
	}
	for _, digit := range digits {
		value = 10*value + int64(digit-'0')
	}
	return value
}

// ParseIndex reads a canonical integer that must fit 64 bits with its sign.
func ParseIndex(text []byte) (int64, error) {
	const neverFits = 21 // characters
	index, err := strconv.ParseInt(string(text[:min(len(text), neverFits)]), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%s is too large for an index; the limit is 2^63-1", quote(text))
	}
	return index, nil
}

// Real returns a field's number, with a decimal point or a decimal comma.
func (c *Chunk) Real(column int) (float64, error) {
	field := c.Fields[column]
	value, err := strconv.ParseFloat(string(bytes.Replace(field, []byte{','}, []byte{'.'}, 1)), 64)
	if err != nil {
		return 0, fmt.Errorf("line %d: %s is not a number", c.Line, quote(field))
	}
	return value, nil
}
