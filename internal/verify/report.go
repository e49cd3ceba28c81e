package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

// maxFaults is how many faults a report spells out.
const maxFaults = 10

// A fileName is how messages speak of a file.
type fileName struct {
	path  string
	unit  string // "line" or "row"
	order int64  // among the files of a check, from 1
}

// A place is a line or a row of a file, from 1. The position 0 is the file as a whole.
type place struct {
	file     *fileName
	position int64
}

func (p place) compare(other place) int {
	return cmp.Or(cmp.Compare(p.file.order, other.file.order), cmp.Compare(p.position, other.position))
}

// A fault is one line of a report.
type fault struct {
	place
	point string // may be empty
	text  string
	right *rightValue // nil unless the value is at fault
}

func (f fault) String() string {
	text := f.file.path
	if f.position > 0 {
		text += fmt.Sprintf(": %s %d", f.file.unit, f.position)
	}
	if f.point != "" {
		text += " (" + f.point + ")"
	}
	text += ": " + f.text
	if f.right != nil {
		text += "; " + f.right.String()
	}
	if f.right != nil && f.right.isSuspect {
		text += "; is the index mistyped?"
	}
	return text
}

// A report holds the first faults in the order of the files, and counts them all.
type report struct {
	faults                    []fault
	wrong, missing, misplaced int64 // rows
	// unchecked is the refusal for the first row that was passed over.
	unchecked error
}

func (r *report) hasFaults() bool { return len(r.faults) > 0 }

// hasRoomFor says whether a fault at a place would be among the first.
func (r *report) hasRoomFor(where place) bool {
	return len(r.faults) < maxFaults || where.compare(r.faults[maxFaults-1].place) < 0
}

// add does not count the fault.
func (r *report) add(found fault) {
	at := len(r.faults)
	for at > 0 && found.compare(r.faults[at-1].place) < 0 {
		at--
	}
	r.faults = slices.Insert(r.faults, at, found)
	r.faults = r.faults[:min(len(r.faults), maxFaults)]
}

func (r *report) merge(other *report) {
	for _, found := range other.faults {
		r.add(found)
	}
	r.wrong += other.wrong
	r.missing += other.missing
	r.misplaced += other.misplaced
	r.unchecked = cmp.Or(r.unchecked, other.unchecked)
}

// summary counts the faults among the rows that were read.
func (r *report) summary(rows int64) string {
	var counts []string
	count := func(n int64, state string) {
		if n > 0 {
			counts = append(counts, fmt.Sprintf("%s %s %s", humanize.Comma(n), plural(n, "row is", "rows are"), state))
		}
	}
	count(r.wrong, "wrong")
	count(r.misplaced, "out of place")
	count(r.missing, "missing")
	return fmt.Sprintf("%s; %s %s read", strings.Join(counts, ", "), humanize.Comma(rows), plural(rows, "was", "were"))
}

// A failure is the error for files that have faults.
type failure struct {
	lines []string
	// faulty is how many rows are wrong or out of place.
	faulty int64
}

func (f *failure) Error() string { return strings.Join(f.lines, "\n") }

// newFailure writes out the report. Unless it is nil, stop is why the check ended early.
func (c *check) newFailure(stop error) *failure {
	f := &failure{faulty: c.report.wrong + c.report.misplaced}
	for _, found := range c.report.faults {
		f.lines = append(f.lines, found.String())
	}
	for _, err := range []error{c.report.unchecked, stop} {
		if err != nil && !errors.Is(err, errTrialFailed) {
			f.lines = append(f.lines, err.Error())
		}
	}
	summary := c.path + ": " + c.report.summary(c.rows)
	if stop != nil {
		summary += " before the check stopped"
	}
	f.lines = append(f.lines, summary)
	return f
}

func plural(count int64, one, many string) string {
	if count == 1 {
		return one
	}
	return many
}

// andMore goes after the first of some things, and ends in their verb.
func andMore(count int64, one, many string) string {
	if count == 1 {
		return " " + one
	}
	return fmt.Sprintf(" and %s more %s", humanize.Comma(count-1), many)
}

// abridge leaves out the middle of a long value.
func abridge(text []byte) string {
	const shown = 20 // characters at each end
	if len(text) <= 3*shown {
		return string(text)
	}
	return fmt.Sprintf("%s...%s (%d digits)", text[:shown], text[len(text)-shown:], len(absolute(text)))
}
