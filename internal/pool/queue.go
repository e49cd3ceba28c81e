package pool

import (
	"context"
	"sync"

	"github.com/summa/summa/internal/format"
)

// A queue writes chunks in order, and bounds the bytes that wait their turn.
// It has no goroutine: the worker that brings the chunk that is due does the writing,
// while the chunk is still in its cache.
type queue struct {
	write func(*format.Chunk) error
	limit int64

	mutex     sync.Mutex
	moved     sync.Cond
	waiting   map[int64]arrival // by position
	bytes     int64             // the capacity of the chunks that wait
	due       int64             // the position that is to be written next
	isWriting bool
	spare     []*format.Chunk
}

// An arrival is a chunk and the length of its page, or else why there is none.
type arrival struct {
	chunk  *format.Chunk
	length int64
	err    error
}

func newQueue(limit int64, spare []*format.Chunk, write func(*format.Chunk) error) *queue {
	q := &queue{write: write, limit: limit, spare: spare, waiting: map[int64]arrival{}}
	q.moved.L = &q.mutex
	return q
}

// wake makes the workers that wait look at their context.
func (q *queue) wake() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.moved.Broadcast()
}

// exchange takes a filled chunk, and returns one to fill. It waits while the queue is
// full, unless that chunk has been written, so the one that is due never waits.
func (q *queue) exchange(ctx context.Context, position, length int64, chunk *format.Chunk) (*format.Chunk, error) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.waiting[position] = arrival{chunk: chunk, length: length}
	q.bytes += int64(cap(chunk.Data))
	if err := q.writeDue(ctx); err != nil {
		return nil, err
	}
	for q.bytes > q.limit && q.due <= position && ctx.Err() == nil {
		q.moved.Wait()
	}
	last := len(q.spare) - 1
	if last < 0 {
		return new(format.Chunk), ctx.Err()
	}
	chunk = q.spare[last]
	q.spare = q.spare[:last]
	return chunk, ctx.Err()
}

// fail puts an error in the place of a chunk. Whoever finds it due returns it.
func (q *queue) fail(ctx context.Context, position int64, err error) error {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.waiting[position] = arrival{err: err}
	return q.writeDue(ctx)
}

// writeDue writes the chunks that are due, unless another worker is doing so. After an
// error it leaves isWriting set, so that nothing follows the gap.
func (q *queue) writeDue(ctx context.Context) error {
	for ctx.Err() == nil {
		next, isHere := q.waiting[q.due]
		if !isHere || q.isWriting {
			return nil
		}
		q.isWriting = true
		if next.err != nil {
			return next.err
		}
		size := int64(cap(next.chunk.Data))
		if err := q.writeUnlocked(next.chunk); err != nil {
			return err
		}
		delete(q.waiting, q.due)
		q.isWriting = false
		q.due += next.length
		q.bytes -= size
		q.spare = append(q.spare, next.chunk)
		q.moved.Broadcast()
	}
	return ctx.Err()
}

func (q *queue) writeUnlocked(chunk *format.Chunk) error {
	q.mutex.Unlock()
	defer q.mutex.Lock()
	return q.write(chunk)
}
