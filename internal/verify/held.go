package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
)

// Rows that do not come in long segments are held back and sorted. That keeps a
// shuffled file from sending the oracle back and forth, and it leaves for last a row
// whose index is far too large.

const (
	// maxHeld keeps the held rows of a worker within some tens of megabytes.
	maxHeld = 1 << 18
	// suspectTime is how long the oracle gets for a row whose index may be mistyped.
	suspectTime = time.Second
)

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
	// The oracle crosses a gap of this many rows about as quickly as it goes on.
	const nearRows = 4
	// isOdd is set for a jump that a right file would not have, or that breaks its habit.
	var isOdd bool
	switch l := s.ledger; {
	case l.set != nil:
		isOdd = row-l.span.first >= l.set.mostRows
		if !isOdd {
			return nil
		}
	case len(s.segments) == 0:
		// Only the length can tell, and only where the file's own indices set the range.
		if l.isPart || s.plan.placing == byCount {
			return nil
		}
	case row-s.next <= nearRows:
		return nil
	default:
		isOdd = !l.maySkip || s.segments[len(s.segments)-1].rows > 1
	}
	if measurer, ok := s.Definition.(definition.Measurer); ok && s.mod == 0 && len(cells.Flaws) == 0 {
		if want, isKnown := measurer.DigitsAt(s.points[at]); isKnown {
			return checkLength(int64(len(absolute(s.textOf(cells, at)))), want)
		}
	}
	if isOdd {
		return errFarOff
	}
	return nil
}

// checkLength doubts only a value that is far too short. The wanted length is an
// engine's estimate, and a longer value vouches for the work of reaching it.
func checkLength(digits, want int64) error {
	const slack = 20
	if 2*digits+slack >= want {
		return nil
	}
	return implausible{fmt.Errorf("the value has %d digits, and should have about %d; is the index mistyped?",
		digits, want)}
}

// compareHeld judges the held rows, in the table's order.
func (s *scan) compareHeld(ctx context.Context) error {
	held := s.held
	s.held = s.held[:0]
	slices.SortStableFunc(held, func(a, b heldRow) int { return cmp.Compare(a.row, b.row) })
	points := make([]grid.Point, min(len(held), format.MaxCells))
	want := make([]uint64, len(points))
	for len(held) > 0 && ctx.Err() == nil {
		if s.isTrial && s.report.hasFaults() {
			return errTrialFailed
		}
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
			s.judge(held[i].sample, points[i], want[i], false)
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
			s.judge(suspect.sample, point, want[0], true)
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
