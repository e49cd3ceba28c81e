package table

import (
	"math/big"

	"github.com/summa/summa/output"
)

const (
	// pageBytes keeps a page in the processor's cache from the kernel to the file.
	pageBytes = 256 << 10
	// taskBytes makes a worker's seek small beside the rows that follow it.
	taskBytes = 4 << 20
	// groupBytes is a row group that readers handle well. Past 2 TB a file's
	// groups grow instead of multiplying, as far as maxGroupBytes.
	groupBytes    = 64 << 20
	maxGroupBytes = 4 << 30
	usualGroups   = 30_000

	// A page holds a multiple of the kernels' lanes, unless that is too large.
	lanes         = 16
	maxLaneDigits = 500_000
)

// A task is consecutive rows for one worker, in pages of pageRows. A task with
// no pageRows starts a row group instead.
type task struct {
	first, count, pageRows int64
	sequence               int64 // of its first chunk, in the file
}

// tasks cuts the rows of one file, by the table alone, so that the workers
// cannot change a byte.
type tasks struct {
	*plan
	first, count  int64
	group, groups int64
	row, groupEnd int64
	sequence      int64
	rest          task // what is left of a task that is handed out page by page
}

func (p *plan) newTasks(first, count int64) *tasks {
	t := &tasks{plan: p, first: first, count: count, row: first, groupEnd: first + count}
	if p.schema.Format == output.Parquet {
		t.groupEnd, t.groups = first, p.groupsOf(first, count)
	}
	return t
}

// groupsOf returns how many row groups a Parquet file of some rows has.
func (p *plan) groupsOf(first, count int64) int64 {
	of := func(size int64) int64 {
		weight := p.profile.weight(first, count)
		return weight.Quo(weight, big.NewInt(size)).Int64() + 1
	}
	return min(count, max(min(of(groupBytes), usualGroups), of(maxGroupBytes)))
}

// next returns the next task, or with onePage only its next page.
func (t *tasks) next(onePage bool) (next task, ok bool) {
	switch {
	case t.rest.count > 0:
	case t.row < t.groupEnd:
		t.rest = t.cut(t.row, t.groupEnd-t.row)
		t.row += t.rest.count
	case t.group < t.groups:
		next.first, next.count = t.profile.piece(t.first, t.count, t.group, t.groups)
		next.sequence = t.sequence
		t.group, t.groupEnd, t.sequence = t.group+1, next.first+next.count, t.sequence+1
		return next, true
	default:
		return next, false
	}
	next, next.sequence = t.rest, t.sequence
	if onePage {
		next.count = min(next.count, next.pageRows)
	}
	t.rest.first, t.rest.count = t.rest.first+next.count, t.rest.count-next.count
	t.sequence += (next.count + next.pageRows - 1) / next.pageRows
	return next, true
}

// cut takes one task from the start of some rows.
func (p *plan) cut(first, rows int64) task {
	count := min(rows, taskBytes/p.rowBytes(p.kernel.Digits(first, 1))+1)
	digits := p.kernel.Digits(first, count)
	for count > lanes && count*p.rowBytes(digits) > 2*taskBytes {
		count /= 2
		digits = p.kernel.Digits(first, count)
	}
	pageRows := pageRows(digits, p.rowBytes(digits))
	return task{first: first, count: min(rows, (count+pageRows-1)/pageRows*pageRows), pageRows: pageRows}
}

// rowBytes is roughly what a row takes in a page.
func (p *plan) rowBytes(digits int64) int64 {
	extras := 8 * int64(len(p.schema.Extras))
	switch p.schema.Type {
	case "int64":
		return 8 + extras
	case "decimal":
		return 16 + extras
	}
	return digits + rowWeight + extras
}

func pageRows(digits, rowBytes int64) int64 {
	if digits > maxLaneDigits {
		return 1
	}
	return max(lanes, pageBytes/rowBytes/lanes*lanes)
}

// pageSize bounds the bytes in a page of values up to these many digits.
func pageSize(digits int64) int64 { return max(pageBytes, digits, lanes*min(digits, maxLaneDigits)) }
