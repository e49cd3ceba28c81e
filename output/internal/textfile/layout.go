package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

const (
	maxColumns = 256
	// maxListFields is more than a chunk of a long list can hold.
	maxListFields = chunkBytes
	// maxTitles is how many lines of words may come before the first row.
	maxTitles = 20
)

// ErrEmpty is the error of a text with no row of numbers.
var ErrEmpty = errors.New("the file holds no rows of numbers")

// A Layout is how a text arranges its rows.
type Layout struct {
	// Header holds the columns' names in lower case, or is nil.
	Header  []string
	Columns int
	// List is set where the whole text is one line of entries, as the OEIS shows them.
	List bool
	// Wrapped is set where the rows might also be one list, broken after commas.
	Wrapped   bool
	FirstLine int64
	// Titles are the numbers of the lines of words that were passed over.
	Titles []int64

	separator byte
}

// IsBFile says whether each row is an index, white space and a value.
func (l *Layout) IsBFile() bool { return l.Columns == 2 && l.Spaced() }

// Spaced says whether any white space separates the fields.
func (l *Layout) Spaced() bool { return l.separator == ' ' }

type title struct {
	line int64
	text []byte
}

var (
	separatorLine = regexp.MustCompile(`^"?(?i:sep)=.?"?$`)
	// One word that starts like a number, or is a letter mistaken for a digit.
	damagedNumber = regexp.MustCompile(`^"?([-+.]?\d\S*|[OolI]\d*)"?$`)
)

// findLayout passes over the titles, and leaves the reader at the first row.
func (r *Reader) findLayout() error {
	var titles []title
	for {
		chunk, err := r.read()
		if errors.Is(err, io.EOF) {
			return ErrEmpty
		} else if err != nil {
			return err
		}
		for len(chunk.text) > 0 {
			before := *chunk
			line := chunk.nextLine()
			if isIgnored(line) || separatorLine.Match(trim(line)) {
				continue
			}
			if shape := shapeOf(line); shape.isRow(titles) {
				r.ahead, r.FirstLine = []*Chunk{&before}, chunk.Line
				return r.adopt(line, shape, titles, *chunk)
			}
			if titles = append(titles, title{chunk.Line, bytes.Clone(line[:min(len(line), 1<<16)])}); len(titles) > maxTitles {
				return fmt.Errorf("line %d: %s is not a row of numbers, and nor are the %d lines after it; is this a b-file or a CSV?",
					titles[0].line, quote(titles[0].text), maxTitles)
			}
		}
		chunk.Release()
	}
}

// adopt takes the layout from the first row, the titles before it and the text after.
func (r *Reader) adopt(row []byte, first shape, titles []title, after Chunk) error {
	r.separator = first.separator
	fields := split(nil, row, r.separator, maxColumns)
	r.Columns = len(dropEmptyTail(fields))
	for _, t := range titles {
		r.Titles = append(r.Titles, t.line)
	}
	header := r.findHeader(titles, len(fields))
	for _, t := range titles {
		// In a single column, 0x10 or 2^3 has the shape of a title or a header.
		if word := trim(t.text); r.Columns == 1 && damagedNumber.Match(word) {
			return fmt.Errorf("line %d: %s is not a natural number; mend it, or start it with # if it is a title", t.line, quote(word))
		}
	}
	for _, t := range titles[header+1:] {
		if s := shapeOf(t.text); header >= 0 && s.numbers > 0 || t.line == r.FirstLine-1 && 2*s.numbers >= s.filled {
			return fmt.Errorf("line %d: %s could be a title or a damaged row; mend it, or start it with # if it is a title", t.line, quote(trim(t.text)))
		}
	}
	if header >= 0 {
		r.Titles = slices.Delete(r.Titles, header, header+1)
		return nil
	}
	if r.separator == '\t' { // with no header, tabs and spaces may be mixed to align the columns
		r.separator = ' '
		fields = split(nil, row, r.separator, maxColumns)
		r.Columns = len(fields)
	}
	if r.Columns == 1 || r.IsBFile() {
		return nil
	}
	if r.List = r.midLine && r.line == r.FirstLine; r.List {
		return nil
	}
	r.Wrapped = r.Columns > 2 && r.Columns < len(fields)
	more, err := r.hasRow(after)
	r.List = !more
	return err
}

// findHeader picks the title that names the columns: the last that has a
// column "value", or else the last with as many fields as a row.
func (r *Reader) findHeader(titles []title, fields int) int {
	found := -1
	for at, t := range titles {
		var names []string
		for _, name := range dropEmptyTail(split(nil, t.text, r.separator, maxColumns)) {
			names = append(names, strings.ToLower(width.Fold.String(string(name))))
		}
		fits := r.Columns <= len(names) && len(names) <= fields && shapeOf(t.text).numbers == 0
		if fits && (slices.Contains(names, "value") || !slices.Contains(r.Header, "value")) {
			found, r.Header = at, names
		}
	}
	r.Columns = max(r.Columns, len(r.Header))
	return found
}

// hasRow looks for one more row, in what is left of a chunk and then beyond it.
func (r *Reader) hasRow(chunk Chunk) (bool, error) {
	for {
		for len(chunk.text) > 0 {
			if !isIgnored(chunk.nextLine()) {
				return true, nil
			}
		}
		// Only the first row's chunk and the newest can hold anything.
		r.ahead = r.ahead[:1]
		next, err := r.read()
		if errors.Is(err, io.EOF) {
			return false, nil
		} else if err != nil {
			return false, err
		}
		r.ahead, chunk = append(r.ahead, next), *next
	}
}

// A shape is how a line looks when split at the separator that suits it best.
type shape struct {
	separator       byte
	filled, numbers int // fields that are not empty, and those that look like numbers
	startsWithOne   bool
}

// numberLike also matches what is no natural number but stands in for one, so
// that a bad first row is reported, and not passed over as a title.
var numberLike = regexp.MustCompile(`^(?:[-+−'(\[{]*\.?\p{Nd}[\p{Nd},._'\x{a0}\x{202f}]*(?:[eE][-+]?\d+)?[)\]}]*|(?i:-?inf|-?infinity|nan|null|n/a)|#.*)$`)

func shapeOf(line []byte) (best shape) {
	const sampled = 64 // bytes of a field that say enough about it
	for _, separator := range []byte("\t;,| ") {
		fields := split(nil, line, separator, maxColumns)
		if len(fields) == 1 && separator != ' ' {
			continue
		}
		s := shape{separator: separator}
		for _, field := range fields {
			if len(field) == 0 {
				continue
			}
			if s.filled++; numberLike.Match(field[:min(len(field), sampled)]) {
				s.numbers++
				s.startsWithOne = s.startsWithOne || s.filled == 1
			}
		}
		// White space must also find more numbers: to it, "1,,x" may be just one.
		better := s.numbers*best.filled > best.numbers*s.filled && (separator != ' ' || s.numbers > best.numbers)
		if best.filled == 0 || better {
			best = s
		}
	}
	return best
}

// isRow tells a row from a title. Under a header that has a column "value",
// one number is enough.
func (s shape) isRow(titles []title) bool {
	if s.numbers == 0 {
		return false
	}
	if 2*s.numbers > s.filled || 2*s.numbers == s.filled && s.startsWithOne {
		return true
	}
	if len(titles) == 0 || s.separator == ' ' {
		return false
	}
	names := split(nil, titles[len(titles)-1].text, s.separator, maxColumns)
	return slices.ContainsFunc(names, func(name []byte) bool { return bytes.EqualFold(name, []byte("value")) })
}
