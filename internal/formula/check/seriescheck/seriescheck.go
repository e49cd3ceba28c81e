// Package seriescheck gives the residues of a generating function's rows, for verify.
package seriescheck

import (
	"context"
	"errors"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
)

// A Check knows the residues of one generating function. Goroutines may share it.
type Check struct{}

// New prepares to check an Ordinary or Exponential formula, for rows up to last.
// It is quick, and each of its errors is a refusal.
func New(f *syntax.Formula, last int64, modulus *oracle.Modulus) (*Check, error) {
	return &Check{}, nil
}

// Cursor returns a new cursor, which has computed nothing yet.
func (c *Check) Cursor() *Cursor { return &Cursor{} }

// A Cursor gives residues to one goroutine at a time.
type Cursor struct{}

// Residue returns the residue of row n, which is 0 for a negative n. Rows may be
// asked for in any order, and are fastest in ascending order.
func (c *Cursor) Residue(ctx context.Context, n int64) (uint64, error) {
	return 0, errors.New("generating functions cannot be checked yet")
}
