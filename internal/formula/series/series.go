// Package series expands a generating function into the rows of its table.
package series

import (
	"context"
	"errors"
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/syntax"
)

// An Expansion is a generating function, ready to give rows. Goroutines may share it.
type Expansion struct{}

// New plans the expansion of an Ordinary or Exponential formula, for rows up to
// last. It uses the Mod and the MaxMemory of the configuration. It is quick, and
// each of its errors is a refusal.
func New(f *syntax.Formula, last int64, config engine.Config) (*Expansion, error) {
	return &Expansion{}, nil
}

// Method says in words how the rows are computed.
func (e *Expansion) Method() string { return "power series" }

// Cursor returns a new cursor, which has computed nothing yet.
func (e *Expansion) Cursor() *Cursor { return &Cursor{} }

// A Cursor gives rows to one goroutine at a time.
type Cursor struct{}

// Row returns row n, or its residue if there is a modulus. It is 0 for a negative
// n. Rows may be asked for in any order, and are fastest in ascending order. The
// caller must not change the value, which is valid until the next call.
func (c *Cursor) Row(ctx context.Context, n int64) (*big.Int, error) {
	return nil, errors.New("generating functions cannot be expanded yet")
}
