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
	// ValueHeading names the column of values in a header.
	ValueHeading = "value"
	// maxTitles is how many lines of words may come before the first row.
	maxTitles = 20
	// maxTitleBytes is how much of each such line is kept.
	maxTitleBytes = 1 << 16
)

// ErrEmpty is the error of a text with no row of numbers.
var ErrEmpty = errors.New("the file holds no rows of numbers")

// A Layout is how a text arranges its rows.
type Layout struct {
	// Header holds the columns' names in lower case, or is nil.
	Header  []string
	Columns int
	// HoldsWords says of each column under a header whether its first cell is no number.
	HoldsWords []bool
	FirstLine  int64
	// IsPacked is set where the text was compressed.
	IsPacked bool
	// Titles are the numbers of the lines of words that were passed over.
	Titles []int64

	// List is set where every field is a term: one line as the OEIS shows it,
	// wrapped lines, a JSON array, or a triangle.
	List bool
	// ID is the OEIS id that starts a line of the OEIS's stripped file.
	ID string
	// RowLengths counts the terms on the first lines of a triangle.
	RowLengths []int

	// The rest describes the first rows of a table that has no header. What such
	// a table means depends on what its reader expects.

	// Counts is set where the first column mostly goes up by one.
	Counts bool
	// Wrapped is set where the first row ends in a separator, as in a broken list.
	Wrapped bool
	// Ragged is set where many rows differ in length from the first.
	Ragged bool
	// Grouped is set where each row could be one number with commas at its thousands.
	Grouped bool

	separator byte
}

// IsBFile says whether each row is an index, white space and a value.
func (l *Layout) IsBFile() bool { return l.Columns == 2 && l.Spaced() }

// Spaced says whether any white space separates the fields.
func (l *Layout) Spaced() bool { return l.separator == ' ' }

// A title is a line of words before the first row. One of them may be the header.
type title struct {
	line int64
	text []byte
}

var (
	// separatorLine is the hint that Excel reads from the top of a CSV.
	separatorLine = regexp.MustCompile(`^"?(?i:sep)=.?"?$`)
	// damagedNumber is one word that starts like a number, or with a letter mistaken for a digit.
	damagedNumber = regexp.MustCompile(`^"?([-+.]?\d\S*|[OolI]\d*)"?$`)
	// strippedLead starts a line such as "A000045 ,0,1,1,2,".
	strippedLead = regexp.MustCompile(`^[\x{feff}\s]*(A\d{6})\s+,`)
)

// findLayout passes over the titles, and leaves the reader at the first row.
func (r *Reader) findLayout(sampleRows int) error {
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
			if lead := strippedLead.FindSubmatch(line); lead != nil {
				r.ID = string(lead[1])
				line = line[len(lead[0]):]
				before.text = before.text[len(lead[0]):]
			}
			switch {
			case isIgnored(line) || separatorLine.Match(trim(line)):
				r.List = r.List || opensList(line)
			case shapeOf(line).isRow(titles):
				r.ahead = []*Chunk{&before}
				r.FirstLine = chunk.Line
				r.List = r.List || opensList(line) || r.ID != ""
				return r.adopt(line, titles, *chunk, sampleRows)
			case len(titles) == maxTitles:
				return fmt.Errorf("line %d: %s is not a row of numbers, and nor are the %d lines after it; "+
					"is this a b-file or a CSV?", titles[0].line, quote(titles[0].text), maxTitles)
			default:
				titles = append(titles, title{chunk.Line, bytes.Clone(line[:min(len(line), maxTitleBytes)])})
			}
		}
		chunk.Release()
	}
}

func opensList(line []byte) bool {
	line = trim(line)
	return len(line) > 0 && (line[0] == '[' || line[0] == '{')
}

// adopt takes the layout from the first row, the titles before it and the text after.
func (r *Reader) adopt(row []byte, titles []title, after Chunk, sampleRows int) error {
	r.separator = shapeOf(row).separator
	fields := split(nil, row, r.separator, maxColumns)
	r.Columns = len(dropEmptyTail(fields))
	header := r.findHeader(titles, len(fields))
	if err := r.checkTitles(titles, header); err != nil {
		return err
	}
	if len(r.Header) > 1 && !r.List {
		for _, field := range fields[:r.Columns] {
			holdsWords := !looksLikeNumber(field) && !bytes.ContainsAny(field, "0123456789")
			r.HoldsWords = append(r.HoldsWords, holdsWords)
		}
	} else if err := r.adoptUnnamed(row, titles, after, sampleRows); err != nil {
		return err
	}
	// The rows may have shown that the header is a title, or that the last title is a header.
	if r.Header == nil {
		header = -1
	} else if header < 0 {
		header = len(titles) - 1
	}
	for at, t := range titles {
		if at != header {
			r.Titles = append(r.Titles, t.line)
		}
	}
	return nil
}

// adoptUnnamed is adopt for rows under no header of several columns.
func (r *Reader) adoptUnnamed(row []byte, titles []title, after Chunk, sampleRows int) error {
	if r.separator == '\t' { // Tabs and spaces may be mixed, to align the columns.
		r.separator = ' '
		r.Columns = len(split(nil, row, r.separator, maxColumns))
	}
	rows, err := r.sample(row, after, sampleRows)
	if err != nil {
		return err
	}
	return r.arrange(rows, titles)
}

// findHeader picks the title that names the columns: the last that has a
// column "value", or else the last with as many fields as a row. It returns -1 for none.
func (r *Reader) findHeader(titles []title, fields int) int {
	found := -1
	for at, t := range titles {
		names := r.namesIn(t)
		fits := r.Columns <= len(names) && len(names) <= fields && shapeOf(t.text).numbers == 0
		if fits && (slices.Contains(names, ValueHeading) || !slices.Contains(r.Header, ValueHeading)) {
			found = at
			r.Header = names
		}
	}
	r.Columns = max(r.Columns, len(r.Header))
	return found
}

func (r *Reader) namesIn(t title) (names []string) {
	for _, name := range dropEmptyTail(split(nil, t.text, r.separator, maxColumns)) {
		names = append(names, strings.ToLower(width.Fold.String(string(name))))
	}
	return names
}

// checkTitles stops at a title that may be a damaged row, which would go unread.
func (r *Reader) checkTitles(titles []title, header int) error {
	const advice = "mend it, or start it with # if it is a title"
	for at, t := range titles {
		text := trim(t.text)
		// In a single column, 0x10 or 2^3 has the shape of a title or a header.
		if r.Columns == 1 && damagedNumber.Match(text) {
			return fmt.Errorf("line %d: %s is not an integer; %s", t.line, quote(text), advice)
		}
		s := shapeOf(t.text)
		followsHeader := header >= 0 && s.numbers > 0
		touchesRows := t.line == r.FirstLine-1 && 2*s.numbers >= s.filled
		if at > header && (followsHeader || touchesRows) {
			return fmt.Errorf("line %d: %s could be a title or a damaged row; %s", t.line, quote(text), advice)
		}
	}
	return nil
}
