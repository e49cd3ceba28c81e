// Package split1 is the estimate of a sum's digits by which split 1 cuts its table into parts.
//
// THIS PACKAGE IS FROZEN. Folders that released versions began are resumed by it, so what it
// returns for a table must never change, even where it is a poor estimate. It rests only on the
// table's values, the trees of its expressions, exact integer arithmetic and Grid.Box. It has its
// own copy of interval arithmetic, so that the one that the engines use is free to improve.
//
// The first rows of the table, about 16 MiB of them, are its head, and their lengths are taken
// from their values. The rest is cut into 64 pieces, each bounded by intervals.
package split1

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
)

const (
	headBytes    = 16 << 20
	headRowBytes = 16 // what a row counts for, besides its value
	pieces       = 64
	// Where intervals give no bound, a row is taken to be this many times the head's longest.
	unknownGrowth = 8
	maxDigits     = 10_000_000
	digitsPerBit  = 0.30103
)

// A Sum is the trees of a sum's expressions, and its modulus or 0. The trees' names have the slots
// n, x, j, i, prev, sum, prod, in that order.
type Sum struct {
	FirstLow, FirstHigh, Lower, Upper, Term *expr.Node
	Mod                                     uint64
}

// An Estimate is the frozen estimate for one table.
type Estimate struct {
	headBits  []int32 // of each row's absolute value
	longest   int32   // in the head
	pieceRows int64
	pieceBits []float64
}

// New reads as many of a table's values, from the first on, as make its head.
func New(ctx context.Context, s Sum, rows *grid.Grid, values iter.Seq2[*big.Int, error]) (*Estimate, error) {
	e, size := new(Estimate), 0
	for value, err := range values {
		if err != nil {
			return nil, err
		}
		e.headBits = append(e.headBits, int32(value.BitLen()))
		e.longest = max(e.longest, int32(value.BitLen()))
		size += headRowBytes + value.BitLen()/8
		if size >= headBytes {
			break
		}
	}

	first := int64(len(e.headBits))
	e.pieceRows = (rows.Rows()-first-1)/pieces + 1
	for first < rows.Rows() {
		if err := progress.Report(ctx, "cutting the parts", float64(len(e.pieceBits)), pieces); err != nil {
			return nil, err
		}
		count := min(e.pieceRows, rows.Rows()-first)
		e.pieceBits = append(e.pieceBits, s.mostBits(rows.Box(first, count)))
		first += count
	}
	return e, nil
}

// Digits estimates the digits of the longest value in count rows.
func (e *Estimate) Digits(first, count int64) int64 {
	held, last := int64(len(e.headBits)), first+count-1
	bits := 0.0
	if first < held && count > 0 {
		bits = float64(slices.Max(e.headBits[first:min(last+1, held)]))
	}
	if last >= held {
		beyond := slices.Max(e.pieceBits[max(0, first-held)/e.pieceRows : (last-held)/e.pieceRows+1])
		if math.IsInf(beyond, 1) {
			beyond = unknownGrowth * float64(e.longest)
		}
		bits = max(bits, beyond)
	}
	// The conversion keeps a machine from fusing the multiplication with the addition.
	return int64(min(float64(bits*digitsPerBit)+1, maxDigits))
}
