package verify

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"sync/atomic"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/refusal"
)

// serialWorkers is as many as gain anything where each must walk to its own rows.
const serialWorkers = 4

// A check runs through the files of one table, in order. Its methods may return
// before their file has been checked, and finish gives the verdict.
type check struct {
	*subject
	path    string
	ranges  []definition.Column // the subject's axes, with every range filled in
	oracle  *oracle.Oracle
	queue   *queue[worker]
	isTrial bool

	// These belong to the goroutine that submits.
	report   report
	warnings []string
	rows     int64
	files    int64
	opened   map[*openFile]bool
	current  *ledger // that of the last rows to be committed, until it is closed

	// scanned and expected count rows for the progress bar.
	scanned  atomic.Int64
	expected int64
	// hasGivenUp is set once a suspect row has run out of time.
	hasGivenUp atomic.Bool
}

// startCheck starts the workers for a table. Its finish stops them.
func startCheck(ctx context.Context, s *subject, path string, ranges []definition.Column, workers int) (*check, error) {
	c := &check{subject: s, path: path, ranges: ranges, opened: map[*openFile]bool{}}
	var err error
	c.oracle, err = s.Oracle(ctx, definition.RangesOf(ranges), s.mod)
	if errors.Is(err, errOtherStream) {
		return nil, inFile(path, err)
	} else if err != nil {
		return nil, refusal.Errorf("%s: %s could not be checked: %w", path, c.describeRanges(), err)
	}
	if c.oracle.Serial {
		workers = min(workers, serialWorkers)
	}
	c.expected = c.rowsOfTable()
	c.queue = newQueue[worker](ctx, workers)
	return c, nil
}

func (c *check) rowsOfTable() int64 { return c.oracle.Grid.Rows() }

func (c *check) describeRow(row int64) string { return c.describe(c.oracle.Grid.Point(row)) }

func (c *check) describeRanges() string {
	ranges := definition.RangesOf(c.ranges)
	if c.oracle != nil {
		ranges = c.oracle.Grid.Ranges()
	}
	var words []string
	for _, r := range ranges {
		r.Spans = r.First != r.Last || r.From != r.To
		words = append(words, r.String())
	}
	return strings.Join(words, " ")
}

// errTrialFailed ends a trial at its first fault.
var errTrialFailed = errors.New("the trial has found a fault")

// submit queues the blocks of a file, and sees that it is closed.
func (c *check) submit(f *openFile, p *plan, l *ledger) error {
	c.closeLater(f)
	c.files++
	name := &fileName{path: f.path, order: c.files, unit: "row"}
	if f.Text != nil {
		name.unit = "line"
	}
	err := f.eachBlock(func(block format.Block) error {
		s := &scan{check: c, plan: p, ledger: l, file: name, next: noRow}
		if p.placing == byCount {
			s.next = l.span.first + l.counted
			l.counted += block.Len(&p.selection)
		}
		return c.queue.submit(func(ctx context.Context, w *worker) func() error {
			err := s.run(ctx, w, block)
			return func() error { return cmp.Or(c.commit(s), inFile(f.path, err)) }
		})
	})
	if err != nil {
		return err
	}
	return c.queue.then(func() error {
		f.close()
		delete(c.opened, f)
		return nil
	})
}

// closeLater has finish close a file, once no worker can be reading it.
func (c *check) closeLater(f *openFile) { c.opened[f] = true }

func (c *check) commit(s *scan) error {
	c.current = s.ledger
	c.rows += s.rows
	c.report.merge(&s.report)
	s.ledger.add(s.segments, &c.report)
	if c.isTrial && c.report.hasFaults() {
		return errTrialFailed
	}
	return nil
}

// finish waits for the jobs, and returns a *failure if they found any fault. The
// error is one that the caller met after submitting them, or nil.
func (c *check) finish(ctx context.Context, later error) error {
	stop := cmp.Or(c.queue.wait(), later)
	c.queue.close()
	for f := range c.opened {
		f.close()
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if c.current != nil {
		c.current.abandon()
	}
	switch {
	case !c.report.hasFaults():
		return cmp.Or(stop, c.report.unchecked)
	case c.isTrial:
		return errTrialFailed
	}
	c.findRightValues(ctx)
	return c.newFailure(stop)
}
