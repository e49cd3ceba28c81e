package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"strconv"

	"golang.org/x/text/width"
)

const maxDigits = 10_000_000

// CountDigits returns the number of ASCII digits at the start of text.
func CountDigits(text []byte) int {
	// A byte's top bit ends up set if it is not a digit. A carry can only
	// disturb the bytes after one that is not.
	others := func(word uint64) uint64 {
		word ^= 0x3030303030303030
		return ((word + 0x7676767676767676) | word) & 0x8080808080808080
	}
	rest, order := text, binary.LittleEndian
	for len(rest) >= 8 {
		if found := others(order.Uint64(rest)); found != 0 {
			return len(text) - len(rest) + bits.TrailingZeros64(found)/8
		}
		rest = rest[8:]
		for len(rest) >= 32 && others(order.Uint64(rest))|others(order.Uint64(rest[8:]))|others(order.Uint64(rest[16:]))|others(order.Uint64(rest[24:])) == 0 {
			rest = rest[32:]
		}
	}
	for len(rest) > 0 && rest[0]-'0' <= 9 {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

// Natural returns a field's number as digits with no leading zero. Rounded is
// set where the field leaves its last digits to an exponent, as in 1.23457E+15,
// and they were taken for zeros.
func (c *Chunk) Natural(column int) (digits []byte, rounded bool, err error) {
	digits = c.Fields[column]
	if !c.onlyDigits {
		digits, rounded, err = respell(digits, c.layout.separator)
	}
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	if len(digits) > maxDigits {
		err = errTooLong
	}
	if err != nil {
		return nil, false, fmt.Errorf("line %d: %s %w", c.Line, quote(c.Fields[column]), err)
	}
	return digits, rounded, nil
}

// Index returns a field's number, which must be at most 2^63-1.
func (c *Chunk) Index(column int) (index int64, err error) {
	const alwaysFits = 18
	digits := c.Fields[column]
	if c.onlyDigits && len(digits) <= alwaysFits {
		for _, digit := range digits {
			index = 10*index + int64(digit-'0')
		}
		return index, nil
	}
	if digits, _, err = c.Natural(column); err != nil {
		return 0, err
	}
	if index, err = strconv.ParseInt(string(digits[:min(len(digits), 20)]), 10, 64); err != nil {
		return 0, fmt.Errorf("line %d: %s is too large for an index; the limit is 2^63-1", c.Line, quote(digits))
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

var (
	errNotNatural = errors.New("is not a natural number; mend it, or start the line with # if it is a comment")
	errAmbiguous  = errors.New("could have a decimal mark or a thousands mark; write it with digits alone")
	errTooLong    = errors.New("has more than 10 million digits, which is the limit")

	decimalForm = regexp.MustCompile(`^(\d+)(?:[.,](\d*))?(?:[eE]([-+]?\d{1,9}))?$`)
)

// respell turns the other ways of writing a natural number into its digits.
func respell(field []byte, separator byte) (digits []byte, rounded bool, err error) {
	if len(field) > 0 && CountDigits(field) == len(field) {
		return field, false, nil
	}
	// Spreadsheet users write '123 or ="123" to keep a long number as text.
	field = bytes.TrimSuffix(bytes.TrimLeft(width.Fold.Bytes(field), `+'="`), []byte{'"'})
	if digits, mark, groups := ungroup(field); groups > 0 {
		// Semicolons separate the fields where a comma is the decimal mark.
		if groups == 1 && (mark == "." || mark == "," && separator == ';') {
			return nil, false, errAmbiguous
		}
		return digits, false, nil
	}
	const longestDecimal = 4096 // keeps the slow matcher off huge fields
	if whole := bytes.TrimSuffix(field, []byte(".0")); len(whole) > 0 && CountDigits(whole) == len(whole) {
		return whole, false, nil
	} else if len(field) > longestDecimal {
		return nil, false, errNotNatural
	}
	m := decimalForm.FindSubmatch(field)
	if m == nil {
		return nil, false, errNotNatural
	}
	exponent, _ := strconv.Atoi(string(m[3])) // 0 where there is none
	digits = append(bytes.Clone(m[1]), m[2]...)
	length := len(m[1]) + exponent
	switch {
	case length > longestDecimal:
		return nil, false, errors.New("has been rounded, or written with an exponent; give all its digits")
	case length > len(digits):
		return append(digits, bytes.Repeat([]byte{'0'}, length-len(digits))...), true, nil
	case length < 1 || len(bytes.TrimLeft(digits[length:], "0")) > 0:
		return nil, false, errNotNatural
	}
	// A double keeps 15 digits, however many are printed before an exponent.
	return digits[:length], len(m[3]) > 0 && length > 15, nil
}

// ungroup removes the marks from a number written in thousands, and counts them.
func ungroup(field []byte) (digits []byte, mark string, groups int) {
	lead := CountDigits(field)
	if lead == 0 || lead > 3 || field[0] == '0' {
		return nil, "", 0
	}
	for _, mark := range []string{",", ".", " ", "_", "'", "\u00a0", "\u202f", "\u2009", "\u2019", "\xa0"} {
		digits, rest := bytes.Clone(field[:lead]), field[lead:]
		for groups = 0; bytes.HasPrefix(rest, []byte(mark)) && CountDigits(rest[len(mark):]) == 3; groups++ {
			digits, rest = append(digits, rest[len(mark):][:3]...), rest[len(mark)+3:]
		}
		if groups > 0 && len(rest) == 0 {
			return digits, mark, groups
		}
	}
	return nil, "", 0
}
