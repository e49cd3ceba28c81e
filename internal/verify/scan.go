package verify

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/output"
)

// An entry is a value that waits in a batch for the oracle.
type entry struct {
	residue   uint64
	digits    []byte
	line      int64
	asRounded []byte // the field, if it left digits to an exponent
}

// A scan checks one chunk of a text.
type scan struct {
	*text
	chunk   *output.TextChunk
	rows    stretch
	counted int64 // the rows before the next, in a text that does not number them
	locator locator
	point   grid.Point
}

// run returns the chunk's first fault.
func (s *scan) run(ctx context.Context, w *worker) error {
	s.locator, s.point = locator{grid: w.oracle.Grid}, firstPoint(w.axes)
	w.points, w.entries = w.points[:0], w.entries[:0]
	hasPlaces := s.columns.hasPlaces()
	for s.chunk.Scan() {
		first, end := s.columns.value, s.columns.value+1
		if s.reader.List {
			end = len(s.chunk.Fields)
		}
		for column := first; column < end; column++ {
			err := s.readRow(w, column, hasPlaces)
			if err != nil || len(w.points) == batchRows {
				if err := cmp.Or(s.flush(ctx, w), err); err != nil {
					return err
				}
			}
		}
	}
	return cmp.Or(s.flush(ctx, w), s.chunk.Err())
}

func (s *scan) readRow(w *worker, column int, hasPlaces bool) error {
	row, err := s.locate(w, hasPlaces)
	if err != nil {
		return err
	}
	const farJump = 1000
	line, jumped := s.chunk.Line, row-s.rows.last.row > farJump
	if err := s.rows.add(w.Check, place{row, line}); err != nil {
		return err
	}
	digits, rounded, err := s.chunk.Natural(column)
	if err != nil {
		return err
	}
	if jumped && !rounded {
		if err := definition.CheckLength(w.subject.Definition, s.point, len(digits)); err != nil && w.subject.Mod == 0 {
			return fmt.Errorf("line %d (%s): %w", line, w.describe(s.point), err)
		}
	}
	w.points, w.entries = append(w.points, s.point), append(w.entries, entry{residue: w.oracle.OfDigits(digits), digits: digits, line: line})
	if rounded {
		w.entries[len(w.entries)-1].asRounded = s.chunk.Fields[column]
	}
	if s.columns.digits != absent || s.columns.log10 != absent {
		return s.checkExtras(w, digits)
	}
	return nil
}

// locate finds the current row's number, and sets its point.
func (s *scan) locate(w *worker, hasPlaces bool) (row int64, err error) {
	switch {
	case !hasPlaces:
		row = s.counted
		s.counted++
	case s.columns.rowNumber != absent:
		if row, err = s.chunk.Index(s.columns.rowNumber); err != nil {
			return 0, err
		}
	default:
		if err := s.columns.readPoint(s.chunk, &s.point); err != nil {
			return 0, err
		}
		row, ok := s.locator.row(&s.point)
		if !ok {
			return 0, fmt.Errorf("line %d (%s): the row lies outside the table, which is %s", s.chunk.Line, w.describe(s.point), w.ranges())
		}
		return row, nil
	}
	if !s.locator.point(row, &s.point) {
		return 0, fmt.Errorf("line %d: the row lies past the %d rows of %s", s.chunk.Line, w.TableRows(), w.ranges())
	}
	return row, nil
}

func (c *Check) ranges() string {
	var words []string
	for _, r := range c.oracle.Grid.Ranges() {
		r.Spans = r.First != r.Last
		words = append(words, r.String())
	}
	return strings.Join(words, " ")
}

func (s *scan) checkExtras(w *worker, digits []byte) error {
	var fault error
	if column := s.columns.digits; column != absent {
		claim, err := s.chunk.Index(column)
		if err != nil {
			return err
		}
		fault = checkDigitCount(claim, digits)
	}
	if column := s.columns.log10; column != absent && fault == nil {
		claim, err := s.chunk.Real(column)
		if err != nil {
			return err
		}
		fault = checkLog10(claim, digits)
	}
	if fault != nil {
		return fmt.Errorf("line %d (%s): %w", s.chunk.Line, w.describe(s.point), fault)
	}
	return nil
}

// flush compares the waiting values with the oracle's.
func (s *scan) flush(ctx context.Context, w *worker) error {
	known, fault := w.expect(ctx)
	for i := range w.entries[:known] {
		if e := &w.entries[i]; e.residue != w.want[i] {
			known, fault = i, e.explain(w, i)
			break
		}
	}
	if fault != nil {
		return fmt.Errorf("line %d (%s): %w", w.entries[known].line, w.describe(w.points[known]), fault)
	}
	w.points, w.entries = w.points[:0], w.entries[:0]
	return nil
}

func (e *entry) explain(w *worker, i int) error {
	const kept, advice = 15, "import the column as text, or write the file again"
	if e.asRounded != nil {
		return fmt.Errorf("the value %.40s has been rounded, as a spreadsheet does; %s", e.asRounded, advice)
	}
	if len(e.digits) > kept && len(bytes.TrimRight(e.digits, "0")) <= kept {
		return fmt.Errorf("%w, and looks rounded to %d digits, as by a spreadsheet; %s", w.wrongValue(i, e.digits), kept, advice)
	}
	return w.wrongValue(i, e.digits)
}
