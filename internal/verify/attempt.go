package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/textfile"
)

// An attempt is one way to read some files as the rows of a table.
type attempt struct {
	*subject
	path  string // of the one file, or of the folder
	files []file
	// isUnordered is set for another program's folder, whose files have no order.
	isUnordered bool
	span        *span // nil for the whole table
	column      string
	shift       int64
	workers     int
	// isTrial is set where it only matters whether there is any fault.
	isTrial bool
}

// An outcome is what an attempt found.
type outcome struct {
	Verdict
	plan *plan // of the first file that has rows
	// ranges are those that the files were checked against.
	ranges []definition.Column
	// mostRows is at least how many rows the files have.
	mostRows int64
}

// given checks files against the definition that the user gave.
func (o Options) given(ctx context.Context, path string, files []file, isUnordered bool) (Verdict, error) {
	s, err := openSubject(o.Spec, o)
	if err != nil {
		return Verdict{}, err
	}
	defer s.close()
	a := attempt{
		subject: s, path: path, files: files, isUnordered: isUnordered,
		column: o.Column, shift: o.Shift, workers: o.Workers,
	}
	if o.OEIS {
		if reader, _ := readerOf(path); reader != nil { // An error comes again when the file is opened.
			return Verdict{}, refusal.Errorf("%s is not text, and --oeis checks a b-file; drop it", path)
		}
	}
	start := time.Now()
	found, err := a.run(ctx)
	if faults, ok := errors.AsType[*failure](err); ok {
		faults.lines = append(faults.lines, a.hints(ctx, found, faults, time.Since(start))...)
	}
	if o.OEIS {
		err = withBrokenRules(ctx, a, found, err)
	}
	return found.Verdict, err
}

func (a attempt) run(ctx context.Context) (found outcome, err error) {
	found.Files = len(a.files)
	found.Parts = len(a.files)
	first, err := a.inspect(&found)
	if err != nil {
		return found, err
	}
	found.ranges = a.axes
	if first != nil {
		found.Column = found.plan.valueName
		if found.ranges, err = a.findRanges(ctx, found.plan, first); err != nil {
			return found, err
		}
	} else if slices.ContainsFunc(a.axes, isOpen) {
		return found, inFile(a.path, textfile.ErrEmpty)
	}
	c, err := startCheck(ctx, a.subject, a.path, found.ranges, a.workers)
	if err != nil {
		return found, err
	}
	c.isTrial = a.isTrial
	if first != nil && found.plan.placing == byCount && slices.ContainsFunc(a.axes, isOpen) && c.rowsOfTable() > 0 {
		found.Start = c.describeRow(0)
	}
	err = c.finish(ctx, a.submit(c, &found, first))
	found.Rows = c.rows
	found.Warnings = c.warnings
	return found, err
}

// inspect sets the plan, sees that every file agrees with it, and returns the first
// file that has rows, closed. It returns nil if none has any.
func (a attempt) inspect(found *outcome) (first *openFile, err error) {
	for _, f := range a.files {
		opened, err := f.open()
		if err != nil {
			return nil, err
		}
		opened.close()
		if opened.isEmptyText() || opened.Rows == 0 {
			continue
		}
		p, err := a.planFor(opened)
		switch {
		case err != nil:
			return nil, err
		case first == nil:
			first = opened
			found.plan = p
		case !p.placesAlike(found.plan):
			return nil, fmt.Errorf("%s: its columns show other axes than those of %s", f.path, first.path)
		}
		found.mostRows += opened.mostRows()
	}
	return first, nil
}

func (a attempt) planFor(f *openFile) (*plan, error) {
	if err := requireColumns(f, a.extras); err != nil {
		return nil, err
	}
	return newPlan(f, a.axes, a.column, a.shift)
}

func requireColumns(f *openFile, names []string) error {
	for _, name := range names {
		if !slices.Contains(f.Names, name) {
			return fmt.Errorf("%s: the column %s is missing", f.path, name)
		}
	}
	return nil
}

// eachFile opens each file that has rows, and hands it to do, which must see that it is closed.
func (a attempt) eachFile(do func(*openFile, *plan) error) error {
	for _, f := range a.files {
		opened, err := f.open()
		if err != nil {
			return err
		}
		if opened.isEmptyText() || opened.Rows == 0 {
			opened.close()
			continue
		}
		p, err := a.planFor(opened)
		if err != nil {
			opened.close()
			return err
		}
		if err := do(opened, p); err != nil {
			return err
		}
	}
	return nil
}

// hasOrder says whether the rows must come in the table's order.
func (a attempt) hasOrder(p *plan, first *openFile) bool {
	return p.placing == byCount || first.Text != nil && !a.isUnordered
}

// submit queues every file, with one ledger for them all.
func (a attempt) submit(c *check, found *outcome, first *openFile) error {
	l := &ledger{check: c, path: a.path, span: span{0, c.rowsOfTable()}}
	if a.span != nil {
		l.span = *a.span
	}
	if first != nil {
		l.maySkip = found.plan.maySkip && len(a.files) == 1
		if !a.hasOrder(found.plan, first) {
			l.set = newRowSet(l.span, found.mostRows)
		}
	}
	err := a.eachFile(func(f *openFile, p *plan) error {
		if f.path == first.path {
			c.warnings = append(c.warnings, p.warnings(f)...)
		}
		return c.submit(f, p, l)
	})
	if err != nil {
		return err
	}
	return c.queue.then(l.close)
}
