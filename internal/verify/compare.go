package verify

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// noResidue equals nothing that an oracle expects, since residues are below 2^63.
const noResidue = math.MaxUint64

// findResidues sets found for all the cells. It is noResidue for a row that needs a closer look.
func (s *scan) findResidues(cells *format.Cells) {
	for i, word := range cells.Words {
		if word >= 0 {
			s.found[i] = s.oracle.OfWord(uint64(word))
		} else {
			s.found[i] = s.negate(s.oracle.OfWord(-uint64(word)))
		}
	}
	for i, value := range cells.DoubleWords {
		high := binary.BigEndian.Uint64(value)
		low := binary.BigEndian.Uint64(value[8:])
		if int64(high) >= 0 {
			s.found[i] = s.oracle.OfWide(high, low)
			continue
		}
		low, borrow := bits.Sub64(0, low, 0)
		s.found[i] = s.negate(s.oracle.OfWide(-high-borrow, low))
	}
	for i, text := range cells.Texts {
		s.found[i] = s.residueOf(text)
	}
	for _, flaw := range cells.Flaws {
		if flaw.Problem != "" {
			s.found[flaw.Row] = noResidue
		}
	}
	if s.plan.selection.Digits == format.NoColumn && s.plan.selection.Log10 == format.NoColumn {
		return
	}
	for i := range cells.Count {
		if s.checkExtras(cells, i, s.textOf(cells, i)) != "" {
			s.found[i] = noResidue
		}
	}
}

// residueOf takes an integer in canonical spelling.
func (c *check) residueOf(text []byte) uint64 {
	if text[0] == '-' {
		return c.negate(c.oracle.OfDigits(text[1:]))
	}
	return c.oracle.OfDigits(text)
}

// negate returns the residue of a negative value, which a table of residues never holds.
func (c *check) negate(ofAbsolute uint64) uint64 {
	if c.mod != 0 {
		return noResidue
	}
	return c.oracle.Neg(ofAbsolute)
}

// textOf returns a value in canonical spelling, which lasts until the next call.
func (s *scan) textOf(cells *format.Cells, i int) []byte {
	switch {
	case len(cells.Words) > 0:
		s.text = strconv.AppendInt(s.text[:0], cells.Words[i], 10)
	case len(cells.DoubleWords) > 0:
		s.text = format.SignedOf(cells.DoubleWords[i]).Append(s.text[:0], 10)
	default:
		return cells.Texts[i]
	}
	return s.text
}

func absolute(text []byte) []byte { return bytes.TrimPrefix(text, []byte{'-'}) }

// checkExtras says what is wrong with a row's extra columns, if anything.
func (s *scan) checkExtras(cells *format.Cells, i int, text []byte) string {
	const (
		leading   = 18    // digits that fit a word, and are more than a double keeps
		tolerance = 1e-13 // allows for a spreadsheet's 15 digits
	)
	digits := absolute(text)
	if s.plan.selection.Digits != format.NoColumn && cells.Digits[i] != int64(len(digits)) {
		return fmt.Sprintf("digits is %d, but the value has %d", cells.Digits[i], len(digits))
	}
	if s.plan.selection.Log10 == format.NoColumn {
		return ""
	}
	var head int64
	for _, digit := range digits[:min(len(digits), leading)] {
		head = 10*head + int64(digit-'0')
	}
	claim := cells.Log10[i]
	truth := math.Log10(float64(head)) + float64(max(0, len(digits)-leading))
	if claim == truth || head > 0 && math.Abs(claim-truth) <= tolerance*max(1, truth) {
		return ""
	}
	return fmt.Sprintf("log10 is %v, but should be %.15g", claim, truth)
}

// A sample is what is kept of a row, to judge it once its cells are gone.
type sample struct {
	position int64
	residue  uint64
	shown    string   // the value, abridged
	remarks  *remarks // nil for most rows
}

// remarks are what else there is to say of a row.
type remarks struct {
	format.Flaw
	extras       string // what is wrong with the extra columns
	looksRounded bool
}

// keptDigits is how many digits of a number a spreadsheet keeps.
const keptDigits = 15

func (s *scan) sampleOf(cells *format.Cells, i int) sample {
	text := s.textOf(cells, i)
	found := sample{position: cells.Position(i), residue: s.found[i], shown: abridge(text)}
	var r remarks
	byRow := func(flaw format.Flaw, row int) int { return flaw.Row - row }
	if at, isFlawed := slices.BinarySearchFunc(cells.Flaws, i, byRow); isFlawed {
		r.Flaw = cells.Flaws[at]
	}
	if found.residue == noResidue && r.Problem == "" {
		found.residue = s.residueOf(text)
		r.extras = s.checkExtras(cells, i, text)
	}
	digits := absolute(text)
	r.looksRounded = len(digits) > keptDigits && len(bytes.TrimRight(digits, "0")) <= keptDigits
	if r != (remarks{}) {
		found.remarks = new(r)
	}
	return found
}

// judge reports a sample unless it is right.
func (s *scan) judge(found sample, point grid.Point, want uint64, isSuspect bool) {
	var r remarks
	if found.remarks != nil {
		r = *found.remarks
	}
	if found.residue == want && r.extras == "" {
		return
	}
	s.report.wrong++
	where := place{s.file, found.position}
	if !s.report.hasRoomFor(where) {
		return
	}
	wrong := fault{
		place: where, point: s.describe(point),
		text: "the value " + found.shown + " is wrong", right: &rightValue{point: point, residue: want},
	}
	switch {
	case found.residue == want:
		wrong.text = r.extras
		wrong.right = nil
	case r.Problem != "":
		wrong.text = r.Problem
	case r.Rounded != "":
		wrong.text = "the value " + r.Rounded
	case r.looksRounded:
		wrong.text += fmt.Sprintf(", and looks rounded to %d digits, as by a spreadsheet", keptDigits)
	}
	if isSuspect && wrong.right != nil {
		wrong.right.isSuspect = true
	}
	s.report.add(wrong)
}

// expect asks the oracle for some points, and returns how many it could give.
func (s *scan) expect(ctx context.Context, want []uint64, points []grid.Point) (int, error) {
	if s.cursor(ctx, want, points) == nil {
		return len(points), nil
	}
	s.cursor = s.oracle.Cursor() // The old one may have stopped anywhere.
	for i := range points {
		if err := s.cursor(ctx, want[i:i+1], points[i:i+1]); err != nil {
			s.cursor = s.oracle.Cursor()
			return i, err
		}
	}
	return len(points), nil
}

// isTooLong recognises an oracle's error for a value that is longer than any in a file.
func isTooLong(err error) bool { return strings.Contains(err.Error(), "which no table holds") }

// cannotCheck explains an oracle's error. It is a refusal, unless it shows the row to be wrong.
func (s *scan) cannotCheck(position int64, point grid.Point, cause error) error {
	if isTooLong(cause) {
		return fmt.Errorf("%s %d (%s): this row cannot be right: %s",
			s.file.unit, position, s.describe(point), cause.Error())
	}
	return refusal.Errorf("%s %d (%s) could not be checked: %w", s.file.unit, position, s.describe(point), cause)
}

// compare judges count of the cells, whose points are set.
func (s *scan) compare(ctx context.Context, cells *format.Cells, at, count int) error {
	known, err := s.expect(ctx, s.want[at:at+count], s.points[at:at+count])
	for i := at; i < at+known; i++ {
		if s.found[i] != s.want[i] {
			s.judge(s.sampleOf(cells, i), s.points[i], s.want[i], false)
		}
	}
	if err != nil {
		return s.cannotCheck(cells.Position(at+known), s.points[at+known], err)
	}
	return nil
}
