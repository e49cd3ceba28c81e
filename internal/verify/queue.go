package verify

import (
	"context"
	"fmt"
	"sync"
)

// A job runs on a worker. What it returns runs afterwards on the queue's own
// goroutine, in the order of submission, so the first error is the first fault.
type job func(ctx context.Context, w *worker) (commit func() error)

type ticket struct {
	job    job
	commit chan func() error
}

// run turns a panic into an error, since no caller could catch it on this goroutine.
func (t ticket) run(ctx context.Context, w *worker) (commit func() error) {
	defer func() {
		if cause := recover(); cause != nil {
			commit = func() error {
				return fmt.Errorf("internal error: %v; this is a bug in summa, please report it with the file", cause)
			}
		}
	}()
	return t.job(ctx, w)
}

// A queue runs jobs in parallel, a bounded number ahead of the oldest.
type queue struct {
	ctx     context.Context
	cancel  context.CancelFunc
	tickets chan ticket
	pending []ticket
	workers sync.WaitGroup
	err     error
}

func newQueue(ctx context.Context, workers int, newWorker func() *worker) *queue {
	q := &queue{tickets: make(chan ticket, 2*workers)}
	q.ctx, q.cancel = context.WithCancel(ctx)
	for range workers {
		q.workers.Go(func() {
			w := newWorker()
			for t := range q.tickets {
				if q.ctx.Err() == nil {
					t.commit <- t.run(q.ctx, w)
				}
			}
		})
	}
	return q
}

// submit adds a job, and returns the first error of those before it.
func (q *queue) submit(j job) error {
	if q.commitUntil(cap(q.tickets)-1) == nil {
		t := ticket{j, make(chan func() error, 1)}
		q.pending = append(q.pending, t)
		q.tickets <- t
	}
	return q.err
}

// then runs a step once every job before it has been committed.
func (q *queue) then(step func() error) error {
	return q.submit(func(context.Context, *worker) func() error { return step })
}

// wait commits every job, and returns the first error.
func (q *queue) wait() error { return q.commitUntil(0) }

func (q *queue) commitUntil(left int) error {
	for ; len(q.pending) > left && q.err == nil; q.pending = q.pending[1:] {
		select {
		case commit := <-q.pending[0].commit:
			q.err = commit()
		case <-q.ctx.Done():
		}
		// A job that was cut short has found no fault, whatever it says.
		if q.ctx.Err() != nil {
			q.err = context.Cause(q.ctx)
		}
	}
	return q.err
}

// close abandons the jobs that are left.
func (q *queue) close() {
	q.cancel()
	close(q.tickets)
	q.workers.Wait()
}
