package split

// This file is frozen. Released folders resume by it, so what it gives for a table
// must never change. It computes in integers, so that every machine agrees.

import (
	"context"
	"math/big"
	"sort"

	"github.com/summa/summa/internal/engine"
)

const (
	// split1Stretches is how many stretches of equal length the table is weighed in.
	split1Stretches = 1024
	// split1RowWeight is what a row costs besides its digits.
	split1RowWeight = 16
)

// split1 gives each part one row, and shares the rest out by weight. Every row of a
// stretch weighs as much as its longest value has digits, and a little more.
func split1(ctx context.Context, table engine.Table, parts int64) (Boundary, error) {
	rows := table.Grid().Rows()
	if rows <= parts {
		return func(before int64) int64 { return min(rows, before) }, nil
	}
	digits, err := table.Split1(ctx)
	if err != nil {
		return nil, err
	}
	weights := newWeights1(rows, digits)
	shared := weights.before(rows - parts)
	return func(before int64) int64 {
		if before == parts {
			return rows
		}
		share := new(big.Int).Mul(shared, big.NewInt(before))
		share.Quo(share, big.NewInt(parts))
		return weights.rowAt(share) + before
	}, ctx.Err()
}

// A stretch1 is consecutive rows that are taken to weigh alike.
type stretch1 struct {
	first, rowWeight int64
	weightBefore     *big.Int
}

type weights1 []stretch1

func newWeights1(rows int64, digits engine.FrozenDigits) weights1 {
	stretches := min(rows, split1Stretches)
	start := func(i int64) int64 { return rows/stretches*i + rows%stretches*i/stretches }
	weights := make(weights1, stretches)
	total := new(big.Int)
	for i := range stretches {
		first, count := start(i), start(i+1)-start(i)
		rowWeight := digits(first, count) + split1RowWeight
		weights[i] = stretch1{first, rowWeight, total}
		weight := new(big.Int).Mul(big.NewInt(rowWeight), big.NewInt(count))
		total = weight.Add(weight, total)
	}
	return weights
}

// before returns the weight of the rows before one.
func (w weights1) before(row int64) *big.Int {
	s := w[sort.Search(len(w)-1, func(i int) bool { return w[i+1].first > row })]
	weight := new(big.Int).Mul(big.NewInt(row-s.first), big.NewInt(s.rowWeight))
	return weight.Add(weight, s.weightBefore)
}

// rowAt returns the last row that has at most some weight before it.
func (w weights1) rowAt(weight *big.Int) int64 {
	s := w[sort.Search(len(w)-1, func(i int) bool { return w[i+1].weightBefore.Cmp(weight) > 0 })]
	within := new(big.Int).Sub(weight, s.weightBefore)
	return s.first + within.Quo(within, big.NewInt(s.rowWeight)).Int64()
}
