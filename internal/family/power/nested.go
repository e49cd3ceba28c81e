package power

import (
	"context"

	"github.com/summa/summa/internal/batch"
)

// NestedSums appends x^n as n sums around 1, with nothing memoised, in x^n - 1
// additions. The outermost sum runs from 0 to x-1. Under index i of the j-th sum
// the next runs to i + i/j, or, if stolid, to x-1 again.
func NestedSums(ctx context.Context, out *batch.Batch, mod, n, x uint64, stolid bool) error {
	s := nestedSums{ctx: ctx, n: n, x: x, stolid: stolid}
	value := uint64(1)
	if n > 0 && x == 0 {
		value = 0
	} else if n > 0 {
		value = s.sum(1, x-1)
	}
	if mod != 0 {
		value %= mod
	}
	out.AppendWord(value)
	out.Additions += s.additions
	return ctx.Err()
}

type nestedSums struct {
	ctx       context.Context
	n, x      uint64
	stolid    bool
	additions int64
}

// checkEvery is how many cheap steps run between two looks for a signal.
const checkEvery = 1 << 16

func (s *nestedSums) bound(i, j uint64) uint64 {
	if s.stolid {
		return s.x - 1
	}
	return i + i/j
}

// sum is the j-th sum, from 0 to upper. The limit on additions keeps it in a word.
func (s *nestedSums) sum(j, upper uint64) uint64 {
	// A sum of one term is that term; at x = 1 all are, and there may be billions.
	for ; upper == 0 && j < s.n; j++ {
		if upper = s.bound(0, j); j%checkEvery == 0 && s.ctx.Err() != nil {
			return 0
		}
	}
	if j == s.n {
		total, i := uint64(1), uint64(1)
		for ; i <= upper && (i%checkEvery != 0 || s.ctx.Err() == nil); i++ {
			total++
		}
		s.additions += int64(i - 1)
		return total
	}
	total := s.sum(j+1, s.bound(0, j))
	for i := uint64(1); i <= upper && s.ctx.Err() == nil; i++ {
		total += s.sum(j+1, s.bound(i, j))
		s.additions++
	}
	return total
}
