package textfile

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	maxColumns = 256
	// maxListFields is more than a chunk of a long list can hold.
	maxListFields = chunkBytes
	// listBrackets may enclose a list, and each row inside it.
	listBrackets = "[]{}()"
)

// isPadding covers byte-order marks, which joined files have in their middle,
// and the Ctrl-Z with which DOS ends a file.
func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
}

func trim(text []byte) []byte { return bytes.TrimFunc(text, isPadding) }

// isIgnored says whether a line is blank, bare punctuation, a comment or a Markdown fence.
func isIgnored(line []byte) bool {
	line = bytes.TrimLeftFunc(line, func(r rune) bool { return isPadding(r) || strings.ContainsRune(`,;"[]{}`, r) })
	return len(line) == 0 || startsComment(line) ||
		bytes.HasPrefix(line, []byte("```")) || bytes.HasPrefix(line, []byte("//"))
}

var spreadsheetError = regexp.MustCompile(`^#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|SPILL|VALUE)!)`)

// startsComment is false for a cell such as #NUM!, which stands for a value.
func startsComment(text []byte) bool {
	return len(text) > 0 && text[0] == '#' && !spreadsheetError.Match(text)
}

// split appends the fields of a line, without quotes or padding. The separator
// ' ' stands for any run of white space. Past limit fields, the rest is one more.
func split(fields [][]byte, line []byte, separator byte, limit int) [][]byte {
	if separator == ' ' {
		line = trim(line)
	}
	for len(fields) < limit {
		end, next := fieldEnd(line, separator)
		fields = append(fields, unquote(line[:end]))
		if next < 0 {
			return fields
		}
		line = line[next:]
	}
	return append(fields, unquote(line))
}

func unquote(field []byte) []byte {
	field = trim(field)
	if n := len(field); n >= 2 && field[0] == '"' && field[n-1] == '"' {
		return trim(field[1 : n-1])
	}
	return field
}

// fieldEnd finds where the first field ends and the next begins, or -1 for none.
func fieldEnd(line []byte, separator byte) (end, next int) {
	quoted := false
	for end += CountDigits(line); end < len(line); end += CountDigits(line[end:]) {
		r, size := utf8.DecodeRune(line[end:])
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case end > 0 && line[end-1] <= ' ' && startsComment(line[end:]):
			return end, -1
		case separator == ' ' && isPadding(r):
			if rest := bytes.TrimLeftFunc(line[end:], isPadding); !startsComment(rest) {
				return end, len(line) - len(rest)
			}
			return end, -1
		case r == rune(separator):
			return end, end + 1
		}
		end += size
	}
	return end, -1
}

// splitList is split for a line of terms, which may come in brackets, or trail
// off in dots.
func splitList(fields [][]byte, line []byte, separator byte) [][]byte {
	line = bytes.TrimLeft(trim(line), listBrackets+", ")
	line = bytes.TrimRight(line, listBrackets+".…; ")
	fields = split(fields, line, separator, maxListFields)
	for i, field := range fields {
		if len(field) > 0 && (!isDigit(field[0]) || !isDigit(field[len(field)-1])) {
			fields[i] = unquote(bytes.Trim(field, listBrackets+" "))
		}
	}
	return dropEmptyTail(fields)
}

func dropEmptyTail(fields [][]byte) [][]byte {
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// quote shows the start of a text in a message.
func quote(text []byte) string {
	const shown = 40
	if len(text) > shown {
		return fmt.Sprintf("%q...", text[:shown])
	}
	return fmt.Sprintf("%q", text)
}
