package table

import (
	"context"
	"sync"

	"github.com/summa/summa/output"
)

// A queue writes chunks in order, and bounds the bytes that wait their turn.
// It has no goroutine: the worker that brings the next chunk does the writing,
// while the chunk is still in its cache.
type queue struct {
	write func(*output.Chunk) error
	limit int

	mutex   sync.Mutex
	moved   sync.Cond
	waiting map[int64]*output.Chunk
	bytes   int
	next    int64
	writing bool
	spare   []*output.Chunk
}

// newQueue returns a queue, and a function to call when it is done with.
func newQueue(ctx context.Context, limit int, spare []*output.Chunk, write func(*output.Chunk) error) (*queue, func() bool) {
	q := &queue{write: write, limit: limit, spare: spare, waiting: map[int64]*output.Chunk{}}
	q.moved.L = &q.mutex
	return q, context.AfterFunc(ctx, func() {
		q.mutex.Lock()
		defer q.mutex.Unlock()
		q.moved.Broadcast()
	})
}

// exchange takes a filled chunk, and returns one to fill. It waits while the
// queue is full, unless that chunk is written, so the one that is due never does.
func (q *queue) exchange(ctx context.Context, sequence int64, chunk *output.Chunk) (*output.Chunk, error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.waiting[sequence], q.bytes = chunk, q.bytes+chunk.Size()
	for !q.writing && q.waiting[q.next] != nil && ctx.Err() == nil {
		if err := q.writeNext(); err != nil {
			return nil, err
		}
	}
	for q.bytes > q.limit && q.next <= sequence && ctx.Err() == nil {
		q.moved.Wait()
	}
	if last := len(q.spare) - 1; last >= 0 {
		chunk, q.spare = q.spare[last], q.spare[:last]
		return chunk, ctx.Err()
	}
	return new(output.Chunk), ctx.Err()
}

// writeNext leaves writing set if it fails, so that nothing follows a gap.
func (q *queue) writeNext() error {
	chunk := q.waiting[q.next]
	size := chunk.Size()
	q.writing = true
	err := func() error {
		q.mutex.Unlock()
		defer q.mutex.Lock()
		return q.write(chunk)
	}()
	if err != nil {
		return err
	}
	delete(q.waiting, q.next)
	q.writing, q.next, q.bytes, q.spare = false, q.next+1, q.bytes-size, append(q.spare, chunk)
	q.moved.Broadcast()
	return nil
}
