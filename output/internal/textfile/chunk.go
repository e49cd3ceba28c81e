package textfile

import (
	"bytes"
	"fmt"
	"regexp"
	"unicode"
	"unicode/utf8"
)

// A Chunk is some whole lines of a text, scanned row by row.
type Chunk struct {
	// Line and Fields describe the row that Scan found last. There is one
	// field for each column, or any number in a list.
	Line   int64
	Fields [][]byte

	layout     *Layout
	buffer     *[]byte
	text       []byte // what is still to be scanned
	onlyDigits bool   // every field is known to hold only digits
	err        error
}

// Release lets another chunk reuse this one's memory, its fields included.
func (c *Chunk) Release() { buffers.Put(c.buffer) }

// Err returns the fault that stopped Scan, if any.
func (c *Chunk) Err() error { return c.err }

// Scan moves to the next row, past comments and blank lines.
func (c *Chunk) Scan() bool {
	for len(c.text) > 0 {
		if c.onlyDigits = c.scanPlain(); c.onlyDigits {
			return true
		}
		line := c.nextLine()
		if isIgnored(line) {
			continue
		}
		if c.layout.List {
			c.Fields = splitList(c.Fields[:0], line, c.layout.separator)
			return true
		}
		c.Fields = split(c.Fields[:0], line, c.layout.separator, maxColumns)
		c.err = c.fitColumns(line)
		return c.err == nil
	}
	return false
}

// scanPlain takes a row of nothing but digits and single separators, as
// programs write it, in one pass over its bytes.
func (c *Chunk) scanPlain() bool {
	text, last := c.text, c.layout.Columns-1
	c.Fields = c.Fields[:0]
	for column := 0; column <= last; column++ {
		n := CountDigits(text)
		if n == 0 || n == len(text) {
			return false
		}
		c.Fields = append(c.Fields, text[:n])
		end := c.layout.separator
		if column == last {
			if end = '\n'; text[n] == '\r' && n+1 < len(text) {
				n++
			}
		}
		if text[n] != end {
			return false
		}
		text = text[n+1:]
	}
	c.text = text
	c.Line++
	return true
}

func (c *Chunk) nextLine() (line []byte) {
	line, c.text, _ = bytes.Cut(c.text, []byte{'\n'})
	c.Line++
	return line
}

// fitColumns allows only empty fields past the last column.
func (c *Chunk) fitColumns(line []byte) error {
	columns := c.layout.Columns
	if len(c.Fields) >= columns && len(dropEmptyTail(c.Fields[columns:])) == 0 {
		c.Fields = c.Fields[:columns]
		return nil
	}
	return fmt.Errorf("line %d: %s does not have the %d column(s) of line %d; mend it, or start it with # if it is a comment",
		c.Line, quote(trim(line)), columns, c.layout.FirstLine)
}

// isPadding covers byte-order marks, which joined files have in their middle,
// and the Ctrl-Z with which DOS ends a file.
func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
}

func trim(text []byte) []byte { return bytes.TrimFunc(text, isPadding) }

var spreadsheetError = regexp.MustCompile(`^#(?:N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|SPILL|VALUE)!)`)

// isIgnored says whether a line is blank, bare separators, a comment or a Markdown fence.
func isIgnored(line []byte) bool {
	line = bytes.TrimLeftFunc(line, func(r rune) bool { return isPadding(r) || r == ',' || r == ';' || r == '"' })
	return len(line) == 0 || startsComment(line) || bytes.HasPrefix(line, []byte("```")) || bytes.HasPrefix(line, []byte("//"))
}

// split appends the fields of a line, without quotes or padding. The separator
// ' ' stands for any run of white space. Past limit fields, the rest is one more.
func split(fields [][]byte, line []byte, separator byte, limit int) [][]byte {
	if separator == ' ' {
		line = trim(line)
	}
	for more := true; more; {
		end, next := fieldEnd(line, separator)
		if len(fields) == limit {
			end, next = len(line), -1
		}
		field := trim(line[:end])
		if n := len(field); n >= 2 && field[0] == '"' && field[n-1] == '"' {
			field = trim(field[1 : n-1])
		}
		fields = append(fields, field)
		if more = next >= 0; more {
			line = line[next:]
		}
	}
	return fields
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

// startsComment is false for a cell such as #NUM!, which stands for a value.
func startsComment(text []byte) bool {
	return len(text) > 0 && text[0] == '#' && !spreadsheetError.Match(text)
}

// splitList is split for one line of many entries, which may come in brackets
// or trail off in dots.
func splitList(fields [][]byte, line []byte, separator byte) [][]byte {
	line = bytes.TrimRight(bytes.TrimLeft(trim(line), "[{("), "]}).… ")
	return dropEmptyTail(split(fields, line, separator, maxListFields))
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
