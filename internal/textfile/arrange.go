package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// This file tells apart the layouts that have no header of several columns: a
// table, a list of terms, a triangle, and one column with its thousands marked.

// noSeparator never occurs within a line, so it leaves the line whole.
const noSeparator = '\n'

// A sample is the first rows of a text.
type sample struct {
	lines  [][]byte
	shapes []shape
	widths []int // the number of fields on each line
}

func (s *sample) add(line []byte) {
	shape := shapeOf(line)
	s.lines = append(s.lines, trim(line))
	s.shapes = append(s.shapes, shape)
	s.widths = append(s.widths, shape.filled)
}

// sample looks at up to count rows, from the first one and the chunk after it.
// The chunks that it reads are kept for Next.
func (r *Reader) sample(first []byte, chunk Chunk, count int) (*sample, error) {
	s := new(sample)
	s.add(first)
	if s.widths[0] > 1 && !r.IsBFile() {
		count = max(count, 2) // Only a second row shows that the first is not a list.
	}
	holdsRow := true
	for len(s.lines) < count {
		if len(chunk.text) > 0 {
			if line := chunk.nextLine(); !isIgnored(line) {
				s.add(line)
				holdsRow = true
			}
			continue
		}
		if r.midLine { // A long list may never end.
			r.List = true
			break
		}
		if !holdsRow {
			r.ahead = r.ahead[:len(r.ahead)-1]
			chunk.Release()
		}
		next, err := r.read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		r.ahead = append(r.ahead, next)
		chunk = *next
		holdsRow = false
	}
	return s, nil
}

// arrange decides among the layouts.
func (r *Reader) arrange(s *sample, titles []title) error {
	var heading []string
	if len(titles) > 0 {
		heading = r.namesIn(titles[len(titles)-1])
	}
	mark := s.thousandsMark()
	r.Grouped = mark == ","
	r.Counts = s.counts()
	r.Ragged = s.isRagged()
	r.Wrapped = s.widths[0] > 1 && endsInComma(s.lines[0])
	isIndexed := r.Counts && s.widths[0] > 1 && s.widths[0] == s.widths[1]
	switch {
	case r.List:
	case mark != "" && slices.Equal(heading, []string{ValueHeading}):
		r.Header = heading
		r.takeWholeLines()
	case mark != "" && !isIndexed && s.variesInWidth():
		r.takeWholeLines()
	case len(s.lines) == 1:
		r.List = r.Columns > 1 && !r.IsBFile()
	case !isIndexed && s.grows():
		r.List = true
		r.RowLengths = s.widths
	case r.Wrapped && s.endsLikeList():
		r.List = true
	case r.separator == ',' && isShortHeader(heading, r.Columns) && !r.Wrapped:
		return fmt.Errorf("line %d has %d fields, and the header on line %d has %d; "+
			"write each number with digits alone, or start the header with # if it is a title",
			r.FirstLine, r.Columns, titles[len(titles)-1].line, len(heading))
	}
	if r.List {
		r.Header = nil
		r.separator = s.listSeparator()
	}
	return nil
}

func (r *Reader) takeWholeLines() {
	r.separator = noSeparator
	r.Columns = 1
	r.Grouped = false
}

// isShortHeader recognises a header such as "n,value" over rows with more fields,
// which is what unquoted thousands look like.
func isShortHeader(names []string, columns int) bool {
	isPhrase := func(name string) bool { return strings.Contains(name, " ") }
	return 1 < len(names) && len(names) < columns && !slices.ContainsFunc(names, isPhrase)
}

func endsInComma(line []byte) bool { return bytes.HasSuffix(line, []byte{','}) }

// thousandsMark returns the mark by which each line could be one number, or "".
func (s *sample) thousandsMark() (found string) {
	for _, line := range s.lines {
		digits, _ := cutSign(line[:min(len(line), maxTitleBytes)])
		_, mark, _ := ungroup(digits)
		switch {
		case IsDigits(digits) && len(digits) < len("1000"):
		case mark == "" || found != "" && mark != found:
			return ""
		default:
			found = mark
		}
	}
	return found
}

// counts says whether the first field goes up by one at most steps.
func (s *sample) counts() bool {
	var previous int64
	steps := 0
	for i, line := range s.lines {
		field := split(nil, line, s.shapes[i].separator, 1)[0]
		text, _, _ := ParseInteger(field) // What is no number fails below too.
		index, err := ParseIndex(text)
		if err == nil && i > 0 && index == previous+1 {
			steps++
		}
		previous = index
	}
	return steps > 0 && 2*steps >= len(s.lines)-1
}

// isRagged says whether over a quarter of the lines differ in width from the first.
// Fewer are taken for damaged rows.
func (s *sample) isRagged() bool {
	differing := 0
	for _, width := range s.widths {
		if width != s.widths[0] {
			differing++
		}
	}
	return 4*differing > len(s.widths)
}

// variesInWidth overlooks a shorter last line, which any wrapped list has.
func (s *sample) variesInWidth() bool {
	last := len(s.widths) - 1
	for i, width := range s.widths {
		if width > s.widths[0] || width < s.widths[0] && i < last {
			return true
		}
	}
	return false
}

// grows says whether the lines lengthen as a triangle's rows do, at least at every
// fourth line. It allows for a row that has lost a term.
func (s *sample) grows() bool {
	var longer, shorter int
	for i, width := range s.widths[1:] {
		if width > s.widths[i] {
			longer++
		} else if width < s.widths[i] {
			shorter++
		}
	}
	return longer >= 2 && longer > 2*shorter && 4*longer >= len(s.widths)-1
}

// endsLikeList says whether the commas that end the lines only continue a list. In
// a table with an empty last column, every row would end in one and be equally long.
func (s *sample) endsLikeList() bool {
	last := len(s.lines) - 1
	for _, line := range s.lines[:last] {
		if !endsInComma(line) {
			return false
		}
	}
	isSpacedOut := bytes.Contains(s.lines[0], []byte(", "))
	return !endsInComma(s.lines[last]) || isSpacedOut && s.isRagged()
}

// listSeparator goes by the widest line, since a line of one term shows none.
func (s *sample) listSeparator() byte {
	widest := slices.Index(s.widths, slices.Max(s.widths))
	switch separator := s.shapes[widest].separator; {
	case s.widths[widest] == 1:
		return ','
	case separator == '\t':
		return ' '
	default:
		return separator
	}
}
