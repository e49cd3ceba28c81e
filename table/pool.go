package table

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/output"
)

// A run writes the files of one plan. Its workers keep their state from one
// file to the next.
type run struct {
	*plan
	start     time.Time
	workers   []*worker
	spare     []*output.Chunk
	stats     Stats
	additions atomic.Int64
	// The weight of the rows that are written, and of all that are to be.
	done, total float64
}

func newRun(p *plan, start time.Time) *run { return &run{plan: p, start: start} }

func (r *run) snapshot() Stats {
	stats, method := r.stats, r.kernel.Method()
	stats.Seconds, stats.Scheme, stats.CPU = time.Since(r.start).Seconds(), method.Scheme, r.config.CPU.String()
	if method.Additive {
		stats.Additions = new(r.additions.Load())
	}
	return stats
}

func (r *run) weight(first, count int64) float64 {
	weight, _ := r.profile.weight(first, count).Float64()
	return weight
}

// writePart writes one whole file, and returns its length.
func (r *run) writePart(ctx context.Context, w io.Writer, part int) (int64, error) {
	footer, writer, before := r.footer(part), output.NewWriter(w, r.schema), r.stats.Bytes
	if r.total == 0 {
		r.total = r.weight(footer.FirstRow, footer.Rows)
	}
	row := footer.FirstRow
	err := r.fill(ctx, r.newTasks(footer.FirstRow, footer.Rows), func(chunk *output.Chunk) error {
		rows := chunk.Rows()
		if err := writer.Write(chunk); err != nil {
			return err
		}
		r.stats.Rows, r.stats.Bytes = r.stats.Rows+rows, before+writer.Written()
		if r.opts.Progress != nil {
			r.done, row = r.done+r.weight(row, rows), row+rows
			r.opts.Progress(r.snapshot(), min(1, r.done/r.total))
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	entry, err := json.Marshal(footer)
	if err == nil {
		err = writer.Close(entry)
	}
	r.stats.Bytes = before + writer.Written()
	return writer.Written(), err
}

// fill computes and encodes tasks on every worker, and writes them in order.
// The first error cancels the rest.
func (r *run) fill(ctx context.Context, tasks *tasks, write func(*output.Chunk) error) error {
	sequential := r.kernel.Method().Sequential
	for len(r.workers) < r.config.Workers {
		if sequential && len(r.workers) > 0 {
			r.workers = append(r.workers, r.newWorker(r.workers[0].filler))
		} else {
			r.workers = append(r.workers, r.newWorker(r.kernel.Filler()))
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	queue, release := newQueue(ctx, len(r.workers)*taskBytes, r.spare, write)
	defer release()
	var turn sync.Mutex
	// take hands out a task. A shared filler fills it there and then, in turn.
	take := func(w *worker) (t task, ok bool, err error) {
		turn.Lock()
		defer turn.Unlock()
		if t, ok = tasks.next(sequential); ok && sequential && t.pageRows > 0 {
			err = w.compute(ctx, t.first, t.count)
		}
		return t, ok && err == nil, err
	}
	for _, w := range r.workers {
		group.Go(func() (err error) {
			defer contain(&err)
			for err == nil {
				var t task
				var ok bool
				if t, ok, err = take(w); !ok {
					break
				}
				err = r.work(ctx, w, t, sequential, queue)
			}
			return err
		})
	}
	err := group.Wait()
	r.spare = queue.spare
	return err
}

func (r *run) work(ctx context.Context, w *worker, t task, computed bool, queue *queue) (err error) {
	if t.pageRows == 0 {
		if err = w.encoder.StartGroup(w.chunk, w.runs(t.first, t.count)); err == nil {
			w.chunk, err = queue.exchange(ctx, t.sequence, w.chunk)
		}
		return err
	}
	for done := int64(0); done < t.count && err == nil; done += t.pageRows {
		first, count := t.first+done, min(t.pageRows, t.count-done)
		if !computed {
			err = w.compute(ctx, first, count)
		}
		if err == nil {
			r.additions.Add(w.batch.Additions)
			err = w.encode(first, count)
		}
		if err == nil {
			w.chunk, err = queue.exchange(ctx, t.sequence+done/t.pageRows, w.chunk)
		}
	}
	return err
}

// contain turns a panic into an error, so that the run still cleans up.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v; this is a bug in summa, please report it with the command", cause)
	}
}

// A worker is one goroutine's state and buffers.
type worker struct {
	grid    *grid.Grid
	filler  engine.Filler
	batch   *batch.Batch
	encoder *output.Encoder
	chunk   *output.Chunk
}

func (p *plan) newWorker(filler engine.Filler) *worker {
	return &worker{p.kernel.Grid(), filler, p.newBatch(), output.NewEncoder(p.schema), new(output.Chunk)}
}

func (w *worker) compute(ctx context.Context, first, count int64) error {
	w.batch.Reset()
	if err := ctx.Err(); err != nil {
		return err
	}
	return w.filler.Fill(ctx, w.batch, first, count)
}

func (w *worker) finish(count int64) error {
	if err := w.batch.Finish(); err != nil || int64(w.batch.Len()) == count {
		return err
	}
	return fmt.Errorf("a kernel gave %d values for %d rows; this is a bug in summa", w.batch.Len(), count)
}

func (w *worker) encode(first, count int64) error {
	if err := w.finish(count); err != nil {
		return err
	}
	b := w.batch
	rows := output.Rows{
		First: first, Runs: w.runs(first, count), Int64: b.Words, Decimal: b.Wide, Ascending: b.Ascending, Text: b.Text, Starts: b.Starts, Ends: b.Ends,
	}
	err := w.encoder.Encode(w.chunk, &rows)
	b.Wide = rows.Decimal
	return err
}

func (w *worker) runs(first, count int64) iter.Seq[output.Run] {
	return func(yield func(output.Run) bool) {
		for run := range w.grid.Runs(first, count) {
			if !yield(output.Run{Start: run.Start, Axis: run.Axis, Count: run.Count}) {
				return
			}
		}
	}
}
