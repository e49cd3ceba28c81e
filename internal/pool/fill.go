package pool

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/refusal"
)

// fill computes and encodes tasks on every worker, and writes their chunks in order.
// An error in a row takes its turn like a chunk, so the one that is reported is that
// of the earliest row, however the workers ran.
func (p *Pool) fill(ctx context.Context, tasks *plan.Tasks, write func(*format.Chunk) error) error {
	isSequential := p.Plan.Table.Method().Sequential
	for len(p.workers) < p.Plan.Config.Workers {
		if isSequential && len(p.workers) > 0 {
			p.workers = append(p.workers, newWorker(p.Plan, p.workers[0].filler))
		} else {
			p.workers = append(p.workers, newWorker(p.Plan, p.Plan.Table.Filler()))
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	queue := newQueue(p.Plan.QueueBytes, p.spare, write)
	defer context.AfterFunc(ctx, queue.wake)()
	dealer := &dealer{tasks: tasks, isSequential: isSequential}
	for _, w := range p.workers {
		group.Go(func() (err error) {
			defer refusal.Recover(&err)
			return p.work(ctx, w, dealer, queue)
		})
	}
	err := group.Wait()
	p.spare = queue.spare
	return err
}

// work makes pages until there are none left, or one fails.
func (p *Pool) work(ctx context.Context, w *worker, dealer *dealer, queue *queue) error {
	for {
		page, failure := dealer.nextPage(ctx, w)
		if page.Count == 0 {
			return ctx.Err()
		}
		if failure == nil {
			failure = w.encode(page)
		}
		if failure != nil {
			dealer.stop()
			return queue.fail(ctx, page.Position, failure)
		}
		if page.Axis == plan.Values {
			p.additions.Add(w.values.Additions)
		}
		var err error
		if w.chunk, err = queue.exchange(ctx, page.Position, page.Count, w.chunk); err != nil {
			return err
		}
	}
}

// A dealer hands out the tasks of a file.
type dealer struct {
	tasks        *plan.Tasks
	isSequential bool

	mutex     sync.Mutex
	shared    plan.Task // what is left of the task that sequential workers share
	isStopped bool
}

// nextPage returns a worker's next page, with its values computed. It has no rows if
// there is no more work.
func (d *dealer) nextPage(ctx context.Context, w *worker) (plan.Task, error) {
	if d.isSequential {
		return d.nextSharedPage(ctx, w)
	}
	if w.task.Count == 0 {
		w.task = d.nextTask()
	}
	page := w.task.TakePage()
	return page, w.compute(ctx, page)
}

func (d *dealer) nextTask() (task plan.Task) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if !d.isStopped {
		task, _ = d.tasks.Next()
	}
	return task
}

// nextSharedPage computes under the lock, so that the one filler gets its rows in order.
func (d *dealer) nextSharedPage(ctx context.Context, w *worker) (plan.Task, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.isStopped {
		return plan.Task{}, nil
	}
	if d.shared.Count == 0 {
		d.shared, _ = d.tasks.Next()
	}
	page := d.shared.TakePage()
	d.isStopped = true // and it stays so if the filler fails or panics
	err := w.compute(ctx, page)
	d.isStopped = err != nil
	return page, err
}

// stop hands out no more tasks.
func (d *dealer) stop() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.isStopped = true
}
