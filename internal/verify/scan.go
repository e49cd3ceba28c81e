package verify

import (
	"cmp"
	"context"
	"fmt"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/progress"
)

// noRow is the row that a scan expects before it has seen any.
const noRow = -1

// A worker holds what one goroutine reuses from block to block.
type worker struct {
	cursor  oracle.Cursor
	locator locator
	// points, found and want have a place for each of the current cells.
	points [format.MaxCells]grid.Point
	found  [format.MaxCells]uint64
	want   [format.MaxCells]uint64
	text   []byte
	held   []heldRow
}

// A scan checks one block.
type scan struct {
	*check
	*worker
	plan   *plan
	ledger *ledger
	file   *fileName

	next     int64 // the table's row that would follow the last one
	rows     int64
	segments []segment
	report   report
}

// run returns an error if it could not go through the whole block.
func (s *scan) run(ctx context.Context, w *worker, block format.Block) error {
	s.worker = w
	if w.cursor == nil {
		w.cursor = s.oracle.Cursor()
		w.locator = locator{grid: s.oracle.Grid}
	}
	w.held = w.held[:0]
	err := s.plan.scan(block, s.plan.selection, func(cells *format.Cells) error { return s.visit(ctx, cells) })
	// The rows that are held come before whatever stopped the scan.
	return cmp.Or(s.compareHeld(ctx), err)
}

func (s *scan) visit(ctx context.Context, cells *format.Cells) error {
	s.findResidues(cells)
	for at := 0; at < cells.Count; {
		row := s.next
		count := s.follow(cells, at, row)
		if count == 0 {
			row = s.locate(cells, at)
			count = s.follow(cells, at, row)
		}
		if count == 0 {
			s.noteOutside(cells, at, row)
			at++
			continue
		}
		if err := s.take(ctx, cells, at, count, row); err != nil {
			return err
		}
		at += count
	}
	s.rows += int64(cells.Count)
	if s.isTrial && s.report.hasFaults() {
		return errTrialFailed
	}
	scanned := s.scanned.Add(int64(cells.Count))
	return progress.Report(ctx, "checking the rows", float64(scanned), float64(s.expected))
}

// locate returns the table's row for one of the cells, or noRow.
func (s *scan) locate(cells *format.Cells, at int) int64 {
	switch s.plan.placing {
	case byCount:
		return s.next
	case byNumber:
		return cells.Indices[0][at]
	}
	point := s.plan.pointOf(s.ranges, cells, at)
	if row, ok := s.locator.row(&point); ok {
		return row
	}
	return noRow
}

// follow returns how many of the cells from at on are the table's rows from row on,
// and sets their points.
func (s *scan) follow(cells *format.Cells, at int, row int64) (count int) {
	if !s.ledger.span.contains(row) {
		return 0
	}
	most := int(min(int64(cells.Count-at), s.ledger.span.end()-row))
	if s.plan.placing == byNumber {
		most = countMatching(cells.Indices[0][at:at+most], row, 1)
	}
	for run := range s.oracle.Grid.Runs(row, int64(most)) {
		start := at + count
		length := int(run.Count)
		if s.plan.placing == byAxes {
			for i := range s.plan.indices {
				index := &s.plan.indices[i]
				step := int64(0)
				if index.axis == run.Axis {
					step = 1
				}
				length = countMatching(cells.Indices[i][start:start+length], run.Start[index.axis], step)
			}
		}
		points := s.points[start : start+length]
		for i := range points {
			points[i] = run.Start
			points[i][run.Axis] += int64(i)
		}
		count += length
		if length < int(run.Count) {
			break
		}
	}
	return count
}

// countMatching returns how many values at the start go up from first by step.
func countMatching(values []int64, first, step int64) int {
	for i, value := range values {
		if value != first {
			return i
		}
		first += step
	}
	return len(values)
}

// noteOutside reports a row that the file must not hold. The table's row may be noRow.
func (s *scan) noteOutside(cells *format.Cells, at int, row int64) {
	s.report.misplaced++
	where := place{s.file, cells.Position(at)}
	if !s.report.hasRoomFor(where) {
		return
	}
	found := fault{place: where}
	switch {
	case row >= 0 && row < s.rowsOfTable():
		found.point = s.describeRow(row)
		found.text = "the row belongs to another part"
	case s.plan.placing == byAxes:
		point := s.plan.pointOf(s.ranges, cells, at)
		found.point = s.describe(point)
		found.text = "the row lies outside the table, which is " + s.describeRanges()
		if s.isStray(point) {
			found.text = "the row is out of order; is its index mistyped?"
		}
	default:
		found.text = fmt.Sprintf("the row lies outside the %d rows of %s", s.rowsOfTable(), s.describeRanges())
	}
	s.report.add(found)
}

// isStray says whether a point is outside the table only because the survey left it out.
func (s *scan) isStray(point grid.Point) (isStray bool) {
	for i, axis := range s.ranges {
		if point[i] < axis.Min {
			return false
		}
		isStray = isStray || !axis.Given && axis.IsConstant() && point[i] > axis.Last
	}
	return isStray
}

// take records and compares count of the cells, which are the table's rows from row on.
func (s *scan) take(ctx context.Context, cells *format.Cells, at, count int, row int64) error {
	// Fewer rows than this are held back, so that the oracle gets scattered rows in
	// order. It may have to walk from the table's start to each row that goes back.
	const fewestDirect = 32
	follows := row == s.next && len(s.segments) > 0
	held := heldRow{row: row}
	if count < fewestDirect && !follows {
		held.suspicion = s.suspect(cells, at, row)
	}
	s.record(follows, segment{
		span:  span{row, int64(count)},
		start: place{s.file, cells.Position(at)}, lastPosition: cells.Position(at + count - 1),
	})
	s.next = row + int64(count)
	if count < fewestDirect {
		for i := at; i < at+count; i++ {
			held.sample = s.sampleOf(cells, i)
			s.held = append(s.held, held)
			held.row++
			if held.suspicion != nil { // The rows that follow a suspect are as far off.
				held.suspicion = errFarOff
			}
		}
		if len(s.held) < maxHeld {
			return nil
		}
		return s.compareHeld(ctx)
	}
	if follows || s.ledger.set == nil {
		if err := s.compareHeld(ctx); err != nil {
			return err
		}
	}
	return s.compare(ctx, cells, at, count)
}

// record notes some rows for the ledger.
func (s *scan) record(follows bool, rows segment) {
	if follows {
		last := &s.segments[len(s.segments)-1]
		last.rows += rows.rows
		last.lastPosition = rows.lastPosition
		return
	}
	// A set takes its rows in any order, so a large shuffled block need not keep them all.
	if len(s.segments) >= maxHeld && s.ledger.set != nil {
		s.ledger.add(s.segments, &s.report)
		s.segments = s.segments[:0]
	}
	s.segments = append(s.segments, rows)
}
