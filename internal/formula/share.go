package formula

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/grid"
)

// Tasks are cut by their digits, so a table of long sums with short values may be one task,
// and leave every other worker idle. Where rows do not depend on one another, a filler that
// finds them slow has assistants take some, on the cores that no filler is using.

const (
	// stretchRows is how many rows are timed together, or shared out together.
	stretchRows = 64
	// slowRow is the time from which a row repays handing it to another goroutine.
	slowRow = 20 * time.Microsecond
	// All assistants together may hold one part in assistantShare of the memory.
	assistantShare = 8
)

// A crew lends assistants to the fillers of one table.
type crew struct {
	cores int64
	// hire makes an assistant, and replace a filler with all of its memory.
	hire, replace func() *filler
	busy          atomic.Int64 // fillers and assistants

	mutex sync.Mutex
	idle  []*filler
}

// borrow returns an assistant, or nil if every core is busy.
func (c *crew) borrow() *filler {
	if c.busy.Add(1) > c.cores {
		c.busy.Add(-1)
		return nil
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.idle) == 0 {
		return c.hire()
	}
	assistant := c.idle[len(c.idle)-1]
	c.idle = c.idle[:len(c.idle)-1]
	return assistant
}

// giveBack returns an assistant. One that failed is nil, since its state cannot be trusted.
func (c *crew) giveBack(assistant *filler) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if assistant != nil {
		c.idle = append(c.idle, assistant)
	}
	c.busy.Add(-1)
}

// fillWithCrew fills rows a stretch at a time, and shares those that follow a slow one.
func (f *filler) fillWithCrew(ctx context.Context, out *batch.Batch, first, count int64) error {
	f.crew.busy.Add(1)
	defer f.crew.busy.Add(-1)
	for count > 0 {
		rows, start := min(count, stretchRows), time.Now()
		fill := f.fillAlone
		if f.isSlow && rows > 1 {
			fill = f.fillShared
		}
		if err := fill(ctx, out, first, rows); err != nil {
			return err
		}
		f.isSlow = time.Since(start) > time.Duration(rows)*slowRow
		first += rows
		count -= rows
	}
	return nil
}

// sharedRows are a stretch that several goroutines take in turn, each in rising order.
type sharedRows struct {
	points []grid.Point
	values []exact.Value
	isDone []bool
	taken  atomic.Int64
}

// work computes rows until none is left, or until one fails, which ends the stretch for all.
func (s *sharedRows) work(ctx context.Context, f *filler) (row int, err error) {
	for {
		row := int(s.taken.Add(1) - 1)
		if row >= len(s.points) {
			return row, nil
		}
		if s.values[row], err = f.row(ctx, s.points[row]); err != nil {
			s.taken.Store(int64(len(s.points)))
			return row, err
		}
		s.isDone[row] = true
	}
}

// fillShared gives the rows and the error that fillAlone would. An assistant has less memory,
// so the filler itself does any row that one fails at.
func (f *filler) fillShared(ctx context.Context, out *batch.Batch, first, count int64) error {
	s := &sharedRows{values: make([]exact.Value, count), isDone: make([]bool, count)}
	for p := range f.grid.Points(first, count) {
		s.points = append(s.points, p)
	}
	var assistants sync.WaitGroup
	for range count - 1 {
		assistant := f.crew.borrow()
		if assistant == nil {
			break
		}
		assistants.Go(func() {
			assistant.budget.SetContext(ctx)
			if _, err := s.work(ctx, assistant); err != nil {
				assistant = nil
			}
			f.crew.giveBack(assistant)
		})
	}
	failedRow, failure := s.work(ctx, f)
	assistants.Wait()

	for row, value := range s.values {
		switch {
		case row == failedRow:
			return failure
		case !s.isDone[row]:
			if failure != nil {
				*f = *f.crew.replace()
			}
			return f.fillAlone(ctx, out, first+int64(row), count-int64(row))
		}
		appendValue(out, value)
	}
	return nil
}
