package verify

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

const (
	// noResidue equals nothing that an oracle expects, since residues are below 2^63.
	noResidue = math.MaxUint64
	// maxHeld keeps the held rows of a worker within some tens of megabytes.
	maxHeld = 1 << 18
	// suspectTime is how long the oracle gets for a row whose index may be mistyped.
	suspectTime = time.Second
)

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
		value := new(big.Int).SetBytes(cells.DoubleWords[i])
		if value.BitLen() == 128 {
			value.Sub(value, new(big.Int).Lsh(big.NewInt(1), 128))
		}
		s.text = value.Append(s.text[:0], 10)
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
	at, isFlawed := slices.BinarySearchFunc(cells.Flaws, i, func(flaw format.Flaw, row int) int { return flaw.Row - row })
	if isFlawed {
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
func (s *scan) judge(found sample, point grid.Point, want uint64, advice string) {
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
		place: where, point: s.describe(point), advice: advice,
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
		return fmt.Errorf("%s %d (%s): this row cannot be right: %s", s.file.unit, position, s.describe(point), cause.Error())
	}
	return refusal.Errorf("%s %d (%s) could not be checked: %w", s.file.unit, position, s.describe(point), cause)
}

// compare judges count of the cells, whose points are set.
func (s *scan) compare(ctx context.Context, cells *format.Cells, at, count int) error {
	known, err := s.expect(ctx, s.want[at:at+count], s.points[at:at+count])
	for i := at; i < at+known; i++ {
		if s.found[i] != s.want[i] {
			s.judge(s.sampleOf(cells, i), s.points[i], s.want[i], "")
		}
	}
	if err != nil {
		return s.cannotCheck(cells.Position(at+known), s.points[at+known], err)
	}
	return nil
}

// A heldRow waits to be compared.
type heldRow struct {
	row int64
	sample
	// suspicion is nil unless the row's index may be mistyped, and so far off that
	// the oracle would take hours to get there.
	suspicion error
}

var errFarOff = errors.New("it is far from the other rows, and takes long to reach; is its index mistyped?")

// An implausible is the suspicion of a row whose value has the wrong length for its point.
type implausible struct{ error }

// suspect returns the suspicion of a row that does not follow the one before it.
func (s *scan) suspect(cells *format.Cells, at int, row int64) error {
	// isOdd is set for a jump that a right file would not have, or that breaks its habit.
	var isOdd bool
	switch {
	case s.ledger.set != nil:
		if isOdd = row-s.ledger.span.first >= s.ledger.set.mostRows; !isOdd {
			return nil
		}
	case len(s.segments) > 0:
		isOdd = row > s.next && (!s.ledger.maySkip || s.segments[len(s.segments)-1].rows > 1)
	}
	if measurer, ok := s.Definition.(definition.Measurer); ok && s.mod == 0 && len(cells.Flaws) == 0 {
		if err := definition.CheckLength(s.Definition, s.points[at], len(absolute(s.textOf(cells, at)))); err != nil {
			return implausible{err}
		}
		if _, isKnown := measurer.DigitsAt(s.points[at]); isKnown {
			return nil
		}
	}
	if isOdd {
		return errFarOff
	}
	return nil
}

// compareHeld judges the held rows, in the table's order.
func (s *scan) compareHeld(ctx context.Context) error {
	held := s.held
	s.held = s.held[:0]
	slices.SortStableFunc(held, func(a, b heldRow) int { return cmp.Compare(a.row, b.row) })
	points := make([]grid.Point, min(len(held), format.MaxCells))
	want := make([]uint64, len(points))
	for len(held) > 0 && ctx.Err() == nil {
		if held[0].suspicion != nil {
			s.compareSuspect(ctx, held[0])
			held = held[1:]
			continue
		}
		count := 0
		for ; count < min(len(held), len(points)) && held[count].suspicion == nil; count++ {
			points[count] = s.locator.point(held[count].row)
		}
		known, err := s.expect(ctx, want[:count], points[:count])
		for i := range known {
			s.judge(held[i].sample, points[i], want[i], "")
		}
		if err != nil {
			return s.cannotCheck(held[known].position, points[known], err)
		}
		held = held[count:]
	}
	return ctx.Err()
}

// compareSuspect gives the oracle a short time. Once that has run out for one row, it
// is not asked about any other suspect.
func (s *scan) compareSuspect(ctx context.Context, suspect heldRow) {
	point := s.locator.point(suspect.row)
	_, isImplausible := errors.AsType[implausible](suspect.suspicion)
	cause := suspect.suspicion
	if !s.hasGivenUp.Load() {
		limited, cancel := context.WithTimeout(ctx, suspectTime)
		defer cancel()
		var want [1]uint64
		err := s.cursor(limited, want[:], []grid.Point{point})
		if err == nil {
			s.judge(suspect.sample, point, want[0], s.adviceFor(suspect))
			return
		}
		s.cursor = s.oracle.Cursor()
		if limited.Err() != nil {
			s.hasGivenUp.Store(true)
		} else if !isImplausible {
			cause = err
			isImplausible = isTooLong(err)
		}
	}
	if isImplausible {
		s.report.wrong++
		s.report.add(fault{place: place{s.file, suspect.position}, point: s.describe(point), text: cause.Error()})
		return
	}
	s.report.unchecked = cmp.Or(s.report.unchecked, inFile(s.file.path, s.cannotCheck(suspect.position, point, cause)))
}

// adviceFor returns what to add if a suspect proves wrong. The first row of a block
// is a suspect only by its length, which says nothing about its index.
func (s *scan) adviceFor(suspect heldRow) string {
	if s.segments[0].first == suspect.row {
		return ""
	}
	return "is the index mistyped?"
}
