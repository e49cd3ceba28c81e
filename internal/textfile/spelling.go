package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"golang.org/x/text/width"
)

var (
	errNotInteger = errors.New("is not an integer; mend it, or start the line with # if it is a comment")
	errAmbiguous  = errors.New("could have a decimal mark or a thousands mark; write it with digits alone")
	errTooLong    = errors.New("has more than 10 million digits, which is the limit")
	errExponent   = errors.New("has been rounded, or written with an exponent; give all its digits")

	decimalForm = regexp.MustCompile(`^(\d+)(?:[.,](\d*))?(?:[eE]([-+]?\d{1,9}))?$`)

	// minusSigns are the hyphen, the Unicode minus, and the dash of word processors.
	minusSigns     = []string{"-", "\u2212", "\u2013"}
	thousandsMarks = []string{",", ".", " ", "_", "'", "\u00a0", "\u202f", "\u2009", "\u2019", "\xa0"}
)

// ParseInteger is Chunk.Integer for a cell that comes from elsewhere.
func ParseInteger(cell []byte) (text []byte, isRounded bool, err error) {
	return respell(trim(cell), ',')
}

// respell turns any way of writing an integer into the canonical one.
func respell(field []byte, separator byte) (text []byte, isRounded bool, err error) {
	digits := field
	isNegative := false
	if !IsDigits(field) {
		digits, isNegative = cutSign(field)
		digits, isRounded, err = respellNatural(digits, separator)
	}
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	if len(digits) > maxDigits {
		err = errTooLong
	}
	switch {
	case err != nil:
		return nil, false, fmt.Errorf("%s %w", quote(field), err)
	case isNegative && digits[0] != '0':
		return append([]byte{'-'}, digits...), isRounded, nil
	}
	return digits, isRounded, nil
}

// cutSign removes a field's sign, and the marks in '123 or ="123" with which
// spreadsheet users keep a long number as text.
func cutSign(field []byte) (rest []byte, isNegative bool) {
	rest = bytes.TrimLeft(width.Fold.Bytes(field), `'="`)
	rest = bytes.TrimRight(rest, `'"`)
	for _, sign := range minusSigns {
		if digits, found := bytes.CutPrefix(rest, []byte(sign)); found {
			return digits, true
		}
	}
	return bytes.TrimPrefix(rest, []byte{'+'}), false
}

func respellNatural(field []byte, separator byte) (digits []byte, isRounded bool, err error) {
	if whole := bytes.TrimSuffix(field, []byte(".0")); IsDigits(whole) {
		return whole, false, nil
	}
	digits, mark, groups := ungroup(field)
	switch {
	case groups == 0:
		return expandDecimal(field)
	// Semicolons separate the fields where a comma is the decimal mark.
	case groups == 1 && (mark == "." || mark == "," && separator == ';'):
		return nil, false, errAmbiguous
	}
	return digits, false, nil
}

// expandDecimal returns the digits of a whole number that is written with a
// decimal mark or an exponent.
func expandDecimal(field []byte) (digits []byte, isRounded bool, err error) {
	const (
		longest      = 4096 // keeps the slow matcher off huge fields
		doubleDigits = 15   // all that a double keeps, however many are printed
	)
	if len(field) > longest {
		return nil, false, errNotInteger
	}
	match := decimalForm.FindSubmatch(field)
	if match == nil {
		return nil, false, errNotInteger
	}
	whole, fraction, exponentText := match[1], match[2], match[3]
	exponent, _ := strconv.Atoi(string(exponentText)) // 0 where there is none
	digits = append(bytes.Clone(whole), fraction...)
	length := len(whole) + exponent
	switch {
	case length > longest:
		return nil, false, errExponent
	case length > len(digits):
		return append(digits, bytes.Repeat([]byte{'0'}, length-len(digits))...), true, nil
	case length < 1 || len(bytes.TrimLeft(digits[length:], "0")) > 0:
		return nil, false, errNotInteger
	}
	return digits[:length], len(exponentText) > 0 && length > doubleDigits, nil
}

// ungroup removes the marks from a number written in thousands, and counts them.
func ungroup(field []byte) (digits []byte, mark string, groups int) {
	const groupDigits = 3
	lead := CountDigits(field)
	if lead == 0 || lead > groupDigits || lead == len(field) || field[0] == '0' {
		return nil, "", 0
	}
	for _, mark := range thousandsMarks {
		digits = append(digits[:0], field[:lead]...)
		rest := field[lead:]
		for groups = 0; bytes.HasPrefix(rest, []byte(mark)) && CountDigits(rest[len(mark):]) == groupDigits; groups++ {
			rest = rest[len(mark):]
			digits = append(digits, rest[:groupDigits]...)
			rest = rest[groupDigits:]
		}
		if groups > 0 && len(rest) == 0 {
			return digits, mark, groups
		}
	}
	return nil, "", 0
}
