package strikes

import (
	"context"
	"iter"
	"math/big"
	"sync"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/refusal"
)

// A striker runs the passes one block at a time.
type striker struct {
	*Process
	m      *residue.Modulus
	block  int64     // the last one struck
	read   exact.Int // the number of entries in the blocks so far
	sums   []uint64  // each pass's running sum
	struck []uint64  // from that block, the last struck first

	scope  exact.Scope
	reader *reader // of the user's stream
	// ahead holds the entries of --start that follow those read, as far as runner has
	// found them.
	runner *exact.Runner
	ahead  []int64
	// slowEntries is how many are to be evaluated one by one, since a run of them failed.
	slowEntries int
}

func newStriker(p *Process, m *residue.Modulus) *striker {
	return &striker{Process: p, m: m, runner: p.start.Runner(onlySlot)}
}

// rewind goes back to before the first block.
func (s *striker) rewind() {
	if s.reader != nil {
		s.reader.stop()
		s.reader = nil
	}
	s.skipTo(0)
	s.sums = nil
	s.scope.Err = nil
}

// skipTo moves past some equal blocks of --start. The caller sets the running sums.
func (s *striker) skipTo(block int64) {
	s.block = block
	s.read = exact.Of(block).Times(exact.Of(s.fixedLength))
	s.ahead = nil
}

// strike takes the next block through all its passes.
func (s *striker) strike(ctx context.Context, meter *effort.Meter) error {
	length, err := s.length(&s.scope, s.block+1)
	if err != nil {
		return err
	}
	if err := meter.Expect(additions(length)); err != nil {
		return err
	}
	s.block++
	s.struck = s.struck[:0]
	for range length {
		entry, err := s.nextEntry(ctx, meter)
		if err != nil {
			return err
		}
		s.struck = append(s.struck, entry)
	}
	for int64(len(s.sums)) < length {
		s.sums = append(s.sums, 0)
	}
	// What a pass strikes stays where it is, past the end of the survivors.
	m := s.m
	for pass := range length - 1 {
		survivors := s.struck[:length-1-pass]
		total := s.sums[pass]
		for i, entry := range survivors {
			total = m.Add(total, entry)
			survivors[i] = total
		}
		s.sums[pass] = total
		if err := meter.Spend(len(survivors)); err != nil {
			return err
		}
	}
	return nil
}

func (s *striker) nextEntry(ctx context.Context, meter *effort.Meter) (uint64, error) {
	const runEntries = 256
	s.read = s.read.Next()
	if s.stream != nil {
		if s.reader == nil {
			s.reader = newReader(ctx, s.stream)
		}
		entry, err := s.reader.next(ctx)
		if err != nil {
			return 0, err
		}
		return s.m.OfBig(entry), meter.Spend(evaluationSteps)
	}
	if len(s.ahead) == 0 && s.slowEntries == 0 {
		s.ahead = s.runner.Run(&s.scope, s.read, runEntries)
		s.slowEntries = runEntries - len(s.ahead)
	}
	if len(s.ahead) > 0 {
		entry := s.ahead[0]
		s.ahead = s.ahead[1:]
		return s.m.OfInt64(entry), meter.Spend(1)
	}
	s.slowEntries--
	s.scope.Values[onlySlot] = s.read
	entry := s.start.At(&s.scope)
	if s.scope.Err != nil {
		return 0, s.scope.Err
	}
	return entry.Residue(s.m), meter.Spend(evaluationSteps * (1 + entry.Words()))
}

// A reader pulls entries from a stream. Nobody closes a cursor, so the stream is
// dropped when the context ends, which happens on another goroutine.
type reader struct {
	mutex   sync.Mutex
	pull    func() (*big.Int, error, bool)
	release func()
}

func newReader(ctx context.Context, stream engine.Stream) *reader {
	r := new(reader)
	r.pull, r.release = iter.Pull2(stream)
	context.AfterFunc(ctx, r.stop)
	return r
}

func (r *reader) stop() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.release()
}

func (r *reader) next(ctx context.Context) (*big.Int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if entry, err, ok := r.pull(); ok {
		return entry, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, refusal.Errorf("the input ends too soon")
}
