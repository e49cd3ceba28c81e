package linear

import (
	"context"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/vector"
)

// checkRun is how many rows' residues are asked for at a time.
const checkRun = 64

// A checker compares terms with the formula as typed, modulo the oracle's random prime.
// It takes the residue of the very limbs that will be printed.
type checker struct {
	oracle  *oracle.Oracle
	cursor  oracle.Cursor
	reducer *decimal.Reducer
	last    int64 // the table's last index

	// residues holds those of the formula from the index first on.
	first    int64
	residues []uint64
	points   []grid.Point
}

func newChecker(cpu vector.CPU, o *oracle.Oracle, last int64) *checker {
	return &checker{oracle: o, cursor: o.Cursor(), reducer: decimal.NewReducer(cpu, o.Value()), last: last}
}

func (c *checker) accepts(ctx context.Context, n int64, term *decimal.Integer) bool {
	want, ok := c.residueAt(ctx, n)
	return ok && want == c.reducer.Of(term)
}

func (c *checker) acceptsWord(ctx context.Context, n, term int64) bool {
	want, ok := c.residueAt(ctx, n)
	return ok && want == c.oracle.OfInt64(term)
}

// residueAt reports false if the formula cannot be checked at or just after n.
func (c *checker) residueAt(ctx context.Context, n int64) (residue uint64, ok bool) {
	if n < c.first || n-c.first >= int64(len(c.residues)) {
		c.first, c.points = n, c.points[:0]
		for i := range min(checkRun-1, c.last-n) + 1 {
			c.points = append(c.points, grid.Point{n + i})
		}
		c.residues = make([]uint64, len(c.points))
		if c.cursor(ctx, c.residues, c.points) != nil {
			c.residues = nil
			return 0, false
		}
	}
	return c.residues[n-c.first], true
}
