package verify

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/summa/summa/internal/textfile"
)

// A span is some consecutive rows of the table.
type span struct{ first, rows int64 }

func (s span) end() int64              { return s.first + s.rows }
func (s span) contains(row int64) bool { return s.first <= row && row < s.end() }

// A segment is a span that a file holds in order.
type segment struct {
	span
	start        place
	lastPosition int64
}

// A hole is a span that no file has shown yet.
type hole struct {
	span
	// after is the segment that came in its place, if the rows have an order.
	after segment
}

// maxHoles bounds the memory for a b-file that skips rows all the way through.
const maxHoles = 1 << 16

// A ledger sees that each row of a span comes once, and in order if the rows have one.
type ledger struct {
	check   *check
	path    string
	span    span
	maySkip bool
	isPart  bool
	// set is nil where the rows must come in order.
	set *rowSet
	// counted is how many rows have been submitted, of a file that has no index.
	counted int64

	last      segment // the zero segment, before any
	reached   int64   // how many of the span's rows lie before the furthest so far, or are it
	holes     []hole  // in order
	forgotten int64   // the rows of the holes past maxHoles
}

// add takes the segments of one block. For a set, any goroutine may call it.
func (l *ledger) add(segments []segment, faults *report) {
	if l.set != nil {
		l.set.add(segments, func(repeated segment) {
			l.misplace(faults, repeated, repeated.rows, "the row comes twice")
		})
		return
	}
	for _, next := range segments {
		due := l.span.first + l.reached
		switch {
		case next.first > due && len(l.holes) < maxHoles:
			l.holes = append(l.holes, hole{span{due, next.first - due}, next})
		case next.first > due:
			l.forgotten += next.first - due
		case next.first < due:
			l.goBack(faults, next, min(next.end(), due)-next.first)
		}
		l.reached = max(l.reached, next.end()-l.span.first)
		l.last = next
	}
}

// goBack reports a segment whose first rows lie before the furthest so far.
func (l *ledger) goBack(faults *report, next segment, rows int64) {
	repeated := rows - l.fill(span{next.first, rows})
	var text string
	switch previous := l.last.end() - 1; {
	case !faults.hasRoomFor(next.start):
	case next.first == previous && l.last.start.file == next.start.file:
		text = fmt.Sprintf("the row repeats %s %d", next.start.file.unit, l.last.lastPosition)
	default:
		text = "the row is out of order, after " + l.check.describeRow(previous)
	}
	l.misplace(faults, next, max(1, repeated), text)
}

func (l *ledger) misplace(faults *report, found segment, rows int64, text string) {
	faults.misplaced += rows
	if faults.hasRoomFor(found.start) {
		faults.add(fault{place: found.start, point: l.check.describeRow(found.first), text: text})
	}
}

// fill takes some rows out of the holes, and returns how many were in one.
func (l *ledger) fill(rows span) (filled int64) {
	from := sort.Search(len(l.holes), func(i int) bool { return l.holes[i].end() > rows.first })
	to := from
	var left []hole
	for ; to < len(l.holes) && l.holes[to].first < rows.end(); to++ {
		h := l.holes[to]
		filled += min(h.end(), rows.end()) - max(h.first, rows.first)
		if h.first < rows.first {
			left = append(left, hole{span{h.first, rows.first - h.first}, h.after})
		}
		if h.end() > rows.end() {
			left = append(left, hole{span{rows.end(), h.end() - rows.end()}, h.after})
		}
	}
	l.holes = slices.Replace(l.holes, from, to, left...)
	return filled
}

// close reports the rows that never came.
func (l *ledger) close() error {
	l.check.current = nil
	if l.set != nil {
		l.holes, l.forgotten = l.set.holes()
	} else if l.reached < l.span.rows {
		l.holes = append(l.holes, hole{span: span{l.span.first + l.reached, l.span.rows - l.reached}})
	}
	if l.span.rows > 0 && l.check.rows == 0 && !l.isPart {
		return inFile(l.path, textfile.ErrEmpty)
	}
	l.judgeHoles()
	return nil
}

// abandon reports the rows that are known to be missing, when a check ends early.
func (l *ledger) abandon() {
	if l.set == nil {
		l.judgeHoles()
	}
}

func (l *ledger) judgeHoles() {
	c := l.check
	skipped := l.forgotten
	var firstSkip *hole
	for _, h := range l.holes {
		isFirst := h.first == l.span.first
		isLast := h.end() == l.span.end()
		switch {
		case isFirst && isLast || l.isPart || l.set != nil && l.set.beyond > 0:
			l.miss(h)
		case isFirst && !c.differOnGivenAxis(h.first, h.end()):
			l.warn("the rows start at %s, partway through a range", c.describeRow(h.end()))
		case isLast && !c.differOnGivenAxis(h.first-1, h.end()-1):
			l.warn("the rows stop at %s, partway through a range", c.describeRow(h.first-1))
		case isFirst || isLast || !l.maySkip:
			l.miss(h)
		default:
			skipped += h.rows
			if firstSkip == nil {
				firstSkip = &h
			}
		}
	}
	if !l.maySkip {
		c.report.missing += l.forgotten
	} else if firstSkip != nil {
		l.warn("line %d: the row %s%s skipped",
			firstSkip.after.start.position, c.describeRow(firstSkip.first), andMore(skipped, "is", "are"))
	}
}

func (l *ledger) warn(format string, args ...any) {
	l.check.warnings = append(l.check.warnings, l.path+": "+fmt.Sprintf(format, args...))
}

func (l *ledger) miss(h hole) {
	c := l.check
	c.report.missing += h.rows
	found := fault{place: h.after.start}
	var before, after string
	switch last := l.last.start.file; {
	case found.file != nil:
		after = fmt.Sprintf("; this %s has %s", found.file.unit, c.describeRow(h.after.first))
	case last != nil:
		// The fault comes after all those of the file, and has no line of its own.
		found.file = &fileName{path: last.path, order: last.order + 1}
		before = fmt.Sprintf("it ends at %s %d, so ", last.unit, l.last.lastPosition)
	case l.set != nil && !l.isPart:
		found.file = &fileName{path: l.path}
	default:
		found.file = &fileName{path: l.path, order: math.MaxInt64}
	}
	if c.report.hasRoomFor(found.place) {
		found.text = fmt.Sprintf("%sthe row %s%s missing%s",
			before, c.describeRow(h.first), andMore(h.rows, "is", "are"), after)
		c.report.add(found)
	}
}

// differOnGivenAxis tells rows that the user asked for from those that the
// file's own extent merely suggests.
func (c *check) differOnGivenAxis(row, other int64) bool {
	p := c.oracle.Grid.Point(row)
	q := c.oracle.Grid.Point(other)
	for i, axis := range c.ranges {
		if axis.Given && p[i] != q[i] {
			return true
		}
	}
	return false
}
