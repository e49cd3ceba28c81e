package verify

import (
	"context"
	"sync"

	"github.com/summa/summa/internal/refusal"
)

// A job runs on a worker, with that worker's state. What it returns runs afterwards on
// the goroutine that submits, in the order of submission, so the first error is the
// first in the file.
type job[State any] func(ctx context.Context, state *State) (commit func() error)

type ticket[State any] struct {
	job    job[State]
	commit chan func() error
}

// run turns a panic into an error, since no caller could catch it on this goroutine.
func (t ticket[State]) run(ctx context.Context, state *State) (commit func() error) {
	defer func() {
		if cause := recover(); cause != nil {
			commit = func() error {
				return refusal.Errorf("internal error: %v; this is a bug in summa, please report it with the file",
					cause)
			}
		}
	}()
	return t.job(ctx, state)
}

// A queue runs jobs in parallel, a bounded number ahead of the oldest.
type queue[State any] struct {
	ctx     context.Context
	cancel  context.CancelFunc
	tickets chan ticket[State]
	pending []ticket[State]
	workers sync.WaitGroup
	err     error
}

func newQueue[State any](ctx context.Context, workers int) *queue[State] {
	// A small file takes two tickets, so this many keep every worker busy in a folder of them.
	const ticketsPerWorker = 4
	q := &queue[State]{tickets: make(chan ticket[State], ticketsPerWorker*workers)}
	q.ctx, q.cancel = context.WithCancel(ctx)
	for range workers {
		q.workers.Go(func() {
			state := new(State)
			for t := range q.tickets {
				if q.ctx.Err() == nil {
					t.commit <- t.run(q.ctx, state)
				}
			}
		})
	}
	return q
}

// submit adds a job, and returns the first error of those before it.
func (q *queue[State]) submit(j job[State]) error {
	if q.commitUntil(cap(q.tickets)-1) == nil {
		t := ticket[State]{j, make(chan func() error, 1)}
		q.pending = append(q.pending, t)
		q.tickets <- t
	}
	return q.err
}

// then runs a step once every job before it has been committed.
func (q *queue[State]) then(step func() error) error {
	return q.submit(func(context.Context, *State) func() error { return step })
}

// wait commits every job, and returns the first error.
func (q *queue[State]) wait() error { return q.commitUntil(0) }

func (q *queue[State]) commitUntil(left int) error {
	for len(q.pending) > left && q.err == nil {
		select {
		case commit := <-q.pending[0].commit:
			q.err = commit()
		case <-q.ctx.Done():
		}
		// A job that was cut short has found no fault, whatever it says.
		if q.ctx.Err() != nil {
			q.err = context.Cause(q.ctx)
		}
		q.pending = q.pending[1:]
	}
	return q.err
}

// close abandons the jobs that are left.
func (q *queue[State]) close() {
	q.cancel()
	close(q.tickets)
	q.workers.Wait()
}
