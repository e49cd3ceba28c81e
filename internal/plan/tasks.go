package plan

import (
	"math"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/vector"
)

const (
	// pageBytes keeps a page in the processor's cache from the kernel to the file.
	pageBytes = 256 << 10
	// taskBytes makes a worker's seek small beside the rows that follow it.
	taskBytes = 4 << 20
	// A page holds a multiple of the kernels' lanes, unless its values are too long for them.
	lanes = vector.Lanes
	// extraBytes is the size of one cell of an extra column.
	extraBytes = 8
)

// Values is the Axis of a task that computes values.
const Values = -1

// A Task is consecutive rows for one worker. It makes a chunk for each page of them.
type Task struct {
	First, Count int64
	// Axis is the one whose column the task encodes, or Values.
	Axis        int
	StartsGroup bool
	// Position orders the tasks of a file: each starts at the sum of the Counts before it.
	Position int64

	// A page has as many rows as the file has before it, but within these limits.
	leastPageRows, mostPageRows int64
}

// TakePage removes the first page from a task, and returns it as a task of its own.
func (t *Task) TakePage() Task {
	page := *t
	page.Count = min(t.Count, t.mostPageRows, max(t.leastPageRows, t.Position))
	t.First += page.Count
	t.Count -= page.Count
	t.Position += page.Count
	return page
}

// Tasks cuts the rows of one file. For each group it gives the tasks of every axis in
// turn, and then those of the values. A format with no groups has only the latter.
type Tasks struct {
	plan          *Plan
	profile       Profile
	grouping      format.Grouping
	leastPageRows int64

	group, groups        int64 // how many are begun, and how many there are
	groupFirst, groupEnd int64
	column               int // an axis, or the number of axes for the values
	row, position        int64
}

// Tasks returns those of the rows in a profile. If someone is waiting for the first
// rows, pages of text start small and double, so that a slow table shows them soon.
func (p *Plan) Tasks(profile Profile, isAwaited bool) *Tasks {
	t := &Tasks{
		plan: p, profile: profile, leastPageRows: math.MaxInt64,
		groupEnd: profile.First, column: len(p.Schema.Axes), row: profile.First,
	}
	var isGrouped bool
	if t.grouping, isGrouped = p.grouping(); isGrouped {
		t.groups = countGroups(t.grouping, profile.Weight)
		return t
	}
	t.groupEnd += profile.Count
	switch {
	case isAwaited && p.isMeasured:
		t.leastPageRows = lanes // these kernels make that many rows as quickly as one
	case isAwaited:
		t.leastPageRows = 1
	}
	return t
}

// Next returns the next task, if there is one.
func (t *Tasks) Next() (task Task, ok bool) {
	valueColumn := len(t.plan.Schema.Axes)
	for t.row == t.groupEnd {
		switch {
		case t.column < valueColumn:
			t.column++
		case t.group < t.groups:
			t.beginGroup()
		default:
			return Task{}, false
		}
		t.row = t.groupFirst
	}
	if t.column == valueColumn {
		task = t.plan.ValueTask(t.row, t.groupEnd-t.row)
		task.leastPageRows = t.leastPageRows
	} else {
		count := min(t.groupEnd-t.row, t.grouping.AxisRows)
		task = Task{First: t.row, Count: count, Axis: t.column, leastPageRows: count, mostPageRows: count}
	}
	task.StartsGroup = t.groups > 0 && t.column == 0 && t.row == t.groupFirst
	task.Position = t.position
	t.row += task.Count
	t.position += task.Count
	return task, true
}

// beginGroup moves on to the next group. One that has no rows makes no tasks.
func (t *Tasks) beginGroup() {
	t.group++
	t.column = 0
	t.groupFirst = t.groupEnd
	t.groupEnd = max(t.groupFirst, t.profile.rowAt(float64(t.group)/float64(t.groups)))
}

// ValueTask takes one task, of whole pages, from the start of some rows.
func (p *Plan) ValueTask(first, rows int64) Task {
	count := min(rows, taskBytes/p.rowBytes(p.Table.Digits(first, 1))+1)
	digits := p.Table.Digits(first, count)
	// Where the values grow quickly, the first one's length gave too many rows.
	for count > lanes && count > 2*taskBytes/p.rowBytes(digits) {
		count /= 2
		digits = p.Table.Digits(first, count)
	}
	pageRows := p.pageRows(digits)
	pages := (count + pageRows - 1) / pageRows
	return Task{
		First: first, Count: min(rows, pages*pageRows), Axis: Values,
		leastPageRows: pageRows, mostPageRows: pageRows,
	}
}

// rowBytes is roughly what a row takes in a page.
func (p *Plan) rowBytes(digits int64) int64 {
	extras := extraBytes * int64(len(p.Schema.Extras))
	switch p.Schema.Type {
	case format.TypeInt64:
		return 8 + extras
	case format.TypeDecimal:
		return 16 + extras
	}
	return digits + rowOverhead + extras
}

// pageRows returns the rows in a page of values of up to some digits.
func (p *Plan) pageRows(digits int64) int64 {
	rowBytes := p.rowBytes(digits)
	if digits > decimal.MaxLaneDigits || lanes*rowBytes > p.maxPageBytes {
		return 1
	}
	return max(lanes, min(pageBytes, p.maxPageBytes)/rowBytes/lanes*lanes)
}
