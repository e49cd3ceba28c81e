package verify

import (
	"fmt"

	"github.com/summa/summa/output"
)

// A place is a row of the table, and the line of the text that holds it.
type place struct{ row, line int64 }

// A stretch is some rows of a text that were found in order.
type stretch struct {
	maySkip     bool
	first, last place
	count       int64
	skipped     int64
	firstSkip   place // the first row that was skipped, and the line after it
}

// add appends one row.
func (s *stretch) add(c *Check, next place) error {
	if s.count == 0 {
		s.first = next
	} else if next.row != s.last.row+1 {
		if err := s.skipTo(c, next); err != nil {
			return err
		}
	}
	s.last = next
	s.count++
	return nil
}

func (s *stretch) skipTo(c *Check, next place) error {
	switch {
	case next.row == s.last.row:
		return fmt.Errorf("line %d (%s): the row repeats line %d", next.line, c.Describe(next.row), s.last.line)
	case next.row < s.last.row:
		return fmt.Errorf("line %d (%s): the row is out of order, after %s", next.line, c.Describe(next.row), c.Describe(s.last.row))
	case !s.maySkip:
		return c.missing(s.last.row+1, next)
	case s.skipped == 0:
		s.firstSkip = place{s.last.row + 1, next.line}
	}
	s.skipped += next.row - s.last.row - 1
	return nil
}

// join appends another stretch.
func (s *stretch) join(c *Check, next *stretch) error {
	if next.count == 0 {
		return nil
	}
	if err := s.add(c, next.first); err != nil {
		return err
	}
	if s.skipped == 0 {
		s.firstSkip = next.firstSkip
	}
	s.last, s.count, s.skipped = next.last, s.count+next.count-1, s.skipped+next.skipped
	return nil
}

func (c *Check) missing(row int64, found place) error {
	return fmt.Errorf("line %d: the row %s is missing; this line has %s", found.line, c.Describe(row), c.Describe(found.row))
}

// checkStart sees that a text starts where it should.
func (c *Check) checkStart(rows *stretch, part *Span) error {
	var first int64
	if part != nil {
		first = part.First
	}
	switch {
	case rows.first.row == first:
	case rows.first.row < first:
		return fmt.Errorf("line %d (%s): the row belongs to an earlier part", rows.first.line, c.Describe(rows.first.row))
	case part != nil || c.differOnGivenAxis(first, rows.first.row):
		return c.missing(first, rows.first)
	default:
		c.warn("the rows start at %s, partway through a range", c.Describe(rows.first.row))
	}
	return nil
}

// checkEnd sees that a text ends where it should.
func (c *Check) checkEnd(rows *stretch, part *Span) error {
	last := c.TableRows() - 1
	if part != nil {
		last = part.First + part.Rows - 1
	}
	switch {
	case rows.count == 0:
		return output.ErrNoRows
	case rows.last.row == last:
	case rows.last.row > last:
		return fmt.Errorf("its rows from %s on belong to a later part", c.Describe(last+1))
	case part != nil || c.differOnGivenAxis(rows.last.row, last):
		return fmt.Errorf("it ends at line %d, so the row %s%s missing", rows.last.line, c.Describe(rows.last.row+1), andMore(last-rows.last.row, " is", " are"))
	default:
		c.warn("the rows stop at %s, partway through a range", c.Describe(rows.last.row))
	}
	return nil
}

// differOnGivenAxis tells rows that the user asked for from those that the
// file's own extent merely suggests.
func (c *Check) differOnGivenAxis(row, other int64) bool {
	p, q := c.oracle.Grid.Point(row), c.oracle.Grid.Point(other)
	for i, axis := range c.axes {
		if axis.Given && p[i] != q[i] {
			return true
		}
	}
	return false
}
