package engine

import (
	"context"
	"iter"
	"math/big"
)

// A Stream yields a process's input from its first entry, each time that it is
// ranged over. A yielded number is valid until the next one.
type Stream = iter.Seq2[*big.Int, error]

// An Input reads and checks the first entries of a user's stream, and returns
// them as a Stream. Its errors name the line at fault.
type Input func(ctx context.Context, entries int64) (Stream, error)
