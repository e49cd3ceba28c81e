package textfile

import (
	"bytes"
	"fmt"
)

// A Chunk is some whole lines of a text, scanned row by row.
type Chunk struct {
	// Line and Fields describe the row that Scan found last. There is one
	// field for each column, or any number in a list.
	Line   int64
	Fields [][]byte
	// AsList makes Scan read a list, whatever the layout says.
	AsList bool

	layout  *Layout
	buffer  *[]byte
	text    []byte // what is still to be scanned
	isPlain bool   // every field is known to be digits, perhaps after a '-'
	err     error
}

// Release lets another chunk reuse this one's memory, its fields included.
func (c *Chunk) Release() { buffers.Put(c.buffer) }

// Err returns the fault that stopped Scan, if any.
func (c *Chunk) Err() error { return c.err }

// IsList says whether every field is a term, so that there are no columns.
func (c *Chunk) IsList() bool { return c.AsList || c.layout.List }

// Count returns how many rows are left to scan, or how many terms in a list.
func (c *Chunk) Count() (count int64) {
	ahead := *c
	ahead.Fields = nil
	for ahead.Scan() {
		if ahead.IsList() {
			count += int64(len(ahead.Fields))
		} else {
			count++
		}
	}
	return count
}

// Scan moves to the next row, past comments and blank lines.
func (c *Chunk) Scan() bool {
	for len(c.text) > 0 {
		c.isPlain = c.scanPlain()
		if c.isPlain {
			return true
		}
		line := c.nextLine()
		switch {
		case isIgnored(line):
			continue
		case c.IsList():
			c.Fields = splitList(c.Fields[:0], line, c.layout.separator)
			c.err = c.checkCommas(line)
		default:
			c.Fields = split(c.Fields[:0], line, c.layout.separator, maxColumns)
			c.err = c.fitColumns(line)
		}
		return c.err == nil
	}
	return false
}

// scanPlain takes a row of nothing but integers and single separators, as
// programs write it, in one pass over its bytes.
func (c *Chunk) scanPlain() bool {
	text := c.text
	last := c.layout.Columns - 1
	c.Fields = c.Fields[:0]
	for column := 0; column <= last; column++ {
		n := CountDigits(text)
		if n == 0 {
			n = countNegative(text)
		}
		if n == 0 || n == len(text) {
			return false
		}
		c.Fields = append(c.Fields, text[:n])
		end := c.layout.separator
		if column == last {
			end = '\n'
			if text[n] == '\r' && n+1 < len(text) {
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

// countNegative returns the length of the '-' and digits that start a text, or 0.
func countNegative(text []byte) int {
	if len(text) < 2 || text[0] != '-' || !isDigit(text[1]) {
		return 0
	}
	return 1 + CountDigits(text[1:])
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
	return fmt.Errorf("line %d: %s does not have the %d column(s) of line %d; "+
		"mend it, or start it with # if it is a comment", c.Line, quote(trim(line)), columns, c.layout.FirstLine)
}

// checkCommas stops at a list such as "729, 1,000, 1,331", whose commas do two jobs.
func (c *Chunk) checkCommas(line []byte) error {
	if c.layout.separator != ',' || !bytes.Contains(line, []byte(", ")) {
		return nil
	}
	for term := range bytes.SplitSeq(line, []byte(", ")) {
		term = bytes.Trim(trim(term), listBrackets+"-,")
		if _, mark, _ := ungroup(term); mark == "," {
			return fmt.Errorf("line %d: %s could be one term or several; write each term with digits alone",
				c.Line, quote(term))
		}
	}
	return nil
}
