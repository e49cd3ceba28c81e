package textfile

import (
	"bytes"
	"regexp"
	"slices"
)

// A shape is how a line looks when split at the separator that suits it best.
type shape struct {
	separator        byte
	filled           int // fields that are not empty
	numbers          int // fields that look like numbers
	startsWithNumber bool
}

// numberLike also matches what is no integer but stands in for one, so that a
// bad first row is reported, and not passed over as a title.
var numberLike = regexp.MustCompile(`^(?:` +
	`[-+−–'"(\[{ ]*\.?\p{Nd}[\p{Nd},._'\x{a0}\x{202f}]*(?:[eE][-+]?\d+)?["')\]}]*` +
	`|(?i:-?inf|-?infinity|nan|null|n/a)` +
	`|#.*)$`)

func looksLikeNumber(field []byte) bool {
	const sampled = 64 // bytes of a field that say enough about it
	field = field[:min(len(field), sampled)]
	return IsDigits(field) || numberLike.Match(field)
}

func shapeOf(line []byte) (best shape) {
	for _, separator := range []byte("\t;,| ") {
		fields := split(nil, line, separator, maxColumns)
		if len(fields) == 1 && separator != ' ' {
			continue
		}
		s := shape{separator: separator}
		for _, field := range fields {
			s.add(field)
		}
		hasLargerShare := s.numbers*best.filled > best.numbers*s.filled
		// White space must also find more numbers: to it, "1,,x" may be just one.
		if best.filled == 0 || hasLargerShare && (separator != ' ' || s.numbers > best.numbers) {
			best = s
		}
	}
	return best
}

func (s *shape) add(field []byte) {
	if len(field) == 0 {
		return
	}
	s.filled++
	if looksLikeNumber(field) {
		s.numbers++
		s.startsWithNumber = s.startsWithNumber || s.filled == 1
	}
}

// isRow tells a row from a title. Under a header that has a column "value",
// one number is enough.
func (s shape) isRow(titles []title) bool {
	if s.numbers == 0 {
		return false
	}
	if 2*s.numbers > s.filled || 2*s.numbers == s.filled && s.startsWithNumber {
		return true
	}
	if len(titles) == 0 || s.separator == ' ' {
		return false
	}
	names := split(nil, titles[len(titles)-1].text, s.separator, maxColumns)
	return slices.ContainsFunc(names, func(name []byte) bool { return bytes.EqualFold(name, []byte(ValueHeading)) })
}
