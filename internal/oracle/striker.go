package oracle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"sync"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// A striker runs the passes one block at a time.
type striker struct {
	*process
	block  int64    // the last one struck
	entry  integer  // the number of entries read
	sums   []uint64 // each pass's running sum
	struck []uint64 // from that block, last struck first
	scope  scope

	next func() (*big.Int, error)
	stop func()
	// polynomials holds the forward differences of each running sum.
	polynomials [][]uint64
}

func (s *striker) at(ctx context.Context, p *grid.Point) (uint64, error) {
	const farAhead = 1 << 12
	if p[0] < s.block {
		s.rewind()
	}
	if p[0]-s.block > farAhead && s.canJump() {
		if err := s.jump(ctx, p[0]-1); err != nil {
			return 0, err
		}
	}
	for s.block < p[0] {
		if err := s.strike(ctx); err != nil {
			return 0, err
		}
	}
	return s.struck[max(p[1], 1)-1], nil
}

func (s *striker) rewind() {
	if s.stop != nil {
		s.stop()
	}
	s.block, s.entry, s.sums, s.next, s.stop = 0, integer{}, nil, nil, nil
}

func (s *striker) strike(ctx context.Context) error {
	length, err := s.length(&s.scope, s.block+1)
	if err != nil {
		return err
	}
	s.block, s.struck = s.block+1, s.struck[:0]
	for range length {
		entry, err := s.read(ctx)
		if err != nil {
			return err
		}
		s.struck = append(s.struck, entry)
	}
	for int64(len(s.sums)) < length {
		s.sums = append(s.sums, 0)
	}
	// What a pass strikes stays where it is, past the end of the survivors.
	for pass := range length - 1 {
		if length > 1<<10 && ctx.Err() != nil {
			break
		}
		survivors, total := s.struck[:length-1-pass], s.sums[pass]
		for i, entry := range survivors {
			total = s.m.Add(total, entry)
			survivors[i] = total
		}
		s.sums[pass] = total
	}
	return ctx.Err()
}

func (s *striker) read(ctx context.Context) (uint64, error) {
	s.entry = s.entry.plus(word(1))
	if s.stream == nil {
		s.scope.values[0] = s.entry
		entry := s.start(&s.scope)
		if entry.sign() < 0 {
			return 0, fmt.Errorf("--start is negative at t=%v", s.entry.big())
		}
		return s.m.reduceInteger(entry), s.scope.err
	}
	if s.next == nil {
		s.next, s.stop = pull(ctx, s.stream)
	}
	entry, err := s.next()
	if err != nil {
		return 0, err
	}
	return s.m.reduceInteger(fromBig(entry)), nil
}

// pull is iter.Pull2 for a stream that is dropped when the context ends.
func pull(ctx context.Context, stream engine.Stream) (next func() (*big.Int, error), stop func()) {
	var mutex sync.Mutex
	rawNext, rawStop := iter.Pull2(stream)
	stop = func() {
		mutex.Lock()
		defer mutex.Unlock()
		rawStop()
	}
	context.AfterFunc(ctx, stop)
	return func() (*big.Int, error) {
		mutex.Lock()
		defer mutex.Unlock()
		if entry, err, ok := rawNext(); ok {
			return entry, err
		}
		return nil, cmp.Or(ctx.Err(), errors.New("the input ends too soon"))
	}, stop
}

// jump sets the running sums to what they are after a block.
func (s *striker) jump(ctx context.Context, block int64) error {
	if s.polynomials == nil {
		s.rewind()
		polynomials := make([][]uint64, s.fixedLength)
		for range s.samples() {
			if err := s.strike(ctx); err != nil {
				return err
			}
			for pass, total := range s.sums {
				polynomials[pass] = append(polynomials[pass], total)
			}
		}
		for _, values := range polynomials {
			s.m.differences(values)
		}
		s.polynomials = polynomials
	}
	choose := newBinomials(s.m).row(word(block-1), int(s.samples()))
	s.block, s.entry, s.sums = block, word(block).times(word(s.fixedLength)), s.sums[:0]
	for _, differences := range s.polynomials {
		s.sums = append(s.sums, s.m.dot(differences, choose))
	}
	return nil
}
